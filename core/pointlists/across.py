"""Corners that run across the page: a row of names, a row of eastings and a row of northings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from ..tables.numbers import size_of
from ..tables.text import Row
from . import headers

_NAME = "Nokta"  # the title of the names, whose own row seldom has one
_SPREAD = 0.3  # of one axis's values, as a share of their size


class _Labelled(NamedTuple):
    """A row as its leading words, and its values from the first number on."""

    label: str
    start: int  # the column of the first value
    values: list[str]


class Across(NamedTuple):
    """Turns such a table, with any further blocks under the first, into one point a row.

    The points are numbered as lines would be in the turned table.
    """

    is_spaced: bool

    def __call__(self, rows: Iterable[Row]) -> Iterator[Row]:
        table = list(rows)
        labelled = list(map(_labelled, table))
        starts = self._block_starts(table, labelled)
        notes, points = table[: starts[0]], list[dict[str, str]]()
        for start, end in zip(starts, [*starts[1:], len(table)]):
            columns: dict[str, list[str]] = {}
            for at in range(start, end):
                if at == start and not _is_measure(labelled[at]):
                    columns[_NAME] = self._names(table[at], labelled[at + 1])
                elif _is_measure(labelled[at]) or len(labelled[at].values) > 1:
                    columns[labelled[at].label] = labelled[at].values
                else:
                    notes.append(table[at])
            points += [
                dict(zip(columns, one)) for one in zip_longest(*columns.values(), fillvalue="")
            ]
        titles = list(dict.fromkeys(title for point in points for title in point))
        turned = [titles, *([point.get(title, "") for title in titles] for point in points)]
        for line, note in enumerate(notes, 1):
            yield note._replace(line=line)
        for line, cells in enumerate(filter(any, turned), len(notes) + 1):
            yield Row(line, "\t".join(cells), cells)

    def _block_starts(self, table: list[Row], labelled: list[_Labelled]) -> list[int]:
        """Each block begins with its row of names, or else with its first row of coordinates."""
        starts, seen = [], set[str]()
        for at, row in enumerate(labelled):
            if not _is_measure(row):
                continue
            if row.label in seen or not seen:
                is_named = at > 0 and not _is_measure(labelled[at - 1])
                starts.append(at - 1 if is_named and self._names(table[at - 1], row) else at)
                seen = set()
            seen.add(row.label)
        return starts

    def _names(self, row: Row, under: _Labelled) -> list[str]:
        """The names that a row has for the values ``under`` it; none if it is no such row."""
        count = len(under.values)
        if not self.is_spaced:
            names = row.cells[under.start :]
            return names if sum(map(bool, names)) > count / 2 else []
        names = re.findall(r"\d+\. [^\W\d]+|\S+", row.text)  # 1. Nokta is one name
        label, names = names[:-count], names[-count:]
        is_numbered = all(re.search(r"\d", name) or len(name) == 1 for name in names)
        return names if len(names) == count and is_numbered and len(label) < 3 else []


def find_across(rows: list[Row], is_spaced: bool) -> Across | None:
    """Whether the rows' labels are the axes. Points that are named X and Y, or B and L, are not."""
    labelled = [_labelled(row) for row in rows]
    axes = [row for row in labelled if _is_axis(row)]
    if not headers.coordinate_columns([row.label for row in axes], in_degrees=False):
        return None
    if any(headers.coordinate_columns(row.cells, in_degrees=False) for row in rows):
        return None
    sizes = [size_of(row.values[0]) for row in axes]
    are_axes = len(axes[0].values) > 1 and min(map(_share_near, axes, sizes)) > 0.5
    others = [row for row in labelled if row.label and not _is_measure(row)]
    has_points = any(_share_near(row, size) for row in others for size in sizes)
    return Across(is_spaced) if are_axes and not has_points else None


def _labelled(row: Row) -> _Labelled:
    start = next((at for at, cell in enumerate(row.cells) if size_of(cell) >= 0), len(row.cells))
    values = row.cells[start:]
    while values and not values[-1]:
        values.pop()
    return _Labelled(" ".join(filter(None, row.cells[:start])), start, values)


def _is_axis(row: _Labelled) -> bool:
    return bool(row.values) and headers.names_an_axis(row.label)


def _is_measure(row: _Labelled) -> bool:
    return _is_axis(row) or bool(row.values and headers.height_columns([row.label]))


def _share_near(row: _Labelled, size: float) -> float:
    """The share of a row's values that are about as large as ``size``."""
    near = sum(abs(size_of(value) - size) <= _SPREAD * size for value in row.values)
    return near / max(len(row.values), 1)
