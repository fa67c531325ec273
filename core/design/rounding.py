"""From the best angles to a system that a person can type."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import product

import numpy as np

from ..area_of_use import Area
from ..distortion import PPM
from ..presets import spelled_out
from ..systems import System
from .families import MOST_AZIMUTH
from .target import Angles, DesignArea

_STEPS = (1, 0.5, 0.1, 0.05, 0.01, 0.001, 0.0001, 0.00001)  # degrees
_ORIGIN_STEP = 100_000.0
_MARGIN = 20_000.0  # metres of positive coordinates beyond the points


def rounded(projection: str, angles: Angles, area: DesignArea) -> System:
    """The system with the shortest numbers that cost no more than the allowance."""
    best = area.cost(projection, angles)
    for step in _STEPS:
        trials = _neighbours(projection, angles, step, area)
        cost, index = min((area.cost(projection, trial), i) for i, trial in enumerate(trials))
        if cost <= best + area.allowance(best):
            angles = trials[index]
            break
    if projection == "omerc":
        unturned = System(projection, area.datum, name="", area=None, **angles)
        turn = float(unturned.convergence(*area.centre))
        angles = {**angles, "gamma": round(angles["alpha"] + turn, 4)}
    errors = np.exp(area.log_errors(projection, angles))
    exact = System(
        projection,
        area.datum,
        k_0=2 / (errors.min() + errors.max()),
        name="",
        area=None,
        **angles,
    )
    best = area.worst_error(exact) * PPM
    for decimals in range(4, 10):
        system = replace(exact, k_0=round(float(exact.k_0), decimals))
        if area.worst_error(system) * PPM <= best + area.allowance(best):
            break
    east, north = system.forward(area.lon, area.lat)
    x_0, y_0 = (
        max(math.ceil((_MARGIN - values.min()) / _ORIGIN_STEP), 0) * _ORIGIN_STEP
        for values in (east, north)
    )
    return replace(system, x_0=x_0, y_0=y_0, name=spelled_out(system), area=_area_of_use(area))


def _neighbours(projection: str, angles: Angles, step: float, area: DesignArea) -> list[Angles]:
    """The round values on either side of each angle."""

    def around(name: str) -> list[float]:
        if name == "lon_0" and area.north_up and projection != "omerc":
            return [area.meridian]
        if name == "lon_0" and projection == "lcc":  # its meridian costs nothing
            return [round(angles[name] * 2) / 2]
        value = angles[name]
        values = [
            round(step * whole, 5) + 0.0
            for whole in sorted(
                {math.floor(value / step), math.ceil(value / step)},
                key=lambda w: abs(w * step - value),
            )
        ]
        return [one for one in values if name != "alpha" or abs(one) <= MOST_AZIMUTH]

    if projection == "lcc":  # its three latitudes are one
        (lon_0,) = around("lon_0")
        return [{**dict.fromkeys(angles, lat), "lon_0": lon_0} for lat in around("lat_0")]
    return [dict(zip(angles, values)) for values in product(*map(around, angles))]


def _area_of_use(area: DesignArea) -> Area:
    west, south = (math.floor(values.min() * 10 - 1) / 10 for values in (area.lon, area.lat))
    east, north = (math.ceil(values.max() * 10 + 1) / 10 for values in (area.lon, area.lat))
    box = max(west, -180), max(south, -90), min(east, 180), min(north, 90)
    return Area("The area that it was designed for.", *box)
