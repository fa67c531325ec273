"""A list's title rows and header, and enough of its rows to stand for them all."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, parse_angle, shortened
from ..tables.dialect import HEAD, Dialect, TableSource, find_dialect
from ..tables.numbers import size_of
from ..tables.text import MAX_COLUMNS, RecordTable, Row, TableError, Worksheet, too_wide
from .callbacks import CancelCheck, CellSize, never_cancelled
from .header_row import find_header, names_coordinates
from .layout import Options
from .paired_cells import numbers_in
from .remarks import COMMENT_MARKS, Remarks, is_comment, is_date_or_time
from .shapes import in_usual_shape

_SPREAD = 200  # rows from all over the rest of the file, and at most as many unusual ones
_TITLE_ROWS = 40  # in which a header may follow titles that have numbers
_LETTERED = re.compile(r"[°º˚]|\d ?m( ?[ENDK])?$")


class Sample(NamedTuple):
    source: TableSource
    dialect: Dialect
    above: list[Row]  # the title rows, with the header
    titles: list[str]
    rows: list[Row]
    skipped: Sequence[int] = ()  # the lines of page titles, counts and other remarks
    header: Row | None = None  # the row that the titles come from

    @property
    def is_ncn(self) -> bool:
        return self.source.path.suffix.lower() == ".ncn"

    @property
    def is_worksheet(self) -> bool:
        return isinstance(self.source, Worksheet)


def take_sample(
    source: TableSource,
    options: Options,
    in_degrees: bool,
    *,
    check_cancelled: CancelCheck = never_cancelled,
    most: int | None = None,
) -> Sample:
    """Look through the whole list, or ``most`` rows of it. ``check_cancelled`` may raise."""
    if isinstance(source, RecordTable):
        rows = source.rows[:HEAD] + _spread_rows(
            iter(source.rows[HEAD:most]), len(source.rows) // _SPREAD + 1, check_cancelled
        )
        return Sample(source, Dialect("\t"), [], source.titles, rows)
    size = cache(lambda text: _loose_size(text, in_degrees))
    start = max((options.first_line or 0) - 1, 1)
    dialect = find_dialect(source, lambda text: size(text) >= 0, options.separator, start)
    dialect = in_usual_shape(source, dialect, options.separator, start)
    if dialect is None:
        raise _no_coordinates(islice(Dialect(" ").rows(source, start), _TITLE_ROWS))
    rest = islice(dialect.rows(source, start), most)
    head = list(islice(rest, HEAD))
    above, rows = _split_off_titles(head, options.first_line, in_degrees, size, dialect.is_spaced)
    remarks, skipped = Remarks([row.text for row in above]), list[int]()
    rows = list(_without_remarks(remarks, rows, skipped)) or rows
    rows += _spread_rows(
        _without_remarks(remarks, rest, skipped), source.line_count // _SPREAD + 1, check_cancelled
    )
    if max(len(row.cells) for row in rows) > MAX_COLUMNS and any(
        any(row.cells[MAX_COLUMNS:]) for row in rows
    ):
        raise too_wide()
    data = [row for row in rows if sum(size(cell) >= 0 for cell in row.cells) >= 2] or rows
    dialect = dialect.aligned(data)
    if dialect.spans:
        rows, data = ([dialect.with_blanks(row) for row in some] for some in (rows, data))
    header, titles = find_header(above, data, dialect, in_degrees, size)
    return Sample(source, dialect, above, titles, rows, skipped, header)


def may_hold_points(sheet: Worksheet) -> bool:
    """Whether any row has what could be two coordinates, in any CRS. A sheet of notes has none."""

    def is_measure(cell: str) -> bool:
        size = _loose_size(cell, in_degrees=True)
        return (size > 1e4 or size % 1 > 0) and not is_date_or_time(cell)

    return any(
        sum(map(is_measure, row.cells)) >= 2
        or any(map(numbers_in, row.cells))
        or names_coordinates(row, False, size_of)
        for row in sheet.rows[:HEAD]
    )


def _without_remarks(remarks: Remarks, rows: Iterable[Row], skipped: list[int]) -> Iterator[Row]:
    """The rows that are no remarks. The lines of the others are added to ``skipped``."""
    for row in rows:
        if row.text in remarks:
            skipped.append(row.line)
        else:
            yield row


def _spread_rows(rows: Iterator[Row], step: int, check_cancelled: CancelCheck) -> list[Row]:
    """Every ``step``-th row, and the first of each shape: heights may begin anywhere."""
    kept, shapes, comments = [], set[tuple[int, ...]](), set[str]()
    for count, row in enumerate(rows):
        cells = row.cells
        shape = len(cells), cells.count(""), row.text[-1].isdigit(), *map(str.isdigit, cells[-2:])
        if (
            row.text.startswith(COMMENT_MARKS)
            and len(comments) < _SPREAD
            and row.text not in comments
        ):
            comments.add(row.text)  # any of them may name another CRS
            kept.append(row)
        elif count % step == 0 or (shape not in shapes and len(shapes) < _SPREAD):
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


def _split_off_titles(
    rows: list[Row], first_line: int | None, in_degrees: bool, size: CellSize, is_spaced: bool
) -> tuple[list[Row], list[Row]]:
    """Split rows into titles and data. A damaged first point is data, to be refused aloud."""

    def numbers(row: Row) -> int:
        return sum(size(cell) >= 0 for cell in row.cells)

    def coordinates(row: Row, least: float = 2100) -> int:  # a year in a title is no coordinate
        return sum(s > least or (in_degrees and s % 1 > 0) for s in map(size, row.cells))

    def after_header(header: int) -> int:
        start = header + 1
        if start < len(rows) and _numbers_columns(rows[start]):
            start += 1
        later = range(start, len(rows))
        return next((i for i in later if numbers(rows[i]) or _is_damaged_point(rows[i])), len(rows))

    def without_header(first: int) -> int:
        for index, row in enumerate(rows[:first]):
            is_like_a_point = numbers(row) >= 2 and len(row.cells) == len(rows[first].cells)
            if not is_comment(row.text) and (coordinates(row) or is_like_a_point):
                return index
        return first

    first = next((i for i, row in enumerate(rows) if coordinates(row) >= 2), None)
    if first is None:
        first = next((i for i, row in enumerate(rows) if numbers(row) >= 2), None)
    if first is None:
        raise _no_coordinates(rows[:_TITLE_ROWS])
    if first_line:
        start = sum(row.line < first_line for row in rows)
    else:
        # "Ada 10234 Parsel 5012" above a header is a title, for all its numbers.
        plain = ((i, row) for i, row in enumerate(rows[:_TITLE_ROWS]) if not is_comment(row.text))
        sure = (i for i, row in plain if coordinates(row, least=1e5) >= 2)
        head = rows[: max(first, next(sure, 0))]
        found = [
            i for i, row in enumerate(head) if names_coordinates(row, in_degrees, size, is_spaced)
        ]
        start = after_header(found[-1]) if found else without_header(first)
    if start == len(rows):
        raise _no_coordinates()
    return rows[:start], rows[start:]


def _numbers_columns(row: Row) -> bool:
    """Whether a row only numbers the columns, as official forms do under their titles."""
    cells = [cell.strip("()") for cell in row.cells if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_damaged_point(row: Row) -> bool:
    return not is_comment(row.text) and bool(re.search(r"\d{3}|\d[.,°]\d", row.text))


def _no_coordinates(rows: Iterable[Row] = ()) -> TableError:
    """The stop for a list without points. It shows a row that may have them in another spelling."""
    problem = tr(
        "No row with two coordinates was found. Check the file, its separator and its CRS."
    )
    for row in rows:
        cells = [cell.strip() for cell in re.split(r"[;|\t]|, ", row.text)]
        cells = cells if len(cells) > 1 else re.split(r"\s+|,(?=.*\.)", row.text)
        long = [cell for cell in cells if sum(map(str.isdigit, cell)) > 4]
        unread = [cell for cell in long if math.isnan(size_of(cell)) and not is_date_or_time(cell)]
        if len(unread) < 2:
            continue
        if _loose_size(unread[0], in_degrees=True) <= 360:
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
