import re

import numpy as np
import pyproj
import pytest
from languages import in_turkish
from layers import Log, column, coordinates, crs, layer, output, path_text, points, run, write_dem
from qgis.core import QgsPointXY, QgsProcessingException, QgsRasterLayer, QgsVectorLayer
from reference import assert_close, proj_factors, proj_of

from tekdilim.core import system
from tekdilim.gis.crs.systems import same_grid
from tekdilim.gis.reading.turkiye import outline_uri, provinces_uri


def by_name(table, field):
    return dict(zip(column(table, "name"), column(table, field)))


def proj_ppm(wkt, lon, lat):
    return (np.array(pyproj.Proj(wkt).get_factors(lon, lat).meridional_scale) - 1) * 1e6


def test_turkiye_ranks_as_published(tmp_path):
    result = run(
        "comparesystems",
        EXTRA_CRS="EPSG:5637",
        MORE_CRS="EPSG:3857; EPSG:3035",
        REPORT=tmp_path / "r.html",
    )
    table = result["OUTPUT"]
    worst = by_name(table, "worst_ppm")
    assert_close(
        [worst[f"TUREF / {name}"] for name in ("TUTM", "Great-circle double", "LCC")],
        (8677, 1732, 1174),
        1,
    )
    assert column(table, "worst_ppm") == sorted(worst.values())
    assert -24500 < by_name(table, "min_ppm")["TUREF / LCC Europe (EPSG:5637)"] < -23500
    assert {"TUREF / TM36", "TUREF / UTM zone 36N"} <= set(worst)
    # The equal-area CRS is judged by its worst direction.
    factors = pyproj.Proj(3035).get_factors(*coordinates(QgsVectorLayer(outline_uri())).T)
    (equal_area,) = (name for name in worst if "3035" in name)
    assert_close(worst[equal_area], (max(factors.tissot_semimajor) - 1) * 1e6, 1)
    assert_close(by_name(table, "max_angle")[equal_area], max(factors.angular_distortion) * 3600, 1)
    assert result["RECOMMENDATION"].startswith("Use TUREF / LCC:")
    page = (tmp_path / "r.html").read_text()
    assert page.count("<svg") == 4
    assert not re.search(r"https?:|<script|<link", page)


def test_the_mean_and_the_reductions_over_an_extent():
    table = output("comparesystems", EXTENT="38,44,37,41 [EPSG:5252]")
    lon, lat = np.meshgrid(np.linspace(38, 44, 301), np.linspace(37, 41, 201))
    scale, convergence = proj_factors(system("tutm"), lon.ravel(), lat.ravel())
    mean = np.average(scale - 1, weights=np.cos(np.radians(lat.ravel()))) * 1e6
    assert by_name(table, "mean_ppm")["TUREF / TUTM"] == pytest.approx(mean, rel=0.01)
    assert_close(by_name(table, "max_conv")["TUREF / TUTM"], convergence.max(), 1e-6)
    farthest = proj_of(system("tutm"))(44, 37)[0]
    assert by_name(table, "max_tt")["TUREF / TUTM"] == pytest.approx(
        206265 * 1e4 * farthest / 2 / 6.372e6**2, rel=0.01
    )


def test_a_narrow_area_needs_only_a_centred_zone_and_names_stay_text(tmp_path, project):
    project.setCrs(crs(system("lcc", lat_1=30, name='<script>"Şişli"</script>')))
    railway = layer("LineString", 5252, "LineString (33.6 37, 35.4 41)", name="<b>Hat</b>")
    result = run("comparesystems", INPUT=railway, STUDY=True, REPORT=tmp_path / "r.html")
    assert "Under 6°" in result["RECOMMENDATION"]
    assert column(result["OUTPUT"], "name")[0] == "TUREF / Gauss-Kruger CM 34.5"
    assert "project" in column(result["OUTPUT"], "role")
    page = (tmp_path / "r.html").read_text()
    assert "&lt;b&gt;Hat" in page
    assert "&lt;script&gt;&quot;Şişli" in page
    assert "<script" not in page
    assert page.count("<polyline") == 20 * 3 * 2


def test_no_system_is_listed_twice(project):
    project.setCrs(crs("lcc"))
    table = output("comparesystems", EXTRA_CRS="EPSG:5256", MORE_CRS="EPSG:5637; EPSG:5637")
    assert sorted(column(table, "role")) == ["added", *["preset"] * 5, "utm", "zone3"]


def test_the_turkish_report_has_decimal_commas_and_turkish_names(tmp_path):
    with in_turkish():
        run(
            "comparesystems",
            EXTENT="32,34,39,40 [EPSG:5252]",
            STUDY=True,
            REPORT=tmp_path / "r.html",
        )
    page = (tmp_path / "r.html").read_text()
    text = re.sub(
        r"<code.*?</code>|Tek Dilim [\d.]+|QGIS [\d.]+|<[^>]*>", " ", page.partition("<body>")[2]
    )
    assert '<html lang="tr">' in page
    assert "32,00°" in text
    assert "TUREF / Büyük daire çift tasviri" in text
    assert not re.search(r"\d\.\d|Great|LCC|zone", text)


def test_bad_candidates_are_refused():
    with pytest.raises(QgsProcessingException, match="not a projected CRS"):
        run("comparesystems", EXTRA_CRS="EPSG:4326")
    with pytest.raises(QgsProcessingException, match="EPSG:1 is not a CRS"):
        run("comparesystems", MORE_CRS="EPSG:1")


def test_a_design_for_turkiye_reaches_740_ppm_and_is_a_target_crs():
    result = run("designsystem", INPUT=outline_uri())
    assert result["MAX_PPM"] <= 740
    assert result["CRS"] == run("designsystem", INPUT=outline_uri())["CRS"]
    inside = output("native:pointsalonglines", INPUT=provinces_uri(), DISTANCE=0.05)
    lon, lat = np.vstack([coordinates(inside), coordinates(QgsVectorLayer(outline_uri()))]).T
    assert_close(np.abs(proj_ppm(result["CRS"], lon, lat)).max(), result["MAX_PPM"], 0.5)
    assert coordinates(output("reproject", INPUT=outline_uri(), TARGET_CRS=result["CRS"])).min() > 0
    assert not re.search(r"=-?\d+\.\d{9}", pyproj.CRS(result["CRS"]).name)


def test_a_side_is_fitted_along_its_whole_course():
    ends = np.transpose(proj_of(system("lcc"))([30, 34.5], [38, 39.2]))
    result = run(
        "designsystem",
        INPUT=layer("LineString", "lcc", f"LineString {path_text(ends)}"),
        NAME="Hat 1",
    )
    lon, lat = proj_of(system("lcc"))(*np.linspace(*ends, 500).T, direction="INVERSE")
    assert_close(np.abs(proj_ppm(result["CRS"], lon, lat)).max(), result["MAX_PPM"], 0.01)
    assert result["MAX_PPM"] < 2
    assert pyproj.CRS(result["CRS"]).name == "Hat 1"


def test_a_design_against_the_ground_sees_a_mountain_inside_the_outline(tmp_path):
    heights = np.full((100, 100), 1000.0)
    heights[45:55, 45:55] = 2274
    dem = write_dem(tmp_path / "dem.tif", heights, west=32.95, north=40.05, cell=0.001)
    site = layer(
        "Polygon",
        5252,
        "Polygon ((32.96 39.96, 33.04 39.96, 33.04 40.04, 32.96 40.04, 32.96 39.96))",
    )
    assert_close(run("designsystem", INPUT=site, DEM=dem, GEOID_HEIGHT=0)["MAX_PPM"], 100, 0.3)
    level = run("designsystem", INPUT=site, HEIGHT=1238, GEOID_HEIGHT=37)
    assert level["MAX_PPM"] < 0.2
    assert_close(proj_ppm(level["CRS"], 33, 40), 200, 0.3)
    with pytest.raises(QgsProcessingException, match="no height for"):
        run("designsystem", DEM=dem)


def test_a_design_needs_ground():
    assert run("designsystem", INPUT=points(5255, (5e5, 44e5)))["MAX_PPM"] < 0.05
    with pytest.raises(QgsProcessingException, match="no geometry"):
        run("designsystem", INPUT=layer("Point", 5255, None))


def sample(raster, chosen, lon, lat):
    return raster.dataProvider().sample(QgsPointXY(*proj_of(chosen)(lon, lat)), 1)[0]


@pytest.mark.parametrize("quantity", [0, 1])
@pytest.mark.parametrize(("index", "name"), [(0, "tutm"), (1, "double"), (3, "lcc")])
def test_the_map_shows_projs_values_and_reopens_styled(tmp_path, index, name, quantity):
    result = run(
        "distortionmap",
        SYSTEM=index,
        QUANTITY=quantity,
        OUTPUT=tmp_path / "m.tif",
        ISOLINES=tmp_path / "i.gpkg",
    )
    raster, isolines, chosen = (
        QgsRasterLayer(result["OUTPUT"]),
        QgsVectorLayer(result["ISOLINES"]),
        system(name),
    )
    assert same_grid(raster.crs(), crs(name))
    assert raster.renderer().type() == "singlebandpseudocolor"
    assert isolines.labelsEnabled()

    def expected(lon, lat):
        scale, convergence = proj_factors(chosen, lon, lat)
        return convergence if quantity else (scale - 1) * 1e6

    assert_close(sample(raster, chosen, 30, 37), expected(30, 37), 0.02 if quantity else 15)
    assert isolines.featureCount() >= 5
    for line in isolines.getFeatures():
        middle = line.geometry().interpolate(line.geometry().length() / 2).asPoint()
        lon, lat = proj_of(chosen)(middle.x(), middle.y(), direction="INVERSE")
        assert_close(expected(lon, lat), line["value"], 0.02 if quantity else 15)


def test_with_a_dem_the_map_is_against_the_ground(tmp_path):
    heights = np.full((600, 600), 1238.0)
    heights[:, 300:] = -9999
    dem = write_dem(tmp_path / "dem.tif", heights, west=35.2, north=39.3, cell=0.001)
    result = run(
        "distortionmap",
        Log(),
        EXTENT="35.3,35.7,38.8,39.2 [EPSG:5252]",
        DEM=dem,
        GEOID_HEIGHT=37,
        OUTPUT=tmp_path / "m.tif",
    )
    raster = QgsRasterLayer(result["OUTPUT"])
    assert_close(sample(raster, system("tutm"), 35.49, 39), -200, 0.1)
    assert np.isnan(sample(raster, system("tutm"), 35.6, 39))


def test_a_cell_larger_than_the_area_is_named_as_the_cause():
    with pytest.raises(QgsProcessingException, match="cell is larger than the area"):
        run("distortionmap", CELL_SIZE=1e9, OUTPUT="TEMPORARY_OUTPUT")
