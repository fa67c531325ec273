"""The words of a Leica GSI block.

A word has a two-digit index, four characters of information, a sign, and 8 or 16 characters of
data. The last character of the information is the unit.
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from .recording import Recording
from .values import LengthUnit, RecordedAngleUnit, incomplete, meaning

_ANGLE_UNITS = {
    "2": RecordedAngleUnit.GON,
    "3": RecordedAngleUnit.DEGREE,
    "4": RecordedAngleUnit.PACKED,
    "5": RecordedAngleUnit.MIL,
}
_LENGTH_UNITS = {  # with the number of decimals
    ".": (LengthUnit.METRE, 3),
    "0": (LengthUnit.METRE, 3),
    "1": (LengthUnit.FOOT, 3),
    "6": (LengthUnit.METRE, 4),
    "7": (LengthUnit.FOOT, 4),
    "8": (LengthUnit.METRE, 5),
}
# Word 51 holds two numbers, and is not always as wide as the others.
_WORDS = {
    width: re.compile(
        rf"(?P<head>\d\d[\d.]{{4}})(?P<sign>[+-])"
        rf"(?P<data>(?<=51.....)[\d+-]+|.{{{width}}})(?:\s+|$)",
        re.ASCII,
    )
    for width in (8, 16)
}


class Word(NamedTuple):
    mode: str  # how the value came about: measured, typed or computed
    unit: str
    sign: str
    data: str

    def decimal(self, decimals: int) -> str:
        """The data with its sign and its implied decimal point."""
        if not self.data.isdigit():
            raise incomplete()
        return f"{self.sign}{self.data[:-decimals]}.{self.data[-decimals:]}"


class GsiBlock:
    """A line's words by their indexes. A word that is absent, or holds dashes, has no value."""

    def __init__(self, text: str, recording: Recording) -> None:
        self._recording = recording
        self.words: dict[int, Word] = {}
        text = text.strip()
        is_wide = text.startswith("*") or text[15:16].strip()
        pattern, start = _WORDS[16 if is_wide else 8], int(text.startswith("*"))
        while start < len(text):
            word = pattern.match(text, start)
            if word is None:
                raise incomplete()
            head = word["head"]
            # The first word has the block's number after its index. Others may have three digits.
            index = int(head[:3] if self.words and head[2] != "." else head[:2])
            if index in self.words or (self.words and re.fullmatch(r"[14]1\d{4}", head)):
                raise incomplete()  # two blocks have run together
            self.words[index] = Word(head[4], head[5], word["sign"], word["data"])
            start = word.end()

    def has(self, *indexes: int) -> bool:
        """Whether any of these words is there."""
        return any(index in self.words for index in indexes)

    def text(self, index: int) -> str:
        """A word's data without the zeros that pad it."""
        text = (self.words[index].data.strip().lstrip("0") or "0") if self.has(index) else ""
        return text if text.strip("-") else ""

    def angle(self, index: int) -> float:
        """In degrees."""
        if not self.text(index):
            return math.nan
        word = self.words[index]
        unit = self._recording.angle_unit = meaning(word.unit, _ANGLE_UNITS)
        return self._recording.angle(word.decimal(4 if unit is RecordedAngleUnit.MIL else 5))

    def length(self, index: int) -> float:
        """In metres."""
        if not self.text(index):
            return math.nan
        word = self.words[index]
        self._recording.length_unit, decimals = meaning(word.unit, _LENGTH_UNITS)
        return self._recording.length(word.decimal(decimals))
