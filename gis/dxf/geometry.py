"""What must happen to an entity's numbers, noted before it is known where the entity goes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ...vendor.ezdxf.math import Vec3
from ...vendor.ezdxf.math.ucs import OCS
from .records import Record

_LEVEL = 1e-10  # a normal's lean that changes no height by a millimetre in 10,000 km
_FAR_FROM_ORIGIN = 1e4
_SHORT_CHORD = 1e-3  # of the radius; its direction would be mostly rounding


@dataclass
class Similarity:
    """The similarity at a geometry's anchor, with the exact new place of each position."""

    start: complex
    moved: Sequence[complex]
    factor: complex  # its length is the scale, and its phase the turn

    def __call__(self, position: complex) -> complex:
        return self.moved[0] + self.factor * (position - self.start)


class Geometry:
    """An entity's geometric tags, and the steps that rewrite them.

    ``positions`` each move exactly. All else follows the similarity at the first, the anchor.
    They are in the entity's object coordinate system (OCS). A mirrored OCS has its normal down
    and counts east backwards; only ``wcs_positions`` and ``move`` know of that.
    """

    __slots__ = ("attached", "entity", "is_mirrored", "positions", "radius", "steps")

    def __init__(self, entity: Record, is_mirrored: bool = False) -> None:
        self.entity, self.is_mirrored = entity, is_mirrored
        self.positions: list[complex] = []
        self.radius = 0.0  # how far it reaches beyond its positions
        self.steps: list[
            tuple[Any, ...]
        ] = []  # a function of a similarity, and its further arguments
        self.attached: tuple[Geometry, ...] = ()

    def wcs_positions(self) -> list[complex]:
        """The positions in the coordinates of the model or block that holds the entity."""
        return list(map(mirrored, self.positions)) if self.is_mirrored else self.positions

    def move(self, moved: Sequence[complex], factor: complex) -> None:
        """Rewrite the entity, given the new ``wcs_positions`` and the factor at the anchor."""
        whole = Similarity(self.wcs_positions()[0], moved, factor) if self.attached else None
        self._rewrite(moved, factor)
        if whole:
            for other in self.attached:
                other.move(list(map(whole, other.wcs_positions())), factor)

    def attach(self, other: Geometry) -> None:
        """Have another geometry, which may lie in another plane, follow this one's similarity."""
        self.attached += (other,)

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        if self.is_mirrored:
            moved, factor = list(map(mirrored, moved)), factor.conjugate()
        similarity = Similarity(self.positions[0], moved, factor)
        for step, *arguments in self.steps:
            step(similarity, *arguments)

    def add_vertices(self, record: Record, indexes: Sequence[int]) -> None:
        """Add points that each move exactly."""
        self.steps.append((_set_vertices, record, indexes, len(self.positions)))
        self.positions += map(record.point_at, indexes)

    def add_points(self, record: Record, indexes: Sequence[int]) -> None:
        """Points that keep their place beside the anchor. Unused ones hold 0, 0, and stay so."""
        in_use = abs(self.positions[0]) < _FAR_FROM_ORIGIN
        self._add_each(_move_point, record, [i for i in indexes if in_use or record.point_at(i)])

    def add_vectors(self, record: Record, indexes: Sequence[int]) -> None:
        """Add vectors, which turn and scale."""
        self._add_each(_turn_and_scale_vector, record, indexes)

    def add_directions(self, record: Record, indexes: Sequence[int]) -> None:
        """Add vectors that turn and keep their length."""
        self._add_each(_turn_direction, record, indexes)

    def add_lengths(self, record: Record, indexes: Sequence[int]) -> None:
        """Add numbers that scale."""
        self.steps += [(_scale_length, record, i, float(record.values[i])) for i in indexes]

    def add_angles(self, record: Record, indexes: Sequence[int], circle: float = 360.0) -> None:
        """Add angles that turn, in a unit of which ``circle`` make a full turn."""
        self.steps += [(_rotate_angle, record, i, float(record.values[i]), circle) for i in indexes]

    def add_arc(
        self, centre: complex, ends: Sequence[complex], set_arc: Callable[..., None]
    ) -> None:
        """An arc whose ends move exactly, and which keeps its sweep.

        ``set_arc`` gets the new centre, and the factor of the similarity that takes the arc there.
        """
        self.steps.append((_move_arc, centre, ends, len(self.positions), set_arc))
        self.positions += ends

    def add_step(self, step: Callable[..., None], *arguments: Any) -> None:
        """Any other change. One that adds or removes tags must come last."""
        self.steps.append((step, *arguments))

    def _add_each(self, step: Callable[..., None], record: Record, indexes: Sequence[int]) -> None:
        self.steps += [(step, record, index, record.point_at(index)) for index in indexes]


class TiltedGeometry(Geometry):
    """An entity in a sloping plane. It moves whole, or its vertices would leave the plane."""

    __slots__ = ()

    def wcs_positions(self) -> list[complex]:
        anchor = self._anchor()
        return [complex(anchor.x, anchor.y)]

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        entity, turn = self.entity, cmath.phase(factor)
        old = OCS(_normal(entity))
        new = OCS(old.uz.rotate(turn))
        anchor = new.from_wcs(Vec3(moved[0].real, moved[0].imag, self._anchor().z))
        axis = new.from_wcs(old.ux.rotate(turn))
        own = Similarity(
            self.positions[0], [complex(anchor.x, anchor.y)], abs(factor) * complex(axis.x, axis.y)
        )
        super()._rewrite(list(map(own, self.positions)), own.factor)
        code = self._elevation_code()
        rise = anchor.z - entity.number(code)
        entity.set_number(code, anchor.z, after=(70, 90) if code == 38 else (20,))
        for index in entity.indexes(31, 32, 33):
            entity.values[index] = float(entity.values[index]) + rise
        entity.replace(210, complex(new.uz.x, new.uz.y))
        entity.replace(230, new.uz.z)

    def _anchor(self) -> Vec3:
        position, elevation = self.positions[0], self.entity.number(self._elevation_code())
        return OCS(_normal(self.entity)).to_wcs(Vec3(position.real, position.imag, elevation))

    def _elevation_code(self) -> int:
        return 38 if self.entity.dxftype == "LWPOLYLINE" else 30


def ocs_geometry(entity: Record) -> Geometry:
    """An empty geometry for an entity whose coordinates are in its OCS."""
    if 230 not in entity.codes:
        return Geometry(entity)
    normal = _normal(entity)
    if not math.isfinite(normal.magnitude):
        raise ValueError(normal)
    if math.hypot(normal.x, normal.y) <= _LEVEL * abs(normal.z):
        return Geometry(entity, normal.z < 0)
    return TiltedGeometry(entity)


def mirrored(position: complex) -> complex:
    """A position from the WCS into the OCS whose normal points down, or back."""
    return -position.conjugate()


def rotated(angle: float, factor: complex, circle: float = 360.0) -> float:
    """An angle after a similarity. A negative ``circle`` counts clockwise."""
    return (angle + cmath.phase(factor) * circle / math.tau) % abs(circle)


def _normal(entity: Record) -> Vec3:
    return Vec3(entity.number(210), entity.number(220), entity.number(230, 1.0))


def _set_vertices(
    similarity: Similarity, record: Record, indexes: Sequence[int], first: int
) -> None:
    for number, index in enumerate(indexes, first):
        record.set_point_at(index, similarity.moved[number])


def _move_point(similarity: Similarity, record: Record, index: int, position: complex) -> None:
    record.set_point_at(index, similarity(position))


def _turn_and_scale_vector(
    similarity: Similarity, record: Record, index: int, vector: complex
) -> None:
    record.set_point_at(index, vector * similarity.factor)


def _turn_direction(similarity: Similarity, record: Record, index: int, direction: complex) -> None:
    if direction:
        record.set_point_at(index, direction * similarity.factor / abs(similarity.factor))


def _scale_length(similarity: Similarity, record: Record, index: int, length: float) -> None:
    if length:
        record.values[index] = length * abs(similarity.factor)


def _rotate_angle(
    similarity: Similarity, record: Record, index: int, angle: float, circle: float
) -> None:
    record.values[index] = rotated(angle, similarity.factor, circle)


def _move_arc(
    similarity: Similarity,
    centre: complex,
    ends: Sequence[complex],
    first: int,
    set_arc: Callable[..., None],
) -> None:
    (start, end), (new_start, new_end) = ends, similarity.moved[first : first + 2]
    is_open = abs(end - start) > _SHORT_CHORD * abs(start - centre)
    factor = (new_end - new_start) / (end - start) if is_open else similarity.factor
    set_arc(new_start + factor * (centre - start), factor)
