"""What must happen to an entity's numbers, noted before it is known where the entity goes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .records import Record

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


class RigidPart(NamedTuple):
    """Points of an entity that follow a similarity, and so show how far off that is."""

    points: list[complex]
    anchor: int = 0  # the index of the position that they keep their place beside
    by_chord: bool = False  # an arc's factor is that of its chord, to the next position


class Geometry:
    """An entity's geometric tags, and the steps that rewrite them.

    ``positions`` each move exactly. All else follows the similarity at the first, the anchor.
    They are in the entity's object coordinate system (OCS). A mirrored OCS has its normal down
    and counts east backwards; only ``to_wcs`` and ``move`` know of that.
    """

    __slots__ = (
        "attached",
        "dependents",
        "entity",
        "is_mirrored",
        "outline",
        "positions",
        "radius",
        "steps",
    )

    def __init__(self, entity: Record, is_mirrored: bool = False) -> None:
        self.entity, self.is_mirrored = entity, is_mirrored
        self.positions: list[complex] = []
        self.radius = 0.0  # how far it reaches beyond its positions
        self.steps: list[tuple[Any, ...]] = []  # each a function of a similarity, and arguments
        self.outline: tuple[RigidPart, ...] = ()
        self.attached: tuple[Geometry, ...] = ()
        self.dependents: tuple[Geometry, ...] = ()

    def to_wcs(self, points: list[complex]) -> list[complex]:
        """Points of the OCS in the coordinates of the model or block that holds the entity."""
        return list(map(mirrored, points)) if self.is_mirrored else points

    def wcs_positions(self) -> list[complex]:
        """The positions that move exactly, in the coordinates of the model or block."""
        return self.to_wcs(self.positions)

    @property
    def has_rigid_parts(self) -> bool:
        return bool(self.outline or self.attached)

    def rigid_parts(self) -> list[RigidPart]:
        """All that it shows and that follows a similarity, in the same coordinates."""
        parts = [part._replace(points=self.to_wcs(part.points)) for part in self.outline]
        for other in self.attached:
            if other.entity is self.entity:  # more of its own tags, which show nothing new
                continue
            parts.append(RigidPart(other.wcs_positions()))
            parts += [RigidPart(part.points) for part in other.rigid_parts()]
        return parts

    def move(self, moved: Sequence[complex], factor: complex) -> None:
        """Rewrite the entity, given the new ``wcs_positions`` and the factor at the anchor."""
        whole = Similarity(self.wcs_positions()[0], moved, factor) if self.attached else None
        self._rewrite(moved, factor)
        if whole:
            for other in self.attached:
                other.move(list(map(whole, other.wcs_positions())), factor)

    def attach(self, other: Geometry) -> None:
        """Have another geometry, which may lie in another plane, follow this one's similarity."""
        if other.positions:
            self.attached += (other,)
            self.dependents += other.dependents

    def add_dependent(self, other: Geometry) -> None:
        """Have another geometry move by its own positions, if and only if this one moves."""
        if other.positions:
            self.dependents += (other,)

    def add_outline(self, points: list[complex]) -> None:
        """Add points at which the error of the similarity is to be measured."""
        self.outline += (RigidPart(points),)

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

    def add_points(
        self, record: Record, indexes: Sequence[int], zero_is_unused: bool = True
    ) -> None:
        """Add points that keep their place beside the anchor. Unused ones hold 0, 0, and stay."""
        if zero_is_unused and abs(self.positions[0]) >= _FAR_FROM_ORIGIN:
            indexes = [index for index in indexes if record.point_at(index)]
        self._add_each(_move_point, record, indexes)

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

    def add_optional_angle(
        self, record: Record, code: int, after: Sequence[int], circle: float = 360.0
    ) -> None:
        """Add an angle that is left out when it is 0. It may add a tag, so it must come last."""
        self.steps.append(
            (_rotate_optional_angle, record, code, record.number(code), after, circle)
        )

    def add_optional_direction(
        self, record: Record, code: int, after: Sequence[int], default: Sequence[float] = (1, 0, 0)
    ) -> None:
        """Add a direction that may be left out. It may add tags, so it must come last."""
        if code in record.codes:
            self.add_directions(record, record.indexes(code))
        else:
            self.steps.append((_add_direction, record, code, after, default))

    def add_arc(self, centre: complex, points: list[complex], set_arc: Callable[..., None]) -> None:
        """Add an arc through some points. Its ends move exactly, and it keeps its sweep.

        ``set_arc`` gets the new centre, and the factor of the similarity that takes the arc there.
        """
        start, *between, end = points
        first = len(self.positions)
        is_open = abs(end - start) > _SHORT_CHORD * abs(start - centre)
        self.steps.append((_move_arc, centre, (start, end), first, is_open, set_arc))
        self.positions += (start, end)
        self.outline += (RigidPart(between, first, is_open),)

    def add_step(self, step: Callable[..., None], *arguments: Any) -> None:
        """Any other change. One that adds or removes tags must come last."""
        self.steps.append((step, *arguments))

    def _add_each(self, step: Callable[..., None], record: Record, indexes: Sequence[int]) -> None:
        self.steps += [(step, record, index, record.point_at(index)) for index in indexes]


def mirrored(position: complex) -> complex:
    """A position from the WCS into the OCS whose normal points down, or back."""
    return -position.conjugate()


def rotated(angle: float, factor: complex, circle: float = 360.0) -> float:
    """An angle after a similarity. A negative ``circle`` counts clockwise."""
    return (angle + cmath.phase(factor) * circle / math.tau) % abs(circle)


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


def _rotate_optional_angle(
    similarity: Similarity,
    record: Record,
    code: int,
    angle: float,
    after: Sequence[int],
    circle: float,
) -> None:
    record.set_number(code, rotated(angle, similarity.factor, circle), after)


def _add_direction(
    similarity: Similarity,
    record: Record,
    code: int,
    after: Sequence[int],
    default: Sequence[float],
) -> None:
    x, y, z = default
    turned = complex(x, y) * similarity.factor / abs(similarity.factor)
    record.set_number(code, turned.real, after)
    record.set_number(code + 10, turned.imag, after=(code,))
    record.set_number(code + 20, float(z), after=(code + 10,))


def _move_arc(
    similarity: Similarity,
    centre: complex,
    ends: Sequence[complex],
    first: int,
    is_open: bool,
    set_arc: Callable[..., None],
) -> None:
    (start, end), (new_start, new_end) = ends, similarity.moved[first : first + 2]
    factor = (new_end - new_start) / (end - start) if is_open else similarity.factor
    set_arc(new_start + factor * (centre - start), factor)
