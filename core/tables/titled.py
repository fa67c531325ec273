"""A table with a header, whose columns the caller knows by their titles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ..i18n import tr
from ..notation import NotationError
from .dialect import HEAD, Dialect, TableSource, find_dialect
from .numbers import is_number
from .text import MAX_COLUMNS, Row, TableError, too_wide
from .titles import Vocabulary, joined_titles, titles_over

_HEADER_ROWS = 100  # among which the header is looked for


@dataclass(frozen=True)
class TitledTable:
    source: TableSource
    dialect: Dialect
    header: Row
    titles: list[str]

    def rows(self) -> Iterator[Row]:
        """The rows under the header, except comments and the header's repetitions."""
        for row in self.dialect.rows(self.source, self.header.line + 1):
            is_comment = row.text.startswith("#") and not any(map(is_number, row.cells))
            if not is_comment and row.text.split() != self.header.text.split():
                yield row

    def check_cells(self, row: Row) -> None:
        """Raise ``NotationError`` if a row's cells cannot be matched to the titles."""
        if not row.cells:
            raise NotationError(tr("A quotation mark is not closed."))
        if any(row.cells[len(self.titles) :]):
            raise NotationError(tr("The row has more cells than the list has columns."))
        if self.dialect.is_spaced and len(row.cells) < len(self.titles):
            raise NotationError(tr("A cell seems to be missing or extra."))


def read_table(source: TableSource, vocabulary: Vocabulary) -> TitledTable:
    """Find a table's dialect and its header, which is the row whose titles have the most roles."""
    dialect = find_dialect(source, is_number) or find_dialect(source, is_number, numbers=1)
    head = list(islice(dialect.rows(source), HEAD)) if dialect else []

    def count_roles(row: Row) -> int:
        is_spaced = dialect is not None and dialect.is_spaced
        cells = joined_titles(row.text.split(), vocabulary) if is_spaced else row.cells
        return len(set(map(vocabulary.role_of, cells)) - {None})

    header = max(head[:_HEADER_ROWS], key=count_roles, default=None)
    if dialect is None or header is None or count_roles(header) < 2:
        raise TableError(
            tr("No header with rows of numbers under it was found. Check the columns' titles.")
        )
    data = [row for row in head if row.line > header.line and any(map(is_number, row.cells))]
    dialect = dialect.aligned(data)
    if dialect.spans:
        data = [dialect.with_blanks(row) for row in data]
    titles = titles_over(header, data or [header], dialect, vocabulary)
    if titles is None:
        raise TableError(
            tr("The header has more titles than the rows have cells. Put a dash in empty cells.")
        )
    if len(titles) > MAX_COLUMNS:
        raise too_wide()
    return TitledTable(source, dialect, header, titles)
