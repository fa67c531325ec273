"""The forms that a list can take. A new one is a writer, and a line at the end of ``formats``."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name

# These promise no particular form, so any text may stand under them.
_PLAIN_TEXT = {"txt", "dat", "asc", "xyz", "lst", "prn", "pts"}
# Formats that GDAL may not know of.
_FOREIGN = {
    *("xls", "xlsm", "xlsb", "ods", "tsv", "doc", "docx", "odt", "rtf", "pdf", "htm", "html"),
    *("xml", "zip", "dwg", "dgn", "ncz", "kmz", "gsi", "qgs", "qgz", "prj", "shx", "cpg"),
}


class PointWriter(Protocol):
    def write(
        self, name: str, east: float, north: float, height: float, extras: Sequence[object] = ()
    ) -> None: ...


class ListColumns(NamedTuple):
    """What a writer must know before the first point."""

    in_degrees: bool
    decimals: int
    extras: list[str]  # the further fields' names


class ListFormat(NamedTuple):
    label: str
    ending: str
    writer: Callable[[Path, ListColumns], AbstractContextManager[PointWriter]]
    is_text: bool = True
    holds_fields: bool = True


def formats() -> list[ListFormat]:
    """In the order of the FORMAT parameter, which is a promise."""
    return [
        ListFormat("CSV", "csv", partial(_text, "csv")),
        ListFormat(tr("CSV for Turkish Excel"), "csv", partial(_text, "excel")),
        ListFormat("Netcad NCN", "ncn", partial(_text, "ncn"), holds_fields=False),
        ListFormat(tr("Excel workbook"), "xlsx", _workbook, is_text=False),
        ListFormat(tr("DXF drawing"), "dxf", _drawing, is_text=False, holds_fields=False),
    ]


def file_filter() -> str:
    """For the dialog that asks for a file. Its first ending is the default."""
    firsts = {form.ending: form.label for form in reversed(formats())}
    endings = dict.fromkeys(form.ending for form in formats())
    own = [f"{firsts[ending]} (*.{ending} *.{ending.upper()})" for ending in endings]
    return ";;".join([*own, "TXT (*.txt)"])


def format_for(path: Path, chosen: ListFormat | None) -> ListFormat:
    """The format to write, provided that the file's ending does not promise another."""
    ending = path.suffix.lower().lstrip(".")
    fitting = [form for form in formats() if form.ending == ending]
    if not fitting and not _names_a_format(ending):
        fitting = [form for form in formats() if form.is_text]
    if chosen is None and fitting:
        return fitting[0]
    if chosen is None:
        raise TekDilimError(
            tr(
                "A point list cannot be written as {ending}. End the file's name with one of: "
                "{known}.",
                ending=path.suffix,
                known=", ".join(dict.fromkeys(f".{form.ending}" for form in formats())),
            )
        )
    if chosen.label not in [form.label for form in fitting]:
        raise TekDilimError(
            tr(
                "The format is {format}, but the file's name ends with {ending}. End it with "
                ".{own}, or change {setting}.",
                setting=setting_name("FORMAT"),
                format=chosen.label,
                ending=path.suffix,
                own=chosen.ending,
            )
        )
    return chosen


def _names_a_format(ending: str) -> bool:
    from osgeo import gdal

    drivers = map(gdal.GetDriver, range(gdal.GetDriverCount()))
    known = " ".join(driver.GetMetadataItem(gdal.DMD_EXTENSIONS) or "" for driver in drivers)
    return ending in {*known.lower().split(), *_FOREIGN} - _PLAIN_TEXT


def _text(form: str, path: Path, layout: ListColumns) -> AbstractContextManager[PointWriter]:
    from ....core.pointlists.writer import ListWriter

    return ListWriter(path, form, *layout)


def _workbook(path: Path, layout: ListColumns) -> AbstractContextManager[PointWriter]:
    from ....core.pointlists.writer import WorkbookWriter

    return WorkbookWriter(path, *layout)


def _drawing(path: Path, layout: ListColumns) -> AbstractContextManager[PointWriter]:
    from .dxf import DxfListWriter

    return DxfListWriter(path, layout.in_degrees, layout.decimals)
