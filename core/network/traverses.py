"""Traverses found in a network, and their classical computation on the grid.

Inside, a position is north + i·east and angles are in radians.
"""

from __future__ import annotations

from cmath import phase, rect
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees, isnan, nan, pi, sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ..arrays import Array, records
from ..errors import within
from .observations import DIRECTION, DISTANCE
from .solving import Network


@dataclass(frozen=True)
class ClosureLimits:
    """The limits that Turkish programs agree on. n counts both end stations, and S is in km."""

    angular: float = 0.015 * 0.9  # degrees, times √n
    across: float = 0.05  # metres
    across_per_root_km: float = 0.15  # times √S
    along: float = 0.05
    along_per_root_side: float = 0.04  # times √(n − 1)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            within(name, value, 0, 100)


class Closure(NamedTuple):
    """A misclosure, known less measured, and its limit. NaN where the traverse does not give it."""

    value: float
    limit: float

    @property
    def exceeds(self) -> bool:
        return abs(self.value) > self.limit


class TraverseStation(NamedTuple):
    """A station, in degrees and metres on the grid. The side is the one that leaves it."""

    name: str
    angle: float  # clockwise from the point behind
    bearing: float  # with the angular closure shared out
    side: float
    to_east: float
    to_north: float
    east: float  # with the linear closure shared out by length
    north: float


class Traverse(NamedTuple):
    """A chain of stations between known points, with its closures."""

    stations: list[TraverseStation]
    backsight: str  # the known points that orient its ends, if any
    foresight: str
    first_bearing: float  # from the backsight to the first station
    length: float
    angular: Closure
    along: Closure
    across: Closure  # positive to the right
    to_east: float  # the linear closure
    to_north: float

    @property
    def title(self) -> str:
        return f"{self.stations[0].name} – {self.stations[1].name} … {self.stations[-1].name}"

    @property
    def exceeds(self) -> bool:
        return self.angular.exceeds or self.along.exceeds or self.across.exceeds

    @property
    def is_oriented_at_both_ends(self) -> bool:
        """Whether all three closures are tested. With one orientation, that is the backsight."""
        return bool(self.backsight and self.foresight)

    def holds(self, kind: int, station: str, target: str) -> bool:
        """Whether such an observation has a part in one of its angles or sides."""
        names = [one.name for one in self.stations]
        sides = {*zip(names, names[1:]), *zip(names[1:], names)}
        if kind == DIRECTION:
            sides |= {(names[0], self.backsight), (names[-1], self.foresight)}
        return kind in (DIRECTION, DISTANCE) and (station, target) in sides


class TraverseFinder:
    """Finds the traverses of a network, ``without`` some of its observations.

    ``on_grid`` has each observation reduced to the grid.
    """

    def __init__(self, network: Network, on_grid: Array, without: Sequence[int] = ()) -> None:
        observations = network.observations
        self._names = observations.names
        east, north, _ = network.known_coordinates
        known = np.flatnonzero(network.is_known).tolist()
        self._known = {point: complex(north[point], east[point]) for point in known}
        # By station, set and target: the sum of the unit vectors of the directions.
        self._directions: dict[int, dict[int, dict[int, complex]]] = defaultdict(dict)
        self._distances: dict[int, dict[int, list[float]]] = defaultdict(dict)
        columns = observations.kind, observations.station, observations.target, observations.set
        kept = (np.delete(column, list(without)).tolist() for column in (*columns, on_grid))
        for kind, station, target, set_number, value in zip(*kept):
            if kind == DIRECTION:
                directions = self._directions[station].setdefault(set_number, {})
                directions[target] = directions.get(target, 0) + rect(1, value)
            elif kind == DISTANCE:
                self._distances[station].setdefault(target, []).append(value)
                self._distances[target].setdefault(station, []).append(value)
        stations = list(self._directions)
        self._occupied, self._next_in_book = set(stations), dict(zip(stations, stations[1:]))

    def find(self, limits: ClosureLimits) -> list[Traverse]:
        """The chains from known point to known point through new stations. Each serves once."""
        traverses, taken = [], set[int]()
        for start in self._known:
            booked = self._next_in_book.get(start)
            for first in sorted(self._distances[start], key=lambda point: point != booked):
                if first in self._known or first in taken:
                    continue
                path = self._follow(start, first)
                if path is None:
                    continue
                is_free_station = len(path) == 3 and not self._occupied & {start, path[-1]}
                backsight, foresight = self._orientation_points(path)
                if backsight is None and foresight is not None:
                    path.reverse()
                is_oriented = backsight is not None or foresight is not None
                is_unoriented_loop = path[0] == path[-1] and not is_oriented
                if not (is_free_station or is_unoriented_loop or taken.intersection(path)):
                    taken.update(path[1:-1])
                    traverses.append(self._compute(path, limits))
        return traverses

    def _follow(self, start: int, first: int) -> list[int] | None:
        """The path from a first side to a known point. At a junction it keeps the book's order."""
        path = [start, first]
        while path[-1] not in self._known:
            behind, here = path[-2:]
            ways = [
                ahead
                for ahead in self._distances[here]
                if (ahead in self._known or ahead in self._occupied)
                and (ahead not in path or (ahead == start and len(path) > 2))
                and not isnan(self._angle(behind, here, ahead))
            ]
            booked = [ahead for ahead in ways if ahead == self._next_in_book.get(here)]
            ways = booked or [ahead for ahead in ways if ahead not in self._known] or ways
            if len(ways) != 1:
                return None
            path += ways
        return path

    def _angle(self, behind: int | None, here: int, ahead: int | None) -> float:
        """The mean traverse angle of the sets that hold both points. NaN if there is none."""
        vectors = [
            rect(1, phase(directions[ahead]) - phase(directions[behind]))
            for directions in self._directions[here].values()
            if behind in directions and ahead in directions
        ]
        return phase(sum(vectors)) % (2 * pi) if vectors else nan

    def _orientation_points(self, path: list[int]) -> tuple[int | None, int | None]:
        """A path's backsight and foresight, where it has them."""
        return self._orientation_point(path[0], path[1]), self._orientation_point(
            path[-1], path[-2]
        )

    def _orientation_point(self, end: int, neighbour: int) -> int | None:
        """The farthest known point that was read at an end together with its neighbour."""
        known = self._known
        sets = [one for one in self._directions[end].values() if neighbour in one]
        targets = [target for one in sets for target in one if target in known]
        return max(targets, key=lambda target: abs(known[target] - known[end]), default=None)

    def _compute(self, path: list[int], limits: ClosureLimits) -> Traverse:
        """Share the angular closure equally, and the linear one by length (Bowditch's rule)."""
        known, count = self._known, len(path)
        start, end = known[path[0]], known[path[-1]]
        backsight, foresight = self._orientation_points(path)
        corners = zip([backsight, *path], path, [*path[1:], foresight])
        angles = np.array([self._angle(behind, here, ahead) for behind, here, ahead in corners])
        sides = np.array([fmean(self._distances[one][other]) for one, other in zip(path, path[1:])])

        first_bearing = nan if backsight is None else phase(start - known[backsight])
        bearings = np.nan_to_num(first_bearing) + np.cumsum(np.nan_to_num(angles) - pi)
        if foresight is None:
            angular_closure = bearings[-1] = nan
        else:
            angular_closure = phase((known[foresight] - end) * rect(1, -bearings[-1]))
            bearings += angular_closure * np.arange(1, count + 1) / count
        if backsight is None:  # it is turned onto the line between its ends
            bearings += phase((end - start) / (sides @ np.exp(1j * bearings[:-1])))

        legs = sides * np.exp(1j * bearings[:-1])
        from_start, length = np.append(0, np.cumsum(legs)), float(sides.sum())
        linear_closure = complex(end - start - from_start[-1])
        resolved = along_and_across(linear_closure, from_start, is_loop=path[0] == path[-1])
        positions = start + from_start + linear_closure * np.append(0, np.cumsum(sides)) / length
        stations = records(
            name=[self._names[point] for point in path],
            angle=np.degrees(angles),
            bearing=np.degrees(bearings) % 360,
            side=np.append(sides, nan),
            to_east=np.append(legs.imag, nan),
            to_north=np.append(legs.real, nan),
            east=positions.imag,
            north=positions.real,
        )
        along_limit = limits.along + limits.along_per_root_side * sqrt(count - 1)
        across_limit = limits.across + limits.across_per_root_km * sqrt(length / 1000)
        return Traverse(
            stations=[TraverseStation(**station) for station in stations],
            backsight="" if backsight is None else self._names[backsight],
            foresight="" if foresight is None else self._names[foresight],
            first_bearing=degrees(first_bearing) % 360,
            length=length,
            angular=Closure(degrees(angular_closure), limits.angular * sqrt(count)),
            along=Closure(resolved.real, along_limit),
            across=Closure(nan if backsight is None else resolved.imag, across_limit),
            to_east=linear_closure.imag,
            to_north=linear_closure.real,
        )


def along_and_across(closure: complex, from_start: Array, *, is_loop: bool) -> complex:
    """A linear closure as along + i·across the traverse, whose stations are at ``from_start``."""
    # A loop has no line from end to end, so that to its farthest station serves.
    axis = from_start[np.abs(from_start).argmax()] if is_loop else from_start[-1]
    return closure * rect(1, -phase(axis))
