"""Hristow's series for Transverse Mercator. Equation numbers are Yıldırım and Kaya's."""

from __future__ import annotations

import numpy as np

from ..arrays import RADIAN, Array, Numbers, wrap_degrees
from ..chords import Chords, Reduction
from ..ellipsoid import Ellipsoid
from .simpson import line_scale


def arc_to_chord(
    ellipsoid: Ellipsoid,
    mean_lat: Numbers,
    east1: Array,
    north1: Array,
    east2: Array,
    north2: Array,
) -> Array:
    """T − t at the first point in degrees (equation 5). East is counted from the meridian."""
    t, eta2 = _abbreviations(ellipsoid, mean_lat)
    radius = ellipsoid.gauss_radius(mean_lat)
    dx, dy = north2 - north1, east2 - east1
    return RADIAN * (
        dx * (2 * east1 + east2) / (6 * radius**2)
        + eta2 * t * east1 * (3 * east1 * dy - 2 * dx**2 + 2 * dy**2) / (3 * radius**3)
        - east1**2 * dx * (3 * east1 - east2) / (12 * radius**4)
    )


def convergence(ellipsoid: Ellipsoid, dlon: Numbers, lat: Numbers) -> Array:
    """Convergence in degrees (equation 6), at degrees from the meridian and from the equator."""
    t, eta2 = _abbreviations(ellipsoid, lat)
    p = np.radians(dlon) * np.cos(np.radians(lat))
    return RADIAN * t * (p + p**3 * (1 + 3 * eta2 + 2 * eta2**2) / 3 + p**5 * (2 - t**2) / 15)


def scale(ellipsoid: Ellipsoid, dlon: Numbers, lat: Numbers) -> Array:
    """Point scale (equation 8)."""
    t, eta2 = _abbreviations(ellipsoid, lat)
    p = np.radians(dlon) * np.cos(np.radians(lat))
    return 1 + p**2 * (1 + eta2) / 2 + p**4 * (5 - 4 * t**2) / 24


def reduce(chords: Chords) -> Reduction:
    system, ellipsoid = chords.system, chords.system.ellipsoid
    start, middle, end = (
        (wrap_degrees(lon - system.lon_0), lat)
        for lon, lat in (chords.start, chords.middle, chords.end)
    )
    east1, north1, east2, north2 = chords.unscaled()
    return Reduction(
        system.k_0 * line_scale(*(scale(ellipsoid, *point) for point in (start, middle, end))),
        arc_to_chord(ellipsoid, middle[1], east1, north1, east2, north2),
        arc_to_chord(ellipsoid, middle[1], east2, north2, east1, north1),
        convergence(ellipsoid, *start),
        convergence(ellipsoid, *end),
    )


def _abbreviations(ellipsoid: Ellipsoid, lat: Numbers) -> tuple[Array, Array]:
    """t = tan B and η² = e′² cos²B."""
    return np.tan(np.radians(lat)), ellipsoid.ep2 * np.cos(np.radians(lat)) ** 2
