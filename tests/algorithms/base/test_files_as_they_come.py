"""What QGIS takes on trust in a file: its first layer, its first geometry, its encoding."""

import json
import zipfile

import pytest
from layers import DATA, Log, column, layer, output, points, run
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsVectorLayer

from tekdilim.gis.attributes.fields import is_null
from tekdilim.gis.reading.layers import BATCH_FEATURES

FILES = DATA / "layers"
TEXT = "Işıklıgöl"


def heights(source):
    return sorted((v.z() for f in source.getFeatures() for v in f.geometry().vertices()), key=str)


def geojson(path, *shapes):
    features = [
        {"type": "Feature", "properties": {}, "geometry": {"type": kind, "coordinates": values}}
        for kind, values in shapes
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


@pytest.mark.parametrize("ending", [None, "gpkg", "fgb", "shp", "geojson", "kml"])
def test_a_z_after_a_flat_first_feature_is_kept(tmp_path, ending):
    log, place = Log(), tmp_path / f"a.{ending}" if ending else "memory:"
    source = FILES / "2d_then_3d.kml"
    found = heights(output("reproject", log, INPUT=source, TARGET_CRS="EPSG:4326", OUTPUT=place))
    holds_nan = ending in (None, "gpkg", "fgb")
    assert list(map(str, found)) == (["105.0", "nan"] if holds_nan else ["0.0", "105.0"])
    assert "Only some features have Z" in log.text


@pytest.mark.parametrize(("ending", "driver"), [("gpkg", "GPKG"), ("gml", "GML"), ("", "")])
def test_the_same_in_other_formats_and_algorithms(tmp_path, ending, driver):
    path = geojson(tmp_path / "a.json", ("Point", [29, 41]), ("Point", [29.1, 41, 105]))
    if ending:
        path = tmp_path / f"b.{ending}"
        gdal.VectorTranslate(str(path), str(FILES / "2d_then_3d.kml"), format=driver)
    for algorithm, given in (
        ("mergezones", {"LAYERS": [str(path)]}),
        ("pointfactors", {"INPUT": path}),
    ):
        assert 105 in heights(output(algorithm, **given, OUTPUT=tmp_path / f"{algorithm}.gpkg"))


def test_a_flat_feature_gets_no_height():
    result = output("pointfactors", INPUT=FILES / "2d_then_3d.kml", GEOID_HEIGHT=0)
    flat, high = (feature.attributes() for feature in result.getFeatures())
    assert sum(map(is_null, flat)) > sum(map(is_null, high))


def test_single_then_multi(tmp_path):
    line = [[29, 41], [30, 41]]
    path = geojson(tmp_path / "a.json", ("LineString", line), ("MultiLineString", [line, line]))
    result = output("reproject", log := Log(), INPUT=path, OUTPUT=tmp_path / "a.fgb")
    assert len(heights(result)) == 6
    assert "mixed" not in log.text


@pytest.mark.parametrize("ending", ["kml", "gpkg"])
def test_layers_left_out_are_named(tmp_path, ending):
    path = FILES / "two_folders.kml"
    if ending == "gpkg":
        gdal.VectorTranslate(str(tmp_path / "a.gpkg"), str(path))
        path = tmp_path / "a.gpkg"
    run("pointfactors", log := Log(), INPUT=path)
    assert "only K1 was read. Left out: K2." in log.text
    run("pointfactors", log := Log(), INPUT=f"{path}|layername=K1")
    assert "Left out" not in log.text


@pytest.mark.parametrize("ending", ["gpkg", "fgb", "geojson", "kml"])
def test_mixed_geometry_is_kept_where_it_can_be(tmp_path, ending):
    place, source = tmp_path / f"a.{ending}", FILES / "mixed.geojson"
    result = output("reproject", log := Log(), INPUT=source, TARGET_CRS="EPSG:4326", OUTPUT=place)
    assert sorted(column(result, "ad")) == ["a", "b"]
    assert len(heights(result)) == 5
    assert "mixed geometry (Point, Polygon)" in log.text


@pytest.mark.parametrize("algorithm", ["reproject", "reduceareas"])
@pytest.mark.parametrize("ending", [None, "shp"])
def test_mixed_geometry_is_named_where_it_cannot(tmp_path, ending, algorithm):
    place = tmp_path / "a.shp" if ending else "memory:"
    with pytest.raises(QgsProcessingException, match=r"mixed geometry \(Point, Polygon\).*kind"):
        run(algorithm, INPUT=FILES / "mixed.geojson", OUTPUT=place)
    assert not list(tmp_path.iterdir())
    assert (
        output(algorithm, INPUT=f"{FILES}/mixed.geojson|geometrytype=Polygon").featureCount() == 1
    )


def shapefile(folder, content, cpg=None, language=0):
    """One point, whose field AD holds these bytes."""
    source = layer("Point", 5254, ("Point (42e4 454e4)", "#" * 40), fields="AD:string(40)")
    run("native:savefeatures", INPUT=source, OUTPUT=folder / "a.shp")
    table = bytearray((folder / "a.dbf").read_bytes().replace(b"#" * 40, content.ljust(40)))
    table[29] = language
    (folder / "a.dbf").write_bytes(table)
    (folder / "a.cpg").unlink(missing_ok=True)
    if cpg:
        (folder / "a.cpg").write_text(cpg)
    return folder / "a.shp"


@pytest.mark.parametrize(
    ("real", "cpg", "language", "warns"),
    [
        ("cp1254", None, 0, True),
        ("cp1254", None, 0x57, True),
        ("cp1254", "UTF-8", 0, True),
        ("cp857", None, 0, True),
        ("utf-8", "1254", 0, True),
        ("cp1254", "1254", 0, False),
        ("utf-8", None, 0, False),
    ],
)
def test_turkish_letters_survive_a_missing_or_wrong_code_page(tmp_path, real, cpg, language, warns):
    path = shapefile(tmp_path, TEXT.encode(real), cpg, language)
    assert column(output("reproject", log := Log(), INPUT=path), "AD") == [TEXT]
    assert any("encoding" in warning for warning in log.warnings) == warns


def test_another_alphabet_stops_until_its_encoding_is_set(tmp_path):
    source = QgsVectorLayer(str(shapefile(tmp_path, "Пловдив".encode("cp1251"))))
    with pytest.raises(QgsProcessingException, match="Set the right encoding"):
        run("reproject", INPUT=source)
    source.setProviderEncoding("windows-1251")
    assert column(output("reproject", INPUT=source), "AD") == ["Пловдив"]


def test_a_letter_cut_by_the_fields_width_is_only_reported(tmp_path):
    path = shapefile(tmp_path, ("a" * 39 + "ş").encode()[:40], "UTF-8")
    assert column(output("reproject", INPUT=path), "AD")[0].startswith("a" * 39)


def test_a_zipped_shapefile_is_examined_too(tmp_path):
    shapefile(tmp_path, TEXT.encode("cp1254"))
    (tmp_path / "a.prj").write_text((FILES / "netcad_7932.prj").read_text().replace("7932", "5255"))
    parts = list(tmp_path.iterdir())
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        for part in parts:
            archive.write(part, part.name)
    for path in (f"{tmp_path}/b.zip", f"/vsizip/{tmp_path}/b.zip/a.shp"):
        result = output("mergezones", LAYERS=[QgsVectorLayer(path)])
        assert (column(result, "AD"), column(result, "src_crs")) == ([TEXT], ["EPSG:5254"])


def test_a_table_is_decoded_and_said_not_to_have_moved(tmp_path):
    (tmp_path / "a.csv").write_bytes(f"ad,sağa,yukarı\n{TEXT},420000,4540000\n".encode("cp1254"))
    result = output("reproject", log := Log(), INPUT=tmp_path / "a.csv")
    assert (column(result, "ad"), column(result, "sağa")) == ([TEXT], ["420000"])
    assert any("Create layer from point list" in warning for warning in log.warnings)


def test_every_batch_is_checked_against_the_crs():
    good, swapped = [(42e4, 454e4)] * BATCH_FEATURES, [(454e4, 42e4)]
    run("reproject", log := Log(), INPUT=points(5254, *good, *good[:999], *swapped, *good[:999]))
    assert log.text.count("seem swapped") == 1
    with pytest.raises(QgsProcessingException, match="seem swapped"):
        run("reproject", INPUT=points(5254, *good, *swapped * (BATCH_FEATURES + 1)))
