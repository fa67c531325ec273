"""The double projection's second step: the sphere onto the plane, about a great circle.

Equation numbers are those of Özbenli and Kaya (1983).
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .. import shortcuts
from ..arrays import DEGREE, RADIAN, Array, Numbers, Pair, blockwise, keep, secant, wrap_degrees
from ..errors import within


class SphereMercator:
    """Mercator about the great circle that runs due east at latitude ``phi_0`` (degrees).

    It is valid to 90° from the origin, both in longitude and along that circle. Further out PROJ
    folds the map back on itself, so QGIS would draw such a point in the wrong place.
    """

    def __init__(self, radius: float, phi_0: float) -> None:
        self.radius = within("radius", radius, 1e-9, math.inf)
        self.phi_0 = within("phi_0", phi_0, -90, 90)
        self._sin_0, self._cos_0 = math.sin(phi_0 * DEGREE), math.cos(phi_0 * DEGREE)

    def forward(self, dlam: Numbers, phi: Numbers) -> Pair:
        """East and north in metres, from Δλ and φ in degrees."""
        return self._from_degrees(self.to_plane, dlam, phi)

    def inverse(self, east: Numbers, north: Numbers) -> Pair:
        """Δλ and φ in degrees, from east and north in metres."""
        dlam, tan_phi = blockwise(self.to_sphere, east, north)
        return dlam * RADIAN, np.arctan(tan_phi) * RADIAN

    def scale(self, dlam: Numbers, phi: Numbers) -> Array:
        """The point scale, at Δλ and φ in degrees."""
        return self._from_degrees(self.factors, dlam, phi)[0]

    def convergence(self, dlam: Numbers, phi: Numbers) -> Array:
        """The convergence ε in degrees, at Δλ and φ in degrees."""
        return self._from_degrees(self.factors, dlam, phi)[1] * RADIAN

    def to_plane(self, dlam: Array, tan_phi: Array) -> Pair:
        """East and north from Δλ in radians and tan φ (equation 20)."""
        along, tan_across = _tilt(dlam, tan_phi, self._sin_0, self._cos_0)
        return along * self.radius, shortcuts.arcsinh(tan_across) * self.radius

    def to_sphere(self, east: Array, north: Array) -> Pair:
        """Δλ in radians and tan φ (equation 21): the same rotation, backwards."""
        along, across = east * (1 / self.radius), north * (1 / self.radius)
        return _tilt(along, shortcuts.sinh(across), -self._sin_0, self._cos_0)

    def factors(self, dlam: Array, tan_phi: Array) -> Pair:
        """sec(X/r), and ε in radians (equation 10), from Δλ in radians and tan φ."""
        scale = secant(_tilt(dlam, tan_phi, self._sin_0, self._cos_0)[1])
        tan_dlam = shortcuts.tan(dlam)
        epsilon = shortcuts.arctan2(  # both terms over cos Δλ, which is positive in the domain
            self._sin_0 * tan_dlam * secant(tan_phi),
            self._cos_0 * secant(tan_dlam) + self._sin_0 * tan_phi,
        )
        keep(np.isfinite(scale), epsilon)
        return scale, epsilon

    @staticmethod
    def _from_degrees(step: Callable[[Array, Array], Pair], dlam: Numbers, phi: Numbers) -> Pair:
        def kernel(dlam: Array, phi: Array) -> Pair:
            phi = np.where(np.abs(phi) <= 90, phi, np.nan)
            return step(wrap_degrees(dlam) * DEGREE, np.tan(phi * DEGREE))

        first, second = blockwise(kernel, dlam, phi)
        return first, second


def _tilt(lon: Array, tan_lat: Array, sin: float, cos: float) -> Pair:
    """Longitude and tangent of latitude after turning the sphere about its east axis."""
    east = shortcuts.tan(lon)
    up = tan_lat * secant(east)  # the point's direction is (1, east, up)
    front = up * sin + cos
    turned_lon = shortcuts.arctan(east / front)
    turned_tan = (up * cos - sin) / np.sqrt(front * front + east * east)
    keep((np.abs(lon) < np.pi / 2) & (front > 0) & (front < np.inf), turned_lon, turned_tan)
    return turned_lon, turned_tan
