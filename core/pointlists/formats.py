"""Finds a list's decimal marks, and the form of its angles."""

from __future__ import annotations

import re
from dataclasses import replace

from ..tables.numbers import NumberFormat, is_blank
from . import angles, headers
from .evidence import Evidence, cell_at
from .layout import Axes, CellFormats, Options, Titles
from .sample import Sample

_ROWS_TRIED = 200


def provisional_formats(
    sample: Sample, rows: list[list[str]], titles: Titles, options: Options, in_degrees: bool
) -> CellFormats:
    """The formats before the roles are known, when every column but the names' has its say."""
    form = angles.DEGREES
    if in_degrees:
        form = options.angles or _form_in_titles(sample, rows, titles) or angles.DEGREES
    if options.decimal:
        stated = NumberFormat(options.decimal, grouped=True)
        return CellFormats(in_degrees, common=stated, by_column={}, angles=form)
    tried = rows[:: len(rows) // _ROWS_TRIED + 1]
    without_names = (row[1:] if len(row) > 2 else row for row in tried)
    common = _common_format(sample, [cell for row in without_names for cell in row])
    by_column = {
        index: common.for_column(row[index] for row in tried if index < len(row))
        for index in range(max(map(len, rows)))
    }
    return CellFormats(in_degrees, common=common, by_column=by_column, angles=form)


def settled_formats(
    sample: Sample, evidence: Evidence, axes: Axes, height: int | None
) -> CellFormats:
    """The formats that the coordinates and the height prove. A name such as 12.5 proves nothing."""
    measures = axes.columns if height is None else (*axes.columns, height)
    cells = {index: evidence.cells(index) for index in measures}
    common = _common_format(sample, [cell for own in cells.values() for cell in own])
    if common.decimal is None and evidence.in_degrees:  # an angle's digits are never grouped
        marks = set(re.findall("[.,]", "".join(cells[axes.east])))
        common = NumberFormat(marks.pop() if len(marks) == 1 else None)
    by_column = {index: common.for_column(own) for index, own in cells.items()}
    return replace(evidence.formats, common=common, by_column=by_column)


def _common_format(sample: Sample, cells: list[str]) -> NumberFormat:
    """The format that cells prove. If none, a sheet and a list with commas have decimal points."""
    proved = NumberFormat.proved_by(cells)
    implies_points = sample.is_worksheet or sample.dialect.separator == ","
    if proved.decimal is None and implies_points and not any("," in cell for cell in cells):
        return NumberFormat(".")
    return proved


def _form_in_titles(sample: Sample, rows: list[list[str]], titles: Titles) -> str | None:
    """The form of angles that the coordinates' titles, or the lines above them, name."""
    named = headers.coordinate_columns(titles.deciding, in_degrees=True)
    columns = named.both if named else []
    hints = [headers.title_at(titles.header, index) for index in columns]
    hints += [row.text for row in sample.above if "ss" in row.text.lower()]
    cells = (cell_at(row, index) for index in columns for row in rows)
    return angles.form_by_titles(hints, [cell for cell in cells if not is_blank(cell)])
