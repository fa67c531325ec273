"""A hatch: its outlines vertex by vertex, and its pattern by the similarity."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .curves import circular_arc, elliptic_arc, tags_between
from .geometry import Geometry, Similarity
from .planes import ocs_geometry
from .records import Record

_POLYLINE = 2  # a path's flag
_ARC, _ELLIPSE, _SPLINE = 2, 3, 4  # kinds of edge


class _OffsetGeometry(Geometry):
    """An MPOLYGON whose points count from an offset, which Civil 3D puts in its middle."""

    __slots__ = ("_index", "_offset")

    def __init__(self, entity: Record, is_mirrored: bool, index: int) -> None:
        super().__init__(entity, is_mirrored)
        self._index, self._offset = index, entity.point_at(index)

    def to_wcs(self, points: list[complex]) -> list[complex]:
        return super().to_wcs([point + self._offset for point in points])

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        (offset,) = self.to_wcs([0j])
        if abs(self.positions[0]) < abs(self._offset):  # then the offset is a point of the map
            offset = Similarity(self.wcs_positions()[0], moved, factor)(offset)
        self.entity.set_point_at(self._index, super().to_wcs([offset])[0])
        super()._rewrite([point - offset for point in moved], factor)


def hatch(entity: Record) -> Geometry:
    """HATCH and MPOLYGON."""
    geometry, codes = ocs_geometry(entity), entity.codes
    first = codes.index(91)
    last = next((i for i in range(first, len(codes)) if codes[i] in (75, 76, 98)), len(codes))
    if entity.dxftype == "MPOLYGON" and 11 in codes[last:]:
        offset = codes.index(11, last)
        if entity.point_at(offset):
            if type(geometry) is not Geometry:  # in a slope too: it stays, and the log names it
                return geometry
            geometry = _OffsetGeometry(entity, geometry.is_mirrored, offset)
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
    geometry.add_angles(entity, among(52))
    geometry.add_angles(entity, among(460), math.tau)
    geometry.add_lengths(entity, among(41))
    add_pattern_lines(geometry, entity, start)


def add_pattern_lines(geometry: Geometry, record: Record, start: int) -> None:
    """Add the lines of a pattern, which a record holds from an index on."""
    for index in range(start, len(record.codes)):
        code = record.codes[index]
        if code == 53:
            geometry.add_angles(record, [index])
        elif code == 49:
            geometry.add_lengths(record, [index])
        elif code in (43, 45):
            pair = complex(float(record.values[index]), float(record.values[index + 1]))
            geometry.add_step(_move_pattern_line, record, index, pair)


def _move_pattern_line(similarity: Similarity, entity: Record, index: int, pair: complex) -> None:
    """43 and 44 are a line's base point, and 45 and 46 the offset to the next line."""
    moved = similarity(pair) if entity.codes[index] == 43 else pair * similarity.factor
    entity.values[index : index + 2] = moved.real, moved.imag
