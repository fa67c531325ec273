"""Which of the rows above the points is the header. A comment or a title is none."""

from __future__ import annotations

from collections import Counter
from statistics import median

from ..tables.dialect import Dialect
from ..tables.text import Row
from ..tables.titles import titles_over
from . import headers
from .callbacks import CellSize
from .remarks import COMMENT_MARKS, is_comment

_NATIONAL = 100_000  # metres; only a coordinate is larger
_TRIED = 25  # rows
_KINDS_OF_LIST = {"listesi", "cizelgesi", "tablosu", "raporu", "ozeti", "list", "table", "report"}


def names_coordinates(row: Row, in_degrees: bool, size: CellSize, is_spaced: bool = False) -> bool:
    """Whether a row has the titles of two coordinates, and is no point."""
    named = headers.coordinate_columns(row.cells, in_degrees)
    if named is None and is_spaced:  # long titles close up, where the numbers stand wide apart
        named = headers.coordinate_columns(row.text.split(), in_degrees)
    return named is not None and sum(size(cell) >= 0 for cell in row.cells) < 2


def find_header(
    above: list[Row], data: list[Row], dialect: Dialect, in_degrees: bool, size: CellSize
) -> tuple[Row | None, list[str]]:
    """The header and its titles, if a row above the data can be one."""
    if not above:
        return None, []
    usual = Counter(len(row.cells) for row in data).most_common(1)[0][0]
    national = _national_columns([row for row in data if len(row.cells) == usual], size)
    for index, row in reversed(list(enumerate(above))):
        if _is_heading(row, dialect) or not names_coordinates(
            row, in_degrees, size, dialect.is_spaced
        ):
            continue
        for spelling in _spellings(row, dialect):
            titles = titles_over(spelling, data, dialect) or headers.joined_titles(spelling.cells)
            if index and not dialect.is_spaced:
                titles = _with_merged_titles(titles, above[index - 1].cells)
            # Any words can be cut at their spaces, so there the titles must prove themselves.
            if is_comment(row.text):
                is_whole = len(titles) == usual or not dialect.is_spaced
                is_header = is_whole and _stand_over_coordinates(titles, national, in_degrees)
            elif (
                dialect.is_spaced
                and len(titles) == usual
                and not all(map(headers.has_role, titles))
            ):
                is_header = _stand_over_coordinates(titles, national, in_degrees)
            else:
                is_header = True
            if is_header:
                return row, titles
    last = above[-1]
    titles = headers.joined_titles(last.cells) if dialect.is_spaced else last.cells
    are_words = sum(map(bool, titles)) > 1 and not any(size(cell) >= 0 for cell in titles)
    if len(titles) != usual or not are_words or _is_heading(last, dialect):
        return None, []
    if dialect.is_spaced or is_comment(last.text):
        known = {index for index, title in enumerate(titles) if headers.has_role(title)}
        if len(known) < 2 or known & national or names_coordinates(last, in_degrees, size):
            return None, []
    return last, titles


def _is_heading(row: Row, dialect: Dialect) -> bool:
    """Whether a row ends as the name of a whole list does: "Enlem ve Boylam Listesi"."""
    return dialect.is_spaced and bool(_KINDS_OF_LIST.intersection(headers.words_of(row.text)[-1:]))


def _spellings(row: Row, dialect: Dialect) -> list[Row]:
    """A row without its comment mark, and with it too if # may be the title of the names."""
    if not (is_comment(row.text) and dialect.is_spaced):
        return [row]
    marks = "".join(COMMENT_MARKS)
    cells = [cell for cell in (row.cells[0].lstrip(marks).strip(), *row.cells[1:]) if cell]
    unmarked = Row(row.line, row.text.lstrip(marks).rjust(len(row.text)), cells)
    return [unmarked, row] if all(map(headers.has_role, cells)) else [unmarked]


def _with_merged_titles(titles: list[str], upper: list[str]) -> list[str]:
    """A cell that is merged over two rows has its text in the upper."""
    if len(upper) == len(titles) and sum(map(bool, upper)) > 1:
        return [title or over for title, over in zip(titles, upper)]
    return titles


def _national_columns(rows: list[Row], size: CellSize) -> set[int]:
    """The columns whose numbers are as large as a national grid's coordinates."""
    columns = zip(*(row.cells for row in rows[:_TRIED]))
    return {
        index
        for index, cells in enumerate(columns)
        if median(size(cell) > _NATIONAL for cell in cells) > 0.5
    }


def _stand_over_coordinates(titles: list[str], national: set[int], in_degrees: bool) -> bool:
    """Whether titles name a pair, which stands over the national grid's if there is one."""
    pairs = headers.titled_pairs(titles, in_degrees)
    if len(national) < 2:
        return bool(pairs)
    return any(one.is_angular or set(one.pair.columns) <= national for one in pairs)
