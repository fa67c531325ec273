"""A run of DXF tags: an entity, a table's entry or a header variable."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

# The kinds of the records that continue an entity.
EMBEDDED, XDATA = "embedded object", "extended data"


class Record:
    """Values stay as they were read, text for the most part, until one is replaced."""

    __slots__ = ("codes", "dxftype", "parts", "values")

    def __init__(self, dxftype: str) -> None:
        self.dxftype = dxftype
        self.codes: list[int] = []
        self.values: list[Any] = []
        self.parts: Sequence[Record] = ()  # vertices, embedded objects and extended data

    def indexes(self, *codes: int) -> list[int]:
        """The indexes of all tags that have one of some group codes."""
        return [index for index, code in enumerate(self.codes) if code in codes]

    def text(self, code: int) -> str:
        """The first value of a group code as text, or nothing."""
        return str(self.values[self.codes.index(code)]).strip() if code in self.codes else ""

    def number(self, code: int, default: float = 0.0) -> float:
        """The first value of a group code as a number."""
        return float(self.values[self.codes.index(code)]) if code in self.codes else default

    def flags(self, code: int = 70) -> int:
        """The first value of a group code as an integer, or 0."""
        return int(self.number(code))

    def point(self, code: int) -> complex:
        """The first point whose X has a group code. A missing coordinate is 0."""
        return complex(self.number(code), self.number(code + 10))

    def point_at(self, index: int) -> complex:
        """The point whose X stands at an index. Its Y is the next tag whose code is 10 more."""
        y_index = self.codes.index(self.codes[index] + 10, index)
        return complex(float(self.values[index]), float(self.values[y_index]))

    def set_point_at(self, index: int, position: complex) -> None:
        """Replace the X at an index, and its Y."""
        y_index = self.codes.index(self.codes[index] + 10, index)
        self.values[index], self.values[y_index] = position.real, position.imag

    def replace(self, code: int, value: float | complex) -> None:
        """Set a number or a point, if the record has it."""
        if code in self.codes and isinstance(value, complex):
            self.set_point_at(self.codes.index(code), value)
        elif code in self.codes:
            self.values[self.codes.index(code)] = value

    def set_number(self, code: int, value: float, after: Sequence[int]) -> None:
        """Set a number, and add its tag if it is missing.

        A new tag goes into the subclass of the first of ``after`` that the record has, since
        AutoCAD reads it nowhere else. There it follows the last of them.
        """
        codes = self.codes
        if code in codes:
            self.values[codes.index(code)] = value
            return
        first = next((codes.index(other) for other in after if other in codes), len(codes) - 1)
        index = first + 1
        for later in range(first + 1, len(codes)):
            if codes[later] == 100:
                break
            if codes[later] in after:
                index = later + 1
        codes.insert(index, code)
        self.values.insert(index, value)
