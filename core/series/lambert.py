"""Series for Lambert conformal conic. The papers give none, so the direction term is ours.

On any conformal grid, a geodesic bends by the slope of ln m across it. Here
d ln m/dq = sin B − δ, and Simpson's rule along the chord gives T − t = s(κ1 + 2κm)/6.
"""

from __future__ import annotations

from typing import cast

import numpy as np

from ..arrays import DEGREE, RADIAN, Array, Pair
from ..chords import Chords, Reduction
from ..projections.lambert import LambertConic
from .simpson import line_scale


def reduce(chords: Chords) -> Reduction:
    scales, convergences, bends = zip(
        *(_at(chords, point) for point in (chords.start, chords.middle, chords.end))
    )
    lever = RADIAN * chords.length / 6
    return Reduction(
        line_scale(*scales),
        lever * (bends[0] + 2 * bends[1]),
        -lever * (bends[2] + 2 * bends[1]),
        convergences[0],
        convergences[2],
    )


def _at(chords: Chords, point: Pair) -> tuple[Array, Array, Array]:
    """Scale, convergence, and κ: the slope of ln m to the chord's right, per metre of grid."""
    system, lat = chords.system, point[1] * DEGREE
    scale, convergence = system.factors(*point)
    cone = cast(LambertConic, system.mapping).cone
    northward = (np.sin(lat) - cone) / (scale * system.ellipsoid.parallel_radius(np.tan(lat)))
    return scale, convergence, -northward * np.sin((chords.bearing + convergence) * DEGREE)
