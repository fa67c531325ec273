"""The cells of a reprojected raster, and where the source's cells fall among them."""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle

from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ..crs.transformer import Step
from .source import SourceRaster, Window

MOST_CELLS = 10_000_000_000
_POINTS_A_SIDE = 256  # of the outline
_SAME_SIZE = 0.02  # a cell that the projections stretch by less keeps its stated size
_NEGLIGIBLE = 1e-4  # cells
_MOST_ITERATIONS = 12


class Layout:
    """A north-up grid that just covers the moved source. Positions in it are in cells.

    ``move`` takes the source's coordinates to the target's.
    """

    def __init__(self, source: SourceRaster, move: Step) -> None:
        self._source, self._move = source, move
        x, y = move(*source.place(*_outline(source.window)))
        if not np.isfinite(x + y).all():
            raise beyond_reach(source)
        sides = _moved_sides(source, move)
        self.cell_width, self.cell_height = _cell_size(source, sides)
        # How many of our cells the longer side of a source cell spans.
        self.enlargement = float(np.hypot(*sides).max()) / min(self.cell_width, self.cell_height)
        self.west, self.north = float(x.min()), float(y.max())
        columns, rows = self._in_cells(x, y)
        size = [max(math.ceil(along.max() - _NEGLIGIBLE), 1) for along in (columns, rows)]
        if size[0] * size[1] > MOST_CELLS:
            raise TekDilimError(
                tr(
                    "{layer} would have {columns} × {rows} cells, and the limit is {most} in all. "
                    "Check its CRS, or clip it into parts.",
                    layer=source.layer.name,
                    columns=size[0],
                    rows=size[1],
                    most=localized(MOST_CELLS, ".0f"),
                )
            )
        self.window = Window(0, 0, *size)
        self._footprint = QgsGeometry.fromPolygonXY([list(map(QgsPointXY, columns, rows))])
        known = np.column_stack([np.ones_like(columns), columns, rows])
        self._rough_inverse = np.linalg.lstsq(known, np.transpose(_outline(source.window)), None)[0]

    @property
    def geotransform(self) -> tuple[float, ...]:
        return self.west, self.cell_width, 0, self.north, 0, -self.cell_height

    def is_covered(self, window: Window) -> bool:
        """Whether any of the source falls into a window, or within a cell of it."""
        column, row, columns, rows = window
        box = QgsRectangle(column - 1, row - 1, column + columns + 1, row + rows + 1)
        return bool(self._footprint.intersects(QgsGeometry.fromRect(box)))

    def from_source(self, column: Array, row: Array) -> Pair:
        """Where positions in the source's cells fall in ours."""
        return self._in_cells(*self._move(*self._source.place(column, row)))

    def to_source(self, column: Array, row: Array) -> Pair:
        """The reverse of ``from_source`` by Newton's method, with NaN where there is none.

        The operation is only ever run forwards, as it is for a vector layer.
        """
        wanted = np.array([column, row])
        guess = self._rough_inverse.T @ np.array([np.ones_like(column), column, row])
        steps = np.array([[0, 1, 0], [0, 0, 1]])[:, :, None]
        with np.errstate(all="ignore"):
            for _ in range(_MOST_ITERATIONS):
                moved = self.from_source(*(guess[:, None] + steps).reshape(2, -1))
                here, right, below = np.reshape(moved, (2, 3, -1)).swapaxes(0, 1)
                miss, by_column, by_row = wanted - here, right - here, below - here
                distance = np.hypot(*miss)
                if not (distance > _NEGLIGIBLE).any():
                    break
                change = np.array([_cross(miss, by_row), _cross(by_column, miss)])
                guess = guess + change / _cross(by_column, by_row)
        found = np.where(distance <= _NEGLIGIBLE, guess, np.nan)
        return found[0], found[1]

    def _in_cells(self, x: Array, y: Array) -> Pair:
        return (x - self.west) / self.cell_width, (self.north - y) / self.cell_height


def beyond_reach(source: SourceRaster) -> TekDilimError:
    return TekDilimError(
        tr(
            "A part of {layer} lies where the target system or the datum transformation does not "
            "reach, or where it jumps. Clip the raster to the area that you need first.",
            layer=source.layer.name,
        )
    )


def _cross(first: Array, second: Array) -> Array:
    return first[0] * second[1] - first[1] * second[0]


def _outline(window: Window) -> Pair:
    """Points around a window that starts at the origin, in their order."""
    rising = np.linspace(0, 1, _POINTS_A_SIDE, endpoint=False)
    across = np.concatenate([rising, np.ones_like(rising), 1 - rising, np.zeros_like(rising)])
    return across * window.columns, np.roll(across, _POINTS_A_SIDE) * window.rows


def _moved_sides(source: SourceRaster, move: Step) -> Array:
    """The middle cell's two sides in the target: their x parts, and their y parts."""
    column = source.window.columns / 2 + np.array([0, 1, 0])
    row = source.window.rows / 2 + np.array([0, 0, 1])
    corners = np.array(move(*source.place(column, row)))
    sides = corners[:, 1:] - corners[:, :1]
    if not abs(_cross(*sides)) > 0:
        raise beyond_reach(source)
    return sides


def _cell_size(source: SourceRaster, moved_sides: Array) -> tuple[float, float]:
    """The source's own size where it still holds. Else a square on the finer side, rounded."""
    _, x_by_column, x_by_row, _, y_by_column, y_by_row = source.geotransform
    own = np.hypot([x_by_column, x_by_row], [y_by_column, y_by_row])
    moved = np.hypot(*moved_sides)
    if np.allclose(moved, own, rtol=_SAME_SIZE, atol=0):
        is_upright = abs(moved_sides[0, 0]) > (1 - _SAME_SIZE) * moved[0]
        width, height = own if is_upright else (own.min(), own.min())
        return float(f"{width:.15g}"), float(f"{height:.15g}")
    side = float(f"{moved.min():.3g}")
    return side, side
