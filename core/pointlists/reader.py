"""A list's rows as points. Every row is held to the layout, wherever in the file it stands."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, decimal_mark, shortened
from ..tables.cells import SPACES
from ..tables.dialect import TableSource
from ..tables.numbers import NumberFormat, is_blank, is_number
from ..tables.text import Row, TableError, Worksheet
from . import headers
from .evidence import cell_at, decimals_of
from .layout import HEIGHTS, FormChange, ListLayout, ZoneColumn
from .remarks import is_comment, is_summary
from .spreadsheet import unguarded
from .zone_column import zone_in

HIGHEST_IN_TURKIYE = 5_200  # Ağrı Dağı, above the ellipsoid
_PLACEHOLDERS = (-9999, -999, -999.999, -999.99, -9999.99, -9999.999)
_ANGLE_LIKE = re.compile(r"-?\d\d(?:[.,]\d|°)")
_REST_OF_AN_ANGLE = re.compile(r"""[\d.,]+ ?['′´’"″”]""")
_REST_OF_A_NUMBER = {",": re.compile(r"\d+"), SPACES: re.compile(r"\d{3}(?:[.,]\d+)?")}


class ListPoint(NamedTuple):
    """A point in the list's own CRS, with any zone number still on the easting."""

    row: Row
    name: str
    east: float
    north: float
    height: float  # NaN if there is none
    extras: list[str]
    zone: int = 0  # the number of the zone that its row names in a column
    is_ragged: bool = False  # whether its row has an unusual number of cells


class BadRow(NamedTuple):
    row: Row
    reason: str


def read_points(file: TableSource, layout: ListLayout) -> Iterator[ListPoint | BadRow]:
    """Every row from the first point on, except comments, remarks and repeated titles."""
    rows = layout.dialect.rows(file, layout.first_line)
    return points_of(rows, layout, verbatim=isinstance(file, Worksheet))


def points_of(
    rows: Iterable[Row], layout: ListLayout, verbatim: bool = False
) -> Iterator[ListPoint | BadRow]:
    """Read rows as points. ``verbatim`` is for a sheet, whose text no apostrophe guards."""
    shape = layout.shape
    for row in rows:
        try:
            if (
                shape.block_width
                and layout.dialect.is_spaced
                and len(row.cells) % shape.block_width
            ):
                raise _slipped()
            yield from [_point(row, cells, layout, verbatim) for cells in shape.blocks(row.cells)]
        except NotationError as error:
            is_note = is_comment(row.text) and not _has_coordinate(row, layout)
            is_title = layout.remarks.repeats_title(row.text) or row.text in layout.remarks
            if not (is_note or is_title):
                _refuse_new_header(row, layout)
                yield BadRow(row, str(error))


def _point(row: Row, cells: list[str], layout: ListLayout, verbatim: bool) -> ListPoint:
    """One block of a row as a point. Raises ``NotationError`` with the reason if it is none."""
    columns, pattern, formats = layout.columns, layout.pattern, layout.formats
    east_column, north_column = layout.axes.east, layout.axes.north
    count = len(cells)
    cells = _full_cells(cells, layout)
    if not (cells[east_column] and cells[north_column]):
        raise NotationError(tr("A coordinate is missing."))
    east = formats.coordinate(cells[east_column], east_column, "east")
    north = formats.coordinate(cells[north_column], north_column, "north")
    if formats.in_degrees:
        for index in (east_column + 1, north_column + 1):
            if index in columns.extras and _REST_OF_AN_ANGLE.match(cells[index]):
                raise _slipped()
    height = math.nan if columns.height is None else _height(cells, columns.height, layout)
    is_ragged = count != pattern.usual_width
    if is_ragged or len(pattern.widths) > 1:
        _refuse_cut_number(cells, count, layout)
        if layout.dialect.is_spaced and count != 2:
            _refuse_missing_cell(cells, count, layout)
    zone = 0 if layout.zone is None else _zone_number(cells, layout.zone)
    name = "" if columns.name is None else cells[columns.name]
    if is_summary(label := name or cells[0]):
        raise NotationError(
            tr("“{text}” sums up other rows. If it is a point, give it another name.", text=label)
        )
    extras = [cells[index] for index in columns.extras]
    if not verbatim and "'" in row.text:
        name, extras = unguarded(name), list(map(unguarded, extras))
    return ListPoint(row, name, east, north, height, extras, zone, is_ragged)


def _full_cells(cells: list[str], layout: ListLayout) -> list[str]:
    """A cell for each of the list's columns, with the parts that a space cut off joined again."""
    count, width = len(cells), layout.pattern.width
    if not count:
        raise NotationError(tr("A quotation mark is not closed."))
    if count == 2 and layout.pattern.allows_bare_pairs and cells[0][:1] in "-0123456789":
        cells = ["", *cells]
    if layout.form_change:
        _refuse_other_form(cells, layout.form_change)
    if count > width and any(cells[width:]):
        raise NotationError(tr("The row has more cells than the list has columns."))
    cells = cells + [""] * (width - len(cells))
    for part, start in layout.columns.continuations.items():
        cells[start] = f"{cells[start]} {cells[part]}".strip()
    return cells


def _height(cells: list[str], column: int, layout: ListLayout) -> float:
    text = cells[column]
    if is_blank(text):
        return math.nan
    height = layout.formats.metres(text, column, largest=HEIGHTS[1])
    is_too_high = abs(height) > HIGHEST_IN_TURKIYE
    lost_mark = is_too_high and height % 1 == 0 and column in layout.pattern.fractional
    if not HEIGHTS[0] <= height <= HEIGHTS[1] or height in _PLACEHOLDERS or lost_mark:
        raise NotationError(tr("“{text}” cannot be a height.", text=shortened(text)))
    # In joined files, 1.250 may follow coordinates with decimal commas.
    north = cells[layout.axes.north]
    if "." in text and "," in north and 1 <= abs(height) < HEIGHTS[1] / 1000:
        usual = layout.formats.by_column.get(layout.axes.north)
        if usual and usual.decimal == "." and decimal_mark(north) == ",":
            return NumberFormat(decimal=",").read(text)
    return height


def _refuse_other_form(cells: list[str], change: FormChange) -> None:
    own, other = cell_at(cells, change.own), cell_at(cells, change.other)
    if is_number(other) and not (is_number(own) and decimals_of(own)):
        raise NotationError(
            tr(
                "The list changes form at line {line}: this row's height seems to be in column "
                "{other}, not {own}. Split the list there, and import each part.",
                line=change.line,
                other=change.other + 1,
                own=change.own + 1,
            )
        )


def _zone_number(cells: list[str], column: ZoneColumn) -> int:
    text = cells[column.column]
    zone = zone_in(text, column.form)
    if zone is None:
        raise NotationError(tr("“{text}” is none of the list's zones.", text=shortened(text)))
    return zone


def _refuse_cut_number(cells: list[str], count: int, layout: ListLayout) -> None:
    """Refuse a row of ``count`` cells that would also read with two of them as one number."""
    separator, height = layout.dialect.separator, layout.columns.height
    rest = _REST_OF_A_NUMBER.get(separator)
    if rest is None or count - 1 not in layout.pattern.widths:
        return
    may_be_cut = (height,) if separator == SPACES else (*layout.axes.columns, height)
    for index in layout.pattern.fractional.intersection(may_be_cut):
        following = cell_at(cells, index + 1)
        if cells[index].lstrip("-").isdigit() and rest.fullmatch(following):
            raise NotationError(
                tr(
                    "The row has one cell too many: “{text}” may be one number.",
                    text=shortened(f"{cells[index]}{separator}{following}"),
                )
            )


def _refuse_missing_cell(cells: list[str], count: int, layout: ListLayout) -> None:
    """Refuse a row of ``count`` cells, between spaces, that would also read with one left out."""
    pattern, name, height = layout.pattern, layout.columns.name, layout.columns.height
    if layout.formats.in_degrees and count != pattern.usual_width:
        # Among degrees, a part of a name or a height can pass for a coordinate.
        fractional_axes = pattern.fractional.intersection(layout.axes.columns)
        is_whole = any(cells[index].isdigit() for index in fractional_axes)
        if is_whole or (name is not None and _ANGLE_LIKE.match(cells[name])):
            raise _slipped()
    after = layout.axes.right + 1
    if height is None or after >= count:
        return
    lacks_last_numbers = height >= count or any(index >= count for index in pattern.numeric)
    # As in an NCN line with its code and texts, but no height.
    has_gap = count < max(pattern.widths) and after + 1 in pattern.numeric and not cells[after + 1]
    if (lacks_last_numbers or has_gap) and is_number(cells[after]):
        # A number is missing. That it is not the height shows only if no other has decimals.
        height_has_decimals = height < count and not cells[height].lstrip("-").isdigit()
        if not height_has_decimals or pattern.fractional & pattern.numeric:
            raise _slipped()


def _slipped() -> NotationError:
    return NotationError(tr("A cell seems to be missing or extra."))


def _refuse_new_header(row: Row, layout: ListLayout) -> None:
    """Stop at a new header. Merely rejected, it would leave the rows under it wrongly titled."""
    named = headers.coordinate_columns(row.cells, layout.formats.in_degrees)
    if named and sum(cell.lstrip("+-")[:1].isdigit() for cell in row.cells) < 2:
        raise TableError(
            tr(
                "Line {line}, “{text}”, is a new header, so the rows under it may have other "
                "columns. Split the list there.",
                line=row.line,
                text=shortened(row.text),
            )
        )


def _has_coordinate(row: Row, layout: ListLayout) -> bool:
    columns = [index for index in layout.axes.columns if index < len(row.cells)]
    return any(row.cells[index].lstrip("+-")[:1].isdigit() for index in columns)
