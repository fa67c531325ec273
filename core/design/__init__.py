"""The system with the smallest worst scale error over some points.

A scale factor can only move the error up or down as a whole, so the search is for the angles that
give the narrowest band of ln m. ``families`` says what the angles are, ``search`` finds them, and
``rounding`` makes them fit to type.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Numbers
from ..datum import Datum, find_datum
from ..distortion import PPM, ground_scale
from ..errors import TekDilimError, one_of
from ..i18n import tr
from ..systems import System
from .families import FAMILIES
from .rounding import allowance, rounded
from .search import best_angles
from .target import Target


@dataclass(frozen=True)
class Design:
    system: System
    max_ppm: float  # of the rounded system, over all the points


def design_system(
    lon: Numbers,
    lat: Numbers,
    datum: str | Datum = "TUREF",
    projection: str | None = None,
    height: Numbers = 0.0,
    checkpoint: Callable[[], object] = tuple,
) -> Design:
    """The best ``tmerc``, ``lcc`` or ``double`` for points in degrees; with None, the best of all.

    With an ellipsoidal ``height`` in metres, the error is that of the grid against the ground.
    ``checkpoint`` is called often, and may raise to stop. The result is deterministic.
    """
    names = [one_of("projection", projection, FAMILIES)] if projection else list(FAMILIES)
    found = find_datum(datum)
    lon, lat, height = (np.ravel(array) * 1.0 for array in np.broadcast_arrays(lon, lat, height))
    if not lon.size or not (np.isfinite(lon + height) & (np.abs(lat) < 90)).all():
        raise TekDilimError(tr("A design needs at least one point, and none may be missing."))
    target = Target(found, lon, lat, np.log(ground_scale(found.ellipsoid, lat, height)))
    designs = []
    for name in names:
        angles = best_angles(FAMILIES[name](target), target, checkpoint)
        if angles is not None:
            system = rounded(name, angles, target)
            designs.append(Design(system, target.worst_error(system) * PPM))
    if not designs:
        raise TekDilimError(
            tr("The area is too wide for this projection. Choose another, or a smaller area.")
        )
    least = min(design.max_ppm for design in designs)
    return next(design for design in designs if design.max_ppm <= least + allowance(least))
