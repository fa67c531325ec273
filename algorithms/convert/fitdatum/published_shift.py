"""Holds the common points against the published shift between their datums.

Two datums of one zone look alike, so a fit on swapped or mislabelled points is as tight as a true
one. Only the published shift shows that it is hundreds of metres off.
"""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ....core.advice import advised
from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.i18n import localized, tr
from ....gis.crs.datum_operations import OperationKind
from ....gis.crs.systems import Crs
from ....gis.crs.transformer import Transformer
from ....gis.run_log import RunLog
from .point_sets import MatchedPoints

LIKE_THE_SHIFT = 15  # metres, within which points agree with a published datum shift


def distance_from_shift(start: Array, end: Array, source: Crs, target: Crs) -> float:
    """How far from ``end`` the published shift puts ``start``: the median, in metres.

    Both are rows of east and north. It is NaN if no shift is published.
    """
    try:
        transformer = Transformer(source, target, QgsCoordinateTransformContext())
        moved = np.column_stack(transformer(*start.T))
    except TekDilimError:
        return math.nan
    if any(one.kind is OperationKind.UNSHIFTED for one in transformer.operations):
        return math.nan
    return float(np.median(np.hypot(*(moved - end).T)))


def check_against_shift(common: MatchedPoints, log: RunLog, trusted: bool) -> None:
    """Stop if the two sides are swapped, and warn if they are far from the shift otherwise."""
    source, target = common.source, common.target
    if source.system is None or source.system.datum == target.grid.datum or not common.names:
        return
    apart = distance_from_shift(source.points, target.points, source.crs, target.crs)
    if not apart > LIKE_THE_SHIFT:
        return
    datums = {"source": source.system.datum.name, "target": target.grid.datum.name}
    swapped = distance_from_shift(target.points, source.points, source.crs, target.crs)
    if swapped < LIKE_THE_SHIFT and not trusted:
        raise TekDilimError(
            tr(
                "The two sides are the other way round: the points given as {source} are on "
                "{target}, and those given as {target} are on {source}. Swap the two lists, or "
                "correct the layers' CRSs.",
                **datums,
            )
        )
    log.warn(
        advised(
            tr(
                "The fit lies {metres} m from EPSG's shift from {source} to {target}, which is "
                "good to a few metres. One side is probably not on the datum or in the zone that "
                "it was given.",
                metres=localized(apart, ".0f"),
                **datums,
            ),
            tr("Check both before you use the fit."),
        )
    )
