"""Answers that we did not compute: PROJ's and GeographicLib's, and one tolerance per quantity."""

import numpy as np
import pyproj
from geographiclib.geodesic import Geodesic

MICROMETRE = 1e-6
LENGTH = 1e-4
SCALE = 1e-9
ARCSECOND = 1 / 3600
DIRECTION = 1e-4 * ARCSECOND

# Typed from the papers, not taken from the code under test. double-1983's B0 is for Hayford.
PRESET_DEFINITIONS = {
    "tutm": "+proj=tmerc +lon_0=35.5",
    "double": "+proj=somerc +lat_0=39 +lon_0=35.5",
    "lcc": "+proj=lcc +lat_0=39 +lon_0=35.5 +lat_1=37.5 +lat_2=40.5",
    "lcc-1sp": "+proj=lcc +lat_0=39 +lon_0=35.5 +lat_1=39",
}


def dms(degrees, minutes, seconds):
    return degrees + minutes / 60 + seconds / 3600


def turkish_points(count=2000, seed=1):
    random = np.random.default_rng(seed)
    return random.uniform(25.5, 45, count), random.uniform(35.5, 42.5, count)


def proj_of(system):
    """PROJ's projection with the system's parameters as given, bypassing our exporters."""
    name = {"double": "somerc"}.get(system.projection, system.projection)
    terms = [f"+{k}={float(v)!r}" for k, v in system.parameters._asdict().items() if v is not None]
    # PROJ's formula for a true sphere takes an arccosine, which is micrometres off at the equator.
    shape = f"+a={system.ellipsoid.a!r} +f={system.ellipsoid.f or 1e-15!r}"
    return pyproj.Transformer.from_pipeline(f"+proj={name} {' '.join(terms)} {shape}").transform


def geodesics(ellipsoid):
    return Geodesic(ellipsoid.a, ellipsoid.f)


def proj_factors(system, lon, lat):
    """Scale and convergence from PROJ's coordinates along the meridian, to 1e-11."""
    project, step = proj_of(system), 0.01
    points = [np.array(project(lon, np.add(lat, k * step))) for k in (-2, -1, 1, 2)]
    east, north = (points[0] - 8 * points[1] + 8 * points[2] - points[3]) / np.radians(12 * step)
    e2 = system.ellipsoid.e2
    radius = system.ellipsoid.a * (1 - e2) / (1 - e2 * np.sin(np.radians(lat)) ** 2) ** 1.5
    return np.hypot(east, north) / radius, -np.degrees(np.arctan2(east, north))


def ellipsoid_area(system, ring, spacing=20.0):
    """GeographicLib's area of a grid ring whose sides are divided, extrapolated to no spacing."""
    ring = np.asarray(ring, dtype=float)
    areas = []
    for fineness in (1, 2):
        points = [
            np.linspace(a, b, fineness * (int(np.hypot(*(b - a)) / spacing) + 1), endpoint=False)
            for a, b in zip(ring, np.roll(ring, -1, axis=0))
        ]
        lon, lat = proj_of(system)(*np.concatenate(points).T, direction="INVERSE")
        geod = pyproj.Geod(a=system.ellipsoid.a, f=system.ellipsoid.f)
        areas.append(abs(geod.polygon_area_perimeter(lon, lat)[0]))
    return areas[1] + (areas[1] - areas[0]) / 3


def assert_close(actual, expected, tolerance):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


def assert_same_direction(actual, expected, tolerance=DIRECTION):
    assert_close((np.subtract(actual, expected) + 180) % 360 - 180, 0, tolerance)
