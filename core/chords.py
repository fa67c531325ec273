"""Straight sides on the grid: what both ways of reducing them start from, and end with."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .arrays import RADIAN, Array, Pair, full_circle
from .systems import System


class Reduction(NamedTuple):
    """What separates a chord from its geodesic. Angles are in degrees."""

    line_scale: Array  # s / S
    arc_to_chord_start: Array  # T − t
    arc_to_chord_end: Array  # T − t of the way back
    convergence_start: Array
    convergence_end: Array


@dataclass
class Chords:
    """One block of sides, in a system's own coordinates."""

    system: System
    east1: Array
    north1: Array
    east2: Array
    north2: Array

    @cached_property
    def length(self) -> Array:
        east, north = self.east2 - self.east1, self.north2 - self.north1
        return np.sqrt(east * east + north * north)

    @cached_property
    def bearing(self) -> Array:
        """t in degrees; 0 for a side of no length."""
        return full_circle(np.arctan2(self.east2 - self.east1, self.north2 - self.north1) * RADIAN)

    @cached_property
    def start(self) -> Pair:
        """Longitude and latitude of the first point."""
        return self.system.inverse(self.east1, self.north1)

    @cached_property
    def end(self) -> Pair:
        return self.system.inverse(self.east2, self.north2)

    @cached_property
    def middle(self) -> Pair:
        """Longitude and latitude of the midpoint. The ends' mean would cost 24 cm on 100 km."""
        return self.system.inverse((self.east1 + self.east2) / 2, (self.north1 + self.north2) / 2)

    def unscaled(self) -> tuple[Array, Array, Array, Array]:
        """The coordinates as the papers have them: with no false origin and no k_0."""
        x_0, y_0, k_0 = self.system.x_0, self.system.y_0, self.system.k_0
        return (
            (self.east1 - x_0) / k_0,
            (self.north1 - y_0) / k_0,
            (self.east2 - x_0) / k_0,
            (self.north2 - y_0) / k_0,
        )
