"""The functional models: what an instrument sees between marks, on the ellipsoid or on a plane."""

from __future__ import annotations

from typing import NamedTuple, Union

import numpy as np

from ..arrays import Array, Pair
from ..frames import LocalFrame
from ..observations import geoid_slope
from ..systems import System
from .observations import Observations
from .readings import LEVEL_AT, NetworkOptions

EARTH_RADIUS = 6_371_000.0  # metres; a mean radius, for terms that need only three digits


class LinesOfSight(NamedTuple):
    """From instruments to prisms, in each instrument's own horizon. Radians and metres."""

    azimuth: Array
    horizontal_distance: Array
    up: Array  # the prism's height above that horizon
    radius: Array  # the Earth's, in the azimuth


class EllipsoidalModel:
    """Grid coordinates go back to the ellipsoid, so no projection leaves a trace in the result."""

    def __init__(self, system: System, options: NetworkOptions) -> None:
        self.system, self._geoid = system, options.geoid
        self._share_of_height = LEVEL_AT[options.level_at or "mean"]

    def lines_of_sight(self, observations: Observations, coordinates: Array) -> LinesOfSight:
        """Each observation's line of sight, as computed from coordinates."""
        east, north, height = coordinates
        ellipsoid = self.system.ellipsoid
        station, target = observations.station, observations.target
        lon, lat = self.system.inverse(east, north)
        geoid = self._geoid(east, north) if callable(self._geoid) else self._geoid + 0 * east
        axis_height = (height + geoid)[station] + observations.instrument_height
        prism_height = (height + geoid)[target] + observations.target_height
        frame = LocalFrame(ellipsoid, lon[station], lat[station], axis_height)
        prism = frame.from_geodetic(lon[target], lat[target], prism_height)
        azimuth = np.arctan2(prism.east, prism.north)
        horizontal = np.hypot(prism.east, prism.north)
        tilt = geoid_slope(geoid[target] - geoid[station], horizontal)
        return LinesOfSight(
            azimuth=azimuth,
            horizontal_distance=horizontal * np.cos(tilt) + prism.up * np.sin(tilt),
            up=prism.up * np.cos(tilt) - horizontal * np.sin(tilt),
            radius=ellipsoid.radius_in_azimuth(lat[station], np.degrees(azimuth)),
        )

    def reduce_by_zenith(self, slope: Array, zenith: Array, refraction_angle: Array) -> Array:
        """Slope distances as horizontal ones, by their zenith angles."""
        return slope * np.sin(zenith + refraction_angle)

    def reduce_by_heights(self, slope: Array, lines: LinesOfSight) -> Array:
        """Slope distances as horizontal ones, by the heights of their ends."""
        return np.sqrt(np.maximum(slope**2 - lines.up**2, 0))

    def reduce_to_horizon(self, horizontal: Array, lines: LinesOfSight) -> Array:
        """The book's horizontal distances, from the height where they lie to the horizon."""
        share, distance = self._share_of_height, lines.horizontal_distance
        height_difference = lines.up + distance**2 / (2 * lines.radius)
        # At the target's height it is slope distance × sin zenith, which is no arc.
        arc_excess = (distance / lines.radius) ** 2 / 6 if share < 1 else 0.0
        return horizontal * (1 + (1 - share) * height_difference / lines.radius - arc_excess)

    def factors(self, east: Array, north: Array) -> Pair:
        """Point scale, and convergence in radians."""
        scale, convergence = self.system.factors(*self.system.inverse(east, north))
        return scale, np.radians(convergence)


class PlaneModel:
    """A plain local grid, with the methods of ``EllipsoidalModel``.

    Directions and distances are not reduced. Heights still allow for the Earth's curvature.
    """

    def lines_of_sight(self, observations: Observations, coordinates: Array) -> LinesOfSight:
        east, north, height = coordinates
        station, target = observations.station, observations.target
        to_east, to_north = east[target] - east[station], north[target] - north[station]
        distance = np.hypot(to_east, to_north)
        prism_height = height[target] + observations.target_height
        height_difference = prism_height - height[station] - observations.instrument_height
        return LinesOfSight(
            azimuth=np.arctan2(to_east, to_north),
            horizontal_distance=distance,
            up=height_difference - _curvature(distance),
            radius=np.full_like(distance, EARTH_RADIUS),
        )

    def reduce_by_zenith(self, slope: Array, zenith: Array, refraction_angle: Array) -> Array:
        return slope * np.sin(zenith)

    def reduce_by_heights(self, slope: Array, lines: LinesOfSight) -> Array:
        height_difference = lines.up + _curvature(lines.horizontal_distance)
        return np.sqrt(np.maximum(slope**2 - height_difference**2, 0))

    def reduce_to_horizon(self, horizontal: Array, lines: LinesOfSight) -> Array:
        return horizontal

    def factors(self, east: Array, north: Array) -> Pair:
        return np.ones_like(east), np.zeros_like(east)


FunctionalModel = Union[EllipsoidalModel, PlaneModel]


def _curvature(distance: Array) -> Array:
    """How far the Earth falls below the horizon over a distance."""
    return distance**2 / (2 * EARTH_RADIUS)
