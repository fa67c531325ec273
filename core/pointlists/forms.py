"""Lists joined from two forms, so that the height is in one column here and in another there."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from . import headers
from .evidence import Evidence, decimals_of
from .layout import SMALL, FormChange
from .sample import Sample

_SEARCHED = 4  # columns after the coordinates


def of_one_form(evidence: Evidence, sample: Sample, stated: list[str]) -> Evidence:
    """The rows of the stated form, or else of the commoner. The layout learns of the other."""
    layout = evidence.layout
    first = max(layout.east, layout.north) + 1
    if layout.period or evidence.width < first + 2:
        return evidence
    widths = np.array([sum(map(bool, cells)) for cells in evidence.rows])
    early = _with_decimals(evidence, first)
    filled = np.array([any(cells[first : first + 1]) for cells in evidence.rows])
    for second in range(first + 1, min(first + _SEARCHED, evidence.width)):
        late = _with_decimals(evidence, second)
        if not early.any() or (early & late).any() or not (late := late & filled).any():
            continue
        height = np.median(evidence.values(first)[early])
        before, moved = (np.median(evidence.values(i)[late]) for i in (first, second))
        is_longer = widths[late].min() > widths[early].max()
        is_nearer = abs(moved - height) < abs(before - height)
        if second < len(layout.titles):
            is_moved = is_longer and is_nearer
        else:
            is_moved = is_nearer or (abs(moved) >= SMALL and (is_longer or np.isnan(before)))
        chosen = headers.height_columns(stated)
        if is_moved and (not stated or chosen in ([first], [second])):
            keeps_first = chosen == [first] if stated else early.sum() >= late.sum()
            line = sample.rows[max(early.argmax(), late.argmax())].line
            own, other = (first, second) if keeps_first else (second, first)
            layout.change = FormChange(line, own, other)
            return evidence.only(~late if keeps_first else ~early)
    return evidence


def _with_decimals(evidence: Evidence, index: int) -> Array:
    numeric = np.isfinite(evidence.values(index))
    return np.array([ok and decimals_of(row[index]) > 0 for row, ok in zip(evidence.rows, numeric)])
