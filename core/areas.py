"""Areas on the grid, the ellipsoid and the ground, by integrating along outlines on the grid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import BLOCK, DEGREE, Array, Numbers
from .curves import NO_CURVES, integrals, points_of, slopes
from .ellipsoid import Ellipsoid
from .systems import System

_PIECE = 10_000.0  # metres of side that three Gauss points integrate to rounding error
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class Areas:
    """Square metres. NaN if a figure leaves the domain; ``ground`` also if it has no height."""

    grid: Array
    ellipsoid: Array
    ground: Array


def reduce_area(
    system: System, parts: Sequence[Sequence[Numbers]], height: float | None = None
) -> Areas:
    """The area of one figure, at a mean ellipsoidal height in metres.

    Each part is a list of rings: the outline, then its holes. A ring is a list of (east, north),
    closed or not, in either direction. Rings must not cross themselves or each other.
    """
    rings = [np.asarray(ring, dtype=float).reshape(-1, 2) for part in parts for ring in part]
    is_hole = np.array([index > 0 for part in parts for index in range(len(part))], dtype=bool)
    east, north = np.concatenate([np.empty((0, 2)), *rings]).T
    sizes = np.array([len(ring) for ring in rings], dtype=int)
    heights = np.array([np.nan if height is None else height])
    areas = reduce_areas(system, east, north, sizes, np.zeros_like(sizes), is_hole, heights)
    return Areas(areas.grid[0], areas.ellipsoid[0], areas.ground[0])


def reduce_areas(
    system: System,
    east: Array,
    north: Array,
    ring_size: Array,
    ring_figure: Array,
    ring_is_hole: Array,
    height: Array,
    curves: Array = NO_CURVES,
) -> Areas:
    """The areas of many figures: all rings' vertices in a row, and one height for each figure.

    Sides are straight, but for the smooth pieces of ``core.curves`` that start at ``curves``.
    """
    present = ring_size > 0
    size, figure, is_hole = ring_size[present], ring_figure[present], ring_is_hole[present]
    first = np.cumsum(size) - size
    ring = np.repeat(np.arange(size.size), size)
    following = np.arange(1, east.size + 1)
    following[first + size - 1] = first
    lats = system.inverse(east, north)[1]
    first_zone = _zone(system.ellipsoid, lats[first])
    grid, ellipsoid, lat_sum = np.zeros((3, size.size))
    is_straight = np.ones(east.size, dtype=bool)
    is_straight[points_of(curves)[:-1]] = False
    straight = np.flatnonzero(is_straight)
    with np.errstate(all="ignore"):
        for start in range(0, curves.size, BLOCK):
            points = points_of(curves[start : start + BLOCK])
            own, step = ring[points[0]], (slopes(east[points]), slopes(north[points]))
            rates = _rates(system, east[points], north[points], *step, first_zone[own])
            trapezoid = integrals(step[0] * (north[points] - north[first[own]]))
            lat = lats[points[:-1]].sum(axis=0)
            for total, values in ((grid, trapezoid), (ellipsoid, integrals(rates)), (lat_sum, lat)):
                total += np.bincount(own, values, size.size)
        for start in range(0, straight.size, BLOCK):
            side = straight[start : start + BLOCK]
            own, end, lat = ring[side], following[side], lats[side]
            step = east[end] - east[side], north[end] - north[side]
            # Both strips are measured from the ring's first point, which keeps them small.
            trapezoid = step[0] * ((north[side] + north[end]) / 2 - north[first[own]])
            strip = _strips(system, east[side], north[side], *step, first_zone[own]) + 0 * lat
            for total, values in ((grid, trapezoid), (ellipsoid, strip), (lat_sum, lat)):
                total[own[0] : own[-1] + 1] += np.bincount(own - own[0], values)
        shape = system.ellipsoid
        lat, ring_height = lat_sum / size, height[figure]
        growth = (1 + ring_height / shape.meridian_radius(lat)) * (
            1 + ring_height / shape.normal_radius(lat)
        )
    sign = np.where(is_hole, -1, 1)
    per_ring = np.abs(grid) + 0 * ellipsoid, np.abs(ellipsoid), np.abs(ellipsoid) * growth
    totals = [np.bincount(figure, sign * area, height.size).astype(float) for area in per_ring]
    return Areas(totals[0], totals[1], totals[2] + 0 * height)


def _strips(
    system: System, east: Array, north: Array, to_east: Array, to_north: Array, base_zone: Array
) -> Array:
    """The ellipsoid's area between each side and a parallel: ∫ (Z(B) − Z(B0)) dL."""
    length = np.hypot(to_east, to_north)
    pieces = np.where(length < 1e8, length // _PIECE + 1, 1).astype(int)
    side = np.repeat(np.arange(east.size), pieces)
    index = np.arange(side.size) - (np.cumsum(pieces) - pieces)[side]
    share = 1 / pieces[side]
    along = (index + (_NODES[:, None] + 1) / 2) * share
    to_east, to_north = to_east[side], to_north[side]
    nodes = east[side] + along * to_east, north[side] + along * to_north
    rates = _rates(system, *nodes, to_east, to_north, base_zone[side])
    return np.bincount(side, (_WEIGHTS[:, None] / 2 * rates).sum(axis=0) * share)


def _rates(
    system: System, east: Array, north: Array, to_east: Array, to_north: Array, base_zone: Array
) -> Array:
    """(Z(B) − Z(B0)) dL at points of an outline that heads this way on the grid.

    dL is analytic, so no two nearby longitudes are ever subtracted.
    """
    lon, lat = system.inverse(east, north)
    scale, convergence = system.factors(lon, lat)
    eastward = to_east * np.cos(convergence * DEGREE) + to_north * np.sin(convergence * DEGREE)
    dlon = eastward / (scale * system.ellipsoid.parallel_radius(np.tan(lat * DEGREE)))
    return (_zone(system.ellipsoid, lat) - base_zone) * dlon


def _zone(ellipsoid: Ellipsoid, lat: Array) -> Array:
    """Z: the area from the equator to a latitude, per radian of longitude."""
    sin, e = np.sin(lat * DEGREE), ellipsoid.e
    stretched = np.arctanh(e * sin) / e if e else sin
    return ellipsoid.b**2 / 2 * (sin / (1 - ellipsoid.e2 * sin * sin) + stretched)
