"""Which numbers of each kind of entity are positions, directions, lengths and angles."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from .annotations import mtext, table, text, tolerance
from .curves import circular_arc, elliptic_arc, tags_between
from .dimensions import dimension, leader, multileader
from .extensions import add_xdata
from .geometry import Geometry, Similarity
from .hatches import hatch
from .planes import ocs_geometry
from .records import XDATA, Record

_POLYFACE = 64  # the flag of a mesh of faces, and of those of its vertices that are points
_IN_SPACE = 8 | 16 | _POLYFACE  # a polyline's flags for 3D and for meshes


@dataclass(frozen=True)
class GroupCodes:
    """An entity in which each group code has one meaning."""

    vertices: tuple[int, ...] = (10,)
    directions: tuple[int, ...] = ()
    vectors: tuple[int, ...] = ()
    lengths: tuple[int, ...] = ()
    in_ocs: bool = False

    def __call__(self, entity: Record) -> Geometry:
        geometry = ocs_geometry(entity) if self.in_ocs else Geometry(entity)
        geometry.add_vertices(entity, entity.indexes(*self.vertices))
        if self.directions:
            geometry.add_directions(entity, entity.indexes(*self.directions))
        if self.vectors:
            geometry.add_vectors(entity, entity.indexes(*self.vectors))
        if self.lengths:
            geometry.add_lengths(entity, entity.indexes(*self.lengths))
        return geometry


def geometry_of(entity: Record) -> Geometry | None:
    """An entity's geometry with its extended data, or None if it cannot be moved."""
    rule = _RULES.get(entity.dxftype)
    if rule is None:
        return None
    geometry = rule(entity)
    if not geometry.positions:
        return None
    for part in entity.parts:
        if part.dxftype == XDATA:
            add_xdata(geometry, part)
    if 310 in entity.codes:
        last = Geometry(entity)  # it removes tags, so it must follow all that is attached
        last.positions = geometry.wcs_positions()[:1]
        last.add_step(_drop_proxy_graphic, entity)
        geometry.attach(last)
    return geometry


def _drop_proxy_graphic(_similarity: Similarity, entity: Record) -> None:
    """Viewers would draw these proxy graphics at the old place. CAD programs make them anew."""
    subclasses = entity.indexes(100)
    end = subclasses[1] if len(subclasses) > 1 else 0
    kept = [i for i, code in enumerate(entity.codes) if i >= end or code not in (92, 160, 310)]
    entity.codes = [entity.codes[index] for index in kept]
    entity.values = [entity.values[index] for index in kept]


def _polyline(entity: Record) -> Geometry:
    geometry = Geometry(entity) if entity.flags() & _IN_SPACE else ocs_geometry(entity)
    geometry.add_lengths(entity, entity.indexes(40, 41))
    vertices = [part for part in entity.parts if part.dxftype == "VERTEX"]
    if entity.flags() & _POLYFACE:  # some of its vertices only name the corners of a face
        vertices = [vertex for vertex in vertices if vertex.flags() & _POLYFACE]
    for vertex in vertices:
        geometry.positions.append(vertex.point_at(vertex.codes.index(10)))
        if 40 in vertex.codes or 41 in vertex.codes or 50 in vertex.codes:
            geometry.add_lengths(vertex, vertex.indexes(40, 41))
            geometry.add_angles(vertex, vertex.indexes(50))
    geometry.add_step(_set_vertex_records, vertices)
    return geometry


def _set_vertex_records(similarity: Similarity, vertices: list[Record]) -> None:
    for vertex, position in zip(vertices, similarity.moved):
        vertex.set_point_at(vertex.codes.index(10), position)


def _circle(entity: Record) -> Geometry:
    geometry = GroupCodes(lengths=(40,), in_ocs=True)(entity)
    centre, radius = entity.point(10), abs(entity.number(40))
    geometry.radius = radius
    geometry.add_outline([centre + radius * direction for direction in (1, 1j, -1, -1j)])
    return geometry


def _arc(entity: Record) -> Geometry:
    geometry = ocs_geometry(entity)
    circular_arc(geometry, entity, tags_between(entity, 0, len(entity.codes)))
    return geometry


def _ellipse(entity: Record) -> Geometry:
    geometry, major = Geometry(entity), entity.point(11)
    # The level part of normal × major axis.
    across = 1j * (entity.number(230, 1.0) * major - entity.number(31) * entity.point(210))
    parameters = [entity.number(41), entity.number(42, math.tau)]
    at = tags_between(entity, 0, len(entity.codes))
    elliptic_arc(geometry, entity, at, across * entity.number(40, 1.0), parameters)
    geometry.add_directions(entity, entity.indexes(210))
    return geometry


def _insert(entity: Record) -> Geometry:
    """The scale in height stays, as heights do."""
    geometry = ocs_geometry(entity)
    geometry.positions.append(entity.point(10))
    geometry.add_lengths(entity, entity.indexes(44, 45))
    scales = entity.number(41, 1.0), entity.number(42, 1.0)
    geometry.add_step(_move_insertion, entity, entity.point_at(entity.codes.index(10)), scales)
    geometry.add_optional_angle(entity, 50, after=(10, 20, 30, 41, 42, 43))
    return geometry


def _move_insertion(
    similarity: Similarity, entity: Record, position: complex, scales: tuple[float, float]
) -> None:
    entity.replace(10, similarity(position))
    for code, scale in zip((41, 42), scales):
        entity.set_number(code, scale * abs(similarity.factor), after=(10, 20, 30, 41))


def _shape_entity(entity: Record) -> Geometry:
    geometry = GroupCodes(lengths=(40,), in_ocs=True)(entity)
    geometry.add_optional_angle(entity, 50, after=(10, 20, 30, 40, 2))
    return geometry


def _helix(entity: Record) -> Geometry:
    """A spline, followed by an axis and a radius. In the spline, code 40 is a knot."""
    geometry = _SPLINE(entity)
    own_subclass = max(entity.indexes(100), default=len(entity.codes))
    geometry.add_lengths(entity, [index for index in entity.indexes(40) if index > own_subclass])
    return geometry


def _wipeout(entity: Record) -> Geometry:
    """Its boundary counts in pixels from its corner, along the two vectors of one pixel."""
    geometry = GroupCodes(vectors=(11, 12))(entity)
    corner, size = entity.point(10), entity.point(13)
    along, up = entity.point(11) * size.real, entity.point(12) * size.imag
    geometry.add_outline([corner + along, corner + up, corner + along + up])
    return geometry


_SPLINE = GroupCodes((10, 11), directions=(12, 13, 210))
_CORNERS = (10, 11, 12, 13)
_RULES: dict[str, Callable[[Record], Geometry]] = {
    "POINT": GroupCodes(directions=(210,)),
    "LINE": GroupCodes((10, 11), directions=(210,)),
    "LWPOLYLINE": GroupCodes(lengths=(40, 41, 43), in_ocs=True),
    "POLYLINE": _polyline,
    "SPLINE": _SPLINE,
    "HELIX": _helix,
    "LIGHT": GroupCodes((10, 11)),
    "MLINE": GroupCodes((10, 11), directions=(12, 13, 210), lengths=(40, 41, 42)),
    "LEADER": leader,
    "3DFACE": GroupCodes(_CORNERS),
    "MESH": GroupCodes(),
    "WIPEOUT": _wipeout,
    "TOLERANCE": tolerance,
    **dict.fromkeys(("SOLID", "TRACE"), GroupCodes(_CORNERS, in_ocs=True)),
    **dict.fromkeys(("RAY", "XLINE"), GroupCodes(directions=(11,))),
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    **dict.fromkeys(("HATCH", "MPOLYGON"), hatch),
    "INSERT": _insert,
    "SHAPE": _shape_entity,
    "ACAD_TABLE": table,
    "MTEXT": mtext,
    **dict.fromkeys(("TEXT", "ATTRIB", "ATTDEF"), text),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"), dimension),
    **dict.fromkeys(("MULTILEADER", "MLEADER"), multileader),
}
