"""A table's numbers. Whether 1.250 is 1.25 or 1250 is settled by the numbers around it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, decimal_mark, parse_number, shortened
from ..setting_names import setting_name

_NO_VALUE = re.compile(r"[-–—−_]*|\?|n/?a|null|none|yok", re.IGNORECASE)
_SIMPLE = {mark: re.compile(rf"-?[0-9]{{1,15}}(?:[{mark}][0-9]{{1,20}})?") for mark in ".,"}


def is_blank(text: str) -> bool:
    """Whether a cell says that there is no value: it is empty, or dashes, or a word like NULL."""
    return not text[-1:].isdigit() and _NO_VALUE.fullmatch(text) is not None


def size_of(text: str) -> float:
    """The size of a cell's number by its likeliest reading; NaN if it holds none."""
    if _SIMPLE["."].fullmatch(text):
        return abs(float(text))
    try:
        return abs(parse_number(text)) if text[-1:].isdigit() or text[-1:] == "." else float("nan")
    except NotationError:
        return float("nan")


def is_number(text: str) -> bool:
    return size_of(text) >= 0


class StoredNumber(str):
    """A workbook's cell that holds a number, not text: its point is decimal in any list."""


class NumberFormat(NamedTuple):
    """How numbers are written. ``decimal`` is None if nothing has proved either mark."""

    decimal: str | None = None
    grouped: bool = False  # whether the other mark is known to group digits

    @classmethod
    def proved_by(cls, cells: Iterable[str]) -> NumberFormat:
        """The format that most cells prove. Give no names: 12.5 and 101.102.103 prove nothing."""
        proofs = [(decimal_mark(cell), cell) for cell in cells if is_number(cell)]
        votes = Counter(mark for mark, _ in proofs if mark)
        if not votes:
            return cls()
        decimal = votes.most_common(1)[0][0]
        other = _other_mark(decimal)
        return cls(decimal, any(other in cell for mark, cell in proofs if mark == decimal))

    def for_column(self, cells: Iterable[str]) -> NumberFormat:
        """A column's own format where it proves another mark, else this one."""
        own = self.proved_by(cells)
        return self if own.decimal in (None, self.decimal) else own

    def read(self, text: str, largest: float | None = None) -> float:
        """A whole cell's number, refusing one with two readings.

        Where no mark is proved, a reading beyond ``largest`` does not count.
        """
        mark = "." if isinstance(text, StoredNumber) else self.decimal
        if mark and _SIMPLE[mark].fullmatch(text):
            return float(text if mark == "." else text.replace(",", "."))
        if mark and (self.grouped or _other_mark(mark) not in text):
            return parse_number(text, mark)
        value = parse_number(text)
        if decimal_mark(text) or not re.search("[.,]", text):
            return value
        if mark is None and largest is not None and abs(value) * 1000 > largest:
            return value
        raise NotationError(
            tr(
                "“{text}” can be read in two ways, as {small} or {large}. Say which in {setting}.",
                setting=setting_name("DECIMAL"),
                text=shortened(text),
                small=f"{value:g}",
                large=f"{value * 1000:.0f}",
            )
        )


def _other_mark(mark: str) -> str:
    return "." if mark == "," else ","
