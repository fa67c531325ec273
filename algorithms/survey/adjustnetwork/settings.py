"""From the dialog's units to the core's options."""

from __future__ import annotations

from functools import partial

import numpy as np

from ....core.arrays import Array
from ....core.errors import TekDilimError, within
from ....core.fieldbooks.book import Notation
from ....core.i18n import tr
from ....core.network.readings import LEVEL_AT, Accuracy, NetworkOptions
from ....core.network.traverses import ClosureLimits
from ....core.notation import GON_PER_DEGREE
from ....core.setting_names import setting_name
from ....core.systems import System
from ....gis.reading.geoid_height import GeoidHeight
from ...base.values import ParameterValues
from .grids import PointsByName

_LARGEST_SIGMA = 1.0  # metres; a larger one was written in another unit

# The options, in the order of the entries of their parameters.
_LEVEL_AT = (None, *LEVEL_AT)
_FACE_RIGHT = (None, True, False)


def network_options(
    values: ParameterValues, system: System | None, geoid: GeoidHeight | None, notation: Notation
) -> NetworkOptions:
    """How to adjust. ``system`` and ``geoid`` are None where nothing is reduced."""

    def stated(name: str, least: float = 0.0) -> float:
        return within(name, values.number(name) or 0, least, 1000)

    zenith = "SD_ZENITH" if values.is_set("SD_ZENITH") else "SD_DIRECTION"
    accuracy = Accuracy(
        direction=stated("SD_DIRECTION", least=0.01) / 3600,
        zenith=stated(zenith, least=0.01) / 3600,
        distance=stated("SD_DISTANCE", least=0.01) / 1000,
        ppm=stated("SD_PPM"),
        centring=stated("SD_CENTRING") / 1000,
        height=stated("SD_HEIGHT") / 1000,
        levelling=stated("SD_LEVELLING", least=0.01) / 1000,
    )
    return NetworkOptions(
        accuracy=accuracy,
        free=values.boolean("FREE"),
        drop_blunders=values.boolean("DROP_BLUNDERS"),
        refraction=values.number("REFRACTION") or 0,
        site_height=values.number("HEIGHT"),
        geoid=partial(_geoid_heights, system, geoid) if system and geoid else 0.0,
        level_at=_LEVEL_AT[values.enum("LEVEL_AT")],
        raw_faces=notation.raw_faces
        if notation.is_from_file
        else _FACE_RIGHT[values.enum("FACE_RIGHT")],
        is_unit_certain=notation.is_from_file,
    )


def control_sigmas(values: ParameterValues, own: PointsByName) -> PointsByName | None:
    """The known points' standard deviations: their ``own``, or else those of the parameters."""
    if not values.boolean("WEIGHTED_CONTROL"):
        return None
    position, height = (
        within(name, values.number(name) or 0, 0, 10_000) / 1000
        for name in ("SD_CONTROL", "SD_CONTROL_HEIGHT")
    )
    for name, given in own.items():
        if any(sigma < 0 or sigma > _LARGEST_SIGMA for sigma in given):
            raise TekDilimError(
                tr(
                    "A standard deviation of the known point {name} is negative or over 1 m. "
                    "Give it in metres.",
                    name=name,
                )
            )
    sigmas = {
        name: tuple(np.where(np.isnan(given), (position, position, height), given))
        for name, given in own.items()
    }
    if not any(map(any, sigmas.values())):
        raise TekDilimError(
            tr(
                "No known point in the book has a standard deviation. Give the fields sd_east, "
                "sd_north and sd_height, or {setting}.",
                setting=setting_name("SD_CONTROL"),
            )
        )
    return sigmas


def closure_limits(values: ParameterValues) -> ClosureLimits:
    """The limits of a traverse's closures."""

    def limit(name: str) -> float:
        return within(name, values.number(name) or 0, 0, 100)

    return ClosureLimits(
        angular=limit("LIMIT_ANGULAR") / GON_PER_DEGREE,
        across=limit("LIMIT_ACROSS"),
        across_per_root_km=limit("LIMIT_ACROSS_RATE"),
        along=limit("LIMIT_ALONG"),
        along_per_root_side=limit("LIMIT_ALONG_RATE"),
    )


def _geoid_heights(system: System, geoid_height: GeoidHeight, east: Array, north: Array) -> Array:
    """N at points of the grid. Refuses points that the geoid does not cover."""
    lon, lat = system.inverse(east, north)
    found = geoid_height.at(lon, lat)
    if (np.isnan(found) & np.isfinite(lat)).any():
        raise TekDilimError(
            tr(
                "The geoid does not cover the network. Give {setting}.",
                setting=setting_name("GEOID_HEIGHT"),
            )
        )
    return found
