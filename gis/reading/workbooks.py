"""Sheets of .xlsx and .ods workbooks, through GDAL, for the table reader."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from osgeo import gdal, ogr

from ...core.i18n import tr
from ...core.instruments.files import read_recording
from ...core.instruments.points import point_table
from ...core.setting_names import setting_name
from ...core.tables.dialect import TableSource
from ...core.tables.numbers import StoredNumber
from ...core.tables.text import MAX_COLUMNS, Row, TableError, TextFile, Worksheet, too_wide
from ...core.xlsx import unescaped
from ..gdal_errors import gdal_messages, gdal_options
from .workbook_xml import corrected_copy, numbers_as_text

MAX_UNPACKED = 256 * 1024**2  # bytes; GDAL holds a whole sheet in memory

_NOTE_ROWS = 200  # that are kept of a sheet which is passed over
_DRIVERS = {".xlsx": "XLSX", ".xlsm": "XLSX", ".ods": "ODS"}
# GDAL would otherwise guess at a header, and turn a column of names such as 007 into numbers.
_AS_WRITTEN = {
    f"OGR_{driver}_{option}": value
    for driver in ("XLSX", "ODS")
    for option, value in (("HEADERS", "DISABLE"), ("FIELD_TYPES", "STRING"))
}
_BINARY_NOISE = re.compile(r"-?(?=[\d.]{17})\d+\.\d+(?:E-?\d+)?")  # 85.2 as 85.200000000000003
_MAY_BE_GROUPED = re.compile(r"-?\d{1,3}\.\d{3}")


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in _DRIVERS


def open_source(
    path: Path,
    encoding: str | None = None,
    sheet: str | None = None,
    suits: Callable[[Worksheet], bool] | None = None,
) -> TableSource:
    """A text file, an instrument's points, or a ``sheet`` by its name or its number from 1.

    Without it, the sheet is the only one that holds anything, or the only one that ``suits``.
    """
    if not is_workbook(path) or not zipfile.is_zipfile(path):
        recording = read_recording(path, encoding)
        return point_table(recording) if recording else TextFile(path, encoding)
    with _opened(path) as book:
        filled = _filled_sheets(book)
        layers = [book.GetLayer(index) for index in range(book.GetLayerCount())]
        names = [layer.GetName() for layer in layers]
        if sheet and sheet not in names and sheet.isdecimal() and 0 < int(sheet) <= len(names):
            sheet = names[int(sheet) - 1]
        if not filled:
            raise TableError(tr("The workbook is empty."))
        texts = numbers_as_text(path)

        def read(name: str) -> Worksheet:
            return Worksheet(path, name, list(_rows(layers[names.index(name)], texts)))

        if sheet in filled or (not sheet and len(filled) == 1):
            return read(sheet or filled[0])
        suitable = _only_suitable(map(read, filled), suits) if suits and not sheet else None
        if suitable is None:
            raise TableError(
                tr(
                    "Choose one of the workbook's sheets in {setting}: {names}.",
                    setting=setting_name("SHEET"),
                    names=", ".join(filled),
                )
            )
        return suitable


def _only_suitable(
    sheets: Iterable[Worksheet], suits: Callable[[Worksheet], bool]
) -> Worksheet | None:
    """The one sheet that suits, with the others as its notes; None if none or several do."""
    found, notes = None, []
    for sheet in sheets:
        if not suits(sheet):
            notes.append(Worksheet(sheet.path, sheet.name, sheet.rows[:_NOTE_ROWS]))
        elif found is None:
            found = sheet
        else:
            return None
    if found is not None:
        found.notes = notes
    return found


def sheet_names(path: Path) -> list[str]:
    """The sheets that hold anything. A text file has none."""
    if not is_workbook(path) or not zipfile.is_zipfile(path):
        return []
    with _opened(path) as book:
        return _filled_sheets(book)


@contextmanager
def _opened(path: Path) -> Iterator[gdal.Dataset]:
    """Open a workbook with every cell as text. A damaged or oversized one stops it."""
    damaged = TableError(
        tr("{path} is damaged or is no workbook. Save it again, or as CSV.", path=path)
    )
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise damaged from None
    if size > MAX_UNPACKED:
        raise TableError(
            tr(
                "Unpacked, the workbook is over {limit} MiB. Save it as CSV.",
                limit=MAX_UNPACKED >> 20,
            )
        )
    try:
        with gdal_options(**_AS_WRITTEN), _readable(path) as name, gdal_messages() as messages:
            drivers = [_DRIVERS[path.suffix.lower()]]
            book = gdal.OpenEx(name, gdal.OF_VECTOR, allowed_drivers=drivers)
            if book is None:
                raise damaged
            yield book
        if messages.error:  # it gives the rows before a fault as if they were all
            raise damaged
    # RuntimeError is GDAL's, if another plugin has turned its exceptions on.
    except (RuntimeError, zipfile.BadZipFile, zlib.error, EOFError, OSError):
        raise damaged from None


@contextmanager
def _readable(path: Path) -> Iterator[str]:
    """The name under which GDAL is to open a workbook: its own, or that of a corrected copy."""
    copy = corrected_copy(path)
    if copy is None:
        yield str(path)
        return
    name = f"/vsimem/{uuid4().hex}{path.suffix.lower()}"
    gdal.FileFromMemBuffer(name, copy)
    try:
        yield name
    finally:
        gdal.Unlink(name)


def _filled_sheets(book: gdal.Dataset) -> list[str]:
    layers = [book.GetLayer(index) for index in range(book.GetLayerCount())]
    return [layer.GetName() for layer in layers if next(_rows(layer), None)]


def _rows(layer: ogr.Layer, texts: Collection[str] = ()) -> Iterator[Row]:
    layer.ResetReading()
    for feature in iter(layer.GetNextFeature, None):
        cells = [
            _cell_text(feature.GetFieldAsString(i), texts) for i in range(feature.GetFieldCount())
        ]
        if any(cells[MAX_COLUMNS:]):
            raise too_wide()
        if any(cells):
            yield Row(feature.GetFID(), "\t".join(cells).rstrip(), cells[:MAX_COLUMNS])


def _cell_text(cell: str, texts: Collection[str]) -> str:
    """A cell as it was typed. ``texts`` are the numbers that the workbook stores as text."""
    if "_x" in cell:
        cell = unescaped(cell)
    cell = f"{float(cell):.15g}" if _BINARY_NOISE.fullmatch(cell) else cell.strip()
    return StoredNumber(cell) if _MAY_BE_GROUPED.fullmatch(cell) and cell not in texts else cell
