"""Polynomials that stand in for slow functions over the range that Türkiye needs.

Without AVX-512, NumPy takes some forty multiplications' time for one tangent. A polynomial is as
exact in a third of that. Values beyond its range go to the function itself, one by one, so a
result never depends on its neighbours and shared vertices stay shared.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from .arrays import Array, horner

Function = Callable[[Array], Array]

_SMALL = 0.2  # radians; Türkiye reaches 0.18 from its middle


class Shortcut:
    """A smooth function of flat arrays, quickest between ``low`` and ``high``."""

    def __init__(self, exact: Function, low: float, high: float, degree: int) -> None:
        self._exact, self._centre, self._reach = exact, (low + high) / 2, (high - low) / 2
        # Approximating only the rest saves a digit.
        at_centre = float(exact(np.array([self._centre]))[0])
        rest = _chebyshev(
            lambda x: exact(x + self._centre) - at_centre, -self._reach, self._reach, degree
        )
        self._powers = (at_centre + rest[0], *rest[1:])

    def __call__(self, x: Array) -> Array:
        offset = x - self._centre
        far = np.abs(offset) > self._reach
        return _either(far, self._exact, x, lambda: horner(self._powers, offset))


class OddShortcut:
    """An odd function with slope 1 at zero. Small angles keep every digit, and their sign."""

    def __init__(self, exact: Function, degree: int) -> None:
        self._exact = exact
        excess = _chebyshev(lambda x2: exact(np.sqrt(x2)) / np.sqrt(x2) - 1, 0, _SMALL**2, degree)
        self._powers = (1.0, *excess[1:])

    def __call__(self, x: Array) -> Array:
        square = x * x
        far = square > _SMALL**2
        return _either(far, self._exact, x, lambda: horner(self._powers, square) * x)


def _chebyshev(function: Function, low: float, high: float, degree: int) -> list[float]:
    """The start of a function's Chebyshev series, as a polynomial with its lowest power first."""
    # Many more points than terms average out the last bits, which differ between processors.
    series = Chebyshev.interpolate(function, 127, domain=[low, high]).cutdeg(degree)
    return list(series.convert(kind=Polynomial).coef.tolist())


def _either(far: Array, exact: Function, x: Array, polynomial: Callable[[], Array]) -> Array:
    count = np.count_nonzero(far)
    if count == x.size:
        return exact(x)
    result = polynomial()
    if count:
        where = np.flatnonzero(far)
        result[where] = exact(x[where])
    return result


tan = OddShortcut(np.tan, 6)
arctan = OddShortcut(np.arctan, 7)
sinh = OddShortcut(np.sinh, 4)
arcsinh = OddShortcut(np.arcsinh, 7)


def arctan2(y: Array, x: Array) -> Array:
    """``np.arctan2``, quickest for small angles."""
    angle = arctan(y / x)
    behind = ~((x > 0) & (x < np.inf))
    if behind.any():
        angle[behind] = np.arctan2(y[behind], x[behind])
    return angle
