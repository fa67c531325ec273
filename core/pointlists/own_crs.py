"""Where in a list to look for its CRS: titles, comments, the coordinates' titles, and columns.

A point's name, and the title of another pair or of a height, say nothing of the coordinates.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ..tables.text import Row, Worksheet
from ..zones import PREFIX, Zone, has_prefix, zone_of_prefix
from . import headers
from .evidence import Evidence
from .layout import Axes, ColumnRoles
from .mentions import Mention, is_only_a_crs, mentions_in, mentions_in_all
from .paired_cells import PairedCells
from .sample import Sample
from .zone_column import zone_in

_OF_ANOTHER_CRS = {"attr", "src", "source", "kaynak", "eski", "old", "original", "orijinal"}
_OF_ANOTHER_CRS |= {"hedef", "target", "base", "baz", "dusey", "vertical"}
_NUMERIC = re.compile(r"\d[\d.,°'′ /-]*[EDNST]?")  # 30, 30° 00′, 30-3 or 36N


def mentions_above(sample: Sample) -> list[Mention]:
    """What the lines above the points say, apart from the header, and a workbook's notes."""
    texts = [row.text for row in sample.above if row is not sample.header]
    end = sample.header.line if sample.header else sample.rows[0].line
    texts += _labelled_numbers([row for row in sample.above if row.line < end])
    notes: list[str] = []
    if isinstance(sample.source, Worksheet):
        texts.append(sample.source.name)
        for sheet in sample.source.notes:
            lines = [*(row.text for row in sheet.rows), *_labelled_numbers(sheet.rows)]
            notes += [f"{sheet.name}: {line}" for line in lines]
    return mentions_in_all(texts) + [one._replace(is_hint=True) for one in mentions_in_all(notes)]


def find_mentions(
    sample: Sample, evidence: Evidence, header: list[str], axes: Axes, columns: ColumnRoles
) -> tuple[Mention, ...]:
    """All that a list says of the CRS of the coordinates in ``axes``."""
    is_no_point = np.isnan(evidence.values(axes.east)) & np.isnan(evidence.values(axes.north))
    notes = [" ".join(evidence.rows[row]) for row in np.flatnonzero(is_no_point)]
    in_columns = [headers.title_at(header, index) for index in axes.columns]
    if isinstance(sample.dialect.reshape, PairedCells):
        in_columns += sample.dialect.reshape.srids_of(axes.columns)
    points = evidence.only(~is_no_point)
    for index in columns.extras:
        if index != evidence.zone_column:
            in_columns += _crs_cells(points, index, headers.title_at(header, index))
    return (
        *mentions_above(sample),
        *mentions_in_all(note for note in notes if not headers.titled_pairs(note.split(), False)),
        *mentions_in_all(in_columns, is_in_column=True),
    )


def find_row_zones(evidence: Evidence, axes: Axes) -> frozenset[Zone]:
    """The zones that the rows name; none unless every row names its own."""
    if evidence.zone:
        numbers = {
            zone_in(cell, evidence.zone.form) for cell in evidence.cells(evidence.zone.column)
        }
    else:
        east, north = map(evidence.values, axes.columns)
        numbers = set(east // PREFIX) if has_prefix(east, north).all() else set()
    return frozenset(zone_of_prefix(number) for number in numbers if number)


def _labelled_numbers(rows: list[Row]) -> Iterator[str]:
    """Each number that stands under a label, as "DOM: 30"."""
    for labels, values in zip(rows, rows[1:]):
        is_label_row = not any(cell[:1].isdigit() for cell in labels.cells)
        if is_label_row and len(labels.cells) == len(values.cells):
            for label, value in zip(labels.cells, values.cells):
                if label and _NUMERIC.fullmatch(value) and not _is_a_value(label):
                    yield f"{label}: {value}"


def _is_a_value(cell: str) -> bool:
    """Whether a cell answers a label beside it, as ED50 and UTM do, and so is no label itself."""
    return cell.upper() in ("TM", "UTM") or bool(mentions_in(cell))


def _crs_cells(evidence: Evidence, index: int, title: str) -> list[str]:
    """A column's different values, if its title or all of them say that it holds the CRS."""
    cells = evidence.cells(index)
    values = list(dict.fromkeys(cells))
    words = set(headers.words_of(title))
    if words & _OF_ANOTHER_CRS:
        return []
    if words & {"datum", "epsg", "srid", "crs", "srs"}:
        return [f"EPSG:{value}" if value.isdigit() else value for value in values]
    is_filled = len(cells) > len(evidence.rows) / 2
    return values if is_filled and all(map(is_only_a_crs, values)) else []
