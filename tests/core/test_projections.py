import pickle

import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import (
    ARCSECOND,
    DIRECTION,
    MICROMETRE,
    PRESET_DEFINITIONS,
    SCALE,
    assert_close,
    dms,
    proj_factors,
    proj_of,
    turkish_points,
)

from tekdilim.core import (
    GRS80,
    HAYFORD,
    PRESETS,
    Datum,
    Ellipsoid,
    GaussSphere,
    Klotz,
    ParameterError,
    SphereMercator,
    System,
    system,
)
from tekdilim.core.arrays import BLOCK

DEGREES = MICROMETRE / 111_000


def assert_matches_proj(ours, lon, lat):
    east, north = proj_of(ours)(lon, lat)
    assert_close(ours.forward(lon, lat), (east, north), MICROMETRE)
    back_lon, back_lat = ours.inverse(east, north)
    assert_close(((back_lon - lon + 180) % 360 - 180) * np.cos(np.radians(lat)), 0, DEGREES)
    assert_close(back_lat, lat, DEGREES)
    scale, convergence = proj_factors(ours, lon, lat)
    assert_close(ours.scale(lon, lat), scale, SCALE)
    assert_close(ours.convergence(lon, lat), convergence, DIRECTION)


@pytest.mark.parametrize("name", PRESET_DEFINITIONS)
@pytest.mark.parametrize(
    ("datum", "ellps"), [("TUREF", "GRS80"), ("ED50", "intl"), ("WGS84", "WGS84")]
)
def test_presets_are_the_papers_definitions(name, datum, ellps):
    lon, lat = turkish_points()
    expected = pyproj.Proj(f"{PRESET_DEFINITIONS[name]} +ellps={ellps}")(lon, lat)
    assert_close(system(name, datum).forward(lon, lat), expected, MICROMETRE)


@pytest.mark.parametrize("name", PRESETS)
def test_presets_match_proj_over_turkiye(name):
    assert_matches_proj(system(name), *turkish_points(BLOCK + 100))


@given(
    projection=st.sampled_from(["tmerc", "double", "lcc"]),
    rf=st.sampled_from([0, 150.0, 191.0, 297.0, 299.1528128]),
    lon_0=st.floats(-180, 180),
    lat_0=st.floats(5, 70),
    spread=st.sampled_from([0, 0.5, 4]),
    hemisphere=st.sampled_from([1, -1]),
    k_0=st.floats(0.99, 1.01),
    origin=st.floats(-1e7, 1e7),
)
def test_any_parameters_match_proj(projection, rf, lon_0, lat_0, spread, hemisphere, k_0, origin):
    lat_0 *= hemisphere
    parallels = (
        {"lat_1": lat_0 + 1 - spread, "lat_2": lat_0 + 1 + spread} if projection == "lcc" else {}
    )
    datum = Datum("Test", Ellipsoid(6377000.0, rf))
    ours = System(projection, datum, lon_0, lat_0, k_0=k_0, x_0=origin, y_0=-origin, **parallels)
    random = np.random.default_rng(2)
    lon = (lon_0 + random.uniform(-25, 25, 50) + 180) % 360 - 180
    assert_matches_proj(ours, lon, lat_0 + random.uniform(-10, 10, 50))


@pytest.mark.parametrize("datum", ["TUREF", "ED50"])
def test_klotz_kruger_and_proj_agree_out_to_30_degrees(datum):
    lon, lat = (
        a.ravel() for a in np.meshgrid(np.linspace(5.5, 65.5, 41), np.linspace(-89, 89, 61))
    )
    tutm = system("tutm", datum)
    klotz = Klotz(tutm.ellipsoid, 35.5)
    assert_matches_proj(tutm, lon, lat)
    grid = proj_of(tutm)(lon, lat)
    assert_close(klotz.forward(lon, lat), grid, MICROMETRE)
    assert_close(klotz.forward(lon, lat), tutm.forward(lon, lat), MICROMETRE)
    assert_close(klotz.inverse(*grid), (lon, lat), 10 * DEGREES)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("tutm", (-547042.5232, 4560977.9597)),
        ("double", (-546766.0706, 241641.0661)),
        ("lcc", (-546560.6715, 241559.5660)),
    ],
)
def test_check_point(name, expected):
    assert_close(system(name).forward(29, 41), expected, 5e-5)


@pytest.mark.parametrize(
    ("name", "low", "high"), [("tutm", 0, 10190), ("double", 0, 2320), ("lcc", -341, 1546)]
)
def test_scale_error_over_the_study_area(name, low, high):
    lon, lat = np.meshgrid(np.linspace(25.5, 45, 196), np.linspace(35.5, 42.5, 141))
    ppm = (system(name).scale(lon, lat) - 1) * 1e6
    assert_close((ppm.min(), ppm.max()), (low, high), 1)


def test_the_1983_origin_is_39_degrees_on_the_sphere():
    assert_close(system("double-1983", "ED50").lat_0, dms(39, 3, 25.47149), 1e-5 * ARCSECOND)
    assert_close(system("double-1983").mapping.sphere.phi_0, 39, 1e-13)


def test_the_double_projection_is_its_two_steps():
    lon, lat = turkish_points()
    sphere = GaussSphere(GRS80, 39, 35.5)
    plane = SphereMercator(sphere.radius, sphere.phi_0)
    on_sphere = sphere.forward(lon, lat)
    grid = pyproj.Proj(f"+proj=somerc +R={sphere.radius} +lat_0={sphere.phi_0}")(*on_sphere)
    assert_close(plane.forward(*on_sphere), grid, MICROMETRE)
    assert_close(grid, proj_of(system("double"))(lon, lat), MICROMETRE)
    assert_close(sphere.inverse(*plane.inverse(*grid)), (lon, lat), DEGREES)
    scale, convergence = proj_factors(system("double"), lon, lat)
    assert_close(sphere.scale(lat) * plane.scale(*on_sphere), scale, SCALE)
    assert_close(plane.convergence(*on_sphere), convergence, DIRECTION)


def test_the_sphere_is_within_a_third_of_a_ppm_over_turkiye():
    sphere = GaussSphere(HAYFORD, 39)
    assert 3e-7 < np.abs(sphere.scale(np.linspace(36, 42, 61)) - 1).max() < 3.2e-7


@pytest.mark.parametrize("name", PRESETS)
def test_outside_the_domain_is_nan_without_warnings(name):
    ours = system(name)
    lon = [np.nan, np.inf, 35, 35, 35, 500000, 35]
    lat = [39, 39, 91, np.nan, -np.inf, 39, 39]
    for result in (*ours.forward(lon, lat), *ours.factors(lon, lat)):
        assert np.isnan(result).tolist() == [True] * 6 + [False]
    assert np.isnan(ours.inverse([np.nan, np.inf, 0, 1e300, 0], [0, 0, np.nan, 0, -np.inf])).all()


@pytest.mark.parametrize("name", PRESETS)
def test_whatever_the_inverse_accepts_maps_back(name):
    east, north = np.random.default_rng(3).uniform(-6e7, 6e7, (2, 50_000))
    lon, lat = system(name).inverse(east, north)
    valid = np.isfinite(lon)
    assert 0 < valid.sum() < valid.size
    assert_close(system(name).forward(lon[valid], lat[valid]), (east[valid], north[valid]), 1e-3)


def test_tutm_ends_at_30_degrees():
    assert np.isnan(system("tutm").forward([65.501, 5.499, -144.5], 39)).all()
    assert np.isnan(Klotz().forward([65.501, 5.499], 39)).all()
    beyond = proj_of(system("tutm"))(65.501, 39)
    assert np.isnan([*system("tutm").inverse(*beyond), *Klotz().inverse(*beyond)]).all()


@pytest.mark.parametrize(("name", "lat"), [("tutm", 90), ("tutm", -90), ("lcc", 90)])
def test_poles(name, lat):
    grid = system(name).forward(35.5, lat)
    assert_close(grid, proj_of(system(name))(35.5, lat), 1e-5)
    assert_close(system(name).inverse(*grid)[1], lat, 1e-9)


def test_the_cone_cannot_show_its_opposite_pole():
    assert np.isnan(system("lcc").forward(35.5, -90)).all()


def test_close_parallels_tend_to_the_tangent_cone():
    lon, lat = turkish_points()
    nearly = system("lcc", lat_1=39 - 1e-7, lat_2=39 + 1e-7)
    assert_close(nearly.forward(lon, lat), proj_of(system("lcc-1sp"))(lon, lat), MICROMETRE)


def test_shapes_follow_numpy_and_inputs_are_left_alone():
    lon = np.full((2, 3), 30.0)
    assert system("tutm").forward(lon, [36, 39, 42])[0].shape == (2, 3)
    assert (lon == 30).all()
    assert isinstance(system("lcc").scale(30, 40), float)
    assert system("double").inverse([], [])[0].shape == (0,)


@pytest.mark.parametrize(
    ("name", "parameters", "culprit"),
    [
        ("tutm", {"k_0": 0}, "k_0"),
        ("tutm", {"lon_0": float("nan")}, "lon_0"),
        ("tutm", {"lon_0": 400}, "lon_0"),
        ("tutm", {"x_0": "five"}, "x_0"),
        ("tutm", {"lat_1": 38}, "lat_1"),
        ("tutm", {"lon0": 33}, "lon0"),
        ("tutm", {"datum": "NAD27"}, "datum"),
        ("double", {"lat_0": 90}, "lat_0"),
        ("lcc", {"lat_1": 30, "lat_2": -30}, "lat_1"),
        ("lcc", {"lat_2": 90}, "lat_2"),
        ("lcc", {"lat_0": -90}, "lat_0"),
        ("lcc-1sp", {"lat_2": 41}, "lat_2"),
        ("utm", {}, "system"),
    ],
)
def test_impossible_parameters_are_named(name, parameters, culprit):
    with pytest.raises(ParameterError, match=culprit) as caught:
        system(name, **parameters)
    assert caught.value.parameter == culprit


def test_one_parallel_and_its_origin_follow_each_other():
    assert system("lcc-1sp", lat_0=40) == system("lcc-1sp", lat_1=40)
    assert system("lcc-1sp", lat_0=36, lat_1=40).parameters[-2:] == (40, 40)


def test_a_system_is_an_immutable_value_whose_name_shows_changes():
    mine = system("tutm", "ED50", lon_0=33, k_0=1)
    assert mine.name == "ED50 / TUTM (lon_0=33)"
    assert {mine: 1}[pickle.loads(pickle.dumps(mine))] == 1
    with pytest.raises(AttributeError):
        mine.lon_0 = 36
