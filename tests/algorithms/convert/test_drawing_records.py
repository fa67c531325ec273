"""Every record that holds a position of a moved entity moves with it, or is named in the log."""

import math
import re

import numpy as np
import pytest
from cad import (
    DOWN,
    HERE,
    Vec3,
    add_multileader,
    add_raw,
    add_table,
    at,
    behind,
    by_proj,
    every_entity,
    ezdxf,
    from_tags,
    new,
    traced,
    xy,
)
from conversions import MILLIMETRE, Conversion, assert_follows_proj, tags_of
from reference import MICROMETRE, assert_close

ORIGIN, _AHEAD = map(Vec3, by_proj([at(0, 0), at(1, 0)]))
EAST, SCALE = (_AHEAD - ORIGIN).normalize(), _AHEAD.distance(ORIGIN)
CONTEXT = "100=AcDbObjectContextData|70=4|290=1|100=AcDbAnnotScaleObjectContextData|340=0"


@pytest.fixture
def convert(tmp_path):
    return Conversion(tmp_path)


def records_of(path):
    """Each record's type and tags. A header variable is a record too."""
    records = []
    for code, value in tags_of(path):
        if code in (0, 9):
            records.append((value.decode(), []))
        records[-1][1].append((code, value))
    return records


def types_near_the_old_map(path):
    """Wherever a real number near the old easting is soon followed by one near the old northing."""
    found = set()
    for dxftype, tags in records_of(path):
        reals = [float(v) for code, v in tags if ezdxf.lldxf.types.tag_type(code) is float]
        for index, east in enumerate(reals):
            norths = reals[index + 1 : index + 5]
            if abs(abs(east) - HERE.x) < 2e4 and any(abs(n - HERE.y) < 5e3 for n in norths):
                found.add(dxftype)
    return found


def numbers(path, handle, *codes):
    """The values of some group codes in one record, in the file's order."""
    (tags,) = (tags for _, tags in records_of(path) if (5, handle.encode()) in tags)
    return [float(value) for code, value in tags if code in codes]


def moved_xy(*points):
    return by_proj(points)[:, :2].ravel()


def test_of_every_type_of_entity_nothing_stays_behind_unnamed(convert):
    document = every_entity()
    graphic = ezdxf.entities.DXFGraphic
    known = {
        name
        for name, kind in ezdxf.entities.factory.ENTITY_CLASSES.items()
        if issubclass(kind, graphic)
    }
    aliases, unmakeable = {"MLEADER", "PDFREFERENCE"}, {"ACAD_PROXY_ENTITY", "OLE2FRAME"}
    document.layout("Layout1").add_viewport((9, 9), (9, 9), (0, 0), 50).dxf.view_target_point = HERE
    _, after = convert(document)
    assert known - {dxftype for dxftype, _ in records_of(convert.source)} == aliases | unmakeable
    assert len(types_near_the_old_map(convert.source)) > 35
    left = types_near_the_old_map(convert.target)
    assert left == {"IMAGE", "PDFUNDERLAY", "DWFUNDERLAY", "DGNUNDERLAY"}
    (warning,) = convert.log.warnings
    assert [dxftype for dxftype in left if dxftype not in warning] == []
    assert convert.results["LEFT_COUNT"] == 12  # and eight solids and surfaces
    assert len(after.query("HELIX MPOLYGON LIGHT")) == 3


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_positions_that_no_rule_knows_are_named(convert, form):
    document, model = new()
    line = model.add_line(at(0, 0), at(300, 200))
    for name, tags in {
        "NOKTA": [(1010, at(1, 1))],
        "SAYI": [(1040, HERE.x), (1040, HERE.y)],
        "ALAN": [(1040, 1200.0), (1040, 5e6), (1011, at(1, 1))],
    }.items():
        document.appids.add(name)
        line.set_xdata(name, tags)
    line.new_extension_dict().add_xrecord("EK").reset([(10, at(5, 5))])
    add_raw(document, line, f"AEC_THING|100=AecThing|{xy(12, at(0, 0))}")
    document.ucs.add("ŞANTİYE", dxfattribs={"origin": at(0, 0)})
    document.header["$UCSORG"] = at(0, 0).xyz
    model.new_geodata().dxf.design_point = at(0, 0)
    convert(document, form)
    geodata, others = convert.log.warnings
    assert "GEODATA" in geodata
    named = others.split(": ")[1].split(". If")[0].split("; ")
    expected = [
        "$UCSORG",
        "UCS ŞANTİYE",
        "XDATA NOKTA (LINE)",
        "XDATA SAYI (LINE)",
        "XRECORD",
        "AEC_THING",
    ]
    assert sorted(named) == sorted(f"1 {name}" for name in expected)
    assert convert.results["LEFT_COUNT"] == 0
    convert.log.warnings.clear()
    convert.run(TARGET_CRS="EPSG:5254")
    assert convert.log.warnings == []


def test_world_positions_in_extended_data_move_exactly_and_only_with_their_entity(convert):
    document, model = new()
    document.appids.add("HARITA")
    model.add_line(at(0, 0), at(9000, 0)).set_xdata("HARITA", [(1011, at(9000, 0))])
    model.add_point((5, 5)).set_xdata("HARITA", [(1011, (5, 5, 0))])
    line, legend = convert(document)[1].modelspace()
    assert_close(line.get_xdata("HARITA")[0].value, by_proj([at(9000, 0)])[0], MICROMETRE)
    assert legend.get_xdata("HARITA")[0].value == (5, 5, 0)


def test_a_clipping_boundary_goes_along_with_its_block(convert):
    document, model = new()
    document.blocks.new("B").add_line((0, 0), (50, 50))
    corners = [at(0, 0), at(20, 0), at(20, 20)]
    ezdxf.xclip.XClip(model.add_blockref("B", at(0, 0))).set_wcs_clipping_path(corners)
    path = ezdxf.xclip.XClip(convert(document)[1].modelspace()[0]).get_wcs_clipping_path()
    assert_close(np.array(path.vertices).ravel(), moved_xy(*corners), MILLIMETRE)
    assert "SPATIAL_FILTER" in convert.log.text


@pytest.mark.parametrize("is_mirrored", [False, True])
def test_text_and_blocks_move_at_each_annotation_scale(convert, is_mirrored):
    document, model = new()
    plane, own = (DOWN, behind) if is_mirrored else ({}, Vec3)
    document.blocks.new("B").add_circle((0, 0), 1)
    text = model.add_text("Ada", dxfattribs={**plane, "insert": own(at(0, 0))})
    insert = model.add_blockref("B", own(at(0, 0)), plane)
    attribute = insert.add_attrib("NO", "1", own(at(0, 0)), plane)
    placed = f"{CONTEXT}|50=30|{xy(10, own(at(3, 4)))}"
    handles = [
        add_raw(document, text, f"ACDB_TEXTOBJECTCONTEXTDATA_CLASS|{placed}|11=0|21=0"),
        add_raw(document, text, f"ACDB_TEXTOBJECTCONTEXTDATA_CLASS|{placed}|11=0|21=0"),
        add_raw(document, attribute, f"ACDB_MTEXTATTRIBUTEOBJECTCONTEXTDATA_CLASS|{placed}"),
        add_raw(document, insert, f"ACDB_BLKREFOBJECTCONTEXTDATA_CLASS|{placed}|41=2|42=2|43=2"),
    ]
    convert(document)
    expected = own(Vec3(by_proj([at(3, 4)])[0]))
    angle = 30 + (-1 if is_mirrored else 1) * EAST.angle_deg
    for handle in handles:
        assert_close(numbers(convert.target, handle, 50, 10, 20), [angle, *expected.vec2], 1e-5)
    assert numbers(convert.target, handles[0], 11, 21) == [0, 0]
    assert_close(numbers(convert.target, handles[3], 41, 42, 43), [2 * SCALE, 2 * SCALE, 2], 1e-6)
    assert convert.log.warnings == []


def test_paragraphs_leaders_and_frames_move_at_each_annotation_scale(convert):
    document, model = new()
    mtext = model.add_mtext("Ada", {"insert": at(0, 0)})
    leader = model.add_leader([at(0, 0), at(9, 9)])
    frame = model.new_entity("TOLERANCE", {"insert": at(0, 0)})
    ahead, there = Vec3(1, 0), at(3, 4)
    records = [
        (mtext, "MTEXT", 11, 10),
        (mtext, "MTEXT", 10, 11),
        (leader, "LEADER", 10, 11),
        (frame, "FCF", 10, 11),
    ]
    handles = [
        add_raw(
            document,
            entity,
            f"ACDB_{name}OBJECTCONTEXTDATA_CLASS|{CONTEXT}|{xy(point, there)}|{xy(axis, ahead)}",
        )
        for entity, name, point, axis in records
    ]
    groups = f"300=CONTEXT_DATA{{|{xy(12, there)}|{xy(13, ahead)}|301=}}"
    handles.append(
        add_raw(
            document,
            add_multileader(model),
            f"ACDB_MLEADEROBJECTCONTEXTDATA_CLASS|{CONTEXT}|{groups}",
        )
    )
    convert(document)
    for handle in handles:
        found = numbers(convert.target, handle, *range(10, 30))
        assert_close(found, [*moved_xy(there), *EAST.vec2], 1e-5)
    assert convert.log.warnings == []


@pytest.mark.parametrize("kind", ["ALDIM", "ANGDIM", "DMDIM", "RADIM", "RADIMLG", "ORDDIM"])
def test_a_dimension_moves_with_its_block_at_each_scale_its_snap_points_and_its_jog(convert, kind):
    document, model = new()
    model.add_linear_dim(at(0, -20), at(0, 0), at(60, 0)).render()
    dimension = model.query("DIMENSION")[0]
    block = document.blocks.new_anonymous_block("D")
    block.add_line(at(0, -30), at(60, -30))
    points = f"2={block.name}|{xy(10, at(30, -28))}|140=0|{xy(11, at(60, -30))}|{xy(12, at(1, 1))}"
    context = add_raw(document, dimension, f"ACDB_{kind}OBJECTCONTEXTDATA_CLASS|{CONTEXT}|{points}")
    snaps = add_raw(document, dimension, f"DIMASSOC|100=AcDbDimAssoc|{xy(10, at(60, 0))}|10=0|20=0")
    document.appids.add("ACAD_DSTYLE_DIMJAG_POSITION")
    dimension.set_xdata("ACAD_DSTYLE_DIMJAG_POSITION", [(1070, 387), (1010, at(9, -20))])
    before, after = convert(document)
    expected = moved_xy(at(30, -28), at(60, -30), at(1, 1))
    assert_close(numbers(convert.target, context, *range(10, 30)), expected, MILLIMETRE)
    assert_close(numbers(convert.target, snaps, 10, 20), [*moved_xy(at(60, 0)), 0, 0], MILLIMETRE)
    assert_follows_proj(list(before.blocks[block.name]), list(after.blocks[block.name]))
    assert types_near_the_old_map(convert.target) == set()


def test_a_pattern_turns_at_each_scale_and_keeps_its_origin(convert):
    document, model = new()
    hatch = model.add_hatch()
    hatch.paths.add_polyline_path([at(0, 0).vec2, at(9, 0).vec2, at(9, 9).vec2])
    hatch.set_xdata("ACAD", [(1010, at(1, 1))])
    lines = f"78=1|53=45|43={HERE.x}|44={HERE.y}|45=2|46=0|79=1|49=3"
    handle = add_raw(document, hatch, f"ACDB_HATCHSCALECONTEXTDATA_CLASS|{CONTEXT}|{lines}")
    convert(document)
    expected = [45 + EAST.angle_deg, *ORIGIN.vec2, *(EAST * 2 * SCALE).vec2, 3 * SCALE]
    assert_close(numbers(convert.target, handle, *range(43, 54)), expected, 1e-5)
    assert_close(numbers(convert.target, hatch.dxf.handle, 1010, 1020), moved_xy(at(1, 1)), 1e-5)


def test_a_multi_line_attribute_turns_and_leaves_no_point_behind(convert):
    document, model = new()
    document.blocks.new("B")
    paragraph = ezdxf.entities.MText.new(dxfattribs={"insert": at(0, 0), "char_height": 2})
    paragraph.text = "iki\\Psatır"
    model.add_blockref("B", at(0, 0)).add_attrib("T", "iki", at(0, 0)).set_mtext(paragraph)
    (attribute,) = convert(document)[1].modelspace()[0].attribs
    moved = attribute.virtual_mtext_entity()
    assert_close(
        [moved.dxf.insert.xyz, moved.get_text_direction().xyz], [ORIGIN.xyz, EAST.xyz], 1e-6
    )
    assert types_near_the_old_map(convert.target) == set()


@pytest.mark.parametrize("normal", [(0, 0, 1), (0, 0, -1), (1e-9, 0, -1), (0, 0.6, 0.8)])
@pytest.mark.parametrize("given", [{}, {"rotation": 30}, {"text_direction": (-1, 0, 0)}])
def test_a_paragraph_turns_with_the_grid_in_any_plane(convert, normal, given):
    document, model = new()
    model.add_mtext("Ayna", {"insert": at(0, 0), "extrusion": normal, **given})
    old, moved = (one.modelspace()[0] for one in convert(document))
    expected = old.get_text_direction().rotate(EAST.angle)
    assert_close(moved.dxf.text_direction.xyz, expected.xyz, 1e-6)
    if "rotation" in given:  # for readers that prefer it
        moved.dxf.discard("text_direction")
        assert_close(moved.get_text_direction().xyz, expected.xyz, 1e-6)


def test_a_direction_that_was_left_out_is_written(convert):
    document, model = new()
    model.add_leader([at(0, 0), at(10, 10), at(12, 10)])
    model.add_entity(from_tags(f"0=TOLERANCE|100=AcDbEntity|100=AcDbFcf|{xy(10, HERE)}", document))
    leader, frame = convert(document)[1].modelspace()
    found = [leader.dxf.horizontal_direction.xyz, frame.dxf.x_axis_vector.xyz]
    assert_close(found, [EAST.xyz] * 2, 1e-6)


def test_each_added_tag_is_in_its_own_subclass(convert):
    def subclasses(tags):
        subclass, found = b"", set()
        for code, value in tags:
            subclass = value if code == 100 else subclass
            found.add((subclass.decode(), code))
        return found

    convert(every_entity())
    added = set()
    for (_, old), (_, moved) in zip(records_of(convert.source), records_of(convert.target)):
        added |= subclasses(moved) - subclasses(old)
    assert added == {
        ("AcDbText", 50),
        ("AcDbShape", 50),
        ("AcDbDimension", 51),
        *(("AcDbBlockReference", code) for code in (41, 42, 50)),
        *(("AcDbLeader", code) for code in (211, 221, 231)),
        *(("AcDbMText", code) for code in (11, 21, 31)),
    }


def test_an_arc_dimensions_angles_turn_if_it_has_them(convert):
    document, model = new()
    for _ in range(2):
        model.add_arc_dim_cra(at(0, 0), 20, 10, 80, 3).render()
    model[1].update_dxf_attribs({"start_angle": math.radians(10), "end_angle": math.radians(80)})
    found = [(one.dxf.start_angle, one.dxf.end_angle) for one in convert(document)[1].modelspace()]
    assert_close(found, [(0, 0), np.radians([10, 80]) + EAST.angle], 1e-6)


@pytest.mark.parametrize("offset", [Vec3(), at(2000, 100), Vec3(3, 4)])
@pytest.mark.parametrize("plane", [{}, DOWN])
def test_an_mpolygon_moves_vertex_by_vertex(convert, offset, plane):
    document, model = new()
    own, corners = behind if plane else Vec3, [at(0, 0), at(5000, 0), at(5000, 300)]
    polygon = model.add_mpolygon(dxfattribs={**plane, "offset_vector": own(offset)})
    polygon.paths.add_polyline_path([own(corner - offset).vec2 for corner in corners])
    path = ezdxf.path.make_path(convert(document)[1].modelspace()[0])
    assert_close([one.xyz for one in path.control_vertices()[:3]], by_proj(corners), MICROMETRE)
    assert types_near_the_old_map(convert.target) == set()


def test_a_helix_moves_with_its_axis(convert):
    document, model = new()
    model.add_helix(5, 2, 3).translate(*at(0, 0))
    old, moved = (one.modelspace()[0] for one in convert(document))
    assert_close(moved.control_points, by_proj(old.control_points), MICROMETRE)
    ends = [
        one.dxf.get(name).xyz for one in (old, moved) for name in ("axis_base_point", "start_point")
    ]
    assert_close(ends[2:], by_proj(ends[:2]), MICROMETRE)
    assert_close(moved.dxf.radius, 5 * SCALE, 1e-5)
    assert (list(moved.knots), moved.dxf.turn_height) == (list(old.knots), old.dxf.turn_height)


def test_a_table_grows_with_the_scale_and_keeps_its_values(convert):
    document, _ = new()
    table = add_table(document)
    columns = "1=TABLECOLUMN_BEGIN|90=0|40=30|309=TABLECOLUMN_END|40=1"
    content = add_raw(document, table, f"TABLECONTENT|100=AcDbLinkedData|{columns}")
    moved = convert(document)[1].modelspace()[0]
    corner = moved.doc.blocks[moved.dxf.geometry][0].dxf.end
    corner = moved.dxf.insert + corner.rotate(moved.dxf.horizontal_direction.angle)
    assert_close(corner.xyz, by_proj([at(30, -4)])[0], MILLIMETRE)
    sizes = numbers(convert.target, table.dxf.handle, 140, 141, 142)
    assert_close(sizes, [4 * SCALE, 30 * SCALE, 2 * SCALE, 7.5], 1e-5)
    assert_close(numbers(convert.target, content, 40), [30 * SCALE, 1], 1e-5)


@pytest.mark.parametrize("version", ["R2010", "R2018"])
def test_columns_grow_with_the_scale(convert, version):
    document, model = new(version)
    model.add_mtext_dynamic_manual_height_columns("a", 10, 1, [20, 30], {"insert": at(0, 0)})
    moved = convert(document)[1].modelspace()[0]
    sizes = [moved.columns.width, moved.columns.gutter_width, *moved.columns.heights]
    assert_close(sizes, SCALE * np.array([10, 1, 20, 30]), 1e-5)
    assert types_near_the_old_map(convert.target) == set()


@pytest.mark.parametrize("normal", [(1e-9, 0, 1), (-3e-7, 2e-7, 1), (0, 1e-8, -1), (5e-5, 5e-5, 1)])
def test_noise_in_a_normal_is_no_slope(convert, normal):
    document, model = new()
    plane = {"extrusion": Vec3(normal).normalize()}
    ocs = ezdxf.math.OCS(plane["extrusion"])
    start = ocs.from_wcs(at(0, 0, 80))
    line = [start.vec2 + step for step in map(ezdxf.math.Vec2, [(0, 0), (5000, 50), (1e4, 0)])]
    model.add_lwpolyline(line, dxfattribs={**plane, "elevation": start.z})
    model.add_polyline2d(line, dxfattribs={**plane, "elevation": (0, 0, start.z)})
    model.add_solid([Vec3(*point, start.z) for point in line], dxfattribs=plane)
    model.add_arc(start, 20, 10, 100, dxfattribs=plane)
    model.add_text("a", dxfattribs={**plane, "insert": start})
    before, after = convert(document)
    assert_follows_proj(before.modelspace(), after.modelspace(), 1e-4)
    assert convert.log.warnings == []


def test_a_block_that_holds_a_map_is_opened_in_spite_of_noise_in_its_normal(convert):
    document, model = new()
    document.blocks.new("HARITA").add_line((0, 0), (9000, 0))
    model.add_blockref("HARITA", at(0, 0), {"extrusion": (1e-9, 0, 1)})
    before, after = convert(document)
    assert_follows_proj(before.modelspace(), after.modelspace(), 1e-4)


def _sloping_line(model):
    plane = {"extrusion": (0, 0.6, 0.8)}
    start = ezdxf.math.OCS(plane["extrusion"]).from_wcs(at(0, 0))
    model.add_lwpolyline(
        [start.vec2, (start.x + 3000, start.y)], dxfattribs={**plane, "elevation": start.z}
    )


def _block_of_one_circle(model):
    model.doc.blocks.new("B").add_circle((0, 0), 3000)
    for _ in range(2):
        model.add_blockref("B", at(0, 0))


def _rim(entity):
    """Points of an entity, with the circles' own turned back to where they were."""
    if entity.dxftype() == "INSERT":
        return [entity.matrix44().transform((3000, 0))]
    if entity.dxftype() == "CIRCLE":
        is_moved = entity.dxf.center.x < 0
        return [entity.dxf.center + (EAST if is_moved else Vec3(1, 0)) * entity.dxf.radius]
    if entity.dxftype() == "WIPEOUT":
        return entity.boundary_path_wcs()
    return traced([entity])


@pytest.mark.parametrize(
    "draw",
    [
        lambda model: model.add_circle(at(0, 0), 3000),
        lambda model: model.add_arc(at(0, 0), 3000, 0, 300),
        lambda model: model.add_arc(behind(at(0, 0)), 3000, 0, 100, dxfattribs=DOWN),
        lambda model: model.add_ellipse(at(0, 0), (3000, 0), 0.5),
        lambda model: model.add_linear_dim(at(0, -20), at(0, 0), at(6000, 0)).render(),
        lambda model: model.add_wipeout([at(0, 0), at(3000, 3000)]),
        _sloping_line,
        _block_of_one_circle,
    ],
)
def test_the_log_gives_the_error_of_whatever_moves_rigidly(convert, draw):
    document, model = new()
    draw(model)
    old, moved = (one.modelspace()[0] for one in convert(document))
    gaps = np.array([Vec3(point).xyz for point in _rim(moved)]) - by_proj(_rim(old))
    (warning,) = convert.log.warnings
    stated = float(re.search(rf"{old.dxftype()} .*up to ([\d.]+) mm off", warning)[1])
    actual = 1000 * np.hypot(*gaps.T[:2]).max()
    corner_of_box = 2 if old.dxftype() == "INSERT" else 1  # which lies beyond a round block
    assert actual > 5
    assert stated == pytest.approx(corner_of_box * actual, rel=0.05)


def test_an_error_under_a_millimetre_is_not_mentioned(convert):
    document, model = new()
    model.add_circle(at(0, 0), 350)
    convert(document)
    assert convert.log.warnings == []


@pytest.mark.parametrize("others", [0, 30])
def test_an_entity_that_reaches_to_the_origin_is_named_and_not_framed(convert, others):
    document, model = new()
    line = model.add_line((0, 0), at(0, 0), dxfattribs={"layer": "YOL"})
    for east in range(others):
        model.add_point(at(east, 0))
    _, after = convert(document)
    assert f"1 LINE on layer YOL, handle {line.dxf.handle}" in convert.log.warnings[-1]
    assert "degrees" not in convert.log.text
    assert_close(after.modelspace()[0].dxf.end.xyz, ORIGIN.xyz, MICROMETRE)
    assert Vec3(after.header["$EXTMIN"]).vec2.distance(ORIGIN.vec2) < 50
