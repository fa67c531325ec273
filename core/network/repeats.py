"""What repeated readings say: how good the instrument is, and nothing of how it was centred."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .equations import Misclosures
from .levels import connected
from .observations import NO_SET, Observations


class Scatter:
    """How the ``used`` repeats of each sight differ among themselves.

    ``vtpv`` weights that by the instrument's accuracy alone. It is ``extra_vtpv`` more than the
    adjustment's weights give, since those share out the errors of setting up as well.
    """

    def __init__(self, observations: Observations, residuals: Misclosures, used: Array) -> None:
        is_repeat = used & (observations.repeats > 1)
        values = residuals.values[is_repeat]
        self._sights, self._sets = observations.sight[is_repeat], observations.set[is_repeat]
        scatter = values - _group_means(values, self._sights)
        scatter -= np.where(self._sets == NO_SET, 0.0, _group_means(scatter, self._sets - NO_SET))
        weights = residuals.instrument_sigma[is_repeat] ** -2
        more_weight = weights - residuals.sigma[is_repeat] ** -2
        self.vtpv, self.extra_vtpv = float(scatter**2 @ weights), float(scatter**2 @ more_weight)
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

    def variance_factors(self, vtpv: float, degrees_of_freedom: int) -> tuple[float, float]:
        """What takes the place of σ₀² for the instrument's variances, and for all the others.

        The first is σ₀² itself. In the second, the scatter's degrees of freedom count at the stated
        accuracy, or at what the rest of the network shows if that is worse.
        """
        own = min(self.degrees_of_freedom, degrees_of_freedom)
        rest, rest_vtpv = degrees_of_freedom - own, max(vtpv - self.vtpv, 0.0)
        untested = max(1.0, rest_vtpv / rest) if rest else 1.0
        return vtpv / degrees_of_freedom, (rest_vtpv + own * untested) / degrees_of_freedom


def _group_means(values: Array, groups: Array) -> Array:
    """For each value, the mean of its group."""
    return np.bincount(groups, values)[groups] / np.bincount(groups)[groups]
