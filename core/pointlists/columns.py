"""Which column is which: by the user's word, else by header words, else by magnitude."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ..area_of_use import FAR_AWAY, IMPOSSIBLE, IN_AREA, IN_TURKIYE
from ..arrays import Array
from ..i18n import tr
from ..notation import NotationError, read_angle
from . import headers, table
from .layout import Layout, Options
from .text import PointListError
from .untitled import Grader, find_pair, unclear_columns

_WIDEST = 250  # columns, as in a shapefile
_NCN_EXTRAS = {4: "code", 5: "text_1", 6: "text_2", 7: "text_3"}


def assign_columns(
    layout: Layout,
    titles: list[str],
    sample: list[list[str]],
    options: Options,
    is_ncn: bool,
    grade: Grader,
    tell: Callable[[str], None],
) -> None:
    """Fill in the layout's columns."""
    layout.titles = titles
    if options.columns:
        titles = options.columns.split(",")
    named = headers.coordinate_columns(titles, layout.in_degrees)
    # In a comma list, a row with more cells than titles was probably cut at its decimal commas.
    bounded = named and layout.separator == "," and not options.columns
    sample = [[] if bounded and any(cells[len(titles) :]) else cells for cells in sample]
    values = cache(lambda index: np.array([_value(layout, cells, index) for cells in sample]))
    if named and len(named[0]) == len(named[1]) == 1 and not headers.has_minutes(titles):
        pair, by_words = (named[0][0], named[1][0]), named[2]
    elif named or options.columns:
        raise unclear_columns()
    elif is_ncn and layout.usual_width >= 4 and layout.split_angles is None:
        pair, by_words = (1, 2), False
    else:
        pair, by_words = find_pair(layout, sample, values, grade), False

    if options.east_first is not None:
        layout.east, layout.north = sorted(pair, reverse=not options.east_first)
        reason = tr("as chosen")
    elif by_words:
        layout.east, layout.north = pair
        reason = tr("by their titles")
    else:
        keep, reason = _order(layout, sample, pair, values, grade, is_ncn and not named)
        layout.east, layout.north = pair if keep else pair[::-1]

    used = max((i + 1 for cells in sample for i, cell in enumerate(cells) if cell), default=0)
    layout.width = len(titles) if bounded else max(used, len(titles), 8 * is_ncn, max(pair) + 1)
    if layout.width > _WIDEST:
        raise PointListError(
            tr("The list has more than {limit} columns. Remove some.", limit=_WIDEST)
        )
    _assign_the_rest(layout, titles, bool(named), values, is_ncn)
    tell(
        tr(
            "East is column {east} and north is column {north}, {reason}. Name: column {name}. "
            "Height: column {height}.",
            east=layout.east + 1,
            north=layout.north + 1,
            reason=reason,
            name="–" if layout.name is None else layout.name + 1,
            height="–" if layout.height is None else layout.height + 1,
        )
    )


def _value(layout: Layout, cells: list[str], index: int) -> float:
    try:
        return layout.coordinate(cells[index])
    except (IndexError, NotationError):
        return np.nan


def _order(
    layout: Layout,
    sample: list[list[str]],
    pair: tuple[int, int],
    values: Callable[[int], Array],
    grade: Grader,
    netcad: bool,
) -> tuple[bool, str]:
    """Whether the pair's first column is east, and why."""
    if layout.in_degrees:
        letters = {_axis(cells, pair[0]) for cells in sample} - {None}
        if len(letters) == 1:
            return letters == {"east"}, tr("by their hemisphere letters")
    a, b = values(pair[0]), values(pair[1])
    straight, crossed = grade(a, b), grade(b, a)
    # Merely being possible decides only for degrees, where it means a latitude under 90.
    levels = (
        [IN_TURKIYE, IN_AREA, FAR_AWAY] if layout.in_degrees else [IN_TURKIYE, IN_AREA][netcad:]
    )
    for level in levels:
        ayes = ((straight >= level) & (crossed < level)).sum()
        noes = ((crossed >= level) & (straight < level)).sum()
        if max(ayes, noes) >= max(2 * min(ayes, noes), 1):
            return bool(ayes > noes), tr("by their magnitudes")
    if netcad:
        return True, tr("as Netcad writes them")
    hopeless = max(straight.max(), crossed.max()) == IMPOSSIBLE
    if hopeless or (not layout.in_degrees and np.nanmax(np.abs([*a, *b, 0])) <= 180):
        return bool(np.nansum(b - a) >= 0), tr("by their magnitudes")  # the CRS check will object
    raise PointListError(
        tr(
            "Neither the titles nor the magnitudes tell east from north in columns {first} and "
            "{second}. Choose the axis order (AXIS_ORDER).",
            first=min(pair) + 1,
            second=max(pair) + 1,
        )
    )


def _axis(cells: list[str], index: int) -> str | None:
    try:
        return read_angle(cells[index]).axis
    except (IndexError, NotationError):
        return None


def _assign_the_rest(
    layout: Layout, titles: list[str], titled: bool, values: Callable[[int], Array], is_ncn: bool
) -> None:
    free = [index for index in range(layout.width) if index not in (layout.east, layout.north)]
    first, last = sorted((layout.east, layout.north))

    def take(candidates: list[int]) -> int | None:
        for index in candidates:
            if index in free:
                free.remove(index)
                return index
        return None

    untitled = not titled or last + 1 >= len(titles)
    numeric = untitled and (is_ncn or np.isfinite(values(last + 1)).any())
    heights = headers.columns_for(titles, "height", loosely=False)  # not an antenna's
    if len(heights) < 2:  # of several, none is guessed: all stay as further columns
        layout.height = take(heights + [last + 1] * int(numeric))
    if layout.height in heights:
        layout.height_title = titles[heights[0]]
    by_title = headers.columns_for(titles, "name") + headers.columns_for(titles, "number")
    layout.name = take(by_title + ([0] if first else [] if titled else free[:1]))
    spaced = layout.separator in (table.SPACES, table.WIDE_SPACES)
    layout.bare_pairs = spaced and (first, last) == (1, 2)
    defaults = _NCN_EXTRAS if is_ncn else {}
    layout.extras = {
        index: (titles[index] if index < len(titles) else "")
        or defaults.get(index, f"col_{index + 1}")
        for index in free
    }
