"""Holds the common points against the published shift between their datums.

Two datums of one zone look alike, so a fit on swapped or mislabelled points is as tight as a true
one. Only the published shift shows that it is hundreds of metres off.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.advice import advised, joined
from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.fit.grids import same_datum
from ...core.fit.plausibility import Check, crs_checks
from ...core.fit.transformation import Fit
from ...core.i18n import localized, tr
from .datum_operations import OperationKind
from .fits import ChosenFit, datum_name
from .systems import Crs, crs_of
from .transformer import Transformer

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


def published_shift_check(apart: float, source: str, target: str) -> Check:
    """For common points that lie ``apart`` from the shift between the two named datums."""
    warning = advised(
        tr(
            "The fit lies {metres} m from EPSG's shift from {source} to {target}, which is "
            "good to a few metres. One side is probably not on the datum or in the zone that "
            "it was given.",
            metres=localized(apart, ".0f"),
            source=source,
            target=target,
        ),
        tr("Check both before you use the fit."),
    )
    return Check(tr("CRS check: distance from EPSG's shift (m)"), apart, LIKE_THE_SHIFT, warning)


def wrong_crs_warning(chosen: ChosenFit) -> str:
    """What to say whenever a fit that fails a CRS check is used. It is empty for any other."""
    fit = chosen.fit
    datums = datum_name(fit.source), datum_name(fit.target)
    checks = [published_shift_check(_distance_of(fit), *datums), *crs_checks(fit)]
    failed = next((check for check in checks if check.fails), None)
    if failed is None:
        return ""
    verdict = tr(
        "The fit “{name}” fails a CRS check, so the results may be far worse than its accuracy "
        "says.",
        name=chosen.name,
    )
    return joined(verdict, failed.warning)


@lru_cache(maxsize=16)  # every layer of a run asks, and PROJ's search for a shift is slow
def _distance_of(fit: Fit) -> float:
    if fit.source is None or same_datum(fit.source.datum, fit.target.datum):
        return math.nan
    start, end = (
        np.column_stack([points.real, points.imag])
        for points in (fit.source_points, fit.target_points)
    )
    return distance_from_shift(start, end, crs_of(fit.source), crs_of(fit.target))
