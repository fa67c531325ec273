"""Text, dimensions and leaders, which keep their shape and turn with the grid."""

from __future__ import annotations

import math

from .geometry import Geometry, Similarity, mirrored, ocs_geometry, rotated
from .records import EMBEDDED, Record

_POINT = (10, 20, 30)
_LINEAR, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4  # kinds of dimension


def text(entity: Record) -> Geometry:
    """TEXT, ATTRIB and ATTDEF. Aligned text hangs on its second point."""
    geometry = ocs_geometry(entity)
    is_aligned = entity.flags(72) or entity.flags(73 if entity.dxftype == "TEXT" else 74)
    anchor, other = (11, 10) if is_aligned and entity.point(11) else (10, 11)
    geometry.add_vertices(entity, [entity.codes.index(anchor)])
    geometry.add_points(entity, entity.indexes(other))
    geometry.add_lengths(entity, entity.indexes(40))
    for part in entity.parts:
        if part.dxftype == EMBEDDED:  # the lines of a multi-line attribute
            geometry.attach(_mtext_body(part, insertion=10, direction=11))
    geometry.add_step(rotate_optional_angle, entity, 50, (*_POINT, 40, 1))
    return geometry


def mtext(entity: Record) -> Geometry:
    geometry = _mtext_body(entity, insertion=10, direction=11)
    for part in entity.parts:
        if part.dxftype == EMBEDDED:  # its columns, where the two codes change places
            geometry.attach(_mtext_body(part, insertion=11, direction=10))
            geometry.add_lengths(part, part.indexes(44, 45))
    geometry.add_directions(entity, entity.indexes(210))
    if 11 not in entity.codes or (50 in entity.codes and 75 not in entity.codes):  # 75: columns
        sense = math.copysign(360.0, entity.number(230, 1.0))
        geometry.add_step(
            rotate_optional_angle, entity, 50, (*_POINT, 40, 41, 71, 72, 3, 1, 7), sense
        )
    return geometry


def _mtext_body(record: Record, insertion: int, direction: int) -> Geometry:
    geometry = Geometry(record)
    geometry.add_vertices(record, [record.codes.index(insertion)])
    geometry.add_directions(record, record.indexes(direction))
    geometry.add_lengths(record, record.indexes(40, 41, 42, 43, 46))
    return geometry


def dimension(entity: Record) -> Geometry:
    """Its definition. What it shows is a block, which moves with it."""
    geometry, kind = Geometry(entity), entity.flags() & 7
    is_round = entity.dxftype == "DIMENSION" and kind in (_DIAMETER, _RADIUS)
    measured = [entity.point(code) for code in ((15,) if is_round else (13, 14))]
    measured = [position for position in measured if position] or [entity.point(10)]
    geometry.positions.append(sum(measured) / len(measured))
    geometry.add_points(entity, entity.indexes(10, 13, 14, 15, 17))
    is_plain = entity.dxftype == "DIMENSION"
    if is_plain and kind in (_LINEAR, _ALIGNED, _DIAMETER, _RADIUS):
        geometry.add_lengths(
            entity, [i for i in entity.indexes(40, 42) if float(entity.values[i]) > 0]
        )

    flat = Geometry(entity, entity.number(230, 1.0) < 0)  # some of its tags lie in its own plane
    flat.positions.append(
        mirrored(geometry.positions[0]) if flat.is_mirrored else geometry.positions[0]
    )
    (flat if is_plain else geometry).add_points(entity, entity.indexes(16))
    flat.add_points(entity, entity.indexes(11))
    flat.add_vectors(entity, entity.indexes(12))
    flat.add_angles(entity, [i for i in entity.indexes(53) if float(entity.values[i])])
    if is_plain and kind == _LINEAR:
        flat.add_step(rotate_optional_angle, entity, 50, (13, 23, 33, 14, 24, 34))
    flat.add_step(
        rotate_optional_angle, entity, 51, (*_POINT, 11, 21, 31, 70), -360.0
    )  # its horizontal
    geometry.attach(flat)
    return geometry


def multileader(entity: Record) -> Geometry:
    """The same codes mean other things in each of its nested groups."""
    geometry = Geometry(entity)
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

    geometry.add_vertices(entity, among("LEADER{", 10) + among("LEADER_LINE{", 10))
    if not geometry.positions:
        geometry.positions += map(entity.point_at, among("CONTEXT_DATA{", 12, 15, 10)[:1])
    if not geometry.positions:
        return geometry
    geometry.add_points(entity, among("CONTEXT_DATA{", 10, 12, 15, 110))
    geometry.add_points(entity, among("LEADER{", 12, 13) + among("LEADER_LINE{", 11, 12))
    geometry.add_directions(
        entity, among("CONTEXT_DATA{", 11, 13, 14, 111, 112) + among("LEADER{", 11)
    )
    geometry.add_angles(entity, among("CONTEXT_DATA{", 42, 46), math.tau)
    sizes = among("CONTEXT_DATA{", 41, 43, 44, 140, 145, 16, 26) + among("LEADER{", 40)
    geometry.add_lengths(entity, sizes)
    geometry.add_step(drop_proxy_graphic, entity)
    return geometry


def rotate_optional_angle(
    similarity: Similarity, entity: Record, code: int, after: tuple[int, ...], circle: float = 360.0
) -> None:
    """Turn an angle that is left out when it is 0."""
    entity.set_number(code, rotated(entity.number(code), similarity.factor, circle), after)


def drop_proxy_graphic(_similarity: Similarity, entity: Record) -> None:
    """Viewers would draw these proxy graphics at the old place. CAD programs make them anew."""
    subclasses = entity.indexes(100)
    end = subclasses[1] if len(subclasses) > 1 else 0
    kept = [i for i, code in enumerate(entity.codes) if i >= end or code not in (92, 160, 310)]
    entity.codes = [entity.codes[index] for index in kept]
    entity.values = [entity.values[index] for index in kept]
