"""A sample's columns, as the evidence for what each one is."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median

import numpy as np

from ..area_of_use import FAR_AWAY, IMPOSSIBLE, IN_TURKIYE
from ..arrays import Array
from ..notation import NotationError
from ..tables.dialect import Dialect
from ..tables.numbers import is_blank
from ..zones import PREFIX
from .callbacks import Grader
from .layout import OTHER, CellFormats, RowShape, ZoneColumn
from .remarks import is_date_or_time

_PLAIN = re.compile(r"[+-]?[\d.,' ]*?(?:[.,](\d*))?(?: ?m(?: ?[ENDK])?)?")


@dataclass(frozen=True, eq=False)
class Evidence:
    """Answers questions about the columns of ``rows``, which hold one point each."""

    rows: list[list[str]]
    dialect: Dialect
    shape: RowShape  # by which the rows were regrouped
    formats: CellFormats
    grade: Grader
    zone: ZoneColumn | None = None
    _values: dict[int, Array] = field(default_factory=dict, init=False)  # a cache, by column

    @cached_property
    def width(self) -> int:
        """The number of cells in the longest row."""
        return max(map(len, self.rows))

    @cached_property
    def usual_width(self) -> int:
        """The number of cells that most rows have."""
        return Counter(map(len, self.rows)).most_common(1)[0][0]

    @property
    def in_degrees(self) -> bool:
        return self.formats.in_degrees

    @property
    def zone_column(self) -> int | None:
        return self.zone.column if self.zone else None

    def with_zone(self, zone: ZoneColumn) -> Evidence:
        """The evidence once rows are known to name their zones, so that any zone may suit them."""
        return replace(self, zone=zone, grade=grade_in_any_zone)

    def only(self, chosen: Array) -> Evidence:
        """The evidence of the chosen rows, or of all if none is chosen."""
        if chosen.all() or not chosen.any():
            return self
        return replace(self, rows=[row for row, keep in zip(self.rows, chosen) if keep])

    def cells(self, index: int) -> list[str]:
        """A column's cells, without those that hold no value."""
        return [row[index] for row in self.rows if index < len(row) and not is_blank(row[index])]

    def values(self, index: int) -> Array:
        """A column as coordinates, with NaN for what is none."""
        if index not in self._values:
            self._values[index] = np.array([self._value(cells, index) for cells in self.rows])
        return self._values[index]

    def numbers(self, index: int) -> Array:
        """The numbers in a column, if most of its values are numbers."""
        found = self.values(index)[np.isfinite(self.values(index))]
        return found if 2 * found.size >= len(self.cells(index)) else found[:0]

    def decimals(self, index: int) -> float:
        """The decimals that a column's numbers usually have."""
        rows = np.flatnonzero(np.isfinite(self.values(index)))[:200]
        counts = [decimals_of(self.rows[row][index]) for row in rows]
        return median(counts) if counts else 0

    def is_fractional(self, index: int) -> bool:
        """Whether a column has numbers with decimals, even if those are noughts."""
        return bool(self.numbers(index).size) and any(
            decimals_of(row[index]) > 0
            for row, value in zip(self.rows, self.values(index))
            if np.isfinite(value)
        )

    def is_measure(self, index: int) -> bool:
        """Whether a column's numbers have too many decimals for names."""
        return bool(self.numbers(index).size) and self.decimals(index) > 1

    def holds_dates_or_times(self, index: int) -> bool:
        """Whether a column is one of dates or times of day."""
        cells = self.cells(index)
        return bool(cells) and all(map(is_date_or_time, cells))

    def repeats(self, index: int) -> bool:
        """Whether too many of a column's values are equal for it to name points."""
        cells = self.cells(index)
        return len(set(cells)) < 0.7 * len(cells)

    def best_grades(self, first: int, second: int) -> Array:
        """Each row's grade as a point, whichever way round is better."""
        a, b = self.values(first), self.values(second)
        return np.maximum(self.grade(a, b), self.grade(b, a))

    def example(self, *columns: int) -> str:
        """Some columns' cells, from the first row that has them all."""
        for row in self.rows:
            if all(cell_at(row, index) for index in columns):
                return " ".join(row[index] for index in columns)
        return ""

    def roles(self, **columns: int | tuple[int, ...] | None) -> list[str]:
        """The words of the columns option that give these columns these roles."""
        spans = {role: at if isinstance(at, tuple) else (at,) for role, at in columns.items()}
        known = {index: role for role, span in spans.items() for index in span}
        roles = [known.get(index, OTHER) for index in range(self.width)]
        block_width, split_angles = self.shape
        if split_angles:
            roles = split_angles.spread(roles)
        if not block_width:
            return roles
        block = (roles + [OTHER] * block_width)[:block_width]
        return block + block  # said twice, a block's roles hold for every block

    def _value(self, cells: list[str], index: int) -> float:
        if index >= len(cells) or not cells[index]:
            return np.nan
        try:
            return self.formats.coordinate(cells[index], index)
        except NotationError:
            try:  # such as a grouped number among angles, or one with two readings
                return self.formats.metres(cells[index], index, largest=0)
            except NotationError:
                return np.nan


def cell_at(cells: list[str], index: int) -> str:
    """A row's cell; empty beyond the row's end."""
    return cells[index] if index < len(cells) else ""


def decimals_of(text: str) -> int:
    """A number's decimals. An angle with minutes counts as having many."""
    plain = _PLAIN.fullmatch(text)
    return len(plain[1] or "") if plain else 9


def grade_in_any_zone(east: Array, north: Array) -> Array:
    """Grade points whose zone is not known, by whether some zone puts them in Türkiye."""
    with np.errstate(invalid="ignore"):
        in_turkiye = (np.abs(east % PREFIX - 500_000) < 400_000) & (np.abs(north - 4.3e6) < 500_000)
        in_turkiye &= (east > 0) & ((east < PREFIX) | (east > 8 * PREFIX))
    return np.where(
        in_turkiye, IN_TURKIYE, np.where(np.isfinite(east + north), FAR_AWAY, IMPOSSIBLE)
    )
