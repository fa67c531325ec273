"""Columns of values in NumPy's memory, laid out as Arrow has them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array

# Arrow's format strings. Text and bytes have offsets; the others have one value a row.
BOOLEAN, INT16, INT32, INT64, DOUBLE, DATE, UTF8, BYTES = "b", "s", "i", "l", "g", "tdD", "u", "z"
DTYPES = {BOOLEAN: "?", INT16: "i2", INT32: "i4", INT64: "i8", DOUBLE: "f8", DATE: "i4"}


class ArrowColumn(NamedTuple):
    """One column. Row i of text or bytes is ``data[offsets[i] : offsets[i + 1]]``."""

    kind: str
    data: Array
    valid: Array  # false for NULL
    offsets: Array = np.empty(0, np.int64)

    @classmethod
    def repeating(cls, text: str, count: int) -> ArrowColumn:
        raw = text.encode()
        offsets = np.arange(count + 1) * len(raw)
        return cls(UTF8, np.frombuffer(raw * count, np.uint8), np.ones(count, bool), offsets)

    def only(self, kept: Array) -> ArrowColumn:
        """The rows that are marked."""
        if self.kind in DTYPES:
            return ArrowColumn(self.kind, self.data[kept], self.valid[kept])
        sizes = np.diff(self.offsets)
        data = self.data[np.repeat(kept, sizes)]
        return ArrowColumn(self.kind, data, self.valid[kept], offsets_of(sizes[kept]))

    def prefixed(self, marked: Array, prefix: bytes) -> ArrowColumn:
        """The marked rows with some bytes before their own. None of them is NULL afterwards."""
        if not marked.any():
            return self
        offsets = offsets_of(np.diff(self.offsets) + np.where(marked, len(prefix), 0))
        added = offsets[:-1][marked, None] + np.arange(len(prefix))
        data, is_own = np.empty(offsets[-1], np.uint8), np.ones(offsets[-1], bool)
        data[added], is_own[added] = np.frombuffer(prefix, np.uint8), False
        data[is_own] = self.data
        return ArrowColumn(self.kind, data, self.valid | marked, offsets)


class ArrowTable:
    """Some rows: their WKB, and a column for each field, or None where all are NULL."""

    def __init__(self, wkb: ArrowColumn, columns: Sequence[ArrowColumn | None]) -> None:
        self.wkb, self.columns = wkb, columns

    def __len__(self) -> int:
        return self.wkb.valid.size

    def only(self, kept: Array) -> ArrowTable:
        """The rows that are marked."""
        return ArrowTable(self.wkb.only(kept), [one and one.only(kept) for one in self.columns])

    def type_codes(self) -> Array:
        """Each geometry's WKB type; 0 for NULL."""
        starts = self.wkb.offsets[:-1][self.wkb.valid]
        # After the byte order comes the type, little-endian, of which two bytes are in use.
        low, high = (self.wkb.data[starts + place].astype(np.int64) for place in (1, 2))
        codes = np.zeros(len(self), np.int64)
        codes[self.wkb.valid] = low + 256 * high
        return codes


def offsets_of(sizes: Array) -> Array:
    return np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
