"""The example's CAD drawing, on ED50 / TM33: the village's houses, and its main road's axis."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...core.arrays import Array
from ...gis.dxf.writer import DrawingWriter
from .truth import ED50_TM30, ED50_TM33, regrid
from .village import MAIN_ROAD, Block, crossroads, part_of

_ROAD_COLUMNS = slice(4, 9)
_ROAD_HEIGHT = 910.0


def write_drawing(path: Path, blocks: list[Block]) -> None:
    random = np.random.default_rng(5)
    plots = [plot for block in blocks if block.is_built_up for plot in block.parcels]
    axis = _on_tm33(crossroads()[_ROAD_COLUMNS, MAIN_ROAD])
    chainages = np.cumsum([0, *np.hypot(*np.diff(axis, axis=0).T)])
    with DrawingWriter(path, in_degrees=False) as drawing:
        for plot in plots:
            front = random.uniform(0.1, 0.7)
            house = _on_tm33(part_of(plot, 0.22, 0.78, front, front + random.uniform(0.14, 0.2)))
            drawing.polyline("BINA", _level([*house, house[0]]))
        drawing.polyline("YOL_EKSENI", _level(list(axis)))
        for (east, north), chainage in zip(axis, chainages):
            drawing.point("KM", (east, north, _ROAD_HEIGHT), f"0+{chainage:06.2f}")


def _on_tm33(places: Array) -> Array:
    return regrid(places, ED50_TM30, ED50_TM33).round(3)


def _level(places: list[Array]) -> list[tuple[float, float, float, float]]:
    """A polyline's vertices, with no height and no bulge."""
    return [(east, north, 0.0, 0.0) for east, north in places]
