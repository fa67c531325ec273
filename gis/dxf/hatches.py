"""A hatch: its outlines vertex by vertex, and its pattern by the similarity."""

from __future__ import annotations

import math

from .curves import circular_arc, elliptic_arc, tags_between
from .geometry import Geometry, Similarity, ocs_geometry
from .records import Record

_POLYLINE = 2  # a path's flag
_ARC, _ELLIPSE, _SPLINE = 2, 3, 4  # kinds of edge


def hatch(entity: Record) -> Geometry:
    geometry, codes = ocs_geometry(entity), entity.codes
    first = codes.index(91)
    last = next((i for i in range(first, len(codes)) if codes[i] in (75, 76, 98)), len(codes))
    paths = [index for index in range(first, last) if codes[index] == 92]
    for start, end in zip(paths, [*paths[1:], last]):
        if int(entity.values[start]) & _POLYLINE:
            geometry.add_vertices(entity, [i for i in range(start, end) if codes[i] == 10])
            continue
        edges = [index for index in range(start, end) if codes[index] == 72]
        for edge in zip(edges, [*edges[1:], end]):
            _edge(geometry, entity, *edge)
    if geometry.positions:
        _pattern(geometry, entity, last)
    return geometry


def _edge(geometry: Geometry, entity: Record, start: int, end: int) -> None:
    codes, values, at = entity.codes, entity.values, tags_between(entity, start, end)
    kind = int(values[start])
    sense = -1 if 73 in at and not int(values[at[73]]) else 1
    if kind == _ARC:
        circular_arc(geometry, entity, at, sense)
    elif kind == _ELLIPSE:
        ratio = float(values[at[40]])
        angles = [sense * math.radians(float(values[at[code]])) for code in (50, 51)]
        parameters = [math.atan2(math.sin(angle), ratio * math.cos(angle)) for angle in angles]
        elliptic_arc(geometry, entity, at, entity.point_at(at[11]) * ratio * 1j, parameters)
    else:
        geometry.add_vertices(entity, [i for i in range(start, end) if codes[i] in (10, 11)])
        if kind == _SPLINE:
            geometry.add_directions(entity, [at[code] for code in (12, 13) if code in at])


def _pattern(geometry: Geometry, entity: Record, start: int) -> None:
    def among(*codes: int) -> list[int]:
        return [index for index in entity.indexes(*codes) if index >= start]

    geometry.add_points(entity, among(10))  # seeds
    geometry.add_angles(entity, among(52, 53))
    geometry.add_angles(entity, among(460), math.tau)
    geometry.add_lengths(entity, among(41, 49))
    for index in among(43, 45):
        pair = complex(float(entity.values[index]), float(entity.values[index + 1]))
        geometry.add_step(_move_pattern_line, entity, index, pair)


def _move_pattern_line(similarity: Similarity, entity: Record, index: int, pair: complex) -> None:
    """43 and 44 are a line's base point, and 45 and 46 the offset to the next line."""
    moved = similarity(pair) if entity.codes[index] == 43 else pair * similarity.factor
    entity.values[index : index + 2] = moved.real, moved.imag
