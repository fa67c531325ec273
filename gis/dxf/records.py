"""A run of DXF tags: an entity, a table's entry or a header variable."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

# The kinds of the records that continue an entity.
EMBEDDED, XDATA = "embedded object", "extended data"


class Record:
    """Values stay as they were read, text for the most part, until one is replaced."""

    __slots__ = ("codes", "kind", "parts", "values")

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.codes: list[int] = []
        self.values: list[Any] = []
        self.parts: Sequence[Record] = ()  # vertices, embedded objects and extended data

    def indexes(self, *codes: int) -> list[int]:
        return [index for index, code in enumerate(self.codes) if code in codes]

    def text(self, code: int) -> str:
        return str(self.values[self.codes.index(code)]).strip() if code in self.codes else ""

    def number(self, code: int, default: float = 0.0) -> float:
        return float(self.values[self.codes.index(code)]) if code in self.codes else default

    def flags(self, code: int = 70) -> int:
        return int(self.number(code))

    def place(self, code: int) -> complex:
        return complex(self.number(code), self.number(code + 10))

    def north_of(self, index: int) -> int:
        """The index of the second coordinate of the point that begins at an index."""
        return self.codes.index(self.codes[index] + 10, index)

    def place_at(self, index: int) -> complex:
        return complex(float(self.values[index]), float(self.values[self.north_of(index)]))

    def put_at(self, index: int, place: complex) -> None:
        self.values[index], self.values[self.north_of(index)] = place.real, place.imag

    def replace(self, code: int, value: float | complex) -> None:
        """Set a number or a place, if the record has it."""
        if code in self.codes and isinstance(value, complex):
            self.put_at(self.codes.index(code), value)
        elif code in self.codes:
            self.values[self.codes.index(code)] = value

    def put(self, code: int, value: float, after: Sequence[int]) -> None:
        """Set a number. A missing one goes behind the last of some codes, in their subclass."""
        if code in self.codes:
            self.replace(code, value)
            return
        index = max(self.indexes(*after), default=len(self.codes) - 1) + 1
        self.codes.insert(index, code)
        self.values.insert(index, value)
