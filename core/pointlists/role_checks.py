"""Checks the roles that were detected. Each number needs a title or a size that explains it."""

from __future__ import annotations

import numpy as np

from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.text import TableError
from ..zones import Zone
from . import headers
from .callbacks import LogCallback
from .layout import HEIGHTS, SMALL, ColumnRoles
from .mentions import mentions_in
from .other_columns import OtherColumns
from .zone_column import names_zones

_NCN_CODE = 4  # its column


def check_detected_roles(
    others: OtherColumns, roles: ColumnRoles, zone: Zone | None, warn: LogCallback
) -> None:
    """Stop if another column may be the height or the zone. ``zone`` is that of the CRS."""
    evidence, height = others.evidence, roles.height
    if height is not None and not others.title(height) and not others.is_ncn:
        _refuse_small_height(others, roles, height)
        _check_whole_height(others, height, warn)
    has_blank_column = evidence.dialect.is_spaced and len(others.titles.header) > evidence.width
    if height is not None and has_blank_column:  # that may be the height, and this a code
        _check_whole_height(others, height, warn)
    if roles.name == 0 and not others.title(0) and evidence.repeats(0):
        _refuse_other_zones(others, 0, zone)
    for index in roles.extras:
        _check_attribute(others, roles, index, zone)
    _refuse_mixed_datums(others)


def _check_attribute(
    others: OtherColumns, roles: ColumnRoles, index: int, zone: Zone | None
) -> None:
    evidence, title = others.evidence, others.title(index)
    if title and not headers.is_label(title) and len(set(evidence.cells(index))) > 1:
        _refuse_other_zones(others, index, zone)
    if others.is_explained(index):
        return
    if others.is_ncn and index >= _NCN_CODE and not evidence.is_fractional(index):
        return
    _refuse_other_zones(others, index, zone)
    if not evidence.is_fractional(index) or evidence.holds_dates_or_times(index):
        return
    is_name = roles.name is None and index < others.axes.left and evidence.decimals(index) < 2
    follows_untitled_height = index - 1 == roles.height and not others.title(index - 1)
    rivals_height = follows_untitled_height and not evidence.is_fractional(index - 1)
    size = np.median(np.abs(evidence.numbers(index)))
    if (size >= SMALL or rivals_height) and not is_name:
        raise others.unexplained(index)


def _refuse_small_height(others: OtherColumns, roles: ColumnRoles, height: int) -> None:
    """Stop at what may be a pole's height or a precision, if a later number may be the height."""
    evidence = others.evidence
    sizes = np.abs(evidence.numbers(height))
    if not sizes.size or np.median(sizes) >= SMALL:
        return
    for index in roles.extras:
        if index < height or others.is_explained(index) or evidence.holds_dates_or_times(index):
            continue
        numbers = evidence.numbers(index)
        if numbers.any() and HEIGHTS[0] <= np.median(numbers) <= HEIGHTS[1]:
            raise others.unexplained(index)


def _check_whole_height(others: OtherColumns, height: int, warn: LogCallback) -> None:
    """Stop, or warn, if a height of whole numbers may be a zone, a code or half a number."""
    evidence = others.evidence
    if evidence.is_fractional(height) or not evidence.numbers(height).any():
        return
    if not evidence.in_degrees and len(evidence.rows) > 1 and names_zones(evidence, height):
        raise others.unexplained(height)
    if not evidence.is_fractional(others.axes.right):
        return
    if evidence.dialect.separator == "," and np.isfinite(evidence.values(height + 1)).all():
        raise others.unexplained(height + 1)  # 85,7 with commas between the cells
    warn(
        tr(
            "Column {column} has no title and only whole numbers, such as {text}. It is taken as "
            "the height; if it is none, say so in {setting}.",
            setting=setting_name("COLUMNS"),
            column=height + 1,
            text=evidence.example(height),
        )
    )


def _refuse_other_zones(others: OtherColumns, index: int, zone: Zone | None) -> None:
    """Stop if a column's values could all be zones, and are not just the CRS's own."""
    evidence = others.evidence
    if evidence.in_degrees or evidence.zone or not names_zones(evidence, index):
        return
    own = {f"{zone.number}", f"{zone.central_meridian:g}"} if zone else set()
    if not set(evidence.cells(index)) <= own:
        raise others.unexplained(index)


def _datum_meant(cell: str) -> object:
    """What is the same for all spellings of one datum, such as ITRF96 and TUREF."""
    meant = {
        (one.datum and one.datum.ellipsoid.a, one.zones, one.code) for one in mentions_in(cell)
    }
    return frozenset(meant) or cell


def _refuse_mixed_datums(others: OtherColumns) -> None:
    for index in headers.columns_for(others.titles.header, "datum", loosely=False):
        datums = sorted({cell.upper() for cell in others.evidence.cells(index)})
        if len(set(map(_datum_meant, datums))) > 1:
            raise TableError(
                tr(
                    "The column “{title}” names several systems: {values}. Split the list by it, "
                    "or mark it as an attribute (-) in {setting}.",
                    setting=setting_name("COLUMNS"),
                    title=shortened(others.title(index)),
                    values=shortened(", ".join(datums)),
                )
            )
