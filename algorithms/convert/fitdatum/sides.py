"""Whether the two sides of the common points are on the datums that they were given."""

from __future__ import annotations

import math

from ....core.errors import TekDilimError
from ....core.fit.plausibility import Check
from ....core.i18n import tr
from ....gis.crs.published_shift import LIKE_THE_SHIFT, distance_from_shift, published_shift_check
from ....gis.run_log import RunLog
from .point_sets import MatchedPoints


def check_against_shift(common: MatchedPoints, log: RunLog, trusted: bool) -> Check | None:
    """Stop if the two sides are swapped, and warn if they are far from the shift otherwise.

    There is no check where no shift is published.
    """
    source, target = common.source, common.target
    if source.system is None or source.system.datum == target.grid.datum or not common.names:
        return None
    apart = distance_from_shift(source.points, target.points, source.crs, target.crs)
    if math.isnan(apart):
        return None
    datums = {"source": source.system.datum.name, "target": target.grid.datum.name}
    check = published_shift_check(apart, **datums)
    if not check.fails:
        return check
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
    log.warn(check.warning)
    return check
