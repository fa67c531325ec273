"""A network and its solution. Positions and heights are adjusted in turn, until neither moves."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..listing import listed
from .equations import Misclosures, compute_misclosures, height_coefficients, plane_coefficients
from .least_squares import Component, LeastSquares
from .levels import HeightGroups
from .observations import DIRECTION, Observations
from .readings import NetworkOptions
from .spaces import FunctionalModel

_MOST_ITERATIONS = 40
_CONVERGED = 2e-6  # metres, of the largest correction
_DIVERGED = 1e6
_SIGHT_LENGTH = 1e3  # metres, over which an orientation's correction counts as a movement

NamedPoints = Mapping[str, Sequence[float]]  # east, north and perhaps a height, by name


class DivergenceError(Exception):
    """The iteration did not converge."""


@dataclass(frozen=True)
class Solution:
    """The adjusted coordinates, with the residuals and statistics of both components."""

    coordinates: Array
    residuals: Misclosures
    plane: LeastSquares
    heights: LeastSquares

    def of(self, component: Component) -> LeastSquares:
        return self.plane if component is Component.PLANE else self.heights


@dataclass(frozen=True)
class Network:
    """The observations and the known points, with the model that connects them."""

    observations: Observations
    model: FunctionalModel
    options: NetworkOptions
    known_points: NamedPoints  # all that were given, also those that the book does not name
    known_coordinates: Array  # of the book's points; NaN where unknown
    control_weights: Array  # of the known coordinates, 1/σ²; 0 where they are held fixed
    height_groups: HeightGroups
    is_passive: Array  # points that stay where they start, and whose observations are left out
    row_label: Callable[[int], str]  # what messages call a row of the book
    stop_if_cancelled: Callable[[], None]

    @property
    def is_known(self) -> Array:
        """Which points have a known position."""
        east, _, _ = self.known_coordinates
        return np.isfinite(east)

    @property
    def is_sighted(self) -> Array:
        """Which points a total station stood on or sighted."""
        return self.observations.ends(~self.observations.is_levelled)

    @property
    def has_position(self) -> Array:
        """Which points have one. Any other was only levelled, and rests at a made-up position."""
        return self.is_known | self.is_sighted

    @property
    def is_irreducible(self) -> Array:
        """Which observations are slope distances that no zenith angle or heights can reduce."""
        observations, group = self.observations, self.height_groups.group
        is_connected = group[observations.station] == group[observations.target]
        return observations.needs_heights & ~(is_connected & observations.has_setup_heights)

    def determined(self, solution: Solution) -> Array:
        """A solution's coordinates, with NaN for those that only stand in for missing ones."""
        is_real = [self.has_position, self.has_position, self.height_groups.is_determined]
        return np.where(is_real, solution.coordinates, np.nan)

    def held(self) -> Network:
        """The network with all its known points fixed."""
        options, weights = replace(self.options, free=False), np.zeros_like(self.control_weights)
        return replace(self, options=options, control_weights=weights)

    def describe(self, index: int) -> str:
        """An observation in words, with its rows: "distance A → B (Line 3, Line 4)"."""
        rows = ", ".join(map(self.row_label, self.observations.rows[index]))
        return f"{self.observations.describe(index)} ({rows})"

    def describe_all(self, indices: Sequence[int]) -> str:
        """Several observations in words, as a list for a message."""
        return listed(map(self.describe, indices), separator="; ")

    def least_squares(
        self, component: Component, dropped: Sequence[int] = (), released: Array | None = None
    ) -> LeastSquares:
        """A component's adjustment, before its first step. The arguments are those of ``solve``."""
        observations = self.observations
        if component is Component.PLANE:
            used = ~observations.is_height
            is_known, fixed = self.is_known, self.is_known | ~self.is_sighted
        else:
            used = observations.is_height.copy()
            _, _, known_height = self.known_coordinates
            is_known, fixed = np.isfinite(known_height), self.height_groups.is_fixed
        used &= ~self.is_passive[observations.station] & ~self.is_passive[observations.target]
        used[list(dropped)] = False
        if released is None:
            released = np.zeros_like(is_known)
        is_observed = is_known & observations.ends(used)
        weights = self.control_weights[component.axes] * is_observed
        return LeastSquares(
            component,
            observations,
            used=used,
            fixed=(fixed | self.is_passive) & (weights == 0),
            control_weights=weights,
            released=released & is_observed,
        )

    def misclosures(self, coordinates: Array, orientations: Array | None = None) -> Misclosures:
        """The misclosures at these coordinates, by default with approximate orientations."""
        if orientations is None:
            orientations = self._approximate_orientations(coordinates)
        return compute_misclosures(
            self.observations, self.model, self.options, coordinates, orientations
        )

    def _approximate_orientations(self, coordinates: Array) -> Array:
        """For each set, the median of azimuth less direction, which a blunder does not move."""
        observations = self.observations
        is_direction = observations.kind == DIRECTION
        sets = observations.set[is_direction]
        unoriented = self.misclosures(coordinates, np.zeros(observations.set_count))
        candidates = unoriented.values[is_direction]
        vectors = np.exp(1j * candidates)
        mean = np.angle(np.bincount(sets, vectors.real) + 1j * np.bincount(sets, vectors.imag))
        order = np.lexsort((np.angle(vectors * np.exp(-1j * mean[sets])), sets))
        counts = np.bincount(sets)
        return candidates[order[np.cumsum(counts) - (counts + 1) // 2]]

    def solve(
        self, approximate: Array, dropped: Sequence[int] = (), released: Array | None = None
    ) -> Solution:
        """Iterate from approximate coordinates, without the ``dropped`` observations.

        ``released`` marks the known points that may move. Raises ``SingularError``, which marks
        the undetermined points, or ``DivergenceError``.
        """
        observations, known = self.observations, self.known_coordinates
        coordinates = np.where(np.isnan(known), approximate, known)
        plane = self.least_squares(Component.PLANE, dropped, released)
        heights = self.least_squares(Component.HEIGHTS, dropped, released)
        orientations = self._approximate_orientations(coordinates)
        misclosures = self.misclosures(coordinates, orientations)

        def shifts(component: Component) -> Array:
            return (coordinates - known)[component.axes]

        for _ in range(_MOST_ITERATIONS):
            self.stop_if_cancelled()
            if not np.isfinite(misclosures.values + misclosures.sigma).all():
                break
            vertical = heights.step(
                height_coefficients(observations), misclosures, shifts(Component.HEIGHTS)
            )
            coordinates[Component.HEIGHTS.axes] += vertical.coordinates
            self.height_groups.shift_floating_groups(coordinates)
            misclosures = self.misclosures(coordinates, orientations)

            coefficients = plane_coefficients(observations, coordinates, misclosures.lines_of_sight)
            horizontal = plane.step(coefficients, misclosures, shifts(Component.PLANE))
            coordinates[Component.PLANE.axes] += horizontal.coordinates
            orientations = orientations + horizontal.orientations
            if not np.abs(horizontal.coordinates).max() < _DIVERGED:
                break
            misclosures = self.misclosures(coordinates, orientations)

            largest_correction = max(
                np.abs(horizontal.coordinates).max(),
                np.abs(vertical.coordinates).max(),
                np.abs(horizontal.orientations).max(initial=0) * _SIGHT_LENGTH,
            )
            if largest_correction < _CONVERGED:
                plane.take_residuals(misclosures, shifts(Component.PLANE))
                heights.take_residuals(misclosures, shifts(Component.HEIGHTS))
                return Solution(coordinates, misclosures, plane, heights)
        raise DivergenceError

    def solve_free(self, approximate: Array, dropped: Sequence[int] = ()) -> Solution:
        """``solve``, with all the known points and benchmarks released."""
        return self.solve(approximate, dropped, released=np.ones_like(self.is_known))

    def shifts(self, solution: Solution, axes: list[int]) -> Array:
        """How far a solution has moved each known point along some axes. NaN for a new point."""
        return np.linalg.norm((solution.coordinates - self.known_coordinates)[axes], axis=0)
