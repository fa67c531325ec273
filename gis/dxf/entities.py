"""Which numbers of each kind of entity are places, directions, lengths and angles."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from .annotations import dimension, drop_stored_picture, mtext, multileader, put_turn, text
from .curves import circular_arc, elliptic_arc, tags_between
from .hatches import hatch
from .records import XDATA, Record
from .shapes import Motion, Shape, planar

_OF_FACES = 64  # the flag of a mesh of faces, and of those of its vertices that are places
_IN_SPACE = 8 | 16 | _OF_FACES  # a polyline's flags for 3D and for meshes


@dataclass(frozen=True)
class Codes:
    """An entity in which each group code has one meaning."""

    vertices: tuple[int, ...] = (10,)
    directions: tuple[int, ...] = ()
    vectors: tuple[int, ...] = ()
    lengths: tuple[int, ...] = ()
    is_planar: bool = False

    def __call__(self, entity: Record) -> Shape:
        shape = planar(entity) if self.is_planar else Shape(entity)
        shape.vertices(entity, entity.indexes(*self.vertices))
        if self.directions:
            shape.directions(entity, entity.indexes(*self.directions))
        if self.vectors:
            shape.vectors(entity, entity.indexes(*self.vectors))
        if self.lengths:
            shape.lengths(entity, entity.indexes(*self.lengths))
        return shape


def shape_of(entity: Record) -> Shape | None:
    """None for a kind that cannot be moved."""
    rule = _RULES.get(entity.kind)
    if rule is None:
        return None
    shape = rule(entity)
    for part in entity.parts:
        if part.kind == XDATA and shape.places and not {1011, 1012, 1013}.isdisjoint(part.codes):
            shape.carry(_world_data(part, shape.world()[0]))
    return shape


def _world_data(data: Record, anchor: complex) -> Shape:
    """The extended data that is defined to move with its entity."""
    shape = Shape(data)
    shape.places.append(anchor)
    shape.points(data, data.indexes(1011))
    shape.vectors(data, data.indexes(1012))
    shape.directions(data, data.indexes(1013))
    return shape


def _polyline(entity: Record) -> Shape:
    shape = Shape(entity) if entity.flags() & _IN_SPACE else planar(entity)
    shape.lengths(entity, entity.indexes(40, 41))
    vertices = [part for part in entity.parts if part.kind == "VERTEX"]
    if entity.flags() & _OF_FACES:  # some of its vertices only name the corners of a face
        vertices = [vertex for vertex in vertices if vertex.flags() & _OF_FACES]
    for vertex in vertices:
        shape.places.append(vertex.place_at(vertex.codes.index(10)))
        if 40 in vertex.codes or 41 in vertex.codes or 50 in vertex.codes:
            shape.lengths(vertex, vertex.indexes(40, 41))
            shape.angles(vertex, vertex.indexes(50))
    shape.then(_put_each, vertices)
    return shape


def _put_each(motion: Motion, vertices: list[Record]) -> None:
    for vertex, place in zip(vertices, motion.moved):
        vertex.put_at(vertex.codes.index(10), place)


def _circle(entity: Record) -> Shape:
    shape = Codes(lengths=(40,), is_planar=True)(entity)
    shape.radius = abs(entity.number(40))
    return shape


def _arc(entity: Record) -> Shape:
    shape = planar(entity)
    circular_arc(shape, entity, tags_between(entity, 0, len(entity.codes)))
    return shape


def _ellipse(entity: Record) -> Shape:
    shape, major = Shape(entity), entity.place(11)
    # The level part of normal × major axis.
    across = 1j * (entity.number(230, 1.0) * major - entity.number(31) * entity.place(210))
    parameters = [entity.number(41), entity.number(42, math.tau)]
    at = tags_between(entity, 0, len(entity.codes))
    elliptic_arc(shape, entity, at, across * entity.number(40, 1.0), parameters)
    shape.directions(entity, entity.indexes(210))
    return shape


def _insert(entity: Record) -> Shape:
    """The scale in height stays, as heights do."""
    shape = planar(entity)
    shape.places.append(entity.place(10))
    shape.lengths(entity, entity.indexes(44, 45))
    scales = entity.number(41, 1.0), entity.number(42, 1.0)
    shape.then(_put_insertion, entity, entity.place_at(entity.codes.index(10)), scales)
    shape.then(put_turn, entity, 50, (10, 20, 30, 41, 42, 43))
    return shape


def _put_insertion(
    motion: Motion, entity: Record, place: complex, scales: tuple[float, float]
) -> None:
    entity.replace(10, motion(place))
    for code, scale in zip((41, 42), scales):
        entity.put(code, scale * abs(motion.factor), after=(10, 20, 30, 41))


def _symbol(entity: Record) -> Shape:
    shape = Codes(lengths=(40,), is_planar=True)(entity)
    shape.then(put_turn, entity, 50, (10, 20, 30, 40, 2))
    return shape


def _table(entity: Record) -> Shape:
    shape = Shape(entity)
    shape.vertices(entity, entity.indexes(10)[:1])
    shape.directions(entity, entity.indexes(11)[:1])
    shape.then(drop_stored_picture, entity)
    return shape


_CORNERS = (10, 11, 12, 13)
_RULES: dict[str, Callable[[Record], Shape]] = {
    "POINT": Codes(directions=(210,)),
    "LINE": Codes((10, 11), directions=(210,)),
    "LWPOLYLINE": Codes(lengths=(40, 41, 43), is_planar=True),
    "POLYLINE": _polyline,
    "SPLINE": Codes((10, 11), directions=(12, 13, 210)),
    "MLINE": Codes((10, 11), directions=(12, 13, 210), lengths=(40, 41, 42)),
    "LEADER": Codes(directions=(210, 211), vectors=(212, 213), lengths=(40, 41)),
    "3DFACE": Codes(_CORNERS),
    "MESH": Codes(),
    "WIPEOUT": Codes(vectors=(11, 12)),
    "TOLERANCE": Codes(directions=(11, 210)),
    **dict.fromkeys(("SOLID", "TRACE"), Codes(_CORNERS, is_planar=True)),
    **dict.fromkeys(("RAY", "XLINE"), Codes(directions=(11,))),
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "HATCH": hatch,
    "INSERT": _insert,
    "SHAPE": _symbol,
    "ACAD_TABLE": _table,
    "MTEXT": mtext,
    **dict.fromkeys(("TEXT", "ATTRIB", "ATTDEF"), text),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"), dimension),
    **dict.fromkeys(("MULTILEADER", "MLEADER"), multileader),
}
