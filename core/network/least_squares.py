"""Linear least squares for the positions or for the heights: one step, and its statistics."""

from __future__ import annotations

from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..i18n import tr
from .equations import Misclosures
from .inner_constraints import InnerConstraints
from .normals import NO_UNKNOWN, NormalEquations, SingularError, SparsityPattern
from .observations import NO_SET, Observations
from .repeats import PoleRepeats, Scatter
from .statistics import critical_value, sigma0_bounds

_STILL_LINEAR = 1e-4  # metres of movement that need no new normal equations
_LEAST_REDUNDANCY = 1e-3  # a redundancy number under which a residual says nothing
_LEAST_SHOWING = 1e-6  # the same for an error that many observations share
_NUDGE = 0.01  # of the weights, for the derivative of the cofactors by them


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

    ``fixed`` and ``control_weights`` are by axis and point. A known coordinate with a weight is an
    observation of its own unknown. The ``released`` known points are plain unknowns, which take up
    any datum defect by inner constraints.
    """

    def __init__(
        self,
        component: Component,
        observations: Observations,
        *,
        used: Array,
        fixed: Array,
        control_weights: Array,
        released: Array,
    ) -> None:
        self.used, self._observations = used, observations
        is_unknown = ~fixed | released
        self._coordinate_count = size = int(is_unknown.sum())
        # The numbers of the unknowns, by axis and point. The orientation unknowns follow them.
        self._unknowns = np.full(fixed.shape, NO_UNKNOWN)
        self._unknowns.T[is_unknown.T] = np.arange(size)
        columns = [
            *self._unknowns[:, observations.station],
            *self._unknowns[:, observations.target],
        ]
        if component is Component.PLANE:
            has_none = observations.set == NO_SET
            columns.append(np.where(has_none, NO_UNKNOWN, size + observations.set))
            size += observations.set_count
        self._pattern = SparsityPattern(np.column_stack(columns)[used], size)
        self._is_datum = self._by_unknown(np.broadcast_to(released, fixed.shape)) > 0
        self._control_weights = self._by_unknown(control_weights * ~released)
        points, _ = np.nonzero(is_unknown.T)
        self._groups = np.append(points, released.size + np.arange(size - points.size))
        self._moved = np.inf  # since the normal equations were formed

    def _by_unknown(self, values: Array) -> Array:
        """Values by axis and point, in the order of the unknowns. An orientation's is 0."""
        ordered = np.zeros(self._pattern.size + 1)  # NO_UNKNOWN takes the last
        ordered[self._unknowns] = values
        return ordered[:-1]

    def step(self, coefficients: Array, misclosures: Misclosures, shifts: Array) -> Corrections:
        """Solve the normal equations once. A ``SingularError`` marks the undetermined points.

        ``shifts`` are the coordinates less the known ones, by axis and point.
        """
        self.take_residuals(misclosures, shifts)
        design = (coefficients / misclosures.sigma[:, None])[self.used]
        if self._moved > _STILL_LINEAR:
            vars(self).pop("_normals", None)  # before their successors need the memory
            vars(self).pop("_datum", None)
            self._normals, self._datum = self._factored(design, self._control_weights)
            self._design, self._moved = design, 0.0
        gradient = self._transposed_times(design, self._weighted_residuals)
        change = -self._normals.solve(gradient + self._control_weights * self._shifts)
        change = self._datum.constrain(change, self._shifts)
        self._moved += np.abs(change[: self._coordinate_count]).max(initial=0)
        return Corrections(
            coordinates=np.append(change, 0.0)[self._unknowns],  # NO_UNKNOWN takes the last
            orientations=change[self._coordinate_count :],
        )

    def _transposed_times(self, design: Array, values: Array) -> Array:
        """Aᵀ·values, for a value of each used observation."""
        columns = self._pattern.columns
        is_entry = columns != NO_UNKNOWN
        terms = (design * values[:, None])[is_entry]
        return np.bincount(columns[is_entry], terms, self._pattern.size)

    def systematic_error(self, effects: Array) -> tuple[float, float]:
        """The size of an error that adds size × ``effects`` to the observations, and its vᵀPv.

        It is what one more unknown would find and remove. Both are 0 if the error cannot show.
        """
        column = (effects / self._residuals.sigma)[self.used]
        absorbed = self._transposed_times(self._design, column)
        weight = column @ column - absorbed @ self._normals.solve(absorbed)
        if weight <= _LEAST_SHOWING * (column @ column):
            return 0.0, 0.0
        size = -(column @ self._weighted_residuals) / weight
        return float(size), float(size**2 * weight)

    def take_residuals(self, misclosures: Misclosures, shifts: Array) -> None:
        """Take these as the residuals that the statistics are computed from."""
        self._residuals, self._shifts = misclosures, self._by_unknown(np.nan_to_num(shifts))
        self._weighted_residuals = (misclosures.values / misclosures.sigma)[self.used]

    def _factored(self, design: Array, weights: Array) -> tuple[NormalEquations, InnerConstraints]:
        is_free = bool(self._is_datum.any())
        try:
            normals = NormalEquations(self._pattern, design, weights, self._groups, is_free)
            return normals, InnerConstraints(normals, self._is_datum)
        except SingularError as error:
            by_axis = np.append(error.undetermined, False)[self._unknowns]
            raise SingularError(by_axis.any(axis=0)) from None

    @cached_property
    def redundancy_numbers(self) -> Array:
        """Of each used observation: the share of its own error that shows in its residual."""
        columns = self._pattern.columns
        cofactors = self._normals.cofactors(columns[:, :, None], columns[:, None, :])
        return np.clip(1 - np.einsum("oi,oij,oj->o", self._design, cofactors, self._design), 0, 1)

    @cached_property
    def degrees_of_freedom(self) -> int:
        """Observations less unknowns, plus the datum defect. A pole's repeats count once."""
        count = len(self._weighted_residuals) + int(np.count_nonzero(self._control_weights))
        return count - self._poles.degrees_of_freedom - self._pattern.size + self._datum.defect

    @cached_property
    def _poles(self) -> PoleRepeats:
        return PoleRepeats(self._observations, self._residuals, self.used)

    @cached_property
    def _scatter(self) -> Scatter:
        return Scatter(self._observations, self._residuals, self.used & ~self._poles.marked)

    @cached_property
    def vtpv(self) -> float:
        """vᵀPv, the weighted sum of the squared residuals, with those of weighted known points."""
        of_control = self._control_weights @ self._shifts**2
        of_book = self._weighted_residuals @ self._weighted_residuals + self._scatter.extra_vtpv
        return float(max(of_book - self._poles.vtpv, 0.0) + of_control)

    @property
    def sigma0(self) -> float:
        """The a posteriori standard deviation of unit weight. NaN with no degree of freedom."""
        if not self.degrees_of_freedom:
            return np.nan
        return float(np.sqrt(self.vtpv / self.degrees_of_freedom))

    @cached_property
    def normalised_residuals(self) -> Array:
        """Each residual over its own standard deviation (Baarda's w). NaN if nothing checks it.

        A repeat is also tested against its fellows, since the weights that they share hide a slip.
        """
        normalised = np.full(self.used.size, np.nan)
        normalised[self.used] = _normalised(self._weighted_residuals, self.redundancy_numbers)
        poles, scatter = self._poles, self._scatter
        of_means = _normalised(*poles.means(self.redundancy_numbers[poles.marked[self.used]]))
        normalised[poles.marked] = _larger(poles.scatter_tests(), of_means)
        of_repeats = scatter.tests()
        fails = np.abs(of_repeats) > critical_value(int(np.isfinite(normalised).sum()))
        of_repeats = np.where(fails, of_repeats, np.nan)
        normalised[scatter.marked] = _larger(normalised[scatter.marked], of_repeats)
        return normalised

    @property
    def is_loosely_held(self) -> Array:
        """Which repeats pass as a hand-held pole's, but differ by more than the stated accuracy."""
        is_loose = np.zeros(self.used.size, bool)
        is_loose[self._poles.marked] = np.abs(self._poles.scatter_tests(0.0)) > self.critical_value
        return is_loose & (np.abs(self.normalised_residuals) <= self.critical_value)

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
        """Whether σ₀ is not too large, and no observation or known coordinate fails its test."""
        if not self.degrees_of_freedom:
            return self.largest_normalised_residual <= self.critical_value
        _, upper = sigma0_bounds(self.degrees_of_freedom)
        weighted = np.flatnonzero(self._control_weights)
        weights = self._control_weights[weighted]
        redundancy = 1 - weights * self._normals.cofactors(weighted, weighted)
        of_control = _normalised(np.sqrt(weights) * self._shifts[weighted], redundancy)
        largest = np.nan_to_num(np.abs(of_control)).max(initial=self.largest_normalised_residual)
        return bool(self.sigma0 <= upper and largest <= self.critical_value)

    @cached_property
    def point_cofactors(self) -> Array:
        """Each point's block of the cofactor matrix Q, in m²: by point, axis and axis."""
        return self._datum.cofactors(self._unknowns.T)

    @property
    def point_covariances(self) -> Array:
        """The same blocks a posteriori: σ₀²·Q, but repeats do not scale the errors of setting up.

        With a factor F for each observation's variance the covariance is Q·AᵀPFA·Q, which is the
        derivative of Q as the weights P are lessened by a share of PF.
        """
        if not self.degrees_of_freedom:
            return self.point_cofactors
        if not self._scatter.shares_setup_errors:
            return self.sigma0**2 * self.point_cofactors
        of_instrument, of_rest = self._scatter.variance_factors(self.vtpv, self.degrees_of_freedom)
        share = (self._residuals.instrument_sigma / self._residuals.sigma) ** 2
        share = np.where(self._observations.is_independent, 0.0, share)[self.used]
        factors = share * of_instrument + (1 - share) * of_rest
        step = _NUDGE / max(of_instrument, of_rest, 1e-30)
        design = self._design * np.sqrt(1 - step * factors)[:, None]
        _, nudged = self._factored(design, self._control_weights * (1 - step * of_rest))
        return (nudged.cofactors(self._unknowns.T) - self.point_cofactors) / step


def _larger(tests: Array, others: Array) -> Array:
    """Of each pair of test values, the one that is farther from 0. A missing other is left out."""
    return np.where(np.abs(others) > np.abs(tests), others, tests)


def _normalised(weighted_residuals: Array, redundancy: Array) -> Array:
    return weighted_residuals / np.sqrt(
        np.where(redundancy > _LEAST_REDUNDANCY, redundancy, np.nan)
    )
