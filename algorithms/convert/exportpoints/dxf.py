"""A point list as a drawing: each point, and its name as text."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from ....core.pointlists.writer import DEGREE_DECIMALS
from ....gis.dxf.writer import DrawingWriter


class DxfListWriter(DrawingWriter):
    def __init__(self, path: Path, in_degrees: bool, decimals: int) -> None:
        super().__init__(path, in_degrees)
        self._decimals, self._fine = decimals, decimals + DEGREE_DECIMALS * in_degrees

    def __enter__(self) -> DxfListWriter:
        return self

    def write(
        self, name: str, east: float, north: float, height: float, extras: Sequence[object] = ()
    ) -> None:
        """A point with no height lies at 0, so its layer tells that this is no measurement."""
        place = round(east, self._fine), round(north, self._fine)
        if math.isnan(height):
            self.point("NOKTA_KOTSUZ", (*place, 0.0), name)
        else:
            self.point("NOKTA", (*place, round(height, self._decimals)), name)
