"""Drawings for the tests, made and read by the whole of ezdxf, as another plugin would have it."""

import sys

import numpy as np
import pyproj
from reference import PRESET_DEFINITIONS

from tekdilim.scripts.vendor import WHOLE, fetch

fetch()
sys.path.append(str(WHOLE))

import ezdxf  # noqa: E402
import ezdxf.path  # noqa: E402
import ezdxf.xclip  # noqa: E402
from ezdxf.enums import TextEntityAlignment  # noqa: E402
from ezdxf.lldxf.extendedtags import ExtendedTags  # noqa: E402
from ezdxf.math import Vec2, Vec3  # noqa: E402
from ezdxf.render import mleader  # noqa: E402

HERE = Vec3(420000, 4540000, 0)  # İstanbul, in TM30
DOWN = {"extrusion": (0, 0, -1)}
TURKISH = "Çeşme ĞÜŞİÖÇ ğüşıöç"
TO_TUTM = pyproj.Transformer.from_crs(
    "+proj=tmerc +lon_0=30 +x_0=500000 +ellps=GRS80", f"{PRESET_DEFINITIONS['tutm']} +ellps=GRS80"
)


def at(east, north, height=0.0):
    return HERE + Vec3(east, north, height)


def behind(place):
    """A place as an entity whose normal points down holds it."""
    return Vec3(-place.x, place.y, -place.z)


def by_proj(places, transformer=TO_TUTM):
    east, north, height = np.array([Vec3(place).xyz for place in places]).T
    return np.column_stack([*transformer.transform(east.tolist(), north.tolist()), height])


def new(version="R2018"):
    document = ezdxf.new(version)
    document.encoding = "cp1254"
    return document, document.modelspace()


def cadastral_sheet(version):
    """Parcels, a road with a bend, control points and lettering, as far as a version has them."""
    document, model = new(version)
    document.linetypes.add("KESIK", [1.5, 1.0, -0.5])
    document.appids.add("NETCAD")
    for number, name in enumerate(("PARSEL", "YOL_EKSENİ", "NİRENGİ", "YAZI", "BOŞ_TABAKA"), 1):
        document.layers.add(name, color=number, linetype="KESIK" if number == 2 else "Continuous")
    symbol = document.blocks.new("NİRENGİ")
    symbol.add_polyline2d([(-2, -1.2), (2, -1.2), (0, 2.3)], close=True)
    symbol.add_circle((0, 0), 0.4)
    symbol.add_attdef("NO", (2.5, 0), dxfattribs={"height": 2})
    for number in range(4):
        corners = [at(30 * number + e, n).vec2 for e, n in ((0, 0), (30, 0), (30, 40), (0, 40))]
        parcel = model.add_polyline2d(corners, close=True, dxfattribs={"layer": "PARSEL"})
        parcel.set_xdata("NETCAD", [(1000, f"Işıklı 101/{number}"), (1040, 1200.0)])
        label = model.add_text(f"101/{number + 1}", height=3, dxfattribs={"layer": "YAZI"})
        label.set_placement(at(30 * number + 15, 20), align=TextEntityAlignment.MIDDLE_CENTER)
    road = {"layer": "YOL_EKSENİ"}
    model.add_line(at(0, -10, 85.2), at(120, -10, 85.2), dxfattribs=road)
    model.add_arc(at(120, 10, 85.2), 20, 270, 0, dxfattribs=road)
    model.add_polyline3d([at(140, 10, 85.2), at(140, 40, 86), at(150, 70, 88)], dxfattribs=road)
    model.add_polyline2d([(*at(0, 50).vec2, 0.5), (*at(30, 50).vec2, 0)], "xyb")
    model.add_text(TURKISH, height=4, dxfattribs={"insert": at(35, 50), "layer": "YAZI"})
    point = model.add_blockref("NİRENGİ", at(-15, 20, 91.75), {"layer": "NİRENGİ"})
    point.add_auto_attribs({"NO": "N.1"})
    model.add_point(at(-15, 0, 60))
    model.add_circle(behind(at(-15, 45, 3)), 5, dxfattribs=DOWN)
    model.add_arc(behind(at(-15, 65)), 6, 20, 200, dxfattribs=DOWN)
    model.add_blockref("NİRENGİ", behind(at(-15, -15)), {**DOWN, "rotation": 30, "yscale": 2})
    model.add_solid([at(100, 60), at(106, 60), at(100, 66), at(106, 66)])
    model.add_3dface([at(110, 60, 1), at(116, 60, 2), at(116, 66, 3)])
    style = {"dimtxt": 2.5, "dimlfac": 1, "dimasz": 1.5}
    model.add_linear_dim(at(0, -20), at(0, 0), at(60, 0), override=style).render()
    if version != "R12":
        _add_newer(model)
    return document


def _add_newer(model):
    model.add_lwpolyline([(*at(0, 70).vec2, -0.4), (*at(25, 75).vec2, 0)], "xyb")
    bulging = [(*behind(at(30, 70)).vec2, 0.7), (*behind(at(45, 70)).vec2, 0)]
    model.add_lwpolyline(bulging, "xyb", dxfattribs={**DOWN, "elevation": -4})
    model.add_open_spline([at(50, 70), at(60, 85), at(70, 65), at(80, 75, 2)])
    model.add_ellipse(at(90, 80), (6, 2), 0.5, 0.5, 4, dxfattribs=DOWN)
    model.add_ellipse(at(110, 80), (6, 2), 0.5)
    model.add_mtext("Işıklıgöl\\PMahallesi", {"insert": at(70, -15), "char_height": 3})
    filled = model.add_hatch(color=8)
    filled.set_pattern_fill("ANSI31", scale=0.7)
    filled.paths.add_polyline_path([at(e, n).vec2 for e, n in ((3, 3), (20, 3), (20, 14), (3, 14))])
    edges = model.add_hatch(color=4).paths.add_edge_path()
    edges.add_line(at(35, 5).vec2, at(50, 5).vec2)
    edges.add_arc(at(50, 9).vec2, 4, -90, 90)
    edges.add_ellipse(at(46, 13).vec2, (4, 0), 0.5, 0, 180)
    edges.add_arc(at(40, 13).vec2, 2, 180, 360, ccw=False)
    edges.add_line(at(38, 13).vec2, at(35, 5).vec2)


def add_multileader(model):
    builder = model.add_multileader_mtext("Standard")
    builder.set_content("Kuyu", char_height=2)
    builder.add_leader_line(mleader.ConnectionSide.left, [at(0, 0).vec2])
    builder.build(insert=Vec2(at(20, 10)))
    return builder.multileader


def add_raw(document, entity, text, key="ACDB_ANNOTATIONSCALES"):
    """Puts an object that ezdxf does not know, as ``code=value|…``, into an entity's dictionary."""
    extension = entity.extension_dict if entity.has_extension_dict else entity.new_extension_dict()
    scales = extension.dictionary.get_required_dict("AcDbContextDataManager").get_required_dict(key)
    dxftype, _, tags = text.partition("|")
    record = from_tags(f"0={dxftype}|330={scales.dxf.handle}|{tags}", document)
    document.objects.add_object(record)
    scales[f"*A{len(scales) + 1}"] = record
    return record.dxf.handle


def from_tags(text, document):
    """An entity or an object of a document, which is in no layout yet."""
    first, *others = (tag.replace("=", "\n", 1) for tag in text.split("|"))
    lines = [first, f"5\n{document.entitydb.next_handle()}", *others, ""]
    record = ezdxf.entities.factory.load(ExtendedTags.from_text("\n".join(lines)), document)
    document.entitydb.add(record)
    return record


def xy(code, point):
    """A point as tags for ``add_raw``."""
    return f"{code}={point.x}|{code + 10}={point.y}"


def every_entity():
    """A drawing with an entity of each type that ezdxf can make."""
    document = cadastral_sheet("R2018")
    model, ring = document.modelspace(), [at(0, 0), at(20, 0), at(20, 20), at(0, 20)]
    add_multileader(model)
    with_block = model.add_multileader_block("Standard")
    with_block.set_content("NİRENGİ")
    with_block.add_leader_line(mleader.ConnectionSide.left, [at(0, 0).vec2])
    with_block.build(insert=Vec2(at(20, 10)))
    with_block.context.block.matrix44 = ezdxf.math.Matrix44.translate(*at(20, 10))
    model.add_leader(ring[:3])
    model.add_mline(ring)
    model.add_spline(ring)
    model.add_helix(5, 2, 2).translate(*at(0, 0))
    model.add_mpolygon().paths.add_polyline_path([corner.vec2 for corner in ring])
    model.add_hatch().paths.add_edge_path().add_spline(fit_points=ring, control_points=ring)
    model.add_wipeout(ring)
    model.add_trace(ring)
    model.add_ray(at(0, 0), (1, 0))
    model.add_xline(at(0, 0), (1, 0))
    model.add_shape("A", at(0, 0))
    model.add_attdef("NO", at(0, 0))
    model.add_polyface().append_face(ring)
    grid = model.add_polymesh((2, 2))
    for vertex, corner in zip(grid.vertices, ring):
        vertex.dxf.location = corner
    with model.add_mesh().edit_data() as mesh:
        mesh.add_face(ring)
    model.add_mtext_static_columns(["a", "b"], 10, 1, 20, dxfattribs={"insert": at(0, 0)})
    model.new_entity("TOLERANCE", {"insert": at(0, 0)})
    model.new_entity("LIGHT", {"location": at(0, 0, 9), "target": at(1, 1)})
    chord = {"chord_point": at(9, 0), "override_center": at(2, 1), "jog_point": at(5, 1)}
    large = model.new_entity("LARGE_RADIAL_DIMENSION", {"defpoint": at(0, 0), **chord})
    large.dxf.geometry = document.blocks.new_anonymous_block("D").name
    model.add_arc_dim_cra(at(0, 0), 20, 10, 80, 3).render()
    model.add_angular_dim_2l(at(9, 5), ring[:2], ring[::2]).render()
    model.add_angular_dim_cra(at(0, 0), 20, 10, 80, 3).render()
    model.add_diameter_dim(at(0, 0), radius=5, angle=30).render()
    model.add_ordinate_x_dim(at(0, 0), (0, 5)).render()
    add_table(document)
    model.add_image(document.add_image_def("orto.tif", (9, 9)), at(0, 0), (50, 50))
    for form in ("pdf", "dwf", "dgn"):
        model.add_underlay(document.add_underlay_def(f"a.{form}", form, "1"), at(0, 0))
    surfaces = [f"{how}SURFACE" for how in ("", "EXTRUDED", "LOFTED", "REVOLVED", "SWEPT")]
    for solid in ("3DSOLID", "BODY", "REGION", *surfaces):
        model.new_entity(solid, {}).sab = b"ACIS BinaryFile"
    return document


def add_table(document):
    """A table of one cell, 30 m by 4 m, which holds the number 7.5."""
    block = document.blocks.new_anonymous_block("T")
    block.add_line((0, 0), (30, -4))
    cell = "171=1|140=2|301=CELL_VALUE|93=2|90=2|140=7.5|304=ACVALUE_END"
    table = from_tags(
        f"0=ACAD_TABLE|100=AcDbEntity|8=0|100=AcDbBlockReference|2={block.name}|"
        f"{xy(10, at(0, 0))}|30=0|100=AcDbTable|343={block.block_record_handle}|11=1|21=0|31=0|"
        f"91=1|92=1|141=4|142=30|{cell}",
        document,
    )
    document.modelspace().add_entity(table)
    return table


def traced(entities):
    """Places all over some entities, as ezdxf draws them, in the model's coordinates."""
    return [place for entity in entities for place in _trace(entity)]


def _trace(entity):
    kind, dxf = entity.dxftype(), entity.dxf
    if kind in ("INSERT", "DIMENSION"):
        return traced([*entity.virtual_entities(), *getattr(entity, "attribs", ())])
    if kind == "POINT":
        return [dxf.location]
    if kind in ("TEXT", "ATTRIB"):
        start = entity.get_placement()[1]
        ahead = start + Vec3.from_deg_angle(dxf.rotation, 10 * dxf.height)
        return list(entity.ocs().points_to_wcs([start, ahead]))
    if kind == "MTEXT":
        return [dxf.insert, dxf.insert + entity.get_text_direction().normalize(9 * dxf.char_height)]
    if kind in ("ARC", "CIRCLE"):
        if kind == "CIRCLE":  # its parameter does not turn
            return [entity.ocs().to_wcs(dxf.center)]
        return list(entity.vertices(entity.angles(5)))
    if kind == "ELLIPSE":
        return list(entity.vertices(entity.params(5)))
    if kind == "SPLINE":
        return list(entity.construction_tool().approximate(8))
    if kind != "HATCH":
        return ezdxf.path.make_path(entity).control_vertices()
    (path,) = entity.paths
    if not hasattr(path, "edges"):
        return [Vec3(east, north) for east, north, _ in path.vertices]
    return [Vec3(place) for edge in path.edges for place in _along(edge)]


def _along(edge):
    if hasattr(edge, "start"):
        return edge.start, edge.end
    curve = edge.construction_tool()
    return curve.vertices(curve.angles(5) if hasattr(curve, "angles") else curve.params(5))
