"""What may be wrong with a book that gives one point for each row, beyond its single values."""

from __future__ import annotations

import numpy as np

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.fieldbooks import checks
from ....core.fieldbooks.book import FieldBook, Pointings
from ....core.fieldbooks.titles import role_of
from ....core.i18n import tr
from ....core.observations import SAME_PLACE, same_place_message


def doubt_titles(book: FieldBook, has_backsights: bool) -> None:
    """Warn of columns whose titles say something else than what they are used for."""
    angle, slope = (book.titles[book.columns[role]] for role in ("angle", "slope"))
    kind, doubt = role_of(angle), book.findings.doubt
    if not has_backsights:
        if kind in ("angle", "direction") and angle.lower() != "angle":
            doubt(
                tr(
                    "No backsight was found, so “{title}” counts from true north. If it "
                    "does not, choose the backsight's column (BACKSIGHT_FIELD).",
                    title=angle,
                )
            )
    elif kind == "direction":
        doubt(tr("“{title}” was taken to read 0 at the backsight. Check that.", title=angle))
    if role_of(slope) == "level":
        doubt(tr("“{title}” was used as the slope distance. Check that.", title=slope))


def doubt_backsights(book: FieldBook, pointings: Pointings, distance: Array) -> None:
    """Check the rows' backsights. ``distance`` is from each station to its backsight, or NaN."""
    rows, names, findings = pointings.rows, pointings.names, book.findings
    title = book.titles[book.columns["angle"]]
    if role_of(title) == "azimuth" and any(names["backsight"]):
        raise TekDilimError(
            tr(
                "“{title}” counts from north, but the rows have a backsight. Remove the "
                "backsights, or choose the angles from them (ANGLE_FIELD).",
                title=title,
            )
        )
    for index in np.flatnonzero(distance < checks.SHORT_BACKSIGHT).tolist():
        if distance[index] < SAME_PLACE:
            findings.impossible(rows[index], same_place_message())
        else:
            findings.doubtful(
                rows[index], tr("The backsight is too near to give a sure direction.")
            )
    for index in np.flatnonzero(checks.off_zero(pointings.values["angle"])).tolist():
        if names["backsight"][index] and names["backsight"][index] == names["target"][index]:
            reason = tr(
                "The backsight does not read 0. If the angles are circle readings, subtract this "
                "one from the station's others: they are turned by it."
            )
            findings.doubtful(rows[index], reason)
