import numpy as np
import pyproj
import pytest
from reference import ARCSECOND, LENGTH, MICROMETRE, assert_close, assert_same_direction, proj_of

from tekdilim.core import (
    GRS80,
    GridPoint,
    LocalFrame,
    Setup,
    correct_polar_motion,
    ellipsoidal_height,
    from_geocentric,
    from_polar,
    orthometric_height,
    system,
    to_geocentric,
    to_polar,
)

CART = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform


def topocentric(lon, lat, height):
    origin = f"+lon_0={lon} +lat_0={lat} +h_0={height} +ellps=GRS80"
    pipeline = f"+proj=pipeline +step +proj=cart +ellps=GRS80 +step +proj=topocentric {origin}"
    return pyproj.Transformer.from_pipeline(pipeline).transform


def test_geocentric_both_ways_poles_included():
    lon, lat, height = (
        np.random.default_rng(7).uniform((-180, -90, -1e4), (180, 90, 3e7), (500, 3)).T
    )
    lon[:3], lat[:3] = 0, (90, -90, 0)
    expected = CART(lon, lat, height)
    assert_close(to_geocentric(GRS80, lon, lat, height), expected, MICROMETRE)
    back = from_geocentric(GRS80, *expected)
    assert_close(back[:2], (lon, lat), 1e-12)
    assert_close(back.height, height, MICROMETRE)
    assert_close(from_geocentric(GRS80, 0, 0, -GRS80.b - 5), (0, -90, 5), MICROMETRE)
    assert np.isnan(from_geocentric(GRS80, 0, 0, 0)).all()


def test_local_frame_matches_proj():
    frame, point = LocalFrame(GRS80, 33, 40, 900), (33.2, 39.9, 1500)
    east, north, up = topocentric(33, 40, 900)(*point)
    assert_close(frame.from_geodetic(*point), (north, east, up), MICROMETRE)
    assert_close(frame.to_geodetic(north, east, up), point, 1e-8)


def test_the_astronomic_frame_obeys_laplace():
    point, dlon = (33.05, 40.05, 903.9), 10 * ARCSECOND  # on the horizon
    geodetic = to_polar(*LocalFrame(GRS80, 33, 40, 900).from_geodetic(*point))
    natural = to_polar(*LocalFrame(GRS80, 33, 40, 900, (33 + dlon, 40)).from_geodetic(*point))
    assert_close(
        natural.azimuth - geodetic.azimuth, dlon * np.sin(np.radians(40)), 0.001 * ARCSECOND
    )
    tilt = dlon * np.cos(np.radians(40)) * np.sin(np.radians(geodetic.azimuth))
    assert_close(geodetic.zenith - natural.zenith, tilt, 0.001 * ARCSECOND)


def test_polar():
    assert_close(to_polar(0, -3, 4), (270, np.degrees(np.arctan(3 / 4)), 5), 1e-12)
    assert_close(from_polar(180, 120, 2), (-np.sqrt(3), 0, -1), 1e-12)
    assert np.isnan(to_polar(0, 0, 1).azimuth)


def test_polar_motion_is_a_rotation_of_the_earth():
    x_pole, y_pole = 0.2, 0.4
    turn = f"+proj=helmert +rx={y_pole} +ry={x_pole} +convention=position_vector"
    sphere = "+proj=cart +R=1"
    pipeline = f"+proj=pipeline +step {sphere} +step {turn} +step +inv {sphere}"
    expected = pyproj.Transformer.from_pipeline(pipeline).transform(35, 39, 0)[:2]
    assert_close(correct_polar_motion(35, 39, x_pole, y_pole), expected, 1e-5 * ARCSECOND)


def test_heights():
    assert ellipsoidal_height(900, 36.5) == 936.5
    assert orthometric_height(936.5, 36.5) == 900


@pytest.mark.parametrize("name", ["tutm", "double", "lcc"])
def test_observations_match_a_geocentric_computation(name):
    ours = system(name)
    station, back, target = (27, 41, 800), (27.01, 41.02, 950), (27.04, 40.97, 1300)
    marks = [GridPoint(*proj_of(ours)(*point[:2]), point[2]) for point in (station, back, target)]
    seen = topocentric(27, 41, 801.6)
    (back_east, back_north, _), (east, north, up) = seen(*back), seen(27.04, 40.97, 1302)
    angle = np.degrees(np.arctan2(east, north) - np.arctan2(back_east, back_north))
    zenith, slope = (
        np.degrees(np.arctan2(np.hypot(east, north), up)),
        np.linalg.norm([east, north, up]),
    )
    setup = Setup(ours, marks[0], marks[1], instrument_height=1.6, refraction=0)
    assert_close(setup.observe(angle, zenith, slope, 2).target, marks[2], MICROMETRE)
    assert_close(setup.observe(angle, 360 - zenith, slope, 2).target, marks[2], MICROMETRE)
    sight = setup.set_out(marks[2], 2)
    assert_same_direction((sight.angle, sight.zenith), (angle, zenith))
    assert_close(
        (sight.slope_distance, sight.level_distance), (slope, np.hypot(east, north)), MICROMETRE
    )


def test_refraction_follows_the_textbook_and_closes():
    tutm = system("tutm")
    setup = Setup(tutm, GridPoint(*tutm.forward(33, 39), 0))
    level = setup.observe(45, 90, 2000)
    assert_close(level.target.height, (1 - 0.13) * 2000**2 / (2 * 6_373_000), LENGTH)
    again = setup.set_out(level.target)
    assert_close((again.angle, again.zenith, again.slope_distance), (45, 90, 2000), 1e-8)
