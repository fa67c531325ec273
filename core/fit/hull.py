"""The convex hull of the common points. Inside it a fit interpolates, and outside it guesses."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Numbers, blockwise


class Hull:
    """``corners`` run anticlockwise. The points must not lie in a line."""

    def __init__(self, points: Array) -> None:
        ordered = np.unique(points).tolist()
        self.corners = np.array(_chain(ordered)[:-1] + _chain(ordered[::-1])[:-1])
        sides = np.roll(self.corners, -1) - self.corners
        self._lengths = np.abs(sides)
        self._directions = sides / self._lengths
        self._offsets = (self.corners / self._directions).imag

    def distance(self, east: Numbers, north: Numbers) -> Array:
        """Metres outside the hull. It is 0 inside, and for NaN."""
        return blockwise(self._distance, east, north)[0]

    def _distance(self, east: Array, north: Array) -> tuple[Array]:
        distance = np.zeros(east.size)
        is_outside = np.zeros(east.size, dtype=bool)
        for side in self._sides_near(east, north):
            along = self._directions[side]
            is_outside |= north * along.real - east * along.imag < self._offsets[side]
        if is_outside.any():
            points, nearest = east[is_outside] + 1j * north[is_outside], np.inf
            for corner, along, length in zip(self.corners, self._directions, self._lengths):
                local = (points - corner) * along.conjugate()
                beyond_ends = local.real - local.real.clip(0, length)
                nearest = np.minimum(nearest, beyond_ends**2 + local.imag**2)
            distance[is_outside] = np.sqrt(nearest)
        return (distance,)

    def _sides_near(self, east: Array, north: Array) -> Array:
        """The sides that the points' bounding box reaches beyond, which is mostly none."""
        box = np.add.outer(
            [east.min(initial=np.inf), east.max(initial=-np.inf)],
            1j * np.array([north.min(initial=np.inf), north.max(initial=-np.inf)]),
        )
        inward = np.outer(box, self._directions.conj()).imag.min(axis=0)
        return np.flatnonzero(~(inward >= self._offsets))  # all of them, if a point is NaN


def _chain(points: list[complex]) -> list[complex]:
    """Half of the hull of sorted points: the path through them that only turns left."""
    path: list[complex] = []
    for point in points:
        while len(path) > 1 and ((path[-1] - path[-2]).conjugate() * (point - path[-2])).imag <= 0:
            path.pop()
        path.append(point)
    return path
