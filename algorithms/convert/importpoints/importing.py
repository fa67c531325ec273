"""Imports a point list into a layer, with its bad rows refused or set aside."""

from __future__ import annotations

import math
from itertools import islice
from pathlib import Path

import numpy as np
from qgis.core import QgsFeature, QgsFields, QgsWkbTypes

from ....core.i18n import tr
from ....core.notation import shortened
from ....core.pointlists.detection import detect_layout
from ....core.pointlists.layout import ListLayout, Options
from ....core.pointlists.local import with_named_axes
from ....core.pointlists.reader import HIGHEST_IN_TURKIYE, BadRow, ListPoint, read_points
from ....core.pointlists.sample import take_sample
from ....core.setting_names import setting_name
from ....core.tables.text import TableError
from ....gis.attributes.fields import Column, with_columns
from ....gis.compat import INTEGER, TEXT
from ....gis.crs.systems import Crs
from ....gis.geometry.wkb import shapes
from ....gis.pointlists.list_transformer import ListTransformer
from ....gis.pointlists.named_crs import NamedCrs
from ....gis.pointlists.sources import open_list
from ....gis.progress import Progress
from ....gis.reading.layers import BATCH_FEATURES
from ....gis.run_log import RunLog
from ....gis.writing.outputs import Outputs
from ....gis.writing.sink import Sink


def import_list(
    path: Path,
    options: Options,
    list_transformer: ListTransformer,
    outputs: Outputs,
    progress: Progress,
) -> int:
    """Write OUTPUT, and REJECTS if it was asked for. Returns the number of rejected rows."""
    file, log = open_list(path, options), outputs.log
    geographic = list_transformer.stated.isGeographic()
    sample = take_sample(file, options, geographic, check_cancelled=progress.stop_if_cancelled)
    if not list_transformer.stated.isValid():
        options = with_named_axes(sample, options)
    layout = detect_layout(
        sample,
        options,
        geographic=geographic,
        grade=list_transformer.grade,
        inform=log.inform,
        warn=log.warn,
        zone=list_transformer.zone,
    )
    list_transformer.check_named_crs(NamedCrs.of(layout))
    sink, rejects = _points_sink(outputs, layout, list_transformer.target), _rejects_sink(outputs)
    rows = read_points(file, layout)
    while batch := list(islice(rows, BATCH_FEATURES)):
        progress.stop_if_cancelled()
        points = [row for row in batch if isinstance(row, ListPoint)]
        bad = [row for row in batch if isinstance(row, BadRow)]
        height = np.array([point.height for point in points])
        placed, reasons = list_transformer.place(points, is_titled=layout.axes.is_titled)
        bad += [BadRow(points[index].row, reason) for index, reason in reasons.items()]
        _reject(sorted(bad), rejects)
        good = [index for index in range(len(points)) if index not in reasons]
        if (np.abs(height[good]) > HIGHEST_IN_TURKIYE).any():
            log.warn(tr("Some heights are beyond any in Türkiye. Check the height column."))
        ordinates = list(placed[:, good])
        if layout.columns.height is not None:
            ordinates.append(height[good])
        features = [_feature(sink.fields, points[index], layout) for index in good]
        for feature, shape in zip(features, shapes(_geometry_type(layout), *ordinates)):
            feature.setGeometry(shape)
        sink.add(features)
        progress.show(batch[-1].row.line / file.line_count)
    log.inform(tr("Features written: {count}.", count=sink.count))
    if rejects and rejects.count:
        log.report_failure(
            tr(
                "{count} row(s) could not be read, and were set aside in a table.",
                count=rejects.count,
            )
        )
    return rejects.count if rejects else 0


def _geometry_type(layout: ListLayout) -> QgsWkbTypes.Type:
    return QgsWkbTypes.Type.Point if layout.columns.height is None else QgsWkbTypes.Type.PointZ


def _points_sink(outputs: Outputs, layout: ListLayout, crs: Crs) -> Sink:
    columns = [Column("name", tr("Name"), TEXT)]
    if layout.columns.height is not None:
        columns.append(Column("height", layout.columns.height_title or tr("Height (m)")))
    # GeoPackage keeps these two names for its own columns.
    titles = [
        f"src_{t}" if t.lower() in ("fid", "geom") else t for t in layout.columns.extras.values()
    ]
    columns += [Column(title, "", TEXT) for title in titles]
    fields = with_columns(QgsFields(), columns, outputs.log)
    return outputs.sink("OUTPUT", fields, _geometry_type(layout), crs)


def _rejects_sink(outputs: Outputs) -> Sink | None:
    if not outputs.destination("REJECTS"):
        return None
    columns = [
        Column("line", tr("Line number"), INTEGER),
        Column("text", tr("Text"), TEXT),
        Column("reason", tr("Reason"), TEXT),
    ]
    fields = with_columns(QgsFields(), columns, RunLog())
    return outputs.sink("REJECTS", fields, QgsWkbTypes.Type.NoGeometry, Crs())


def _feature(fields: QgsFields, point: ListPoint, layout: ListLayout) -> QgsFeature:
    attributes: list[object] = [point.name or None]
    if layout.columns.height is not None:
        attributes.append(None if math.isnan(point.height) else point.height)
    attributes += [text or None for text in point.extras]
    feature = QgsFeature(fields)
    feature.setAttributes(attributes)
    return feature


def _reject(bad: list[BadRow], rejects: Sink | None) -> None:
    """Write bad rows to the rejects table; without one, stop at the first."""
    for row, reason in bad:
        if rejects is None:
            where = tr("Line {line}, “{text}”:", line=row.line, text=shortened(row.text, 200))
            remedy = tr(
                "Correct the row, or set such rows aside with {setting}.",
                setting=setting_name("REJECTS"),
            )
            raise TableError(f"{where} {reason} {remedy}")
        feature = QgsFeature(rejects.fields)
        feature.setAttributes([row.line, row.text, reason])
        rejects.add([feature])
