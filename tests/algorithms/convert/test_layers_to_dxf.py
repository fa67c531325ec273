import math

import pytest
from cad import TURKISH, at, by_proj, ezdxf, new
from layers import Log, column, crs, layer, output, points, run
from osgeo import ogr
from qgis.core import QgsProcessingException, QgsVectorLayer
from reference import LENGTH, MICROMETRE, assert_close

IN_TM30 = {"TARGET_CRS": "EPSG:5254"}


def drawn(algorithm, source, folder, log=None, **parameters):
    run(algorithm, log, INPUT=source, OUTPUT=folder / "a.dxf", **parameters)
    assert [path.name for path in folder.iterdir()] == ["a.dxf"]
    document = ezdxf.readfile(folder / "a.dxf")
    assert not document.audit().has_errors
    return document


def wkt(text):
    """Offsets from a place in TM30, written east/north, as coordinates."""
    words = text.replace(",", " , ").replace("(", " ( ").replace(")", " ) ").split()
    pairs = (at(*map(float, word.split("/"))) if "/" in word else word for word in words)
    return " ".join(one if isinstance(one, str) else f"{one.x} {one.y}" for one in pairs)


@pytest.mark.parametrize("algorithm", ["reproject", "exportpoints"])
def test_points_come_with_their_names_as_text(algorithm, tmp_path):
    names, log = [TURKISH, "007", "Ω\n2"], Log()
    rows = [(wkt(f"PointZ ({10 * i}/0 85.2)"), name) for i, name in enumerate(names)]
    source = layer("PointZ", 5254, *rows, fields="name:string", name="Poligon noktası")
    document = drawn(algorithm, source, tmp_path, log)
    expected = by_proj([at(10 * i, 0, 85.2) for i in range(3)])
    assert_close([one.dxf.location.xyz for one in document.query("POINT")], expected, LENGTH)
    assert_close([one.dxf.insert.xyz for one in document.query("TEXT")], expected, LENGTH)
    assert_close(document.header["$EXTMIN"], expected.min(axis=0), LENGTH)
    assert {one.dxf.layer in document.layers for one in document.modelspace()} == {True}
    dataset = ogr.Open(str(tmp_path / "a.dxf"))
    assert [one["Text"] for one in dataset.GetLayer(0)][1:4:2] == [TURKISH, "007"]
    assert ezdxf.decode_dxf_unicode(document.query("TEXT")[2].dxf.text) == "Ω 2"
    assert "holds no CRS" in log.text
    assert log.warnings == []


def test_a_point_with_no_height_lies_on_a_layer_that_says_so(tmp_path):
    document = drawn("exportpoints", points(5254, (42e4, 454e4)), tmp_path)
    assert document.query("POINT")[0].dxf.layer == "NOKTA_KOTSUZ"


def test_rings_close_arcs_stay_arcs_and_a_layer_field_is_followed(tmp_path):
    outline = "CompoundCurve (CircularString (0/0, 10/-10, 20/0), (20/0, 20/30, 0/30, 0/0))"
    parcel = wkt(f"CurvePolygon ({outline}, CircularString (8/10, 12/10, 8/10))")
    rows, log = [(parcel, "İMAR ADASI", 7), (None, "", 8)], Log()
    source = layer("CurvePolygon", 5254, *rows, fields="Layer:string ada:integer")
    outer, hole = drawn("reproject", source, tmp_path, log, **IN_TM30).modelspace()
    assert (outer.is_closed, hole.is_closed, outer.dxf.layer) == (True, True, "İMAR_ADASI")
    arc, *sides = outer.virtual_entities()
    assert [side.dxftype() for side in sides] == ["LINE"] * 3
    assert_close([*arc.dxf.center, arc.dxf.radius], [*at(10, 0), 10], MICROMETRE)
    assert list(arc.vertices(arc.angles(3)))[1].distance(at(10, -10)) < MICROMETRE
    assert_close([half.dxf.radius for half in hole.virtual_entities()], [2, 2], MICROMETRE)
    assert "Left out: ada." in log.text
    assert log.warnings[1:] == ["Features with no geometry, which DXF cannot hold: 1."]


@pytest.mark.parametrize(
    ("names", "layers"),
    [
        (["ağaç", "AĞAÇ", "Ağaç"], ["ağaç"] * 3),
        (["ışık", "IŞIK", "imar", "İMAR", "IMAR"], ["ışık"] * 2 + ["imar"] * 3),
        (["kır", "kir"], ["kır", "kir"]),
    ],
)
def test_names_that_differ_only_in_case_are_one_layer(tmp_path, names, layers):
    rows = [(wkt("Point (0/0)"), name) for name in names]
    document = drawn("reproject", layer("Point", 5254, *rows, fields="tabaka:string"), tmp_path)
    assert [point.dxf.layer for point in document.modelspace()] == layers
    assert (tmp_path / "a.dxf").read_bytes().count(b"  0\r\nLAYER\r\n") == len(set(layers)) + 1


def test_lines_keep_their_heights(tmp_path):
    lines = wkt("MultiLineStringZ ((0/0 5, 9/0 5), (0/9 5, 9/9 7))")
    level, sloping = drawn(
        "reproject", layer("MultiLineStringZ", 5254, lines), tmp_path
    ).modelspace()
    assert (level.dxf.elevation.z, sloping.is_3d_polyline) == (5, True)
    expected = by_proj([at(0, 9, 5), at(9, 9, 7)])
    assert_close([place.xyz for place in sloping.points()], expected, MICROMETRE)


def test_a_name_too_long_leaves_no_file(tmp_path):
    source = layer("Point", 5254, (wkt("Point (0/0)"), "a" * 256), fields="name:string(300)")
    with pytest.raises(QgsProcessingException, match="as long as"):
        run("reproject", INPUT=source, OUTPUT=tmp_path / "a.dxf")
    assert not list(tmp_path.iterdir())


def test_results_that_are_fields_are_not_written_as_a_drawing(tmp_path):
    with pytest.raises(QgsProcessingException, match="cannot store"):
        run("pointfactors", INPUT=points(5254, (42e4, 454e4)), OUTPUT=tmp_path / "a.dxf")


def test_closed_lines_have_the_areas_of_their_polygons():
    ring, log = "0/0, 30/0, 30/40, 0/40", Log()
    lines = [f"LineString ({ring}, {end})" for end in ("0/0", "0/0.0005", "0/0.01")]
    lines += ["LineString (0/0, 9/9, 9/0, 0/9, 0/0)", "CircularString (0/0, 20/0, 0/0)"]
    for kind, count in (("LineString", 4), ("CompoundCurve", 5)):
        source = layer(kind, 5254, *map(wkt, lines[:count]))
        found = output("reduceareas", log, INPUT=source, **IN_TM30)
        grid, ellipsoid = (column(found, name) for name in found.fields().names()[:2])
        assert grid == pytest.approx([1200, 1200, None, None, 100 * math.pi][:count])
        polygon = layer("Polygon", 5254, wkt(f"Polygon (({ring}, 0/0))"))
        same = output("reduceareas", INPUT=polygon, **IN_TM30)
        assert ellipsoid[0] == column(same, same.fields().names()[1])[0]
        assert found.wkbType() == source.wkbType()
        assert "Feature ids: 3, 4. These outlines" in log.warnings[-1]


def test_the_parcels_of_a_drawing_have_areas(tmp_path):
    document, model = new("R12")
    model.add_polyline2d([at(0, 0), at(30, 0), at(30, 40)], close=True)
    document.saveas(tmp_path / "ada.dxf")
    parcels = QgsVectorLayer(str(tmp_path / "ada.dxf"))
    parcels.setCrs(crs(5254))
    found = output("reduceareas", INPUT=parcels, **IN_TM30)
    assert column(found, found.fields().names()[-3]) == pytest.approx([600])
