"""The system: the one immutable value that travels through the program."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .area_of_use import Area
from .arrays import DEGREE, RADIAN, Array, Numbers, Pair, blockwise, wrap_degrees
from .datum import TUREF, Datum
from .ellipsoid import Ellipsoid
from .errors import ParameterError, finite, one_of, within
from .i18n import tr
from .proj_text import proj_pipeline, proj_string
from .projections import PROJECTIONS
from .projections.base import ObliqueParameters, Parameters, Projection
from .projections.hotine import northward
from .setting_names import setting_name
from .wkt.writer import projected_wkt

if TYPE_CHECKING:
    import pyproj

_FARTHEST = 10**10  # metres of false origin; beyond it, rounding eats the micrometres


@dataclass(frozen=True)
class System:
    """A conformal grid: a projection, a datum and parameters in degrees and metres.

    The methods take scalars or arrays, and give NaN outside the projection's domain. Two systems
    are equal when their parameters are, whatever their names and areas.

    ``omerc`` alone takes ``alpha``, its axis's azimuth at ``lon_0``, ``lat_0``, and ``gamma``, the
    axis's bearing on the grid. An axis that points south is stored by its other end.
    """

    projection: str  # a key of PROJECTIONS: tmerc, double, lcc or omerc
    datum: Datum = TUREF
    lon_0: float = 0.0
    lat_0: float = 0.0
    lat_1: float | None = None
    lat_2: float | None = None
    k_0: float = 1.0
    x_0: float = 0.0
    y_0: float = 0.0
    name: str = field(default="", compare=False)
    area: Area | None = field(default=None, compare=False)
    alpha: float | None = None
    gamma: float | None = None

    def __post_init__(self) -> None:
        self._check_parameters()
        if self.projection == "omerc":
            for name, angle in zip(("alpha", "gamma"), northward(self.alpha, self.gamma)):
                object.__setattr__(self, name, angle)
        title = self.mapping.title  # building the projection runs its own checks
        if not self.name:
            object.__setattr__(self, "name", f"{self.datum.name} / {title}")

    @property
    def ellipsoid(self) -> Ellipsoid:
        return self.datum.ellipsoid

    @property
    def parameters(self) -> Parameters | ObliqueParameters:
        takes = PROJECTIONS[self.projection].takes
        return takes(*(getattr(self, name) for name in takes._fields))

    @cached_property
    def mapping(self) -> Projection:
        """The projection's formulas, with their constants for this system."""
        return PROJECTIONS[self.projection](self.ellipsoid, self.parameters)

    def forward(self, lon: Numbers, lat: Numbers) -> Pair:
        """East and north in metres, from longitude and latitude in degrees."""

        def kernel(lon: Array, lat: Array) -> Pair:
            east, north = self.mapping.forward(*self._radians(lon, lat))
            return east + self.x_0, north + self.y_0

        east, north = blockwise(kernel, lon, lat)
        return east, north

    def inverse(self, east: Numbers, north: Numbers) -> Pair:
        """Longitude and latitude in degrees, from east and north in metres."""

        def kernel(east: Array, north: Array) -> Pair:
            dlon, lat = self.mapping.inverse(east - self.x_0, north - self.y_0)
            return wrap_degrees(dlon * RADIAN + self.lon_0), lat * RADIAN

        lon, lat = blockwise(kernel, east, north)
        return lon, lat

    def factors(self, lon: Numbers, lat: Numbers) -> Pair:
        """Point scale and convergence together, for the price of one."""

        def kernel(lon: Array, lat: Array) -> Pair:
            scale, convergence = self.mapping.factors(*self._radians(lon, lat))
            return scale, convergence * RADIAN

        scale, convergence = blockwise(kernel, lon, lat)
        return scale, convergence

    def scale(self, lon: Numbers, lat: Numbers) -> Array:
        """Point scale: a short length on the grid over the same length on the ellipsoid."""
        return self.factors(lon, lat)[0]

    def convergence(self, lon: Numbers, lat: Numbers) -> Array:
        """Degrees clockwise from true north to grid north: azimuth less grid bearing."""
        return self.factors(lon, lat)[1]

    def to_wkt(self) -> str:
        """The CRS as WKT2:2019, on the datum's EPSG base CRS."""
        return projected_wkt(self)

    def to_proj(self) -> str:
        """The CRS as a PROJ string, which cannot name the datum. Prefer ``to_wkt``."""
        return proj_string(self)

    def to_pipeline(self) -> str:
        """A PROJ pipeline from longitude and latitude in degrees to east and north."""
        return proj_pipeline(self)

    def to_pyproj(self) -> pyproj.CRS:
        """The CRS for scripts. Do not call it inside QGIS, where pyproj can crash."""
        import pyproj

        return pyproj.CRS.from_wkt(self.to_wkt())

    def _radians(self, lon: Array, lat: Array) -> Pair:
        dlon = wrap_degrees(lon - self.lon_0)
        on_earth = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
        if not on_earth.all():
            dlon, lat = np.where(on_earth, dlon, np.nan), np.where(on_earth, lat, np.nan)
        return dlon * DEGREE, lat * DEGREE

    def _check_parameters(self) -> None:
        one_of("projection", self.projection, PROJECTIONS)
        within("lon_0", self.lon_0, -360, 360)
        within("lat_0", self.lat_0, -90, 90)
        within("x_0", self.x_0, -_FARTHEST, _FARTHEST)
        within("y_0", self.y_0, -_FARTHEST, _FARTHEST)
        if finite("k_0", self.k_0) <= 0:
            raise ParameterError(
                tr("{setting} must be positive.", setting=setting_name("k_0")), "k_0"
            )
        for name in ("lat_1", "lat_2"):
            if getattr(self, name) is not None and not PROJECTIONS[self.projection].has_parallels:
                message = tr(
                    "{name} is a standard parallel, and only Lambert conformal conic has those. "
                    "Leave it empty.",
                    name=setting_name(name),
                )
                raise ParameterError(message, name)
        for name in ("alpha", "gamma"):
            if getattr(self, name) is not None and self.projection != "omerc":
                message = tr(
                    "Only the oblique Mercator has {name}. Leave it empty.", name=setting_name(name)
                )
                raise ParameterError(message, name)
