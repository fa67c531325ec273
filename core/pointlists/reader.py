"""A list's rows as points."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, shortened
from . import table
from .layout import Layout
from .spreadsheet import unguarded
from .table import Row
from .text import TextFile

_HEIGHTS = (-12_000, 100_000)  # metres; beyond them a coordinate has slipped into the column


class Point(NamedTuple):
    """In the list's own CRS, with any zone number still on the easting."""

    row: Row
    name: str
    east: float
    north: float
    height: float  # NaN if there is none
    extras: list[str]


class BadRow(NamedTuple):
    row: Row
    reason: str


def read_points(file: TextFile, layout: Layout) -> Iterator[Point | BadRow]:
    """Every row from the first point on, except comments and repeated headers."""
    lines = (line for line in file.lines() if line[0] >= layout.first_line)
    for row in table.rows(lines, layout.separator):
        try:
            yield _point(row, layout)
        except NotationError as error:
            is_comment = row.text.startswith("#") and not _has_coordinate(row, layout)
            if not is_comment and not (layout.titles and row.cells == layout.titles):
                yield BadRow(row, str(error))


def _point(row: Row, layout: Layout) -> Point:
    cells = layout.cells(row.cells)
    if not cells:
        raise NotationError(tr("A quotation mark is not closed."))
    if len(cells) == 2 and layout.bare_pairs and cells[0][:1] in "-0123456789":
        cells = ["", *cells]
    if any(cells[layout.width :]):
        raise NotationError(tr("The row has more cells than the list has columns."))
    cells = cells + [""] * (layout.width - len(cells))
    if not (cells[layout.east] and cells[layout.north]):
        raise NotationError(tr("A coordinate is missing."))
    east = layout.coordinate(cells[layout.east], "east")
    north = layout.coordinate(cells[layout.north], "north")
    height = math.nan
    if layout.height is not None and cells[layout.height]:
        height = layout.number(cells[layout.height])
        if not _HEIGHTS[0] <= height <= _HEIGHTS[1]:
            raise NotationError(
                tr("“{text}” cannot be a height.", text=shortened(cells[layout.height]))
            )
    name = "" if layout.name is None else unguarded(cells[layout.name])
    return Point(row, name, east, north, height, [unguarded(cells[i]) for i in layout.extras])


def _has_coordinate(row: Row, layout: Layout) -> bool:
    columns = [index for index in (layout.east, layout.north) if index < len(row.cells)]
    return any(row.cells[index].lstrip("+-")[:1].isdigit() for index in columns)
