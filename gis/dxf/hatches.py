"""A hatch: its outlines vertex by vertex, and its pattern by the similarity."""

from __future__ import annotations

import math

from .curves import circular_arc, elliptic_arc, tags_between
from .records import Record
from .shapes import Motion, Shape, planar

_POLYLINE = 2  # a path's flag
_ARC, _ELLIPSE, _SPLINE = 2, 3, 4  # kinds of edge


def hatch(entity: Record) -> Shape:
    shape, codes = planar(entity), entity.codes
    first = codes.index(91)
    last = next((i for i in range(first, len(codes)) if codes[i] in (75, 76, 98)), len(codes))
    paths = [index for index in range(first, last) if codes[index] == 92]
    for start, end in zip(paths, [*paths[1:], last]):
        if int(entity.values[start]) & _POLYLINE:
            shape.vertices(entity, [i for i in range(start, end) if codes[i] == 10])
            continue
        edges = [index for index in range(start, end) if codes[index] == 72]
        for edge in zip(edges, [*edges[1:], end]):
            _edge(shape, entity, *edge)
    if shape.places:
        _filling(shape, entity, last)
    return shape


def _edge(shape: Shape, entity: Record, start: int, end: int) -> None:
    codes, values, at = entity.codes, entity.values, tags_between(entity, start, end)
    kind = int(values[start])
    sense = -1 if 73 in at and not int(values[at[73]]) else 1
    if kind == _ARC:
        circular_arc(shape, entity, at, sense)
    elif kind == _ELLIPSE:
        ratio = float(values[at[40]])
        angles = [sense * math.radians(float(values[at[code]])) for code in (50, 51)]
        parameters = [math.atan2(math.sin(angle), ratio * math.cos(angle)) for angle in angles]
        elliptic_arc(shape, entity, at, entity.place_at(at[11]) * ratio * 1j, parameters)
    else:
        shape.vertices(entity, [i for i in range(start, end) if codes[i] in (10, 11)])
        if kind == _SPLINE:
            shape.directions(entity, [at[code] for code in (12, 13) if code in at])


def _filling(shape: Shape, entity: Record, start: int) -> None:
    def among(*codes: int) -> list[int]:
        return [index for index in entity.indexes(*codes) if index >= start]

    shape.points(entity, among(10))  # seeds
    shape.angles(entity, among(52, 53))
    shape.angles(entity, among(460), math.tau)
    shape.lengths(entity, among(41, 49))
    for index in among(43, 45):
        pair = complex(float(entity.values[index]), float(entity.values[index + 1]))
        shape.then(_put_pattern_line, entity, index, pair)


def _put_pattern_line(motion: Motion, entity: Record, index: int, pair: complex) -> None:
    """43 and 44 are a line's base point, and 45 and 46 the offset to the next line."""
    moved = motion(pair) if entity.codes[index] == 43 else pair * motion.factor
    entity.values[index : index + 2] = moved.real, moved.imag
