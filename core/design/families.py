"""Each projection's free angles, as one or two numbers that a search can move smoothly."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array, wrap_degrees
from .target import Angles, DesignArea

MOST_AZIMUTH = 89.99  # due east belongs to the double projection


class Family(NamedTuple):
    """A projection, and how one or two variables give its angles."""

    projection: str
    angles: Callable[[Array], Angles]
    starts: Array  # one row for each place to try first
    step: Array  # how far apart they lie


def _transverse_mercator(area: DesignArea) -> Family:
    """Varies the central meridian."""
    starts = area.centre[0] + np.linspace(-30, 30, 121)[:, None]
    return Family(
        "tmerc", lambda variables: {"lon_0": float(variables[0])}, starts, np.array([0.5])
    )


def _lambert(area: DesignArea) -> Family:
    """Varies the parallel of least scale. With a scale factor, one does all that two can."""
    lon, lat = area.centre

    def angles(variables: Array) -> Angles:
        return {"lon_0": lon, **dict.fromkeys(("lat_0", "lat_1", "lat_2"), float(variables[0]))}

    return Family("lcc", angles, lat + np.linspace(-20, 20, 81)[:, None], np.array([0.5]))


def _double(area: DesignArea) -> Family:
    """Varies the great circle, by its azimuth beside the centre and its distance in degrees.

    The projection's own origin is the circle's vertex. It can be far away, and moves too
    unevenly to be searched for directly.
    """
    lon, lat = area.centre
    up, east, north = _frame(lat)

    def angles(variables: Array) -> Angles:
        azimuth, offset = np.radians(variables)
        aside = north * math.sin(azimuth) - east * math.cos(azimuth)
        pole = aside * math.cos(offset) - up * math.sin(offset)
        x, y, z = pole * math.copysign(1, pole[2]) * (-1, -1, 1)  # now towards the northern vertex
        side = math.copysign(1, x)  # the southern vertex may be the nearer
        dlon = math.degrees(math.atan2(side * y, side * x))
        lat_0 = side * math.degrees(math.atan2(math.hypot(x, y), z))
        return {"lon_0": wrap_degrees(lon + dlon), "lat_0": lat_0}

    return Family("double", angles, _circles(first_azimuth=3), np.array([3.0, 0.5]))


def _oblique(area: DesignArea) -> Family:
    """Varies the great circle too, with the projection's centre on it beside the area's."""
    lon, lat = area.centre
    up, east, north = _frame(lat)

    def angles(variables: Array) -> Angles:
        azimuth, offset = np.radians(variables)
        ahead = north * math.cos(azimuth) + east * math.sin(azimuth)
        aside = north * math.sin(azimuth) - east * math.cos(azimuth)
        x, y, z = up * math.cos(offset) + aside * math.sin(offset)
        alpha = math.degrees(math.atan2(x * ahead[1] - y * ahead[0], ahead[2]))
        return {
            "lon_0": wrap_degrees(lon + math.degrees(math.atan2(y, x))),
            "lat_0": math.degrees(math.atan2(z, math.hypot(x, y))),
            "alpha": min(max(math.remainder(alpha, 180), -MOST_AZIMUTH), MOST_AZIMUTH),
        }

    return Family("omerc", angles, _circles(first_azimuth=0), np.array([3.0, 0.5]))


def _centred_mercator(area: DesignArea) -> Family:
    """Nothing is free, since only the centre's own meridian points north."""
    return Family("tmerc", lambda _: {"lon_0": area.meridian}, np.empty((1, 0)), np.empty(0))


def _centred_double(area: DesignArea) -> Family:
    """Varies the latitude at which the great circle crosses the centre's meridian, due east."""

    def angles(variables: Array) -> Angles:
        return {"lon_0": area.meridian, "lat_0": float(variables[0])}

    starts = area.centre[1] + np.linspace(-4, 4, 17)[:, None]
    return Family("double", angles, starts, np.array([0.5]))


def _frame(lat: float) -> tuple[Array, Array, Array]:
    """Up, east and north at a latitude on the meridian 0."""
    up = np.array([math.cos(math.radians(lat)), 0, math.sin(math.radians(lat))])
    east = np.array([0.0, 1, 0])
    return up, east, np.cross(up, east)


def _circles(first_azimuth: int) -> Array:
    offsets = (0, -0.5, 0.5, -1.5, 1.5, -4, 4)
    return np.array([(turn, offset) for turn in range(first_azimuth, 180, 3) for offset in offsets])


# The simplest first: it wins a tie.
FAMILIES = {"tmerc": _transverse_mercator, "lcc": _lambert, "double": _double}
NORTH_UP_FAMILIES = {
    "tmerc": _centred_mercator,
    "lcc": _lambert,
    "double": _centred_double,
    "omerc": _oblique,
}
