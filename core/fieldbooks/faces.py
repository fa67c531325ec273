"""The two faces of an instrument. Angles are in degrees."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, Numbers


def is_face_right(zenith: Numbers) -> Array:
    return np.greater(zenith, 180)


def zenith_in_face_left(zenith: Numbers) -> Array:
    return np.where(is_face_right(zenith), np.subtract(360, zenith), zenith)
