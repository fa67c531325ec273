import numpy as np
import pytest
from reference import LENGTH, assert_close, assert_same_direction, geodesics

from tekdilim.core import (
    GRS80,
    HAYFORD,
    AntipodalError,
    Ellipsoid,
    geodesic_direct,
    geodesic_inverse,
)


@pytest.mark.parametrize("ellipsoid", [GRS80, HAYFORD, Ellipsoid(6371000, 0)])
def test_both_problems_match_geographiclib(ellipsoid):
    random = np.random.default_rng(4)
    lon, lat, azimuth = random.uniform((-180, -89, 0), (180, 89, 360), (1000, 3)).T
    length = 10 ** random.uniform(2, 7.27, 1000)
    lines = [geodesics(ellipsoid).Direct(*row) for row in zip(lat, lon, azimuth, length)]
    lon2, lat2, onward = np.array([(line["lon2"], line["lat2"], line["azi2"]) for line in lines]).T
    line = geodesic_inverse(ellipsoid, lon, lat, lon2, lat2)
    assert_close(line.length, length, LENGTH)
    assert_same_direction(line.azimuth, azimuth)
    assert_same_direction(line.back_azimuth, onward + 180)
    end = geodesic_direct(ellipsoid, lon, lat, azimuth, length)
    assert_close(geodesic_inverse(ellipsoid, end.lon, end.lat, lon2, lat2).length, 0, LENGTH)
    assert_same_direction(end.back_azimuth, onward + 180)


@pytest.mark.parametrize(
    "ends", [(0, 0, 90, 0), (10, -90, 10, 0), (30, 10, 30, 60), (179, 5, -179, 5)]
)
def test_equator_pole_meridian_and_date_line(ends):
    expected = geodesics(GRS80).Inverse(ends[1], ends[0], ends[3], ends[2])
    line = geodesic_inverse(GRS80, *ends)
    assert_close(line.length, expected["s12"], LENGTH)
    assert_same_direction(line.azimuth, expected["azi1"])


@pytest.mark.parametrize("ends", [(35, 39, 35, 39), (180, 0, -180, 0), (0, 90, 50, 90)])
def test_coincident_points_have_no_azimuth(ends):
    line = geodesic_inverse(GRS80, *ends)
    assert line.length == 0
    assert np.isnan(line[1:]).all()


def test_near_the_antipode_it_is_right_or_it_fails():
    outcomes = set()
    for lat, east, north in np.random.default_rng(5).uniform((-80, -2, -2), (80, 2, 2), (300, 3)):
        try:
            line = geodesic_inverse(GRS80, 0, lat, 180 + east, north - lat)
        except AntipodalError:
            outcomes.add("refused")
        else:
            outcomes.add("solved")
            expected = geodesics(GRS80).Inverse(lat, 0, north - lat, 180 + east)
            assert_close(line.length, expected["s12"], LENGTH)
            assert_same_direction(line.azimuth, expected["azi1"], 0.001 / 3600)
    assert outcomes == {"refused", "solved"}
    with pytest.raises(AntipodalError, match="opposite"):
        geodesic_inverse(GRS80, 0, 0, 180, 0)


def test_bad_input_is_nan():
    assert np.isnan(geodesic_inverse(GRS80, [np.nan, 0], [0, 91], 1, 1)).all()
    assert np.isnan(geodesic_direct(GRS80, 0, 91, 0, 1)).all()
