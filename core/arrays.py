"""Array plumbing that every formula shares."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar, Union

import numpy as np

Array = np.ndarray
Numbers = Union[float, Sequence[float], np.ndarray]
Pair = tuple[Array, Array]
FloatOrArray = TypeVar("FloatOrArray", float, np.ndarray)

RADIAN = 180 / np.pi  # degrees in one radian; multiplying beats np.degrees fourfold
DEGREE = np.pi / 180

BLOCK = 16384  # points at a time, so that a formula's temporaries stay in the CPU's cache

# Once glibc has seen a large array freed, it keeps freed memory instead of returning it to the
# kernel. Otherwise every block faults its temporaries in again, which doubles the time.
np.empty(1 << 21)


def blockwise(kernel: Callable[..., Sequence[Array]], *inputs: Numbers) -> tuple[Array, ...]:
    """Run a kernel on broadcast inputs, one flat block at a time, with no warning noise.

    The kernel must not write to its arguments. Scalars in give scalars out.
    """
    arrays = np.broadcast_arrays(*(np.asarray(values, dtype=float) for values in inputs))
    shape, size = arrays[0].shape, arrays[0].size
    flat = [array.reshape(-1) for array in arrays]
    outputs: list[Array] = []
    with np.errstate(all="ignore"):
        for start in range(0, max(size, 1), BLOCK):
            block = slice(start, start + BLOCK)
            results = kernel(*(np.ascontiguousarray(array[block]) for array in flat))
            outputs = outputs or [np.empty(size, result.dtype) for result in results]
            for output, result in zip(outputs, results):
                output[block] = result
    return tuple(output.reshape(shape)[()] for output in outputs)


def horner(coefficients: Sequence[float], x: Array) -> Array:
    """The polynomial with two or more coefficients, lowest power first."""
    alone = x.size == 1  # then Python's floats give the same bits much sooner than NumPy's
    value: Any = x.item() if alone else x
    total = value * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= value
    total += coefficients[0]
    return np.full(x.shape, total) if alone else total


def keep(valid: Array, *results: Array) -> None:
    """Overwrite the results with NaN wherever ``valid`` is false."""
    if not valid.all():
        for result in results:
            result[~valid] = np.nan


def records(**columns: Iterable[Any]) -> Iterator[dict[str, Any]]:
    """Named columns as one dictionary for each row, with Python's numbers in place of NumPy's."""
    lists = [one.tolist() if isinstance(one, np.ndarray) else one for one in columns.values()]
    return (dict(zip(columns, row)) for row in zip(*lists))


def wrap_degrees(angle: FloatOrArray) -> FloatOrArray:
    """Angles brought into [−180°, 180°]. Those already there keep every bit."""
    return _wrap(angle, 360.0)


def wrap_radians(angle: FloatOrArray) -> FloatOrArray:
    """Angles brought into [−π, π]. Those already there keep every bit."""
    return _wrap(angle, 2 * np.pi)


def _wrap(angle: Any, turn: float) -> Any:
    """Takes whole turns away, which loses no digits. A float stays a float."""
    beyond = abs(angle) > turn / 2
    if not isinstance(angle, np.ndarray):
        return angle - turn * float(np.rint(angle / turn)) if beyond else angle
    return np.where(beyond, angle - turn * np.rint(angle / turn), angle) if beyond.any() else angle


def full_circle(angle: Array) -> Array:
    """Directions brought into [0°, 360°)."""
    turned = angle - 360 * np.floor(angle * (1 / 360))
    return turned * (turned < 360)  # a tiny negative angle rounds up to 360


def secant(tangent: Array) -> Array:
    """√(1 + x²). It is several times faster than ``np.hypot``, and tangents cannot overflow."""
    square = tangent * tangent
    square += 1
    return np.sqrt(square)
