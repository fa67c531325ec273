"""Smooth pieces of an outline, each known by its points at the nodes of a quadrature."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import Legendre

from .arrays import Array

POINTS = 5  # of one piece, both ends included
# Gauss–Lobatto's rule on [0, 1], which is exact for polynomials up to degree 2 POINTS − 3.
_LEGENDRE = Legendre.basis(POINTS - 1)
_ROOTS = np.array([-1, *np.sort(_LEGENDRE.deriv().roots().real), 1])
NODES = (_ROOTS + 1) / 2
WEIGHTS = 1 / (POINTS * (POINTS - 1) * _LEGENDRE(_ROOTS) ** 2)
# From a polynomial's values at the nodes to its slopes there.
_POWERS = np.vander(NODES, increasing=True)
_SLOPES = (np.roll(_POWERS, 1, axis=1) * np.arange(POINTS)) @ np.linalg.inv(_POWERS)

NO_CURVES = np.empty(0, dtype=int)


def points_of(firsts: Array) -> Array:
    """The indices of the pieces' points, with a row for each node."""
    return firsts + np.arange(POINTS)[:, None]


def slopes(values: Array) -> Array:
    """The rate of change at each node, as a piece is run from 0 to 1."""
    changes = values - values[0]
    return sum(
        (_SLOPES[:, [node]] * changes[node] for node in range(POINTS)), np.zeros_like(changes)
    )


def integrals(values: Array) -> Array:
    """The integral over each piece, as it is run from 0 to 1."""
    return (WEIGHTS[:, None] * values).sum(axis=0)
