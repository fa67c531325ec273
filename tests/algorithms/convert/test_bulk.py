"""The bulk path gives what the plain one gives: features, fields, aliases, log and errors."""

import math
import random
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pytest
from bulk_path import IN_BULK, bulk_turned_off, needs_bulk
from layers import DATA, Log, coordinates, crs, output, run
from osgeo import gdal, ogr, osr
from qgis.core import QgsProcessingException, QgsProcessingFeatureSourceDefinition, QgsVectorLayer
from reference import LENGTH, assert_close
from windows import open_paths

from tekdilim.gis.gdal_errors import gdal_messages
from tekdilim.gis.reading import bulk, layers
from tekdilim.gis.writing.errors import without_drafts
from tekdilim.scripts.samples import write_layer

pytestmark = needs_bulk
DRIVERS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "fgb": "FlatGeobuf"}
RING = "(@0, @1, @2, @0)"
SHAPES = {
    "Point": ["(@0)"],
    "LineString": ["(@0, @1)", "(@0, @1, @2)"],
    "Polygon": [f"({RING})", f"({RING}, (@3, @4, @5, @3))"],
    "MultiPoint": ["((@0))", "((@0), (@1))"],
    "MultiLineString": ["((@0, @1))", "((@0, @1), (@2, @3))"],
    "MultiPolygon": [f"(({RING}))", f"(({RING}), ((@6, @7, @8, @6)))"],
    "CircularString": ["(@0, @1, @2)"],
    "CompoundCurve": ["(CircularString# (@0, @1, @2), (@2, @3))", "((@0, @1))"],
    "CurvePolygon": [f"({RING})", "(CompoundCurve# (CircularString# (@0, @1, @2), (@2, @0)))"],
    "MultiCurve": ["(CircularString# (@0, @1, @2), (@3, @4))", "((@0, @1))"],
    "MultiSurface": [f"(({RING}))", "(CurvePolygon# (CircularString# (@0, @1, @0)))"],
}
CORNERS = [(0, 0), (0, 90), (90, 0), (5, 5), (20, 5), (5, 20), (200, 0), (200, 9), (209, 0)]
TEXTS = ["", " a ", "Çağlayan İşığı ÖÜ", "=1+1", 'it\'s "so"\n', "0012", "NULL", "ş" * 30]
FIELDS = {
    "sayı": (ogr.OFTInteger, ogr.OFSTNone, [0, -7, 999_999_999]),
    "flag": (ogr.OFTInteger, ogr.OFSTBoolean, [0, 1]),
    "short": (ogr.OFTInteger, ogr.OFSTInt16, [-32768, 5]),
    "long": (ogr.OFTInteger64, ogr.OFSTNone, [-(2**40), 12345678901]),
    "Yüzölçümü": (ogr.OFTReal, ogr.OFSTNone, [0.0, 0.1, -1234.56789012, 1e-9, 3e7]),
    "ad": (ogr.OFTString, ogr.OFSTNone, TEXTS),
    "OGC_FID": (ogr.OFTString, ogr.OFSTNone, TEXTS),
    "day": (ogr.OFTDate, ogr.OFSTNone, ["1923-10-29", "1969-12-31", "2024-02-29"]),
}
ODD_FIELDS = {
    "blob": (ogr.OFTBinary, ogr.OFSTNone, [b"", b"\0\xff"]),
    "when": (ogr.OFTDateTime, ogr.OFSTNone, ["2024-01-02T03:04:05.678+03:00", "2024-01-02T03:04"]),
    "hour": (ogr.OFTTime, ogr.OFSTNone, ["03:04:05"]),
    "single": (ogr.OFTReal, ogr.OFSTFloat32, [0.1]),
    "json": (ogr.OFTString, ogr.OFSTJSON, ['{ "b": 1,  "a": [] }']),
    "list": (ogr.OFTIntegerList, ogr.OFSTNone, [[1, 2]]),
    "huge": (ogr.OFTInteger64, ogr.OFSTNone, [2**63 - 1, -(2**62)]),
    "wild": (ogr.OFTReal, ogr.OFSTNone, [math.nan, math.inf, 1e300, -0.0]),
    "essay": (ogr.OFTString, ogr.OFSTNone, ["ğ" * 200, "\ufeffa", "\ufffd", "😀"]),
    "fid": (ogr.OFTInteger, ogr.OFSTNone, range(10**6)),
}


def write(path, kind, rows, fields=None, options=(), code=5255):
    """A row is WKT or None, and a value for each field."""
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(code)
    with gdal_messages():
        dataset = ogr.GetDriverByName(DRIVERS[path.suffix[1:]]).CreateDataSource(str(path))
        wkb_type = ogr.CreateGeometryFromWkt(f"{kind.upper()} EMPTY").GetGeometryType()
        layer = dataset.CreateLayer("parsel", reference, wkb_type, list(options))
        for name, (field_type, subtype, _) in (fields or {}).items():
            field = ogr.FieldDefn(name, field_type)
            field.SetSubType(subtype)
            field.SetAlternativeName(f"{name} (m²)" if len(name) % 2 else "")
            layer.CreateField(field)
        layer.StartTransaction()
        for wkt, *values in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            for index, value in enumerate(values):
                if isinstance(value, bytes):
                    feature.SetFieldBinaryFromHexString(index, value.hex())
                else:
                    feature[index] = value
            feature.SetGeometry(wkt and ogr.CreateGeometryFromWkt(wkt.upper()))
            layer.CreateFeature(feature)
        layer.CommitTransaction()
    return str(path)


def random_layer(chance, path, kind, has_gaps, odd=(), extra=None):
    """``has_gaps`` allows dates, and NULL and empty geometries. A few features will fail."""
    ending = path.suffix[1:]
    extra = chance.choice(["", "", " Z", " M", " ZM"]) if extra is None else extra
    fields = dict(chance.sample(sorted(FIELDS.items()), chance.randrange(len(FIELDS) + 1)))
    if not has_gaps:  # FlatGeobuf has no dates but those with a time
        fields.pop("day", None)
    fields |= {name: ODD_FIELDS[name] for name in odd}
    rows = []
    for number in range(chance.randrange(20, 40)):
        wkt = f"{kind}# {chance.choice(SHAPES[kind])}".replace("#", extra)
        east, north = chance.uniform(45e4, 55e4), chance.uniform(42e5, 44e5)
        east = 9e9 if number > 8 and chance.random() < 0.08 else east
        for index, (right, up) in enumerate(CORNERS):
            more = f" {index}.25" * len(extra.strip())
            wkt = wkt.replace(f"@{index}", f"{east + right} {north + up}{more}")
        if has_gaps and number and chance.random() < 0.2:
            wkt = chance.choice([None, f"{kind}{extra} EMPTY"])
        values = [chance.choice(choices) for *_, choices in fields.values()]
        rows.append((wkt, *(None if chance.random() < 0.2 else value for value in values)))
    options = {
        "gpkg": [[], ["FID=kimlik", "GEOMETRY_NAME=şekil"]],
        "shp": [["ENCODING=UTF-8"], ["ENCODING=CP1254"]],
        "fgb": [["SPATIAL_INDEX=NO"], []],
    }[ending]
    options = ["FID=kimlik"] if "fid" in odd and ending == "gpkg" else chance.choice(options)
    return write(path, kind + extra, rows, fields, options)


def described(path):
    """All that GDAL and QGIS find in a file, and the bytes of those that hold no time."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    layer, opened = dataset.GetLayer(0), QgsVectorLayer(str(path))
    rows = [
        (one.GetFID(), repr(one.items()), one.geometry() and one.geometry().ExportToIsoWkb())
        for one in layer
    ]
    fields = [
        (one.name(), one.typeName(), one.length(), one.precision(), one.alias())
        for one in opened.fields()
    ]
    frame = layer.GetExtent(can_return_null=True), layer.GetGeomType(), opened.crs().toWkt()
    stored = [one.read_bytes() for one in sorted(path.parent.glob(f"{path.stem}.*"))]
    stored = [one[4:] for one in stored if path.suffix == ".shp"]  # a .dbf begins with its date
    if path.suffix == ".gpkg":
        with closing(sqlite3.connect(path)) as database:
            tables = "sqlite_master", "gpkg_extensions", "gpkg_ogr_contents"
            stored = [sorted(database.execute(f"SELECT * FROM {one}")) for one in tables[1:]]
            stored += sorted(database.execute(f"SELECT name, type FROM {tables[0]}"))
            stored += sorted(database.execute(f"SELECT id FROM rtree_{path.stem}_geom"))
    return rows, fields, frame, layer.TestCapability(ogr.OLCFastSpatialFilter), stored


@pytest.fixture
def both(tmp_path, monkeypatch):
    """Runs both ways and requires one outcome. Returns whether the bulk path saw it through."""
    logs = []
    monkeypatch.setenv("OGR_SQLITE_SYNCHRONOUS", "OFF")  # waiting for the disk proves nothing
    for module in (layers, bulk):
        monkeypatch.setattr(module, "BATCH_FEATURES", 16)

    def outcome(folder, algorithm, ending, parameters):
        log, folder = Log(), Path(tempfile.mkdtemp(prefix=folder, dir=tmp_path))
        paths = {"OUTPUT": folder / f"out.{ending}", "FAILED": folder / "failed.gpkg"}
        try:
            result = run(algorithm, log, **parameters, **paths)["FAILED_COUNT"]
        except QgsProcessingException as error:
            result = str(error).replace(str(folder), "")
        assert not [path for path in open_paths() if path.startswith(str(folder))]
        names = sorted(path.name for path in folder.iterdir())
        with gdal_messages():
            files = [described(path) for path in paths.values() if path.exists()]
        logs.append(without_drafts(log.text).replace(str(folder), ""))
        lines = [line for line in logs[-1].splitlines() if "in bulk" not in line]
        return result, lines, len(log.warnings), names, files

    def compare(ending="gpkg", algorithm="reproject", **parameters):
        quick = outcome("bulk", algorithm, ending, parameters)
        with bulk_turned_off():
            assert quick == outcome("plain", algorithm, ending, parameters)
        assert IN_BULK not in logs[-1]
        return IN_BULK in logs[-2]

    return compare


@pytest.mark.parametrize("seed", range(33))
def test_random_layers(both, tmp_path, seed):
    chance, kind = random.Random(seed), list(SHAPES)[seed % len(SHAPES)]
    endings = list(DRIVERS) if seed % len(SHAPES) < 6 else ["gpkg", "fgb"]
    given, wanted = chance.choice(endings), endings[seed // len(SHAPES) % len(endings)]
    has_gaps = "fgb" not in (given, wanted)
    source = random_layer(chance, tmp_path / f"in.{given}", kind, has_gaps)
    assert both(wanted, INPUT=source)


@pytest.mark.parametrize("seed", range(2 * len(ODD_FIELDS)))
def test_random_layers_with_what_a_format_may_not_hold(both, tmp_path, seed):
    chance, odd = random.Random(seed), list(ODD_FIELDS)[seed % len(ODD_FIELDS)]
    given = "gpkg" if odd in ("blob", "hour", "list") else chance.choice(list(DRIVERS))
    kind = chance.choice(list(SHAPES)[: 6 if given == "shp" else None])
    path = tmp_path / f"in.{given}"
    source = random_layer(chance, path, kind, given != "fgb" and seed % 3 == 0, [odd])
    both(chance.choice(list(DRIVERS)), INPUT=source)


@pytest.mark.parametrize("seed", range(6))
def test_random_merges(both, tmp_path, seed):
    chance, wanted = random.Random(seed), list(DRIVERS)[seed % 3]
    extra = chance.choice(["", " Z"]) if seed else None
    sources = [
        random_layer(chance, tmp_path / name, kind, wanted != "fgb", extra=extra)
        for name, kind in (("a.gpkg", "Polygon"), ("b.shp", "MultiPolygon"))
    ]
    assert both(wanted, "mergezones", LAYERS=sources) or not seed


@pytest.mark.parametrize("ending", DRIVERS)
def test_zones_with_different_fields_merge_in_bulk(both, tmp_path, ending):
    square = "((5e5 44e5, 5e5 4400009, 500009 44e5, 5e5 44e5))"
    real = {"sayı": FIELDS["Yüzölçümü"], "ad": FIELDS["ad"]}
    first = write(tmp_path / "a.gpkg", "Polygon", [(f"Polygon {square}", 0.5, "ş")] * 20, real)
    rows, whole = [(f"MultiPolygon ({square})", 7)] * 20, {"sayı": FIELDS["sayı"]}
    second = write(tmp_path / "b.fgb", "MultiPolygon", rows, whole, code=5254)
    assert both(ending, "mergezones", LAYERS=[first, second])


@pytest.mark.parametrize(
    ("kind", "wkt"),
    [
        ("Polygon", "Polygon ((5e5 44e5, 5e5 4400009, 500009 44e5))"),
        ("Polygon", "LineString (5e5 44e5, 5e5 4400009)"),
        ("Point", "Point Z (5e5 44e5 9)"),
        ("Point", "Point (44e5 5e5)"),
        ("Point Z", "Point (5e5 44e5)"),
        ("LineString", "LineString (5e5 44e5)"),
        ("MultiPoint", "Point (5e5 44e5)"),
        ("MultiPoint", "MultiPoint (EMPTY, (5e5 44e5))"),
        ("MultiLineString", "LineString EMPTY"),
        ("MultiLineString", "MultiLineString (EMPTY, (5e5 44e5, 5e5 4400009))"),
        ("MultiPolygon", "Polygon EMPTY"),
        ("MultiPolygon", "MultiPolygon (EMPTY, ((5e5 44e5, 5e5 4400009, 500009 44e5, 5e5 44e5)))"),
        ("GeometryCollection", "GeometryCollection (Point (5e5 44e5))"),
    ],
)
def test_odd_geometry(both, tmp_path, kind, wkt):
    source = write(tmp_path / "in.gpkg", kind, [(wkt,)] * 2)
    for ending in ("gpkg", "shp"):
        both(ending, INPUT=source)


@pytest.mark.parametrize(
    ("change", "is_usual"),
    [
        ("fid = 1000", True),
        ("value = 'abc'", True),
        ("name = CAST(x'6100ff' AS TEXT)", True),
        ("name = CAST(x'61fe' AS TEXT)", False),
        ("day = '2023-02-30'", False),
        ("day = 'last spring'", False),
        ("geom = x'4750'", False),
        ("geom = substr(geom, 1, 20)", False),
    ],
)
@pytest.mark.parametrize("algorithm", ["reproject", "mergezones"])
def test_an_odd_row_in_a_late_batch(both, tmp_path, algorithm, change, is_usual):
    path = write_layer(tmp_path / "in.gpkg", "points", 40)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("ALTER TABLE points ADD COLUMN day DATE")
        database.execute(f"UPDATE points SET {change} WHERE fid = 35")
    first = write_layer(tmp_path / "first.gpkg", "points", 3)
    given = {"INPUT": path} if algorithm == "reproject" else {"LAYERS": [first, path]}
    assert both("gpkg", algorithm, **given) == is_usual


def test_a_shapefiles_deleted_record_false_date_and_unstated_encoding(both, tmp_path):
    fields = {name: FIELDS[name] for name in ("ad", "day")}
    rows = [("Point (5e5 44e5)", "Çağlayan ışığı", f"2023-02-{day}") for day in (10, 11, 12)]
    path = Path(write(tmp_path / "in.shp", "Point", rows, fields, ["ENCODING=CP1254"]))
    path.with_suffix(".cpg").write_text("UTF-8")
    assert both(INPUT=path)
    table = path.with_suffix(".dbf").read_bytes()
    path.with_suffix(".dbf").write_bytes(table.replace(b"20230211", b"20230230"))
    assert not both(INPUT=path)
    path.with_suffix(".dbf").write_bytes(table.replace(b"20230211 ", b"20230211*"))
    both(INPUT=path)


@pytest.mark.parametrize("ending", DRIVERS)
@pytest.mark.parametrize("name", ["short_dbf.shp", "text_over_width.gpkg"])
def test_a_short_table_and_text_over_its_width(both, name, ending):
    assert both(ending, INPUT=DATA / "layers" / name)


def test_what_the_user_sees_of_a_layer_is_what_is_moved(both, tmp_path, project):
    source = project.addMapLayer(QgsVectorLayer(write_layer(tmp_path / "in.gpkg", "points", 9)))
    assert both(INPUT=source)
    source.setCrs(crs(5254))
    assert both(INPUT=source)
    assert not both(INPUT=source, DENSIFY=5)
    source.selectAll()
    for selected, limit in ((True, -1), (False, 4)):
        assert not both(INPUT=QgsProcessingFeatureSourceDefinition(source.id(), selected, limit))
    source.startEditing()
    source.changeAttributeValue(1, 1, "edited")
    assert not both(INPUT=source)
    source.rollBack()
    source.setSubsetString("value > 0")
    assert not both(INPUT=source)


@pytest.mark.parametrize("uses_exceptions", [False, True])
def test_whether_or_not_another_plugin_has_turned_on_gdals_exceptions(
    both, tmp_path, uses_exceptions
):
    fields, before = {"ad": FIELDS["ad"]}, gdal.GetUseExceptions()
    usual = write(tmp_path / "a.gpkg", "Point", [("Point (5e5 44e5)", "ğ")], fields)
    long = write(tmp_path / "b.gpkg", "Point", [("Point (5e5 44e5)", "ğ" * 300)], fields)
    switch = gdal.DontUseExceptions, gdal.UseExceptions
    switch[uses_exceptions]()
    try:
        assert (both("shp", INPUT=usual), both("shp", INPUT=long)) == (True, False)
    finally:
        switch[before]()


def test_coordinates_are_qgis_own(tmp_path):
    source = write_layer(tmp_path / "in.gpkg", "lines", 300, 1000)
    expected = output("native:reprojectlayer", INPUT=source, TARGET_CRS=crs("tutm"))
    result = output("reproject", INPUT=source, OUTPUT=tmp_path / "out.gpkg")
    for one in (expected, result):
        one.setSubsetString("fid % 37 = 0")
    assert_close(coordinates(result), coordinates(expected), LENGTH)
