"""Which heights follow from known ones, and what stands in for the rest."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .observations import Observations


class HeightGroups:
    """The groups of points that height differences connect. One with no known height floats.

    By point: ``group`` is the number of its group, ``is_determined`` says that a known height
    reaches it, and ``is_fixed`` marks the known heights and one point of each floating group.
    """

    def __init__(self, observations: Observations, known: Array, site_height: float | None) -> None:
        """``known`` has the known coordinates, and NaN for the rest."""
        known_east, _, known_height = known
        self._site_height, self._is_known = site_height, np.isfinite(known_east)
        has_height = np.isfinite(known_height)
        benchmarks = np.flatnonzero(has_height).tolist()
        chosen = observations.is_height
        observed = zip(observations.station[chosen].tolist(), observations.target[chosen].tolist())
        count = len(observations.names)
        self.group = connected(count, [*observed, *zip(benchmarks, benchmarks[1:])])
        self.is_determined = np.isin(self.group, self.group[has_height])
        self.is_fixed = has_height | (~self.is_determined & (self.group == np.arange(count)))

    def shift_floating_groups(self, coordinates: Array) -> None:
        """Move each to the site's height, or else to the nearest determined height, in place."""
        east, north, height = coordinates
        determined = np.flatnonzero(self.is_determined)
        for group in np.unique(self.group[~self.is_determined]).tolist():
            members = self.group == group
            anchors = members & self._is_known if self._is_known[members].any() else members
            wanted = self._site_height or 0.0
            if self._site_height is None and determined.size:
                distance = np.hypot(
                    east[determined] - east[anchors].mean(),
                    north[determined] - north[anchors].mean(),
                )
                wanted = height[determined[distance.argmin()]]
            height[members] += wanted - height[anchors].mean()


def connected(count: int, links: list[tuple[int, int]]) -> Array:
    """For each point, the one point that stands for all that are linked to it (union–find)."""
    parent = list(range(count))

    def root(point: int) -> int:
        while parent[point] != point:
            parent[point] = parent[parent[point]]
            point = parent[point]
        return point

    for one, other in links:
        parent[root(one)] = root(other)
    return np.array([root(point) for point in range(count)], int)
