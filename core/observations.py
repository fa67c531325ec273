"""Total-station observations to grid points, and grid points to what must be set out.

Both go through the instrument's local frame, so neither approximates the Earth's curvature.
An instrument is levelled to the geoid, whose slope along the sight is the only part of the
deflection of the vertical that is allowed for. Angles are in degrees, lengths in metres.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import RADIAN, Array, Numbers, full_circle
from .errors import TekDilimError
from .fieldbooks.faces import zenith_in_face_left
from .frames import LocalFrame, Polar, from_polar, to_polar
from .i18n import tr
from .sides import Sides, reduce_sides
from .systems import System

REFRACTION = 0.13  # Gauss's coefficient: the Earth's radius over the ray's
SAME_PLACE = 0.01  # metres between a station and its backsight


class GridPoint(NamedTuple):
    """A mark on the ground, with its ellipsoidal height."""

    east: Numbers
    north: Numbers
    height: Numbers

    def distance_to(self, other: GridPoint) -> Array:
        """The distance to another point on the grid."""
        return np.hypot(np.subtract(other.east, self.east), np.subtract(other.north, self.north))


@dataclass(frozen=True)
class Sight:
    """One pointing from a station, as the instrument reads it and as the grid has it."""

    target: GridPoint
    angle: Array  # clockwise from the backsight; without one, the azimuth
    azimuth: Array  # of the vertical plane through the target
    zenith: Array  # as read, with refraction
    slope_distance: Array
    level_distance: Array  # the horizontal distance, in the instrument's horizon
    side: Sides  # from the station's mark to the target's

    @property
    def horizontal_distance(self) -> Array:
        """The usual name of ``level_distance``."""
        return self.level_distance


@dataclass(frozen=True)
class Setup:
    """An instrument over a station. Where the backsight is missing or NaN, zero is true north."""

    system: System
    station: GridPoint
    backsight: GridPoint | None = None
    instrument_height: Numbers = 0.0
    refraction: float = REFRACTION
    geoid: Callable[[Array, Array], Array] | None = None  # N by longitude and latitude

    def observe(
        self, angle: Numbers, zenith: Numbers, slope_distance: Numbers, target_height: Numbers = 0.0
    ) -> Sight:
        """Where a target stands. A zenith angle past 180° is a face-right reading of it."""
        zenith = zenith_in_face_left(zenith)
        azimuth = full_circle(self.orientation() + angle)
        distance = np.where(np.greater(slope_distance, 0) & (zenith >= 0), slope_distance, np.nan)
        true_zenith = zenith
        for _ in range(3):  # so that set_out undoes this exactly
            ray = Polar(azimuth, true_zenith, distance)
            true_zenith = zenith + self._refraction_angle(ray) - self._geoid_slope(ray)
        ray = Polar(azimuth, true_zenith, distance)
        lon, lat, height = self._frame().to_geodetic(*from_polar(*ray))
        return self._sight(GridPoint(*self.system.forward(lon, lat), height - target_height), ray)

    def set_out(self, target: GridPoint, target_height: Numbers = 0.0) -> Sight:
        """What the instrument must read for a prism over a design point."""
        return self._sight(target, self._ray_to(target, target_height))

    def _sight(self, target: GridPoint, ray: Polar) -> Sight:
        station, tilt = self.station, self._geoid_slope(ray)
        height = np.add(station.height, target.height) / 2
        return Sight(
            target=target,
            angle=full_circle(ray.azimuth - self.orientation()),
            azimuth=ray.azimuth,
            zenith=ray.zenith + tilt - self._refraction_angle(ray),
            slope_distance=ray.slope_distance,
            level_distance=ray.slope_distance * np.sin(np.radians(ray.zenith + tilt)),
            side=reduce_sides(
                self.system, station.east, station.north, target.east, target.north, height=height
            ),
        )

    def _frame(self) -> LocalFrame:
        east, north, height = self.station
        lon, lat = self.system.inverse(east, north)
        return LocalFrame(self.system.ellipsoid, lon, lat, np.add(height, self.instrument_height))

    def _ray_to(self, point: GridPoint, target_height: Numbers) -> Polar:
        lon, lat = self.system.inverse(point.east, point.north)
        return to_polar(*self._frame().from_geodetic(lon, lat, np.add(point.height, target_height)))

    def orientation(self) -> Array:
        """The azimuth that the horizontal circle counts from."""
        if self.backsight is None:
            return np.zeros(())
        if np.any(self.station.distance_to(self.backsight) < SAME_PLACE):
            raise TekDilimError(same_place_message())
        east, north, height = self.backsight
        # A backsight's height turns its direction by only 0.1″ a kilometre.
        height = np.where(np.isnan(height), self.station.height, height)
        return np.where(np.isnan(east), 0, self._ray_to(GridPoint(east, north, height), 0).azimuth)

    def _refraction_angle(self, ray: Polar) -> Array:
        """``refraction_angle`` of a ray, in degrees."""
        lat = self.system.inverse(self.station.east, self.station.north)[1]
        radius = self.system.ellipsoid.radius_in_azimuth(lat, np.nan_to_num(ray.azimuth))
        horizontal = ray.slope_distance * np.sin(np.radians(ray.zenith))
        return RADIAN * refraction_angle(self.refraction, horizontal, radius)

    def _geoid_slope(self, ray: Polar) -> Array:
        """``geoid_slope`` along a ray, in degrees."""
        if self.geoid is None:
            return np.zeros(())
        lon, lat, _ = self._frame().to_geodetic(*from_polar(*ray))
        at_station = self.geoid(*self.system.inverse(self.station.east, self.station.north))
        horizontal = ray.slope_distance * np.sin(np.radians(ray.zenith))
        return RADIAN * geoid_slope(self.geoid(lon, lat) - at_station, horizontal)


def refraction_angle(coefficient: float, horizontal_distance: Array, radius: Array) -> Array:
    """How much higher than the chord a refracted ray arrives, in radians: k·D/2R."""
    return coefficient * horizontal_distance / (2 * radius)


def geoid_slope(rise_of_geoid: Array, horizontal_distance: Array) -> Array:
    """What a levelled instrument reads more than the ellipsoidal zenith angle, in radians."""
    return rise_of_geoid / np.maximum(horizontal_distance, 1e-3)


def same_place_message() -> str:
    return tr("The backsight is at the station's own place, and gives no direction. Name another.")
