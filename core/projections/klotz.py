"""Klotz's complex Gauss-Krüger method, as Yıldırım and Kaya give it (equations 1 to 3).

This is the reference that defines TUTM. It shares no step with the fast Krüger series, so each
checks the other.
"""

from __future__ import annotations

import numpy as np

from ..arrays import DEGREE, RADIAN, Array, Numbers, Pair, blockwise, keep, wrap_degrees
from ..ellipsoid import GRS80, Ellipsoid
from ..errors import within
from .transverse_mercator import MAX_DLON

_TERMS = 12  # of the series in e²
_PASSES = 12  # of each iteration, which gains a factor of about e² a pass


class Klotz:
    """Gauss-Krüger with unit scale and no false origin, to 30° from the meridian ``lon_0``."""

    def __init__(self, ellipsoid: Ellipsoid = GRS80, lon_0: float = 35.5) -> None:
        self.ellipsoid = ellipsoid
        self.lon_0 = within("lon_0", lon_0, -360, 360)
        self._m0 = ellipsoid.a * (1 - ellipsoid.e2)
        # Equation 3: E's terms dn²(2n + 1)e²ⁿ for n = 1, 2, …, and the factors kk for k = 0, 1, …
        n = np.arange(1, _TERMS + 1)
        terms = np.cumprod((2 * n - 1) / (2 * n)) ** 2 * (2 * n + 1) * ellipsoid.e2**n
        factors = np.cumprod([1, *(2 * n / (2 * n + 1))])[:-1]
        self._e_total = terms.sum()
        self._e_powers = factors * np.cumsum(terms[::-1])[::-1]  # of sin²ᵏΦ in EΦ

    def forward(self, lon: Numbers, lat: Numbers) -> Pair:
        """East and north in metres, from degrees. NaN outside the domain."""
        east, north = blockwise(self._forward, lon, lat)
        return east, north

    def inverse(self, east: Numbers, north: Numbers) -> Pair:
        """Longitude and latitude in degrees, from metres. NaN outside the domain."""
        lon, lat = blockwise(self._inverse, east, north)
        return lon, lat

    def _forward(self, lon: Array, lat: Array) -> Pair:
        dlon = wrap_degrees(lon - self.lon_0) * DEGREE
        z = self._meridian_arc(self._latitude(self._isometric(lat * DEGREE) + 1j * dlon))
        east, north = z.imag.copy(), z.real.copy()
        keep((np.abs(dlon) <= MAX_DLON) & (np.abs(lat) <= 90), east, north)
        return east, north

    def _inverse(self, east: Array, north: Array) -> Pair:
        z = north + 1j * east
        phi = z / (self._m0 * (1 + self._e_total))
        for _ in range(_PASSES):  # Newton's method: the arc's derivative is M(Φ)
            radius = self._m0 / (1 - self.ellipsoid.e2 * np.sin(phi) ** 2) ** 1.5
            phi = phi - (self._meridian_arc(phi) - z) / radius
        psi = self._isometric(phi)
        lon, lat = wrap_degrees(psi.imag * RADIAN + self.lon_0), self._latitude(psi.real) * RADIAN
        converged = np.abs(self._meridian_arc(phi) - z) < 1e-6
        keep(converged & (np.abs(psi.imag) <= MAX_DLON) & (np.abs(phi.real) <= np.pi / 2), lon, lat)
        return lon, lat

    def _isometric(self, phi: Array) -> Array:
        """Equation 1, with arcsinh tan for arctanh sin, which loses digits near the poles."""
        e = self.ellipsoid.e
        return np.arcsinh(np.tan(phi)) - e * np.arctanh(e * np.sin(phi))

    def _latitude(self, psi: Array) -> Array:
        """Equation 2, first line, where ψ = q + iℓ."""
        e, phi = self.ellipsoid.e, np.zeros_like(psi)
        for _ in range(_PASSES):
            phi = 2 * np.arctan(np.tanh((psi + e * np.arctanh(e * np.sin(phi))) / 2))
        return phi

    def _meridian_arc(self, phi: Array) -> Array:
        """Equation 2, second line."""
        e_phi = np.polyval(self._e_powers[::-1], np.sin(phi) ** 2)
        return self._m0 * ((1 + self._e_total) * phi - np.sin(2 * phi) * e_phi / 2)
