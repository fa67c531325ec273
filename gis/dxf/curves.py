"""Arcs of circles and ellipses, by themselves or as a hatch's edges."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from .records import Record
from .shapes import Shape, turned

Tags = Mapping[int, int]  # the index of each group code


def circular_arc(shape: Shape, record: Record, at: Tags, sense: int = 1) -> None:
    """``sense`` is −1 where the angles count clockwise."""
    values = record.values
    centre, radius = record.place_at(at[10]), float(values[at[40]])
    start, end = float(values[at[50]]), float(values[at[51]])

    def put(new_centre: complex, factor: complex) -> None:
        record.put_at(at[10], new_centre)
        values[at[40]] = radius * abs(factor)
        if (end - start) % 360:  # a whole circle would come out as none
            values[at[50]] = turned(start, factor, sense * 360.0)
            values[at[51]] = turned(end, factor, sense * 360.0)

    ends = [centre + cmath.rect(radius, sense * math.radians(angle)) for angle in (start, end)]
    shape.arc(centre, ends, put)
    _reach(shape, radius, math.radians((end - start) % 360))


def elliptic_arc(
    shape: Shape, record: Record, at: Tags, minor: complex, parameters: list[float]
) -> None:
    """Its parameters count from the major axis, and so stay as they are."""
    centre, major = record.place_at(at[10]), record.place_at(at[11])

    def put(new_centre: complex, factor: complex) -> None:
        record.put_at(at[10], new_centre)
        record.put_at(at[11], major * factor)

    shape.arc(centre, [centre + major * math.cos(t) + minor * math.sin(t) for t in parameters], put)
    _reach(shape, abs(major), (parameters[1] - parameters[0]) % math.tau)


def _reach(shape: Shape, radius: float, sweep: float) -> None:
    """No part of an arc is farther from its chord than its middle."""
    shape.radius = max(shape.radius, abs(radius) * (1 - math.cos((sweep or math.tau) / 2)))


def tags_between(record: Record, start: int, end: int) -> Tags:
    """The first of each code."""
    return {record.codes[index]: index for index in reversed(range(start, end))}
