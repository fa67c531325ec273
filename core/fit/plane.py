"""Least squares between two planes.

A similarity is w = t + a·z, and an affine fit is w = t + a·z + b·conj(z). Both are linear
in their complex unknowns, so one solution serves, and east and north share each point's leverage.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ..arrays import Array

_UNCHECKED = 1e-10  # a redundancy below this is rounding noise


class PlaneTransformation:
    """The least-squares solution for points of equal weight, with z counted from their centroid.

    Calling it transforms points. ``vtpv`` is vᵀPv, the sum of the squared residuals.
    """

    def __init__(self, source: Array, target: Array, is_affine: bool) -> None:
        self.is_affine = is_affine
        self.source_centre, self.target_centre = complex(source.mean()), complex(target.mean())
        self._count, self._design = source.size, self._design_rows(source)
        pseudo_inverse = np.linalg.pinv(self._design)
        self._cofactors = pseudo_inverse @ pseudo_inverse.conj().T
        unknowns = pseudo_inverse @ (target - self.target_centre)
        self.a, self.b = complex(unknowns[0]), complex(unknowns[1]) if is_affine else 0j
        self.residuals = target - self.target_centre - self._design @ unknowns
        self.vtpv = float(np.sum(np.abs(self.residuals) ** 2))
        self.degrees_of_freedom = 2 * (source.size - 1 - unknowns.size)
        self.sigma0 = (
            math.sqrt(self.vtpv / self.degrees_of_freedom)
            if self.degrees_of_freedom > 0
            else math.nan
        )

    def __call__(self, points: Array) -> Array:
        offset = points - self.source_centre
        return self.target_centre + self.a * offset + self.b * offset.conj()

    def leverage(self, points: Array) -> Array:
        """The variance of a transformed coordinate, in units of σ₀²."""
        rows = self._design_rows(points)
        return 1 / self._count + np.sum(rows @ self._cofactors * rows.conj(), axis=1).real

    @cached_property
    def redundancy_numbers(self) -> Array:
        """The share of each point's error that shows in its residual; NaN if none does."""
        share = 1 - self.leverage(self._design[:, 0] + self.source_centre)
        return np.where(share > _UNCHECKED, share, np.nan)

    @property
    def left_out(self) -> Array:
        """The residual that each point would have against the solution of all the others."""
        return self.residuals * (1 / self.redundancy_numbers)

    def residuals_without(self, index: int) -> Array:
        """All the residuals against the solution that lacks one point."""
        hat_column = 1 / self._count + self._design @ (self._cofactors @ self._design[index].conj())
        return self.residuals + hat_column * (
            self.residuals[index] * (1 / self.redundancy_numbers[index])
        )

    def standard_deviation(self, of_a: float, of_b: float = 0) -> float:
        """The standard deviation of either part of ``of_a``·a + ``of_b``·b."""
        weights = np.array([of_a, of_b] if self.is_affine else [of_a])
        return self.sigma0 * math.sqrt((weights @ self._cofactors @ weights).real)

    def _design_rows(self, points: Array) -> Array:
        offset = points - self.source_centre
        return np.column_stack([offset, offset.conj()] if self.is_affine else [offset])


def fewest_points(is_affine: bool) -> int:
    """How many points a fit needs: one more than fix the unknowns, so that they are checked."""
    return 4 if is_affine else 3
