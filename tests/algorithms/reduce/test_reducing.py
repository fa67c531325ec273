import numpy as np
import pyproj
import pytest
from layers import Log, column, coordinates, layer, output, path_text, points, run
from qgis.core import QgsProcessingException, QgsWkbTypes
from reference import (
    DIRECTION,
    LENGTH,
    SCALE,
    assert_close,
    assert_same_direction,
    ellipsoid_area,
    geodesics,
    proj_factors,
    proj_of,
)

from tekdilim.core import GRS80, system

TUTM = system("tutm")
TM33 = pyproj.Proj(5255)
CART = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform
TRACK = np.array([(450e3, 4400e3), (480e3, 4440e3), (560e3, 4430e3)])


def values(source, *names):
    return np.array([column(source, name) for name in names], dtype=float)


def geodesic(start, end):
    (lon1, lat1), (lon2, lat2) = TM33(*start, inverse=True), TM33(*end, inverse=True)
    return geodesics(GRS80).Inverse(lat1, lon1, lat2, lon2)


def test_point_factors_match_proj_and_never_overwrite_a_field():
    source = layer(
        "Point",
        5252,
        ("Point (29 41)", "mine"),
        (None, "x"),
        ("Point (120 41)", "y"),
        fields="SCALE:string",
    )
    log = Log()
    result = output("pointfactors", log, INPUT=source, ANGLE_UNIT=1)
    scale, convergence = proj_factors(TUTM, 29, 41)
    assert_close(values(result, "east", "north")[:, 0], (-547042.5232, 4560977.9597), LENGTH)
    assert_close(values(result, "scale_2", "conv")[:, 0], (scale, convergence / 0.9), SCALE)
    assert column(result, "SCALE") == ["mine", "x", "y"]
    assert column(result, "east")[1:] == [None, None]
    assert column(result, "k_comb") == [None] * 3
    assert result.fields().field("conv").alias() == "Convergence (gon)"
    assert "Feature ids: 3." in log.text
    assert coordinates(result).tolist() == [[29, 41], [120, 41]]


@pytest.mark.parametrize(
    ("options", "heights"),
    [
        ({}, (900, 900)),
        ({"GEOID_HEIGHT": 36}, (936, 936)),
        ({"HEIGHT": 0}, (0, 0)),
        ({"HEIGHT_FIELD": "kot"}, (85.5, np.nan)),
        ({"HEIGHT_FIELD": "kot", "HEIGHT": 10, "GEOID_HEIGHT": 30}, (115.5, 40)),
        ({"HEIGHT_FROM_Z": False}, (np.nan, np.nan)),
    ],
)
def test_where_heights_come_from(options, heights):
    source = layer(
        "PointZ",
        5252,
        ("PointZ (33 39 900)", "85,5"),
        ("PointZ (33 39 900)", None),
        fields="kot:string",
    )
    found = values(output("pointfactors", INPUT=source, **options), "k_elev")[0]
    np.testing.assert_allclose(found, 1 / (1 + np.array(heights) / 6373649), atol=1e-9, rtol=0)


def test_multipoints_give_a_row_a_point(tmp_path):
    source = layer(
        "MultiPoint", 5252, ("MultiPoint ((29 41), (30 40))", 7), (None, 8), fields="fid:integer"
    )
    result = output("pointfactors", INPUT=source, OUTPUT=tmp_path / "a.gpkg")
    assert column(result, "src_fid") == [7, 7, 8]
    assert_close(column(result, "east")[:2], proj_of(TUTM)([29, 30], [41, 40])[0], LENGTH)


@pytest.mark.parametrize("index", range(5))
def test_sides_match_geographiclib_in_every_system(tmp_path, index):
    wkt = f"MultiLineString ({path_text(TRACK)}, {path_text(TRACK[::-2])})"
    source = layer("MultiLineString", 5255, (wkt, 1), (None, 2), fields="fid:integer")
    result = output("reducelines", INPUT=source, SYSTEM=index, OUTPUT=tmp_path / "a.gpkg")
    lines = [geodesic(TRACK[a], TRACK[b]) for a, b in ((0, 1), (1, 2), (2, 0))]
    s_ell, azimuth, bearing, tt, conv = values(
        result, "s_ell", "azimuth", "bearing", "tt_start", "conv_start"
    )[:, :3]
    assert_close(s_ell, [line["s12"] for line in lines], LENGTH)
    assert_same_direction(azimuth, [line["azi1"] for line in lines])
    assert_same_direction(bearing + tt + conv, azimuth)
    assert list(zip(*(column(result, name) for name in ("src_fid", "part", "side")))) == [
        (1, 1, 1),
        (1, 1, 2),
        (1, 2, 1),
        (2, None, None),
    ]
    assert column(result, "s_ground") == [None] * 4
    assert coordinates(result).tolist() == TRACK[[0, 1, 1, 2, 2, 0]].tolist()


def test_series_gon_and_heights_along_a_line():
    source = layer("LineStringZ", 5255, "LineStringZ (450000 4400000 500, 450000 4430000 1500)")
    exact, series = (
        output("reducelines", INPUT=source, METHOD=method, ANGLE_UNIT=1) for method in (0, 1)
    )
    assert 0 < abs(values(exact, "s_ell") - values(series, "s_ell")) < 0.005
    assert_same_direction(
        values(exact, "azimuth") * 0.9, geodesic((450000, 4400000), (450000, 4430000))["azi1"]
    )
    assert_close(values(exact, "s_ground") / values(exact, "s_ell"), 1 + 1000 / 6361680, 1e-8)
    assert exact.wkbType() == QgsWkbTypes.Type.LineStringZ


def test_totals_follow_arcs(tmp_path):
    half_circle = "CompoundCurve (CircularString (499000 4400000, 500000 4401000, 501000 4400000))"
    source = layer("CompoundCurve", 5255, half_circle, f"CompoundCurve ({path_text(TRACK)})", None)
    result = output("reducelines", INPUT=source, ROWS=1, TARGET_CRS="EPSG:5255")
    assert_close(column(result, "s_grid")[0], 1000 * np.pi, LENGTH)
    assert_close(
        column(result, "s_ell")[1],
        geodesic(*TRACK[:2])["s12"] + geodesic(*TRACK[1:])["s12"],
        LENGTH,
    )
    assert column(result, "s_grid")[2] is None
    assert result.wkbType() == source.wkbType()
    run("reducelines", INPUT=source, ROWS=1, OUTPUT=tmp_path / "table.csv")
    assert "s_ell" in (tmp_path / "table.csv").read_text()


def test_areas_with_holes_parts_and_arcs():
    ring = np.array([(0, 0), (3000, 200), (1000, 2500), (0, 0)]) + TUTM.forward(28, 41)
    hole, island = (ring - ring[0]) / 10 + ring[0] + 800, ring + 9000
    wkt = f"MultiSurface (Polygon ({path_text(ring)}, {path_text(hole)}), Polygon ({path_text(island)}))"
    circle = "MultiSurface (CurvePolygon (CircularString (0 4e6, 100 4000100, 200 4e6, 100 3999900, 0 4e6)))"
    bow_tie = "MultiSurface (Polygon ((0 4e6, 9 4000009, 9 4e6, 0 4000005, 0 4e6)))"
    log = Log()
    result = output(
        "reduceareas",
        log,
        INPUT=layer("MultiSurface", "tutm", wkt, circle, bow_tie, None),
        HEIGHT=1000,
    )
    grid, ellipsoid, ground = values(result, "a_grid", "a_ell", "a_ground")
    expected = np.dot(
        [1, -1, 1], [ellipsoid_area(TUTM, part[:-1]) for part in (ring, hole, island)]
    )
    assert_close(ellipsoid[0], expected, 1e-8 * expected)
    assert_close(ground[0] / ellipsoid[0], (1 + 1000 / 6375120) ** 2, 1e-8)
    assert_close(grid[:2], (3.65e6 * 1.99, np.pi * 1e4), 0.001)
    assert np.isnan(grid[2:]).all()
    assert "invalid polygons" in log.text


def test_divided_sides_keep_the_layers_own_course():
    box = layer("Polygon", 5252, "Polygon ((30 38, 32 38, 32 40, 30 40, 30 38))")
    equal_area = np.array(pyproj.Proj("+proj=cea +ellps=GRS80")([30, 32], [38, 40]))
    assert column(output("reduceareas", INPUT=box, DENSIFY=50), "a_ell")[0] == pytest.approx(
        np.diff(equal_area).prod(), rel=1e-8
    )


def test_wrong_geometry_and_a_crs_that_is_no_system_are_refused():
    with pytest.raises(QgsProcessingException, match="does not take"):
        run("reduceareas", INPUT=points(5255, TRACK[0]))
    with pytest.raises(QgsProcessingException, match="Choose a preset"):
        run("pointfactors", INPUT=points(5255, TRACK[0]), TARGET_CRS="EPSG:3857")


def test_every_kind_of_coordinates():
    source = points(5255, (*TRACK[0], 800), (*TRACK[1], 1000))
    result = output("convertcoordinates", INPUT=source, KINDS=list(range(6)), GEOID_HEIGHT=36)
    lon, lat, height = (*TM33(*TRACK[:2].T, inverse=True), np.array([836.0, 1036.0]))
    assert_close(values(result, "lon", "lat", "h_ell"), (lon, lat, height), 1e-11)
    assert_close(values(result, "geoc_u", "geoc_v", "geoc_w"), CART(lon, lat, height), 1e-6)
    local = f"+proj=topocentric +ellps=GRS80 +lon_0={lon[0]} +lat_0={lat[0]} +h_0=836"
    expected = pyproj.Transformer.from_pipeline(local).transform(*CART(lon, lat, height))
    assert_close(values(result, "loc_east", "loc_north", "loc_up"), expected, 1e-6)
    assert_close(
        values(result, "iso_lat")[0],
        pyproj.Proj("+proj=merc +ellps=GRS80")(lon, lat)[1] / GRS80.a,
        1e-12,
    )
    east, north = proj_of(system("double"))(lon, lat)
    radius = GRS80.gauss_radius(39)
    assert_close(
        values(result, "gc_east", "gc_north"),
        (east, radius * np.arcsin(np.tanh(north / radius))),
        1e-6,
    )
    assert_close(
        values(result, "gc_eps")[0], proj_factors(system("double"), lon, lat)[1], DIRECTION
    )
    assert_close(values(result, "sph_lat")[0], lat, 0.07)
    assert column(
        output("convertcoordinates", INPUT=points(5255, TRACK[0]), KINDS=[1]), "geoc_u"
    ) == [None]
    with pytest.raises(
        QgsProcessingException, match=r"only in part\. Fill in “Local origin: latitude"
    ):
        run("convertcoordinates", INPUT=source, KINDS=[2], ORIGIN_LON=33)


def test_a_provinces_area_fits_a_shapefile(tmp_path):
    box, log = layer("Polygon", 5252, "Polygon ((30 38, 32 38, 32 40, 30 40, 30 38))"), Log()
    stored = output("reduceareas", log, INPUT=box, OUTPUT=tmp_path / "a.shp")
    assert_close(column(stored, "a_ell"), column(output("reduceareas", INPUT=box), "a_ell"), 1e-4)
    assert "format reports" not in log.text
