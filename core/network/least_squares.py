"""Linear least squares for the positions or for the heights: one step, and its statistics."""

from __future__ import annotations

from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..i18n import tr
from .equations import Misclosures
from .normals import NO_UNKNOWN, NormalEquations, SingularError, SparsityPattern
from .observations import NO_SET, Observations
from .statistics import critical_value, sigma0_bounds

_STILL_LINEAR = 1e-4  # metres of movement that need no new normal equations
_DAMPING_SIGMA = 2.0  # metres; see LeastSquares
_LEAST_REDUNDANCY = 1e-3  # a redundancy number under which a residual says nothing
_COLUMNS_AT_ONCE = 256  # of the cofactor matrix, to bound the memory


class Component(Enum):
    """The two adjustments of a network. The value is their rows of ``coordinates``."""

    PLANE = (0, 1)
    HEIGHTS = (2,)

    @property
    def axes(self) -> list[int]:
        return list(self.value)

    @property
    def label(self) -> str:
        return tr("Positions") if self is Component.PLANE else tr("Heights")


class Corrections(NamedTuple):
    """What one step adds to the unknowns."""

    coordinates: Array  # by the component's axes, and by point
    orientations: Array  # by set


class LeastSquares:
    """The adjustment of one component, from the observations that ``used`` marks.

    A released known point is an unknown whose every step is damped, as by a weak observation. The
    observations then have their way, and of all their solutions the one nearest to the known points
    is reached. That is the free network's, whatever its datum defect: a lone backsight adds to it.
    """

    def __init__(
        self,
        component: Component,
        observations: Observations,
        *,
        used: Array,
        fixed: Array,
        released: Array,
    ) -> None:
        self.used, self._observations = used, observations
        axes, is_unknown = len(component.axes), ~fixed | released
        self._coordinate_count = size = int(is_unknown.sum()) * axes
        # The numbers of the unknowns, by axis and point. The orientation unknowns follow them.
        self._unknowns = np.full((axes, fixed.size), NO_UNKNOWN)
        self._unknowns[:, is_unknown] = np.arange(size).reshape(-1, axes).T
        columns = [
            *self._unknowns[:, observations.station],
            *self._unknowns[:, observations.target],
        ]
        if component is Component.PLANE:
            has_none = observations.set == NO_SET
            columns.append(np.where(has_none, NO_UNKNOWN, size + observations.set))
            size += observations.set_count
        self._pattern = SparsityPattern(np.column_stack(columns)[used], size)
        self._damping = np.zeros(size)
        self._damping[self._unknowns[:, released]] = _DAMPING_SIGMA**-2
        self._moved = np.inf  # since the normal equations were formed

    def step(self, coefficients: Array, misclosures: Misclosures) -> Corrections:
        """Solve the normal equations once. A ``SingularError`` marks the undetermined points."""
        self.take_residuals(misclosures)
        design = (coefficients / misclosures.sigma[:, None])[self.used]
        if self._moved > _STILL_LINEAR:
            self._form_normals(design)
        columns = self._pattern.columns
        is_entry = columns != NO_UNKNOWN
        terms = (design * self._weighted_residuals[:, None])[is_entry]
        change = -self._normals.solve(np.bincount(columns[is_entry], terms, self._pattern.size))
        self._moved += np.abs(change[: self._coordinate_count]).max(initial=0)
        return Corrections(
            coordinates=np.append(change, 0.0)[self._unknowns],  # NO_UNKNOWN takes the last
            orientations=change[self._coordinate_count :],
        )

    def take_residuals(self, misclosures: Misclosures) -> None:
        """Take these misclosures as the residuals that the statistics are computed from."""
        self._residuals = misclosures
        self._weighted_residuals = (misclosures.values / misclosures.sigma)[self.used]

    def _form_normals(self, design: Array) -> None:
        vars(self).pop("_normals", None)  # before its successor needs the memory
        try:
            self._normals = NormalEquations(self._pattern, design, self._damping)
        except SingularError as error:
            by_axis = np.append(error.undetermined, False)[self._unknowns]
            raise SingularError(by_axis.any(axis=0)) from None
        self._design, self._moved = design, 0.0

    @cached_property
    def redundancy_numbers(self) -> Array:
        """Of each used observation: the share of its own error that shows in its residual."""
        columns = self._pattern.columns
        cofactors = self._normals.cofactors(columns[:, :, None], columns[:, None, :])
        return np.clip(1 - np.einsum("oi,oij,oj->o", self._design, cofactors, self._design), 0, 1)

    @cached_property
    def degrees_of_freedom(self) -> int:
        """Observations less unknowns, plus the datum defect of a free network."""
        if self._damping.any():
            return round(float(self.redundancy_numbers.sum()))
        return len(self._weighted_residuals) - self._pattern.size

    @cached_property
    def vtpv(self) -> float:
        """vᵀPv, the weighted sum of the squared residuals.

        Repeats differ from each other only by the instrument's errors, and are weighted so.
        """
        observations, residuals = self._observations, self._residuals
        is_repeat = self.used & (observations.repeats > 1)
        values, sets = residuals.values[is_repeat], observations.set[is_repeat]
        scatter = values - _group_means(values, observations.sight[is_repeat])
        scatter -= np.where(sets == NO_SET, 0.0, _group_means(scatter, sets - NO_SET))
        more_weight = residuals.instrument_sigma[is_repeat] ** -2 - residuals.sigma[is_repeat] ** -2
        return float(self._weighted_residuals @ self._weighted_residuals + scatter**2 @ more_weight)

    @property
    def sigma0(self) -> float:
        """The a posteriori standard deviation of unit weight. NaN with no degree of freedom."""
        if not self.degrees_of_freedom:
            return np.nan
        return float(np.sqrt(self.vtpv / self.degrees_of_freedom))

    @cached_property
    def normalised_residuals(self) -> Array:
        """Each residual over its own standard deviation (Baarda's w). NaN if nothing checks it."""
        redundancy = self.redundancy_numbers
        redundancy = np.where(redundancy > _LEAST_REDUNDANCY, redundancy, np.nan)
        normalised = np.full(self.used.size, np.nan)
        normalised[self.used] = self._weighted_residuals / np.sqrt(redundancy)
        return normalised

    @property
    def is_checked(self) -> Array:
        """Which observations have enough redundancy to be tested."""
        return np.isfinite(self.normalised_residuals)

    @property
    def critical_value(self) -> float:
        """The size above which a normalised residual fails its test."""
        return critical_value(int(self.is_checked.sum()))

    @property
    def largest_normalised_residual(self) -> float:
        return float(np.nan_to_num(np.abs(self.normalised_residuals)).max(initial=0))

    @property
    def passes_tests(self) -> bool:
        """Whether σ₀ is not too large, and no observation fails its own test."""
        if not self.degrees_of_freedom:
            return True
        _, upper = sigma0_bounds(self.degrees_of_freedom)
        return self.sigma0 <= upper and self.largest_normalised_residual <= self.critical_value

    @cached_property
    def point_cofactors(self) -> Array:
        """Each point's block of the cofactor matrix Q, in m²: by point, axis and axis."""
        unknowns, size = self._unknowns.T, self._pattern.size
        cofactors = self._normals.cofactors(unknowns[:, :, None], unknowns[:, None, :])
        # With the damping D, what the observations alone cause is Q − QDQ.
        damped = np.flatnonzero(self._damping)
        for start in range(0, damped.size, _COLUMNS_AT_ONCE):
            some = damped[start : start + _COLUMNS_AT_ONCE]
            root_d = np.zeros((size, some.size))
            root_d[some, np.arange(some.size)] = 1 / _DAMPING_SIGMA
            q_root_d = np.vstack([self._normals.solve(root_d), np.zeros(some.size)])[unknowns]
            cofactors -= q_root_d @ q_root_d.transpose(0, 2, 1)
        return cofactors


def _group_means(values: Array, groups: Array) -> Array:
    """For each value, the mean of its group."""
    return np.bincount(groups, values)[groups] / np.bincount(groups)[groups]
