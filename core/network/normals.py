"""Sparse normal equations on NumPy alone.

Unknowns are ordered by their distance, in observations, from one edge of the network. Each then
meets only its own and the next layers, so the matrix is block tridiagonal. Those blocks of its
inverse are all that ellipses and redundancy numbers need.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import tr

NO_UNKNOWN = -1  # stands where a fixed coordinate has no column

_SMALLEST_BLOCK = 48  # below this, Python's overhead outweighs the arithmetic
_MOST_ENTRIES = 25_000_000  # of 8 bytes; up to six such arrays live at once
_SINGULAR = 1e-12  # a pivot, where the diagonal is 1
_DEFECT = 1e-8  # an eigenvalue of a block that is only the rounding along a network of 400 km
_RIDGE = 1e-11  # added to a singular diagonal, to find its null space


class SingularError(Exception):
    """``undetermined`` marks the unknowns that can move without changing any observation."""

    def __init__(self, undetermined: Array) -> None:
        self.undetermined = undetermined


class SparsityPattern:
    """Where the entries of the normal matrix are stored.

    A row of ``columns`` has the unknowns of one observation equation, or ``NO_UNKNOWN``. ``order``
    lists the unknowns block by block, and ``rank`` is each one's position in that list.
    """

    def __init__(self, columns: Array, size: int) -> None:
        self.columns, self.size = columns, size
        order: list[int] = []
        bounds = [0]
        for layer in _layers(columns, size):
            order += layer
            if len(order) - bounds[-1] >= _SMALLEST_BLOCK or len(order) == size:
                bounds.append(len(order))
        self.order, self.bounds = np.array(order, int), np.array(bounds)
        self.rank = np.argsort(self.order)
        self.sizes = np.diff(self.bounds)
        self._widths = self.sizes + np.append(self.sizes[1:], 0)[: self.sizes.size]
        self._offsets = np.append(0, np.cumsum(self.sizes * self._widths))
        self._block = np.repeat(np.arange(self.sizes.size), self.sizes)
        self.entries = int(self._offsets[-1])
        if self.entries > _MOST_ENTRIES:
            raise TekDilimError(
                tr("Too many points are tied to the same stations. Adjust the network in parts.")
            )

    def address(self, first: Array, second: Array) -> Array:
        """Where the entry of each pair of unknowns is stored, in the upper triangle."""
        row = np.minimum(self.rank[first], self.rank[second])
        column = np.maximum(self.rank[first], self.rank[second])
        block = self._block[row]
        start = self.bounds[block]
        return self._offsets[block] + (row - start) * self._widths[block] + column - start

    def blocks(self, entries: Array) -> list[tuple[Array, Array]]:
        """Views of each diagonal block, and of the one to its right."""
        spans = zip(self._offsets, self._offsets[1:], self.sizes)
        strips = [entries[start:end].reshape(size, -1) for start, end, size in spans]
        return [(strip[:, : len(strip)], strip[:, len(strip) :]) for strip in strips]


class NormalEquations:
    """AᵀA + diag(``weights``), factored. ``design`` has A's entries, each over its sigma.

    Unknowns with the same number in ``groups``, as a point's east and north, are scaled alike. If
    the matrix ``is_free`` it may be singular, and a generalised inverse stands for its inverse.
    """

    def __init__(
        self,
        pattern: SparsityPattern,
        design: Array,
        weights: Array,
        groups: Array | None = None,
        is_free: bool = False,
    ) -> None:
        self._pattern, self._is_free, columns = pattern, is_free, pattern.columns
        used = columns != NO_UNKNOWN
        diagonal = np.bincount(columns[used], design[used] ** 2, pattern.size) + weights
        if groups is not None:
            diagonal = np.bincount(groups, diagonal)[groups]
        self._scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
        first, second = np.triu_indices(columns.shape[1])
        pairs = used[:, first] & used[:, second]
        one, other = columns[:, first][pairs], columns[:, second][pairs]
        products = (design[:, first] * design[:, second])[pairs]
        products = products * self._scale[one] * self._scale[other]
        entries = np.bincount(pattern.address(one, other), products, pattern.entries).astype(float)
        every = np.arange(pattern.size)
        entries[pattern.address(every, every)] += weights * self._scale**2
        self._inverse: Array | None = None
        if not self._factor(entries, 0.0):
            raise SingularError(self._undetermined(entries))

    def solve(self, right: Array) -> Array:
        """The solution for a right-hand side: a vector, or each column of a matrix."""
        pattern, scale = self._pattern, self._scale.reshape(-1, *[1] * (right.ndim - 1))
        if not pattern.size:
            return right
        parts = np.split((right * scale)[pattern.order], pattern.bounds[1:-1])
        for index, (_, multiplier) in enumerate(self._factors[:-1]):
            parts[index + 1] -= multiplier.T @ parts[index]
        following = parts[-1][:0]
        for index, (inverse, multiplier) in reversed(list(enumerate(self._factors))):
            parts[index] = following = inverse @ parts[index] - multiplier @ following
        return np.concatenate(parts)[pattern.rank] * scale

    def cofactors(self, first: Array, second: Array) -> Array:
        """Entries of the inverse, for unknowns that share an equation. ``NO_UNKNOWN`` gives 0."""
        if self._inverse is None:
            self._inverse, following = np.empty(self._pattern.entries), np.empty((0, 0))
            blocks = self._pattern.blocks(self._inverse)
            for (diagonal, off_diagonal), (inverse, multiplier) in zip(
                blocks[::-1], self._factors[::-1]
            ):
                off_diagonal[:] = -multiplier @ following
                diagonal[:] = following = inverse - off_diagonal @ multiplier.T
        first, second = np.broadcast_arrays(first, second)
        used, values = (first != NO_UNKNOWN) & (second != NO_UNKNOWN), np.zeros(first.shape)
        one, other = first[used], second[used]
        scale = self._scale[one] * self._scale[other]
        values[used] = self._inverse[self._pattern.address(one, other)] * scale
        return values

    def null_space(self) -> Array:
        """A column for each way in which a free network can move and change no observation."""
        pattern, columns = self._pattern, [np.zeros((self._pattern.size, 0))]
        for start, vectors in self._constraints:
            columns.append(np.zeros((pattern.size, vectors.shape[1])))
            columns[-1][pattern.order[start : start + len(vectors)]] = vectors
        constraints = np.hstack(columns)
        return self.solve(constraints / self._scale[:, None]) if constraints.size else constraints

    def _factor(self, entries: Array, ridge: float) -> bool:
        """Eliminate block by block, and return whether the matrix is regular."""
        self._factors: list[tuple[Array, Array]] = []
        schur_term: Array | float = 0.0
        self._constraints: list[tuple[int, Array]] = []  # by the start of their block
        for start, (upper, off_diagonal) in zip(
            self._pattern.bounds, self._pattern.blocks(entries)
        ):
            block = upper + np.triu(upper, 1).T
            block -= schur_term
            block[np.diag_indices_from(block)] += ridge
            if self._is_free and not _smallest_pivot(block - _DEFECT * np.eye(len(block))):
                # Holding what this block leaves free is a minimal constraint: it strains nothing.
                values, vectors = np.linalg.eigh(block)
                vectors = vectors[:, values < _DEFECT]
                block += vectors @ vectors.T
                self._constraints.append((start, vectors))
            if not ridge and not _smallest_pivot(block) > _SINGULAR:
                return False
            inverse = np.linalg.inv(block)
            # Through the inverse, rounding would grow from block to block along a traverse.
            multiplier = np.linalg.solve(block, off_diagonal) if off_diagonal.size else off_diagonal
            self._factors.append((inverse, multiplier))
            schur_term = off_diagonal.T @ multiplier
        return True

    def _undetermined(self, entries: Array) -> Array:
        """Which unknowns the equations do not determine, found by inverse iteration."""
        self._factor(entries, _RIDGE)
        null_vectors = np.random.default_rng(0).normal(size=(self._pattern.size, 3))
        scale = self._scale[:, None]
        for _ in range(3):
            null_vectors = self.solve(null_vectors / scale) / scale
            null_vectors /= np.abs(null_vectors).max()
        return np.abs(null_vectors).max(axis=1) > 1e-5


def _smallest_pivot(block: Array) -> float:
    """Of Cholesky's factorisation, or 0 if the block is not positive definite."""
    try:
        return float(np.linalg.cholesky(block).diagonal().min() ** 2)
    except np.linalg.LinAlgError:
        return 0.0


def _layers(columns: Array, size: int) -> list[list[int]]:
    """The level structure of the unknowns, as in Cuthill and McKee's ordering."""
    rows = [[one for one in row if one != NO_UNKNOWN] for row in columns.tolist()]
    neighbours: list[set[int]] = [set() for _ in range(size)]
    for row in rows:
        for one in row:
            neighbours[one].update(row)

    def outward(start: int) -> list[list[int]]:
        layers, reached = [[start]], {start}
        while layer := {other for one in layers[-1] for other in neighbours[one]} - reached:
            reached |= layer
            layers.append(sorted(layer))
        return layers

    layers: list[list[int]] = []
    done: set[int] = set()
    for start in range(size):
        if start not in done:
            part = outward(outward(start)[-1][0])  # from its far edge, the layers are thinnest
            layers += part
            done.update(*part)
    return layers
