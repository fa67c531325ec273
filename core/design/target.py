"""The points that a design is for, and how well angles serve them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, wrap_degrees
from ..datum import Datum
from ..distortion import PPM
from ..errors import ParameterError
from ..systems import System

Angles = dict[str, float]  # a system's lon_0, lat_0, parallels and azimuth

# A line is served equally by grids that are flat across it and by grids that are steep. This
# slight cost on the scale factor's distance from 1 prefers the flat ones.
_STEEPNESS_COST = 1e-5
_ROOM = 8  # degrees of longitude, so that a map of the neighbourhood draws properly


@dataclass(frozen=True)
class DesignArea:
    """The points of a design, in degrees on its datum."""

    datum: Datum
    lon: Array
    lat: Array
    log_ground: Array  # ln of the scale that would equal the ground exactly
    north_up: bool = False  # whether grid north must be true north at the centre

    @cached_property
    def centre(self) -> tuple[float, float]:
        """The middle of the points' box, which may straddle the date line."""
        east = wrap_degrees(self.lon - self.lon[0])
        lon = wrap_degrees(self.lon[0] + (east.min() + east.max()) / 2)
        return float(lon), float(self.lat.min() + self.lat.max()) / 2

    @property
    def meridian(self) -> float:
        """The centre's meridian, short enough to type. The rounding turns north by under 2″."""
        return round(self.centre[0], 3) + 0.0

    @cached_property
    def _with_surroundings(self) -> Array:
        """The points, then four around their centre that the domain must hold too."""
        lon, lat = self.centre
        around = [
            (lon + east, np.clip(lat + north, -89, 89))
            for east in (-_ROOM, _ROOM)
            for north in (-2, 2)
        ]
        return np.hstack([[self.lon, self.lat], np.transpose(around)])

    def subset(self, indices: Array) -> DesignArea:
        lon, lat, log_ground = (values[indices] for values in (self.lon, self.lat, self.log_ground))
        return replace(self, lon=lon, lat=lat, log_ground=log_ground)

    def allowance(self, ppm: float) -> float:
        """How much error, in ppm, a simpler choice may add. Scripts rely on the wider one."""
        return (0.005 if self.north_up else 0.02) + 0.0005 * ppm

    def log_errors(self, projection: str, angles: Angles) -> Array:
        """ln(grid / ground) at each point for a scale factor of 1; NaN if there is none."""
        try:
            system = System(projection, self.datum, name="trial", area=None, **angles)
        except ParameterError:
            return np.full(self.lon.size, np.nan)
        scale = system.scale(*self._with_surroundings)
        errors = np.log(scale[: self.lon.size]) - self.log_ground
        return errors if np.isfinite(scale[self.lon.size :]).all() else errors * np.nan

    def cost(self, projection: str, angles: Angles) -> float:
        """About the worst error in ppm that the best scale factor would leave."""
        errors = self.log_errors(projection, angles)
        low, high = errors.min(), errors.max()
        cost = ((high - low) / 2 + _STEEPNESS_COST * abs(high + low) / 2) * PPM
        return float(cost) if math.isfinite(cost) else math.inf

    def worst_error(self, system: System) -> float:
        """The largest of |grid / ground − 1|."""
        return float(np.abs(system.scale(self.lon, self.lat) * np.exp(-self.log_ground) - 1).max())
