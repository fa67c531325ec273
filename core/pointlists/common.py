"""Common points: a list that gives each point in two systems, of which one may be local."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..area_of_use import IN_TURKIYE
from ..arrays import Array
from ..i18n import tr
from ..notation import shortened
from ..tables.dialect import TableSource
from ..tables.text import TableError
from . import headers
from .detection import explain
from .evidence import Evidence, grade_in_any_zone
from .layout import OTHER, ListLayout, Options
from .pairs import ColumnPair, min_column
from .reader import BadRow, ListPoint, read_points
from .sample import Sample, take_sample

MAX_POINTS = 100_000


class SystemCoordinates(NamedTuple):
    """One system's coordinates in metres, with any zone number still on the eastings."""

    title: str  # of its two columns, if they have any
    east: Array
    north: Array
    height: Array  # NaN where there is none
    is_national: bool  # whether some zone puts it in Türkiye; if not, it is local


class CommonPoints(NamedTuple):
    names: list[str]
    lines: list[int]
    left: SystemCoordinates
    right: SystemCoordinates


def read_common_points(source: TableSource, options: Options | None = None) -> CommonPoints:
    """Both pairs of every row. Any bad row stops it.

    ``options.columns`` may list both, as in "name, east, north, east, north". Unless titles or
    ``east_first`` say otherwise, a local pair is in the same order as the national one.
    """
    options = options or Options()
    sample = take_sample(source, options, False)
    stated = re.split("[,;]", options.columns) if options.columns else []
    titles = stated or sample.titles
    layout = ListLayout(sample.dialect.separator, False, decimal=options.decimal)
    evidence = Evidence(layout, [row.cells for row in sample.rows], grade_in_any_zone)
    pairs = _two_pairs(evidence, titles)
    taken = {index for pair in pairs for index in pair[:2]}
    names = [index for tier in headers.name_columns(titles) for index in tier] + [0]
    name = next((index for index in names if index not in taken), None)
    sides, found = [], []
    for pair, other in (pairs, pairs[::-1]):
        east, north = _ordered(evidence, pair, other, titles, options.east_first)
        after = max(east, north) + 1
        untitled = not titles and after not in taken and evidence.is_fractional(after)
        height = after if untitled or after in headers.height_columns(titles) else None
        roles = evidence.roles(name=name, height=height, east=east, north=north)
        found = _points(
            sample, replace(options, columns=",".join([*roles, OTHER]), east_first=None)
        )
        values = np.array([point[2:5] for point in found]).T
        title = " ".join(sample.titles[i] for i in (east, north) if i < len(sample.titles))
        sides.append(
            SystemCoordinates(title, values[0], values[1], values[2], _is_national(evidence, pair))
        )
    return CommonPoints([p.name for p in found], [p.row.line for p in found], *sides)


def _is_national(evidence: Evidence, pair: ColumnPair) -> bool:
    return bool(np.median(evidence.suits(*pair[:2])) == IN_TURKIYE)


def _two_pairs(evidence: Evidence, titles: list[str]) -> list[ColumnPair]:
    titled = headers.titled_pairs(titles, False)
    pairs = [ColumnPair(a, b, role != "x") for a, b, role in titled if role not in ("lon", "l")]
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
                "It is not clear which columns hold the two pairs of coordinates. List them in the "
                "columns option (COLUMNS), such as: name, east, north, east, north."
            )
        )
    return sorted(pairs, key=min_column)


def _ordered(
    evidence: Evidence,
    pair: ColumnPair,
    other: ColumnPair,
    titles: list[str],
    east_first: bool | None,
) -> tuple[int, int]:
    """East and north. A titled X and Y are a pair in that order, so X means the same in both."""
    if east_first is not None:
        keep = east_first == (pair.first < pair.second)
    elif pair.is_ordered:
        keep = True
    else:
        known = pair if _is_national(evidence, pair) else other
        if not _is_national(evidence, known) or (known.is_ordered and titles):
            raise TableError(
                tr(
                    "Neither the titles nor the magnitudes tell east from north in columns {first} "
                    "and {second}. Choose the axis order (AXIS_ORDER).",
                    first=min(pair[:2]) + 1,
                    second=max(pair[:2]) + 1,
                )
            )
        a, b = evidence.values(known.first), evidence.values(known.second)
        keep = bool(grade_in_any_zone(a, b).sum() > grade_in_any_zone(b, a).sum())
    return (pair.first, pair.second) if keep else (pair.second, pair.first)


def _points(sample: Sample, options: Options) -> list[ListPoint]:
    layout = explain(sample, options, False, grade_in_any_zone, str, str)
    points = []
    for point in read_points(sample.source, layout):
        if isinstance(point, BadRow):
            text = shortened(point.row.text, 200)
            where = tr("Line {line}, “{text}”:", line=point.row.line, text=text)
            raise TableError(f"{where} {point.reason}")
        points.append(point)
        if len(points) > MAX_POINTS:
            raise TableError(tr("The file has more than {limit} lines.", limit=MAX_POINTS))
    return points
