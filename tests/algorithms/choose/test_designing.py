"""Designs that face north, what a run leaves behind, and the oblique Mercator as a target."""

import re

import numpy as np
import pyproj
import pytest
from layers import Log, coordinates, crs, layer, output, points, run
from qgis.core import (
    QgsApplication,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsSettings,
    QgsVectorLayer,
)
from reference import LENGTH, assert_close
from runs import sample

from tekdilim.algorithms.provider import ALGORITHMS
from tekdilim.core import ED50, System, system, system_from_wkt
from tekdilim.gis import settings
from tekdilim.gis.crs.prj import prj_text
from tekdilim.gis.crs.systems import register, same_grid, system_of
from tekdilim.gis.reading.turkiye import provinces_uri
from tekdilim.gis.run_log import RunLog

ANKARA = f"{provinces_uri()} AND name = 'Ankara'"
SITE = {"EXTENT": "32,33,39,40 [EPSG:5252]", "PROJECTION": 1}
SKEWED = System("omerc", lon_0=32.5, lat_0=39.8, x_0=2e5, y_0=2e5, alpha=-62.873, gamma=-62.9373)


@pytest.fixture(autouse=True)
def profile():
    yield
    QgsSettings().remove("tekdilim")


def test_ankara_faces_north_and_loses_nothing():
    log = Log()
    result = run("designsystem", log, INPUT=ANKARA, NORTH_UP=True)
    lon, lat = coordinates(QgsVectorLayer(ANKARA)).T
    factors = pyproj.Proj(result["CRS"]).get_factors
    assert np.abs(factors(lon, lat).meridional_scale - 1).max() < 54e-6
    assert result["MAX_PPM"] < 54
    middle = (lon.min() + lon.max()) / 2, (lat.min() + lat.max()) / 2
    assert_close([factors(*middle).meridian_convergence, result["CONVERGENCE"]], 0, 1e-4)
    most = np.abs(factors(lon, lat).meridian_convergence).max()
    assert_close(result["MAX_CONVERGENCE"], most, 1e-5)
    assert "Convergence: 0.00° at the centre" in log.text
    assert log.warnings == []


def test_an_old_script_gets_its_old_design_with_a_warning_and_nothing_else(project):
    log = Log()
    result = run("designsystem", log, INPUT=ANKARA, OUTPUT=None)
    designed = system_from_wkt(result["CRS"])
    assert (designed.projection, designed.lon_0) == ("double", pytest.approx(-5.975, abs=0.01))
    assert "turned 27°" in log.warnings[0]
    assert not {"OUTPUT", "PRJ"} & result.keys()
    assert settings.saved_systems(RunLog()) == []
    assert settings.choice_of(project, RunLog()) is None
    assert not project.crs().isValid()


def test_an_old_model_stays_valid():
    model, child = QgsProcessingModelAlgorithm(), QgsProcessingModelChildAlgorithm()
    child.setAlgorithmId("tekdilim:designsystem")
    issues = model.validateChildAlgorithm(model.addChildAlgorithm(child))[1]
    assert not [issue for issue in issues if re.search("NORTH_UP|SAVE|USE_IN|OUTPUT|PRJ", issue)]


def test_a_design_ends_in_a_layer_a_file_a_saved_system_and_the_projects_crs(project, tmp_path):
    result = run(
        "designsystem",
        INPUT=ANKARA,
        NORTH_UP=True,
        NAME="Ankara ŞB",
        SAVE=True,
        USE_IN_PROJECT=True,
        PRJ=tmp_path / "ankara.prj",
    )
    designed, area = system_from_wkt(result["CRS"]), result["OUTPUT"]
    assert settings.saved_systems(RunLog()) == [designed] == [settings.choice_of(project, RunLog())]
    assert settings.saved_systems(RunLog())[0].name == "Ankara ŞB"
    assert same_grid(project.crs(), crs(designed))
    assert same_grid(area.crs(), crs(designed))
    border = pyproj.Proj((tmp_path / "ankara.prj").read_text("utf-8"))(
        *coordinates(QgsVectorLayer(ANKARA)).T
    )
    corners = coordinates(area)
    assert_close(corners.min(axis=0), np.min(border, axis=1), 1.01)
    assert_close(corners.max(axis=0), np.max(border, axis=1), 1.01)
    assert next(area.getFeatures())["max_ppm"] == result["MAX_PPM"]


def test_a_single_point_has_an_area_too():
    area = output("designsystem", INPUT=points(5252, (33, 40)), PROJECTION=1, NORTH_UP=True)
    assert 1 < next(area.getFeatures()).geometry().area() < 4


def test_a_saved_system_is_never_replaced_by_another(project, tmp_path):
    settings.save_system(system("lcc", name="Hat"))
    with pytest.raises(QgsProcessingException, match="Another system is saved as Hat"):
        run("designsystem", **SITE, NAME="Hat", SAVE=1, USE_IN_PROJECT=1, PRJ=tmp_path / "a.prj")
    assert settings.saved_systems(RunLog()) == [system("lcc")]
    assert not project.crs().isValid()
    assert not list(tmp_path.iterdir())


def test_the_log_names_the_meridian_where_qgis_strays():
    log = Log()
    line = layer("LineString", 5252, "LineString (30 39, 34 39.05)")
    run("designsystem", log, INPUT=line, NORTH_UP=True)
    assert "QGIS's own transform" in log.warnings[0]


@pytest.mark.parametrize("alpha", [87, -87])
def test_reprojecting_is_right_on_the_meridian_where_qgis_strays(alpha):
    target = System("omerc", lon_0=35, lat_0=39, alpha=alpha)
    place = target.mapping.proj_seam + 3e-6, 39.5
    moved = output("reproject", INPUT=points(5252, place), TARGET_CRS=target.to_wkt())
    assert_close(pyproj.Proj(target.to_wkt())(*coordinates(moved)[0], inverse=True), place, 1e-9)


@pytest.mark.parametrize("ending", ["gpkg", "shp", "fgb"])
@pytest.mark.parametrize(
    "target",
    [
        SKEWED,
        System("omerc", lon_0=33, lat_0=39, alpha=150),
        System("omerc", lon_0=33, lat_0=39, alpha=30, gamma=0),
        System("omerc", lon_0=33, lat_0=39, alpha=0, gamma=25),
        System("omerc", lon_0=33, lat_0=39, alpha=85, gamma=85.0001),
    ],
    ids=lambda target: f"{target.alpha}/{target.gamma}",
)
def test_the_skew_survives_a_file(target, ending, tmp_path, project):
    path = tmp_path / f"a.{ending}"
    run("reproject", INPUT=points(5252, (31, 40.5)), TARGET_CRS=target.to_wkt(), OUTPUT=path)
    reopened = QgsVectorLayer(str(path))
    assert system_of(reopened.crs()) == target
    drawn = QgsCoordinateTransform(reopened.crs(), crs(5252), project).transform(
        QgsPointXY(*coordinates(reopened)[0])
    )
    assert_close((drawn.x(), drawn.y()), (31, 40.5), 1e-9)


def test_variant_a_as_a_target_keeps_its_coordinates_in_a_shapefile(tmp_path):
    text = "+proj=omerc +no_uoff +lonc=33 +lat_0=39 +alpha=40 +gamma=35 +datum=WGS84"
    run("reproject", INPUT=points(4326, (31, 40)), TARGET_CRS=crs(text), OUTPUT=tmp_path / "a.shp")
    expected = pyproj.Proj(text)(31, 40)
    assert_close(coordinates(QgsVectorLayer(str(tmp_path / "a.shp"))), [expected], LENGTH)
    assert_close(pyproj.Proj((tmp_path / "a.prj").read_text())(31, 40), expected, LENGTH)


def test_grids_that_differ_only_in_skew_are_told_apart():
    twins = [System("omerc", ED50, 33, 39, alpha=20, gamma=gamma) for gamma in (20, 20.0001)]
    assert [system_of(register(twin)) for twin in twins] == twins
    assert prj_text(twins[0]) != prj_text(twins[1])


def targeted():
    registry = QgsApplication.processingRegistry()
    algorithms = (registry.algorithmById(f"tekdilim:{one.key}") for one in ALGORITHMS)
    return [one for one in algorithms if one.parameterDefinition("TARGET_CRS")]


def test_every_algorithm_with_a_target_takes_an_oblique_mercator(tmp_path):
    assert len(targeted()) > 8
    for algorithm in targeted():
        given, log = sample(algorithm.name(), tmp_path), Log()
        for destination in algorithm.destinationParameterDefinitions():
            given[destination.name()] = "TEMPORARY_OUTPUT"
        run(algorithm.name(), log, **{**given, "TARGET_CRS": SKEWED.to_wkt()})
        assert "oblique Mercator" in log.text, algorithm.name()
        assert log.warnings == [], algorithm.name()
