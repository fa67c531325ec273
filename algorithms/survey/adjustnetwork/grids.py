"""The grid that a network is adjusted on, and the known points in it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np
from qgis.core import QgsUnitTypes, QgsWkbTypes

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....core.systems import System
from ....gis.attributes.fields import as_text, field_index, number_in
from ....gis.crs.datum_operations import DatumOperation, OperationKind
from ....gis.crs.systems import Crs, name_of
from ....gis.crs.transformer import Transformer
from ....gis.crs.transformer_factory import TransformerFactory
from ....gis.reading.batch_reader import BatchReader
from ....gis.reading.elevation import without_no_data
from ....gis.reading.heights import Heights
from ....gis.reading.layers import LayerSnapshot
from ...base.measuring import Kind, Points, points, require
from ...base.target import Target
from ..control import ControlPoints

PointsByName = dict[str, tuple[float, ...]]

_SIGMA_FIELDS = ("sd_east", "sd_north", "sd_height")


class NetworkGrid(NamedTuple):
    """The grid of an adjustment, with the known and the approximate points on it."""

    system: System | None  # None for a plain local grid
    crs: Crs
    name: str
    layer: str  # of the known points
    layer_crs: str  # that they came in; empty if it had no part
    known: PointsByName  # with heights as they were given
    sigmas: PointsByName  # of those that the book names, from their fields; NaN where there is none
    approximate: PointsByName
    operations: list[DatumOperation]  # that changed the known points' datum


def grid_of(
    known: BatchReader,
    hints: BatchReader | None,
    names: Collection[str],
    *,
    target: Target | None,
    transformers: TransformerFactory,
    heights: Heights,
    name_field: str,
    with_sigmas: bool,
) -> NetworkGrid:
    """The known and approximate points in the target, or as they are for a plain local grid.

    ``names`` are those in the book, and ``heights`` those of the known points.
    """
    sigmas: PointsByName = {}
    used: dict[BatchReader, Transformer] = {}

    def read(reader: BatchReader, heights: Heights) -> PointsByName:
        if not has_geometry(reader.source):
            batches = _without_positions(reader)
        elif target is None:
            batches = _untransformed(reader, heights)
        else:
            used[reader] = transformers.create(reader.source.crs, target.crs)
            batches = points(reader, used[reader], heights)
        if reader is known:
            batches = _with_benchmarks(batches, reader.source, heights)
        if reader is known and with_sigmas:
            batches = _noting_sigmas(batches, reader.source, name_field, names, sigmas)
        return ControlPoints(reader.source, batches, heights, name_field).by_name(names)

    source, marks = known.source, read(known, heights)
    no_heights = Heights(known.log, field=None, constant=None, from_z=False)
    approximate = read(hints, no_heights) if hints else {}
    if target is None:
        name = tr("Plain local grid, with no reductions")
        known.log.inform(tr("System: {name}", name=name))
        system, crs = None, _local_crs(source.crs, marks)
    else:
        system, crs, name = target.system, target.crs, name_of(target.crs)
    is_placed = known in used
    operations = used[known].operations if is_placed else []
    return NetworkGrid(
        system=system,
        crs=crs,
        name=name,
        layer=source.name,
        layer_crs=name_of(source.crs) if is_placed else "",
        known=marks,
        sigmas=sigmas,
        approximate=approximate,
        operations=[one for one in operations if one.kind is not OperationKind.NONE],
    )


def has_geometry(source: LayerSnapshot) -> bool:
    return source.wkb_type != QgsWkbTypes.Type.NoGeometry


def _without_positions(reader: BatchReader) -> Iterator[Points]:
    for batch in reader.batches():
        yield Points(batch.features, *np.full((3, len(batch.features)), np.nan))


def _with_benchmarks(
    batches: Iterator[Points], source: LayerSnapshot, heights: Heights
) -> Iterator[Points]:
    """The points, with the height field's value for those that have no geometry."""
    field = source.fields.lookupField("height") if heights.field is None else heights.field
    for batch in batches:
        for index, feature in enumerate(batch.features if field >= 0 else ()):
            if feature.geometry().isEmpty():
                batch.height[index] = without_no_data(np.array(number_in(feature, field)))
        yield batch


def _noting_sigmas(
    batches: Iterator[Points],
    source: LayerSnapshot,
    name_field: str,
    names: Collection[str],
    sigmas: PointsByName,
) -> Iterator[Points]:
    """The same points. Those among ``names`` leave their standard deviations in ``sigmas``."""
    name_index = field_index(source.fields, name_field)
    fields = [source.fields.lookupField(name) for name in _SIGMA_FIELDS]
    for batch in batches:
        for feature in batch.features:
            if (name := as_text(feature.attribute(name_index)).strip()) in names:
                sigmas[name] = tuple(
                    np.nan if one < 0 else number_in(feature, one) for one in fields
                )
        yield batch


def _untransformed(reader: BatchReader, heights: Heights) -> Iterator[Points]:
    """A layer's points with their coordinates as they are stored."""
    require(reader.source, Kind.PointGeometry)
    with closing(reader.source.batches()) as batches:
        for batch in batches:
            reader.progress.stop_if_cancelled()
            vertices = batch.vertices
            features = [batch.features[owner] for owner in vertices.owner.tolist()]
            yield Points(features, vertices.x, vertices.y, heights.of_vertices(batch))
            empty = [feature for feature in batch.features if feature.geometry().isEmpty()]
            yield Points(empty, *np.full((3, len(empty)), np.nan))


def _local_crs(crs: Crs, marks: PointsByName) -> Crs:
    """The CRS of a local grid: the known points', unless it has metres under a name of degrees."""
    if not crs.isValid() or crs.mapUnits() == QgsUnitTypes.DistanceUnit.DistanceMeters:
        return crs
    exceeds_degrees = any(np.abs([east, north]).max() > 360 for east, north, _ in marks.values())
    if crs.isGeographic() and exceeds_degrees:
        return Crs()
    raise TekDilimError(
        tr(
            "A local grid needs coordinates in metres, and those of {crs} are not. Untick "
            "{setting}, or correct the known points' CRS.",
            setting=setting_name("LOCAL_GRID"),
            crs=name_of(crs),
        )
    )
