"""Ellipsoids of revolution and their radii of curvature."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from .arrays import Array, Numbers
from .errors import ParameterError, finite
from .i18n import tr

# Krüger's and Vincenty's series lose their stated accuracy on anything flatter.
# The flattest ellipsoid ever used for the Earth has 1/f = 191.
MIN_INVERSE_FLATTENING = 100


@dataclass(frozen=True)
class Ellipsoid:
    """Semi-major axis ``a`` in metres and inverse flattening ``rf``, which is 0 for a sphere."""

    a: float
    rf: float
    name: str = field(default="unnamed", compare=False)

    def __post_init__(self) -> None:
        if finite("a", self.a) <= 0:
            raise ParameterError(tr("The semi-major axis a must be positive."), "a")
        if finite("rf", self.rf) < MIN_INVERSE_FLATTENING and self.rf != 0:
            message = tr(
                "The inverse flattening rf must be at least {least}, or 0 for a sphere.",
                least=MIN_INVERSE_FLATTENING,
            )
            raise ParameterError(message, "rf")

    @property
    def f(self) -> float:
        """Flattening."""
        return 1 / self.rf if self.rf else 0.0

    @property
    def b(self) -> float:
        """Semi-minor axis, in metres."""
        return self.a * (1 - self.f)

    @property
    def n(self) -> float:
        """Third flattening, (a − b)/(a + b)."""
        return self.f / (2 - self.f)

    @property
    def e2(self) -> float:
        """First eccentricity squared."""
        return self.f * (2 - self.f)

    @property
    def e(self) -> float:
        """First eccentricity."""
        return math.sqrt(self.e2)

    @property
    def ep2(self) -> float:
        """Second eccentricity squared, e′²."""
        return self.e2 / (1 - self.e2)

    def normal_radius(self, lat: Numbers) -> Array:
        """N, the radius of curvature across the meridian, in metres, at latitudes in degrees."""
        return self.a / np.sqrt(1 - self.e2 * np.sin(np.radians(lat)) ** 2)

    def meridian_radius(self, lat: Numbers) -> Array:
        """M, the radius of curvature along the meridian, in metres."""
        return (1 - self.e2) * self.normal_radius(lat) ** 3 / self.a**2

    def gauss_radius(self, lat: Numbers) -> Array:
        """√(MN), the mean radius of curvature, in metres."""
        return np.sqrt(self.meridian_radius(lat) * self.normal_radius(lat))

    def radius_in_azimuth(self, lat: Numbers, azimuth: Numbers) -> Array:
        """The normal section's radius in metres (Euler's formula), for an azimuth in degrees."""
        eta2 = self.ep2 * np.cos(np.radians(lat)) ** 2
        return self.normal_radius(lat) / (1 + eta2 * np.cos(np.radians(azimuth)) ** 2)

    def parallel_radius(self, tan_lat: Array) -> Array:
        """N cos B in metres, from tan B, which keeps its precision beside the poles."""
        return self.a / np.sqrt(1 + (1 - self.e2) * tan_lat * tan_lat)

    def is_close_to(self, other: Ellipsoid) -> bool:
        """Whether both axes agree within a millimetre, as GRS80's and WGS84's do."""
        return abs(self.a - other.a) < 1e-3 and abs(self.b - other.b) < 1e-3


GRS80 = Ellipsoid(6378137.0, 298.257222101, "GRS 1980")
HAYFORD = Ellipsoid(6378388.0, 297.0, "International 1924")
WGS84_ELLIPSOID = Ellipsoid(6378137.0, 298.257223563, "WGS 84")
