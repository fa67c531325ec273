"""A point that is typed, pasted or clicked."""

from __future__ import annotations

import math

from qgis.PyQt.QtCore import QSignalBlocker
from qgis.PyQt.QtWidgets import QLabel

from ...core.errors import TekDilimError
from ...core.i18n import tr, with_number_marks
from ...core.notation import format_angle
from ...core.systems import System
from ...gis.crs.systems import geographic_crs
from ..picking import Vertex
from ..point_box import PointBox
from ..transformer_cache import TransformerCache
from ..widgets import button


class PointInput(PointBox):
    def __init__(self, title: str) -> None:
        pick_button, label = button(tr("Pick on the map")), QLabel()
        super().__init__(pick_button, label)
        self.pick_button, self.label = pick_button, label
        self.set_title(title)
        self.picked: Vertex | None = None  # until the user edits the text

    def set_title(self, title: str) -> None:
        self.label.setText(title)
        self.edit.setAccessibleName(title)

    def pick(self, vertex: Vertex) -> None:
        self.picked = vertex
        self.changed.emit()

    def place(self, system: System, transformers: TransformerCache) -> tuple[float, float] | None:
        """Longitude and latitude on the system's datum; None while the box is empty.

        A picked point is transformed anew, so it keeps its place when the datum or a fit changes.
        """
        try:
            if self.picked is not None:
                self._show_picked(self.picked, system, transformers)
            typed = self.read(system)
            return None if typed is None else _in_degrees(typed, system, transformers)
        except TekDilimError as error:
            raise TekDilimError(f"{self.edit.accessibleName()}: {error}") from error

    def _show_picked(self, vertex: Vertex, system: System, transformers: TransformerCache) -> None:
        """Fill in its place, finely enough to keep a snapped point's; nothing if it has none."""
        text = ""
        self.reading.show_text("")
        try:
            angles = _in_degrees(vertex, system, transformers)
            lon, lat = (with_number_marks(format_angle(angle, "dms", 7)) for angle in angles)
            text = f"φ={lat}; λ={lon}"
        finally:
            if text != self.edit.text():
                with QSignalBlocker(self.edit):
                    self.edit.setText(text)
                    self.edit.setCursorPosition(0)

    def _text_changed(self) -> None:
        self.picked = None
        super()._text_changed()


def _in_degrees(
    vertex: Vertex, system: System, transformers: TransformerCache
) -> tuple[float, float]:
    transformer = transformers.between(vertex.crs, geographic_crs(system.datum))
    (lon,), (lat,) = transformer(vertex.x, vertex.y)
    if math.isnan(lon):
        raise TekDilimError(tr("The point lies outside the system's domain."))
    return float(lon), float(lat)
