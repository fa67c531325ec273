"""Simpson's rule on the point scale."""

from ..arrays import Array


def line_scale(start: Array, middle: Array, end: Array) -> Array:
    """s/S from the point scales along a side (Yıldırım and Kaya, equation 7)."""
    return 6 / (1 / start + 4 / middle + 1 / end)
