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
from ..tables.numbers import is_blank, is_number
from ..tables.text import Row, TableError, Worksheet
from . import headers
from .evidence import decimals_of
from .layout import HEIGHTS, FormChange, ListLayout
from .remarks import is_summary
from .spreadsheet import unguarded
from .zone_column import zone_in

HIGHEST_IN_TURKIYE = 5_200  # Ağrı Dağı, above the ellipsoid
_PLACEHOLDERS = (-9999, -999, -999.999, -999.99, -9999.99, -9999.999)
_ANGLE_LIKE = re.compile(r"-?\d\d(?:[.,]\d|°)")
_REST_OF_AN_ANGLE = re.compile(r"""[\d.,]+ ?['′´’"″”]""")
_REST_OF_A_NUMBER = {",": re.compile(r"\d+"), SPACES: re.compile(r"\d{3}(?:[.,]\d+)?")}


class ListPoint(NamedTuple):
    """In the list's own CRS, with any zone number still on the easting."""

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
    return points_of(
        layout.dialect.rows(file, layout.first_line), layout, isinstance(file, Worksheet)
    )


def points_of(
    rows: Iterable[Row], layout: ListLayout, verbatim: bool = False
) -> Iterator[ListPoint | BadRow]:
    """``verbatim`` is for a sheet, whose text needs no apostrophe to guard it."""
    for row in rows:
        try:
            if layout.period and layout.dialect.is_spaced and len(row.cells) % layout.period:
                raise _slipped()
            yield from [_point(row, cells, layout, verbatim) for cells in layout.blocks(row.cells)]
        except NotationError as error:
            is_comment = row.text.startswith("#") and not _has_coordinate(row, layout)
            is_title = tuple(row.text.split()) in layout.title_rows or row.text in layout.remarks
            if not (is_comment or is_title):
                _refuse_new_header(row, layout)
                yield BadRow(row, str(error))


def _point(row: Row, cells: list[str], layout: ListLayout, verbatim: bool) -> ListPoint:
    count = len(cells)
    if not count:
        raise NotationError(tr("A quotation mark is not closed."))
    if count == 2 and layout.bare_pairs and cells[0][:1] in "-0123456789":
        cells = ["", *cells]
    if layout.change:
        _refuse_other_form(cells, layout.change)
    if count > layout.width and any(cells[layout.width :]):
        raise NotationError(tr("The row has more cells than the list has columns."))
    cells = cells + [""] * (layout.width - len(cells))
    for rest, start in layout.rests.items():
        cells[start] = f"{cells[start]} {cells[rest]}".strip()
    if not (cells[layout.east] and cells[layout.north]):
        raise NotationError(tr("A coordinate is missing."))
    east = layout.coordinate(cells[layout.east], "east", layout.east)
    north = layout.coordinate(cells[layout.north], "north", layout.north)
    if layout.in_degrees:
        for index in (layout.east + 1, layout.north + 1):
            if index in layout.extras and _REST_OF_AN_ANGLE.match(cells[index]):
                raise _slipped()
    height = math.nan if layout.height is None else _height(cells, layout.height, layout)
    if len(layout.widths) > 1 or count != layout.usual_width:
        _refuse_slips(cells, count, layout)
    zone = 0 if layout.zone is None else _zone(cells[layout.zone], layout)
    name = "" if layout.name is None else cells[layout.name]
    if is_summary(label := name or cells[0]):
        raise NotationError(
            tr("“{text}” sums up other rows. If it is a point, give it another name.", text=label)
        )
    extras = [cells[index] for index in layout.extras]
    if not verbatim and "'" in row.text:
        name, extras = unguarded(name), list(map(unguarded, extras))
    return ListPoint(row, name, east, north, height, extras, zone, count != layout.usual_width)


def _height(cells: list[str], column: int, layout: ListLayout) -> float:
    text = cells[column]
    if is_blank(text):
        return math.nan
    height = layout.number(text, column, HEIGHTS[1])
    lost_mark = abs(height) > HIGHEST_IN_TURKIYE and height % 1 == 0 and column in layout.fractional
    if not HEIGHTS[0] <= height <= HEIGHTS[1] or height in _PLACEHOLDERS or lost_mark:
        raise NotationError(tr("“{text}” cannot be a height.", text=shortened(text)))
    # In joined files, 1.250 may follow coordinates with decimal commas.
    if "." in text and "," in cells[layout.north] and 1 <= abs(height) < HEIGHTS[1] / 1000:
        own = layout.formats.get(layout.north)
        if own and own.decimal == "." and decimal_mark(cells[layout.north]) == ",":
            return own._replace(decimal=",", grouped=False).read(text)
    return height


def _refuse_other_form(cells: list[str], change: FormChange) -> None:
    own, other = ("".join(cells[i : i + 1]) for i in (change.own, change.other))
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


def _zone(text: str, layout: ListLayout) -> int:
    zone = zone_in(text, layout.zone_form)
    if zone is None:
        raise NotationError(tr("“{text}” is none of the list's zones.", text=shortened(text)))
    return zone


def _refuse_slips(cells: list[str], count: int, layout: ListLayout) -> None:
    """Refuse a row that reads, but would also read with a number cut in two or a cell left out."""
    rest = _REST_OF_A_NUMBER.get(layout.separator)
    cut = (
        (layout.height,)
        if layout.separator == SPACES
        else (layout.east, layout.north, layout.height)
    )
    if rest and count - 1 in layout.widths:
        for index in layout.fractional.intersection(cut):
            following = "".join(cells[index + 1 : index + 2])
            if cells[index].lstrip("-").isdigit() and rest.fullmatch(following):
                raise NotationError(
                    tr(
                        "The row has one cell too many: “{text}” may be one number.",
                        text=shortened(f"{cells[index]}{layout.separator}{following}"),
                    )
                )
    if not layout.dialect.is_spaced or count == 2:
        return
    if layout.in_degrees and count != layout.usual_width:
        # Among degrees, a part of a name or a height can pass for a coordinate.
        whole = any(cells[i].isdigit() for i in layout.fractional & {layout.east, layout.north})
        name = "" if layout.name is None else cells[layout.name]
        if whole or _ANGLE_LIKE.match(name):
            raise _slipped()
    after = max(layout.east, layout.north) + 1
    rivals = [index for index in layout.numeric if index >= count]
    if count < max(layout.widths) and after + 1 in layout.numeric and not cells[after + 1]:
        rivals.append(after + 1)  # as in an NCN line with its code and texts, but no height
    if layout.height is not None and after < count and (rivals or layout.height >= count):
        # A number is missing. That it is not the height shows only if no other has decimals.
        is_sure = layout.height < count and not cells[layout.height].lstrip("-").isdigit()
        if is_number(cells[after]) and (not is_sure or layout.fractional & layout.numeric):
            raise _slipped()


def _slipped() -> NotationError:
    return NotationError(tr("A cell seems to be missing or extra."))


def _refuse_new_header(row: Row, layout: ListLayout) -> None:
    """Rejecting such a row would leave those under it to be read by the wrong titles."""
    named = headers.coordinate_columns(row.cells, layout.in_degrees)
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
    columns = [index for index in (layout.east, layout.north) if index < len(row.cells)]
    return any(row.cells[index].lstrip("+-")[:1].isdigit() for index in columns)
