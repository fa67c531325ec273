"""Common points: a list that gives each point in two systems, of which one may be local."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..area_of_use import IN_TURKIYE
from ..arrays import Array
from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.dialect import TableSource
from ..tables.numbers import NumberFormat
from ..tables.text import TableError
from ..zones import Zone
from . import headers
from .axis_order import unclear_order
from .callbacks import log_nothing
from .detection import detect_layout
from .evidence import Evidence, grade_in_any_zone
from .headers import ColumnPair
from .layout import OTHER, CellFormats, ListLayout, Options, RowShape
from .mentions import Mention
from .reader import BadRow, ListPoint, read_points
from .sample import Sample, take_sample

MAX_POINTS = 100_000


class RowError(TableError):
    """One row of a list cannot be read as two pairs."""

    are_both_national = False  # if so, the second pair is surely no height and code


class SystemCoordinates(NamedTuple):
    """One system's coordinates in metres, with any zone number still on the eastings."""

    title: str  # of its two columns, if they have any
    east: Array
    north: Array
    height: Array  # NaN where there is none
    is_national: bool  # whether some zone puts it in Türkiye; if not, it is local
    mentions: tuple[Mention, ...] = ()  # what the list says of its CRS, or of both
    row_zones: frozenset[Zone] = frozenset()


class CommonPoints(NamedTuple):
    names: list[str]
    lines: list[int]
    left: SystemCoordinates
    right: SystemCoordinates


def read_common_points(source: TableSource, options: Options | None = None) -> CommonPoints:
    """Read both pairs of every row. Any bad row stops it.

    ``options.columns`` may list both, as in "name, east, north, east, north". Unless titles or
    ``east_first`` say otherwise, a local pair is in the same order as the national one.
    """
    options = options or Options()
    sample = take_sample(source, options, in_degrees=False)
    titles = options.stated_titles or sample.titles
    evidence = Evidence(
        rows=[row.cells for row in sample.rows],
        dialect=sample.dialect,
        shape=RowShape(),
        formats=CellFormats(in_degrees=False, common=NumberFormat(options.decimal), by_column={}),
        grade=grade_in_any_zone,
    )
    pairs = _two_pairs(evidence, titles)
    taken = {index for pair in pairs for index in pair.columns}
    names = [*headers.name_columns(titles).ranked, 0]
    name = next((index for index in names if index not in taken), None)
    systems, points = [], list[ListPoint]()
    for pair, other in (pairs, pairs[::-1]):
        east, north = _east_and_north(evidence, pair, other, titles, options.east_first)
        after = pair.right + 1
        is_untitled_height = not titles and after not in taken and evidence.is_fractional(after)
        height = after if is_untitled_height or after in headers.height_columns(titles) else None
        roles = evidence.roles(name=name, height=height, east=east, north=north)
        own_options = replace(options, columns=",".join([*roles, OTHER]), east_first=None)
        try:
            layout, points = _all_points(sample, own_options)
        except RowError as error:
            error.are_both_national = all(_is_national(evidence, one) for one in pairs)
            raise
        systems.append(
            SystemCoordinates(
                title=" ".join(sample.titles[i] for i in (east, north) if i < len(sample.titles)),
                east=np.array([point.east for point in points]),
                north=np.array([point.north for point in points]),
                height=np.array([point.height for point in points]),
                is_national=_is_national(evidence, pair),
                mentions=layout.mentions,
                row_zones=layout.row_zones,
            )
        )
    return CommonPoints(
        names=[point.name for point in points],
        lines=[point.row.line for point in points],
        left=systems[0],
        right=systems[1],
    )


def _is_national(evidence: Evidence, pair: ColumnPair) -> bool:
    return bool(np.median(evidence.best_grades(*pair.columns)) == IN_TURKIYE)


def _two_pairs(evidence: Evidence, titles: list[str]) -> list[ColumnPair]:
    """The left and the right pair, by their titles, or else by their sizes and places."""
    titled = headers.titled_pairs(titles, in_degrees=False)
    pairs = [one.pair for one in titled if not one.is_angular]
    if len(pairs) < 2:
        pairs = []
        numeric = [index for index in range(evidence.width) if evidence.numbers(index).size]
        for index in numeric:
            is_free = not pairs or index > pairs[-1].second
            if (
                is_free
                and index + 1 in numeric
                and _is_national(evidence, ColumnPair(index, index + 1))
            ):
                pairs.append(ColumnPair(index, index + 1))
        # A local pair shows only by its place: after the name, the two halves are alike.
        measures = [index for index in numeric if index or len(numeric) % 2 == 0]
        if len(pairs) < 2 and len(measures) in (4, 6):
            halves = [ColumnPair(measures[at], measures[at + 1]) for at in (0, len(measures) // 2)]
            pairs = halves if set(pairs) <= set(halves) else []
    if len(pairs) != 2:
        raise TableError(
            tr(
                "It is not clear which columns hold the two pairs of coordinates. List them in "
                "{setting}, such as: name, east, north, east, north.",
                setting=setting_name("COLUMNS"),
            )
        )
    return sorted(pairs, key=lambda pair: pair.left)


def _east_and_north(
    evidence: Evidence,
    pair: ColumnPair,
    other: ColumnPair,
    titles: list[str],
    east_first: bool | None,
) -> tuple[int, int]:
    """A pair's east and north columns. X means the same in both pairs, if they are so titled."""
    if east_first is not None:
        first_is_east = east_first == (pair.first < pair.second)
    elif pair.is_ordered:
        first_is_east = True
    else:
        known = pair if _is_national(evidence, pair) else other
        if not _is_national(evidence, known) or (known.is_ordered and titles):
            raise unclear_order(pair)
        first, second = map(evidence.values, known.columns)
        straight, swapped = grade_in_any_zone(first, second), grade_in_any_zone(second, first)
        first_is_east = bool(straight.sum() > swapped.sum())
    return (pair.first, pair.second) if first_is_east else (pair.second, pair.first)


def _all_points(sample: Sample, options: Options) -> tuple[ListLayout, list[ListPoint]]:
    """The layout and every point of one pair. Any bad row stops it."""
    layout = detect_layout(
        sample,
        options,
        geographic=False,
        grade=grade_in_any_zone,
        inform=log_nothing,
        warn=log_nothing,
    )
    points = []
    for point in read_points(sample.source, layout):
        if isinstance(point, BadRow):
            text = shortened(point.row.text, 200)
            where = tr("Line {line}, “{text}”:", line=point.row.line, text=text)
            raise RowError(f"{where} {point.reason}")
        points.append(point)
        if len(points) > MAX_POINTS:
            raise TableError(tr("The file has more than {limit} lines.", limit=MAX_POINTS))
    return layout, points
