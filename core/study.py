"""Yıldırım and Kaya's comparison (their sections 4 and 5): exact less series on 1,000 sides."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .arrays import Array
from .geodesic import geodesic_direct
from .presets import system
from .sides import reduce_sides

SYSTEMS = ("tutm", "double", "lcc")
LENGTHS = np.arange(2, 101, 2) * 1000.0


class Start(NamedTuple):
    """Where fifty sides begin, and which way they run, in degrees."""

    lat: float
    lon: float
    azimuth: float


NORTHWARD = [Start(lat, lon, 0) for lat in (36, 39) for lon in (36, 39, 42)]
EASTWARD = [Start(lat, lon, 90) for lon in (26.5, 35.5) for lat in (36.5, 39, 41.5)]
_FAR = [Start(36, 26.5, 45), Start(41.5, 26.5, 135), Start(41.5, 42, 225), Start(41.5, 42, 315)]
_NEAR = [Start(39, 35.5, azimuth) for azimuth in (45, 135, 225, 315)]
DIAGONAL = _FAR + _NEAR


class Bound(NamedTuple):
    """A limit that the paper states for its sides of 100 km."""

    figure: int  # 4 to 6 show lengths, in mm; 7 to 9 directions, in arc seconds
    system: str
    starts: list[Start]
    limit: float

    @property
    def quantity(self) -> str:
        return "length" if self.figure <= 6 else "direction"


BOUNDS = [
    Bound(4, "tutm", NORTHWARD[0::3], 0.1),
    Bound(4, "tutm", NORTHWARD[1::3], 3),
    Bound(4, "tutm", NORTHWARD[2::3], 16),
    Bound(4, "double", NORTHWARD[0::3], 30),
    Bound(5, "tutm", EASTWARD[:3], 22),
    Bound(5, "tutm", EASTWARD[3:], 0.02),
    Bound(6, "tutm", _NEAR, 0.03),
    Bound(6, "tutm", _FAR[2:], 9),
    Bound(6, "tutm", _FAR[:2], 30),
    Bound(7, "tutm", NORTHWARD[0::3], 0.0004),
    Bound(7, "tutm", NORTHWARD[1::3], 0.0605),
    Bound(7, "tutm", NORTHWARD[2::3], 0.4088),
    Bound(7, "lcc", [Start(39, 36, 0)], 0.1050),
    Bound(7, "lcc", [Start(39, 39, 0)], 0.6809),
    Bound(7, "lcc", [Start(39, 42, 0)], 1.0133),
    Bound(7, "lcc", [Start(36, 36, 0)], 0.5649),
    Bound(8, "tutm", EASTWARD[:3], 0.0923),
    Bound(8, "tutm", EASTWARD[3:], 0.0004),
    Bound(8, "double", [Start(39, 35.5, 90)], 0.00001),
    Bound(8, "lcc", [Start(41.5, 35.5, 90)], 0.012),
    Bound(9, "tutm", _NEAR, 0.0002),
    Bound(9, "tutm", _FAR[2:], 0.2847),
    Bound(9, "tutm", _FAR[:2], 0.7521),
    Bound(9, "lcc", _NEAR[0::3], 1.5309),
    Bound(9, "lcc", _NEAR[1:3], 2.6792),
    Bound(9, "lcc", _FAR, 4.5073),
]


def residuals(preset: str, start: Start) -> dict[str, Array]:
    """Exact less series at each of ``LENGTHS``, on Hayford's ellipsoid.

    ``length`` is of S − s in millimetres, and ``direction`` of T − t in arc seconds.
    """
    grid = system(preset, "ED50")
    end = geodesic_direct(grid.ellipsoid, start.lon, start.lat, start.azimuth, LENGTHS)
    ends = *grid.forward(start.lon, start.lat), *grid.forward(end.lon, end.lat)
    exact, series = reduce_sides(grid, *ends), reduce_sides(grid, *ends, method="series")
    return {
        "length": (exact.ellipsoid_length - series.ellipsoid_length) * 1000,
        "direction": (exact.arc_to_chord_start - series.arc_to_chord_start) * 3600,
    }


def measured(bound: Bound) -> float:
    """Our largest residual on the sides that a bound speaks of."""
    return max(abs(float(residuals(bound.system, s)[bound.quantity][-1])) for s in bound.starts)
