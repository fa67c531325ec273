"""Numbers, lengths and angles as instruments write them. A blank field is NaN."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from enum import Enum
from typing import TypeVar

from ..i18n import tr
from ..notation import NotationError, shortened
from ..tables.numbers import StoredNumber
from ..tables.text import Row

_DECIMAL = re.compile(r"[+-]?(?:\d{1,16}(?:\.\d{0,20})?|\.\d{1,20})", re.ASCII)

T = TypeVar("T")


class LengthUnit(Enum):
    """The value is the unit in metres."""

    METRE = 1.0
    FOOT = 0.3048
    US_FOOT = 1200 / 3937

    @property
    def label(self) -> str:
        return {
            LengthUnit.METRE: tr("metres"),
            LengthUnit.FOOT: tr("international feet"),
            LengthUnit.US_FOOT: tr("US survey feet"),
        }[self]


class RecordedAngleUnit(Enum):
    DEGREE = "degree"
    PACKED = "DDD.MMSS"
    GON = "gon"
    MIL = "mil"

    @property
    def label(self) -> str:
        labels = {
            RecordedAngleUnit.DEGREE: tr("decimal degrees"),
            RecordedAngleUnit.PACKED: "DDD.MMSS",
        }
        return labels.get(self, self.value)

    def degrees(self, text: str) -> float:
        """An angle that is written in this unit, in degrees."""
        value = number(text)
        if self is RecordedAngleUnit.PACKED and not math.isnan(value):
            return math.copysign(_unpacked(text.strip()), value)
        return value * {RecordedAngleUnit.GON: 360 / 400, RecordedAngleUnit.MIL: 360 / 6400}.get(
            self, 1.0
        )


def number(text: str) -> float:
    """A plain decimal number. Blanks and dashes stand for no value."""
    text = text.strip()
    if not text.strip("-"):
        return math.nan
    if not _DECIMAL.fullmatch(text):
        raise NotationError(tr("“{text}” is not a number.", text=shortened(text)))
    return float(text)


def meaning(setting: str, meanings: Mapping[str, T]) -> T:
    """What a setting in a file means, such as the digit that gives a unit."""
    if setting not in meanings:
        raise NotationError(
            tr("“{text}” is not a unit or a setting of this format.", text=shortened(setting))
        )
    return meanings[setting]


def zenith_of_elevation(elevation: float) -> float:
    """The zenith angle of a vertical angle that is 0 on the horizon, in degrees."""
    return (90 - elevation) % 360


def incomplete() -> NotationError:
    """The fault of a record whose fields are not as its format has them."""
    return NotationError(tr("The record is cut short, or its fields are out of place."))


def table_row(line: int, *values: str | float) -> Row:
    """Texts and numbers as a table's row. NaN is an empty cell."""
    cells = [value if isinstance(value, str) else _number_cell(value) for value in values]
    return Row(line, "\t".join(cells).rstrip(), cells)


def _number_cell(value: float) -> str:
    if math.isnan(value):
        return ""
    text = f"{value:.8f}".rstrip("0")  # far finer than any instrument, in every unit
    return StoredNumber(f"{text}0" if text.endswith(".") else text)


def _unpacked(text: str) -> float:
    whole, _, digits = text.lstrip("+-").partition(".")
    digits = digits.ljust(4, "0")
    minutes, seconds = int(digits[:2]), float(f"{digits[2:4]}.{digits[4:]}")
    if minutes >= 60 or seconds > 60:  # some instruments round 59.6″ up to 60″
        raise NotationError(tr("“{text}” has over 59 minutes or seconds.", text=text))
    return int(whole or 0) + minutes / 60 + seconds / 3600
