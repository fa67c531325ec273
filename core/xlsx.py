"""An Excel workbook of one sheet, written row by row.

GDAL's writer holds the whole sheet in memory, and cannot give a column its decimals.
"""

from __future__ import annotations

import math
import re
import zipfile
from collections.abc import Sequence
from contextlib import ExitStack
from html import escape
from pathlib import Path
from typing import NamedTuple

from .errors import TekDilimError
from .i18n import tr
from .notation import shortened

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767  # Excel's own limits
_MOST_BYTES = 2_000_000_000  # of the sheet's XML; a plain zip holds no more
_EXACT = 10**15  # Excel keeps fifteen digits
# What XML cannot hold is spelled _xHHHH_, and so text that looks like that must be too.
_UNWRITABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
)
_SPELLED = re.compile("_x(00[01][0-9A-F]|005F)_", re.IGNORECASE)

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TEXT, _TITLE, _FIRST_FIXED = 1, 2, 3  # places in the list of styles
_FIRST_OWN_FORMAT = 164  # lower numbers are Excel's


class SheetColumn(NamedTuple):
    title: str
    width: int = 16  # characters; a number that does not fit shows as ####
    decimals: int | None = None


class SheetWriter:
    """A context manager that writes a sheet. Text stays text: 007 is kept, and =1+1 never run."""

    def __init__(self, path: Path, name: str, columns: Sequence[SheetColumn]) -> None:
        if len(columns) > MOST_COLUMNS:
            raise _too_large()
        self._columns = columns
        self._letters = [_letters(index) for index in range(len(columns))]
        self._rows = self._bytes = 0
        with ExitStack() as opened:
            package = opened.enter_context(zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED))
            for part, text in _parts(name, columns).items():
                package.writestr(part, _XML + text)
            self._sheet = opened.enter_context(package.open("xl/worksheets/sheet1.xml", "w"))
            self._sheet.write((_XML + _sheet_start(columns)).encode())
            self.write([column.title for column in columns])
            self._opened = opened.pop_all()

    def __enter__(self) -> SheetWriter:
        return self

    def __exit__(self, *_error: object) -> None:
        with self._opened:
            self._sheet.write(b"</sheetData></worksheet>")

    def write(self, values: Sequence[object]) -> None:
        """Write one row. Empty text and NaN leave their cells empty."""
        self._rows += 1
        cells = "".join(self._cell(index, value) for index, value in enumerate(values))
        row = f'<row r="{self._rows}">{cells}</row>'.encode()
        self._bytes += len(row)
        if self._rows > MOST_ROWS or self._bytes > _MOST_BYTES:
            raise _too_large()
        self._sheet.write(row)

    def _cell(self, index: int, value: object) -> str:
        place, decimals = f"{self._letters[index]}{self._rows}", self._columns[index].decimals
        if value == "" or (isinstance(value, float) and math.isnan(value)):
            return ""
        if isinstance(value, float) and math.isfinite(value):
            if decimals is not None:
                return f'<c r="{place}" s="{_FIRST_FIXED + index}"><v>{value:.{decimals}f}</v></c>'
            return f'<c r="{place}"><v>{value}</v></c>'
        if type(value) is int and abs(value) < _EXACT:
            return f'<c r="{place}"><v>{value}</v></c>'
        style = _TITLE if self._rows == 1 else _TEXT
        text = f'<is><t xml:space="preserve">{_escaped(str(value))}</t></is>'
        return f'<c r="{place}" s="{style}" t="inlineStr">{text}</c>'


def _too_large() -> TekDilimError:
    return TekDilimError(
        tr(
            "An Excel sheet holds at most {rows} rows, {columns} columns and 2 GB. Export CSV, or "
            "a selection.",
            rows=MOST_ROWS,
            columns=MOST_COLUMNS,
        )
    )


def _escaped(text: str) -> str:
    """A cell's text as XML."""
    if len(text) > MOST_CHARACTERS:
        raise TekDilimError(
            tr(
                "An Excel cell holds at most {most} characters, and “{text}” has more. Leave that "
                "field out, or export CSV.",
                most=MOST_CHARACTERS,
                text=shortened(text),
            )
        )
    spelled = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return escape(spelled, quote=False).replace("\r", "&#13;")


def unescaped(text: str) -> str:
    """A cell's text without Excel's spellings such as _x000D_. Line breaks become plain ones."""
    return _SPELLED.sub(lambda found: chr(int(found[1], 16)), text).replace("\r\n", "\n")


def _letters(index: int) -> str:
    """A column's name: A to Z, then AA."""
    before, last = divmod(index, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)


def _sheet_start(columns: Sequence[SheetColumn]) -> str:
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{column.width}" customWidth="1"/>'
        for number, column in enumerate(columns, 1)
    )
    return (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{widths}</cols><sheetData>"
    )


def _parts(name: str, columns: Sequence[SheetColumn]) -> dict[str, str]:
    """All of the package but its sheet."""
    kinds = {"workbook": "sheet.main", "worksheets/sheet1": "worksheet", "styles": "styles"}
    overrides = "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType='
        f'"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for part, kind in kinds.items()
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>',
        "_rels/.rels": _relations(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}">'
        "<bookViews><workbookView/></bookViews>"
        f'<sheets><sheet name="{escape(name)}" sheetId="1" r:id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relations(
            worksheet="worksheets/sheet1.xml", styles="styles.xml"
        ),
        "xl/styles.xml": _styles(columns),
    }


def _relations(**targets: str) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _styles(columns: Sequence[SheetColumn]) -> str:
    """The style sheet: general, text, title, and then one style for each column."""
    fixed = sorted({column.decimals or 0 for column in columns})
    formats = "".join(
        f'<numFmt numFmtId="{_FIRST_OWN_FORMAT + decimals}" formatCode="{0:.{decimals}f}"/>'
        for decimals in fixed
    )
    as_text = 49  # Excel's format @, under which a cell stays text even when it is edited
    cell_styles = [(0, 0), (as_text, 0), (as_text, 1)]
    cell_styles += [(_FIRST_OWN_FORMAT + (column.decimals or 0), 0) for column in columns]
    styles = "".join(
        f'<xf numFmtId="{number}" fontId="{font}" fillId="0" borderId="0" xfId="0" '
        'applyNumberFormat="1" applyFont="1"/>'
        for number, font in cell_styles
    )
    font = '<sz val="11"/><name val="Calibri"/>'
    return (
        f'<styleSheet {_MAIN}><numFmts count="{len(fixed)}">{formats}</numFmts>'
        f'<fonts count="2"><font>{font}</font><font><b/>{font}</font></fonts>'
        '<fills count="2"><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
        '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
        f'</cellStyleXfs><cellXfs count="{len(cell_styles)}">{styles}</cellXfs>'
        '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
        "</styleSheet>"
    )
