"""A village's cadastre on ED50 / TM30: blocks between roads, cut into fields and house plots."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array

COLUMNS, ROWS = 11, 5  # of blocks
MAIN_ROAD = 2  # it runs along the south side of this row

_SOUTH_WEST, _BLOCK_SIZE = np.array([627_620.0, 4_385_930.0]), np.array([212.0, 190.0])
_ROAD_SHARE = 0.022  # of a block's size, on each of its sides
_BUILT_UP = {(5, 1), (6, 1), (5, 2), (6, 2)}
_FIRST_DIGITISED_COLUMN = 4  # the land to its west is only on the scanned sheet
_PASTURE = {(4, 0), (10, 0), (9, 4), (10, 4), (10, 3)}  # it has no parcels


class Block(NamedTuple):
    """An ada. Each parcel is its four corners, anticlockwise."""

    number: int
    column: int
    row: int
    parcels: list[Array]

    @property
    def is_built_up(self) -> bool:
        return (self.column, self.row) in _BUILT_UP

    @property
    def is_digitised(self) -> bool:
        return self.column >= _FIRST_DIGITISED_COLUMN


def crossroads() -> Array:
    """The places where the roads' axes meet, by column and row."""
    column, row = np.meshgrid(np.arange(COLUMNS + 1), np.arange(ROWS + 1), indexing="ij")
    bends = np.stack([38 * np.sin(1.1 * row + 0.5 * column), 42 * np.sin(0.8 * column + 0.3 * row)])
    scatter = np.random.default_rng(1).normal(0, 15, (COLUMNS + 1, ROWS + 1, 2))
    lattice = np.stack([column, row], axis=-1) * _BLOCK_SIZE
    return _SOUTH_WEST + lattice + np.moveaxis(bends, 0, -1) + scatter


def lay_out() -> list[Block]:
    random, nodes, blocks = np.random.default_rng(2), crossroads(), []
    cells = [cell for cell in product(range(COLUMNS), range(ROWS)) if cell not in _PASTURE]
    for number, (column, row) in enumerate(cells, 101):
        between_axes = nodes[[column, column + 1, column + 1, column], [row, row, row + 1, row + 1]]
        outline = part_of(between_axes, _ROAD_SHARE, 1 - _ROAD_SHARE, _ROAD_SHARE, 1 - _ROAD_SHARE)
        cut = _house_plots if (column, row) in _BUILT_UP else _fields
        blocks.append(Block(number, column, row, list(cut(outline, random))))
    return blocks


def part_of(corners: Array, left: float, right: float, bottom: float, top: float) -> Array:
    """The part of a quadrilateral between these shares of its sides."""
    shares = (left, bottom), (right, bottom), (right, top), (left, top)
    weights = [[(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v] for u, v in shares]
    return np.array(weights) @ corners


def _fields(outline: Array, random: np.random.Generator) -> Iterator[Array]:
    """Strips that run one way or the other. Heirs have parted some of them in two."""
    outline = np.roll(outline, random.integers(2), axis=0)
    for left, right in _strips(int(random.integers(3, 7)), random):
        if random.random() < 0.3:
            middle = random.uniform(0.35, 0.65)
            yield part_of(outline, left, right, 0, middle)
            yield part_of(outline, left, right, middle, 1)
        else:
            yield part_of(outline, left, right, 0, 1)


def _house_plots(outline: Array, random: np.random.Generator) -> Iterator[Array]:
    """Two rows of plots, back to back, so that each has a road in front."""
    for bottom, top in _strips(2, random):
        for left, right in _strips(int(random.integers(5, 8)), random):
            yield part_of(outline, left, right, bottom, top)


def _strips(count: int, random: np.random.Generator) -> list[tuple[float, float]]:
    edges = np.cumsum([0, *random.uniform(1, 2, count)])
    return list(zip(edges[:-1] / edges[-1], edges[1:] / edges[-1]))
