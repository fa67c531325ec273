"""From a block's own coordinates to those of the place where it is inserted."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import Any

from .records import Record
from .shapes import mirrored


@dataclass(frozen=True)
class BlockTransform:
    """An affine map of the plane: where the origin and the two unit vectors go."""

    origin: complex = 0j
    east: complex = 1 + 0j
    north: complex = 1j

    @classmethod
    def of(cls, insert: Record, base: complex) -> BlockTransform:
        turn = cmath.rect(1, math.radians(insert.number(50)))
        east, north = turn * insert.number(41, 1.0), turn * insert.number(42, 1.0) * 1j
        own = insert.place(10) - east * base.real - north * base.imag, east, north
        return cls(*(map(mirrored, own) if insert.number(230, 1.0) < 0 else own))

    def __call__(self, place: Any) -> Any:
        """A place, or an array of them."""
        return self.origin + self._vector(place)

    def after(self, inner: BlockTransform) -> BlockTransform:
        return BlockTransform(
            self(inner.origin), self._vector(inner.east), self._vector(inner.north)
        )

    def back(self, place: Any) -> Any:
        """The inverse, for a frame that ``keeps_shapes``."""
        offset = place - self.origin
        return (offset / self.east).real + 1j * (offset / self.north).real

    @property
    def keeps_shapes(self) -> bool:
        return abs(self.east**2 + self.north**2) < 1e-12 * abs(self.east) ** 2

    def _vector(self, vector: Any) -> Any:
        return self.east * vector.real + self.north * vector.imag
