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
from ....gis.reading.feed import Feed
from ....gis.reading.heights import Heights
from ...base.measuring import Kind, Points, points, require
from ...base.values import Values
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


def grid_of(known: Feed, hints: Feed | None, names: Collection[str], values: Values) -> NetworkGrid:
    """Read the known points and the approximate ``hints``. ``names`` are those in the book."""
    is_local, source = values.switch("LOCAL_GRID"), known.source

    def read(feed: Feed, heights: Heights) -> PointsByName:
        batches = (
            _untransformed(feed, heights)
            if is_local
            else points(feed, values.route(feed.source.crs), heights)
        )
        control = ControlPoints(feed.source, batches, heights, values.text("NAME_FIELD"))
        return control.by_name(names)

    heights = values.stored_heights(source)
    # The site's height replaces Z, as everywhere, but no mark may be held at it.
    heights.from_z &= values.switch("HEIGHT_FROM_Z") and not values.is_set("HEIGHT")
    marks = read(known, heights)
    approximate = read(hints, Heights(values.notes, None, None, False)) if hints else {}
    if is_local:
        name = tr("Plain local grid, with no reductions")
        values.notes.inform(tr("System: {name}", name=name))
        system, crs = None, _local_crs(source.crs, marks)
    else:
        crs = values.target
        system, name = values.system, name_of(crs)
    return NetworkGrid(
        system=system, crs=crs, name=name, layer=source.name, known=marks, approximate=approximate
    )


def _untransformed(feed: Feed, heights: Heights) -> Iterator[Points]:
    """A layer's points with their coordinates as they are stored."""
    require(feed.source, Kind.PointGeometry)
    with closing(feed.source.batches()) as batches:
        for batch in batches:
            feed.progress.stop_if_cancelled()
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
