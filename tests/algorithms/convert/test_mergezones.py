import numpy as np
import pytest
from layers import DATA, Log, column, coordinates, crs, layer, output, points, run
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm, QgsWkbTypes
from qgis.PyQt.QtCore import QDate
from reference import LENGTH, assert_close

from tekdilim.gis.resources import RESOURCES


def test_zones_and_datums_become_one_layer():
    layers = [points(code, (450000, 4400000), name=f"in {code}") for code in (5254, 2321, 32637)]
    log = Log()
    merged = output(
        "mergezones", log, LAYERS=[*layers, points(DATA / "itrf96_tm30.prj", (450000, 4400000))]
    )
    expected = [
        coordinates(output("native:reprojectlayer", INPUT=one, TARGET_CRS=crs("tutm")))[0]
        for one in layers
    ]
    assert_close(coordinates(merged), [*expected, expected[0]], LENGTH)
    assert column(merged, "src_layer")[:3] == ["in 5254", "in 2321", "in 32637"]
    assert column(merged, "src_crs")[:3] == ["EPSG:5254", "EPSG:2321", "EPSG:32637"]
    for told in (
        "in 2321: 1 features in, 1 out",
        "All layers: 4 features in, 4 out",
    ):
        assert told in log.text
    assert log.text.count("(accuracy about") == 2  # ED50's and WGS 84's


def test_duplicate_fids_and_clashing_types_lose_nothing(tmp_path):
    first = layer(
        "Point",
        5254,
        ("Point (5e5 44e5)", 1, 7, 2**53 + 1, QDate(2020, 1, 2), "ab", "x"),
        fields="fid:integer no:integer big:long when:date t:string(2) src_layer:string",
    )
    second = layer(
        "Point",
        5255,
        ("Point (5e5 44e5)", 1, "007", 0.1, "soon", "longer", 2.5),
        fields="fid:integer NO:string big:double when:string t:string(6) own:double",
    )
    merged = output("mergezones", LAYERS=[first, second], OUTPUT=tmp_path / "a.gpkg")
    assert {field.name(): column(merged, field.name()) for field in list(merged.fields())[1:]} == {
        "src_fid": [1, 1],
        "no": ["7", "007"],
        "big": ["9007199254740993", "0.1"],
        "when": ["2020-01-02", "soon"],
        "t": ["ab", "longer"],
        "src_layer": ["x", None],
        "own": [None, 2.5],
        "src_laye_2": ["input", "input"],
        "src_crs": ["EPSG:5254", "EPSG:5255"],
    }


def test_geometry_is_promoted_and_no_height_is_invented():
    plain = layer("LineString", 5254, "LineString (5e5 44e5, 6e5 44e5)", None)
    rich = layer(
        "MultiCurveZ",
        5255,
        "MultiCurveZ (CircularStringZ (500000 4400000 1, 550000 4450000 2, 600000 4400000 3))",
    )
    merged = output("mergezones", LAYERS=[plain, rich])
    assert merged.wkbType() == QgsWkbTypes.Type.MultiCurveZ
    heights = [
        vertex.z() for feature in merged.getFeatures() for vertex in feature.geometry().vertices()
    ]
    np.testing.assert_equal(heights, [np.nan, np.nan, 1, 2, 3])
    with pytest.raises(QgsProcessingException, match="each kind by itself"):
        run("mergezones", LAYERS=[plain, points(5254, (5e5, 44e5))])


def test_failures_are_kept_and_a_mislabelled_layer_is_named(tmp_path):
    result = run(
        "mergezones", LAYERS=[points(4326, (30, 40), (120, 40))], FAILED=tmp_path / "f.gpkg"
    )
    assert result["FAILED_COUNT"] == 1
    assert coordinates(
        output("native:savefeatures", INPUT=result["FAILED"], OUTPUT=tmp_path / "g.gpkg")
    ).tolist() == [[120, 40]]
    with pytest.raises(QgsProcessingException, match="second: Coordinates such as"):
        run("mergezones", LAYERS=[points(4326, (30, 40)), points(5255, (30, 40), name="second")])


def test_a_layer_that_cannot_be_opened_is_not_skipped(tmp_path):
    (tmp_path / "broken.gpkg").write_text("not a database")
    with pytest.raises(QgsProcessingException, match="LAYERS"):
        run("mergezones", LAYERS=[points(4326, (30, 40)), str(tmp_path / "broken.gpkg")])


def test_the_example_model_merges_three_zones_and_reduces():
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(RESOURCES / "models" / "merge_three_zones.model3"))
    assert model.validate() == (True, [])
    # On its own meridian, a 3° zone is true to the ellipsoid.
    zones = {
        f"ZONE_{n}": layer("LineString", 5253 + n, "LineString (500000 4400000, 500000 4410000)")
        for n in (1, 2, 3)
    }
    (result,) = (parameter.name() for parameter in model.destinationParameterDefinitions())
    merged = processing.run(model, {**zones, "SYSTEM": 3, result: "memory:"})[result]
    assert merged.crs().description() == "TUREF / LCC"
    assert column(merged, "src_crs") == ["EPSG:5254", "EPSG:5255", "EPSG:5256"]
    assert_close(column(merged, "s_ell"), 10_000, LENGTH)


def test_tables_of_one_file_keep_their_own_names(tmp_path):
    for table in "ab":
        run(
            "reproject",
            INPUT=points(5252, (33, 40)),
            OUTPUT=f"ogr:dbname='{tmp_path}/x.gpkg' table=\"{table}\" (geom)",
        )
    merged = output("mergezones", LAYERS=[f"{tmp_path}/x.gpkg|layername={table}" for table in "ab"])
    assert column(merged, "src_layer") == ["a", "b"]


def test_a_layer_that_is_given_twice_is_named_but_its_twin_is_not():
    first, twin = (points(5254, (42e4, 454e4), name="west") for _ in range(2))
    once, twice = Log(), Log()
    run("mergezones", once, LAYERS=[first, twin])
    assert output("mergezones", twice, LAYERS=[first, first]).featureCount() == 2
    assert once.warnings == []
    assert ["“west” is given more than once" in text for text in twice.warnings] == [True]
