"""Arcs of circles and ellipses, by themselves or as a hatch's edges."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from .geometry import Geometry, rotated
from .records import Record

Tags = Mapping[int, int]  # the index of each group code


def circular_arc(geometry: Geometry, record: Record, at: Tags, sense: int = 1) -> None:
    """``sense`` is −1 where the angles count clockwise."""
    values = record.values
    centre, radius = record.point_at(at[10]), float(values[at[40]])
    start, end = float(values[at[50]]), float(values[at[51]])

    def set_arc(new_centre: complex, factor: complex) -> None:
        record.set_point_at(at[10], new_centre)
        values[at[40]] = radius * abs(factor)
        if (end - start) % 360:  # a whole circle would come out as none
            values[at[50]] = rotated(start, factor, sense * 360.0)
            values[at[51]] = rotated(end, factor, sense * 360.0)

    sweep = math.radians((end - start) % 360) or math.tau
    angles = _along(math.radians(start), math.radians(end), sweep)
    geometry.add_arc(centre, [centre + cmath.rect(radius, sense * one) for one in angles], set_arc)
    _extend_radius(geometry, radius, sweep)


def elliptic_arc(
    geometry: Geometry, record: Record, at: Tags, minor: complex, parameters: list[float]
) -> None:
    """Its parameters count from the major axis, and so stay as they are."""
    centre, major = record.point_at(at[10]), record.point_at(at[11])

    def set_arc(new_centre: complex, factor: complex) -> None:
        record.set_point_at(at[10], new_centre)
        record.set_point_at(at[11], major * factor)

    start, end = parameters
    sweep = (end - start) % math.tau or math.tau
    points = [centre + major * math.cos(t) + minor * math.sin(t) for t in _along(start, end, sweep)]
    geometry.add_arc(centre, points, set_arc)
    _extend_radius(geometry, abs(major), sweep)


def _along(start: float, end: float, sweep: float) -> list[float]:
    """The angles of an arc's ends, and of its quarters between them."""
    return [start, start + sweep / 4, start + sweep / 2, start + 3 * sweep / 4, end]


def _extend_radius(geometry: Geometry, radius: float, sweep: float) -> None:
    """No part of an arc is farther from its chord than its middle."""
    geometry.radius = max(geometry.radius, abs(radius) * (1 - math.cos(sweep / 2)))


def tags_between(record: Record, start: int, end: int) -> Tags:
    """The first of each code."""
    return {record.codes[index]: index for index in reversed(range(start, end))}
