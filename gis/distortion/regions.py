"""Layers, extents and Türkiye as regions."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from qgis.core import QgsCoordinateTransformContext, QgsGeometry, QgsRectangle, QgsWkbTypes

from ...core.arrays import BLOCK, Array
from ...core.datum import TUREF, Datum
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.region import Region, RegionSampler
from ..crs.systems import Crs, geographic_crs
from ..crs.transformer import Transformer
from ..geometry.reshape import DRAWING_STEP, reshaper
from ..geometry.wkb import Vertices, wkb_of
from ..reading.batch_reader import BatchReader
from ..reading.turkiye import outline

_PIECES_ACROSS = 1000  # a side as long as the batch is wide is cut into this many
_MOST_PIECES = 4 * BLOCK


def region_of(
    batches: Iterable[Vertices], kind: QgsWkbTypes.GeometryType, to_degrees: Transformer
) -> Region:
    """The ground that geometries cover. Sides keep the course they have in their own CRS."""
    sampler = RegionSampler()
    for vertices in batches:
        x, y, origin = vertices.x, vertices.y, np.arange(vertices.x.size)
        if kind != QgsWkbTypes.GeometryType.PointGeometry and x.size and np.isfinite(x + y).all():
            x, y, origin = _divided(vertices)
        lon, lat = to_degrees(x, y)
        if np.isnan(lon).any():
            raise TekDilimError(
                tr(
                    "Some coordinates, such as {place}, lie nowhere on Earth in their CRS. "
                    "Correct or remove them.",
                    place=f"{x[np.isnan(lon)][0]:.12g}, {y[np.isnan(lon)][0]:.12g}",
                )
            )
        if kind == QgsWkbTypes.GeometryType.PolygonGeometry:
            sides = np.flatnonzero(vertices.starts_side[origin])
            sampler.add(lon, lat, vertices.owner[origin], sides)
        else:
            sampler.add(lon, lat)
    return sampler.region()


def region_of_layer(reader: BatchReader, to_degrees: Transformer) -> Region:
    source = reader.source
    curved = QgsWkbTypes.isCurvedType(source.wkb_type)
    batches = reader.batches(reshaper(source.crs, DRAWING_STEP) if curved else None)
    kind = QgsWkbTypes.geometryType(source.wkb_type)
    return region_of((batch.vertices for batch in batches), kind, to_degrees)


def region_of_geometry(geometry: QgsGeometry, crs: Crs, datum: Datum = TUREF) -> Region:
    # A region only weighs scale errors, and 100 m changes none by more than 2 ppm.
    transformer = Transformer(
        crs, geographic_crs(datum), QgsCoordinateTransformContext(), allow_unshifted=True
    )
    return region_of([Vertices([wkb_of(geometry)])], geometry.type(), transformer)


def region_of_extent(extent: QgsRectangle, crs: Crs, datum: Datum = TUREF) -> Region:
    return region_of_geometry(QgsGeometry.fromRect(extent), crs, datum)


def turkiye() -> Region:
    """The country's land, as Natural Earth draws it."""
    return region_of_geometry(outline(), geographic_crs(TUREF))


def _divided(vertices: Vertices) -> tuple[Array, Array, Array]:
    """The vertices with more along long sides, and the vertex that each one follows."""
    x, y = vertices.x, vertices.y
    to_x, to_y = (np.diff(values, append=0) * vertices.starts_side for values in (x, y))
    length = np.hypot(to_x, to_y)
    step = max(np.hypot(np.ptp(x), np.ptp(y)) / _PIECES_ACROSS, length.sum() / _MOST_PIECES, 1e-12)
    pieces = (length // step).astype(int) + 1
    origin = np.repeat(np.arange(x.size), pieces)
    along = (np.arange(origin.size) - (np.cumsum(pieces) - pieces)[origin]) / pieces[origin]
    return x[origin] + along * to_x[origin], y[origin] + along * to_y[origin], origin
