import gc
import math
import os
import re
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pyproj
import pytest
from cad import (
    DOWN,
    TURKISH,
    Vec3,
    add_multileader,
    at,
    behind,
    by_proj,
    cadastral_sheet,
    ezdxf,
    new,
    traced,
)
from conversions import MILLIMETRE, Conversion, assert_follows_proj, tags_of
from layers import coordinates
from osgeo import ogr
from qgis.core import QgsProcessingContext
from reference import MICROMETRE, assert_close
from sites import HELMERT, site

from tekdilim.core import ED50, Zone
from tekdilim.core.fit.fitting import fit_datum
from tekdilim.core.fit.storage import write_fit
from tekdilim.gis.dxf.files import LARGEST
from tekdilim.scripts.package import build

TURN = -3.62  # degrees, from TM30 to TUTM at İstanbul
FORMS = [("R12", "asc"), ("R2000", "asc"), ("R2018", "asc")]
FORMS += [("R12", "bin"), ("R2000", "bin"), ("R2018", "bin")]


@pytest.fixture
def convert(tmp_path):
    return Conversion(tmp_path)


@pytest.mark.parametrize(("version", "form"), FORMS)
def test_a_sheet_lands_where_proj_puts_it_and_stays_the_same_drawing(convert, version, form):
    before, after = convert(cadastral_sheet(version), form)
    assert_follows_proj(before.modelspace(), after.modelspace())
    assert convert.log.warnings == []
    assert convert.results["LEFT_COUNT"] == 0
    assert "POLYLINE 6, TEXT 5" in convert.log.text
    assert "holds no CRS" in convert.log.text
    assert (after.dxfversion, after.encoding) == (before.dxfversion, before.encoding)
    assert convert.target.read_bytes()[:18] == convert.source.read_bytes()[:18]
    assert after.layers.get("BOŞ_TABAKA").color == 5
    assert after.layers.get("YOL_EKSENİ").dxf.linetype == "KESIK"
    (text,) = after.modelspace().query(f'TEXT[text=="{TURKISH}"]')
    assert text.dxf.rotation - 360 == pytest.approx(TURN, abs=0.005)
    assert after.modelspace()[0].get_xdata("NETCAD")[0].value == "Işıklı 101/0"
    assert traced(after.blocks["NİRENGİ"].query("POLYLINE")) == traced(
        before.blocks["NİRENGİ"].query("POLYLINE")
    )
    assert not after.audit().has_errors


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_gdal_reads_the_same_features_in_their_new_places(convert, version):
    def features(path):
        dataset = ogr.Open(str(path))
        for feature in dataset.GetLayer(0):
            geometry = feature.GetGeometryRef()
            middle = geometry.Centroid()
            yield (feature["Layer"], feature["Text"]), Vec3(middle.GetX(), middle.GetY())

    convert(cadastral_sheet(version))
    old, moved = (list(features(path)) for path in (convert.source, convert.target))
    if version != "R2018":  # where GDAL 3.6 decodes UTF-8 by the code page
        assert ("YAZI", TURKISH) in [names for names, _ in moved]
    assert [names for names, _ in old] == [names for names, _ in moved]
    expected = by_proj([place for _, place in old])
    assert_close([place.xyz for _, place in moved], expected, 0.01)  # of GDAL's chords


@pytest.mark.parametrize("version", ["AC1009", "AC1014", None])
def test_all_but_the_geometry_of_an_untidy_file_comes_out_byte_for_byte(convert, version):
    """No handles or tables, Turkish under the wrong code page, and an entity newer than R12."""
    header = f"0|SECTION|2|HEADER|9|$ACADVER|1|{version}|9|$DWGCODEPAGE|3|ANSI_1252|0|ENDSEC|"
    text = (
        f"999|Netcad|{header if version else ''}0|SECTION|2|ENTITIES|"
        "0|LWPOLYLINE|8|AĞAÇ SINIRI|90|2|70|0|10|420000|20|4540000|10|425000|20|4545000|"
        "0|LINE|8|YOL|10|420000|11|420010|20|4540000|21|4540020|"
        "0|TEXT|8|ŞEV|10|1|20|1|40|2|1| Işık |0|ENDSEC|0|EOF|"
    )
    convert.source.write_bytes(text.replace("|", "\r\n").encode("cp1254") + b"\x1a")
    convert.run()
    old, moved = tags_of(convert.source), tags_of(convert.target)
    assert [tag for tag in old if not 10 <= tag[0] < 30] == [
        tag for tag in moved if not 10 <= tag[0] < 30
    ]
    numbers = [float(value) for code, value in moved if 10 <= code < 30]
    a, b, c = by_proj([at(0, 0), at(5000, 5000), at(10, 20)])
    assert_close(numbers, [*a[:2], *b[:2], a[0], c[0], a[1], c[1], 1, 1], MICROMETRE)
    assert convert.target.read_bytes().endswith(b"EOF\r\n")
    assert "1 TEXT on layer ŞEV" in convert.log.warnings[0]


def test_arcs_of_any_size_still_meet_their_neighbours(convert):
    random, (document, model) = np.random.default_rng(3), new()
    for _ in range(60):
        centre, radius = at(*random.uniform(-3e4, 3e4, 2), 50), 10 ** random.uniform(-1, 3.7)
        is_mirrored = random.random() < 0.5
        own = behind(centre) if is_mirrored else centre
        arc = model.add_arc(
            own, radius, *random.uniform(0, 360, 2), dxfattribs=DOWN if is_mirrored else {}
        )
        model.add_line(arc.start_point, arc.end_point)
    before, after = convert(document)
    assert_follows_proj(before.query("LINE"), after.query("LINE"), MICROMETRE)
    for arc, line in zip(after.query("ARC"), after.query("LINE")):
        assert arc.start_point.distance(line.dxf.start) < MICROMETRE
        assert arc.end_point.distance(line.dxf.end) < MICROMETRE


def test_a_whole_circle_stays_whole_and_grows_with_the_scale(convert):
    document, model = new()
    model.add_circle(at(0, 0), 10)
    model.add_hatch().paths.add_edge_path().add_arc(at(0, 0).vec2, 10, 0, 360)
    circle, hatch = convert(document)[1].modelspace()
    centre, rim = by_proj([at(0, 0), at(10, 0)])
    edge = hatch.paths[0].edges[0]
    assert_close([circle.dxf.radius, edge.radius], math.dist(centre, rim), 1e-5)
    assert_close(edge.center.vec3.xyz, centre, 1e-5)
    assert edge.end_angle - edge.start_angle == 360


def test_a_pattern_turns_and_keeps_its_place_in_the_outline(convert):
    before, after = (one.query("HATCH")[0] for one in convert(cadastral_sheet("R2018")))
    old, moved = (
        [end for line in one.render_pattern_lines() for end in line] for one in (before, after)
    )
    assert len(old) > 10
    assert_close([end.xyz for end in moved], by_proj(old), 0.003)  # ezdxf rounds its steps


@pytest.mark.parametrize("normal", [(0.3, -0.2, 0.9), (0.004, 0.002, 1), (1, 0, 0)])
def test_entities_in_a_sloping_plane_keep_their_height(convert, normal):
    document, model = new()
    plane = {"extrusion": Vec3(normal).normalize()}
    own = ezdxf.math.OCS(plane["extrusion"]).from_wcs(at(0, 0, 80))
    model.add_circle(own, 2, dxfattribs=plane)
    model.add_arc(own, 0.1, 10, 100, dxfattribs=plane)
    model.add_text("a", height=0.01, dxfattribs={**plane, "insert": own})
    model.add_lwpolyline(
        [own.vec2, (own.x + 0.1, own.y + 0.1)], dxfattribs={**plane, "elevation": own.z}
    )
    before, after = convert(document)
    assert_follows_proj(before.modelspace(), after.modelspace())


def test_leaders_dimensions_and_world_data_go_along(convert):
    document, model = new()
    add_multileader(model).proxy_graphic = b"old picture"
    document.appids.add("HARITA")
    model.add_point(at(0, 0)).set_xdata("HARITA", [(1010, at(1, 1)), (1011, at(1, 1))])
    model.add_linear_dim(at(0, -20), at(0, 0), at(60, 10)).render()
    model.add_radius_dim(at(0, 0), radius=5, angle=30).render()
    before, after = convert(document)
    assert_follows_proj(before.query("DIMENSION"), after.query("DIMENSION"))
    (old, *_), (leader, point, linear, radial) = before.modelspace(), after.modelspace()
    assert (bool(old.proxy_graphic), bool(leader.proxy_graphic)) == (True, False)
    old.proxy_graphic = None
    assert_follows_proj(list(old.virtual_entities())[:2], list(leader.virtual_entities())[:2])
    plain, world = (tag.value for tag in point.get_xdata("HARITA"))
    assert_close([plain, world], [at(1, 1).xyz, *by_proj([at(1, 1)])], MILLIMETRE)
    scale = math.dist(*by_proj([at(0, 0), at(1, 0)]))
    assert_close(
        [linear.get_measurement(), radial.get_measurement()], [60 * scale, 5 * scale], 1e-4
    )


def add_map(block, origin=Vec3()):  # noqa: B008
    for east in (0, 5000, 10_000):
        block.add_line(at(east, 0, 5) - origin, at(east, 8000, 6) - origin)
        block.add_text("Köy", height=2, dxfattribs={"insert": at(east, 10) - origin})


@pytest.mark.parametrize("how", ["at the origin", "on the map", "mirrored and turned", "nested"])
def test_a_block_that_holds_a_map_moves_vertex_by_vertex(convert, how):
    document, model = new()
    block = document.blocks.new("HARITA")
    add_map(block, Vec3() if how in ("at the origin", "nested") else at(0, 0))
    if how == "nested":
        document.blocks.new("DIŞ").add_blockref("HARITA", (0, 0))
        model.add_blockref("DIŞ", (0, 0))
    elif how == "mirrored and turned":
        model.add_blockref("HARITA", behind(at(0, 0)), {**DOWN, "rotation": 40}).set_scale(2)
    else:
        model.add_blockref("HARITA", (0, 0) if how == "at the origin" else at(0, 0))
    before, after = convert(document)
    assert_follows_proj(before.modelspace(), after.modelspace())
    assert convert.log.warnings == []
    assert "LINE 3, TEXT 3, INSERT" in convert.log.text
    old, grip = (one.modelspace()[0].dxf.insert for one in (before, after))
    assert old.is_null == grip.is_null


@pytest.mark.parametrize("is_clipped", [False, True])
def test_a_wide_block_that_must_move_whole_is_named_with_its_error(convert, is_clipped):
    document, model = new()
    add_map(document.blocks.new("PAFTA"))
    first = model.add_blockref("PAFTA", (0, 0))
    if is_clipped:
        ezdxf.xclip.XClip(first).set_block_clipping_path([at(-9, -9).vec2, at(2e4, 2e4).vec2])
    else:
        model.add_blockref("PAFTA", (100, 0))
    before, after = convert(document)
    (warning,) = convert.log.warnings
    gaps = np.array([one.xyz for one in traced(after.modelspace())]) - by_proj(
        traced(before.modelspace())
    )
    stated = re.search(r"PAFTA.*up to (\d+) mm off", warning)[1]
    assert int(stated) == pytest.approx(1000 * np.hypot(*gaps.T[:2]).max(), abs=2)


def test_what_cannot_move_is_named_and_stays(convert):
    document, model = new()
    model.add_line(at(0, 0), at(9, 9))
    for row in range(5):  # more of it than of the map
        model.add_text("Lejant", dxfattribs={"insert": (30, 35 + row), "layer": "AÇIKLAMA"})
    model.add_image(document.add_image_def("orto.tif", (9, 9)), at(0, 0), (50, 50))
    document.add_xref_def("komsu.dwg", "KOMŞU")
    model.add_blockref("KOMŞU", at(0, 0))
    model.add_point((math.nan, 4e6))
    before, after = convert(document)
    assert (convert.results["MOVED_COUNT"], convert.results["LEFT_COUNT"]) == (1, 8)
    assert len(convert.log.warnings) == 4
    for words in ("5 TEXT on layer AÇIKLAMA", "1 IMAGE", "1 INSERT KOMŞU", "1 POINT"):
        assert words in "".join(convert.log.warnings)
    for old, kept in zip(before.query("TEXT IMAGE INSERT"), after.query("TEXT IMAGE INSERT")):
        assert old.dxfattribs() == kept.dxfattribs()


def test_a_legend_is_doubted_where_the_origin_is_a_real_place(convert):
    document, model = new()
    model.add_point((10, 10))
    model.add_point((-546560, 241559))
    convert(document, SOURCE_CRS="PROJ:+proj=lcc +lat_0=39 +lon_0=35.5 +lat_1=39 +ellps=GRS80")
    assert convert.results["MOVED_COUNT"] == 2
    assert "alone near 0, 0" in convert.log.text


@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_extents_and_views_follow_the_map_and_paper_stays(convert, version):
    document, model = new(version)
    model.add_line(at(0, 0), at(300, 200))
    model.add_point((5, 5))
    paper = document.layout("Layout1")
    paper.add_text("Pafta", dxfattribs={"insert": (10, 10)})
    paper.add_viewport((100, 100), (150, 100), at(150, 100).vec2, 200)
    before, after = convert(document)
    low, high = by_proj([at(0, 0), at(300, 200)])
    assert_close(
        [after.header["$EXTMIN"][:2], after.header["$EXTMAX"][:2]], [low[:2], high[:2]], 1e-6
    )
    (view,) = after.viewports.get("*Active")
    assert_close(Vec3(view.dxf.center).xyz, (low + high) / 2, 1e-6)
    assert 300 < view.dxf.height < 400
    papers = [one.layout("Layout1") for one in (before, after)]
    assert papers[1].query("TEXT")[0].dxf.insert == (10, 10)
    ports = [one.query("VIEWPORT")[-1] for one in papers]
    for port, path in zip(ports, (convert.source, convert.target)):
        if version == "R12":  # it keeps the view in extended data, which ezdxf does not read
            tags = tags_of(path)[::-1]
            tags = tags[: tags.index((1000, b"MVIEW"))][::-1]
            twist, height, *centre = [float(value) for code, value in tags if code == 1040][:4]
            port.update_dxf_attribs(
                {"view_twist_angle": twist, "view_height": height, "view_center_point": centre}
            )
    old, moved = (port.get_transformation_matrix() for port in ports)
    assert_close(moved.transform(Vec3(high)).xyz, old.transform(at(300, 200)).xyz, MILLIMETRE)


def test_a_datum_shift_is_projs_and_is_logged(convert):
    before, after = convert(cadastral_sheet("R12"), SOURCE_CRS="EPSG:2320", TARGET_CRS="EPSG:5254")
    shift = pyproj.Transformer.from_crs(2320, 5254, always_xy=True)
    assert_follows_proj(before.modelspace(), after.modelspace(), transformer=shift)
    assert "Datum operation: ED50 to ETRS89 (9)" in convert.log.text


@pytest.mark.parametrize("is_local", [False, True])
def test_a_fit_takes_the_place_of_the_datum_shift(convert, tmp_path, is_local):
    names, source, target = site(noise=0)
    grids = None if is_local else Zone(3, 10).system(ED50), Zone(3, 10).system()
    write_fit(fit_datum(names, source, target, *grids, "similarity").fit, tmp_path / "site.json")
    given = {"FIT": tmp_path / "site.json", "SOURCE_CRS": None if is_local else "EPSG:2320"}
    before, after = convert(cadastral_sheet("R2000"), **given, TARGET_CRS="EPSG:5254")
    truth = pyproj.Transformer.from_pipeline(HELMERT)
    assert_follows_proj(before.modelspace(), after.modelspace(), 1e-5, truth)
    assert "the fit site.json" in convert.log.text
    assert convert.log.warnings == []


def test_a_local_grid_around_the_origin_is_no_legend_and_is_reached_again(convert, tmp_path):
    placing = "+proj=helmert +x=420000 +y=4540000 +s=1.0002 +theta=90000"
    names, source, target = site(noise=0, truth=placing, centre=(0, 0))
    fit = fit_datum(names, source, target, None, Zone(3, 10).system(), "similarity").fit
    write_fit(fit, tmp_path / "site.json")
    document, model = new()
    model.add_line((0, 0), (30, 0))
    model.add_linear_dim((0, -5), (0, 0), (30, 0)).render()
    given = {"FIT": tmp_path / "site.json", "SOURCE_CRS": None, "TARGET_CRS": "EPSG:5254"}
    before, after = convert(document, **given)
    truth = pyproj.Transformer.from_pipeline(placing)
    assert_follows_proj(before.modelspace(), after.modelspace(), 1e-5, truth)
    assert after.query("DIMENSION")[0].dxf.defpoint2.distance(at(0, 0)) < 1e-5
    _, back = convert(after, **{**given, "SOURCE_CRS": "EPSG:5254"}, FIT_DIRECTION=2)
    assert_close(*(traced(one.modelspace()) for one in (back, before)), 1e-5)
    assert convert.log.warnings == []


def test_a_mesh_of_faces_keeps_its_faces_and_a_polyline_its_widths(convert):
    document, model = new("R12")
    corners = [at(0, 0, 1), at(9, 0, 2), at(9, 9, 3)]
    model.add_polyface().append_face(corners)
    model.add_polyline2d([(*at(0, 0).vec2, 2, 0), (*at(9, 0).vec2, 0, 0)], "xyse")
    mesh, wide = convert(document)[1].modelspace()
    ((*found, face),) = mesh.faces()
    assert_close([vertex.dxf.location for vertex in found], by_proj(corners), MICROMETRE)
    assert face.dxf.location.is_null
    assert_close(wide[0].dxf.start_width, math.dist(*by_proj([at(0, 0), at(2, 0)])), MICROMETRE)
    assert convert.log.warnings == []


def test_degrees_get_exact_vertices_and_a_warning_of_shapes(convert):
    before, after = convert(cadastral_sheet("R12"), TARGET_CRS="EPSG:5252")
    degrees = pyproj.Transformer.from_crs(5254, 5252, always_xy=True)
    lines = (one.modelspace().query("LINE") for one in (before, after))
    assert_follows_proj(*lines, 1e-10, degrees)
    assert "does not keep shapes" in convert.log.warnings[0]


@pytest.mark.parametrize(
    ("place", "words"),
    [((454e4, 42e4), "swapped"), ((10_420_000, 454e4), "zone number"), ((29, 41), "like degrees")],
)
def test_wrong_coordinates_are_diagnosed(convert, place, words):
    document, model = new()
    model.add_point(place)
    document.saveas(convert.source)
    convert.refuses(words)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda _: b"AC1032\0\0\0\0", "format DWG.*save it as DXF"),
        (lambda _: b"", "not a DXF"),
        (lambda _: b"P.1 420000 4540000\n", "not a DXF"),
        (lambda text: text[: len(text) // 2], "damaged: it ends too early"),
        (lambda text: text.replace(b"\nCIRCLE\n", b"\nCIRCLE\n\n"), r"damaged: line \d+"),
        (lambda text: text.replace(b"420120.0", b"420120,0"), "damaged: a number.*PARSEL"),
        (lambda text: text.replace(b"ENTITIES", b"OTHER"), "no ENTITIES"),
    ],
)
def test_a_file_that_is_no_whole_dxf_is_refused(convert, spoil, words):
    cadastral_sheet("R12").saveas(convert.source)
    convert.source.write_bytes(spoil(convert.source.read_bytes()))
    convert.refuses(words)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text.replace(b"  9\n$INSBASE", b"  0\nENDSEC\n  9\n$INSBASE"),
        lambda text: text.replace(b"  0\nCIRCLE\n", b"  0\nENDSEC\n  0\nCIRCLE\n"),
        lambda text: text.replace(b"  0\nENDSEC\n", b"", 1),
        lambda text: text.replace(b"  0\nENDSEC\n  0\nEOF", b"  0\nEOF"),
        lambda text: text.removesuffix(b"  0\nEOF\n"),
        lambda text: text.removesuffix(b"\n  0\nEOF\n"),
        lambda text: text.removesuffix(b"  0\nEOF\n") + b"\n\n\x1a",
    ],
)
def test_a_whole_file_with_misplaced_marks_comes_out_like_the_sound_one(convert, spoil):
    convert(cadastral_sheet("R2000"))
    assert "mended" not in convert.log.text
    expected = convert.target.read_bytes()
    convert.source.write_bytes(spoil(convert.source.read_bytes()))
    convert.run()
    assert convert.target.read_bytes() == expected
    assert "mended" in convert.log.text


def test_a_binary_file_may_lack_its_eof_too(convert):
    convert(cadastral_sheet("R2000"), "bin")
    expected = convert.target.read_bytes()
    convert.source.write_bytes(convert.source.read_bytes().removesuffix(b"\0\0EOF\0"))
    convert.run()
    assert convert.target.read_bytes() == expected
    assert "mended" in convert.log.text


def test_a_file_cut_behind_any_section_or_with_entities_behind_the_last_is_refused(convert):
    cadastral_sheet("R2018").saveas(convert.source)
    whole = convert.source.read_bytes()
    for mark in list(re.finditer(b"ENDSEC\n", whole))[:-1]:
        convert.source.write_bytes(whole[: mark.end()])
        convert.refuses("damaged")
    convert.source.write_bytes(whole.replace(b"  0\nEOF", b"0\nPOINT\n10\n1\n20\n1\n0\nEOF"))
    convert.refuses("outside any section")


def test_a_script_loads_the_result_only_if_it_asks(convert, project, tmp_path):
    document, model = new()
    mixed = document.blocks.new("B")
    mixed.add_point((0, 0))
    mixed.add_line((0, 0), (1, 1))
    model.add_blockref("B", at(0, 0))
    model.add_point(at(0, 0))
    context = QgsProcessingContext()
    context.setProject(project)
    convert.target = tmp_path / "Ağaç & 'yol' <1>.dxf"
    convert(document, context=context)
    assert not context.layersToLoadOnCompletion()
    convert.run(context=context, LOAD_RESULT=True)
    assert convert.results["OUTPUT"] == str(convert.target)
    layers = [context.getMapLayer(key) for key in context.layersToLoadOnCompletion()]
    titles = sorted(layer.name().split(" — ")[1] for layer in layers)
    assert titles == ["lines in blocks", "points and text", "points and text in blocks"]
    for layer in layers:
        assert_close(coordinates(layer)[0], by_proj([at(0, 0)])[0, :2], MICROMETRE)
        assert "+lon_0=35.5" in layer.crs().toProj()
        assert "(EPSG:5254) to TUREF / TUTM" in layer.metadata().history()[0]


def test_other_refusals(convert, tmp_path):
    document, model = new()
    document.blocks.new("A").add_blockref("A", (0, 0))
    model.add_blockref("A", at(0, 0))
    document.saveas(convert.source)
    convert.refuses("holds itself")
    convert.refuses("End the file's name with .dxf", OUTPUT=tmp_path / "out.dwg")
    convert.refuses("input", OUTPUT=convert.source)
    (tmp_path / "in.ncz").write_bytes(b"\x07\x00Netcad")
    convert.refuses("format NCZ.*save it as DXF", INPUT=tmp_path / "in.ncz")
    os.truncate(convert.source, LARGEST + 1)
    convert.refuses("201 MB.*200 MB")


def test_progress_only_grows_and_cancelling_leaves_nothing(convert):
    document, model = new("R12")
    for east in range(9000):
        model.add_point(at(east, 0))
    document.saveas(convert.source)
    shares = []
    convert.log.progressChanged.connect(shares.append)
    convert.log.progressChanged.connect(lambda share: share > 85 and convert.log.cancel())
    convert.refuses("Cancelled")
    assert gc.isenabled()
    assert len(shares) > 5
    assert shares == sorted(shares)


def test_the_zips_ezdxf_stands_alone_and_a_bare_clone_says_how_to_get_it(tmp_path):
    with zipfile.ZipFile(build(tmp_path)) as archive:
        archive.extractall(tmp_path)
    assert "MIT" in (tmp_path / "tekdilim/vendor/ezdxf/LICENSE").read_text()
    script = """
import codecs, sys
sys.modules.update(dict.fromkeys(["ezdxf", "fontTools", "pyparsing", "typing_extensions"]))
path = list(sys.path)
from tekdilim.gis.dxf.library import require_ezdxf
require_ezdxf()
import tekdilim.gis.dxf.files, tekdilim.gis.dxf.entities
assert sys.path == path and not [name for name in sys.modules if name.startswith("ezdxf.")]
"""
    home = tmp_path / "home"
    home.mkdir()
    options = {"cwd": tmp_path, "env": {"HOME": str(home)}, "capture_output": True, "text": True}
    assert subprocess.run([sys.executable, "-c", script], check=False, **options).stderr == ""
    assert not list(home.iterdir())
    shutil.rmtree(tmp_path / "tekdilim/vendor")
    bare = subprocess.run([sys.executable, "-c", script], check=False, **options)
    assert "python3 scripts/vendor.py" in bare.stderr
