"""Lines into cells."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from statistics import median_low
from typing import NamedTuple

SPACES, WIDE_SPACES = " ", "  "  # any run of white space; a run of two or more
SEPARATORS = ("\t", ";", "|", ",", WIDE_SPACES, SPACES)  # the first wins a tie

_LINES_IN_A_CELL = 20
_QUOTED = r'"((?:[^"]|"")*)"(?!\S)'
# An angle such as 40° 59' 27.3" K is one cell, for all its spaces.
_ANGLE = (
    r"[^\s°º]{1,12}[°º] ?[\d.,]+ ?['′´’]"
    r"""(?: ?[\d.,]+ ?(?:["″”]|['′´’]{2}))?(?: [NSEWKGDB])?(?!\S)"""
)
_CELLS = {
    SPACES: re.compile(rf"{_QUOTED}|({_ANGLE}|[^ \t]+)"),
    WIDE_SPACES: re.compile(rf"{_QUOTED}|([^ \t]+(?: [^ \t]+)*)"),
}


Line = tuple[int, str]  # its number and its text


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]  # none at all if its quotes do not pair


def rows(lines: Iterable[Line], separator: str) -> Iterator[Row]:
    """The rows that hold anything."""
    upcoming, ahead = iter(lines), deque[Line]()
    for first in upcoming:
        ahead.append(first)
        while ahead:
            number, text = ahead.popleft()
            cells = split(text, separator)
            if cells is None:
                ahead.extend(islice(upcoming, _LINES_IN_A_CELL - len(ahead)))
                text, cells = _continued(text, ahead, separator)
            if cells is None or any(cells):
                yield Row(number, text, cells or [])


def _continued(text: str, ahead: deque[Line], separator: str) -> tuple[str, list[str] | None]:
    """A row whose quoted cell holds line breaks, as spreadsheets write. Its lines are taken."""
    closing = next((i for i, (_, line) in enumerate(ahead, 1) if line.count('"') % 2), 0)
    joined = "\n".join([text, *(line for _, line in islice(ahead, closing))])
    cells = split(joined, separator)
    if cells is None:
        return text, None
    for _ in range(closing):
        ahead.popleft()
    return joined, cells


def split(text: str, separator: str) -> list[str] | None:
    """A line's cells, trimmed; or None if a quote is left open."""
    if separator in _CELLS:
        found = _CELLS[separator].findall(text)
        return [quoted.replace('""', '"') or bare for quoted, bare in found]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    try:
        padded = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text)
        cells = next(csv.reader([padded], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return [cell.strip() for cell in cells]


def find_separator(lines: list[Line], is_number: Callable[[str], bool]) -> str | None:
    """The separator that gives most rows two numbers, and the fewest cells that are none."""
    words: dict[str, list[int]] = {}
    for separator in SEPARATORS:
        split_rows = [[cell for cell in row.cells if cell] for row in rows(lines, separator)]
        counts = [(sum(map(is_number, cells)), len(cells)) for cells in split_rows]
        words[separator] = [size - numbers for numbers, size in counts if numbers >= 2]
    most = max(map(len, words.values()))
    if not most:
        return None
    # Wide spaces must serve every row, because aligned columns can close up to one space.
    share = {WIDE_SPACES: 1.0, ",": 0.5}
    serving = [s for s in SEPARATORS if words[s] and len(words[s]) >= share.get(s, 0.3) * most]
    explicit = [separator for separator in serving if separator in "\t;|"]
    return min(explicit or serving, key=lambda separator: median_low(words[separator]))
