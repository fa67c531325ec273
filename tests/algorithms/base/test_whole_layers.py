"""Every feature and value of a layer comes out, or the log says what did not."""

import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest
from layers import DATA, Log, column, layer, output, points, run
from osgeo import gdal, ogr, osr
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsVectorLayer

from tekdilim.gis.gdal_errors import gdal_messages
from tekdilim.scripts.samples import write_layer

FILES = DATA / "layers"
LONG = "On harften uzun bir ad"


@pytest.fixture(params=["gpkg", "shp", "fgb", None])
def place(request, tmp_path):
    return tmp_path / f"out.{request.param}" if request.param else "memory:"


def given(algorithm, source):
    return {"LAYERS": [str(source)]} if algorithm == "mergezones" else {"INPUT": source}


def ten_shapes(folder):
    source = layer("Point", 5255, *(("Point (5e5 44e5)", n) for n in range(10)), fields="no:int")
    run("native:savefeatures", INPUT=source, OUTPUT=folder / "a.shp")
    return folder / "a.shp"


@pytest.mark.parametrize("algorithm", ["reproject", "mergezones", "pointfactors"])
def test_a_short_dbf_is_reported_with_both_counts(algorithm, place):
    source = given(algorithm, FILES / "short_dbf.shp")
    assert output(algorithm, log := Log(), **source, OUTPUT=place).featureCount() == 7
    assert ["10 shapes but 7 rows" in warning for warning in log.warnings] == [True]
    assert "deleted" not in log.text


def test_a_short_dbf_in_an_archive_and_a_long_one(tmp_path):
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        for part in FILES.glob("short_dbf.*"):
            archive.write(part, part.name)
    run("reproject", log := Log(), INPUT=tmp_path / "b.zip")
    assert "10 shapes but 7 rows" in log.text
    run("reproject", INPUT=points(5255, (5e5, 44e5)), OUTPUT=tmp_path / "c.shp")
    shutil.copy(FILES / "short_dbf.dbf", tmp_path / "c.dbf")
    run("pointfactors", log := Log(), INPUT=tmp_path / "c.shp")
    assert "1 shapes but 7 rows" in log.text


def test_rows_flagged_as_deleted_pass(tmp_path, place):
    path = ten_shapes(tmp_path)
    table = bytearray(path.with_suffix(".dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    path.with_suffix(".dbf").write_bytes(table)
    assert output("reproject", log := Log(), INPUT=path, OUTPUT=place).featureCount() == 9
    assert log.warnings == []
    assert "9 of the 10 rows" in log.text


def test_a_file_that_holds_fewer_features_than_it_states(tmp_path, place):
    path = write_layer(tmp_path / "a.gpkg", "points", 4)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE gpkg_ogr_contents SET feature_count = 6")
    run("reproject", log := Log(), INPUT=path, OUTPUT=place)
    assert ["6 features, but only 4" in warning for warning in log.warnings] == [True]


@pytest.mark.parametrize("algorithm", ["reproject", "mergezones", "reduceareas"])
def test_an_empty_input_warns(algorithm, tmp_path, place):
    for source in (
        f"{FILES}/label_and_polygon.kml|geometrytype=Polygon",
        write_layer(tmp_path / "a.gpkg", "parcels", 0),
    ):
        run(algorithm, log := Log(), **given(algorithm, source), OUTPUT=place)
        assert any("No features were read" in warning for warning in log.warnings)


def test_a_selection_or_a_filter_is_no_loss_unless_it_is_empty(tmp_path, project):
    source = project.addMapLayer(QgsVectorLayer(write_layer(tmp_path / "a.gpkg", "points", 9)))
    selected = QgsProcessingFeatureSourceDefinition(source.id(), True)
    run("reproject", log := Log(), INPUT=selected)
    assert len(log.warnings) == 1
    source.selectByIds([2, 3])
    run("reproject", log := Log(), INPUT=selected)
    run("reproject", log, INPUT=QgsProcessingFeatureSourceDefinition(source.id(), False, 4))
    source.setSubsetString("fid > 5")
    run("reproject", log, INPUT=source)
    run("reproject", log, INPUT=f"{FILES}/mixed.geojson|geometrytype=Polygon")
    assert log.warnings == []
    assert "only one geometry type of mixed.geojson" in log.text


@pytest.mark.parametrize("ending", ["gpkg", "shp", "kml", "gml"])
def test_names_that_differ_only_in_case(tmp_path, ending):
    source, place = FILES / "id_and_ID.geojson", tmp_path / f"a.{ending}"
    result = output("reproject", log := Log(), INPUT=source, TARGET_CRS="EPSG:4326", OUTPUT=place)
    assert (column(result, "id"), column(result, "ID_2")) == (["ilce.1"], ["A-1"])
    assert "ID becomes ID_2" in log.text
    assert output("reproject", INPUT=source).fields().names() == ["id", "ID", "AD"]


@pytest.mark.parametrize("middle", ["geojson", "fgb"])
def test_names_that_a_geopackage_keeps_for_itself(tmp_path, middle):
    values = {"ad": "a", "AD": "b", "Ad": "c", "AD_2": "d", "geom": "e", "fid": "f", "FID": "g"}
    shape = {"type": "Point", "coordinates": [29, 41]}
    path = tmp_path / "a.geojson"
    path.write_text(json.dumps({"type": "Feature", "properties": values, "geometry": shape}))
    if middle == "fgb":
        path = run("reproject", INPUT=path, TARGET_CRS="EPSG:5254", OUTPUT=tmp_path / "a.fgb")
        path = path["OUTPUT"]
    result = output("reproject", INPUT=path, OUTPUT=tmp_path / "b.gpkg")
    assert next(result.getFeatures()).attributes() == [1, *values.values()]


@pytest.mark.parametrize("algorithm", ["reproject", "mergezones", "pointfactors"])
def test_text_over_its_width_widens_the_field(algorithm, place):
    source = given(algorithm, FILES / "text_over_width.gpkg")
    result = output(algorithm, log := Log(), **source, OUTPUT=place)
    assert sorted(column(result, "ad")) == ["Kısa", LONG]
    assert result.fields().field("ad").length() >= len(LONG)
    assert ("widened to 22" in log.text, log.warnings) == (True, [])


@pytest.mark.parametrize(("text", "width"), [("çğış", 4), ("çğışö", 5), ("😀😀😀", 6)])
@pytest.mark.parametrize("driver", ["GPKG", "FlatGeobuf"])
def test_a_field_is_as_wide_as_it_must_be(tmp_path, project, driver, text, width):
    reference, field = osr.SpatialReference(), ogr.FieldDefn('a "d"', ogr.OFTString)
    reference.ImportFromEPSG(5255)
    field.SetWidth(4)
    path = str(tmp_path / ("a.gpkg" if driver == "GPKG" else "a.fgb"))
    with gdal_messages():
        dataset = ogr.GetDriverByName(driver).CreateDataSource(path)
        table = dataset.CreateLayer("t", reference, ogr.wkbPoint)
        table.CreateField(field)
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetField(0, text)
        feature.SetGeometry(ogr.CreateGeometryFromWkt("POINT (5e5 44e5)"))
        table.CreateFeature(feature)
        del table, dataset
    source = project.addMapLayer(QgsVectorLayer(path))
    source.selectAll()
    for one in (source, QgsProcessingFeatureSourceDefinition(source.id(), True)):
        result = output("reproject", INPUT=one, OUTPUT=tmp_path / f"{id(one)}.gpkg")
        assert column(result, 'a "d"') == [text]
        assert result.fields().field('a "d"').length() == width


def geometries(path):
    """As GDAL reads them, since QGIS 3.22 cannot."""
    dataset = gdal.OpenEx(str(path).partition("|")[0], gdal.OF_VECTOR)
    return [feature.geometry().Clone() for feature in dataset.GetLayer(0)]


def assert_as_ogr2ogr(source, result, folder):
    gdal.VectorTranslate(str(folder / "gdal.gpkg"), str(source), dstSRS="EPSG:32635")
    found, expected = geometries(result), geometries(folder / "gdal.gpkg")
    assert len(found) == len(expected) > 0
    for ours, theirs in zip(found, expected):
        if ours.GetGeometryName().startswith("MULTI"):  # QGIS reads it so after a collection
            theirs = ogr.ForceTo(theirs, ours.GetGeometryType())
        assert ours.GetGeometryType() == theirs.GetGeometryType()
        assert ours.WkbSize() == theirs.WkbSize()
        assert ours.GetEnvelope3D() == pytest.approx(theirs.GetEnvelope3D(), abs=1e-6)


@pytest.mark.parametrize("algorithm", ["reproject", "mergezones"])
@pytest.mark.parametrize("destination", ["{}/a.gpkg", "ogr:dbname='{}/a.gpkg' table=\"t\" (geom)"])
def test_a_label_and_its_polygon_in_one_placemark(tmp_path, algorithm, destination):
    source, target = FILES / "label_and_polygon.kml", {"TARGET_CRS": "EPSG:32635"}
    place = destination.format(tmp_path)
    result = output(algorithm, log := Log(), **given(algorithm, source), **target, OUTPUT=place)
    assert (column(result, "Name"), log.warnings) == (["A"], [])
    assert_as_ogr2ogr(source, result.source(), tmp_path)


@pytest.mark.parametrize("driver", [None, "GPKG", "GeoJSON"])
@pytest.mark.parametrize("order", [1, -1])
def test_collections_with_heights_among_other_features(tmp_path, driver, order):
    line = "<LineString><coordinates>29,41,1 30,41,2</coordinates></LineString>"
    point = "<Point><coordinates>29,41,3</coordinates></Point>"
    shapes = [f"<MultiGeometry>{point}{line}</MultiGeometry>", point, line][::order]
    marks = "".join(f"<Placemark>{shape}</Placemark>" for shape in shapes)
    source = tmp_path / "a.kml"
    source.write_text(f"<kml><Document>{marks}</Document></kml>")
    if driver:
        source = tmp_path / f"a.{driver.lower()}"
        gdal.VectorTranslate(str(source), str(tmp_path / "a.kml"), format=driver)
    run(
        "reproject", log := Log(), INPUT=source, TARGET_CRS="EPSG:32635", OUTPUT=tmp_path / "b.gpkg"
    )
    assert ["mixed geometry" in warning for warning in log.warnings] == [True]
    assert_as_ogr2ogr(source, tmp_path / "b.gpkg", tmp_path)


def test_a_collection_with_heights_is_kept_in_memory_and_refused_where_it_would_be_lost(tmp_path):
    source = FILES / "label_and_polygon.kml"
    result = output("reproject", INPUT=source)
    assert next(result.getFeatures()).geometry().constGet().nCoordinates() == 6
    for ending in ("shp", "fgb", "geojson"):
        with pytest.raises(QgsProcessingException, match="Save as a new GeoPackage"):
            run("reproject", INPUT=source, TARGET_CRS="EPSG:4326", OUTPUT=tmp_path / f"a.{ending}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("east", "warned"), [("5000x", [True]), ("500002", [])])
def test_rows_that_qgis_drops_from_a_text_layer_are_counted(tmp_path, east, warned):
    (tmp_path / "a.csv").write_text(f"no,x,y\na,5e5,44e5\nb,{east},44e5\n\nc,500001,44e5\n")
    uri = f"{(tmp_path / 'a.csv').as_uri()}?type=csv&xField=x&yField=y&crs=EPSG:5255"
    output("reproject", log := Log(), INPUT=QgsVectorLayer(uri, "a", "delimitedtext"))
    counts = "3 rows, but QGIS made features of only 2"
    assert [counts in warning for warning in log.warnings] == warned
