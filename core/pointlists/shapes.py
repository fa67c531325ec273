"""Brings a list into the usual shape: one point in each row, and each coordinate in one cell.

``in_usual_shape`` turns a table and parts its pairs before any sample is taken. ``regroup_rows``
does what needs the sample's titles.
"""

from __future__ import annotations

import re
from itertools import islice
from statistics import median_low
from typing import NamedTuple

import numpy as np

from ..angle_grammar import is_whole_in_letters
from ..tables.cells import SPACES
from ..tables.dialect import Dialect, TableSource
from ..tables.numbers import size_of
from ..tables.text import Row, Worksheet
from . import headers
from .across import find_across
from .evidence import cell_at
from .header_row import names_coordinates
from .layout import RowShape, SplitAngles, Titles
from .paired_cells import find_paired_cells
from .untitled import find_split_angles, unclear_columns

_TRIED = 60  # rows
_ACROSS_LINES = 1000  # at most; such a table is turned in memory
_ONE_ANGLE = re.compile(r"[A-Z-]? ?[01]?\d\d?(?:[.,]\d{4,}°?|\s?°[^°]*|:\d\d:[\d.,]+)(?: ?[A-Z])?")


class Regrouped(NamedTuple):
    """A sample's rows and titles, and the shape by which they were regrouped."""

    rows: list[list[str]]
    titles: Titles
    shape: RowShape


def in_usual_shape(
    source: TableSource, dialect: Dialect | None, separator: str | None, first_line: int
) -> Dialect | None:
    """The ``dialect`` that was found, or one that reshapes the rows. ``separator`` is as stated."""

    def head(one: Dialect) -> list[Row]:
        return list(islice(one.rows(source, first_line), _TRIED))

    if dialect is not None:
        rows, is_short = head(dialect), source.line_count <= _ACROSS_LINES
        if is_short and (across := find_across(rows, dialect.is_spaced)):
            return dialect._replace(reshape=across)
        if _has_coordinate_columns(rows, dialect):
            return dialect  # a pair beside them is an attribute
    for one in _separators(source, separator):
        candidate = (dialect or Dialect(one))._replace(separator=one)
        paired = find_paired_cells(head(candidate), candidate.is_spaced)
        # A whole line is a pair only where no separator would make two cells of it.
        is_cut = paired and paired.width > 1
        if paired and (is_cut or dialect is None or candidate == dialect):
            return candidate._replace(reshape=paired)
    return dialect


def _has_coordinate_columns(rows: list[Row], dialect: Dialect) -> bool:
    """Whether the rows have two cells that are as large, or as fine, as only coordinates are."""

    def is_coordinate(cell: str) -> bool:
        return size_of(cell) > 1e5 or _ONE_ANGLE.fullmatch(cell) is not None

    if dialect.separator == "," and all(";" in row.text for row in rows):
        return False  # they were cut at their decimal commas
    if (
        sum(":" not in row.cells and sum(map(is_coordinate, row.cells)) >= 2 for row in rows)
        > len(rows) / 4
    ):
        return True
    return not dialect.is_spaced and any(names_coordinates(row, False, size_of) for row in rows)


def _separators(source: TableSource, stated: str | None) -> list[str]:
    """Those that may stand around a pair. The one that was found may be the pair's own."""
    if isinstance(source, Worksheet):
        return ["\t"]
    return [stated] if stated else ["\t", ";", "|", ",", SPACES]


def regroup_rows(rows: list[Row], titles: Titles, dialect: Dialect, in_degrees: bool) -> Regrouped:
    """Part blocks that stand side by side, and join angles that take several cells."""
    table = Regrouped([row.cells for row in rows], titles, RowShape())
    table = _with_blocks_parted(table, in_degrees)
    if in_degrees:
        table = _with_angles_joined(table, dialect.separator)
    if dialect.is_spaced:
        table = _without_unplaced_header(table)
    if dialect.separator == ",":
        table = _without_overlong_rows(table, in_degrees)
    return table


def _with_blocks_parted(table: Regrouped, in_degrees: bool) -> Regrouped:
    width = _block_width(table.titles, table.rows, in_degrees)
    if not width:
        return table
    shape = RowShape(block_width=width)
    return Regrouped(
        rows=[block for cells in table.rows for block in shape.blocks(cells)],
        titles=Titles(header=table.titles.header[:width], stated=table.titles.stated[:width]),
        shape=shape,
    )


def _block_width(titles: Titles, rows: list[list[str]], in_degrees: bool) -> int:
    """The width of a block, if the titles repeat and each block has points of its own; else 0."""
    words = titles.deciding
    periods = (size for size in range(2, len(words) - 1) if words[size:] == words[:-size])
    width = next(periods, 0)
    named = headers.coordinate_columns(words[:width], in_degrees)
    if named is None or max(named.both) + width >= len(words):
        return 0
    if titles.stated:
        return width
    if sum(len(row) > len(words) for row in rows) > len(rows) / 2:
        return 0  # some titles stand over several cells

    # The same names twice, or places that all differ by one shift, are two datums.
    names, east = headers.name_columns(words[:width]).ranked, named.east[0]
    if not names:
        return 0
    name = names[0]
    full = [row for row in rows if any(row[width:]) and len(row) > width + east]
    if any(name + width < len(row) and row[name + width] == row[name] for row in full):
        return 0
    shifts = [size_of(row[east + width]) - size_of(row[east]) for row in full]
    is_one_shift = len(shifts) > 2 and 0 < np.ptp(shifts) < (1e-5 if in_degrees else 1)
    return 0 if is_one_shift else width


def _with_angles_joined(table: Regrouped, separator: str) -> Regrouped:
    rows, (header, stated) = table.rows, table.titles
    split = _stated_split(stated) if stated else _only_split(rows)
    if split is None:
        return table
    stated = split.join_titles(stated)
    if stated and separator == SPACES:
        split = _in_cells(split, rows)
    if split.size == 1:
        return table._replace(titles=Titles(header, stated))
    joined_width = max(map(len, rows)) - 2 * (split.size - 1)
    return Regrouped(
        rows=list(map(split.join, rows)),
        titles=Titles(
            header=split.join_titles(header) if len(header) > joined_width else header,
            stated=stated,
        ),
        shape=table.shape._replace(split_angles=split),
    )


def _stated_split(words: list[str]) -> SplitAngles | None:
    """The split that the columns option states, as in "name, lat, lat, lat, lon, lon, lon"."""
    named = headers.coordinate_columns(words, in_degrees=True)
    if named is None or not len(named.east) == len(named.north) > 1:
        return None
    split = SplitAngles(at=min(named.both), size=len(named.east))
    if any(own[-1] - own[0] != split.size - 1 for own in (named.east, named.north)):
        raise unclear_columns()
    return split


def _only_split(rows: list[list[str]]) -> SplitAngles | None:
    """The split that the rows show. A second pair of such angles stops it."""
    split = find_split_angles(rows)
    if split and find_split_angles([row[split.at + 2 * split.size :] for row in rows]):
        raise unclear_columns()
    return split


def _in_cells(split: SplitAngles, rows: list[list[str]]) -> SplitAngles:
    """A stated split in cells, where it counts the words of 40d 59m 27s, which are one cell."""
    cells = [cell_at(row, split.at) for row in rows]
    spaces = median_low(cell.count(" ") if is_whole_in_letters(cell) else 0 for cell in cells)
    return split._replace(size=split.size - spaces) if spaces < split.size else split


def _without_unplaced_header(table: Regrouped) -> Regrouped:
    """Drop a header with more titles than the rows have cells, unless the last ones are spare.

    Some column is blank throughout, or a title has several words, and nothing says which.
    """
    header, width = table.titles.header, max(map(len, table.rows))
    if len(header) <= width or _only_last_are_blank(header, width):
        return table
    return table._replace(titles=table.titles._replace(header=[]))


def _only_last_are_blank(header: list[str], width: int) -> bool:
    """Whether the coordinates follow a name at most, and end within the rows' ``width``."""
    named = headers.coordinate_columns(header, in_degrees=False)
    names = headers.name_columns(header).ranked
    if named is None or min(named.both) != len(names) or len(names) > 1:
        return False
    return max(named.both) < width


def _without_overlong_rows(table: Regrouped, in_degrees: bool) -> Regrouped:
    """Empty the rows with more cells than titles: they were probably cut at decimal commas."""
    header = table.titles.header
    if table.titles.stated or not headers.coordinate_columns(header, in_degrees):
        return table
    return table._replace(rows=[[] if any(row[len(header) :]) else row for row in table.rows])
