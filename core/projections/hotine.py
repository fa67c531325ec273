"""Hotine's oblique Mercator: Gauss's sphere, then Mercator about a great circle of any azimuth.

Hotine's aposphere is the double projection's sphere, so this is that projection with its axis
turned to the azimuth ``alpha``, and its grid turned so that the axis has the bearing ``gamma``.
It is EPSG's method 9815, written as rotations, which lose no digits at any azimuth.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..arrays import DEGREE, Array, Pair, keep, secant, wrap_degrees
from ..ellipsoid import Ellipsoid
from ..errors import ParameterError, UnsupportedCrsError, within
from ..i18n import tr
from ..setting_names import setting_name
from .base import Method, ObliqueParameters, Projection
from .double import DoubleProjection
from .gauss_sphere import GaussSphere

# Degrees. Nearer to due east, PROJ takes an arcsine of almost 1 and is up to decimetres off, or
# else swaps in the double projection.
_NEAR_EAST = 0.001

_LINE: dict[int, str | float] = {
    8811: "lat_0",
    8812: "lon_0",
    8813: "alpha",
    8814: "gamma",
    8815: "k_0",
}
_VARIANT_A = Method(9812, "Hotine Oblique Mercator (variant A)", _LINE | {8806: "x_0", 8807: "y_0"})
_VARIANT_B = Method(9815, "Hotine Oblique Mercator (variant B)", _LINE | {8816: "x_0", 8817: "y_0"})


class HotineMercator(Projection[ObliqueParameters]):
    """Valid to 90° from the centre, both in longitude and along the axis."""

    title = "Hotine oblique Mercator"
    proj_name = "omerc"
    methods = (_VARIANT_B, _VARIANT_A)
    takes = ObliqueParameters

    def __init__(self, ellipsoid: Ellipsoid, parameters: ObliqueParameters) -> None:
        super().__init__(ellipsoid, parameters)
        if abs(parameters.alpha) > 90 - _NEAR_EAST and not self._is_double:
            raise ParameterError(_too_near_east(), "alpha")
        self.sphere = GaussSphere(ellipsoid, parameters.lat_0, parameters.lon_0)
        self._radius = parameters.k_0 * self.sphere.radius
        self._phi_0, self._alpha, self._gamma = (
            (math.sin(angle * DEGREE), math.cos(angle * DEGREE))
            for angle in (self.sphere.phi_0, parameters.alpha, parameters.gamma)
        )
        if not self._is_double:
            # Within 1e-7 radians of the meridian where the axis runs due east, PROJ's omerc
            # swaps in a formula that is decimetres off, or half the Earth if alpha is negative.
            dlam = math.atan2(self._alpha[1], self._alpha[0] * self._phi_0[0])
            dlon = math.degrees(math.remainder(dlam, math.pi)) / self.sphere.k1
            self.proj_seam = _tidy_angle(parameters.lon_0 + dlon)

    def forward(self, dlon: Array, lat: Array) -> Pair:
        front, ahead, right = self._direction(dlon * self.sphere.k1, self.sphere.tan_phi(lat))
        along = np.arctan(ahead / front)
        across = np.arcsinh(right / np.sqrt(front * front + ahead * ahead))
        north, east = _turn(along * self._radius, across * self._radius, *self._gamma)
        return east, north

    def inverse(self, east: Array, north: Array) -> Pair:
        across, along = _turn(east / self._radius, north / self._radius, *self._gamma)
        to_north, to_east = _turn(np.sin(along), np.sinh(across), *self._alpha)
        out, up = _turn(np.cos(along), to_north, *self._phi_0)
        dlon = np.arctan(to_east / out) / self.sphere.k1
        lat = self.sphere.lat(up / np.sqrt(out * out + to_east * to_east))
        keep((np.abs(along) < np.pi / 2) & (out > 0) & (out < np.inf), dlon, lat)
        return dlon, lat

    def factors(self, dlon: Array, lat: Array) -> Pair:
        dlam, tan_phi = dlon * self.sphere.k1, self.sphere.tan_phi(lat)
        front, ahead, right = self._direction(dlam, tan_phi)
        scale = secant(right / np.sqrt(front * front + ahead * ahead))
        scale *= self.parameters.k_0 * self.sphere.scale_from_tangents(np.tan(lat), tan_phi)
        # The grid's lines across the axis all run to the axis's pole on its right.
        (sin_0, cos_0), (sin_alpha, cos_alpha) = self._phi_0, self._alpha
        out, up = sin_alpha * sin_0, -sin_alpha * cos_0
        meridional, to_east = _turn(out, cos_alpha, -np.sin(dlam), np.cos(dlam))
        to_north = (up - meridional * tan_phi) / secant(tan_phi)
        cos, sin = _turn(to_east, -to_north, -self._gamma[0], self._gamma[1])
        convergence = np.arctan2(sin, cos)
        keep(np.isfinite(scale), convergence)
        return scale, convergence

    def as_proj(self) -> tuple[str, dict[str, Any]]:
        lon_0, lat_0, k_0, x_0, y_0, alpha, gamma = self.parameters
        rest = {"lat_0": lat_0, "k_0": k_0, "x_0": x_0, "y_0": y_0}
        if self._is_double:
            return DoubleProjection.proj_name, {"lon_0": lon_0, **rest}
        return self.proj_name, {"lonc": lon_0, **rest, "alpha": alpha, "gamma": gamma}

    @classmethod
    def from_epsg(
        cls, method: Method, ellipsoid: Ellipsoid, values: dict[str, float]
    ) -> dict[str, float]:
        alpha = _tidy_angle(values["alpha"])
        if abs(alpha) > 90:  # PROJ, and so QGIS, sees only its sine: 120° is drawn as 60°
            alpha = _tidy_angle(180 - alpha)
        found = {**values, "alpha": alpha}
        if abs(alpha) > 90 - _NEAR_EAST:  # DoubleProjection has taken the one sound case
            raise UnsupportedCrsError(_too_near_east())
        if method == _VARIANT_A:  # its false origin is where the axis meets the sphere's equator
            sphere = GaussSphere(ellipsoid, values["lat_0"])
            arc = math.atan(math.tan(sphere.phi_0 * DEGREE) / math.cos(alpha * DEGREE))
            length = arc * values["k_0"] * sphere.radius
            found["x_0"] += length * math.sin(values["gamma"] * DEGREE)
            found["y_0"] += length * math.cos(values["gamma"] * DEGREE)
        return found

    @property
    def _is_double(self) -> bool:
        return self.parameters.alpha == self.parameters.gamma == 90

    def _direction(self, dlam: Array, tan_phi: Array) -> tuple[Array, Array, Array]:
        """A point's parts towards the centre, ahead along the axis, and to the axis's right."""
        to_east = np.tan(dlam)
        front, to_north = _turn(1.0, tan_phi * secant(to_east), -self._phi_0[0], self._phi_0[1])
        keep((np.abs(dlam) < np.pi / 2) & (front > 0), front)
        right, ahead = _turn(to_east, to_north, *self._alpha)
        return front, ahead, right


def northward(alpha: float | None, gamma: float | None) -> tuple[float, float]:
    """The same grid with its axis pointing north of east and west, as every program reads alike.

    Without ``gamma``, grid north is true north at the centre.
    """
    if alpha is None:
        raise ParameterError(
            tr(
                "An oblique Mercator needs the azimuth of its axis. Give {setting}.",
                setting=setting_name("alpha"),
            ),
            "alpha",
        )
    alpha = _tidy_angle(within("alpha", alpha, -360, 360))
    gamma = alpha if gamma is None else within("gamma", gamma, -360, 360)
    half_turn = 0 if -90 < alpha <= 90 else 180
    return _tidy_angle(alpha + half_turn), _tidy_angle(gamma + half_turn)


def _tidy_angle(angle: float) -> float:
    """An angle within ±180°, with no stray digits: 300.1° is −59.9°, and −0° is 0°."""
    return round(wrap_degrees(angle), 12) + 0.0


def _turn(first: Any, second: Any, sin: Any, cos: Any) -> Pair:
    """A plane vector turned from its first axis towards its second."""
    return first * cos - second * sin, first * sin + second * cos


def _too_near_east() -> str:
    return tr(
        "QGIS cannot place an oblique Mercator exactly if its azimuth is within 0.001° of due "
        "east or west. Use 89.99°, or the double projection."
    )
