"""The vertices that a user has set, or the feature that was clicked. It knows no widget."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.systems import System
from ...gis.crs.systems import Crs, crs_of
from ...gis.geometry.wkb import Vertices, line_through, polygon_through, wkb_of
from ...gis.reading.elevation import Dem
from ...gis.reading.geoid_height import GeoidHeight
from ..picking import Vertex
from ..transformer_cache import TransformerCache
from .features import ClickedFeature
from .result import Measurement, reduce_shape, with_coordinates


class Trace:
    """Vertices in a system, and one more that follows the mouse; or else a feature."""

    def __init__(self, system: System) -> None:
        self.vertices: list[Vertex] = []
        self.feature: ClickedFeature | None = None
        self._dem: Dem | None = None
        self.use_system(system)

    def use_system(self, system: System) -> None:
        """Also call this when the project's datum operations change."""
        self.system, self.crs = system, crs_of(system)
        self.transformers = TransformerCache()
        self._pointer_transformers = TransformerCache()  # where it passed leaves no warning
        self._pointer = np.empty((3, 0))
        self._transformed = np.full((3, len(self.vertices)), np.nan)
        self._failure = ""
        try:
            if self.feature:
                given = Vertices([wkb_of(self.feature.geometry)])
                self._transformed = self._transform(
                    self.transformers, self.feature.crs, given.x, given.y
                )
            start = 0
            for crs, run in groupby(self.vertices, key=lambda vertex: vertex.crs):
                x, y = np.array([(vertex.x, vertex.y) for vertex in run]).T
                self._transformed[:, start : start + x.size] = self._transform(
                    self.transformers, crs, x, y
                )
                start += x.size
        except TekDilimError as error:
            self._failure = str(error)

    def use_dem(self, dem: Dem | None) -> None:
        self._dem = dem
        self.use_system(self.system)

    def take(self, feature: ClickedFeature) -> None:
        self.vertices, self.feature = [], feature
        self.use_system(self.system)

    def add(self, vertex: Vertex) -> None:
        """Raises, and adds nothing, if the vertex has no place in the system."""
        transformed = self._transform_vertex(self.transformers, vertex)
        self._transformed = np.hstack([self._transformed, transformed])
        self.vertices.append(vertex)
        self.set_pointer(None)

    def set_pointer(self, vertex: Vertex | None) -> None:
        self._pointer = np.empty((3, 0))
        if vertex is not None and self.vertices:
            transformed = self._transform_vertex(self._pointer_transformers, vertex)
            if not np.array_equal(transformed[:2, 0], self._transformed[:2, -1]):
                self._pointer = transformed

    def undo(self) -> None:
        if self.feature:
            self.clear()
        del self.vertices[-1:]
        self._transformed = self._transformed[:, :-1]
        self.set_pointer(None)

    def clear(self) -> None:
        self.vertices, self.feature = [], None
        self.use_system(self.system)

    @property
    def has_pointer(self) -> bool:
        return bool(self._pointer.size)

    def last_place(self) -> tuple[float, float] | None:
        """East and north of the last vertex that was set, if it has a place."""
        if not self._transformed.size or np.isnan(self._transformed[0, -1]):
            return None
        return self._transformed[0, -1], self._transformed[1, -1]

    def reduce(self, closed: bool, method: str, height: float, geoid: GeoidHeight) -> Measurement:
        """``height`` is the typed one, or NaN. It fills in wherever there is no DEM value."""
        points = np.hstack([self._transformed, self._pointer])
        closed = closed and points.shape[1] > 2 and not self.feature
        if closed:
            points = np.hstack([points, points[:, :1]])
        east, north, heights = points
        if self.feature and east.size:
            shape = with_coordinates(Vertices([wkb_of(self.feature.geometry)]), east, north)
        elif closed:
            shape = polygon_through(east, north)
        else:
            shape = line_through(east, north)
        heights = np.where(np.isnan(heights), height, heights)
        geoid_heights = np.zeros(heights.shape)
        if not np.isnan(heights).all():
            geoid_heights += geoid.at(*self.system.inverse(east, north))
        result = reduce_shape(self.system, shape, heights + geoid_heights, method)
        problem = self._failure or result.problem
        if not problem and self._dem is not None and np.isnan(heights).any():
            problem = tr("The elevation model has no height at some vertices.")
        used = geoid_heights[np.isfinite(heights + geoid_heights)]
        span = (float(used.min()), float(used.max())) if used.size else ()
        return replace(result, problem=problem, geoid_heights=span)

    def _transform_vertex(self, transformers: TransformerCache, vertex: Vertex) -> Array:
        transformed = self._transform(
            transformers, vertex.crs, np.array([vertex.x]), np.array([vertex.y])
        )
        if math.isnan(transformed[0, 0]):
            raise TekDilimError(tr("The point lies outside the system's domain."))
        return transformed

    def _transform(self, transformers: TransformerCache, crs: Crs, x: Array, y: Array) -> Array:
        """Three rows: east and north in the system, and the DEM's height."""
        east, north = transformers.between(crs, self.crs)(x, y)
        heights = np.full(x.size, np.nan)
        if self._dem is not None:
            heights = self._dem.heights(*transformers.between(self.crs, self._dem.crs)(east, north))
        return np.array([east, north, heights])
