"""From a block's own coordinates to those of the place where it is inserted."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass
from typing import Any

from .geometry import mirrored
from .records import Record


@dataclass(frozen=True)
class BlockTransform:
    """An affine map of the plane: where the origin and the two unit vectors go."""

    origin: complex = 0j
    east: complex = 1 + 0j
    north: complex = 1j

    @classmethod
    def of(cls, insert: Record, base: complex) -> BlockTransform:
        """The transformation of an INSERT whose block has a base point."""
        turn = cmath.rect(1, math.radians(insert.number(50)))
        east, north = turn * insert.number(41, 1.0), turn * insert.number(42, 1.0) * 1j
        own = insert.point(10) - east * base.real - north * base.imag, east, north
        return cls(*(map(mirrored, own) if insert.number(230, 1.0) < 0 else own))

    def __call__(self, position: Any) -> Any:
        """A place, or an array of them."""
        return self.origin + self._vector(position)

    def compose(self, inner: BlockTransform) -> BlockTransform:
        """The transformation that applies ``inner`` first, and then this one."""
        return BlockTransform(
            self(inner.origin), self._vector(inner.east), self._vector(inner.north)
        )

    def inverse(self, position: Any) -> Any:
        """Transform back. It holds only if the transformation ``is_conformal``."""
        offset = position - self.origin
        return (offset / self.east).real + 1j * (offset / self.north).real

    @property
    def is_conformal(self) -> bool:
        return abs(self.east**2 + self.north**2) < 1e-12 * abs(self.east) ** 2

    def _vector(self, vector: Any) -> Any:
        return self.east * vector.real + self.north * vector.imag
