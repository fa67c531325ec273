"""The grid that a network is adjusted on, and the known points in it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np
from qgis.core import QgsUnitTypes

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.systems import System
from ....gis.crs.systems import Crs, name_of
from ....gis.crs.transformer_factory import TransformerFactory
from ....gis.reading.batch_reader import BatchReader
from ....gis.reading.heights import Heights
from ...base.measuring import Kind, Points, points, require
from ...base.target import Target
from ..control import ControlPoints

PointsByName = dict[str, tuple[float, ...]]


class NetworkGrid(NamedTuple):
    """The grid of an adjustment, with the known and the approximate points on it."""

    system: System | None  # None for a plain local grid
    crs: Crs
    name: str
    layer: str  # of the known points
    known: PointsByName  # with heights as they were given
    approximate: PointsByName


def grid_of(
    known: BatchReader,
    hints: BatchReader | None,
    names: Collection[str],
    *,
    target: Target | None,
    transformers: TransformerFactory,
    heights: Heights,
    name_field: str,
) -> NetworkGrid:
    """The known and approximate points in the target, or as they are for a plain local grid.

    ``names`` are those in the book, and ``heights`` those of the known points.
    """

    def read(reader: BatchReader, heights: Heights) -> PointsByName:
        if target is None:
            batches = _untransformed(reader, heights)
        else:
            batches = points(reader, transformers.create(reader.source.crs, target.crs), heights)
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
    return NetworkGrid(
        system=system, crs=crs, name=name, layer=source.name, known=marks, approximate=approximate
    )


def _untransformed(reader: BatchReader, heights: Heights) -> Iterator[Points]:
    """A layer's points with their coordinates as they are stored."""
    require(reader.source, Kind.PointGeometry)
    with closing(reader.source.batches()) as batches:
        for batch in batches:
            reader.progress.stop_if_cancelled()
            vertices = batch.vertices
            features = [batch.features[owner] for owner in vertices.owner.tolist()]
            yield Points(features, vertices.x, vertices.y, heights.of_vertices(batch))


def _local_crs(crs: Crs, marks: PointsByName) -> Crs:
    """The CRS of a local grid: the known points', unless it has metres under a name of degrees."""
    if not crs.isValid() or crs.mapUnits() == QgsUnitTypes.DistanceUnit.DistanceMeters:
        return crs
    exceeds_degrees = any(np.abs([east, north]).max() > 360 for east, north, _ in marks.values())
    if crs.isGeographic() and exceeds_degrees:
        return Crs()
    raise TekDilimError(
        tr(
            "A local grid needs coordinates in metres, and those of {crs} are not. Turn the local "
            "grid off (LOCAL_GRID), or correct the known points' CRS.",
            crs=name_of(crs),
        )
    )
