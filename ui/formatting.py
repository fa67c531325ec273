"""Results as text: grouped and with their unit for the eye, and bare for a spreadsheet."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qgis.PyQt.QtWidgets import QApplication

from ..core.i18n import MISSING, localized, with_number_marks
from ..core.notation import format_angle
from ..core.pointlists.spreadsheet import guarded

# A unit's symbol, its size in metres or square metres, and its decimals. A dönüm is a decare.
_LENGTHS = {"m": ("m", 1.0, 3), "km": ("km", 1e3, 6)}
_AREAS = {
    "m2": ("m²", 1.0, 2),
    "donum": ("dönüm", 1e3, 5),
    "ha": ("ha", 1e4, 6),
    "km2": ("km²", 1e6, 8),
}


class FormattedValue(NamedTuple):
    digits: str  # as shown
    cell: str  # as copied
    unit: str = ""

    def __str__(self) -> str:
        if not (self.cell and self.unit):
            return self.digits
        return f"{self.digits}{'' if self.unit == '°' else ' '}{self.unit}"


def number(value: float, decimals: int, unit: str = "") -> FormattedValue:
    """Without grouping, as coordinates and factors are written."""
    text = localized(value, f".{decimals}f")
    return FormattedValue(text, "" if text == MISSING else text, unit)


def grouped(value: float, decimals: int, unit: str) -> FormattedValue:
    """With thousands marks on screen, as lengths and areas are written."""
    return number(value, decimals, unit)._replace(digits=localized(value, f",.{decimals}f"))


def length(metres: float, unit: str, more_decimals: int = 0) -> FormattedValue:
    symbol, size, decimals = _LENGTHS[unit]
    return grouped(metres / size, decimals + more_decimals, symbol)


def area(square_metres: float, unit: str) -> FormattedValue:
    symbol, size, decimals = _AREAS[unit]
    return grouped(square_metres / size, decimals, symbol)


def millimetres(metres: float) -> FormattedValue:
    """Without grouping, or 3,959 mm would look like the 3.959 m that it is."""
    return number(metres * 1e3, 1, "mm")


def ppm(ratio: float) -> FormattedValue:
    return number(ratio * 1e6, 2, "ppm")


def angle(
    degrees: float, unit: str, second_decimals: int, is_direction: bool = False
) -> FormattedValue:
    """Degrees and gon get four more decimals than seconds do, to be about as fine."""
    symbol = {"degrees": "°", "gon": "gon", "dms": ""}[unit]
    if not math.isfinite(degrees):
        return FormattedValue(MISSING, "", symbol)
    decimals = second_decimals + (4 if symbol else 0)
    text = with_number_marks(format_angle(float(degrees), unit, decimals, is_direction))
    text = text.removesuffix(symbol).strip()
    # To a spreadsheet -1°40′ is a broken formula, while with a true minus sign it is text.
    return FormattedValue(text, text if symbol else text.replace("-", "−"), symbol)


def copy_rows(rows: Iterable[Sequence[str | FormattedValue]]) -> None:
    """Put a table on the clipboard. Figures paste as numbers, and no text pastes as a formula."""

    def cell(value: str | FormattedValue) -> str:
        return value.cell if isinstance(value, FormattedValue) else guarded(" ".join(value.split()))

    QApplication.clipboard().setText("".join("\t".join(map(cell, row)) + "\n" for row in rows))
