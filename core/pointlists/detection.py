"""Working out a list's layout from its first rows. Every guess is told, and can be overridden."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import islice

from ..i18n import tr
from ..notation import NotationError, decimal_mark, parse_angle, parse_number, shortened
from ..zones import PREFIX
from . import headers, table
from .columns import assign_columns
from .layout import Layout, Options, SplitAngles
from .table import Row
from .text import PointListError, TextFile
from .untitled import Grader, find_split_angles

_SAMPLE = 1000  # lines
_TITLES_TOLD = 20


def detect(
    file: TextFile, options: Options, in_degrees: bool, grade: Grader, tell: Callable[[str], None]
) -> Layout:
    """``in_degrees`` says whether the CRS is geographic, and ``grade`` how well points suit it."""
    value = cache(lambda text: _loose_value(text, in_degrees))
    header_line = (options.first_line or 0) - 1
    lines = list(islice((line for line in file.lines() if line[0] >= header_line), _SAMPLE))
    separator = options.separator or table.find_separator(lines, lambda text: value(text) >= 0)
    if separator is None:
        raise _no_coordinates()
    rows = list(table.rows(lines, separator))
    above, rows = _part_titles(rows, options.first_line, in_degrees, value)
    # Zone-numbered eastings are metres even under a geographic CRS, which then gives the datum.
    large = [sum(value(cell) > PREFIX for cell in row.cells) >= 2 for row in rows]
    layout = Layout(separator, in_degrees and sum(large) <= len(rows) / 2, rows[0].line)
    if options.columns:
        options = _with_angles_joined(options, layout)
    elif layout.in_degrees:
        layout.split_angles = find_split_angles([row.cells for row in rows])
    sample = [layout.cells(row.cells) for row in rows]
    _find_decimal_mark(layout, sample, options.decimal, value)
    titles = _titles(layout, above, sample)

    names = {
        "\t": tr("tab"),
        table.SPACES: tr("spaces"),
        table.WIDE_SPACES: tr("two or more spaces"),
    }
    tell(
        tr(
            "Encoding: {encoding}. Separator: {separator}. Decimal mark: {mark}. The points begin "
            "on line {line}.",
            encoding=file.encoding,
            separator=names.get(separator, f"“{separator}”"),
            mark=f"“{layout.decimal}”" if layout.decimal else tr("point or comma"),
            line=layout.first_line,
        )
    )
    for row in above[-_TITLES_TOLD:]:
        tell(tr("Line {line} is a title: {text}", line=row.line, text=shortened(row.text)))
    assign_columns(layout, titles, sample, options, file.path.suffix.lower() == ".ncn", grade, tell)
    return layout


def _with_angles_joined(options: Options, layout: Layout) -> Options:
    """In "name, lat, lat, lat, lon, lon, lon", each angle takes three cells."""
    words = [word.strip() for word in re.split("[,;]", options.columns or "")]
    named = headers.coordinate_columns(words, layout.in_degrees)
    if named and layout.in_degrees and len(named[0]) == len(named[1]) > 1:
        at, size = min(named[0] + named[1]), len(named[0])
        layout.split_angles = SplitAngles(at, size)
        words = [*words[:at], words[at], words[at + size], *words[at + 2 * size :]]
    return replace(options, columns=",".join(words))


def _loose_value(text: str, in_degrees: bool) -> float:
    """The size of the number or angle in a cell; NaN if there is none."""
    for parse in (parse_number, parse_angle):
        try:
            if parse is parse_number or in_degrees or "°" in text.replace("º", "°"):
                return abs(parse(text))
        except NotationError:
            continue
    return math.nan


def _part_titles(
    rows: list[Row], first_line: int | None, in_degrees: bool, value: Callable[[str], float]
) -> tuple[list[Row], list[Row]]:
    """Titles and data. A damaged first point must count as data, so that it is refused aloud."""

    def numbers(row: Row) -> int:
        return sum(value(cell) >= 0 for cell in row.cells)

    def coordinates(row: Row) -> int:
        sizes = map(value, row.cells)  # a year in a title is no coordinate
        return sum(size > 2100 or (in_degrees and size % 1 > 0) for size in sizes)

    points = [i for i, row in enumerate(rows) if coordinates(row) >= 2]
    points = points or [i for i, row in enumerate(rows) if numbers(row) >= 2]
    if not points:
        raise _no_coordinates()
    if first_line:
        start = sum(row.line < first_line for row in rows)
    else:
        head, width = list(enumerate(rows[: points[0]])), len(rows[points[0]].cells)
        found = [i for i, row in head if headers.coordinate_columns(row.cells, in_degrees)]
        if found:
            data = [i for i, row in head[found[-1] + 1 :] if re.search(r"\d", row.text)]
        else:
            data = [
                i
                for i, row in head
                if not row.text.startswith("#")
                and (coordinates(row) or (numbers(row) >= 2 and len(row.cells) == width))
            ]
        start = min([*data, points[0]])
    if start == len(rows):
        raise _no_coordinates()
    return rows[:start], rows[start:]


def _find_decimal_mark(
    layout: Layout, sample: list[list[str]], stated: str | None, value: Callable[[str], float]
) -> None:
    if stated:
        layout.decimal, layout.grouped = stated, True
        return
    # Only coordinates vote: names such as 12.5 and 101.102.103 prove nothing.
    cells = [cell for row in sample for cell in row[len(row) > 2 :] if value(cell) >= 0]
    votes = Counter(filter(None, map(decimal_mark, cells)))
    if votes:
        layout.decimal = votes.most_common(1)[0][0]
        other = "." if layout.decimal == "," else ","
        layout.grouped = any(other in c and decimal_mark(c) == layout.decimal for c in cells)


def _titles(layout: Layout, above: list[Row], sample: list[list[str]]) -> list[str]:
    """The header's cells, if a row above the data can be one."""
    spaced = layout.separator in (table.SPACES, table.WIDE_SPACES)
    candidates = [headers.joined_titles(row.cells) if spaced else row.cells for row in above]
    widths = Counter(map(len, sample))
    layout.usual_width = widths.most_common(1)[0][0]
    if layout.split_angles is not None:
        candidates = [titles for titles in candidates if len(titles) <= layout.usual_width]
    for titles in reversed(candidates):
        fits = not spaced or len(titles) <= max(widths)
        if fits and headers.coordinate_columns(titles, layout.in_degrees):
            return titles
    return candidates[-1] if candidates and len(candidates[-1]) == layout.usual_width else []


def _no_coordinates() -> PointListError:
    return PointListError(
        tr("No row with two coordinates was found. Check the file, its separator and its CRS.")
    )
