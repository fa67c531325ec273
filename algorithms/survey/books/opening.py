"""From what the user gave to a field book's rows and columns."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from qgis.core import QgsFeatureRequest

from ....core.advice import advised
from ....core.errors import TekDilimError
from ....core.fieldbooks.book import FieldBook, Notation
from ....core.fieldbooks.findings import Findings
from ....core.fieldbooks.titles import (
    HEIGHTS,
    VOCABULARY,
    Wanted,
    columns_used,
    find_columns,
    label_of,
)
from ....core.i18n import tr
from ....core.instruments.book import MEASURES, book_table, is_in_gon
from ....core.instruments.files import read_recording
from ....core.instruments.recording import Recording
from ....core.tables import dialect
from ....core.tables.text import Row, TableError
from ....core.tables.titled import TitledTable, read_table
from ....core.tables.titles import Vocabulary, is_unit
from ....gis.progress import Progress
from ....gis.reading.layers import LayerSnapshot
from ....gis.reading.rows import FileRows, Rows
from ....gis.reading.table_files import TableFile, lines_of
from ....gis.reading.workbooks import open_source, sheet_names
from ....gis.run_log import RunLog


class FileSettings(NamedTuple):
    encoding: str | None
    sheet: str


def book_of(rows: Rows, wanted: Sequence[Wanted], notation: Notation, log: RunLog) -> FieldBook:
    """Finds the columns, and tells the log which are used and what counts as 0."""
    columns = find_columns(rows.titles, wanted)
    log.inform(columns_used(rows.titles, columns))
    unused = [title for i, title in enumerate(rows.titles) if title and i not in columns.values()]
    if unused:
        log.inform(tr("Columns that are not computed with: {titles}.", titles=", ".join(unused)))
    is_levelling = "dh" in columns and not columns.keys() & {"zenith", "slope"}
    for role in HEIGHTS:
        if role not in columns and not is_levelling:
            log.inform(tr("{role}: there is no column, so it counts as 0.", role=label_of(role)))
    findings, notation = Findings(rows.place), rows.notation or notation
    return FieldBook(rows.titles, columns, notation, findings, rows.sample(), rows.implied_decimal)


def rows_of_file(
    file: TableFile,
    layer: LayerSnapshot | None,
    wanted: Sequence[Wanted],
    settings: FileSettings,
    progress: Progress,
    log: RunLog,
) -> tuple[Rows, Sequence[Wanted]] | None:
    """The file's rows, and ``wanted`` in its own titles. None if the layer must be read instead."""
    recording = read_recording(file.path, settings.encoding, progress.stop_if_cancelled)
    if recording:
        rows = _rows_of_instrument(recording, file, layer, progress, log)
        return rows, [one._replace(chosen="") for one in wanted]
    if layer and file.altered:
        _log_layer_used(layer, tr("It has unsaved edits or added fields."), log)
        return None
    vocabulary = VOCABULARY.with_titles(one.chosen for one in wanted)
    source = _source(file, settings, vocabulary, wanted)
    try:
        table = read_table(source, vocabulary)
    except TableError:
        if layer and _has_columns(layer.fields.names(), wanted):
            _log_layer_used(layer, tr("No header was found in its file."), log)
            return None
        raise
    names = layer.fields.names() if layer else []
    numeric = [field.name() for field in layer.fields if field.isNumeric()] if layer else []
    rows = FileRows(table, progress, is_unit, numeric)
    if layer and (file.filtered or _is_filtered(layer.request)):
        rows.kept = lines_of(layer, source)
        if rows.kept is None:
            _log_layer_used(layer, tr("Its chosen features were not found in its file."), log)
            return None
    header = tr("The titles are on line {line}.", line=table.header.line)
    log.inform(f"{rows.name}: {table.dialect.describe(source)} {header}")
    return rows, [_retitled(one, names, table, rows.titles) for one in wanted]


def _rows_of_instrument(
    recording: Recording,
    file: TableFile,
    layer: LayerSnapshot | None,
    progress: Progress,
    log: RunLog,
) -> FileRows:
    """An instrument's shots. A record needs those before it, so the file is only read whole."""
    if layer and (file.altered or file.filtered or _is_filtered(layer.request)):
        raise TekDilimError(
            tr(
                "A {format} file is read whole. Clear the layer's selection, filter and edits.",
                format=recording.format_name,
            )
        )
    records = book_table(recording)
    table = TitledTable(records, dialect.Dialect("\t"), Row(0, "", []), records.titles)
    rows = FileRows(table, progress, is_unit, numeric=MEASURES)
    rows.notation = Notation(is_in_gon(recording), raw_faces=True, decimal=".", is_from_file=True)
    log.inform(f"{rows.name}: {records.description}")
    for warning in records.warnings:
        log.warn(warning)
    return rows


def _source(
    file: TableFile, settings: FileSettings, vocabulary: Vocabulary, wanted: Sequence[Wanted]
) -> dialect.TableSource:
    """Open the file. Of several sheets, the only one with observations needs no choosing."""
    sheet = settings.sheet or file.sheet
    names = [] if sheet else sheet_names(file.path)
    candidates = []
    for name in names if len(names) > 1 else ():
        source = open_source(file.path, sheet=name)
        with suppress(TableError):
            if _has_columns(read_table(source, vocabulary).titles, wanted):
                candidates.append(source)
    return (
        candidates[0] if len(candidates) == 1 else open_source(file.path, settings.encoding, sheet)
    )


def _is_filtered(request: QgsFeatureRequest) -> bool:
    return request.filterType() != QgsFeatureRequest().filterType() or request.limit() >= 0


def _has_columns(titles: Sequence[str], wanted: Sequence[Wanted]) -> bool:
    try:
        return bool(find_columns(titles, wanted))
    except TekDilimError:
        return False


def _retitled(wanted: Wanted, names: list[str], table: TitledTable, titles: list[str]) -> Wanted:
    """A chosen column by the file's own title. QGIS's name may be garbled, or like field_3."""
    for known in (table.titles, names):
        if wanted.chosen and wanted.chosen in known and len(known) == len(titles):
            return wanted._replace(chosen=titles[known.index(wanted.chosen)] or wanted.chosen)
    return wanted


def _log_layer_used(layer: LayerSnapshot, reason: str, log: RunLog) -> None:
    text = tr("{layer} is read as QGIS shows it, and not from its file.", layer=layer.name)
    if layer.provider == "delimitedtext" and any(field.isNumeric() for field in layer.fields):
        risk = tr("Check that QGIS has not read 007 as 7, or a thousands mark as decimal.")
        log.warn(advised(f"{text} {reason}", risk))
    else:
        log.inform(f"{text} {reason}")
