"""Three-dimensional frames: geodetic, geocentric, local and polar.

Equation numbers are those of "Yersel koordinat sistemleri", with the manual's corrections.
Angles are in degrees, lengths in metres, and heights ellipsoidal unless named otherwise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Array, Numbers, Pair, full_circle
from .ellipsoid import Ellipsoid


class Geodetic(NamedTuple):
    lon: Array
    lat: Array
    height: Array


class Geocentric(NamedTuple):
    u: Array  # towards longitude 0
    v: Array  # towards longitude 90° east
    w: Array  # towards the north pole


class Local(NamedTuple):
    north: Array
    east: Array
    up: Array


class Polar(NamedTuple):
    azimuth: Array  # NaN straight up or down
    zenith: Array
    slope_distance: Array


def to_geocentric(ellipsoid: Ellipsoid, lon: Numbers, lat: Numbers, height: Numbers) -> Geocentric:
    """Geocentric coordinates from geodetic ones (equation 9). NaN beyond the poles."""
    lon, lat = np.broadcast_arrays(lon, np.where(np.abs(lat) <= 90, lat, np.nan))
    normal = ellipsoid.normal_radius(lat)
    from_axis = (normal + height) * np.cos(np.radians(lat))
    return Geocentric(
        from_axis * np.cos(np.radians(lon)),
        from_axis * np.sin(np.radians(lon)),
        (normal * (1 - ellipsoid.e2) + height) * np.sin(np.radians(lat)),
    )


def from_geocentric(ellipsoid: Ellipsoid, u: Numbers, v: Numbers, w: Numbers) -> Geodetic:
    """Geodetic coordinates from geocentric ones, by Bowring's (1976) iteration.

    Equation 11 would divide by zero at the poles. NaN within 1,000 km of the Earth's centre, where
    latitude loses its meaning.
    """
    u, v, w = np.broadcast_arrays(u, v, w)
    a, b, from_axis = ellipsoid.a, ellipsoid.b, np.hypot(u, v)
    reduced = np.where(np.hypot(from_axis, w) > 0.15 * a, np.arctan2(a * w, b * from_axis), np.nan)
    for _ in range(4):
        lat = np.arctan2(
            w + ellipsoid.ep2 * b * np.sin(reduced) ** 3,
            from_axis - ellipsoid.e2 * a * np.cos(reduced) ** 3,
        )
        reduced = np.arctan2(b * np.sin(lat), a * np.cos(lat))
    surface = a * np.sqrt(1 - ellipsoid.e2 * np.sin(lat) ** 2)
    height = from_axis * np.cos(lat) + w * np.sin(lat) - surface
    return Geodetic(np.degrees(np.arctan2(v, u)) + 0 * lat, np.degrees(lat), height)


class LocalFrame:
    """North, east and up at a station.

    Up is the ellipsoid's normal. Given ``astronomic`` longitude and latitude it is the plumb
    line instead, which makes this the natural frame that a levelled instrument works in.
    """

    def __init__(
        self,
        ellipsoid: Ellipsoid,
        lon: Numbers,
        lat: Numbers,
        height: Numbers,
        astronomic: tuple[Numbers, Numbers] | None = None,
    ) -> None:
        self.ellipsoid = ellipsoid
        self.origin = to_geocentric(ellipsoid, lon, lat, height)
        lam, phi = map(np.radians, astronomic or (lon, lat))
        self._axes = (
            (-np.sin(phi) * np.cos(lam), -np.sin(phi) * np.sin(lam), np.cos(phi)),
            (-np.sin(lam), np.cos(lam), 0.0),
            (np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)),
        )

    def from_geocentric(self, u: Numbers, v: Numbers, w: Numbers) -> Local:
        du, dv, dw = (np.subtract(*pair) for pair in zip((u, v, w), self.origin))
        return Local(*(x * du + y * dv + z * dw for x, y, z in self._axes))

    def to_geocentric(self, north: Numbers, east: Numbers, up: Numbers) -> Geocentric:
        return Geocentric(
            *(
                start + np.multiply(n, north) + np.multiply(e, east) + np.multiply(z, up)
                for start, n, e, z in zip(self.origin, *self._axes)
            )
        )

    def from_geodetic(self, lon: Numbers, lat: Numbers, height: Numbers) -> Local:
        return self.from_geocentric(*to_geocentric(self.ellipsoid, lon, lat, height))

    def to_geodetic(self, north: Numbers, east: Numbers, up: Numbers) -> Geodetic:
        return from_geocentric(self.ellipsoid, *self.to_geocentric(north, east, up))


def to_polar(north: Numbers, east: Numbers, up: Numbers) -> Polar:
    """Azimuth, zenith angle and slope distance of a local vector (equation 8)."""
    horizontal = np.hypot(north, east)
    distance = np.hypot(horizontal, up)
    azimuth = np.where(horizontal > 1e-8, np.arctan2(east, north), np.nan)  # 10 nm is rounding
    zenith = np.where(distance > 1e-8, np.arctan2(horizontal, up), np.nan)
    return Polar(full_circle(np.degrees(azimuth)), np.degrees(zenith), distance)


def from_polar(azimuth: Numbers, zenith: Numbers, slope_distance: Numbers) -> Local:
    """North, east and up of a line of sight (equation 7)."""
    azimuth, zenith = np.radians(azimuth), np.radians(zenith)
    horizontal = np.sin(zenith) * slope_distance
    return Local(
        north=horizontal * np.cos(azimuth),
        east=horizontal * np.sin(azimuth),
        up=np.cos(zenith) * slope_distance,
    )


def correct_polar_motion(lon: Numbers, lat: Numbers, x_pole: Numbers, y_pole: Numbers) -> Pair:
    """Astronomic longitude and latitude, from the pole of the moment to the mean one (equation 5).

    The pole's coordinates are in arc seconds, as the IERS gives them: y towards 90° west.
    """
    cos, sin = np.cos(np.radians(lon)), np.sin(np.radians(lon))
    dlon = (sin * x_pole + cos * y_pole) * np.tan(np.radians(lat))
    return np.subtract(lon, dlon / 3600), np.subtract(lat, (cos * x_pole - sin * y_pole) / 3600)


def ellipsoidal_height(orthometric: Numbers, geoid_height: Numbers) -> Array:
    """h = H + N (equation 6)."""
    return np.add(orthometric, geoid_height)


def orthometric_height(ellipsoidal: Numbers, geoid_height: Numbers) -> Array:
    """H = h − N."""
    return np.subtract(ellipsoidal, geoid_height)
