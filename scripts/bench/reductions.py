"""Exact reductions of 200,000 sides of 100 m to 100 km, beside the same through pyproj."""

from functools import partial

import numpy as np
import pyproj

from ...core import System, reduce_sides, system
from ...core.arrays import Array
from .timing import compare

COUNT = 200_000


def through_pyproj(chosen: System, e1: Array, n1: Array, e2: Array, n2: Array) -> tuple[Array, ...]:
    grid = pyproj.Proj(chosen.to_proj())
    start, end = grid(e1, n1, inverse=True), grid(e2, n2, inverse=True)
    azimuth, back, length = pyproj.Geod(ellps="GRS80").inv(*start, *end)
    bearing = np.degrees(np.arctan2(e2 - e1, n2 - n1))
    first, second = (grid.get_factors(*point).meridian_convergence for point in (start, end))
    return length, azimuth - first - bearing, back - second - bearing - 180


def run() -> None:
    random = np.random.default_rng(2)
    lon, lat, turn = random.uniform((26, 36, 0), (45, 42, 2 * np.pi), (COUNT, 3)).T
    length = 10 ** random.uniform(2, 5, COUNT)
    for name in ("tutm", "double", "lcc"):
        east, north = system(name).forward(lon, lat)
        sides = (
            system(name),
            east,
            north,
            east + length * np.sin(turn),
            north + length * np.cos(turn),
        )
        compare(
            f"{name} reduce_sides",
            partial(reduce_sides, *sides),
            partial(through_pyproj, *sides),
            3,
        )
