"""Lambert conformal conic: Yıldırım and Kaya's equations 9 and 10, as corrected in the manual."""

from __future__ import annotations

import math

import numpy as np

from .. import shortcuts
from ..arrays import Array, Pair, keep
from ..ellipsoid import Ellipsoid
from ..errors import ParameterError, within
from ..i18n import tr
from ..setting_names import setting_name
from .base import EDGE, Method, Parameters, Projection
from .conformal_latitude import conformal_latitude

_MAX_PARALLEL = 89.9
_MIN_CONE = 1e-6  # any flatter cone is a cylinder

_TWO_PARALLELS = Method(
    9802,
    "Lambert Conic Conformal (2SP)",
    {8821: "lat_0", 8822: "lon_0", 8823: "lat_1", 8824: "lat_2", 8826: "x_0", 8827: "y_0"},
)
_ONE_PARALLEL = Method(
    9801,
    "Lambert Conic Conformal (1SP)",
    {8801: "lat_0", 8802: "lon_0", 8805: "k_0", 8806: "x_0", 8807: "y_0"},
)


class LambertConic(Projection[Parameters]):
    """Valid everywhere but at the pole opposite the apex. ``cone`` is the paper's δ."""

    title = "Lambert conformal conic"
    proj_name = "lcc"
    methods = (_TWO_PARALLELS, _ONE_PARALLEL)
    has_parallels = True

    def __init__(self, ellipsoid: Ellipsoid, parameters: Parameters) -> None:
        super().__init__(ellipsoid, parameters)
        lat_1, lat_2 = (
            within(name, getattr(parameters, name), -_MAX_PARALLEL, _MAX_PARALLEL)
            for name in ("lat_1", "lat_2")
        )
        self._conformal = conformal_latitude(ellipsoid)
        self.cone = self._cone_constant(lat_1, lat_2)
        if abs(self.cone) < _MIN_CONE:
            message = tr(
                "{first} and {second} lie on the equator or mirror each other about it, which "
                "gives no cone. Move them into one hemisphere.",
                first=setting_name("lat_1"),
                second=setting_name("lat_2"),
            )
            raise ParameterError(message, "lat_1")
        self._apex = math.copysign(math.pi / 2, self.cone)
        self._q_1 = self._conformal.isometric(lat_1)
        # Radii carry the cone's sign, so that one set of formulas serves both hemispheres.
        self._radius_1 = parameters.k_0 * self._parallel_radius(lat_1) / self.cone
        with np.errstate(all="ignore"):
            self._origin = float(self._growth(np.radians([parameters.lat_0]))[0])
        if math.isnan(self._origin):
            message = tr(
                "{setting} is the pole that this cone cannot show. Choose another origin.",
                setting=setting_name("lat_0"),
            )
            raise ParameterError(message, "lat_0")

    def forward(self, dlon: Array, lat: Array) -> Pair:
        growth = self._growth(lat)
        half = shortcuts.tan(dlon * (self.cone / 2))
        east = (growth + 1) * (2 * self._radius_1) * half / (half * half + 1)  # R sin ℓ′
        # R0 − R cos ℓ′, arranged so that a wide cone's huge radii never cancel
        return east, (self._origin - growth) * self._radius_1 + east * half

    def inverse(self, east: Array, north: Array) -> Pair:
        across, along = east * (1 / self._radius_1), self._origin - north * (1 / self._radius_1)
        down = along + 1
        square = across * across + down * down  # (R/R1)²
        log_square = np.log1p(across * across + along * (down + 1))
        if (square < 0.25).any():  # towards the apex it is log1p that loses digits
            log_square = np.where(square < 0.25, np.log(square), log_square)
        lat = self._conformal.lat_of_q(self._q_1 - log_square * (0.5 / self.cone))
        dlon = shortcuts.arctan2(across, down) * (1 / self.cone)
        if (square < 1e-30).any():
            dlon[square < 1e-30] = 0
        keep((np.abs(dlon) <= np.pi + EDGE) & (lat != -self._apex), dlon, lat)
        return dlon, lat

    def factors(self, dlon: Array, lat: Array) -> Pair:
        radius = (self._growth(lat) + 1) * self._radius_1
        scale = self.cone * radius / self.ellipsoid.parallel_radius(np.tan(lat))
        convergence = self.cone * dlon
        keep((np.abs(lat) < np.pi / 2) & np.isfinite(dlon), scale, convergence)
        return scale, convergence

    def as_epsg(self) -> tuple[Method, Parameters]:
        given = self.parameters
        if given.lat_1 == given.lat_2 == given.lat_0:
            return _ONE_PARALLEL, given
        if given.k_0 == 1:
            return _TWO_PARALLELS, given
        # EPSG's two-parallel method has no scale factor, but every cone is also a scaled
        # tangent cone, touching where sin B = δ.
        lat = np.arcsin([self.cone])
        lat_0 = math.degrees(lat[0])
        k_0 = float(self.factors(np.zeros(1), lat)[0][0])
        y_0 = given.y_0 + float(self.forward(np.zeros(1), lat)[1][0])
        return _ONE_PARALLEL, given._replace(
            lat_0=lat_0, lat_1=lat_0, lat_2=lat_0, k_0=k_0, y_0=y_0
        )

    def _growth(self, lat: Array) -> Array:
        """R/R1 − 1, where R = R1·exp(−δ(q − q1))."""
        growth = np.expm1((self._q_1 - self._conformal.q(lat)) * self.cone)
        pole = np.abs(lat) >= np.pi / 2
        if pole.any():
            growth[pole] = np.where(lat[pole] == self._apex, -1, np.nan)
        return growth

    def _parallel_radius(self, lat: float) -> float:
        return float(self.ellipsoid.parallel_radius(np.tan(np.radians(lat))))

    def _cone_constant(self, lat_1: float, lat_2: float) -> float:
        if abs(lat_1 - lat_2) > (90 - max(abs(lat_1), abs(lat_2))) / 10:
            ratio = self._parallel_radius(lat_1) / self._parallel_radius(lat_2)
            q_1, q_2 = self._conformal.isometric(lat_1), self._conformal.isometric(lat_2)
            return math.log(ratio) / (q_2 - q_1)
        # For close parallels that is 0/0. It equals the mean of sin B over q, so integrate.
        nodes, weights = np.polynomial.legendre.leggauss(6)
        lat = np.radians((lat_1 + lat_2) / 2 + nodes * (lat_2 - lat_1) / 2)
        dq = weights / ((1 - self.ellipsoid.e2 * np.sin(lat) ** 2) * np.cos(lat))
        return float(np.average(np.sin(lat), weights=dq))
