"""The classical traverse computation: each figure is rounded, and the next follows from it.

Lengths are whole millimetres, and angles whole ``STEPS`` of their unit. A position is
north + i·east.
"""

from __future__ import annotations

from cmath import phase, rect
from itertools import accumulate
from math import isnan, tau
from typing import NamedTuple

import numpy as np

from .solving import NamedPoints
from .traverses import Traverse, along_and_across

STEPS = 100_000  # in a gon or a degree


class TraverseRow(NamedTuple):
    """A row of the form, with None where it is blank. The bearing and the side leave the point."""

    name: str
    angle: int | None = None
    angle_correction: int | None = None
    bearing: int | None = None
    side: int | None = None
    to_east: int | None = None
    east_correction: int | None = None
    to_north: int | None = None
    north_correction: int | None = None
    east: int | None = None
    north: int | None = None

    def at(self, position: complex) -> TraverseRow:
        """The row with its coordinates filled in."""
        return self._replace(east=int(position.imag), north=int(position.real))

    def with_leg(self, side: int, leg: complex, correction: complex) -> TraverseRow:
        """The row with its side, coordinate differences and their corrections filled in."""
        return self._replace(
            side=side,
            to_east=int(leg.imag),
            east_correction=int(correction.imag),
            to_north=int(leg.real),
            north_correction=int(correction.real),
        )


class ClassicalComputation(NamedTuple):
    """A filled-in traverse form."""

    rows: list[TraverseRow]  # with the points that orient the ends
    sums: TraverseRow
    required_sums: TraverseRow  # what the known points ask them to be
    angular_closure: int | None
    linear_closure: complex
    resolved_closure: complex  # the linear one, as along + i·across


def compute_traverse(
    traverse: Traverse, known: NamedPoints, units_per_turn: int
) -> ClassicalComputation:
    """Fill in the form of a traverse. ``units_per_turn`` is 400 for gon, or 360 for degrees."""
    stations, turn = traverse.stations, units_per_turn * STEPS
    first, last = stations[0], stations[-1]
    backsight, foresight, half_turn = traverse.backsight, traverse.foresight, turn // 2

    def position(name: str) -> complex:
        east, north, *_ = known[name]
        return _rounded(complex(north, east) * 1000)

    def steps(degrees: float) -> int:
        return round(degrees / 360 * turn) % turn

    def bearing(start: str, end: str) -> int:
        return round(phase(position(end) - position(start)) / tau * turn) % turn

    angles = [None if isnan(station.angle) else steps(station.angle) for station in stations]
    deflections = [0 if angle is None else angle - half_turn for angle in angles]
    first_bearing = bearing(backsight, first.name) if backsight else steps(first.bearing)
    angular_closure, angle_corrections = None, [0] * len(stations)
    if foresight:
        difference = bearing(last.name, foresight) - first_bearing - sum(deflections)
        angular_closure = (difference + half_turn) % turn - half_turn
        shares = _distributed(angular_closure, weights=[1] * len(stations))
        angle_corrections = [int(share.real) for share in shares]
    corrected = (one + correction for one, correction in zip(deflections, angle_corrections))
    bearings = [(first_bearing + total) % turn for total in accumulate(corrected)]

    sides = [round(station.side * 1000) for station in stations[:-1]]
    legs = [_rounded(rect(side, one / turn * tau)) for side, one in zip(sides, bearings)]
    start, from_start = position(first.name), list(accumulate(legs))
    span = position(last.name) - start
    linear_closure = span - from_start[-1]
    corrections = _distributed(linear_closure, weights=sides)
    positions = accumulate((leg + one for leg, one in zip(legs, corrections)), initial=start)

    rows = []
    if backsight:
        rows.append(TraverseRow(backsight, bearing=first_bearing).at(position(backsight)))
    for index, (station, here) in enumerate(zip(stations, positions)):
        has_leg = index < len(legs)
        row = TraverseRow(
            station.name,
            angle=angles[index],
            angle_correction=angle_corrections[index] if foresight else None,
            bearing=bearings[index] if has_leg or foresight else None,
        )
        if has_leg:
            row = row.with_leg(sides[index], legs[index], corrections[index])
        rows.append(row.at(here))
    if foresight:
        rows.append(TraverseRow(foresight).at(position(foresight)))

    angle_sum = sum(angle or 0 for angle in angles)
    sums = TraverseRow("", angle=angle_sum, angle_correction=angular_closure)
    return ClassicalComputation(
        rows=rows,
        sums=sums.with_leg(sum(sides), from_start[-1], linear_closure),
        required_sums=TraverseRow(
            "",
            angle=None if angular_closure is None else angle_sum + angular_closure,
            to_east=int(span.imag),
            to_north=int(span.real),
        ),
        angular_closure=angular_closure,
        linear_closure=linear_closure,
        resolved_closure=along_and_across(
            linear_closure, np.array(from_start), is_loop=first.name == last.name
        ),
    )


def _rounded(value: complex) -> complex:
    return complex(round(value.real), round(value.imag))


def _distributed(total: complex, weights: list[int]) -> list[complex]:
    """Whole shares in proportion to the weights, which add up to the total exactly."""
    weight_sum = sum(weights)
    reached = [_rounded(total * weight / weight_sum) for weight in accumulate(weights, initial=0)]
    return [after - before for before, after in zip(reached, reached[1:])]
