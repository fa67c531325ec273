"""The double projection's first step: the ellipsoid, conformally, onto Gauss's sphere.

Equation numbers are those of Özbenli and Kaya (1983).
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import DEGREE, RADIAN, Array, Numbers, Pair, blockwise, keep, secant, wrap_degrees
from ..ellipsoid import Ellipsoid
from ..errors import within
from .conformal_latitude import conformal_latitude

MAX_ORIGIN_LATITUDE = 89.9


class GaussSphere:
    """The sphere that fits the ellipsoid at the origin ``lat_0``, ``lon_0`` (degrees).

    ``radius`` is r in metres, ``k1`` and ``k2`` are the mapping's constants, and ``phi_0`` is the
    origin's latitude on the sphere in degrees. Sphere longitudes Δλ are counted from the origin.
    """

    def __init__(self, ellipsoid: Ellipsoid, lat_0: float, lon_0: float = 0.0) -> None:
        self.ellipsoid = ellipsoid
        self.lat_0 = within("lat_0", lat_0, -MAX_ORIGIN_LATITUDE, MAX_ORIGIN_LATITUDE)
        self.lon_0 = within("lon_0", lon_0, -360, 360)
        self._conformal = conformal_latitude(ellipsoid)
        eta2 = ellipsoid.ep2 * math.cos(lat_0 * DEGREE) ** 2
        # Equations 1 and 2. This tangent is the same angle as sin φ0 = sin B0 / K1.
        tan_phi_0 = math.tan(lat_0 * DEGREE) / math.sqrt(1 + eta2)
        self.radius = float(ellipsoid.gauss_radius(lat_0))
        self.k1 = math.sqrt(1 + eta2 * math.cos(lat_0 * DEGREE) ** 2)
        self.phi_0 = math.degrees(math.atan(tan_phi_0))
        self.k2 = math.asinh(tan_phi_0) - self.k1 * self._conformal.isometric(lat_0)

    @classmethod
    def from_sphere_latitude(
        cls, ellipsoid: Ellipsoid, phi_0: float, lon_0: float = 0.0
    ) -> GaussSphere:
        """The sphere whose origin has the *spherical* latitude ``phi_0``, in degrees."""
        tan_phi_0 = math.tan(within("phi_0", phi_0, -90, 90) * DEGREE)
        lat_0 = phi_0 * DEGREE
        for _ in range(10):  # each pass gains a factor of e′²
            lat_0 = math.atan(tan_phi_0 * math.sqrt(1 + ellipsoid.ep2 * math.cos(lat_0) ** 2))
        return cls(ellipsoid, math.degrees(lat_0), lon_0)

    def forward(self, lon: Numbers, lat: Numbers) -> Pair:
        """Δλ and φ on the sphere, from the ellipsoid's longitude and latitude, all in degrees."""

        def kernel(lon: Array, lat: Array) -> Pair:
            dlam = self.k1 * wrap_degrees(lon - self.lon_0)  # equation 4
            phi = np.arctan(self.tan_phi(lat * DEGREE)) * RADIAN
            keep((np.abs(dlam) <= 180) & (np.abs(lat) <= 90), dlam, phi)
            return dlam, phi

        dlam, phi = blockwise(kernel, lon, lat)
        return dlam, phi

    def inverse(self, dlam: Numbers, phi: Numbers) -> Pair:
        """The ellipsoid's longitude and latitude, from Δλ and φ, all in degrees."""

        def kernel(dlam: Array, phi: Array) -> Pair:
            lon = wrap_degrees(dlam / self.k1 + self.lon_0)  # equation 8
            lat = self.lat(np.tan(phi * DEGREE)) * RADIAN
            keep((np.abs(dlam) <= 180) & (np.abs(phi) <= 90), lon, lat)
            return lon, lat

        lon, lat = blockwise(kernel, dlam, phi)
        return lon, lat

    def scale(self, lat: Numbers) -> Array:
        """The sphere's point scale at the ellipsoid's latitudes, in degrees."""

        def kernel(lat: Array) -> tuple[Array]:
            lat = np.where(np.abs(lat) <= 90, lat, np.nan) * DEGREE
            return (self.scale_from_tangents(np.tan(lat), self.tan_phi(lat)),)

        return blockwise(kernel, lat)[0]

    def tan_phi(self, lat: Array) -> Array:
        """tan φ from B in radians (equation 3)."""
        return np.sinh(self._conformal.q(lat) * self.k1 + self.k2)

    def lat(self, tan_phi: Array) -> Array:
        """B in radians from tan φ (equation 7, with a series for its iteration)."""
        return self._conformal.lat_of_q((np.arcsinh(tan_phi) - self.k2) * (1 / self.k1))

    def scale_from_tangents(self, tan_lat: Array, tan_phi: Array) -> Array:
        """The point scale from tan B and tan φ (equation 9)."""
        return self.k1 * self.radius / (secant(tan_phi) * self.ellipsoid.parallel_radius(tan_lat))
