"""Adjustments of 2,000 points in TUTM, with every ellipse and redundancy number."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...core import GridPoint, Setup, system
from ...core.arrays import Array
from ...core.network.adjusting import adjust_network
from ...core.network.readings import Accuracy, NetworkOptions, Reading
from .timing import report, seconds

COUNT = 2_000
TUTM = system("tutm")
STATED = Accuracy(centring=0, height=0)

Shape = tuple[Array, list[tuple[int, int]], list[int]]  # places, sights and known points


def mesh(random: np.random.Generator, count: int = COUNT) -> Shape:
    """Each point sights its eight neighbours, and only the corners are known."""
    cells = [divmod(point, 50) for point in range(count)]
    index = {cell: point for point, cell in enumerate(cells)}
    sights = [
        (point, index[row + down, column + across])
        for point, (row, column) in enumerate(cells)
        for down in (-1, 0, 1)
        for across in (-1, 0, 1)
        if (down or across) and (row + down, column + across) in index
    ]
    places = np.array(cells) * 300 + random.uniform(-60, 60, (count, 2))
    return places, sights, [0, 49, count - 50, count - 1]


def traverse(random: np.random.Generator) -> Shape:
    """One line, with a known pair every hundred stations."""
    places = np.cumsum(random.uniform((60, -90), (120, 90), (COUNT, 2)), axis=0)
    sights = [(p, p + step) for p in range(1, COUNT - 1) for step in (-1, 1)]
    return places, sights, [p for p in range(COUNT) if p % 100 in (0, 1) or p >= COUNT - 2]


def fan(random: np.random.Generator) -> Shape:
    """All from one free station, which ties every unknown to every other."""
    places = np.vstack([(0, 0), random.uniform(-900, 900, (COUNT - 1, 2))])
    return places, [(0, point) for point in range(1, COUNT)], [1, 2, 3]


def observed(places: Array, sights: Array, random: np.random.Generator) -> Iterator[Reading]:
    start, end = sights.T
    sight = Setup(TUTM, GridPoint(*places[:, start])).set_out(GridPoint(*places[:, end]))
    noise = random.normal(size=(3, len(sights)))
    zeros = random.uniform(0, 360, places.shape[1])
    directions = (sight.azimuth - zeros[start] + noise[0] * STATED.direction) % 360
    zeniths = sight.zenith + noise[1] * STATED.zenith
    slopes = sight.slope_distance + noise[2] * STATED.of_distance(sight.slope_distance)
    for station, target, *values in zip(
        *(c.tolist() for c in (start, end, directions, zeniths, slopes))
    ):
        yield Reading(str(station), str(target), *values)


def run() -> None:
    random = np.random.default_rng(6)
    for shape in (mesh, traverse, fan):
        plan, sights, known = shape(random)
        places = np.vstack(
            [(plan + np.array((-750e3, 4400e3))).T, random.uniform(1490, 1510, COUNT)]
        )
        book = list(observed(places, np.array(sights), random))
        control = {str(point): places[:, point].tolist() for point in known}
        work = partial(adjust_network, book, control, TUTM, NetworkOptions(STATED))
        report(f"{shape.__name__}, {len(book):,} pointings", seconds(work), 30)
        tracemalloc.start()
        sigma0 = work().plane.sigma0
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"    σ₀ {sigma0:.3f}; Python and NumPy held {peak / 1e6:.0f} MB at most", flush=True)
        if shape is not fan:
            free = partial(adjust_network, book, control, TUTM, NetworkOptions(STATED, free=True))
            report(f"{shape.__name__}, free", seconds(free), 30)
