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
class Motion:
    """Where a shape's places go, and the similarity at the first of them."""

    start: complex
    moved: Sequence[complex]
    factor: complex  # its length is the scale, and its phase the turn

    def __call__(self, place: complex) -> complex:
        return self.moved[0] + self.factor * (place - self.start)


class Shape:
    """``places`` each move exactly. All else follows the similarity at the first, the anchor.

    It works in the entity's own plane. A mirrored one has its normal down and counts east
    backwards, so only ``world`` and ``move`` know of that.
    """

    __slots__ = ("carried", "entity", "is_mirrored", "places", "radius", "steps")

    def __init__(self, entity: Record, is_mirrored: bool = False) -> None:
        self.entity, self.is_mirrored = entity, is_mirrored
        self.places: list[complex] = []
        self.radius = 0.0  # how far it reaches beyond its places
        self.steps: list[tuple[Any, ...]] = []  # a function of a motion, and its further arguments
        self.carried: tuple[Shape, ...] = ()

    def world(self) -> list[complex]:
        """The places in the coordinates of the model or block that holds the entity."""
        return list(map(mirrored, self.places)) if self.is_mirrored else self.places

    def move(self, moved: Sequence[complex], factor: complex) -> None:
        """Rewrite the entity, given where ``world`` goes and the similarity's factor there."""
        whole = Motion(self.world()[0], moved, factor) if self.carried else None
        self._rewrite(moved, factor)
        if whole:
            for other in self.carried:
                other.move(list(map(whole, other.world())), factor)

    def carry(self, other: Shape) -> None:
        """Have another shape, which may lie in another plane, follow this one's similarity."""
        self.carried += (other,)

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        if self.is_mirrored:
            moved, factor = list(map(mirrored, moved)), factor.conjugate()
        motion = Motion(self.places[0], moved, factor)
        for step, *arguments in self.steps:
            step(motion, *arguments)

    def vertices(self, record: Record, indexes: Sequence[int]) -> None:
        self.steps.append((_put_vertices, record, indexes, len(self.places)))
        self.places += map(record.place_at, indexes)

    def points(self, record: Record, indexes: Sequence[int]) -> None:
        """Points that keep their place beside the anchor. Unused ones hold 0, 0, and stay so."""
        in_use = abs(self.places[0]) < _FAR_FROM_ORIGIN
        self._each(_put_point, record, [i for i in indexes if in_use or record.place_at(i)])

    def vectors(self, record: Record, indexes: Sequence[int]) -> None:
        self._each(_put_vector, record, indexes)

    def directions(self, record: Record, indexes: Sequence[int]) -> None:
        self._each(_put_direction, record, indexes)

    def lengths(self, record: Record, indexes: Sequence[int]) -> None:
        self.steps += [(_put_length, record, i, float(record.values[i])) for i in indexes]

    def angles(self, record: Record, indexes: Sequence[int], circle: float = 360.0) -> None:
        self.steps += [(_put_angle, record, i, float(record.values[i]), circle) for i in indexes]

    def arc(self, centre: complex, ends: Sequence[complex], put: Callable[..., None]) -> None:
        """An arc whose ends move exactly, and which keeps its sweep.

        ``put`` gets the new centre, and the factor of the similarity that takes the arc there.
        """
        self.steps.append((_put_arc, centre, ends, len(self.places), put))
        self.places += ends

    def then(self, step: Callable[..., None], *arguments: Any) -> None:
        """Any other change. One that adds or removes tags must come last."""
        self.steps.append((step, *arguments))

    def _each(self, step: Callable[..., None], record: Record, indexes: Sequence[int]) -> None:
        self.steps += [(step, record, index, record.place_at(index)) for index in indexes]


class TiltedShape(Shape):
    """An entity in a sloping plane. It moves whole, or its vertices would leave the plane."""

    __slots__ = ()

    def world(self) -> list[complex]:
        anchor = self._anchor()
        return [complex(anchor.x, anchor.y)]

    def _rewrite(self, moved: Sequence[complex], factor: complex) -> None:
        entity, turn = self.entity, cmath.phase(factor)
        old = OCS(_normal(entity))
        new = OCS(old.uz.rotate(turn))
        anchor = new.from_wcs(Vec3(moved[0].real, moved[0].imag, self._anchor().z))
        axis = new.from_wcs(old.ux.rotate(turn))
        own = Motion(
            self.places[0], [complex(anchor.x, anchor.y)], abs(factor) * complex(axis.x, axis.y)
        )
        super()._rewrite(list(map(own, self.places)), own.factor)
        code = self._elevation_code()
        lift = anchor.z - entity.number(code)
        entity.put(code, anchor.z, after=(70, 90) if code == 38 else (20,))
        for index in entity.indexes(31, 32, 33):
            entity.values[index] = float(entity.values[index]) + lift
        entity.replace(210, complex(new.uz.x, new.uz.y))
        entity.replace(230, new.uz.z)

    def _anchor(self) -> Vec3:
        place, elevation = self.places[0], self.entity.number(self._elevation_code())
        return OCS(_normal(self.entity)).to_wcs(Vec3(place.real, place.imag, elevation))

    def _elevation_code(self) -> int:
        return 38 if self.entity.kind == "LWPOLYLINE" else 30


def planar(entity: Record) -> Shape:
    """The shape of an entity whose coordinates lie in the plane of its normal."""
    if 230 not in entity.codes:
        return Shape(entity)
    normal = _normal(entity)
    if not math.isfinite(normal.magnitude):
        raise ValueError(normal)
    if math.hypot(normal.x, normal.y) <= _LEVEL * abs(normal.z):
        return Shape(entity, normal.z < 0)
    return TiltedShape(entity)


def mirrored(place: complex) -> complex:
    return -place.conjugate()


def turned(angle: float, factor: complex, circle: float = 360.0) -> float:
    """An angle after a similarity. A negative ``circle`` counts clockwise."""
    return (angle + cmath.phase(factor) * circle / math.tau) % abs(circle)


def _normal(entity: Record) -> Vec3:
    return Vec3(entity.number(210), entity.number(220), entity.number(230, 1.0))


def _put_vertices(motion: Motion, record: Record, indexes: Sequence[int], first: int) -> None:
    for number, index in enumerate(indexes, first):
        record.put_at(index, motion.moved[number])


def _put_point(motion: Motion, record: Record, index: int, place: complex) -> None:
    record.put_at(index, motion(place))


def _put_vector(motion: Motion, record: Record, index: int, vector: complex) -> None:
    record.put_at(index, vector * motion.factor)


def _put_direction(motion: Motion, record: Record, index: int, direction: complex) -> None:
    if direction:
        record.put_at(index, direction * motion.factor / abs(motion.factor))


def _put_length(motion: Motion, record: Record, index: int, length: float) -> None:
    if length:
        record.values[index] = length * abs(motion.factor)


def _put_angle(motion: Motion, record: Record, index: int, angle: float, circle: float) -> None:
    record.values[index] = turned(angle, motion.factor, circle)


def _put_arc(
    motion: Motion, centre: complex, ends: Sequence[complex], first: int, put: Callable[..., None]
) -> None:
    (start, end), (new_start, new_end) = ends, motion.moved[first : first + 2]
    is_open = abs(end - start) > _SHORT_CHORD * abs(start - centre)
    factor = (new_end - new_start) / (end - start) if is_open else motion.factor
    put(new_start + factor * (centre - start), factor)
