"""Özbenli and Kaya's rectangular coordinates on the sphere, about a great circle."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Array, Numbers, Pair, full_circle
from .errors import within


class GreatCirclePoint(NamedTuple):
    east: Array  # Y, metres along the main great circle
    north: Array  # X, metres across it
    epsilon: Array  # ε, degrees from the meridian to the circle of constant Y


class SpherePoint(NamedTuple):
    dlam: Array  # Δλ, degrees from the origin's meridian
    phi: Array
    epsilon: Array


class SphereSide(NamedTuple):
    length: Array  # metres
    direction: Array  # U = A − ε, degrees; NaN for coincident points
    back_direction: Array


class SphereDestination(NamedTuple):
    east: Array
    north: Array
    back_direction: Array


class GreatCircle:
    """Coordinates about the great circle that runs due east at latitude ``phi_0`` (degrees).

    The paper's arcsines and arctangents are written with atan2, to hold in every quadrant.
    """

    def __init__(self, radius: float, phi_0: float) -> None:
        self.radius = within("radius", radius, 1e-9, np.inf)
        self.phi_0 = within("phi_0", phi_0, -90, 90)

    def from_sphere(self, dlam: Numbers, phi: Numbers) -> GreatCirclePoint:
        """From Δλ and φ in degrees (equation 10)."""
        along, across, epsilon = _tilt(np.radians(dlam), np.radians(phi), np.radians(self.phi_0))
        return GreatCirclePoint(along * self.radius, across * self.radius, np.degrees(epsilon))

    def to_sphere(self, east: Numbers, north: Numbers) -> SpherePoint:
        """From Y and X in metres (equation 11)."""
        dlam, phi, epsilon = _tilt(*self._angles(east, north), -np.radians(self.phi_0))
        return SpherePoint(np.degrees(dlam), np.degrees(phi), -np.degrees(epsilon))

    def direct(
        self, east: Numbers, north: Numbers, direction: Numbers, length: Numbers
    ) -> SphereDestination:
        """The end of an arc of a length in metres, leaving in direction U (equation 13)."""
        along, across = self._angles(east, north)
        u, arc = np.radians(direction), np.divide(length, self.radius)
        up = np.cos(arc) * np.sin(across) + np.sin(arc) * np.cos(across) * np.cos(u)
        front = np.cos(arc) * np.cos(across) - np.sin(arc) * np.sin(across) * np.cos(u)
        side = np.sin(arc) * np.sin(u)
        onward = np.arctan2(np.sin(u), np.cos(arc) * np.cos(u) - np.sin(arc) * np.tan(across))
        return SphereDestination(
            (along + np.arctan2(side, front)) * self.radius,
            np.arctan2(up, np.hypot(front, side)) * self.radius,
            full_circle(np.degrees(onward) + 180),
        )

    def inverse(
        self, east1: Numbers, north1: Numbers, east2: Numbers, north2: Numbers
    ) -> SphereSide:
        """The arc between two points (equation 14)."""
        d_along, d_across = self._angles(np.subtract(east2, east1), np.subtract(north2, north1))
        first, second = self._angles(north1, north2)
        versine = 2 * np.sin(d_along / 2) ** 2  # 1 − cos, without its cancellation
        side = np.cos(second) * np.sin(d_along)
        up = np.sin(d_across) + np.sin(first) * np.cos(second) * versine
        arc = np.arctan2(
            np.hypot(side, up), np.cos(d_across) - np.cos(first) * np.cos(second) * versine
        )
        back_up = np.sin(second) * np.cos(first) * versine - np.sin(d_across)
        directions = np.arctan2(side, up), np.arctan2(-np.cos(first) * np.sin(d_along), back_up)
        out, back = (full_circle(np.degrees(np.where(arc > 0, u, np.nan))) for u in directions)
        return SphereSide(arc * self.radius, out, back)

    def _angles(self, first: Numbers, second: Numbers) -> Pair:
        return np.divide(first, self.radius), np.divide(second, self.radius)


def _tilt(lon: Array, lat: Array, tilt: float) -> tuple[Array, Array, Array]:
    """Longitude, latitude and the turn of north, once the sphere is tilted about its east axis."""
    front = np.sin(tilt) * np.sin(lat) + np.cos(tilt) * np.cos(lat) * np.cos(lon)
    side = np.cos(lat) * np.sin(lon)
    up = np.cos(tilt) * np.sin(lat) - np.sin(tilt) * np.cos(lat) * np.cos(lon)
    turn = np.arctan2(
        np.sin(tilt) * np.sin(lon),
        np.cos(tilt) * np.cos(lat) + np.sin(tilt) * np.sin(lat) * np.cos(lon),
    )
    return np.arctan2(side, front), np.arctan2(up, np.hypot(front, side)), turn
