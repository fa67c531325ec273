"""Points as a list that reads back as the same points."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Sequence
from pathlib import Path

from ..i18n import tr
from ..notation import shortened
from ..tables.text import TableError
from ..xlsx import SheetColumn, SheetWriter
from .headers import has_role
from .spreadsheet import guarded

CSV, EXCEL, NCN = "csv", "excel", "ncn"

_ENCODINGS = {CSV: "utf-8", EXCEL: "utf-8-sig", NCN: "windows-1254"}
DEGREE_DECIMALS = 6  # more than metres get: 1e-6° is about 0.1 m


class ListWriter:
    """A context manager that writes one of the three forms of text.

    Excel in a Turkish locale needs a byte-order mark, semicolons and decimal commas. The header
    is part of the format, so it does not follow the user's language.
    """

    def __init__(
        self, path: Path, form: str, in_degrees: bool, decimals: int, extras: Sequence[str] = ()
    ) -> None:
        self._form, self._decimals = form, decimals
        self._coordinate_decimals = _coordinate_decimals(decimals, in_degrees)
        self._stream = path.open("w", encoding=_ENCODINGS[form], newline="")
        self._csv = csv.writer(self._stream, delimiter=";" if form == EXCEL else ",")
        if form != NCN:
            titles = _titles(extras, in_turkish=form == EXCEL, in_degrees=in_degrees)
            self._csv.writerow(map(guarded, titles))

    def __enter__(self) -> ListWriter:
        return self

    def __exit__(self, *_error: object) -> None:
        self._stream.close()

    def write(
        self, name: str, east: float, north: float, height: float, extras: Sequence[object] = ()
    ) -> None:
        """Write one point. A NaN height is left out, not written as 0."""
        numbers = [f"{value:.{self._coordinate_decimals}f}" for value in (east, north)]
        numbers.append("" if math.isnan(height) else f"{height:.{self._decimals}f}")
        if self._form == NCN:
            self._write_ncn(name, numbers)
            return
        cells = [
            guarded(value) if isinstance(value, str) else self._with_decimal_mark(str(value))
            for value in extras
        ]
        self._csv.writerow([guarded(name), *map(self._with_decimal_mark, numbers), *cells])

    def _with_decimal_mark(self, number: str) -> str:
        return number.replace(".", ",") if self._form == EXCEL else number

    def _write_ncn(self, name: str, numbers: list[str]) -> None:
        label = guarded(name)
        if not re.fullmatch(r'[^\s"°º]+', label):
            label = '"' + label.replace('"', '""') + '"'
        tail = ["0", '""', '""', '""'] if numbers[-1] else []
        try:
            if not re.search(r"[\x00-\x1f]", name):
                self._stream.write(" ".join([label, *filter(None, numbers), *tail]) + "\r\n")
                return
        except UnicodeEncodeError:
            pass
        raise TableError(
            tr(
                "NCN cannot hold the name “{name}”. Rename the point, or export CSV.",
                name=shortened(name),
            )
        )


class WorkbookWriter:
    """``ListWriter`` for an Excel workbook, whose text cells need no apostrophe."""

    def __init__(
        self, path: Path, in_degrees: bool, decimals: int, extras: Sequence[str] = ()
    ) -> None:
        name, east, north, height, *others = _titles(extras, in_turkish=True, in_degrees=in_degrees)
        fine = _coordinate_decimals(decimals, in_degrees)
        columns = [
            SheetColumn(name),
            SheetColumn(east, width=fine + 12, decimals=fine),
            SheetColumn(north, width=fine + 12, decimals=fine),
            SheetColumn(height, width=decimals + 8, decimals=decimals),
            *map(SheetColumn, others),
        ]
        self._sheet = SheetWriter(path, "Noktalar", columns)

    def __enter__(self) -> WorkbookWriter:
        return self

    def __exit__(self, *error: object) -> None:
        self._sheet.__exit__(*error)

    def write(
        self, name: str, east: float, north: float, height: float, extras: Sequence[object] = ()
    ) -> None:
        self._sheet.write([name, east, north, height, *extras])


def _coordinate_decimals(decimals: int, in_degrees: bool) -> int:
    return decimals + DEGREE_DECIMALS if in_degrees else decimals


def _titles(extras: Sequence[str], *, in_turkish: bool, in_degrees: bool) -> list[str]:
    # A further field called "east" must not pass for the coordinate.
    others = [f"attr_{title}" if has_role(title) else title for title in extras]
    if in_turkish:
        axes = ("Boylam", "Enlem") if in_degrees else ("Sağa (Y)", "Yukarı (X)")
        return ["Nokta", *axes, "Kot", *others]
    axes = ("lon", "lat") if in_degrees else ("east", "north")
    return ["name", *axes, "height", *others]
