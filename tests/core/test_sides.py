import numpy as np
import pyproj
import pytest
from reference import (
    ARCSECOND,
    DIRECTION,
    LENGTH,
    assert_close,
    assert_same_direction,
    dms,
    geodesics,
    proj_factors,
    proj_of,
    turkish_points,
)

from tekdilim.core import (
    PRESETS,
    GreatCircle,
    ParameterError,
    reduce_sides,
    system,
    system_from_wkt,
)
from tekdilim.core.series import double, gauss_kruger
from tekdilim.core.series.simpson import line_scale


def side_from(ours, lat, lon, azimuth, length=100_000):
    end = geodesics(ours.ellipsoid).Direct(lat, lon, azimuth, length)
    return (*proj_of(ours)(lon, lat), *proj_of(ours)(end["lon2"], end["lat2"])), end


@pytest.mark.parametrize("name", PRESETS)
def test_exact_matches_geographiclib_from_100_m_to_2000_km(name):
    ours, random = system(name, k_0=0.9996, x_0=1e6), np.random.default_rng(6)
    lon, lat = turkish_points(500)
    azimuth, length = random.uniform(0, 360, 500), np.geomspace(100, 2e6, 500)
    azimuth[-50:] = np.where(lon[-50:] < 35.5, 100, 260)  # stay inside TUTM's 30°
    grids, ends = zip(*(side_from(ours, *row) for row in zip(lat, lon, azimuth, length)))
    lon2, lat2, onward = np.array([(end["lon2"], end["lat2"], end["azi2"]) for end in ends]).T
    e1, n1, e2, n2 = np.array(grids).T
    sides, bearing = reduce_sides(ours, e1, n1, e2, n2), np.degrees(np.arctan2(e2 - e1, n2 - n1))
    assert_close(sides.ellipsoid_length, length, LENGTH)
    assert_close(sides.grid_length, np.hypot(e2 - e1, n2 - n1), 1e-9)
    assert_same_direction(sides.azimuth, azimuth)
    assert_same_direction(sides.back_azimuth, onward + 180)
    start, end = (
        azimuth - proj_factors(ours, lon, lat)[1],
        onward - proj_factors(ours, lon2, lat2)[1],
    )
    assert_same_direction(sides.arc_to_chord_start, start - bearing)
    assert_same_direction(sides.arc_to_chord_end, end - bearing)


@pytest.mark.parametrize("name", PRESETS)
def test_short_sides_carry_no_noise(name):
    ours, length = system(name), np.geomspace(0.01, 200, 300)
    east, north = ours.forward(27, 41.5)
    sides = reduce_sides(ours, east, north, east + 0.6 * length, north + 0.8 * length)
    # PROJ's scale on both sides of the line gives its curvature, and so T − t.
    ends = [proj_of(ours)(east + k * 800, north - k * 600, direction="INVERSE") for k in (1, -1)]
    right, left = (proj_factors(ours, *point)[0] for point in ends)
    assert_close(
        sides.arc_to_chord_start, np.degrees(np.log(right / left) / 2000 * length / 2), DIRECTION
    )
    assert_close(
        sides.arc_to_chord_start[:100] / length[:100],
        sides.arc_to_chord_start[99] / length[99],
        DIRECTION / 100,
    )
    middle = proj_of(ours)(east + 0.3 * length, north + 0.4 * length, direction="INVERSE")
    assert_close(sides.line_scale, proj_factors(ours, *middle)[0], 2e-10)


@pytest.mark.parametrize("method", ["exact", "series"])
@pytest.mark.parametrize("name", ["tutm", "double", "lcc"])
def test_no_length_and_no_domain(name, method):
    east, north = system(name).forward(30, 40)
    nothing = reduce_sides(system(name), east, north, east, north, method, height=100)
    assert nothing.grid_length == nothing.ellipsoid_length == nothing.ground_length == 0
    assert np.isnan([nothing.bearing, nothing.azimuth, nothing.arc_to_chord_start]).all()
    outside = reduce_sides(system(name), east, north, 2e7, 3e7, method, height=100)
    assert np.isnan(list(vars(outside).values())).all()


def test_ground_length_is_the_distance_at_height():
    tutm, cart = (
        system("tutm"),
        pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform,
    )
    for azimuth in (0, 50, 90):
        grid, end = side_from(tutm, 39, 30, azimuth, 500)
        sides = reduce_sides(tutm, *grid, height=2000)
        chord = np.subtract(cart(30, 39, 2000), cart(end["lon2"], end["lat2"], 2000))
        assert_close(sides.ground_length, np.linalg.norm(chord), 1e-6)
        assert_close(sides.combined_factor * sides.ground_length, sides.grid_length, 1e-9)
        assert_close(sides.elevation_factor * sides.ground_length, 500, 1e-6)
    assert np.isnan(reduce_sides(tutm, *grid).ground_length)


def test_flinders_peak_to_buninyong():
    mga = system_from_wkt(pyproj.CRS(28355).to_wkt())
    side = reduce_sides(mga, 273741.2966, 5796489.7769, 228854.0513, 5828259.0384)
    assert_close((side.ellipsoid_length, side.grid_length), (54972.271, 54992.279), 0.001)
    assert_close(side.bearing + side.arc_to_chord_start, dms(305, 17, 1.72), 0.01 * ARCSECOND)
    assert_close(
        (side.arc_to_chord_start * 3600, side.arc_to_chord_end * 3600), (-19.459, 20.667), 0.001
    )
    assert_close(mga.scale(*mga.inverse(273741.2966, 5796489.7769)), 1.00023056, 1e-8)


@pytest.mark.parametrize(
    ("start", "difference", "arc_to_chord", "chord_midpoint", "mean_of_ends"),
    [
        ((36, 36, 0), -2.474, 11.4081, -0.05, 0.05),
        ((36, 39, 0), -121.311, 79.8505, -2.3, 2.7),
        ((39, 42, 0), -385.786, 142.1918, -0.8, 15.1),
        ((39, 26.5, 90), -658.008, 18.9804, 22.8, 16.5),
        ((41.5, 26.5, 90), -607.470, 19.1887, 30.3, 28.2),
        ((41.5, 26.5, 135), -639.043, 144.3881, 24.6, 241.8),
    ],
)
def test_tutm_sides_of_100_km(start, difference, arc_to_chord, chord_midpoint, mean_of_ends):
    tutm = system("tutm", "ED50")
    grid, end = side_from(tutm, *start)
    exact, series = reduce_sides(tutm, *grid), reduce_sides(tutm, *grid, method="series")
    assert_close(exact.ellipsoid_length - exact.grid_length, difference, 0.0005)
    assert_close(exact.arc_to_chord_start * 3600, arc_to_chord, 0.0001)
    assert_close((exact.ellipsoid_length - series.ellipsoid_length) * 1e3, chord_midpoint, 0.06)
    assert_close(series.arc_to_chord_start, exact.arc_to_chord_start, 0.15 * ARCSECOND)
    assert_close(series.convergence_start, exact.convergence_start, 0.01 * ARCSECOND)
    lon, lat = np.linspace((start[1], start[0]), (end["lon2"], end["lat2"]), 3).T
    by_mean = exact.grid_length / line_scale(*gauss_kruger.scale(tutm.ellipsoid, lon - 35.5, lat))
    assert_close((exact.ellipsoid_length - by_mean) * 1e3, mean_of_ends, 0.06)


def test_the_double_projections_steps_on_100_km():
    ours = system("double", "ED50")
    (e1, n1, e2, n2), end = side_from(ours, 41.5, 26.5, 135)
    sphere = ours.mapping.sphere
    circle, r = GreatCircle(sphere.radius, sphere.phi_0), sphere.radius
    on_sphere = sphere.forward([26.5, end["lon2"]], [41.5, end["lat2"]])
    east, north, epsilon = circle.from_sphere(*on_sphere)
    arc, chord = circle.inverse(east[0], north[0], east[1], north[1]), np.hypot(e2 - e1, n2 - n1)
    assert_close(epsilon[0], -5.656630497, 1e-9)
    assert_close((arc.direction + epsilon[0] - 135) * 3600, -0.012215, 2e-6)
    assert_close((arc.direction - np.degrees(np.arctan2(e2 - e1, n2 - n1))) * 3600, -46.51977, 1e-5)
    assert_close((arc.length - chord, 100_000 - arc.length), (-94.46916, 0.01248), 1e-5)
    assert_close(double.arc_to_chord(r, e1, n1, e2, n2) * 3600, -46.51957, 1e-5)
    assert_close(double.sphere_less_plane(r, n1, n2, chord), -94.46832, 1e-5)
    for long, tolerance in ((True, 2e-5), (False, 3e-4)):
        psi = double.azimuth_corrections(sphere, *on_sphere[1], 135, arc.length, long)
        back = arc.back_direction + epsilon[1] - 180 - end["azi2"]
        assert_close(np.array(psi) * 3600, (-0.012215, back * 3600), tolerance)


def test_the_long_scale_series_follows_the_sphere():
    sphere, lat = system("double", "ED50").mapping.sphere, np.linspace(35.5, 42.5, 15)
    assert_close(double.sphere_scale(sphere, sphere.forward(35, lat)[1]), sphere.scale(lat), 2e-12)


@pytest.mark.parametrize(
    ("name", "metres", "seconds"),
    [("tutm", 0.01, 0.03), ("double", 1e-3, 1e-3), ("lcc", 1e-4, 1e-4)],
)
def test_series_honour_scale_and_false_origin(name, metres, seconds):
    ours = system(name, k_0=0.995, x_0=1e6, y_0=2e6)
    east, north = ours.forward(*turkish_points(200))
    ends = east + 6000, north - 8000
    exact, series = (
        reduce_sides(ours, east, north, *ends, method) for method in ("exact", "series")
    )
    assert_close(series.ellipsoid_length, exact.ellipsoid_length, metres)
    assert_same_direction(series.azimuth, exact.azimuth, seconds * ARCSECOND)
    assert_same_direction(series.back_azimuth, exact.back_azimuth, seconds * ARCSECOND)


def test_the_manuals_worked_example():
    tutm, start, end = system("tutm"), (-542967.052, 4559659.343), (-536967.052, 4567659.343)
    side = reduce_sides(tutm, *start, *end, "series", height=887)
    scales = gauss_kruger.scale(
        tutm.ellipsoid,
        [-6.45071403, -6.41877385, -6.3867985],
        [40.99091724, 41.02869495, 41.06646632],
    )
    assert_close(scales, (1.0036291, 1.0035891, 1.0035492), 5e-8)
    assert_close((side.ellipsoid_length, side.ground_length), (9964.237, 9965.625), 0.0005)
    assert_close(side.azimuth, dms(32, 37, 30.92), 0.005 * ARCSECOND)
    assert_close(8000 * (2 * start[0] + end[0]) / 6 / 6375143**2 * 206265, -10.98, 0.005)


def test_an_unknown_method_is_refused():
    with pytest.raises(ParameterError, match="exact, series"):
        reduce_sides(system("tutm"), 0, 0, 1, 1, method="quick")


def test_great_circle_coordinates_are_an_oblique_graticule():
    radius, (lon, lat) = 6372000.0, turkish_points(50)
    circle, dlam = GreatCircle(radius, 39), lon - 35
    rotated = pyproj.Proj(f"+proj=ob_tran +o_proj=eqc +o_lat_p=51 +o_lon_p=0 +R={radius}")
    east, north, epsilon = circle.from_sphere(dlam, lat)
    assert_close((east, north), rotated(dlam, lat), 1e-6)
    assert_close(circle.to_sphere(east, north), (dlam, lat, epsilon), 1e-12)
    azimuth, back, length = pyproj.Geod(a=radius, f=0).inv(dlam[1:], lat[1:], dlam[:-1], lat[:-1])
    side = circle.inverse(east[1:], north[1:], east[:-1], north[:-1])
    assert_close(side.length, length, 1e-6)
    assert_same_direction(side.direction + epsilon[1:], azimuth)
    assert_same_direction(side.back_direction + epsilon[:-1], back)
    end = circle.direct(east[1:], north[1:], side.direction, length)
    assert_close(end, (east[:-1], north[:-1], side.back_direction), 1e-6)
    assert np.isnan(circle.inverse(1, 2, 1, 2).direction)
