"""Corners that run across the page: a row of names, a row of eastings and a row of northings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ..i18n import tr
from ..notation import shortened
from ..tables.numbers import size_of
from ..tables.text import Row, TableError
from . import headers
from .header_row import names_coordinates

_NAME = "Nokta"  # the title of the names, whose own row seldom has one
_VALUE = re.compile(r"-$|\d{2}")  # a missing or a damaged one
_SPREAD = 0.3  # of one axis's values, as a share of their size


class _Labelled(NamedTuple):
    """A row as its leading words and its values."""

    row: Row
    start: int  # the column of the first value

    @classmethod
    def of(cls, row: Row) -> _Labelled:
        numbers = (
            at
            for at, cell in enumerate(row.cells)
            if _size(cell) >= 0 or (at and _VALUE.match(cell))
        )
        return cls(row, next(numbers, len(row.cells)))

    @property
    def label(self) -> str:
        return " ".join(filter(None, self.row.cells[: self.start]))

    @property
    def values(self) -> list[str]:
        """The values, without the blanks between them."""
        return list(filter(None, self.row.cells[self.start :]))

    @property
    def is_axis(self) -> bool:
        return bool(self.values) and headers.names_an_axis(self.label)

    @property
    def is_measure(self) -> bool:
        return self.is_axis or bool(self.values and headers.height_columns([self.label]))

    def share_near(self, size: float) -> float:
        """The share of the values that are about as large as ``size``."""
        near = sum(abs(_size(value) - size) <= _SPREAD * size for value in self.values)
        return near / max(len(self.values), 1)


@dataclass(frozen=True)
class Across:
    """Turns such a table, with any further blocks under the first, into one point a row.

    The rows are numbered as lines would be in the turned table.
    """

    is_spaced: bool

    def __call__(self, rows: Iterable[Row]) -> Iterator[Row]:
        table = list(map(_Labelled.of, rows))
        starts = self._block_starts(table)
        notes, points = [one.row for one in table[: starts[0]]], list[dict[str, str]]()
        for start, end in zip(starts, [*starts[1:], len(table)]):
            columns = self._columns(table[start:end], notes)
            for values in zip_longest(*columns.values(), fillvalue=""):
                points.append(dict(zip(columns, values)))
        titles = list(dict.fromkeys(title for point in points for title in point))
        turned = [titles, *([point.get(title, "") for title in titles] for point in points)]
        for line, note in enumerate(notes, 1):
            yield note._replace(line=line)
        for line, cells in enumerate(filter(any, turned), len(notes) + 1):
            yield Row(line, "\t".join(cells), cells)

    def _block_starts(self, table: list[_Labelled]) -> list[int]:
        """Each block begins with its row of names, or else with its first row of numbers."""
        starts, seen = [], set[str]()
        for at, one in enumerate(table):
            if not one.is_measure:
                continue
            if one.label in seen or not seen:
                may_be_named = at > 0 and not table[at - 1].is_measure
                starts.append(
                    at - 1 if may_be_named and self._names(table[at - 1].row, one) else at
                )
                seen = set()
            seen.add(one.label)
        return starts or [len(table)]

    def _columns(self, block: list[_Labelled], notes: list[Row]) -> dict[str, list[str]]:
        """A block's rows by their labels. Those that are no part of it are added to ``notes``."""
        measures = [one for one in block if one.is_measure]
        if not measures:
            return {}
        first = min(measures, key=lambda one: one.start)
        columns = {}
        if not block[0].is_measure:
            columns[_NAME], block = self._names(block[0].row, first), block[1:]
        if not self.is_spaced:  # a blank or damaged first value must not shift the others
            block = [one._replace(start=first.start) for one in block]
        for one in block:
            if one.is_measure and self.is_spaced and len(one.values) != len(first.values):
                raise _uneven(one.row, first.row)
            is_whole = not self.is_spaced or len(one.values) == len(first.values)
            if one.is_measure or (one.label and is_whole and len(one.values) > 1):
                columns[one.label] = one.row.cells[one.start :]
            else:
                notes.append(one.row)
        return columns

    def _names(self, row: Row, under: _Labelled) -> list[str]:
        """The names that a row has for the values ``under`` it; none if it is no such row."""
        count = len(under.values)
        if not self.is_spaced:
            names = row.cells[under.start :]
            return names if sum(map(bool, names)) > count / 2 else []
        words = re.findall(r"\d+\. [^\W\d]+|\S+", row.text)  # 1. Nokta is one name
        label, names = words[:-count], words[-count:]
        is_numbered = all(re.search(r"\d", name) or len(name) == 1 for name in names)
        return names if len(names) == count and is_numbered and len(label) < 3 else []


def find_across(rows: list[Row], is_spaced: bool) -> Across | None:
    """Whether the rows' labels are the axes. Points that are named X and Y, or B and L, are not."""
    table = list(map(_Labelled.of, rows))
    axes = [one for one in table if one.is_axis]
    if not headers.coordinate_columns([one.label for one in axes], in_degrees=False):
        return None
    if any(names_coordinates(row, False, _size) for row in rows):
        return None
    sizes = [_size(sorted(one.values)[len(one.values) // 2]) for one in axes]
    is_even = all(one.share_near(size) > 0.5 for one, size in zip(axes, sizes))
    others = [one for one in table if one.label and not one.is_measure]
    has_points = any(one.share_near(size) for one in others for size in sizes)
    return Across(is_spaced) if is_even and len(axes[0].values) > 1 and not has_points else None


def _size(cell: str) -> float:
    """The size of a cell's number, or of its whole degrees; NaN if it has neither."""
    return size_of(cell.partition("°")[0])


def _uneven(row: Row, other: Row) -> TableError:
    return TableError(
        tr(
            "The points run across the page, but “{text}” has another number of values than "
            "“{other}”. Put a dash where a value is missing.",
            text=shortened(row.text),
            other=shortened(other.text),
        )
    )
