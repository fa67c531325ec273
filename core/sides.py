"""Lengths and directions of sides, between grid, ellipsoid and ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import DEGREE, Array, Numbers, blockwise, full_circle, keep, wrap_degrees
from .chords import Chords, Reduction
from .errors import one_of
from .geodesic import solve_inverse
from .series import reduce_by_series
from .systems import System

METHODS = ("exact", "series")

_SHORT = 100.0  # metres; below this, rounding in the ends' latitudes would show in T − t


@dataclass(frozen=True)
class Sides:
    """Reduced sides, in metres and in degrees clockwise from north.

    A side of no length has NaN directions. Without a height, ground values are NaN. A side with
    an end outside the system's domain is NaN throughout.
    """

    grid_length: Array  # s, the chord
    ellipsoid_length: Array  # S, the geodesic
    ground_length: Array
    bearing: Array  # t, the chord's, from grid north
    azimuth: Array  # A = t + (T − t) + c
    back_azimuth: Array  # at the end, looking back
    arc_to_chord_start: Array  # T − t
    arc_to_chord_end: Array  # T − t of the way back
    convergence_start: Array
    convergence_end: Array
    line_scale: Array  # grid / ellipsoid
    elevation_factor: Array  # ellipsoid / ground
    combined_factor: Array  # grid / ground


def reduce_sides(
    system: System,
    east1: Numbers,
    north1: Numbers,
    east2: Numbers,
    north2: Numbers,
    method: str = "exact",
    height: Numbers | None = None,
) -> Sides:
    """Reduce sides given by their ends on the grid.

    ``exact`` solves the geodesic, to 0.1 mm and 0.0001″ up to 2,000 km. ``series`` uses the
    papers' formulas. ``height`` is each side's mean *ellipsoidal* height in metres.
    """
    reduce = _reduce_exactly if one_of("method", method, METHODS) == "exact" else reduce_by_series

    def kernel(e1: Array, n1: Array, e2: Array, n2: Array, height: Array) -> list[Array]:
        chords = Chords(system, e1, n1, e2, n2)
        return list(vars(_complete(chords, reduce(chords), height)).values())

    heights = np.nan if height is None else height
    return Sides(*blockwise(kernel, east1, north1, east2, north2, heights))


def _complete(chords: Chords, reduction: Reduction, height: Array) -> Sides:
    scale, start, end, convergence_start, convergence_end = reduction
    length, bearing = chords.length.copy(), chords.bearing.copy()
    azimuth = full_circle(bearing + start + convergence_start)
    back_azimuth = full_circle(bearing + 180 + end + convergence_end)
    elevation = np.full_like(height, np.nan)
    if np.isfinite(height).any():
        mean_azimuth = azimuth + wrap_degrees(back_azimuth - 180 - azimuth) / 2
        (_, start_lat), (_, end_lat) = chords.start, chords.end
        mean_lat = (start_lat + end_lat) / 2
        radius = chords.system.ellipsoid.radius_in_azimuth(mean_lat, mean_azimuth)
        elevation = radius / (radius + height)
    keep(length != 0, bearing, azimuth, back_azimuth, start, end)
    sides = Sides(
        grid_length=length,
        ellipsoid_length=length / scale,
        ground_length=length / (scale * elevation),
        bearing=bearing,
        azimuth=azimuth,
        back_azimuth=back_azimuth,
        arc_to_chord_start=start,
        arc_to_chord_end=end,
        convergence_start=convergence_start,
        convergence_end=convergence_end,
        line_scale=scale,
        elevation_factor=elevation,
        combined_factor=scale * elevation,
    )
    keep(np.isfinite(scale), *vars(sides).values())
    return sides


def _reduce_exactly(chords: Chords) -> Reduction:
    reduction = _through_geodesic(chords)
    short = np.flatnonzero(chords.length < _SHORT)
    if short.size:
        for values, better in zip(reduction, _from_longer_side(chords, short)):
            values[short] = np.where(np.isnan(better), values[short], better)
    return reduction


def _through_geodesic(chords: Chords) -> Reduction:
    """Yıldırım and Kaya's "kesin değer" (section 3)."""
    system = chords.system
    line = solve_inverse(system.ellipsoid, *chords.start, *chords.end)
    first, second = system.convergence(*chords.start), system.convergence(*chords.end)
    return Reduction(
        line_scale=chords.length / line.length,
        arc_to_chord_start=wrap_degrees(line.azimuth - first - chords.bearing),
        arc_to_chord_end=wrap_degrees(line.back_azimuth - second - chords.bearing - 180),
        convergence_start=first,
        convergence_end=second,
    )


def _from_longer_side(chords: Chords, short: Array) -> tuple[Array, Array, Array]:
    """Line scale and T − t of short sides, from 100 m sides with the same middle and bearing.

    Over 100 m the scale is linear to 1e-11, and so is the projected geodesic's curvature. The
    part of T − t that both ends share grows with the length, and the rest with its square.
    """
    east = (chords.east1[short] + chords.east2[short]) / 2
    north = (chords.north1[short] + chords.north2[short]) / 2
    bearing = chords.bearing[short] * DEGREE
    to_east, to_north = _SHORT / 2 * np.sin(bearing), _SHORT / 2 * np.cos(bearing)
    longer = Chords(
        chords.system, east - to_east, north - to_north, east + to_east, north + to_north
    )
    scale, start, end, _, _ = _through_geodesic(longer)
    ratio = chords.length[short] / _SHORT
    shared, rest = (start - end) / 2 * ratio, (start + end) / 2 * ratio * ratio
    return scale, rest + shared, rest - shared
