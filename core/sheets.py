"""Türkiye's map sheets (pafta), from a place to a name and back. It imports no NumPy.

Sheets are cut on the longitudes and latitudes of their datum, so one name means other ground on
ED50 than on TUREF. Degrees here are on whichever datum the caller's sheets are.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from .errors import ParameterError, TekDilimError
from .i18n import localized, tr

WEST, SOUTH, EAST, NORTH = 25.5, 35.5, 45.0, 42.5
FINEST = 320  # sheets of 1:500 to a degree; every sheet's edges lie on theirs
ON_EDGE = 1e-9  # degrees, or 0.1 mm: 41.8 is no exact float, and must still be on its edge

_ROWS = "RPONMLKJIHGFED"  # from the south; there is no Q
_FIRST_COLUMN = 15


class _Cut(NamedTuple):
    """How a scale's sheets are made from a larger one. Labels are in rows from the north-west."""

    parent: int
    side: int
    labels: tuple[str, ...]


_LETTERS, _DIGITS = tuple("abdc"), tuple("1243")  # quarters run clockwise
_CUTS = {
    50_000: _Cut(100_000, 2, _LETTERS),
    25_000: _Cut(50_000, 2, _DIGITS),
    10_000: _Cut(50_000, 5, tuple(f"{number:02}" for number in range(1, 26))),
    5000: _Cut(10_000, 2, _LETTERS),
    2000: _Cut(5000, 2, _DIGITS),
    1000: _Cut(2000, 2, _LETTERS),
    500: _Cut(1000, 2, _DIGITS),
}
SHEET_SCALES = (100_000, *_CUTS)

_GAP = r"[\s\-‐‑–—−_./]"
_SCALE = r"(?:\D*1 ?[/:] ?(?P<scale>[0-9]{1,3}(?:[., ]?000)?))?"
_NAME = re.compile(
    rf"{_SCALE}(?:\D*{_GAP})?(?P<row>[a-z]){_GAP}*(?P<column>[0-9]{{2}})"
    rf"(?P<parts>(?:{_GAP}|[a-div0-9])*)"
)
_PART = re.compile("[a-d]|[0-9]+|[iv]+")
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_DOTLESS = str.maketrans("İı", "ii")  # Turkish casing turns row I into either
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Sheet:
    """``column`` and ``row`` count sheets of its scale, from 0 at 25°30′ E and 35°30′ N."""

    scale: int
    column: int
    row: int

    @property
    def name(self) -> str:
        """Such as N47-b1 or N47-b-17-b."""
        if self.scale not in _CUTS:
            return f"{_ROWS[self.row]}{_FIRST_COLUMN + self.column}"
        parent, side, labels = _CUTS[self.scale]
        (column, across), (row, up) = divmod(self.column, side), divmod(self.row, side)
        dash = "" if self.scale == 25_000 else "-"
        return f"{Sheet(parent, column, row).name}{dash}{labels[(side - 1 - up) * side + across]}"

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        count = per_degree(self.scale)
        west, south = WEST * count + self.column, SOUTH * count + self.row
        return west / count, south / count, (west + 1) / count, (south + 1) / count


def per_degree(scale: float) -> int:
    """How many sheets of a scale, such as 5000, span a degree."""
    if scale not in SHEET_SCALES:
        known = ", ".join(map(str, SHEET_SCALES))
        problem = tr("Sheets have no scale {scale}. Use one of: {known}.", scale=scale, known=known)
        raise ParameterError(problem, "scale")
    cut = _CUTS.get(int(scale))
    return cut.side * per_degree(cut.parent) if cut else 2


def scale_label(scale: int) -> str:
    return f"1:{localized(scale, ',')}"


def sheet_at(lon: float, lat: float, scale: float) -> Sheet | None:
    """The sheet of a place, or None beyond them all. A sheet owns its west and south edges."""
    size = FINEST // per_degree(scale)
    lon, lat = lon + ON_EDGE, lat + ON_EDGE
    if not (WEST <= lon < EAST and SOUTH <= lat < NORTH):
        return None
    # Through the finest sheet, so that a place's sheets lie in one another however floats round.
    column, row = math.floor((lon - WEST) * FINEST), math.floor((lat - SOUTH) * FINEST)
    return Sheet(int(scale), column // size, row // size)


def parse_sheet(text: str) -> Sheet:
    """The sheet of a name in any usual spelling: I22C16D, N 47-b-17, 1/25000 Bursa H22.d.IV."""
    found = _NAME.fullmatch(text.strip().translate(_DOTLESS).lower()[: _LONGEST_NAME + 1])
    sheet = None
    if found and len(text.strip()) <= _LONGEST_NAME:
        column, row = int(found["column"]) - _FIRST_COLUMN, _ROWS.find(found["row"].upper())
        if row >= 0 and 0 <= column < 2 * (EAST - WEST):
            stated = int(re.sub(r"\D", "", found["scale"])) if found["scale"] else None
            sheet = _divided(Sheet(100_000, column, row), _PART.findall(found["parts"]), stated)
    if sheet is None:
        raise TekDilimError(
            tr(
                "“{text}” is not the name of a sheet. Write one such as N47, N47-b1 or N47-b-17-b.",
                text=text[:_LONGEST_NAME],
            )
        )
    return sheet


def _divided(sheet: Sheet, parts: list[str], stated: int | None) -> Sheet | None:
    """A lone last digit up to 4 is a 1:25,000 sheet. Any other may have lost its leading zero.

    A ``stated`` scale must be the sheet's, and so decides for such a digit too.
    """
    if not parts:
        return sheet if stated in (None, sheet.scale) else None
    for scale, (parent, side, labels) in _CUTS.items():
        label = (_ROMAN.get(parts[0], parts[0]) if side == 2 else parts[0]).zfill(len(labels[0]))
        if parent == sheet.scale and label in labels:
            down, across = divmod(labels.index(label), side)
            part = Sheet(scale, sheet.column * side + across, (sheet.row + 1) * side - 1 - down)
            if found := _divided(part, parts[1:], stated):
                return found
    return None
