"""Rings with their arcs as a few smooth pieces, along which an area is integrated.

An arc is a circle's only in its layer's own CRS, so its points are found there and then routed.
"""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from ...core.arrays import Array
from ...core.curves import NODES, POINTS
from .reshape import MOST_VERTICES, too_many_for_arcs, units_per_metre
from .wkb import Vertices

_WIDEST = math.radians(23)  # of one piece, whose area is then good to 1e-12
_LONGEST = 100_000.0  # metres
_MOST_PIECES = 400  # more would go round the Earth
_STRAIGHT = 1e-13  # the sine of an angle that rounding alone can make


class _Rings(Vertices):
    """To be read only: its vertices are no longer those of the WKB."""

    def __init__(self, given: Vertices, longest: float) -> None:
        self._buffer, self.bounds = given._buffer, given.bounds
        sweep, on_arc = _sweeps(given)
        chord = np.append(np.diff(given.x + 1j * given.y), 0)
        length = np.abs(chord / np.sinc(sweep / (2 * np.pi)))
        pieces = np.nan_to_num(np.ceil(np.maximum(np.abs(sweep) / _WIDEST, length / longest)))
        pieces = np.clip(pieces, 1, _MOST_PIECES).astype(int)
        counts = np.where(on_arc, pieces * (POINTS - 1), 1)  # from each given vertex to the next
        if counts[on_arc].sum() > MOST_VERTICES:
            raise too_many_for_arcs()
        ends = np.cumsum(counts)
        origin = np.repeat(np.arange(counts.size), counts)
        piece, node = np.divmod(np.arange(origin.size) - (ends - counts)[origin], POINTS - 1)
        self.curves = np.flatnonzero(on_arc[origin] & (node == 0))

        self.x, self.y, self.z = given.x[origin], given.y[origin], given.z[origin]
        inner = np.flatnonzero(piece + node)
        start = origin[inner]
        share, turns = (
            (piece[inner] + NODES[node[inner]]) / pieces[start],
            sweep[start] / (2 * np.pi),
        )
        # From the chord and not from the centre, which is far and vague if an arc is nearly flat.
        ratio = share * np.sinc(turns * share) / np.sinc(turns)
        step = chord[start] * ratio * np.exp(1j * np.pi * turns * (share - 1))
        self.x[inner] += step.real
        self.y[inner] += step.imag
        self.z[inner] += share * (given.z[start + 1] - given.z[start])

        rings = ~given.run_continues  # the parts of a compound curve become one run
        self.run_first = np.append(0, ends)[given.run_first[rings]]
        self.run_size = np.diff(np.append(self.run_first, origin.size))
        self.run_owner, self.run_ring = given.run_owner[rings], given.run_ring[rings]
        self._has_z = given._has_z[rings]


def along_arcs(vertices: Vertices, crs: QgsCoordinateReferenceSystem) -> Vertices:
    """Each ring as one run, with ``curves`` where it has arcs."""
    if not (vertices.x.size and (vertices.run_is_arc | vertices.run_continues).any()):
        return vertices
    with np.errstate(all="ignore"):
        return _Rings(vertices, _LONGEST * units_per_metre(crs))


def _sweeps(vertices: Vertices) -> tuple[Array, Array]:
    """For each vertex, the angle that an arc turns through to the next, and whether one does."""
    size, per_vertex = vertices.x.size, vertices.per_vertex
    place = np.arange(size) - per_vertex(vertices.run_first)
    has_room = place + 2 < per_vertex(vertices.run_size)
    first = np.flatnonzero(per_vertex(vertices.run_is_arc) & (place % 2 == 0) & has_room)
    a, b, c = (vertices.x[first + k] + 1j * vertices.y[first + k] for k in range(3))
    # An arc turns through twice the angle at which the circle's third point sees it.
    chord_turns = np.array([(b - c) * np.conj(a - c), (c - a) * np.conj(b - a)])
    is_bent = (np.abs(chord_turns.imag) > _STRAIGHT * np.abs(chord_turns)).any(axis=0)
    halves = np.where(a == c, np.pi, 2 * np.angle(chord_turns) * is_bent)
    sweep, on_arc = np.zeros(size), np.zeros(size, dtype=bool)
    sweep[first], sweep[first + 1] = halves
    on_arc[first] = on_arc[first + 1] = is_bent | (a == c)
    return sweep, on_arc
