"""What a format would spoil is kept, or refused with the true cause."""

import csv
import zipfile

import pytest
from layers import Log, column, coordinates, layer, output, points, run
from qgis.core import QgsProcessingException
from reference import assert_close

POINT = "Point (420000 4540000)"


@pytest.mark.parametrize("algorithm", ["reproject", "pointfactors"])
@pytest.mark.parametrize(
    ("kind", "values", "name"),
    [
        ("integer", [7, 7], "src_fid"),
        ("integer", [None, 1], "src_fid"),
        ("string", ["101/1", "101/2"], "src_fid"),
        ("double", [1.5, 2.5], "src_fid"),
        ("double(20,0)", [5, 9], "fid"),
        ("long", [5, 9], "fid"),
    ],
)
def test_a_fid_that_is_no_key_is_renamed(tmp_path, algorithm, kind, values, name):
    source = layer("Point", 5254, *((POINT, value) for value in values), fields=f"fid:{kind}")
    assert column(output(algorithm, INPUT=source, OUTPUT=tmp_path / "a.gpkg"), name) == values
    assert column(output(algorithm, INPUT=source), "fid") == values


def formulas():
    texts = ["=1+1", "+90 532", "@ad", "-2+3", "-12.5", "of:=1+1"]
    source = layer("Point", 5254, *((POINT, t, -3) for t in texts), fields="ad:string n:integer")
    source.dataProvider().renameAttributes({1: "=n"})
    source.updateFields()
    return source


def test_text_stays_text_and_numbers_numbers_in_a_csv(tmp_path):
    run("pointfactors", INPUT=formulas(), OUTPUT=tmp_path / "a.csv")
    rows = list(csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0][:2] == ["ad", "'=n"]
    assert [row[0] for row in rows[1:]] == [
        "'=1+1",
        "'+90 532",
        "'@ad",
        "'-2+3",
        "-12.5",
        "of:=1+1",
    ]
    assert {row[1] for row in rows[1:]} == {"-3"}
    assert not any(cell.startswith("'") for row in rows[1:] for cell in row[1:])


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_workbook_gets_no_formula(tmp_path, ending):
    result = output("pointfactors", INPUT=formulas(), OUTPUT=tmp_path / f"a.{ending}")
    assert column(result, "ad")[0] == "=1+1"
    with zipfile.ZipFile(tmp_path / f"a.{ending}") as book:
        content = b"".join(map(book.read, book.namelist()))
    assert b"table:formula" not in content
    assert b"<f>" not in content


@pytest.mark.parametrize("ending", ["kml", "geojson"])
@pytest.mark.parametrize("algorithm", ["reproject", "mergezones", "importpoints"])
def test_epsg_4326_does_as_the_refusal_says(tmp_path, algorithm, ending):
    (tmp_path / "a.txt").write_text("name,east,north\nP,500000,4540000\n")
    given = {
        "reproject": {"INPUT": points(5254, (5e5, 454e4))},
        "mergezones": {"LAYERS": [points(5254, (5e5, 454e4))]},
        "importpoints": {"INPUT": tmp_path / "a.txt", "SOURCE_CRS": "EPSG:5254"},
    }[algorithm] | {"OUTPUT": tmp_path / f"a.{ending}"}
    with pytest.raises(QgsProcessingException, match="file, EPSG:4326 as the target CRS will do"):
        run(algorithm, **given)
    result = output(algorithm, log := Log(), **given, TARGET_CRS="EPSG:4326")
    assert_close(coordinates(result), [(30, 40.994851)], 1e-4)
    assert not log.warnings


def test_a_measured_layer_gets_to_kml_by_reprojecting(tmp_path):
    with pytest.raises(QgsProcessingException, match=r"Reproject layer.*EPSG:4326"):
        run("pointfactors", INPUT=layer("Point", 5254, POINT), OUTPUT=tmp_path / "a.kml")


@pytest.mark.parametrize("missing", [None, "Point EMPTY"])
@pytest.mark.parametrize("ending", ["fgb", "kml"])
def test_a_null_geometry_is_refused_where_it_would_vanish_or_move(tmp_path, ending, missing):
    source, place = layer("Point", 5254, POINT, missing), tmp_path / f"a.{ending}"
    with pytest.raises(QgsProcessingException, match=r"NULL or empty geometry.*GeoPackage"):
        run("reproject", INPUT=source, TARGET_CRS="EPSG:4326", OUTPUT=place)
    assert not list(tmp_path.iterdir())


def test_a_missing_z_does_not_empty_a_geojson_feature(tmp_path):
    layers, place = [points(5252, (33, 40)), points(5252, (33, 40, 9))], tmp_path / "a.geojson"
    with pytest.raises(QgsProcessingException, match="missing Z"):
        run("mergezones", LAYERS=layers, TARGET_CRS="EPSG:4326", OUTPUT=place)
