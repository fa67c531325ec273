"""The datum of a free network: of all its solutions, the one that moves the known points least.

The normal equations give any one solution. Baarda's S-transformation, S = I − G·Bᵀ, takes it to
that datum. G spans the movements that change no observation, and B = E·G·(Gᵀ·E·G)⁻¹, where E picks
the known coordinates. G is found from the equations, since a lone backsight adds to the usual
shifts, rotation and scale.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from .normals import NormalEquations, SingularError

_STILL = 1e-7  # the known points' share of a movement that they do not take part in


class InnerConstraints:
    """The S-transformation onto the unknowns that ``is_datum`` marks. It may have no defect."""

    def __init__(self, normals: NormalEquations, is_datum: Array) -> None:
        self._normals = normals
        self._g = self._b = normals.null_space()
        self.defect = self._g.shape[1]
        if not self.defect:
            return
        self._g = np.linalg.qr(self._g)[0]
        left, sizes, right = np.linalg.svd(self._g * is_datum[:, None], full_matrices=False)
        if sizes[-1] < _STILL:
            raise SingularError(np.abs(self._g @ right[sizes < _STILL].T).max(axis=1) > 1e-5)
        self._b = (left / sizes) @ right

    def constrain(self, change: Array, shifts: Array) -> Array:
        """The change of the unknowns in this datum, when they have moved by ``shifts`` so far."""
        return change - self._g @ (self._b.T @ (change + shifts))

    def cofactors(self, unknowns: Array) -> Array:
        """The block of S·Q·Sᵀ for each row of ``unknowns``. ``NO_UNKNOWN`` gives 0."""
        blocks = self._normals.cofactors(unknowns[:, :, None], unknowns[:, None, :])
        if not self.defect:
            return blocks
        q_b = self._normals.solve(self._b)
        g_rows, q_b_rows = (
            np.vstack([matrix, np.zeros(self.defect)])[unknowns] for matrix in (self._g, q_b)
        )
        mixed = g_rows @ q_b_rows.transpose(0, 2, 1)
        of_datum = g_rows @ (self._b.T @ q_b) @ g_rows.transpose(0, 2, 1)
        return blocks - mixed - mixed.transpose(0, 2, 1) + of_datum
