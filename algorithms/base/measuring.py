"""Streaming a layer through the system to measure it, while its geometry stays where it is."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsWkbTypes

from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.systems import System
from ...gis.attributes.fields import Column, with_columns
from ...gis.crs.transformer import Transformer
from ...gis.geometry.arcs import along_arcs
from ...gis.geometry.outlines import Outlines
from ...gis.geometry.reshape import Reshape
from ...gis.reading.batch_reader import BatchReader
from ...gis.reading.heights import Heights
from ...gis.reading.layers import BATCH_FEATURES, Batch, LayerSnapshot
from ...gis.writing.outputs import Outputs
from ...gis.writing.sink import Sink
from .failures import FailedFeatures

Kind = QgsWkbTypes.GeometryType


class Points(NamedTuple):
    """One feature a point. A feature with no geometry has NaN."""

    features: list[QgsFeature]
    east: Array
    north: Array
    height: Array


def require(source: LayerSnapshot, *kinds: QgsWkbTypes.GeometryType) -> None:
    """Refuse a layer of the wrong geometry, which scripts can pass despite the dialog's filter."""
    _refuse_mixed(source)
    _require(source.name, source.wkb_type, kinds)


def _refuse_mixed(source: LayerSnapshot) -> None:
    if source.geometry_types.mixed:
        raise TekDilimError(
            tr(
                "{layer} has mixed geometry ({kinds}), which this algorithm does not take. Add "
                "the file to the project, and run the layer of one kind.",
                layer=source.name,
                kinds=", ".join(source.geometry_types.mixed),
            )
        )


def _require(name: str, wkb_type: QgsWkbTypes.Type, kinds: tuple[Any, ...]) -> None:
    if QgsWkbTypes.geometryType(wkb_type) not in kinds:
        raise TekDilimError(
            tr(
                "{layer} has {kind} geometries, which this algorithm does not take. Convert or "
                "filter it first.",
                layer=name,
                kind=QgsWkbTypes.displayString(wkb_type),
            )
        )


def annotated_sink(outputs: Outputs, source: LayerSnapshot, columns: list[Column]) -> Sink:
    """OUTPUT as the input with further fields. Multipoints become one row a point."""
    _refuse_mixed(source)
    split = _is_multipoint(source)
    fields = with_columns(source.fields, columns, outputs.log, repeats_rows=split)
    wkb_type = QgsWkbTypes.singleType(source.wkb_type) if split else source.wkb_type
    return outputs.sink(
        "OUTPUT", fields, wkb_type, source.crs, table_will_do=True, rows_of=[source]
    )


def outlines(
    reader: BatchReader,
    transformer: Transformer,
    system: System,
    heights: Heights,
    reshape: Reshape | None = None,
    as_rings: bool = False,
) -> Iterator[tuple[Batch, Outlines]]:
    """Each batch with its outlines in the system. Features that do not fit there are reported.

    ``as_rings`` keeps arcs as curves, which serves for areas and not for sides.
    """
    for batch, east, north in _routed(reader, transformer, reshape, as_rings):
        yield batch, Outlines(system, batch.vertices, east, north, heights.of_vertices(batch))


def points(reader: BatchReader, transformer: Transformer, heights: Heights) -> Iterator[Points]:
    """A point layer's points once they are transformed."""
    require(reader.source, Kind.PointGeometry)
    for batch, east, north in _routed(reader, transformer, None):
        rows_of = np.bincount(batch.vertices.owner, minlength=len(batch.features))
        present = np.repeat(rows_of > 0, np.maximum(rows_of, 1))
        values = np.full((3, present.size), np.nan)
        values[:, present] = east, north, heights.of_vertices(batch)
        features = iter(batch.features)
        if _is_multipoint(reader.source) or rows_of.max() > 1:
            features = chain.from_iterable(map(_split, batch.features))
        for start in range(0, present.size, BATCH_FEATURES):  # one multipoint can be huge
            reader.progress.stop_if_cancelled()
            rows = list(islice(features, BATCH_FEATURES))
            yield Points(rows, *values[:, start : start + BATCH_FEATURES])


def _routed(
    reader: BatchReader, transformer: Transformer, reshape: Reshape | None, as_rings: bool = False
) -> Iterator[tuple[Batch, Array, Array]]:
    source = reader.source
    failures, kind = (
        FailedFeatures(reader.log, source.name),
        QgsWkbTypes.geometryType(source.wkb_type),
    )
    for batch in reader.batches(reshape):
        # A file can hold other kinds of geometry than its layer claims.
        codes, firsts = np.unique(batch.vertices.type_codes(), return_index=True)
        for index in firsts[codes > 0].tolist():
            _require(source.name, batch.features[index].geometry().wkbType(), (kind,))
        if as_rings:
            batch.vertices = along_arcs(batch.vertices, source.crs)
        east, north = transformer(batch.vertices.x, batch.vertices.y)
        failures.note(batch.features, batch.owners_of(np.isnan(east)))
        yield batch, east, north
    failures.report_untransformed(tr("No values could be computed for them."))


def _is_multipoint(source: LayerSnapshot) -> bool:
    return QgsWkbTypes.flatType(source.wkb_type) == QgsWkbTypes.Type.MultiPoint


def _split(feature: QgsFeature) -> Iterator[QgsFeature]:
    geometry, found = feature.geometry(), False
    for point in geometry.vertices():
        if not (math.isnan(point.x()) and math.isnan(point.y())):
            found, single = True, QgsFeature(feature)
            single.setGeometry(QgsGeometry(point))
            yield single
    if not found:
        feature.clearGeometry()
        yield feature
