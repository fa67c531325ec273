"""Dimensions and leaders."""

from __future__ import annotations

import cmath
import math

from .geometry import Geometry, Similarity, mirrored
from .records import Record

_LINEAR, _ALIGNED, _DIAMETER, _RADIUS = 0, 1, 3, 4  # kinds of dimension
_CONTEXT, _LEADER, _LINE = "CONTEXT_DATA{", "LEADER{", "LEADER_LINE{"  # a multileader's groups


def dimension(entity: Record) -> Geometry:
    """A dimension's definition. What it shows is a block, which the collector attaches."""
    geometry, kind = Geometry(entity), entity.flags() & 7
    is_plain = entity.dxftype == "DIMENSION"
    is_round = is_plain and kind in (_DIAMETER, _RADIUS)
    measured = [entity.point(code) for code in ((15,) if is_round else (13, 14))]
    measured = [position for position in measured if position] or [entity.point(10)]
    geometry.positions.append(sum(measured) / len(measured))
    geometry.add_points(entity, entity.indexes(10, 13, 14, 15, 17))
    geometry.add_outline(measured)
    if is_plain and kind in (_LINEAR, _ALIGNED, _DIAMETER, _RADIUS):
        lengths = [index for index in entity.indexes(40, 42) if float(entity.values[index]) > 0]
        geometry.add_lengths(entity, lengths)

    in_ocs = ocs_part_of(geometry)
    (in_ocs if is_plain else geometry).add_points(entity, entity.indexes(16))
    in_ocs.add_points(entity, entity.indexes(11))
    in_ocs.add_vectors(entity, entity.indexes(12))
    in_ocs.add_angles(entity, [i for i in entity.indexes(53) if float(entity.values[i])])
    if entity.dxftype == "ARC_DIMENSION" and 13 in entity.codes:
        in_ocs.add_angles(entity, _arc_angles(entity, in_ocs), math.tau)
    if is_plain and kind == _LINEAR:
        in_ocs.add_optional_angle(entity, 50, after=(13, 23, 33, 14, 24, 34))
    horizontal_follows = (10, 20, 30, 11, 21, 31, 70)
    in_ocs.add_optional_angle(entity, 51, after=horizontal_follows, circle=-360.0)
    return geometry


def ocs_part_of(dimension: Geometry) -> Geometry:
    """An attached geometry for those tags of a dimension that are in its OCS."""
    anchor = dimension.positions[0]
    part = Geometry(dimension.entity, is_mirrored=dimension.entity.number(230, 1.0) < 0)
    part.positions.append(mirrored(anchor) if part.is_mirrored else anchor)
    dimension.attach(part)
    return part


def _arc_angles(entity: Record, in_ocs: Geometry) -> list[int]:
    """The start and end angle of a measured arc. Some programs leave both at 0."""
    angles = [index for index in entity.indexes(40, 41) if index > entity.codes.index(13)]
    radii = in_ocs.to_wcs([entity.point(code) - entity.point(15) for code in (13, 14)])
    is_set = [
        any(
            cmath.isclose(
                cmath.rect(abs(radius), float(entity.values[index])), radius, rel_tol=1e-4
            )
            for radius in radii
        )
        for index in angles
    ]
    return angles if all(is_set) and any(float(entity.values[index]) for index in angles) else []


def leader(entity: Record) -> Geometry:
    """A LEADER, whose hook line and text lie along its horizontal direction."""
    geometry = Geometry(entity)
    geometry.add_vertices(entity, entity.indexes(10))
    geometry.add_directions(entity, entity.indexes(210))
    geometry.add_vectors(entity, entity.indexes(212, 213))
    geometry.add_lengths(entity, entity.indexes(40, 41))
    geometry.add_optional_direction(entity, 211, after=(10, 20, 30, 77, 340, 210, 220, 230))
    return geometry


def multileader(entity: Record) -> Geometry:
    """A MULTILEADER, or its record for a scale. Each nested group has its own group codes."""
    geometry, groups = Geometry(entity), _nested_groups(entity)

    def among(group: str, *codes: int) -> list[int]:
        return [index for code in codes for index in groups[group].get(code, [])]

    geometry.add_vertices(entity, among(_LEADER, 10) + among(_LINE, 10))
    content = [entity.point_at(index) for index in among(_CONTEXT, 12, 15, 10)]
    if not geometry.positions:
        geometry.positions += content[:1]
    if not geometry.positions:
        return geometry
    geometry.add_outline([point for point in content if point])
    geometry.add_points(entity, among(_CONTEXT, 10, 12, 15, 110))
    geometry.add_points(entity, among(_LEADER, 12, 13) + among(_LINE, 11, 12))
    geometry.add_directions(entity, among(_CONTEXT, 11, 13, 14, 111, 112) + among(_LEADER, 11))
    geometry.add_angles(entity, among(_CONTEXT, 42, 46), math.tau)
    sizes = among(_CONTEXT, 41, 43, 44, 140, 142, 143, 144, 145, 16, 26) + among(_LEADER, 40)
    geometry.add_lengths(entity, sizes)
    if len(matrix := among(_CONTEXT, 47)) == 16:
        columns = [
            complex(float(entity.values[x]), float(entity.values[y]))
            for x, y in zip(matrix[:4], matrix[4:8])
        ]
        geometry.add_step(_move_block_matrix, entity, matrix, columns)
    return geometry


def _nested_groups(entity: Record) -> dict[str, dict[int, list[int]]]:
    """For each kind of group in a multileader, the indexes of each group code."""
    groups: dict[str, dict[int, list[int]]] = {_CONTEXT: {}, _LEADER: {}, _LINE: {}}
    inside: list[str] = []
    for index, (code, value) in enumerate(zip(entity.codes, entity.values)):
        if code in (300, 302, 304) and value in groups:
            inside.append(value)
        elif code in (301, 303, 305) and value == "}" and inside:
            inside.pop()
        elif inside:
            groups[inside[-1]].setdefault(code, []).append(index)
    return groups


def _move_block_matrix(
    similarity: Similarity, entity: Record, indexes: list[int], columns: list[complex]
) -> None:
    """The 4×4 matrix of a multileader's block, by rows: three axes and a translation."""
    *axes, translation = columns
    if not translation:  # it was never set
        return
    moved = [*(axis * similarity.factor for axis in axes), similarity(translation)]
    for x_index, y_index, column in zip(indexes[:4], indexes[4:8], moved):
        entity.values[x_index], entity.values[y_index] = column.real, column.imag
