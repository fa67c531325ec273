"""How a file's lines are cut: by a separator, inside a box, or in columns of fixed width."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from statistics import median_low
from typing import NamedTuple, Union

from ..i18n import tr
from .cells import BARS, SEPARATORS, SPACES, WIDE_SPACES, Line, cell_spans, rows
from .text import RecordTable, Row, TextFile, Worksheet

TableSource = Union[TextFile, Worksheet]
Span = tuple[int, int]

HEAD = 1000  # the lines that are looked at first
_TRIED = 150  # of those, the lines on which every separator is tried
# A number that is no part of a name.
_MEASURE = re.compile(r"(?<!\S)-?(?:\d+(?:[.,]\d+)+|\d{5,})(?!\S)")
_GLUED = re.compile(rf"^{_MEASURE.pattern}|\d[\d.,]{{6,}} \d[\d.,]{{6,}}|°.*°")
# The least share of the best separator's rows that another must serve. Wide spaces must serve
# them all, because aligned columns can close up to one space.
_LEAST_SHARE = {**dict.fromkeys(SEPARATORS, 0.3), ",": 0.5, WIDE_SPACES: 1.0}
_NO_DECIMAL_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,.*\d\.\d")
_ONE_BAR = str.maketrans(dict.fromkeys(BARS, "|"))


class Dialect(NamedTuple):
    separator: str
    boxed: bool = False  # whether lines begin and end with a bar
    spans: tuple[Span, ...] = ()  # of aligned columns, whose cells may be blank
    reshape: Callable[[Iterable[Row]], Iterator[Row]] | None = None  # into the usual shape

    @property
    def is_spaced(self) -> bool:
        return self.separator in (SPACES, WIDE_SPACES)

    def rows(self, source: TableSource, first_line: int = 1) -> Iterator[Row]:
        """The rows that hold anything, from a line on."""
        if self.reshape:
            shaped = self.reshape(self._replace(reshape=None).rows(source))
            return (row for row in shaped if row.line >= first_line)
        if isinstance(source, Worksheet):
            return (row for row in source.rows if row.line >= first_line)
        lines: Iterable[Line] = (line for line in source.lines() if line[0] >= first_line)
        found = rows(map(_unboxed, lines) if self.boxed else lines, self.separator)
        return map(self.with_blanks, found) if self.spans else found

    def with_blanks(self, row: Row) -> Row:
        """A row with each cell in the column that it stands in, if it keeps to the columns."""
        if len(row.cells) == len(self.spans) and len(row.text.rstrip()) > self.spans[-1][0]:
            return row
        cells = [""] * len(self.spans)
        for (start, end), cell in zip(cell_spans(row.text, self.separator), row.cells):
            under = [
                i for i, (left, right) in enumerate(self.spans) if start < right and left < end
            ]
            if len(under) != 1:
                return row
            column = under[0]
            left, right = self.spans[column]
            if cell[-1:].isdigit() and not cells[column] and start != left and end != right:
                return row  # it only happens to lie there
            ends_early = end == len(row.text.rstrip()) and column < len(cells) - 1
            if ends_early and start > left and all(cells[:column]) and not cells[column]:
                return row  # it may be the next column's, moved up by a cell that is left out
            cells[column] = f"{cells[column]} {cell}".strip()
        return Row(row.line, row.text, cells)

    def aligned(self, data: list[Row]) -> Dialect:
        """This dialect with spans, if the rows stand in columns and some cells are blank."""
        if self.reshape or not self.is_spaced:
            return self
        if not any("  " in row.text or "\t" in row.text for row in data):
            return self
        spans = column_spans(data, self.separator)
        if all(len(row.cells) == len(spans) for row in data):
            return self
        full = column_spans([row for row in data if len(row.cells) == len(spans)], self.separator)
        fixed = self._replace(spans=full if len(full) == len(spans) else spans)
        filled = [0] * len(spans)
        for row in data:
            for index, cell in enumerate(fixed.with_blanks(row).cells[: len(spans)]):
                if cell:
                    filled[index] += 1
                # Words may share a column, as in a name, but a measure has its own.
                if cell not in row.cells and _holds_a_measure(cell):
                    return self
        return fixed if sum(count >= 0.9 * len(data) for count in filled) >= 2 else self

    def describe(self, source: TableSource) -> str:
        """A sentence for the log that names the sheet, or the encoding and the separator."""
        if isinstance(source, RecordTable):
            return source.description
        if isinstance(source, Worksheet):
            return tr("Sheet: {name}.", name=source.name)
        names = {"\t": tr("tab"), SPACES: tr("spaces"), WIDE_SPACES: tr("two or more spaces")}
        name = names.get(self.separator, f"“{self.separator}”")
        return tr(
            "Encoding: {encoding}. Separator: {separator}.",
            encoding=source.encoding,
            separator=tr("columns of fixed width") if self.spans else name,
        )


def _holds_a_measure(cell: str) -> bool:
    return bool(_MEASURE.search(cell)) or "°" in cell or cell.replace(" ", "").isdigit()


def column_spans(data: list[Row], separator: str) -> tuple[Span, ...]:
    """The stretches of a line in which any of the rows has something."""
    spans: list[Span] = []
    for start, end in sorted({span for row in data for span in cell_spans(row.text, separator)}):
        if spans and start <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(end, spans[-1][1])
        else:
            spans.append((start, end))
    return tuple(spans)


def find_dialect(
    source: TableSource,
    is_number: Callable[[str], bool],
    separator: str | None = None,
    first_line: int = 1,
    numbers: int = 2,
) -> Dialect | None:
    """The dialect that gives most rows that many ``numbers``; None if no row has them."""
    if isinstance(source, Worksheet):
        return Dialect("\t")
    lines = list(islice((line for line in source.lines() if line[0] >= first_line), HEAD))
    boxed = _is_boxed(lines)
    if boxed:
        lines = list(map(_unboxed, lines))
    if separator is None:
        has_open_quotes = any(text.count('"') % 2 for _, text in lines)  # then no line may be left
        tried = lines if has_open_quotes else lines[:: len(lines) // _TRIED + 1]
        separator = find_separator(tried, is_number, numbers)
    return None if separator is None else Dialect(separator, boxed)


def _is_boxed(lines: list[Line]) -> bool:
    """Whether the lines are a table drawn in a box, whose outer bars separate no cells."""
    texts = [text.strip() for _, text in lines]
    if any("│" in text for text in texts):
        return True
    barred = [text for text in texts if text[0] in BARS]
    if not any(character.isdigit() for text in barred for character in text):
        return False
    # A list whose first cell is sometimes empty has lines that begin with a bar too.
    if any("|" in text and text[0] not in BARS + "+-" for text in texts):
        return False
    has_rules = len(list(rows(lines, SPACES))) < len(lines)
    return has_rules or all(text[-1] in BARS for text in barred)


def find_separator(
    lines: list[Line], is_number: Callable[[str], bool], numbers: int = 2
) -> str | None:
    """The separator that gives most rows their numbers, and the fewest cells that are none."""
    words = {one: _count_words(lines, one, is_number, numbers) for one in SEPARATORS}
    most = max(map(len, words.values()))
    if not most:
        return None
    serving = [one for one in SEPARATORS if len(words[one]) >= _LEAST_SHARE[one] * most]
    if len(words[SPACES]) == most and not any(_NO_DECIMAL_COMMA.search(t) for _, t in lines):
        serving = [separator for separator in serving if separator != ","]  # they are decimal
    explicit = [separator for separator in serving if separator in "\t;|"]
    return min(explicit or serving, key=lambda separator: median_low(words[separator]))


def _count_words(
    lines: list[Line], separator: str, is_number: Callable[[str], bool], numbers: int
) -> list[int]:
    """For each row that a separator gives that many ``numbers``, how many other cells it has."""

    def is_glued(cell: str) -> bool:  # "85.20 AĞAÇ" is a height and a code, not one cell
        return " " in cell and bool(_GLUED.search(cell)) and not is_number(cell)

    table = [[cell for cell in row.cells if cell] for row in rows(lines, separator)]
    if separator == WIDE_SPACES and sum(any(map(is_glued, row)) for row in table) > len(table) / 3:
        return []
    found = [sum(map(is_number, row)) for row in table]
    return [len(row) - count for row, count in zip(table, found) if count >= numbers]


def _unboxed(line: Line) -> Line:
    return line[0], line[1].translate(_ONE_BAR).strip().removeprefix("|").removesuffix("|")
