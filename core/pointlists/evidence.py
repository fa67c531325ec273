"""A sample's columns, as the evidence for what each one is."""

from __future__ import annotations

import re
from collections import Counter
from statistics import median

import numpy as np

from ..area_of_use import FAR_AWAY, IMPOSSIBLE, IN_TURKIYE
from ..arrays import Array
from ..notation import NotationError
from ..tables.numbers import is_blank
from ..zones import PREFIX
from .layout import OTHER, ListLayout
from .remarks import is_moment
from .untitled import Grader

_PLAIN = re.compile(r"[+-]?[\d.,' ]*?(?:[.,](\d*))?(?: ?m(?: ?[ENDK])?)?")


class Evidence:
    """``rows`` hold one point each, with each angle in one cell."""

    def __init__(self, layout: ListLayout, rows: list[list[str]], grade: Grader) -> None:
        self.layout, self.rows, self.grade = layout, rows, grade
        self.width = max(len(cells) for cells in rows)
        self.usual_width = Counter(map(len, rows)).most_common(1)[0][0]
        self._values: dict[int, Array] = {}

    def only(self, chosen: Array) -> Evidence:
        """The evidence of some rows."""
        if chosen.all() or not chosen.any():
            return self
        return Evidence(self.layout, [r for r, keep in zip(self.rows, chosen) if keep], self.grade)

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

    def holds_moments(self, index: int) -> bool:
        """Whether a column is one of dates or times of day."""
        cells = self.cells(index)
        return bool(cells) and all(map(is_moment, cells))

    def repeats(self, index: int) -> bool:
        """Whether too many of a column's values are equal for it to name points."""
        cells = self.cells(index)
        return len(set(cells)) < 0.7 * len(cells)

    def suits(self, first: int, second: int) -> Array:
        """Each row's grade as a point, whichever way round is better."""
        a, b = self.values(first), self.values(second)
        return np.maximum(self.grade(a, b), self.grade(b, a))

    def example(self, *columns: int) -> str:
        """Some columns' cells, from the first row that has them all."""
        full = (row for row in self.rows if all(row[i : i + 1] not in ([], [""]) for i in columns))
        row = next(full, None)
        return "" if row is None else " ".join(row[index] for index in columns)

    def roles(self, **columns: int | tuple[int, ...] | None) -> list[str]:
        """The columns option that gives these columns these roles."""
        spans = {role: at if isinstance(at, tuple) else (at,) for role, at in columns.items()}
        known = {index: role for role, span in spans.items() for index in span}
        roles = [known.get(index, OTHER) for index in range(self.width)]
        roles = self.layout.split_angles.spread(roles) if self.layout.split_angles else roles
        period = self.layout.period  # said twice, a block's roles hold for every block
        return (roles + [OTHER] * period)[:period] * 2 if period else roles

    def _value(self, cells: list[str], index: int) -> float:
        if index >= len(cells) or not cells[index]:
            return np.nan
        try:
            return self.layout.coordinate(cells[index], column=index)
        except NotationError:
            try:  # such as a grouped number among angles, or one with two readings
                return self.layout.number(cells[index], index, largest=0)
            except NotationError:
                return np.nan


def decimals_of(text: str) -> int:
    """A number's decimals. An angle with minutes counts as having many."""
    plain = _PLAIN.fullmatch(text)
    return len(plain[1] or "") if plain else 9


def grade_in_any_zone(east: Array, north: Array) -> Array:
    """A grader for when the zone is not known: whether some zone puts the point in Türkiye."""
    with np.errstate(invalid="ignore"):
        home = (np.abs(east % PREFIX - 500_000) < 400_000) & (np.abs(north - 4.3e6) < 500_000)
        home &= (east > 0) & ((east < PREFIX) | (east > 8 * PREFIX))
    return np.where(home, IN_TURKIYE, np.where(np.isfinite(east + north), FAR_AWAY, IMPOSSIBLE))
