"""Where a drawing's places go, and which of them are on the map at all."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, Pair

_STEP = 0.5  # metres of a difference quotient, which is then good to about 1e-8
_NEAR_ORIGIN = 50_000.0  # metres; no zone has a place of Türkiye this near to its origin


@dataclass(frozen=True)
class DrawingTransform:
    """A transformer on complex numbers. ``metre`` is about a metre in the source's unit."""

    transformer: Callable[[Array, Array], Pair]
    check: Callable[[Array, Array], None]  # raises if coordinates cannot be in the source CRS
    origin_is_on_map: bool
    metre: float = 1.0

    def __call__(self, positions: Array) -> Array:
        east, north = self.transformer(positions.real, positions.imag)
        with np.errstate(invalid="ignore"):
            return east + 1j * north

    def near_origin(self, positions: Array) -> Array:
        return np.abs(positions) < _NEAR_ORIGIN * self.metre


def similarities(
    mapping: Callable[[Array], Array], positions: Array, moved: Array, metre: float
) -> tuple[Array, Array]:
    """The factor of the nearest similarity at each place, and the share that it leaves out.

    They are the derivatives by z and by its conjugate. The second is 0 for a conformal map.
    """
    step = _STEP * metre
    east, north = mapping(np.concatenate([positions + step, positions + step * 1j])).reshape(2, -1)
    with np.errstate(all="ignore"):
        along, across = (east - moved) / step, (north - moved) / (step * 1j)
        return (along + across) / 2, np.abs((along - across) / (along + across))
