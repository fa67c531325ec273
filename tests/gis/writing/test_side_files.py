"""A run replaces the file that the user named, with its own side files, and nothing else."""

import os
from pathlib import Path

import pytest
from layers import Log, crs, output, points, run
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsRasterLayer,
    QgsVectorLayer,
)
from runs import sample
from windows import open_paths

from tekdilim.gis.crs.systems import same_grid

USERS_STYLE = "<!DOCTYPE qgis><qgis><layerOpacity>0.5</layerOpacity></qgis>"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def a_point():
    return points(5254, (42e4, 454e4))


def styled(path):
    """Write a layer with labels and aliases, and return the warnings."""
    run("sheetindex", log := Log(), **{**sample("sheetindex", path.parent), "OUTPUT": path})
    assert not [one for one in open_paths() if one.startswith(str(path))]
    return log.warnings


def looks(layer):
    return layer.labelsEnabled(), [one.alias() for one in layer.fields() if one.name() != "fid"]


@pytest.fixture
def expected(tmp_path):
    labelled, aliases = looks(output("sheetindex", **sample("sheetindex", tmp_path)))
    assert labelled
    assert all(aliases)
    return labelled, aliases


@pytest.mark.parametrize("ending", ["gpkg", "shp", "fgb"])
def test_a_styled_file_keeps_its_aliases_in_the_project_and_on_reopening(
    tmp_path, project, expected, ending
):
    path, context = str(tmp_path / f"a.{ending}"), QgsProcessingContext()
    place = QgsProcessingOutputLayerDefinition(path, project)
    inputs = {**sample("sheetindex", tmp_path), "OUTPUT": place}
    run("sheetindex", context=context, is_child=True, **inputs)
    loaded = QgsProcessingUtils.mapLayerFromString(path, context)
    context.layerToLoadOnCompletionDetails(path).postProcessor().postProcessLayer(
        loaded, context, Log()
    )
    assert looks(loaded) == looks(QgsVectorLayer(path)) == expected


@pytest.mark.parametrize("has_shapefile", [True, False])
def test_a_users_style_survives_and_the_geopackage_holds_its_own(tmp_path, expected, has_shapefile):
    if has_shapefile:
        run("reproject", INPUT=a_point(), OUTPUT=tmp_path / "a.shp")
    (tmp_path / "a.qml").write_text(USERS_STYLE)
    before = contents(tmp_path)
    for _ in range(2):
        assert styled(tmp_path / "a.gpkg") == []
        assert contents(tmp_path).items() >= before.items()
        assert set(contents(tmp_path)) == {*before, "a.gpkg"}
    assert looks(QgsVectorLayer(str(tmp_path / "a.gpkg"))) == expected


def test_a_format_with_no_room_for_a_style_says_so(tmp_path):
    (tmp_path / "a.qml").write_text(USERS_STYLE)
    (warning,) = styled(tmp_path / "a.shp")
    assert "a.qml is yours" in warning
    assert (tmp_path / "a.qml").read_text() == USERS_STYLE


def test_no_style_is_put_where_another_layer_would_take_it(tmp_path):
    run("reproject", INPUT=a_point(), OUTPUT=tmp_path / "a.shp")
    styled(tmp_path / "a.gpkg")
    assert not QgsVectorLayer(str(tmp_path / "a.shp")).labelsEnabled()


def test_our_own_style_is_replaced_and_removed_until_the_user_saves_it(tmp_path, expected):
    path = tmp_path / "a--ş.shp"
    for name in ("a--ş.csv", "a--ş.txt", "a--ş.html"):  # no layers that a style would change
        (tmp_path / name).write_text("a,b\n")
    assert styled(path) == styled(path) == []
    run("reproject", INPUT=a_point(), OUTPUT=path)
    assert not path.with_suffix(".qml").exists()
    styled(path)
    edited = QgsVectorLayer(str(path))
    assert looks(edited) == expected
    edited.setOpacity(0.5)
    edited.saveNamedStyle(str(path.with_suffix(".qml")))
    del edited
    saved = path.with_suffix(".qml").read_bytes()
    assert len(styled(path)) == 1
    run("reproject", INPUT=a_point(), OUTPUT=path)
    assert path.with_suffix(".qml").read_bytes() == saved


def test_a_raster_and_its_isolines_of_one_name_each_keep_their_style(tmp_path):
    places = {"OUTPUT": tmp_path / "a.tif", "ISOLINES": tmp_path / "a.gpkg"}
    for _ in range(2):
        run("distortionmap", log := Log(), **{**sample("distortionmap", tmp_path), **places})
        assert log.warnings == []
    raster = QgsRasterLayer(str(places["OUTPUT"]))
    assert raster.renderer().type() == "singlebandpseudocolor"
    assert QgsVectorLayer(str(places["ISOLINES"])).labelsEnabled()


def test_a_raster_spares_a_users_style(tmp_path):
    (tmp_path / "a.qml").write_text(USERS_STYLE)
    inputs = {**sample("distortionmap", tmp_path), "OUTPUT": tmp_path / "a.tif"}
    run("distortionmap", log := Log(), **inputs)
    assert (tmp_path / "a.qml").read_text() == USERS_STYLE
    assert "a.qml is yours" in log.text


@pytest.mark.parametrize(
    ("ending", "other"),
    [("shp", "prj"), ("shp", "PRJ"), ("shp", "dbf"), ("shp", "cpg"), ("gml", "xsd")],
)
def test_a_side_file_that_is_not_the_outputs_stops_the_run(tmp_path, ending, other):
    given = {"INPUT": a_point(), "TARGET_CRS": "EPSG:4326", "OUTPUT": tmp_path / f"a.{ending}"}
    (tmp_path / f"a.{other}").write_text("the user's")
    with pytest.raises(QgsProcessingException, match=rf"also replace a\.{other}"):
        run("reproject", **given)
    assert contents(tmp_path) == {f"a.{other}": b"the user's"}
    (tmp_path / f"a.{other}").rename(tmp_path / f"b.{other}")
    for _ in range(2):
        run("reproject", **given)


def test_what_is_left_of_a_shapefile_and_a_side_file_that_would_not_change(tmp_path):
    path = tmp_path / "a.shp"
    run("reproject", INPUT=a_point(), OUTPUT=path)
    path.unlink()
    run("reproject", INPUT=a_point(), SYSTEM=3, OUTPUT=path)
    for ending in (".shp", ".shx", ".dbf"):
        path.with_suffix(ending).unlink()
    assert same_grid(output("reproject", INPUT=a_point(), SYSTEM=3, OUTPUT=path).crs(), crs("lcc"))


def test_no_output_takes_the_place_of_a_side_file_of_an_input_or_another_output(tmp_path):
    path = run("reproject", INPUT=a_point(), OUTPUT=tmp_path / "a.shp")["OUTPUT"]
    before, design = contents(tmp_path), sample("designsystem", tmp_path)
    with pytest.raises(QgsProcessingException, match="would overwrite"):
        run("exportpoints", INPUT=path, FORMAT=1, OUTPUT=tmp_path / "a.prj")
    with pytest.raises(QgsProcessingException, match="would overwrite"):
        run("designsystem", **{**design, "OUTPUT": tmp_path / "b.shp", "PRJ": tmp_path / "b.prj"})
    assert contents(tmp_path) == before
    run("reproject", INPUT=path, OUTPUT=tmp_path / "a.gpkg", FAILED=tmp_path / "a.fgb")


@pytest.mark.parametrize("names", [("a.gpkg", "A.GPKG"), ("new/Çağ.fgb", "NEW/çAĞ.fgb")])
def test_letter_case_counts_as_the_file_system_says(tmp_path, monkeypatch, names):
    places = {"OUTPUT": tmp_path / names[0], "FAILED": tmp_path / names[1]}
    exists = os.path.exists

    def exists_in_any_case(path):
        if tmp_path not in Path(path).parents:
            return exists(path)
        return str(path).lower() in {str(one).lower() for one in tmp_path.rglob("*")}

    with monkeypatch.context() as patch:
        patch.setattr(os.path, "exists", exists_in_any_case)
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            run("reproject", INPUT=a_point(), **places)
    places["FAILED"] = places["FAILED"].with_suffix(places["OUTPUT"].suffix)
    run("reproject", INPUT=a_point(), **places)
    assert [QgsVectorLayer(str(one)).featureCount() for one in places.values()] == [1, 0]
