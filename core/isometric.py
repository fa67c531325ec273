"""Isometric latitude q, and every way back that Kaya's "İzometrik enlem kavramı" gives.

Latitudes are in degrees and q in radians. Equation numbers are the paper's.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .arrays import Array, Numbers
from .ellipsoid import Ellipsoid
from .errors import one_of

_TABLE_STEP = 0.5  # degrees between the rows of the paper's tables of coefficients


def isometric_latitude(ellipsoid: Ellipsoid, lat: Numbers) -> Array:
    """q (equation 5). It is infinite at the poles, and NaN beyond them."""
    size = np.abs(lat)
    angle, e = np.radians(np.where(size <= 90, lat, np.nan)), ellipsoid.e
    q = np.arcsinh(np.tan(angle)) - e * np.arctanh(e * np.sin(angle))
    return np.where(size == 90, np.copysign(np.inf, angle), q)[()]


def latitude_from_isometric(ellipsoid: Ellipsoid, q: Numbers, method: str = "iteration") -> Array:
    """Geodetic latitude by one of ``INVERSES``. The manual lists the error of each."""
    one_of("method", method, INVERSES)
    with np.errstate(all="ignore"):
        return np.degrees(INVERSES[method](ellipsoid, np.clip(q, -40.0, 40.0)))  # 40 is the pole


def isometric_by_taylor(ellipsoid: Ellipsoid, lat: Numbers, lat_0: Numbers) -> Array:
    """q by the series about a nearby latitude (equation 8)."""
    t, h, cos = _abbreviations(ellipsoid, np.radians(lat_0))
    step = np.radians(np.subtract(lat, lat_0))
    terms = (
        1 - h + h**2 - h**3,
        t * (1 + h - 3 * h**2) / 2,
        (1 + 2 * t**2 + h - 3 * h**2 + 6 * t**2 * h**2) / 6,
        t * (5 + 6 * t**2 - h) / 24,
        (5 + 28 * t**2 + 24 * t**4) / 120,
    )
    change = sum(term * step**power for power, term in enumerate(terms, 1)) / cos
    return isometric_latitude(ellipsoid, lat_0) + change


def conformal_coefficients(ellipsoid: Ellipsoid) -> tuple[float, float, float, float]:
    """C2, C4, C6 and C8 in radians (equation 12a)."""
    e2 = ellipsoid.e2
    return (
        e2 / 2 + 5 * e2**2 / 24 + e2**3 / 12 + 13 * e2**4 / 360,
        7 * e2**2 / 48 + 29 * e2**3 / 240 + 811 * e2**4 / 11520,
        7 * e2**3 / 120 + 81 * e2**4 / 1120,
        4279 * e2**4 / 161280,
    )


def _taylor(ellipsoid: Ellipsoid, q: Array) -> Array:
    """Equation 9, about the nearest row of a half-degree table."""
    estimate = np.degrees(np.arctan((1 + ellipsoid.ep2) * np.sinh(q)))
    lat_0 = np.clip(np.round(estimate / _TABLE_STEP) * _TABLE_STEP, -89.5, 89.5)
    t, h, cos = _abbreviations(ellipsoid, np.radians(lat_0))
    step = cos * (q - isometric_latitude(ellipsoid, lat_0))
    terms = (
        1 + h,
        t * (-1 - 4 * h - 3 * h**2) / 2,
        (-1 + t**2 - 5 * h + 13 * t**2 * h - 7 * h**2 + 27 * t**2 * h**2) / 6,
        t * (5 - t**2 + 56 * h - 40 * t**2 * h) / 24,
        (5 - 18 * t**2 + t**4) / 120,
    )
    lat = np.radians(lat_0) + sum(term * step**power for power, term in enumerate(terms, 1))
    return np.where(np.abs(estimate) < 89.75, lat, np.nan)[()]  # the table ends there


def _iteration(ellipsoid: Ellipsoid, q: Array) -> Array:
    """Equation 10, to rounding error. arctan sinh is arcsin tanh, but holds at the poles."""
    lat = np.zeros_like(q)
    for _ in range(10):
        lat = np.arctan(np.sinh(q + ellipsoid.e * np.arctanh(ellipsoid.e * np.sin(lat))))
    return lat


def _conformal(ellipsoid: Ellipsoid, q: Array) -> Array:
    """Equations 11 and 12."""
    chi = np.arctan(np.sinh(q))
    coefficients = enumerate(conformal_coefficients(ellipsoid), 1)
    return chi + sum(c * np.sin(2 * k * chi) for k, c in coefficients)


def _day(ellipsoid: Ellipsoid, q: Array) -> Array:
    """Equation 13 (Day 1988)."""
    chi, e2 = np.arctan(np.sinh(q)), ellipsoid.e2
    s, c = np.sin(chi) ** 2, np.cos(chi) ** 2
    terms = (
        1
        + e2 * (c - s / 6)
        + e2**2 * (c**2 - 5 / 6 * s * c + s**2 / 30)
        + e2**3 * (c**3 - 2 * s * c**2 + 49 / 120 * s**2 * c + 31 / 2520 * s**3)
    )
    return chi + e2 * np.sin(chi) * np.cos(chi) * terms


def _bowring(ellipsoid: Ellipsoid, q: Array, long: bool = False) -> Array:
    """Equation 14, or 14a if ``long`` (Bowring 1990), both in e′."""
    e2, t2 = ellipsoid.ep2, np.tanh(q) ** 2
    bracket = 1 - e2**2 * t2 / 6 + e2**3 * t2**2 / 5
    if long:
        bracket += e2**4 * (13 / 120 * t2**2 - 19 / 63 * t2**3)
        bracket -= e2**5 * (71 / 210 * t2**3 - 161 / 315 * t2**4)
    return np.arctan((1 + e2) * bracket * np.sinh(q))


def _runge_kutta(ellipsoid: Ellipsoid, q: Array, steps: int = 1000) -> Array:
    """Equation 15 (Lichtenegger 1990)."""

    def slope(lat: Array) -> Array:
        return (1 - ellipsoid.e2 * np.sin(lat) ** 2) * np.cos(lat) / (1 - ellipsoid.e2)

    lat, step = np.zeros_like(q), q / steps
    for _ in range(steps):
        first = slope(lat) * step
        second = slope(lat + first / 2) * step
        third = slope(lat + second / 2) * step
        lat = lat + (first + 2 * (second + third) + slope(lat + third) * step) / 6
    return lat


def _abbreviations(ellipsoid: Ellipsoid, lat: Array) -> tuple[Array, Array, Array]:
    """t, η² and cos B."""
    return np.tan(lat), ellipsoid.ep2 * np.cos(lat) ** 2, np.cos(lat)


INVERSES: dict[str, Callable[[Ellipsoid, Array], Array]] = {
    "taylor": _taylor,
    "iteration": _iteration,
    "conformal": _conformal,
    "day": _day,
    "bowring-short": _bowring,
    "bowring-long": lambda ellipsoid, q: _bowring(ellipsoid, q, long=True),
    "runge-kutta": _runge_kutta,
}
