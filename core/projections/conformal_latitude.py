"""Geodetic latitude B to conformal latitude χ and back, with no iteration.

All three projections start here, since the isometric latitude is q = arcsinh(tan χ). The ratio
tan χ / tan B is a smooth function of sin²B, so a short polynomial gives it to rounding error,
poles included, without a single transcendental call.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from ..arrays import Array, horner
from ..ellipsoid import Ellipsoid
from ..shortcuts import Function, Shortcut

_DEGREE = 8  # the highest that the flattest ellipsoid needs
_NEGLIGIBLE = 5e-17
_TURKIYE = np.radians([34.0, 44.0])


class ConformalLatitude:
    """``tan_chi`` and ``q`` take B in radians; ``lat_of_tan_chi`` and ``lat_of_q`` give it."""

    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self._e = ellipsoid.e
        self._forward = _fit(self._forward_excess)
        self._inverse = _fit(self._inverse_excess)
        self.tan_chi, self.lat_of_tan_chi = _there_and_back(self._tan_chi, self._lat_of_tan_chi)
        self.q, self.lat_of_q = _there_and_back(self._q, self._lat_of_q)

    def isometric(self, lat: float) -> float:
        """q of one latitude in degrees, for a projection's constants."""
        return float(self.q(np.radians([lat]))[0])

    def _tan_chi(self, lat: Array) -> Array:
        return _stretch(self._forward, np.tan(lat))

    def _lat_of_tan_chi(self, tan_chi: Array) -> Array:
        return np.arctan(_stretch(self._inverse, tan_chi))

    def _q(self, lat: Array) -> Array:
        return np.arcsinh(self._tan_chi(lat))

    def _lat_of_q(self, q: Array) -> Array:
        return self._lat_of_tan_chi(np.sinh(np.clip(q, -40, 40)))  # 40 is the pole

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


def _fit(excess: Function) -> tuple[float, ...]:
    """The ratio as a polynomial in cos², as short as double precision allows."""
    series = Chebyshev.interpolate(lambda cos2: excess(1 - cos2), _DEGREE, domain=[0, 1])
    powers = series.trim(_NEGLIGIBLE).convert(kind=Polynomial).coef.tolist()
    return (1 + powers[0], *(powers[1:] or [0.0]))


def _there_and_back(there: Function, back: Function) -> tuple[Shortcut, Shortcut]:
    (south, north), (low, high) = _TURKIYE, there(_TURKIYE)
    return Shortcut(there, south, north, degree=12), Shortcut(back, low, high, degree=12)


def _stretch(ratio: tuple[float, ...], tangent: Array) -> Array:
    result = horner(ratio, 1 / (tangent * tangent + 1))
    result *= tangent
    return result
