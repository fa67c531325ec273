"""Approximate positions, computed point after point. Angles are in radians."""

from __future__ import annotations

from cmath import phase, rect
from collections import defaultdict, deque
from collections.abc import Iterable
from copy import copy
from statistics import median

import numpy as np

from .loci import BearingRay, DistanceCircle, Intersection, Locus, ResectionArc, intersect
from .observations import AZIMUTH, DIRECTION, DISTANCE, LEVELLED, Observations

Positions = dict[int, complex]  # north + i·east, by point

_FIRST_ARCS = 3  # that are intersected before the rays and the circles


class ObservationGraph:
    """The observations, roughly reduced to the grid, by the points that they connect.

    ``directions`` is by station, set and target, with the azimuths under ``NO_SET``.
    """

    def __init__(self, observations: Observations, grid_scale: float) -> None:
        self.neighbours: dict[int, dict[int, None]] = defaultdict(dict)  # as ordered sets
        self.directions: dict[int, dict[int, dict[int, float]]] = defaultdict(dict)
        zenith = np.radians(np.nan_to_num(observations.zenith, nan=90))
        horizontal = observations.horizontal_distance
        horizontal = np.where(
            np.isnan(horizontal), observations.slope_distance * np.sin(zenith), horizontal
        )
        distances = defaultdict(list)
        for kind, station, target, set_number, direction, distance in zip(
            observations.kind.tolist(),
            observations.station.tolist(),
            observations.target.tolist(),
            observations.set.tolist(),
            np.radians(observations.direction).tolist(),
            (horizontal * grid_scale).tolist(),
        ):
            if kind == LEVELLED:
                continue
            if kind in (DIRECTION, AZIMUTH):
                self.directions[station].setdefault(set_number, {})[target] = direction
            elif kind == DISTANCE and distance > 0:
                distances[station, target].append(distance)
                distances[target, station].append(distance)
            self.neighbours[station][target] = self.neighbours[target][station] = None
        self.distances = {side: median(values) for side, values in distances.items()}

    def without_directions(self) -> ObservationGraph:
        """The same graph with its distances alone."""
        graph = copy(self)
        graph.directions = defaultdict(dict)
        return graph


class GrowingFigure:
    """Points in one frame, which grows by polar points, intersections and resections."""

    def __init__(
        self, graph: ObservationGraph, positions: Positions, has_scale: bool = True
    ) -> None:
        self.graph, self.positions = graph, dict(positions)
        self.ambiguous: dict[int, Intersection] = {}  # points that have two solutions so far
        self.discrepancies: dict[int, float] = {}
        self._distances = graph.distances if has_scale else {}
        self._bearings: dict[tuple[int, int], float] = {}
        self._oriented: set[tuple[int, int]] = set()  # stations and their sets

    def orient(self, station: int, set_number: int, orientation: float) -> None:
        """Turn a set's directions into bearings, out and back."""
        self._oriented.add((station, set_number))
        for target, direction in self.graph.directions[station][set_number].items():
            self._bearings.setdefault((station, target), orientation + direction)
            self._bearings.setdefault((target, station), orientation + direction + np.pi)

    def grow(self, changed: Iterable[int]) -> None:
        """Orient sets and locate points, outwards from these, until nothing more follows."""
        neighbours = self.graph.neighbours
        waiting = dict.fromkeys(other for point in changed for other in (point, *neighbours[point]))
        queue = deque(waiting)
        while queue:
            point = queue.popleft()
            del waiting[point]
            was_oriented, was_located = self._orient_sets(point), self._locate(point)
            if was_oriented or was_located:
                affected = [other for other in (point, *neighbours[point]) if other not in waiting]
                waiting.update(dict.fromkeys(affected))
                queue += affected

    def add(self, positions: Positions) -> None:
        """Take the positions of points that have none yet, and grow from them."""
        new = {point: one for point, one in positions.items() if point not in self.positions}
        self.positions.update(new)
        self.ambiguous = {point: one for point, one in self.ambiguous.items() if point not in new}
        self.grow(new)

    def supposing(self, point: int, position: complex) -> GrowingFigure:
        """A copy that has grown from one more position, with only the new discrepancies."""
        trial = copy(self)
        trial.positions, trial.discrepancies = dict(self.positions), {}
        trial._bearings, trial._oriented = dict(self._bearings), set(self._oriented)
        trial.add({point: position})
        return trial

    def _orient_sets(self, station: int) -> bool:
        """Orient those of a station's sets that can be, and return whether there were any."""
        count_before, positions, bearings = len(self._oriented), self.positions, self._bearings
        for set_number, directions in self.graph.directions[station].items():
            if (station, set_number) in self._oriented:
                continue
            # Bearings come first, since the errors of coordinates would feed on each other.
            orientations = [
                bearings[station, target] - direction
                for target, direction in directions.items()
                if (station, target) in bearings
            ]
            if not orientations and station in positions:
                orientations = [
                    phase(positions[target] - positions[station]) - direction
                    for target, direction in directions.items()
                    if target in positions
                ]
            if orientations:
                self.orient(station, set_number, _circular_median(orientations))
        return len(self._oriented) > count_before

    def _locate(self, point: int) -> bool:
        """Give a point its position if that is unique, and return whether it got one now."""
        intersection = None if point in self.positions else intersect(self._loci(point))
        if intersection is None:
            return False
        self.discrepancies[point] = intersection.discrepancy
        if len(intersection.solutions) > 1:
            self.ambiguous[point] = intersection
            return False
        [self.positions[point]] = intersection.solutions
        self.ambiguous.pop(point, None)
        return True

    def _loci(self, point: int) -> list[Locus]:
        """A point's lines of position, from its neighbours that are located."""
        loci: list[Locus] = []
        positions = self.positions
        for other in self.graph.neighbours[point]:
            if other in positions and (other, point) in self._bearings:
                loci.append(BearingRay(positions[other], self._bearings[other, point]))
            if other in positions and (other, point) in self._distances:
                loci.append(DistanceCircle(positions[other], self._distances[other, point]))
        arcs = self._resection_arcs(point)
        return [*arcs[:_FIRST_ARCS], *loci, *arcs[_FIRST_ARCS:]]

    def _resection_arcs(self, station: int) -> list[ResectionArc]:
        """One for each angle between successive located targets, in sets with no orientation."""
        arcs: dict[frozenset[int], ResectionArc] = {}
        for set_number, directions in self.graph.directions[station].items():
            if (station, set_number) in self._oriented:
                continue
            targets = [target for target in directions if target in self.positions]
            if len(targets) > 2:
                targets.append(targets[0])  # to close the horizon
            for left, right in zip(targets, targets[1:]):
                angle = directions[right] - directions[left]
                arc = ResectionArc(self.positions[left], self.positions[right], angle)
                arcs[frozenset((left, right))] = arc
        return list(arcs.values())


def _circular_median(angles: list[float]) -> float:
    """Of the first nine angles, the one nearest to the others, which a blunder does not move."""
    vectors = [rect(1, angle) for angle in angles[:9]]
    return phase(min(vectors, key=lambda vector: sum(abs(vector - other) for other in vectors)))
