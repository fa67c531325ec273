"""The operation in a form that GDAL can follow: a cubic polynomial for each patch of the result.

GDAL cannot call our transformers, and no PROJ pipeline holds a Hausbrandt fit. So each patch gets
control points from the transformer. GDAL's polynomial through them is then tried against the
transformer on other points, and a patch that misses is divided.

The three allowances below add up to less than ``TOLERANCE``, with room for what lies between the
points that are tried.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from osgeo import gdal

from ...core.arrays import Array
from ..gdal_errors import gdal_messages
from .layout import Layout, beyond_reach
from .source import SourceRaster, Window

TOLERANCE = 1 / 50  # cells of the result, like the next three
_POLYNOMIAL_ERROR = 0.008
CHORD_ERROR = 0.004  # GDAL replaces a stretch of a row by its chord, if the middle is this near
_INFLECTION_ERROR = 0.004  # what that look at the middle cannot see

TRANSFORMER_OPTIONS = [
    "SRC_METHOD=GCP_POLYNOMIAL",
    "MAX_GCP_ORDER=3",
    "DST_METHOD=NO_GEOTRANSFORM",
]
_CONTROL_POINTS, _CHECK_POINTS = 6, 25  # a side
_CUBIC_TERMS = 10
_KERNEL_REACH = 4  # cells of the source: two for cubic resampling, and two to spare


class Patch(NamedTuple):
    """A window of the result, the source's window that fills it, and the points that join them."""

    window: Window
    source_window: Window
    control_points: list[gdal.GCP]  # in cells, from the two windows' own corners


def patches(window: Window, source: SourceRaster, layout: Layout) -> Iterator[Patch]:
    """Patches that fill a window of the result wherever the source covers it."""
    if not layout.is_covered(window):
        return
    patch = _checked_patch(window, source, layout)
    if patch is not None:
        if min(patch.source_window.columns, patch.source_window.rows) > 0:
            yield patch
        return
    longest = max(window.columns, window.rows)
    if longest == 1:
        raise beyond_reach(source)
    half = (longest + 1) // 2
    for part in window.tiles(half, half):
        yield from patches(part, source, layout)


def _checked_patch(window: Window, source: SourceRaster, layout: Layout) -> Patch | None:
    """The window as one patch, or None if one polynomial does not follow the operation there."""
    corner = np.array([[window.column], [window.row]])
    control = np.array(window.lattice(_CONTROL_POINTS))
    in_source = np.array(layout.to_source(*control))
    is_found = np.isfinite(in_source[0])
    if is_found.sum() < _CUBIC_TERMS:
        return None
    control, in_source = control[:, is_found] - corner, in_source[:, is_found]

    wanted = np.array(window.lattice(_CHECK_POINTS))
    taken = _by_gdal(_control_points(control, in_source), wanted - corner)
    if taken is None or _inflection(taken) * layout.enlargement > _INFLECTION_ERROR:
        return None
    miss = np.hypot(*(np.array(layout.from_source(*taken)) - wanted))
    size = np.array([[source.window.columns], [source.window.rows]])
    is_beside_source = ((taken < 0) | (taken > size)).any(axis=0)
    # Beside the source the operation may end, as a grid of shifts does.
    if not np.where(np.isnan(miss), is_beside_source, miss <= _POLYNOMIAL_ERROR).all():
        return None

    first = np.clip(np.floor(taken.min(axis=1, keepdims=True)) - _KERNEL_REACH, 0, size)
    last = np.clip(np.ceil(taken.max(axis=1, keepdims=True)) + _KERNEL_REACH, 0, size)
    source_window = Window(*np.append(first, last - first).astype(int).tolist())
    return Patch(window, source_window, _control_points(control, in_source - first))


def _control_points(in_result: Array, in_source: Array) -> list[gdal.GCP]:
    return [
        gdal.GCP(x, y, 0, column, row)
        for x, y, column, row in np.vstack([in_result, in_source]).T.tolist()
    ]


def _by_gdal(control_points: list[gdal.GCP], in_result: Array) -> Array | None:
    """Where in the source GDAL will look for these points. None if it finds no polynomial."""
    holder = gdal.GetDriverByName("MEM").Create("", 1, 1, 0)
    holder.SetGCPs(control_points, "")
    with gdal_messages(), suppress(RuntimeError):
        transformer = gdal.Transformer(holder, None, TRANSFORMER_OPTIONS)
        if transformer.this is not None:
            return np.array(transformer.TransformPoints(True, in_result.T.tolist())[0]).T[:2]
    return None


def _inflection(taken: Array) -> float:
    """How far the cubic term takes a row from its chord: d·(t³ − t) is at most 0.385·d on ±1."""
    first_row = taken[:, : _CHECK_POINTS : (_CHECK_POINTS - 1) // 3]  # the term is the same in all
    cubic_term = np.diff(first_row, 3) / (6 * (2 / 3) ** 3)
    return 0.385 * float(np.linalg.norm(cubic_term))
