"""Which numbers of each kind of entity are positions, directions, lengths and angles."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from .annotations import (
    dimension,
    drop_proxy_graphic,
    mtext,
    multileader,
    rotate_optional_angle,
    text,
)
from .curves import circular_arc, elliptic_arc, tags_between
from .geometry import Geometry, Similarity, ocs_geometry
from .hatches import hatch
from .records import XDATA, Record

_POLYFACE = 64  # the flag of a mesh of faces, and of those of its vertices that are places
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
    """None for a kind that cannot be moved."""
    rule = _RULES.get(entity.dxftype)
    if rule is None:
        return None
    geometry = rule(entity)
    for part in entity.parts:
        if (
            part.dxftype == XDATA
            and geometry.positions
            and not {1011, 1012, 1013}.isdisjoint(part.codes)
        ):
            geometry.attach(_world_xdata(part, geometry.wcs_positions()[0]))
    return geometry


def _world_xdata(data: Record, anchor: complex) -> Geometry:
    """The extended data that is defined to move with its entity."""
    geometry = Geometry(data)
    geometry.positions.append(anchor)
    geometry.add_points(data, data.indexes(1011))
    geometry.add_vectors(data, data.indexes(1012))
    geometry.add_directions(data, data.indexes(1013))
    return geometry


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
    geometry.radius = abs(entity.number(40))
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
    geometry.add_step(rotate_optional_angle, entity, 50, (10, 20, 30, 41, 42, 43))
    return geometry


def _move_insertion(
    similarity: Similarity, entity: Record, position: complex, scales: tuple[float, float]
) -> None:
    entity.replace(10, similarity(position))
    for code, scale in zip((41, 42), scales):
        entity.set_number(code, scale * abs(similarity.factor), after=(10, 20, 30, 41))


def _shape_entity(entity: Record) -> Geometry:
    geometry = GroupCodes(lengths=(40,), in_ocs=True)(entity)
    geometry.add_step(rotate_optional_angle, entity, 50, (10, 20, 30, 40, 2))
    return geometry


def _table(entity: Record) -> Geometry:
    geometry = Geometry(entity)
    geometry.add_vertices(entity, entity.indexes(10)[:1])
    geometry.add_directions(entity, entity.indexes(11)[:1])
    geometry.add_step(drop_proxy_graphic, entity)
    return geometry


_CORNERS = (10, 11, 12, 13)
_RULES: dict[str, Callable[[Record], Geometry]] = {
    "POINT": GroupCodes(directions=(210,)),
    "LINE": GroupCodes((10, 11), directions=(210,)),
    "LWPOLYLINE": GroupCodes(lengths=(40, 41, 43), in_ocs=True),
    "POLYLINE": _polyline,
    "SPLINE": GroupCodes((10, 11), directions=(12, 13, 210)),
    "MLINE": GroupCodes((10, 11), directions=(12, 13, 210), lengths=(40, 41, 42)),
    "LEADER": GroupCodes(directions=(210, 211), vectors=(212, 213), lengths=(40, 41)),
    "3DFACE": GroupCodes(_CORNERS),
    "MESH": GroupCodes(),
    "WIPEOUT": GroupCodes(vectors=(11, 12)),
    "TOLERANCE": GroupCodes(directions=(11, 210)),
    **dict.fromkeys(("SOLID", "TRACE"), GroupCodes(_CORNERS, in_ocs=True)),
    **dict.fromkeys(("RAY", "XLINE"), GroupCodes(directions=(11,))),
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "HATCH": hatch,
    "INSERT": _insert,
    "SHAPE": _shape_entity,
    "ACAD_TABLE": _table,
    "MTEXT": mtext,
    **dict.fromkeys(("TEXT", "ATTRIB", "ATTDEF"), text),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"), dimension),
    **dict.fromkeys(("MULTILEADER", "MLEADER"), multileader),
}
