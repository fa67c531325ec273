"""A table's rows as cells, from a layer or through the table reader alike."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice, zip_longest
from typing import NamedTuple, Protocol, Union

from qgis.core import QgsFeature, QgsField, QgsFields

from ...core.fieldbooks.book import Notation
from ...core.i18n import tr
from ...core.notation import NotationError
from ...core.tables.text import Row, Worksheet
from ...core.tables.titled import TitledTable
from ..attributes.fields import as_text, free_name
from ..compat import INTEGER, REAL, TEXT
from ..progress import Progress
from .batch_reader import BatchReader
from .layers import BATCH_FEATURES

Cells = list[Union[str, float]]

_PLAIN_NUMBER = re.compile(r"(-?(0|[1-9]\d{0,14})(\.\d+)?)?", re.ASCII)


class RowBatch(NamedTuple):
    numbers: list[int]  # feature ids, or a file's lines
    cells: list[Cells]  # one under each title
    features: list[QgsFeature]  # the same rows, for an output; they outlive the batch
    faults: dict[int, str]  # why a row, whose cells are left empty, cannot be read


class Rows(Protocol):
    name: str
    titles: list[str]
    fields: QgsFields
    implied_decimal: str | None  # the mark of numbers that prove none
    notation: Notation | None  # where the file itself says how it is written

    def place(self, number: int) -> str:
        """What a message calls a row."""

    def sample(self) -> Iterator[Cells]:
        """The rows again, for a look ahead."""

    def batches(self) -> Iterator[RowBatch]: ...


class LayerRows:
    """Rows as QGIS has read them."""

    def __init__(self, reader: BatchReader) -> None:
        self._feed, self.name, self.fields = reader, reader.source.name, reader.source.fields
        self.titles: list[str] = self.fields.names()
        self.implied_decimal: str | None = "."
        self.notation: Notation | None = None

    def place(self, number: int) -> str:
        return tr("Feature {id}", id=number)

    def sample(self) -> Iterator[Cells]:
        source = self._feed.source
        return map(_cells, source.snapshot.getFeatures(source.request))

    def batches(self) -> Iterator[RowBatch]:
        for batch in self._feed.batches():
            rows = list(map(QgsFeature, batch.features))  # the reader reuses its own
            ids = [row.id() for row in rows]
            yield RowBatch(numbers=ids, cells=list(map(_cells, rows)), features=rows, faults={})


def _cells(feature: QgsFeature) -> Cells:
    values = feature.attributes()
    return [value if type(value) in (int, float) else as_text(value).strip() for value in values]


class FileRows:
    """Rows as they are written. Set ``kept`` to the lines that a selection or a filter leaves.

    ``is_unit`` knows a second row of titles. Columns named in ``numeric`` become number fields,
    where that changes no value.
    """

    def __init__(
        self,
        table: TitledTable,
        progress: Progress,
        is_unit: Callable[[str], bool],
        numeric: Collection[str] = (),
    ) -> None:
        self._table, self._progress, self.name = table, progress, table.source.path.name
        self.kept: Collection[int] | None = None
        self.notation: Notation | None = None
        self.titles, self._unit_rows = list(table.titles), 0
        units = next(table.rows(), table.header).cells
        if units and all(map(is_unit, filter(None, units))):
            self._unit_rows = 1
            if not table.dialect.is_spaced or len(units) == len(self.titles):
                pairs = zip_longest(self.titles, units[: len(self.titles)], fillvalue="")
                self.titles = [" ".join(filter(None, pair)) for pair in pairs]
        has_points = isinstance(table.source, Worksheet) or table.dialect.separator == ","
        self.implied_decimal: str | None = "." if has_points else None
        self.fields = self._fields(numeric)

    def place(self, number: int) -> str:
        return tr("Line {line}", line=number)

    def sample(self) -> Iterator[Cells]:
        return ([*self._split(row)[0]] for row in self._rows())

    def batches(self) -> Iterator[RowBatch]:
        rows = (row for row in self._rows() if self.kept is None or row.line in self.kept)
        parsers = [{REAL: float, INTEGER: int}.get(field.type(), str) for field in self.fields]
        while part := list(islice(rows, BATCH_FEATURES)):
            self._progress.stop_if_cancelled()
            batch = RowBatch(numbers=[row.line for row in part], cells=[], features=[], faults={})
            for row in part:
                cells, fault = self._split(row)
                feature = QgsFeature(self.fields, row.line)
                feature.setAttributes(
                    [parse(cell) if cell else None for parse, cell in zip(parsers, cells)]
                )
                batch.cells.append([*cells])
                batch.features.append(feature)
                if fault:
                    batch.faults[row.line] = fault
            yield batch
            self._progress.show(part[-1].line / self._table.source.line_count)

    def _rows(self) -> Iterator[Row]:
        return islice(self._table.rows(), self._unit_rows, None)

    def _split(self, row: Row) -> tuple[list[str], str]:
        """A cell for each title, or the reason why not."""
        empty = [""] * len(self.titles)
        try:
            self._table.check_cells(row)
        except NotationError as error:
            return empty, str(error)
        # A decimal comma among commas pushes digits into a last column that was empty.
        width = len(self.titles)
        overflows = self._table.dialect.separator == "," and len(row.cells) > width
        if overflows and row.cells[width - 1].isdigit() and row.cells[width - 2].isdigit():
            return empty, tr("A cell seems to be missing or extra.")
        return (row.cells + empty)[:width], ""

    def _fields(self, numeric: Collection[str]) -> QgsFields:
        kinds = {i: INTEGER for i, title in enumerate(self.titles) if title in numeric}
        for row in self._rows() if kinds else ():
            cells = self._split(row)[0]
            kinds = {
                index: REAL if "." in cells[index] else kind
                for index, kind in kinds.items()
                if _PLAIN_NUMBER.fullmatch(cells[index])
            }
        fields = QgsFields()
        for index, title in enumerate(self.titles):
            name = free_name(" ".join(title.split()) or f"field_{index + 1}", fields.names())
            fields.append(QgsField(name, kinds.get(index, TEXT)))
        return fields
