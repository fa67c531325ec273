"""Which of the two coordinate columns is east."""

from __future__ import annotations

import numpy as np

from ..area_of_use import FAR_AWAY, IMPOSSIBLE, IN_AREA, IN_TURKIYE
from ..arrays import Array
from ..i18n import tr
from ..notation import NotationError, read_angle
from ..setting_names import setting_name
from ..tables.text import TableError
from .evidence import Evidence, grade_in_any_zone
from .headers import ColumnPair
from .layout import Axes, Options

LOCAL_LIMIT = 1_000_000  # metres; in every national grid, north is more


def find_axes(evidence: Evidence, pair: ColumnPair, options: Options, is_netcad: bool) -> Axes:
    """Tell east from north: by the user's choice, else by the titles, else by the values."""
    if options.east_first is not None:
        first_is_east = options.east_first == (pair.first < pair.second)
        return _axes(pair, first_is_east, tr("as chosen"))
    if pair.is_ordered and options.columns:
        return Axes(
            pair.first, pair.second, tr("as stated in {setting}", setting=setting_name("COLUMNS"))
        )
    if pair.is_ordered:
        return Axes(pair.first, pair.second, tr("by their titles"))
    return _axes_by_values(evidence, pair, is_netcad)


def possible_axes(evidence: Evidence, pair: ColumnPair) -> list[Axes]:
    """A pair's axes; both ways round where nothing decides, as with degrees east of 36°."""
    try:
        return [find_axes(evidence, pair, Options(), is_netcad=False)]
    except TableError:
        return [Axes(pair.first, pair.second), Axes(pair.second, pair.first)]


def unclear_order(pair: ColumnPair) -> TableError:
    """The stop for a pair that may be either way round."""
    return TableError(
        tr(
            "Neither the titles nor the magnitudes tell east from north in columns {first} and "
            "{second}. Say which comes first in {setting}.",
            setting=setting_name("AXIS_ORDER"),
            first=pair.left + 1,
            second=pair.right + 1,
        )
    )


def _axes(pair: ColumnPair, first_is_east: bool, reason: str) -> Axes:
    if first_is_east:
        return Axes(east=pair.first, north=pair.second, reason=reason)
    return Axes(east=pair.second, north=pair.first, reason=reason)


def _axes_by_values(evidence: Evidence, pair: ColumnPair, is_netcad: bool) -> Axes:
    """The axes by their hemisphere letters, or by the order that puts more points in place."""
    if evidence.in_degrees:
        lettered = set(map(_hemisphere_axis, evidence.cells(pair.first))) - {None}
        if len(lettered) == 1:
            return _axes(pair, lettered == {"east"}, tr("by their hemisphere letters"))
        # Merely being possible decides only for degrees, where it means a latitude under 90.
        deciding_grades = [IN_TURKIYE, IN_AREA, FAR_AWAY]
    else:
        deciding_grades = [IN_AREA] if is_netcad else [IN_TURKIYE, IN_AREA]
    first, second = map(evidence.values, pair.columns)
    straight, swapped = evidence.grade(first, second), evidence.grade(second, first)
    for grade in deciding_grades:
        for_straight = ((straight >= grade) & (swapped < grade)).sum()
        for_swapped = ((swapped >= grade) & (straight < grade)).sum()
        fewer, more = sorted((for_straight, for_swapped))
        if more >= max(2 * fewer, 1):
            return _axes(pair, for_straight > for_swapped, tr("by their magnitudes"))
    if is_netcad:
        return Axes(pair.first, pair.second, tr("as Netcad writes them"))
    best = np.maximum(straight, swapped)
    if _is_in_another_crs(evidence, first, second, best):  # the check of the CRS will object
        return _axes(pair, np.nansum(second - first) >= 0, tr("by their magnitudes"))
    if not evidence.in_degrees:
        refuse_local(first, second, best)
    raise unclear_order(pair)


def _is_in_another_crs(evidence: Evidence, first: Array, second: Array, grades: Array) -> bool:
    """Whether the values are plainly not in the list's CRS, whichever way round they are."""
    if grades.max() == IMPOSSIBLE:
        return True
    if evidence.in_degrees:
        return False
    are_degrees = np.nanmax(np.abs([*first, *second, 0])) <= 180
    in_a_zone = grade_in_any_zone(np.fmin(first, second), np.fmax(first, second)) == IN_TURKIYE
    return bool(are_degrees or (in_a_zone.all() and grades.max() == FAR_AWAY))


def refuse_local(east: Array, north: Array, grades: Array) -> None:
    """Stop if most points are small numbers that lie far from their CRS's area."""
    size = np.maximum(np.abs(east), np.abs(north))
    local = (size < LOCAL_LIMIT) & (grades <= FAR_AWAY)
    if local.sum() > np.isfinite(size).sum() / 2:
        raise TableError(
            tr(
                "Coordinates such as {place} look like a local grid's, and no CRS can place "
                "those: they need a fit on common points. If they are in the stated CRS all the "
                "same, set {order} and tick {trust}.",
                order=setting_name("AXIS_ORDER"),
                trust=setting_name("TRUST_CRS"),
                place=f"{east[local][0]:.12g}, {north[local][0]:.12g}",
            )
        )


def _hemisphere_axis(cell: str) -> str | None:
    try:
        return read_angle(cell).axis
    except NotationError:
        return None
