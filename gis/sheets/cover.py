"""The sheets that geometries reach into. Places are counted in sheets, as ``Sheet`` counts them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle, QgsWkbTypes

from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ...core.sheets import EAST, NORTH, ON_EDGE, SOUTH, WEST, Sheet, per_degree, scale_label
from ..crs.transformer import Transformer
from ..geometry.wkb import Vertices, wkb_of
from ..progress import Progress

MOST_SHEETS = 200_000  # all Türkiye at 1:5,000 is within it
_OVERLAP = 1e-7  # degrees, or 1 cm: a polygon that reaches no further into a sheet only touches it
_STEP = 0.003  # degrees; a shorter side is straight to 2 mm in any CRS
_BULGE = 0.01  # times a side's length in degrees, squared: more than it bends on the graticule

Block = tuple[int, int, int, int]  # the first column and row, and those after the last


class SheetCover:
    """Gathers sheets. Sides keep the course that they have in their own CRS."""

    def __init__(self, scale: int, to_degrees: Transformer, progress: Progress) -> None:
        self._scale, self._to_degrees, self._progress = scale, to_degrees, progress
        self._count = count = per_degree(scale)
        self._all = QgsRectangle(0, 0, (EAST - WEST) * count, (NORTH - SOUTH) * count)
        self._found: set[tuple[int, int]] = set()
        self.reaches_beyond = False  # whether anything lies where there are no sheets

    def sheets(self) -> list[Sheet]:
        """In rows from the north-west."""
        ordered = sorted(self._found, key=lambda place: (-place[1], place[0]))
        return [Sheet(self._scale, *place) for place in ordered]

    def add(self, geometries: list[QgsGeometry], vertices: Vertices) -> None:
        """Geometries without arcs, and their vertices."""
        if not vertices.x.size:
            return
        places = np.array(self._place(vertices))
        owners, starts = np.unique(vertices.owner, return_index=True)
        low, high = (edge.reduceat(places, starts, axis=1) for edge in (np.minimum, np.maximum))
        spans = np.hypot(*(high - low)) / self._count
        margin = _BULGE * spans**2 * self._count
        in_one = (np.floor(low - margin) == np.floor(high + margin)).all(axis=0)
        self._take_points(*low[:, in_one])
        for owner, span in zip(owners[~in_one].tolist(), spans[~in_one].tolist()):
            self._add_wide(geometries[owner], span)

    def _place(self, vertices: Vertices) -> Pair:
        lon, lat = self._to_degrees(vertices.x, vertices.y)
        if np.isnan(lon).any():
            first = np.isnan(lon).argmax()
            raise TekDilimError(
                tr(
                    "Some coordinates, such as {place}, lie nowhere on Earth in their CRS. "
                    "Correct or remove them.",
                    place=f"{vertices.x[first]:.12g}, {vertices.y[first]:.12g}",
                )
            )
        return (lon + ON_EDGE - WEST) * self._count, (lat + ON_EDGE - SOUTH) * self._count

    def _add_wide(self, geometry: QgsGeometry, span: float) -> None:
        if QgsWkbTypes.flatType(geometry.wkbType()) == QgsWkbTypes.Type.GeometryCollection:
            parts = geometry.asGeometryCollection()  # QGIS crashes if it densifies them together
            self.add(parts, Vertices([wkb_of(part) for part in parts]))
            return
        box = geometry.boundingBox()
        if span > _STEP:
            step = math.hypot(box.width(), box.height()) * _STEP / span
            geometry = geometry.densifyByDistance(max(step, geometry.length() / 1e6))
        vertices, shape = Vertices([wkb_of(geometry)]), QgsGeometry()
        places = self._place(vertices)
        if geometry.type() == QgsWkbTypes.GeometryType.PointGeometry:
            self._take_points(*places)
            return
        shape.fromWkb(vertices.moved_to(*places)[: vertices.bounds[1]])
        is_polygon = geometry.type() == QgsWkbTypes.GeometryType.PolygonGeometry
        inset = _OVERLAP * self._count if is_polygon else 0
        box = shape.boundingBox()
        self.reaches_beyond |= not self._all.buffered(inset).contains(box)
        if box.intersects(self._all):
            box = box.intersect(self._all)
            if box.area() > MOST_SHEETS:
                self._refuse_over(shape.clipped(box).area())
            east = min(box.xMaximum() + 1, self._all.width())
            north = min(box.yMaximum() + 1, self._all.height())
            block = int(box.xMinimum()), int(box.yMinimum()), int(east), int(north)
            self._search(shape, block, inset)

    def _search(self, shape: QgsGeometry, whole: Block, inset: float) -> None:
        """Halve blocks of sheets until each is clear of the shape, within it, or a single sheet."""
        engine = QgsGeometry.createGeometryEngine(shape.constGet())
        engine.prepareGeometry()
        blocks = [whole]
        while blocks:
            self._progress.stop_if_cancelled()
            west, south, east, north = blocks.pop()
            wide, tall = east - west, north - south
            box = QgsGeometry.fromRect(QgsRectangle(west, south, east, north).buffered(-inset))
            if not (wide and tall and engine.intersects(box.constGet())):
                continue
            if wide == tall == 1 or (inset and engine.contains(box.constGet())):
                self._take(product(range(west, east), range(south, north)))
            elif wide > tall:
                middle = west + wide // 2
                blocks += [(west, south, middle, north), (middle, south, east, north)]
            else:
                middle = south + tall // 2
                blocks += [(west, south, east, middle), (west, middle, east, north)]

    def _take_points(self, east: Array, north: Array) -> None:
        inside = (east >= 0) & (east < self._all.width())
        inside &= (north >= 0) & (north < self._all.height())
        self.reaches_beyond |= not inside.all()
        self._take(zip(east[inside].astype(int).tolist(), north[inside].astype(int).tolist()))

    def _take(self, places: Iterable[tuple[int, int]]) -> None:
        self._found.update(places)
        self._refuse_over(len(self._found))

    def _refuse_over(self, count: float) -> None:
        if count > MOST_SHEETS:
            raise TekDilimError(
                tr(
                    "That takes at least {count} sheets of {scale}, and the limit is {most}. "
                    "Choose a smaller area, or larger sheets.",
                    count=localized(int(count), ","),
                    scale=scale_label(self._scale),
                    most=localized(MOST_SHEETS, ","),
                )
            )
