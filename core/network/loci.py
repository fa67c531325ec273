"""Lines of position: the rays and circles that a point must lie on, and their intersections.

A position is the complex number north + i·east, so that its phase is a bearing in radians.
A locus's ``discrepancy`` is how far a position is off it, in radians or as a share of a length.
"""

from __future__ import annotations

import math
from cmath import phase, rect
from itertools import combinations
from typing import NamedTuple, Union

_MOST_INTERSECTED = 7  # loci that are crossed with each other; all are used to choose the best
_BLUNDER = 0.3  # no discrepancy counts for more, so that one wrong reading is outvoted
_SIGNIFICANT = 1e-3  # a discrepancy that the errors of approximate coordinates cannot cause


class BearingRay(NamedTuple):
    """The positions at a bearing from ``origin``."""

    origin: complex
    bearing: float

    def discrepancy(self, position: complex) -> float:
        return abs(phase((position - self.origin) * rect(1, -self.bearing)))


class DistanceCircle(NamedTuple):
    """The positions at a distance from ``origin``."""

    origin: complex
    radius: float

    def discrepancy(self, position: complex) -> float:
        return abs(abs(position - self.origin) / self.radius - 1)


class ResectionArc(NamedTuple):
    """The positions from which ``other`` is seen at an angle clockwise from ``origin``."""

    origin: complex
    other: complex
    angle: float

    def discrepancy(self, position: complex) -> float:
        subtended = (self.other - position) * (self.origin - position).conjugate()
        return abs(phase(subtended * rect(1, -self.angle)))


Locus = Union[BearingRay, DistanceCircle, ResectionArc]
_Curve = Union[BearingRay, DistanceCircle]


class Intersection(NamedTuple):
    """Where a point's loci meet."""

    solutions: list[complex]  # the best, and a second if that agrees with the loci as well
    discrepancy: float  # of the best, summed over the loci


def is_clearly_worse(discrepancy: float, best: float) -> bool:
    """Whether a discrepancy rules its solution out, beside the best one's."""
    return discrepancy > 3 * best + _SIGNIFICANT


def intersect(loci: list[Locus]) -> Intersection | None:
    """The intersection of two loci that agrees best with all of them, if there is any."""
    marks = [locus.origin for locus in loci]
    marks += [locus.other for locus in loci if isinstance(locus, ResectionArc)]

    def discrepancy(position: complex) -> float:
        return sum(min(locus.discrepancy(position), _BLUNDER) for locus in loci)

    best, least_cost = None, math.inf
    for first, second in combinations(loci[:_MOST_INTERSECTED], 2):
        roots, sin_cut = _roots(_curve(first), _curve(second))
        roots = [
            root
            for root in roots
            if min(abs(root - mark) for mark in marks) > 0.01  # arcs also meet at their marks
            and first.discrepancy(root) + second.discrepancy(root) < 0.01
        ]
        if not roots:
            continue
        discrepancies = {root: discrepancy(root) for root in roots}
        roots.sort(key=discrepancies.__getitem__)
        least = discrepancies[roots[0]]
        cost = least + 1e-4 / max(sin_cut, 1e-9)  # a glancing cut is a poor one
        if cost < least_cost:
            solutions = [root for root in roots if not is_clearly_worse(discrepancies[root], least)]
            best, least_cost = Intersection(solutions, least), cost
    return best


def _curve(locus: Locus) -> _Curve:
    """The whole line or circle that a locus is part of."""
    if not isinstance(locus, ResectionArc):
        return locus
    chord = locus.other - locus.origin
    if abs(math.sin(locus.angle)) < 1e-5:
        return BearingRay(locus.origin, phase(chord))
    centre = locus.origin + chord / 2 * (1 + 1j / math.tan(locus.angle))
    return DistanceCircle(centre, abs(centre - locus.origin))


def _roots(first: _Curve, second: _Curve) -> tuple[list[complex], float]:
    """Where two curves meet, and the sine of their angle of cut.

    Curves that just miss each other give their nearest point.
    """
    if isinstance(first, BearingRay):
        return _roots_on_line(first, second)
    if isinstance(second, BearingRay):
        return _roots_on_line(second, first)
    base = second.origin - first.origin
    length = abs(base)
    if length < 1e-6:
        return [], 0.0
    along = (length**2 + first.radius**2 - second.radius**2) / (2 * length)
    offset = math.sqrt(max(first.radius**2 - along**2, 0))
    roots = [first.origin + complex(along, side) * base / length for side in {offset, -offset}]
    return roots, offset * length / (first.radius * second.radius)


def _roots_on_line(ray: BearingRay, other: _Curve) -> tuple[list[complex], float]:
    forward = rect(1, ray.bearing)
    origin = (other.origin - ray.origin) / forward  # as along + i·across the ray
    if isinstance(other, DistanceCircle):
        half_chord = math.sqrt(max(other.radius**2 - origin.imag**2, 0))
        roots = [ray.origin + (origin.real + side) * forward for side in {half_chord, -half_chord}]
        return roots, half_chord / other.radius
    cut = rect(1, other.bearing - ray.bearing)
    if abs(cut.imag) < 1e-9:
        return [], 0.0
    along = origin.real - origin.imag * cut.real / cut.imag
    return [ray.origin + along * forward], abs(cut.imag)
