"""The system with the smallest worst scale error over some points.

A scale factor can only move the error up or down as a whole, so the search is for the angles that
give the narrowest band of ln m. ``families`` says what the angles are, ``search`` finds them, and
``rounding`` makes them short enough to type.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Numbers
from ..datum import Datum, find_datum
from ..distortion import PPM, ground_scale
from ..errors import TekDilimError, one_of
from ..i18n import tr
from ..systems import System
from .families import FAMILIES, NORTH_UP_FAMILIES
from .rounding import rounded
from .search import best_angles
from .target import DesignArea


@dataclass(frozen=True)
class Design:
    """A designed system, and how well it serves the points that it was designed for."""

    system: System
    max_ppm: float  # of the rounded system, over all the points
    centre: tuple[float, float] = (math.nan, math.nan)  # lon and lat of the middle of their box
    convergence: float = math.nan  # there, in degrees
    max_convergence: float = math.nan  # the largest at any of the points, without its sign


def design_system(
    lon: Numbers,
    lat: Numbers,
    datum: str | Datum = "TUREF",
    projection: str | None = None,
    height: Numbers = 0.0,
    checkpoint: Callable[[], object] = lambda: None,
    north_up: bool = False,
) -> Design:
    """The best ``tmerc``, ``lcc`` or ``double`` for points in degrees; with None, the best of all.

    With an ellipsoidal ``height`` in metres, the error is that of the grid against the ground.
    ``checkpoint`` is called often, and may raise to stop. The result is deterministic.

    With ``north_up``, grid north is true north at the points' centre. A ``double`` whose axis is
    tilted then becomes an ``omerc``, which can be asked for by name too, and always faces north.
    """
    north_up = north_up or projection == "omerc"
    families = NORTH_UP_FAMILIES if north_up else FAMILIES
    names = [one_of("projection", projection, NORTH_UP_FAMILIES)] if projection else list(families)
    if north_up and projection == "double":
        names.append("omerc")
    found = find_datum(datum)
    lon, lat, height = (np.ravel(array) * 1.0 for array in np.broadcast_arrays(lon, lat, height))
    if not lon.size or not (np.isfinite(lon + height) & (np.abs(lat) < 90)).all():
        raise TekDilimError(tr("A design needs at least one point, and none may be missing."))
    area = DesignArea(
        found,
        lon,
        lat,
        log_ground=np.log(ground_scale(found.ellipsoid, lat, height)),
        north_up=north_up,
    )
    designs = []
    for name in names:
        angles = best_angles(families[name](area), area, checkpoint)
        if angles is not None:
            designs.append(_assessed(rounded(name, angles, area), area))
    if not designs:
        raise TekDilimError(
            tr("The area is too wide for this projection. Choose another, or a smaller area.")
        )
    least = min(design.max_ppm for design in designs)
    return next(design for design in designs if design.max_ppm <= least + area.allowance(least))


def _assessed(system: System, area: DesignArea) -> Design:
    return Design(
        system,
        max_ppm=area.worst_error(system) * PPM,
        centre=area.centre,
        convergence=float(system.convergence(*area.centre)),
        max_convergence=float(np.abs(system.convergence(area.lon, area.lat)).max()),
    )
