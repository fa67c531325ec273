"""A table with a header, whose columns the caller knows by their titles."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from ..i18n import tr
from ..notation import NotationError, shortened
from .dialect import HEAD, Dialect, TableSource, find_dialect
from .numbers import NumberFormat, is_blank, is_number
from .text import MAX_COLUMNS, Row, TableError, Worksheet, too_wide
from .titles import Vocabulary, joined_titles, titles_over

_EVIDENCE = 20_000  # rows, spread over the file, that settle its number formats


@dataclass(frozen=True)
class TitledTable:
    source: TableSource
    dialect: Dialect
    header: Row
    titles: list[str]
    columns: dict[str, int]  # of the roles that were found
    formats: dict[str, NumberFormat]

    def rows(self) -> Iterator[Row]:
        """The rows under the header, except comments and the header's repetitions."""
        for row in self.dialect.rows(self.source, self.header.line + 1):
            is_comment = row.text.startswith("#") and not any(map(is_number, row.cells))
            if not is_comment and row.text.split() != self.header.text.split():
                yield row

    def text(self, row: Row, role: str) -> str:
        """A role's cell; empty if the table has no such column, or the cell is dashes.

        Raises ``NotationError`` if the row's cells cannot be matched to the titles.
        """
        if not row.cells:
            raise NotationError(tr("A quotation mark is not closed."))
        if any(row.cells[len(self.titles) :]):
            raise NotationError(tr("The row has more cells than the list has columns."))
        if self.dialect.is_spaced and len(row.cells) < len(self.titles):
            raise NotationError(tr("A cell seems to be missing or extra."))
        index = self.columns.get(role, len(row.cells))
        cell = row.cells[index] if index < len(row.cells) else ""
        return "" if is_blank(cell) else cell

    def number(self, row: Row, role: str, largest: float | None = None) -> float:
        """A role's number; NaN if there is none. See ``NumberFormat.read``."""
        text = self.text(row, role)
        return self.formats[role].read(text, largest) if text else math.nan


def read_table(
    source: TableSource,
    vocabulary: Vocabulary,
    numeric: Collection[str],
    separator: str | None = None,
    decimal: str | None = None,
) -> TitledTable:
    """Find the header, and settle the formats of the ``numeric`` roles. None is required."""
    dialect = find_dialect(source, is_number, separator)
    dialect = dialect or find_dialect(source, is_number, separator, numbers=1)
    head = list(islice(dialect.rows(source), HEAD)) if dialect else []

    def roles_in(row: Row) -> int:
        spaced = dialect is not None and dialect.is_spaced
        cells = joined_titles(row.text.split(), vocabulary) if spaced else row.cells
        return len(vocabulary.columns(cells))

    header = max(head[:100], key=roles_in, default=None)
    if dialect is None or header is None or roles_in(header) < 2:
        raise TableError(
            tr("No header with rows of numbers under it was found. Check the columns' titles.")
        )
    data = [row for row in head if row.line > header.line and any(map(is_number, row.cells))]
    dialect = dialect.aligned(data)
    data = [dialect.with_blanks(row) for row in data] if dialect.spans else data
    titles = titles_over(header, data or [header], dialect, vocabulary)
    if titles is None:
        raise TableError(
            tr("The header has more titles than the rows have cells. Put a dash in empty cells.")
        )
    if len(titles) > MAX_COLUMNS:
        raise too_wide()
    columns = {}
    for role, (index, *others) in vocabulary.columns(titles).items():
        if others:
            raise TableError(
                tr(
                    "The columns “{first}” and “{second}” mean the same. Rename one.",
                    first=shortened(titles[index]),
                    second=shortened(titles[others[0]]),
                )
            )
        columns[role] = index
    formats = dict.fromkeys(columns, NumberFormat(decimal, True))
    if decimal is None:
        step = source.line_count // _EVIDENCE + 1
        rows = list(islice(dialect.rows(source, header.line + 1), 0, None, step))
        cells = {
            role: [row.cells[index] for row in rows if index < len(row.cells)]
            for role, index in columns.items()
            if role in numeric
        }
        common = usual_format(source, dialect, [cell for own in cells.values() for cell in own])
        formats = {role: common.for_column(cells.get(role, [])) for role in columns}
    return TitledTable(source, dialect, header, titles, columns, formats)


def usual_format(source: TableSource, dialect: Dialect, cells: list[str]) -> NumberFormat:
    """What cells prove. If nothing, a sheet and a list with commas have decimal points."""
    proved = NumberFormat.proved_by(cells)
    implied = isinstance(source, Worksheet) or dialect.separator == ","
    implied = implied and not any("," in cell for cell in cells)
    return NumberFormat(".") if implied and proved.decimal is None else proved
