"""What repeated readings say: how good the instrument is, and nothing of how it was centred.

A pole that is placed anew says nothing of either, so its repeats only check each other.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Pair
from .equations import Misclosures
from .levels import connected
from .observations import NO_SET, Observations
from .set_splitting import POLE

_POLE_SIGMA = POLE / 5  # of one placing, so that two fail their test at about POLE apart


class PoleRepeats:
    """The ``used`` repeats on a pole. The network takes each sight's mean as one observation.

    ``vtpv`` and ``degrees_of_freedom`` are those of the repeats about their means. Where no error
    of setting up is stated, nothing counts as a pole.
    """

    def __init__(self, observations: Observations, residuals: Misclosures, used: Array) -> None:
        is_held = used & observations.is_on_pole & (residuals.sigma > residuals.instrument_sigma)
        counts = np.bincount(observations.sight, is_held)[observations.sight]
        self.marked = marked = is_held & (counts > 1)
        self._sights, self._counts = observations.sight[marked], counts[marked]
        values, self._weights = residuals.values[marked], residuals.sigma[marked] ** -2
        self._mean_weights = _group_sums(self._weights, self._sights)
        self._means = _group_sums(self._weights * values, self._sights) / self._mean_weights
        self._scatter = values - self._means
        lengths = np.maximum(residuals.lines_of_sight.horizontal_distance[marked], 1e-3)
        self._per_metre = np.where(observations.is_angle[marked], 1 / lengths, 1.0)
        self.vtpv = float(self._scatter**2 @ self._weights)
        self.degrees_of_freedom = int(self._sights.size - np.unique(self._sights).size)

    def scatter_tests(self, pole_sigma: float = _POLE_SIGMA) -> Array:
        """Each repeat's distance from its mean, over its standard deviation with a held pole."""
        variance = 1 / self._weights + (pole_sigma * self._per_metre) ** 2
        return self._scatter / np.sqrt(variance * (1 - self._weights / self._mean_weights))

    def means(self, redundancy: Array) -> Pair:
        """For each repeat, its mean's weighted residual and redundancy number, from their own."""
        left = _group_sums(redundancy, self._sights) - (self._counts - 1)
        return self._means * np.sqrt(self._mean_weights), left


class Scatter:
    """How the ``used`` repeats of each sight differ among themselves.

    ``vtpv`` weights that by the instrument's accuracy alone. It is ``extra_vtpv`` more than the
    adjustment's weights give, since those share out the errors of setting up as well.
    """

    def __init__(self, observations: Observations, residuals: Misclosures, used: Array) -> None:
        self.marked = is_repeat = used & (observations.repeats > 1)
        values = residuals.values[is_repeat]
        self._sights, self._sets = observations.sight[is_repeat], observations.set[is_repeat]
        scatter = values - _group_means(values, self._sights)
        scatter -= np.where(self._sets == NO_SET, 0.0, _group_means(scatter, self._sets - NO_SET))
        weights = residuals.instrument_sigma[is_repeat] ** -2
        more_weight = weights - residuals.sigma[is_repeat] ** -2
        self.vtpv, self.extra_vtpv = float(scatter**2 @ weights), float(scatter**2 @ more_weight)
        self._weighted_scatter = scatter * np.sqrt(weights)
        self.shares_setup_errors = bool(more_weight.any())

    @property
    def degrees_of_freedom(self) -> int:
        """The repeats, less a mean for each sight and the turns between sets that share sights."""
        sights, sight = np.unique(self._sights, return_inverse=True)
        in_set = self._sets != NO_SET
        sets, number = np.unique(self._sets[in_set], return_inverse=True)
        links = list(zip(sight[in_set].tolist(), (sights.size + number).tolist()))
        groups = connected(sights.size + sets.size, links)
        turns = sets.size - np.unique(groups[sights.size :]).size
        return int(self._sights.size - sights.size - turns)

    def tests(self) -> Array:
        """Each repeat's distance from its mean, normalised by the instrument's accuracy alone."""
        counts = np.bincount(self._sights)[self._sights]
        return self._weighted_scatter * np.sqrt(counts / np.maximum(counts - 1, 1))

    def variance_factors(self, vtpv: float, degrees_of_freedom: int) -> tuple[float, float]:
        """What takes the place of σ₀² for the instrument's variances, and for all the others.

        The first is σ₀² itself. In the second, the scatter's degrees of freedom count at the stated
        accuracy, or at what the rest of the network shows if that is worse.
        """
        own = min(self.degrees_of_freedom, degrees_of_freedom)
        rest, rest_vtpv = degrees_of_freedom - own, max(vtpv - self.vtpv, 0.0)
        untested = max(1.0, rest_vtpv / rest) if rest else 1.0
        return vtpv / degrees_of_freedom, (rest_vtpv + own * untested) / degrees_of_freedom


def _group_sums(values: Array, groups: Array) -> Array:
    """For each value, the sum of its group."""
    return np.bincount(groups, values)[groups]


def _group_means(values: Array, groups: Array) -> Array:
    """For each value, the mean of its group."""
    return _group_sums(values, groups) / np.bincount(groups)[groups]
