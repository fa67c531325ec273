"""Text, dimensions and leaders, which keep their shape and turn with the grid."""

from __future__ import annotations

import math

from .records import EMBEDDED, Record
from .shapes import Motion, Shape, mirrored, planar, turned

_POINT = (10, 20, 30)
_LINEAR, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4  # kinds of dimension


def text(entity: Record) -> Shape:
    """TEXT, ATTRIB and ATTDEF. Aligned text hangs on its second point."""
    shape = planar(entity)
    is_aligned = entity.flags(72) or entity.flags(73 if entity.kind == "TEXT" else 74)
    anchor, other = (11, 10) if is_aligned and entity.place(11) else (10, 11)
    shape.vertices(entity, [entity.codes.index(anchor)])
    shape.points(entity, entity.indexes(other))
    shape.lengths(entity, entity.indexes(40))
    for part in entity.parts:
        if part.kind == EMBEDDED:  # the lines of a multi-line attribute
            shape.carry(_paragraph(part, insertion=10, direction=11))
    shape.then(put_turn, entity, 50, (*_POINT, 40, 1))
    return shape


def mtext(entity: Record) -> Shape:
    shape = _paragraph(entity, insertion=10, direction=11)
    for part in entity.parts:
        if part.kind == EMBEDDED:  # its columns, where the two codes change places
            shape.carry(_paragraph(part, insertion=11, direction=10))
            shape.lengths(part, part.indexes(44, 45))
    shape.directions(entity, entity.indexes(210))
    if 11 not in entity.codes or (50 in entity.codes and 75 not in entity.codes):  # 75: columns
        sense = math.copysign(360.0, entity.number(230, 1.0))
        shape.then(put_turn, entity, 50, (*_POINT, 40, 41, 71, 72, 3, 1, 7), sense)
    return shape


def _paragraph(record: Record, insertion: int, direction: int) -> Shape:
    shape = Shape(record)
    shape.vertices(record, [record.codes.index(insertion)])
    shape.directions(record, record.indexes(direction))
    shape.lengths(record, record.indexes(40, 41, 42, 43, 46))
    return shape


def dimension(entity: Record) -> Shape:
    """Its definition. What it shows is a block, which moves with it."""
    shape, kind = Shape(entity), entity.flags() & 7
    is_round = entity.kind == "DIMENSION" and kind in (_DIAMETER, _RADIUS)
    measured = [entity.place(code) for code in ((15,) if is_round else (13, 14))]
    measured = [place for place in measured if place] or [entity.place(10)]
    shape.places.append(sum(measured) / len(measured))
    shape.points(entity, entity.indexes(10, 13, 14, 15, 17))
    is_plain = entity.kind == "DIMENSION"
    if is_plain and kind in (_LINEAR, _ALIGNED, _DIAMETER, _RADIUS):
        shape.lengths(entity, [i for i in entity.indexes(40, 42) if float(entity.values[i]) > 0])

    flat = Shape(entity, entity.number(230, 1.0) < 0)  # some of its tags lie in its own plane
    flat.places.append(mirrored(shape.places[0]) if flat.is_mirrored else shape.places[0])
    (flat if is_plain else shape).points(entity, entity.indexes(16))
    flat.points(entity, entity.indexes(11))
    flat.vectors(entity, entity.indexes(12))
    flat.angles(entity, [i for i in entity.indexes(53) if float(entity.values[i])])
    if is_plain and kind == _LINEAR:
        flat.then(put_turn, entity, 50, (13, 23, 33, 14, 24, 34))
    flat.then(put_turn, entity, 51, (*_POINT, 11, 21, 31, 70), -360.0)  # its horizontal
    shape.carry(flat)
    return shape


def multileader(entity: Record) -> Shape:
    """The same codes mean other things in each of its nested groups."""
    shape = Shape(entity)
    groups: dict[str, dict[int, list[int]]] = {
        "CONTEXT_DATA{": {},
        "LEADER{": {},
        "LEADER_LINE{": {},
    }
    inside: list[str] = []
    for index, (code, value) in enumerate(zip(entity.codes, entity.values)):
        if code in (300, 302, 304) and value in groups:
            inside.append(value)
        elif code in (301, 303, 305) and value == "}" and inside:
            inside.pop()
        elif inside:
            groups[inside[-1]].setdefault(code, []).append(index)

    def among(group: str, *codes: int) -> list[int]:
        return [index for code in codes for index in groups[group].get(code, [])]

    shape.vertices(entity, among("LEADER{", 10) + among("LEADER_LINE{", 10))
    if not shape.places:
        shape.places += map(entity.place_at, among("CONTEXT_DATA{", 12, 15, 10)[:1])
    if not shape.places:
        return shape
    shape.points(entity, among("CONTEXT_DATA{", 10, 12, 15, 110))
    shape.points(entity, among("LEADER{", 12, 13) + among("LEADER_LINE{", 11, 12))
    shape.directions(entity, among("CONTEXT_DATA{", 11, 13, 14, 111, 112) + among("LEADER{", 11))
    shape.angles(entity, among("CONTEXT_DATA{", 42, 46), math.tau)
    sizes = among("CONTEXT_DATA{", 41, 43, 44, 140, 145, 16, 26) + among("LEADER{", 40)
    shape.lengths(entity, sizes)
    shape.then(drop_stored_picture, entity)
    return shape


def put_turn(
    motion: Motion, entity: Record, code: int, after: tuple[int, ...], circle: float = 360.0
) -> None:
    """Turn an angle that is left out when it is 0."""
    entity.put(code, turned(entity.number(code), motion.factor, circle), after)


def drop_stored_picture(_motion: Motion, entity: Record) -> None:
    """Viewers would draw these proxy graphics at the old place. CAD programs make them anew."""
    subclasses = entity.indexes(100)
    end = subclasses[1] if len(subclasses) > 1 else 0
    kept = [i for i, code in enumerate(entity.codes) if i >= end or code not in (92, 160, 310)]
    entity.codes = [entity.codes[index] for index in kept]
    entity.values = [entity.values[index] for index in kept]
