"""The distributions that the tests need."""

from __future__ import annotations

import math
from statistics import NormalDist

import numpy as np

from ..arrays import Array

TIED = 1e-4  # the share by which rounding and the equations' curvature part equal test values
SIGNIFICANCE = 0.05  # α, of each test of the whole network
_SIGNIFICANCE_OF_ONE = 0.001  # at most, in the test of one observation


def sigma0_bounds(degrees_of_freedom: int) -> tuple[float, float]:
    """The bounds of the global test: σ₀ lies between them in 95 of 100 sound networks."""
    low, high = (
        _chi_square_quantile(probability, degrees_of_freedom)
        for probability in (SIGNIFICANCE / 2, 1 - SIGNIFICANCE / 2)
    )
    return math.sqrt(low / degrees_of_freedom), math.sqrt(high / degrees_of_freedom)


def critical_value(count: int) -> float:
    """The limit for ``count`` normalised residuals: 3.29, or more if chance would exceed that."""
    return NormalDist().inv_cdf(1 - min(_SIGNIFICANCE_OF_ONE, SIGNIFICANCE / max(count, 1)) / 2)


def ellipse_factor(degrees_of_freedom: int) -> float:
    """The factor from a standard ellipse to the 95% one: √(2F), or √χ² if σ₀ is not estimated."""
    if not degrees_of_freedom:
        return math.sqrt(-2 * math.log(SIGNIFICANCE))
    return math.sqrt(degrees_of_freedom * (SIGNIFICANCE ** (-2 / degrees_of_freedom) - 1))


def ranked(scores: Array) -> list[int]:
    """Indices from the largest score down. Those that only rounding parts keep their own order."""
    tied_with, head = np.empty(scores.size), math.inf
    for index in np.argsort(-scores).tolist():
        if scores[index] < head * (1 - TIED):
            head = scores[index]
        tied_with[index] = head
    return np.argsort(-tied_with, kind="stable").tolist()


def _chi_square_quantile(probability: float, degrees_of_freedom: int) -> float:
    """A quantile of χ², by bisection on the power series of the incomplete gamma function."""
    half, reach = degrees_of_freedom / 2, 4 * math.sqrt(degrees_of_freedom) + 10
    steps = half + np.arange(1, 10 * reach)
    low, high = max(half - reach, 0), half + reach
    for _ in range(50):
        x = (low + high) / 2
        first_term = math.exp(half * math.log(x) - x - math.lgamma(half + 1))
        below = first_term * (1 + np.cumprod(x / steps).sum())  # the probability of χ² < 2x
        low, high = (x, high) if below < probability else (low, x)
    return low + high
