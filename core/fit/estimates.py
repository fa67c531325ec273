"""A fit's parameters as surveyors state them, with their precision and significance."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from ..arrays import RADIAN
from .plane import PlaneTransformation

SIGNIFICANCE = 0.05
_ARC_SECONDS = RADIAN * 3600
_NOISE = 1e-6  # of any unit here: a smaller value is rounding, however exact the points are


class Estimate(NamedTuple):
    """A parameter, with its test against zero."""

    value: float
    deviation: float  # the standard deviation
    unit: str
    chance: float  # of a value so far from zero, if the true one were zero

    @property
    def p_value(self) -> float:
        """The usual name of ``chance``."""
        return self.chance

    @property
    def is_significant(self) -> bool:
        return self.p_value < SIGNIFICANCE


def estimates(plane: PlaneTransformation) -> dict[str, Estimate]:
    """The centroid's shift in metres, scales less 1 in ppm, and clockwise rotations in arc-seconds.

    A similarity has ``scale`` and ``rotation``. An affine fit has each for either axis, as in
    ``scale_east``, and ``distortion``: how far its scale varies with direction.
    """

    def tested(value: float, deviation: float, unit: str) -> Estimate:
        t = value / max(deviation, _NOISE)
        return Estimate(value, deviation, unit, student_p_value(t, plane.degrees_of_freedom))

    shift = plane.target_centre - plane.source_centre
    of_shift = plane.sigma0 / math.sqrt(plane.residuals.size)
    found = {
        "shift_east": tested(shift.real, of_shift, "m"),
        "shift_north": tested(shift.imag, of_shift, "m"),
    }
    # The east axis is carried to a + b, and the north axis to i·(a − b).
    signs_of_b = {"_east": 1, "_north": -1} if plane.is_affine else {"": 0}
    for axis, sign in signs_of_b.items():
        scale, angle = cmath.polar(plane.a + sign * plane.b)
        deviation = plane.standard_deviation(of_a=1, of_b=sign)
        found[f"scale{axis}"] = tested((scale - 1) * 1e6, deviation * 1e6, "ppm")
        found[f"rotation{axis}"] = tested(
            -angle * _ARC_SECONDS, deviation / scale * _ARC_SECONDS, "″"
        )
    if plane.is_affine:  # b has two parts, so its test is F(2, f)
        size, deviation = abs(plane.b) * 1e6, plane.standard_deviation(of_a=0, of_b=1) * 1e6
        t, f = size / max(deviation, _NOISE), plane.degrees_of_freedom
        p_value = (1 + t**2 / f) ** (-f / 2)
        found["distortion"] = Estimate(size, deviation, "ppm", p_value)
    return found


def student_p_value(t: float, degrees_of_freedom: int) -> float:
    """Both tails of Student's t. The degrees of freedom are even here, so the series is finite."""
    cosine_squared = degrees_of_freedom / (degrees_of_freedom + t * t)
    term = total = 1.0
    for order in range(2, degrees_of_freedom, 2):
        term *= cosine_squared * (order - 1) / order
        total += term
    return max(1 - math.sqrt(1 - cosine_squared) * total, 0.0)
