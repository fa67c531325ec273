"""Reads rows of cells as checked pointings, whatever file or layer they come from."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..advice import advised
from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import tr
from ..notation import GON_PER_DEGREE, NotationError, parse_number
from ..setting_names import setting_name
from ..tables.numbers import NumberFormat, is_blank
from ..tables.titles import unit_of
from . import checks
from .cells import Cell, angle_in, distance_format
from .findings import Findings
from .titles import ANGLES, DISTANCES, HEIGHTS, NAMES, SIGMAS, label_of, small_angle_unit

_EVIDENCE = 20_000  # rows that settle the decimal mark
_METRES = {None: 1.0, "m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001}
_LENGTHS = (*DISTANCES, "line_length")  # which may have a thousands mark
_SMALL_ANGLES = ("sd_direction", "sd_zenith")
_VALUES = (*ANGLES, *_LENGTHS, *HEIGHTS, "dh", *SIGMAS)

Cells = Sequence[Cell]


class Notation(NamedTuple):
    """How a book is written, as the user says or as an instrument's file does."""

    in_gon: bool
    raw_faces: bool = False  # whether face right's horizontal readings are still half a turn on
    decimal: str | None = None
    is_from_file: bool = False  # if so, it overrides the settings, and the unit is not questioned


class Pointings(NamedTuple):
    """Some rows, by role. A role with no column is empty or NaN, but for heights, which are 0."""

    rows: Sequence[int]  # their numbers
    names: dict[str, list[str]]
    values: dict[str, Array]  # in degrees and metres


class FieldBook:
    """Reads batches of rows, and leaves what is wrong with them in ``findings``.

    ``sample`` is the book's rows, of which some are looked at first. If they prove no decimal
    mark, it is the ``implied`` one.
    """

    def __init__(
        self,
        titles: Sequence[str],
        columns: Mapping[str, int],
        notation: Notation,
        findings: Findings,
        sample: Iterable[Cells] = (),
        implied: str | None = None,
    ) -> None:
        self.titles, self.columns, self.findings = titles, columns, findings
        self.notation = notation
        self._scales = {role: self._scale(role) for role in columns if role not in NAMES}
        self._format = NumberFormat(notation.decimal, grouped=True)
        if notation.decimal is None:
            rows = list(islice(sample, _EVIDENCE))
            texts = self._texts(rows, _LENGTHS), self._texts(rows, (*ANGLES, *HEIGHTS, "dh"))
            self._format = distance_format(*texts, implied)

    def title_of(self, role: str) -> str:
        return self.titles[self.columns[role]]

    def read(self, numbers: Sequence[int], rows: Sequence[Cells]) -> Pointings:
        """Each row in its own face. An impossible value comes back as NaN."""
        names = {role: self._names(role, rows) for role in NAMES}
        values = {role: self._values(role, numbers, rows) for role in _VALUES}
        self._check_angles(numbers, values)
        return Pointings(numbers, names, values)

    def _scale(self, role: str) -> float:
        """The factor from a column's unit into degrees or metres."""
        title, in_gon = self.title_of(role), self.notation.in_gon
        unit, is_angle = unit_of(title), role in ANGLES + _SMALL_ANGLES
        if role in _SMALL_ANGLES and (size := small_angle_unit(title)):
            return size
        if is_angle and unit in (None, "gon" if in_gon else "degrees"):
            return 1 / GON_PER_DEGREE if in_gon else 1.0
        if is_angle:
            raise TekDilimError(
                tr(
                    "“{text}” is in another unit than the one chosen in {setting}.",
                    setting=setting_name("ANGLE_UNIT"),
                    text=title,
                )
            )
        if unit not in _METRES:
            raise TekDilimError(tr("“{title}” is not in metres. Convert it first.", title=title))
        return _METRES[unit]

    def _texts(self, rows: Sequence[Cells], roles: Sequence[str]) -> list[str]:
        indexes = [self.columns[role] for role in roles if role in self.columns]
        return [cell for row in rows for index in indexes if isinstance(cell := row[index], str)]

    def _names(self, role: str, rows: Sequence[Cells]) -> list[str]:
        if role not in self.columns:
            return [""] * len(rows)
        names = (_as_text(row[self.columns[role]]) for row in rows)
        return [name if name.strip("-–—") else "" for name in names]

    def _values(self, role: str, numbers: Sequence[int], rows: Sequence[Cells]) -> Array:
        if role not in self.columns:
            return np.full(len(rows), 0.0 if role in HEIGHTS else np.nan)
        cells, label = [row[self.columns[role]] for row in rows], label_of(role)
        values = np.full(len(rows), np.nan)
        for index, cell in enumerate(cells):
            try:
                values[index] = self._parse(role, cell) if isinstance(cell, str) else cell
            except NotationError as error:
                self.findings.impossible(numbers[index], f"{label}: {error}")
        values *= self._scales[role]
        if role in _LENGTHS + SIGMAS:  # instruments record 0 for what they did not measure
            values[values == 0] = np.nan
        impossible, unusual = checks.LIMITS[role].classify(values)
        for index in np.flatnonzero(impossible | unusual).tolist():
            row, shown = numbers[index], _as_text(cells[index])
            if unusual[index]:
                reason = advised(
                    tr("{role} {value} is doubtful.", role=label, value=shown), tr("Check it.")
                )
                self.findings.warn(row, reason)
                continue
            in_gon_fits = role in ANGLES and not self.notation.in_gon and 0 < values[index] <= 400
            hint = (
                tr(
                    "If the angles are in gon, choose that in {setting}.",
                    setting=setting_name("ANGLE_UNIT"),
                )
                if in_gon_fits
                else tr("Check its sign, its decimal mark and its unit.")
            )
            reason = tr("{role} {value} is impossible.", role=label, value=shown)
            self.findings.impossible(row, f"{reason} {hint}")
        return np.where(impossible, np.nan, values)

    def _parse(self, role: str, text: str) -> float:
        if is_blank(text):
            return math.nan
        if role in ANGLES:
            return angle_in(text, self.notation.in_gon)
        if role not in _LENGTHS:
            return parse_number(text)
        return self._format.read(text, checks.LIMITS[role].possible[1] / self._scales[role])

    def _check_angles(self, numbers: Sequence[int], values: dict[str, Array]) -> None:
        zenith, findings = values["zenith"], self.findings
        for index in np.flatnonzero(checks.is_steep(zenith)).tolist():
            reason = tr("The sight is doubtfully steep. A zenith angle is 0 straight up.")
            findings.warn(numbers[index], reason)
        if self.notation.is_from_file:
            return
        has_unit = any(unit_of(self.title_of(role)) for role in ANGLES if role in self.columns)
        if not has_unit and checks.suits_other_unit(zenith, self.notation.in_gon):
            findings.warn_of_book(checks.other_unit_warning())
        angles = np.concatenate([values[role] for role in ANGLES])
        if not self.notation.in_gon and checks.looks_packed(angles):
            findings.warn_of_book(
                advised(
                    tr("The angles were read as decimal degrees, but look like DD.MMSS."),
                    tr("If they are, write 45.3015 as 45 30 15."),
                )
            )


def _as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else str(cell).removesuffix(".0")
