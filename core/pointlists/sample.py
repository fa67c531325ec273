"""A list's title rows and header, and enough of its rows to stand for them all."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, parse_angle, shortened
from ..tables.dialect import HEAD, Dialect, TableSource, find_dialect
from ..tables.numbers import size_of
from ..tables.text import MAX_COLUMNS, Row, TableError, too_wide
from ..tables.titles import titles_over
from . import headers
from .layout import Options
from .remarks import Remarks, is_moment

_SPREAD = 200  # rows from all over the rest of the file, and at most as many unusual ones
_TITLE_ROWS = 40  # in which a header may follow titles that have numbers
_LETTERED = re.compile(r"[°º˚]|\d ?m( ?[ENDK])?$")

Sizer = Callable[[str], float]


class Sample(NamedTuple):
    source: TableSource
    dialect: Dialect
    above: list[Row]  # the title rows, with the header
    titles: list[str]
    rows: list[Row]
    skipped: Sequence[int] = ()  # the lines of page titles, counts and other remarks


def take_sample(
    source: TableSource,
    options: Options,
    in_degrees: bool,
    check_cancelled: Callable[[], None] = lambda: None,
    most: int | None = None,
) -> Sample:
    """Look through the whole list, or ``most`` rows of it. ``check_cancelled`` may raise."""
    size = cache(lambda text: _loose_size(text, in_degrees))
    start = max((options.first_line or 0) - 1, 1)
    dialect = find_dialect(source, lambda text: size(text) >= 0, options.separator, start)
    if dialect is None:
        raise _no_coordinates(islice(Dialect(" ").rows(source, start), _TITLE_ROWS))
    rest = islice(dialect.rows(source, start), most)
    above, rows = _part_titles(list(islice(rest, HEAD)), options.first_line, in_degrees, size)
    remarks, skipped = Remarks(row.text for row in above), list[int]()
    rows = list(_without(remarks, rows, skipped)) or rows
    rows += _telling(
        _without(remarks, rest, skipped), source.line_count // _SPREAD + 1, check_cancelled
    )
    if max(len(row.cells) for row in rows) > MAX_COLUMNS and any(
        any(row.cells[MAX_COLUMNS:]) for row in rows
    ):
        raise too_wide()
    data = [row for row in rows if sum(size(cell) >= 0 for cell in row.cells) >= 2] or rows
    dialect = dialect.aligned(data)
    if dialect.spans:
        rows, data = ([dialect.with_blanks(row) for row in some] for some in (rows, data))
    titles = _titles(above, data, dialect, in_degrees, size)
    return Sample(source, dialect, above, titles, rows, skipped)


def _without(remarks: Remarks, rows: Iterable[Row], skipped: list[int]) -> Iterator[Row]:
    for row in rows:
        if row.text in remarks:
            skipped.append(row.line)
        else:
            yield row


def _telling(rows: Iterator[Row], step: int, check_cancelled: Callable[[], None]) -> list[Row]:
    """Every ``step``-th row, and the first of each shape: heights may begin anywhere."""
    kept, shapes = [], set[tuple[int, ...]]()
    for count, row in enumerate(rows):
        cells = row.cells
        shape = len(cells), cells.count(""), row.text[-1].isdigit(), *map(str.isdigit, cells[-2:])
        if count % step == 0 or (shape not in shapes and len(shapes) < _SPREAD):
            shapes.add(shape)
            kept.append(row)
            check_cancelled()
    return kept


def _loose_size(text: str, in_degrees: bool) -> float:
    """The size of the number or angle in a cell; NaN if there is none."""
    size = size_of(text)
    if size >= 0 or not (in_degrees or _LETTERED.search(text)):
        return size
    try:
        return abs(parse_angle(text))
    except NotationError:
        return size_of(text.partition("m")[0].strip()) if _LETTERED.search(text) else math.nan


def _part_titles(
    rows: list[Row], first_line: int | None, in_degrees: bool, size: Sizer
) -> tuple[list[Row], list[Row]]:
    """Titles and data. A damaged first point must count as data, so that it is refused aloud."""

    def numbers(row: Row) -> int:
        return sum(size(cell) >= 0 for cell in row.cells)

    def coordinates(row: Row, least: float = 2100) -> int:  # a year in a title is no coordinate
        return sum(s > least or (in_degrees and s % 1 > 0) for s in map(size, row.cells))

    first = next((i for i, row in enumerate(rows) if coordinates(row) >= 2), None)
    if first is None:
        first = next((i for i, row in enumerate(rows) if numbers(row) >= 2), None)
    if first is None:
        raise _no_coordinates(rows[:_TITLE_ROWS])
    if first_line:
        start = sum(row.line < first_line for row in rows)
    else:
        # "Ada 10234 Parsel 5012" above a header is a title, for all its numbers.
        sure = (i for i, row in enumerate(rows[:_TITLE_ROWS]) if coordinates(row, 1e5) >= 2)
        head = list(enumerate(rows[: max(first, next(sure, 0))]))
        found = [i for i, row in head if _is_header(row, in_degrees, size)]
        if found:
            later = list(enumerate(rows))[found[-1] + 1 :]
            later = later[any(_numbers_columns(row) for _, row in later[:1]) :]
            data = (i for i, row in later if numbers(row) or _is_damaged_point(row))
        else:
            width = len(rows[first].cells)
            data = (
                i
                for i, row in enumerate(rows)
                if i == first
                or (
                    not row.text.startswith("#")
                    and (coordinates(row) or (numbers(row) >= 2 and len(row.cells) == width))
                )
            )
        start = next(data, len(rows))
    if start == len(rows):
        raise _no_coordinates()
    return rows[:start], rows[start:]


def _is_header(row: Row, in_degrees: bool, size: Sizer) -> bool:
    named = headers.coordinate_columns(row.cells, in_degrees)
    return named is not None and sum(size(cell) >= 0 for cell in row.cells) < 2


def _numbers_columns(row: Row) -> bool:
    """Official forms have 1, 2, 3, 4 under their titles."""
    cells = [cell.strip("()") for cell in row.cells if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_damaged_point(row: Row) -> bool:
    return not row.text.startswith("#") and bool(re.search(r"\d{3}|\d[.,°]\d", row.text))


def _titles(
    above: list[Row], data: list[Row], dialect: Dialect, in_degrees: bool, size: Sizer
) -> list[str]:
    """The header's cells, if a row above the data can be one."""
    usual = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    for index, row in reversed(list(enumerate(above))):
        if _is_header(row, in_degrees, size):
            titles = titles_over(row, data, dialect) or headers.joined_titles(row.cells)
            if index and not dialect.is_spaced:  # a cell merged over two rows is in the upper
                upper = above[index - 1].cells
                if len(upper) == len(titles) and sum(map(bool, upper)) > 1:
                    titles = [title or over for title, over in zip(titles, upper)]
            return titles
    last = above[-1].cells if above else []
    last = headers.joined_titles(last) if dialect.is_spaced else last
    is_heading = sum(map(bool, last)) < 2 or any(size(cell) >= 0 for cell in last)
    is_prose = dialect.is_spaced and not any(map(headers.has_role, last))
    return last if len(last) == usual and not (is_heading or is_prose) else []


def _no_coordinates(rows: Iterable[Row] = ()) -> TableError:
    """With the first of the ``rows`` that seems to have two, in a spelling that is not known."""
    problem = tr(
        "No row with two coordinates was found. Check the file, its separator and its CRS."
    )
    for row in rows:
        cells = [cell.strip() for cell in re.split(r"[;|\t]|, ", row.text)]
        cells = cells if len(cells) > 1 else re.split(r"\s+|,(?=.*\.)", row.text)
        long = [cell for cell in cells if sum(map(str.isdigit, cell)) > 4]
        unread = [cell for cell in long if math.isnan(size_of(cell)) and not is_moment(cell)]
        if len(unread) < 2:
            continue
        if _loose_size(unread[0], True) <= 360:
            hint = tr(
                "“{text}” in line {line} is an angle, which needs a geographic CRS such as "
                "EPSG:5252.",
                text=shortened(unread[0]),
                line=row.line,
            )
        else:
            hint = tr(
                "“{text}” in line {line} cannot be read. Write metres as 420000.25, and angles as "
                "29.049287 or 29:02:57.43.",
                text=shortened(unread[0]),
                line=row.line,
            )
        return TableError(f"{problem} {hint}")
    return TableError(problem)
