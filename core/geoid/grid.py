"""A geoid as a regular grid of heights above GRS80, interpolated bilinearly as PROJ does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..arrays import Array, Numbers, Pair, blockwise
from ..datum import TUREF, Datum, find_datum
from ..errors import TekDilimError
from ..i18n import tr
from .ellipsoids import on_grs80

_ON_NODE = 1e-7  # of a cell: files round their corners, and a point on the rim is inside


@dataclass(frozen=True, eq=False)
class Geoid:
    """``nodes`` are in metres, in rows from south to north, with NaN for no data.

    ``west`` and ``south`` place the first node, not a cell's corner. They and the steps are in
    degrees, unless ``project`` takes longitude and latitude to other coordinates.
    """

    name: str
    nodes: Array = field(repr=False)
    west: float
    south: float
    east_step: float
    north_step: float
    project: Callable[[Array, Array], Pair] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "nodes", np.asarray(self.nodes))
        is_table = self.nodes.ndim == 2 and min(self.nodes.shape) >= 2
        if not (is_table and self.east_step > 0 and self.north_step > 0):
            raise TekDilimError(
                tr("{name} needs at least 2 × 2 nodes, a positive step apart.", name=self.name)
            )

    def height(self, lon: Numbers, lat: Numbers, datum: str | Datum = TUREF) -> Array:
        """N in metres above the datum's own ellipsoid, at places on that datum.

        It is NaN outside the nodes, and wherever a node that counts has no data.
        """
        return blockwise(partial(self._height, find_datum(datum)), lon, lat)[0]

    def _height(self, datum: Datum, lon: Array, lat: Array) -> tuple[Array]:
        lon, lat, ellipsoid_offset = on_grs80(datum, lon, lat)
        return (self._interpolate(lon, lat) - ellipsoid_offset,)

    def _interpolate(self, lon: Array, lat: Array) -> Array:
        rows, columns = self.nodes.shape
        east, north = self.project(lon, lat) if self.project else (lon, lat)
        column, row = (east - self.west) / self.east_step, (north - self.south) / self.north_step
        last = columns - 1
        if not self.project:  # longitudes may run from 0° to 360°, and right round the Earth
            turn = 360 / self.east_step
            column -= turn * np.floor((column + _ON_NODE) / turn)
            if abs(turn - columns) < 1e-3:
                last = columns  # which is the first again
        left, eastward = _cell(column, last)
        low, northward = _cell(row, rows - 1)
        # A node of no weight is not read, so one with no data spoils only its own cells.
        right, high = (left + (eastward > 0)) % columns, low + (northward > 0)
        south_side, north_side = (
            self.nodes[at, left % columns] * (1 - eastward) + self.nodes[at, right] * eastward
            for at in (low, high)
        )
        return south_side * (1 - northward) + north_side * northward


def _cell(position: Array, last: int) -> Pair:
    """The node at or before a position, and the share of the way to the next: NaN outside."""
    inside = (position >= -_ON_NODE) & (position <= last + _ON_NODE)
    position = np.where(inside, position, 0)
    node = np.floor(position + _ON_NODE)
    share = position - node
    return node.astype(np.intp), np.where(inside, share * (share > 2 * _ON_NODE), np.nan)
