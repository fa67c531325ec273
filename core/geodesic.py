"""The direct and inverse problems on the ellipsoid, by Vincenty (1975).

Equation numbers are Yıldırım and Kaya's, with the manual's corrections.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import shortcuts
from .arrays import (
    DEGREE,
    RADIAN,
    Array,
    Numbers,
    Pair,
    blockwise,
    full_circle,
    secant,
    wrap_degrees,
)
from .ellipsoid import Ellipsoid
from .errors import TekDilimError
from .i18n import tr

_MAX_PASSES = 100


class AntipodalError(TekDilimError):
    """Two points so nearly opposite that Vincenty's method cannot be trusted."""


class Geodesic(NamedTuple):
    """The shortest line between two points. Coincident points have NaN azimuths."""

    length: Array  # metres
    azimuth: Array  # degrees, at the start
    back_azimuth: Array  # degrees, at the end, looking back


class GeodesicEnd(NamedTuple):
    """Where a geodesic ends, in degrees."""

    lon: Array
    lat: Array
    back_azimuth: Array


def geodesic_inverse(
    ellipsoid: Ellipsoid, lon1: Numbers, lat1: Numbers, lon2: Numbers, lat2: Numbers
) -> Geodesic:
    """The geodesic between points given in degrees, good to 0.1 mm.

    Raises ``AntipodalError`` if a point lies within about 1.2° of the other's antipode.
    """

    def kernel(lon1: Array, lat1: Array, lon2: Array, lat2: Array) -> Geodesic:
        line = solve_inverse(ellipsoid, lon1, lat1, lon2, lat2)
        valid = np.isfinite(lon1 + lon2) & (np.abs(lat1) <= 90) & (np.abs(lat2) <= 90)
        if np.isnan(line.length[valid]).any():
            raise AntipodalError(
                tr(
                    "The points are nearly opposite on the Earth, where Vincenty's method fails. "
                    "Divide the line at a point between them."
                )
            )
        return line

    return Geodesic(*blockwise(kernel, lon1, lat1, lon2, lat2))


def geodesic_direct(
    ellipsoid: Ellipsoid, lon: Numbers, lat: Numbers, azimuth: Numbers, length: Numbers
) -> GeodesicEnd:
    """The end of a geodesic of a length in metres, from a point and an azimuth in degrees."""

    def kernel(lon: Array, lat: Array, azimuth: Array, length: Array) -> GeodesicEnd:
        sin_u, cos_u = _reduced_latitude(ellipsoid, lat)
        sin_a, cos_a = np.sin(azimuth * DEGREE), np.cos(azimuth * DEGREE)
        sin_alpha = cos_u * sin_a
        cos2_alpha = 1 - sin_alpha * sin_alpha
        big_a, big_b = _length_coefficients(ellipsoid, cos2_alpha)
        twice_start = 2 * np.arctan2(sin_u, cos_u * cos_a)
        sigma = first = length / (ellipsoid.b * big_a)
        for _ in range(8):  # equation 24; each pass gains a factor of B, under 0.005
            arc = _Arc(sigma, np.sin(sigma), np.cos(sigma), np.cos(twice_start + sigma))
            sigma = first + arc.length_term(big_b)
        # Equations 22 and 23
        northward = cos_u * arc.cos * cos_a - sin_u * arc.sin
        sin_end_u = sin_u * arc.cos + cos_u * arc.sin * cos_a
        end_lat = np.arctan2(sin_end_u, (1 - ellipsoid.f) * np.hypot(sin_alpha, northward))
        lam = np.arctan2(arc.sin * sin_a, cos_u * arc.cos - sin_u * arc.sin * cos_a)
        dlon = lam - arc.longitude_term(ellipsoid.f, sin_alpha, cos2_alpha)
        back = full_circle(np.arctan2(sin_alpha, northward) * RADIAN + 180)
        return GeodesicEnd(wrap_degrees(lon + dlon * RADIAN), end_lat * RADIAN, back)

    return GeodesicEnd(*blockwise(kernel, lon, lat, azimuth, length))


def solve_inverse(
    ellipsoid: Ellipsoid, lon1: Array, lat1: Array, lon2: Array, lat2: Array
) -> Geodesic:
    """``geodesic_inverse`` on one block, with NaN for nearly opposite points."""
    sin_1, cos_1 = _reduced_latitude(ellipsoid, lat1)
    sin_2, cos_2 = _reduced_latitude(ellipsoid, lat2)
    sines, cosines, cos_sin, sin_cos = sin_1 * sin_2, cos_1 * cos_2, cos_1 * sin_2, sin_1 * cos_2
    dlon = wrap_degrees(lon2 - lon1) * DEGREE
    # On a short line this start is nearly the answer (after Karney 2013, section 5).
    lam = np.where(np.abs(dlon) < 1, dlon / np.sqrt(1 - ellipsoid.e2 * cosines), dlon)
    # Closer to the antipode than this, several geodesics compete and the iteration stalls.
    longest = np.pi * (1 - 2 * ellipsoid.f) - 1e-6
    for _ in range(_MAX_PASSES):  # equation 20
        half = shortcuts.tan(lam * 0.5)
        twice_cos2 = 2 / (half * half + 1)
        sin_lam, cos_lam = half * twice_cos2, twice_cos2 - 1
        east, north = cos_2 * sin_lam, cos_sin - sin_cos * cos_lam
        sin_sigma, cos_sigma = np.sqrt(east * east + north * north), sines + cosines * cos_lam
        sin_alpha = cos_1 * east / (sin_sigma + 1e-300)
        cos2_alpha = 1 - sin_alpha * sin_alpha
        middle = cos_sigma - 2 * sines / np.maximum(cos2_alpha, 1e-15)  # 0/0 on the equator
        arc = _Arc(shortcuts.arctan2(sin_sigma, cos_sigma), sin_sigma, cos_sigma, middle)
        previous, lam = lam, dlon + arc.longitude_term(ellipsoid.f, sin_alpha, cos2_alpha)
        moving = np.abs(lam - previous) > 1e-14 * np.minimum(arc.sigma, 0.1)
        moving &= np.abs(lam - previous) > 5e-16 * np.abs(lam)
        if not (moving & (arc.sigma < longest)).any():
            break
    big_a, big_b = _length_coefficients(ellipsoid, cos2_alpha)
    length = ellipsoid.b * big_a * (arc.sigma - arc.length_term(big_b))  # equation 19
    azimuth = np.arctan2(east, north) * RADIAN
    back = np.arctan2(cos_1 * sin_lam, cos_sin * cos_lam - sin_cos) * RADIAN + 180
    failed, coincident = moving | (arc.sigma >= longest), length < 1e-9  # a pole has many names
    length[coincident], length[failed] = 0, np.nan
    azimuth[failed | coincident] = back[failed | coincident] = np.nan
    return Geodesic(length, full_circle(azimuth), full_circle(back))


class _Arc(NamedTuple):
    """The geodesic's arc σ on the auxiliary sphere."""

    sigma: Array
    sin: Array
    cos: Array
    middle: Array  # cos 2σm, the paper's γ

    def longitude_term(self, f: float, sin_alpha: Array, cos2_alpha: Array) -> Array:
        """The sphere's longitude difference less the ellipsoid's (equation 20)."""
        c = cos2_alpha * (f / 4 * (1 + f) - 3 / 16 * f * f * cos2_alpha)
        inner = self.middle + c * self.cos * (2 * self.middle * self.middle - 1)
        return (1 - c) * f * sin_alpha * (self.sigma + c * self.sin * inner)

    def length_term(self, b: Array) -> Array:
        """Δσ (equation 21)."""
        square = self.middle * self.middle
        last = b / 6 * self.middle * (4 * self.sin * self.sin - 3) * (4 * square - 3)
        return b * self.sin * (self.middle + b / 4 * (self.cos * (2 * square - 1) - last))


def _reduced_latitude(ellipsoid: Ellipsoid, lat: Array) -> Pair:
    """sin β and cos β."""
    tangent = (1 - ellipsoid.f) * np.tan(np.where(np.abs(lat) <= 90, lat, np.nan) * DEGREE)
    cosine = 1 / secant(tangent)
    return tangent * cosine, cosine


def _length_coefficients(ellipsoid: Ellipsoid, cos2_alpha: Array) -> Pair:
    """A and B (equation 21)."""
    u2 = ellipsoid.ep2 * cos2_alpha
    big_a = 1 + u2 / 16384 * (4096 + u2 * (-768 + u2 * (320 - 175 * u2)))
    return big_a, u2 / 1024 * (256 + u2 * (-128 + u2 * (74 - 47 * u2)))
