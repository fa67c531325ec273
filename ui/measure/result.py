"""The reduction of one shape on the grid, whether it was traced or clicked."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from qgis.core import QgsGeometry, QgsWkbTypes

from ...core.areas import Areas
from ...core.arrays import Array
from ...core.i18n import tr
from ...core.sides import Sides, reduce_sides
from ...core.systems import System
from ...gis.geometry.outlines import Outlines, encloses_one_area
from ...gis.geometry.wkb import Vertices, wkb_of


@dataclass(frozen=True)
class Measurement:
    system: System
    shape: QgsGeometry  # on the system's grid
    east: Array  # of the vertices; a ring's first comes again at its end
    north: Array
    starts: Array  # the index of each side's first vertex
    sides: Sides
    areas: Areas | None
    problem: str
    geoid_heights: tuple[float, ...] = ()  # the least and the greatest N used, if any was


def reduce_shape(system: System, shape: QgsGeometry, heights: Array, method: str) -> Measurement:
    """``heights`` are ellipsoidal, one for each vertex, and NaN where there is none."""
    vertices = Vertices([wkb_of(shape)])
    east, north, starts = vertices.x, vertices.y, np.flatnonzero(vertices.starts_side)
    ends = east[starts], north[starts], east[starts + 1], north[starts + 1]
    sides = reduce_sides(system, *ends, method, (heights[starts] + heights[starts + 1]) / 2)
    is_polygon = shape.type() == QgsWkbTypes.GeometryType.PolygonGeometry
    areas, problem = None, ""
    if np.isnan(east).any() or np.isnan(sides.grid_length).any():
        problem = tr("The point lies outside the system's domain.")
    elif is_polygon and encloses_one_area(shape):
        found = Outlines(system, vertices, east, north, heights).areas()
        areas = Areas(found.grid[0], found.ellipsoid[0], found.ground[0])
    elif is_polygon:
        problem = tr("The outline crosses itself, so it has no area.")
    return Measurement(system, shape, east, north, starts, sides, areas, problem)


def with_coordinates(vertices: Vertices, x: Array, y: Array) -> QgsGeometry:
    """The one geometry that the vertices came from, with new coordinates."""
    geometry = QgsGeometry()
    geometry.fromWkb(vertices.moved_to(x, y)[: vertices.bounds[1]])
    return geometry
