"""Geodetic latitude B to conformal latitude χ and back, with no iteration.

All three projections start here, since the isometric latitude is q = arcsinh(tan χ). The ratio
tan χ / tan B is a smooth function of sin²B, so a short polynomial gives it to rounding error,
poles included, without a single transcendental call.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from ..arrays import Array, horner
from ..ellipsoid import Ellipsoid

_DEGREE = 8  # the highest that the flattest ellipsoid needs
_NEGLIGIBLE = 5e-17


class ConformalLatitude:
    """Converts the tangents of the two latitudes into each other."""

    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self._e = ellipsoid.e
        self._forward = _fit(self._forward_excess)
        self._inverse = _fit(self._inverse_excess)

    def from_geodetic(self, tan_lat: Array) -> Array:
        """tan χ from tan B."""
        return _stretch(self._forward, tan_lat)

    def to_geodetic(self, tan_chi: Array) -> Array:
        """tan B from tan χ."""
        return _stretch(self._inverse, tan_chi)

    def isometric(self, lat: float) -> float:
        """q of one latitude in degrees, for a projection's constants."""
        return math.asinh(self.from_geodetic(np.tan(np.radians(lat))))

    def _forward_excess(self, sin2_lat: Array) -> Array:
        """tan χ / tan B − 1, from the sinh of Kaya's equation 5."""
        sin_lat = np.sqrt(sin2_lat)
        sigma = self._e * np.arctanh(self._e * sin_lat)
        return 2 * np.sinh(sigma / 2) ** 2 - np.sinh(sigma) / sin_lat

    def _inverse_excess(self, sin2_chi: Array) -> Array:
        """tan B / tan χ − 1. Each pass gains a factor of e²."""
        excess = np.zeros_like(sin2_chi)
        for _ in range(12):
            stretched = sin2_chi * (1 + excess) ** 2
            forward = self._forward_excess(stretched / (stretched + 1 - sin2_chi))
            excess = -forward / (1 + forward)
        return excess


@lru_cache(maxsize=32)
def conformal_latitude(ellipsoid: Ellipsoid) -> ConformalLatitude:
    """The converter for an ellipsoid, fitted once."""
    return ConformalLatitude(ellipsoid)


def _fit(excess: Callable[[Array], Array]) -> tuple[float, ...]:
    """The ratio as a polynomial in cos², as short as double precision allows."""
    series = Chebyshev.interpolate(lambda cos2: excess(1 - cos2), _DEGREE, domain=[0, 1])
    powers = series.trim(_NEGLIGIBLE).convert(kind=Polynomial).coef.tolist()
    return (1 + powers[0], *(powers[1:] or [0.0]))


def _stretch(ratio: tuple[float, ...], tangent: Array) -> Array:
    result = horner(ratio, 1 / (tangent * tangent + 1))
    result *= tangent
    return result
