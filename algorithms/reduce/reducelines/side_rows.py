"""The two outputs of ``reducelines``: a row for each side, or totals for each feature."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Optional

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsWkbTypes

from ....core.i18n import tr
from ....gis.attributes.fields import Column, append_values, as_values, with_columns
from ....gis.attributes.side_fields import AngleUnit, length_columns, side_columns, side_values
from ....gis.compat import INTEGER
from ....gis.geometry.outlines import Outlines
from ....gis.geometry.reshape import DRAWING_STEP, Reshape, measuring_reshaper, reshaper
from ....gis.geometry.wkb import shapes
from ....gis.progress import Progress
from ....gis.reading.layers import Batch, LayerSnapshot
from ....gis.writing.outputs import Outputs
from ...base.measuring import annotated_sink

Measure = Callable[[Optional[Reshape]], Iterator[tuple[Batch, Outlines]]]


def write_totals(source: LayerSnapshot, measure: Measure, method: str, outputs: Outputs) -> None:
    sink = annotated_sink(outputs, source, length_columns())
    for batch, found in measure(measuring_reshaper(source.crs, source.wkb_type)):
        append_values(batch.features, len(source.fields), found.lengths(method))
        sink.add(batch.features)


def write_sides(
    source: LayerSnapshot,
    measure: Measure,
    method: str,
    unit: AngleUnit,
    outputs: Outputs,
    progress: Progress,
) -> None:
    columns = [
        *side_columns(unit),
        Column("part", tr("Part or ring"), INTEGER),
        Column("side", tr("Side"), INTEGER),
    ]
    fields = with_columns(source.fields, columns, outputs.log, repeats_rows=True)
    has_z = QgsWkbTypes.hasZ(source.wkb_type)
    wkb_type = QgsWkbTypes.Type.LineStringZ if has_z else QgsWkbTypes.Type.LineString
    sink = outputs.sink("OUTPUT", fields, wkb_type, source.crs, table_will_do=True)
    reshape = None
    if QgsWkbTypes.isCurvedType(source.wkb_type):
        reshape = reshaper(source.crs, DRAWING_STEP)
        outputs.log.warn(
            tr(
                "Arcs are cut into chords of 1°. For their true length, choose “Totals per "
                "feature”."
            )
        )
    for batch, found in measure(reshape):
        for rows in _rows(batch, found, method, unit, fields, wkb_type):
            progress.stop_if_cancelled()
            sink.add(rows)


def _rows(
    batch: Batch,
    found: Outlines,
    method: str,
    unit: AngleUnit,
    fields: QgsFields,
    wkb_type: QgsWkbTypes.Type,
) -> Iterator[list[QgsFeature]]:
    vertices, template = batch.vertices, QgsFeature(fields)
    attributes = [feature.attributes() for feature in batch.features]
    ordinates = [vertices.x, vertices.y, *([vertices.z] if QgsWkbTypes.hasZ(wkb_type) else [])]
    has_sides = np.zeros(len(attributes), dtype=bool)
    for first, sides in found.sides(method):
        run = np.searchsorted(vertices.run_first, first, side="right") - 1
        owner = vertices.run_owner[run]
        has_sides[owner] = True
        numbers = run - np.searchsorted(vertices.run_owner, owner), first - vertices.run_first[run]
        columns = [*side_values(sides, unit), *(number + 1 for number in numbers)]
        lines = shapes(wkb_type, *(values[np.c_[first, first + 1]] for values in ordinates))
        rows = []
        for index, line, *values in zip(owner.tolist(), lines, *map(as_values, columns)):
            rows.append(QgsFeature(template))
            rows[-1].setGeometry(line)
            rows[-1].setAttributes(attributes[index] + values)
        yield rows
    # A feature with no side still gets a row, so that none goes missing.
    rest = [batch.features[index] for index in np.flatnonzero(~has_sides)]
    for feature in rest:
        feature.clearGeometry()
        feature.resizeAttributes(len(fields))
    yield rest
