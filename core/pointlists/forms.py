"""Lists joined from two forms, so that the height is in one column here and in another there."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from . import headers
from .evidence import Evidence, cell_at, decimals_of
from .layout import SMALL, Axes, FormChange, Titles
from .sample import Sample

_SEARCHED = 4  # columns after the coordinates


def keep_one_form(
    evidence: Evidence, titles: Titles, axes: Axes, sample: Sample
) -> tuple[Evidence, FormChange | None]:
    """The rows of the stated form, or else of the commoner; and where the form changes."""
    first = axes.right + 1
    if evidence.shape.block_width or evidence.width < first + 2:
        return evidence, None
    stated_heights = headers.height_columns(titles.stated)
    early = _with_decimals(evidence, first)
    filled = np.array([bool(cell_at(cells, first)) for cells in evidence.rows])
    for second in range(first + 1, min(first + _SEARCHED, evidence.width)):
        if titles.stated and stated_heights not in ([first], [second]):
            continue
        late = _with_decimals(evidence, second) & filled
        if not early.any() or not late.any() or (early & late).any():
            continue
        is_titled = second < len(titles.header)
        if _has_height_moved(evidence, (first, second), early, late, is_titled):
            line = sample.rows[max(early.argmax(), late.argmax())].line
            keeps_first = stated_heights == [first] if titles.stated else early.sum() >= late.sum()
            if keeps_first:
                return evidence.only(~late), FormChange(line, own=first, other=second)
            return evidence.only(~early), FormChange(line, own=second, other=first)
    return evidence, None


def _has_height_moved(
    evidence: Evidence, columns: tuple[int, int], early: Array, late: Array, is_titled: bool
) -> bool:
    """Whether ``late`` rows have in the second column what ``early`` rows have in the first."""
    first, second = map(evidence.values, columns)
    height, in_its_place, moved = map(np.median, (first[early], first[late], second[late]))
    widths = np.array([sum(map(bool, cells)) for cells in evidence.rows])
    is_longer = widths[late].min() > widths[early].max()
    is_nearer = abs(moved - height) < abs(in_its_place - height)
    if is_titled:
        return bool(is_longer and is_nearer)
    return bool(is_nearer or (abs(moved) >= SMALL and (is_longer or np.isnan(in_its_place))))


def _with_decimals(evidence: Evidence, index: int) -> Array:
    """Which rows have a number with decimals in a column."""
    numeric = np.isfinite(evidence.values(index))
    return np.array([ok and decimals_of(row[index]) > 0 for row, ok in zip(evidence.rows, numeric)])
