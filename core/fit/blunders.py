"""Finding the common points that do not belong with the rest.

A point's test sets the sum of squares without it, S', against that with it, S. The statistic has
the distribution F(2, f'), with f' the degrees of freedom left, whose tail is exactly (S'/S)^(f'/2).
It needs no stated precision. Its p-value is multiplied by the number of points (Bonferroni).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .plane import PlaneTransformation, fewest_points

FINEST = 0.001  # metres: lists are rounded to this, so no coordinate counts as more precise
_LOOKING_AHEAD = 20  # times stricter, for a point that stands out only once others are gone
_PATIENCE = 20  # points set aside in a row, none of them significant


class PointTest(NamedTuple):
    """A point's F against a fit's other points. A figure is NaN where there is no test."""

    value: float
    critical: float

    @property
    def fails(self) -> bool:
        return self.value > self.critical


def point_tests(
    plane: PlaneTransformation, source: Array, target: Array, is_used: Array, alpha: float
) -> list[PointTest]:
    """Every point's test, given the solution of those that are used."""
    tests = []
    gains = np.abs(target - plane(source)) ** 2 / (1 + plane.leverage(source))
    gains[is_used] = np.abs(plane.residuals) ** 2 / plane.redundancy_numbers
    count, freedom = plane.residuals.size, plane.degrees_of_freedom
    for gain, used in zip(gains.tolist(), is_used.tolist()):
        if used:
            tests.append(_test(gain, plane.vtpv - gain, freedom - 2, alpha / count))
        else:
            tests.append(_test(gain, plane.vtpv, freedom, alpha / (count + 1)))
    return tests


def _test(gain: float, vtpv: float, degrees_of_freedom: int, level: float) -> PointTest:
    """The F whose tail ``_p_value`` gives, and the F whose tail is ``level``."""
    if not degrees_of_freedom:
        return PointTest(math.nan, math.nan)
    variance = max(vtpv / degrees_of_freedom, FINEST**2)
    half = degrees_of_freedom / 2
    return PointTest(gain / 2 / variance, half * (level ** (-1 / half) - 1) if level else math.nan)


def find_blunders(
    source: Array, target: Array, is_affine: bool, kept: Array, alpha: float
) -> list[int]:
    """The indices to drop, worst first. ``alpha`` is the chance of any in a set that has none.

    Several blunders swell S and hide each other. So the worst points are set aside one at a time
    even while none is significant, up to the last that is. Most of the points always stay.
    """
    used = np.ones(source.size, dtype=bool)
    set_aside: list[int] = []
    significant = 0  # how many of those count as suspects
    fewest = max(fewest_points(is_affine), source.size // 2 + 1)
    while used.sum() > fewest and len(set_aside) < significant + _PATIENCE:
        plane = PlaneTransformation(source[used], target[used], is_affine)
        indices = np.flatnonzero(used)
        # By how much vᵀPv would fall without each point.
        gains = np.nan_to_num(np.abs(plane.residuals) ** 2 / plane.redundancy_numbers)
        gains[kept[used]] = 0
        worst = int(gains.argmax())
        if not gains[worst]:
            break
        p_value = _p_value(gains[worst], plane.vtpv - gains[worst], plane.degrees_of_freedom - 2)
        strictness = indices.size * (1 if significant == len(set_aside) else _LOOKING_AHEAD)
        set_aside.append(int(indices[worst]))
        used[indices[worst]] = False
        if p_value * strictness < alpha:
            significant = len(set_aside)
    return _confirmed(source, target, is_affine, set_aside[:significant], alpha)


def _confirmed(
    source: Array, target: Array, is_affine: bool, suspects: list[int], alpha: float
) -> list[int]:
    """The suspects that fail against the other points. A blunder can make a sound one suspect."""
    plane = PlaneTransformation(np.delete(source, suspects), np.delete(target, suspects), is_affine)
    errors = target[suspects] - plane(source[suspects])
    gains = np.abs(errors) ** 2 / (1 + plane.leverage(source[suspects]))
    count = source.size - len(suspects) + 1
    return [
        index
        for index, gain in zip(suspects, gains)
        if _p_value(gain, plane.vtpv, plane.degrees_of_freedom) * count < alpha
    ]


def _p_value(gain: float, vtpv: float, degrees_of_freedom: int) -> float:
    """The p-value of a point that adds ``gain`` to the vᵀPv of the others."""
    vtpv = max(vtpv, degrees_of_freedom * FINEST**2)
    return float((vtpv / (vtpv + gain)) ** (degrees_of_freedom / 2))
