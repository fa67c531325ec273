"""Two names on one mark: a check shot, a tripod that was set up again, or a mistyped name."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .solving import Network, Solution

_SAME_POSITION = 0.1  # metres, within which two names stand for one mark
_SAME_HEIGHT = 0.5


class Check(NamedTuple):
    """A new point less another on the same mark, in metres. NaN where a height is missing."""

    name: str
    other: str
    d_east: float
    d_north: float
    d_height: float


def checks_of(network: Network, solution: Solution) -> list[Check]:
    """The new points that lie on another point, also on a known one that the book does not name."""
    observations, in_book = network.observations, set(network.observations.names)
    unused = [name for name in network.known_points if name not in in_book]
    names = observations.names + unused
    given = [(*network.known_points[name], np.nan)[:3] for name in unused]
    coordinates = np.hstack([network.determined(solution), np.array(given, float).reshape(-1, 3).T])
    is_new = np.append(network.has_position & ~network.is_known, np.zeros(len(unused), bool))
    sighted = set(zip(observations.station.tolist(), observations.target.tolist()))
    return [
        Check(names[one], names[other], *(coordinates[:, one] - coordinates[:, other]).tolist())
        for one, other in _coincident_pairs(coordinates, is_new)
        if (one, other) not in sighted and (other, one) not in sighted
    ]


def _coincident_pairs(coordinates: Array, is_new: Array) -> list[tuple[int, int]]:
    """Each new point with each known or earlier one on its mark. A missing height matches all."""
    east, north, height = coordinates
    order, new = np.argsort(east), np.flatnonzero(is_new)
    starts = np.searchsorted(east[order], east[new] - _SAME_POSITION)
    ends = np.searchsorted(east[order], east[new] + _SAME_POSITION)
    pairs = []
    for point, start, end in zip(new.tolist(), starts, ends):
        near = np.sort(order[start:end])
        near = near[np.abs(north[near] - north[point]) < _SAME_POSITION]
        near = near[~(np.abs(height[near] - height[point]) > _SAME_HEIGHT)]
        # One earlier new point is enough, or many shots of one mark would give their square.
        earlier = near[is_new[near] & (near < point)][:1]
        pairs += [(point, other) for other in [*near[~is_new[near]].tolist(), *earlier.tolist()]]
    return pairs
