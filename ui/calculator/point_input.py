"""A point that is typed, pasted or clicked."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QLabel

from ...core.errors import TekDilimError
from ...core.i18n import tr, with_number_marks
from ...core.notation import format_angle
from ...core.systems import System
from ..point_box import PointBox
from ..widgets import button


class PointInput(PointBox):
    def __init__(self, title: str) -> None:
        pick_button, label = button(tr("Pick on the map")), QLabel(title)
        super().__init__(pick_button, label)
        self.pick_button = pick_button
        self.edit.setAccessibleName(title)

    def place(self, system: System) -> tuple[float, float] | None:
        """Longitude and latitude on the system's datum; None while the box is empty."""
        try:
            point = self.read(system)
        except TekDilimError as error:
            raise TekDilimError(f"{self.edit.accessibleName()}: {error}") from error
        return None if point is None else (point.lon, point.lat)

    def show_place(self, lon: float, lat: float) -> None:
        """Fill in a place, finely enough to keep a snapped point's."""
        east, north = (with_number_marks(format_angle(angle, "dms", 7)) for angle in (lon, lat))
        self.edit.setText(f"φ={north}; λ={east}")
        self.edit.setCursorPosition(0)
