"""A point that is typed or clicked."""

from __future__ import annotations

import math

import numpy as np
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QGroupBox, QLabel, QVBoxLayout

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.notation import format_angle, read_angle
from ...core.systems import System
from ...core.zones import PREFIX, has_prefix, zone_of_prefix
from ..widgets import button, captioned, entry, localised, parse_metres, row, shrinkable

GEOGRAPHIC, IN_SYSTEM, IN_ZONE = range(3)


class PointInput(QGroupBox):
    """Two coordinates, and what they are. All are on the system's datum."""

    changed = pyqtSignal()

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.frame, self.pick_button = QComboBox(), button(tr("Pick on the map"))
        self.frame.addItems(
            [tr("Geographic"), tr("In the system"), tr("UTM or 3° zone, with its number")]
        )
        shrinkable(self.frame)
        self.east_edit, self.north_edit = entry(""), entry("")
        layout = QVBoxLayout(self)
        layout.addLayout(row([self.frame, self.pick_button], 0))
        self._entries = captioned(self.east_edit, self.north_edit)
        layout.addWidget(self._entries)
        self.frame.currentIndexChanged.connect(self._change_frame)
        for edit in (self.east_edit, self.north_edit):
            edit.textChanged.connect(self.changed)
        self._change_frame()

    def place(self, system: System) -> tuple[float, float] | None:
        """Longitude and latitude; None until both fields are filled."""
        texts = self.east_edit.text(), self.north_edit.text()
        if not all(map(str.strip, texts)):
            return None
        if self.frame.currentIndex() == GEOGRAPHIC:
            lon, lat = map(read_angle, texts)
            if (
                lon.axis == "north"
                or lat.axis == "east"
                or abs(lon.degrees) > 180
                or abs(lat.degrees) > 90
            ):
                raise TekDilimError(
                    tr("Give the longitude (to 180°) first, then the latitude (to 90°).")
                )
            return lon.degrees, lat.degrees
        east, north = map(parse_metres, texts)
        if self.frame.currentIndex() == IN_ZONE:
            if not has_prefix(np.array(east), np.array(north)):
                raise TekDilimError(
                    tr("Begin the easting with a Turkish zone's number, as in 10420000.")
                )
            system, east = zone_of_prefix(east // PREFIX).system(system.datum), east % PREFIX
        place = system.inverse(east, north)
        if math.isnan(place[0]):
            raise TekDilimError(tr("The point lies outside the system's domain."))
        return float(place[0]), float(place[1])

    def show_place(self, point: QgsPointXY) -> None:
        """Fill in a longitude and latitude, finely enough to keep a snapped point's place."""
        self.frame.setCurrentIndex(GEOGRAPHIC)
        self.east_edit.setText(localised(format_angle(point.x(), "dms", 7)))
        self.north_edit.setText(localised(format_angle(point.y(), "dms", 7)))

    def _change_frame(self) -> None:
        hints = tr("East (Y, sağa) (m)"), tr("North (X, yukarı) (m)")
        if self.frame.currentIndex() == GEOGRAPHIC:
            hints = tr("Longitude"), tr("Latitude")
        captions = self._entries.findChildren(QLabel)
        for edit, caption, hint in zip((self.east_edit, self.north_edit), captions, hints):
            edit.clear()  # the old numbers would mean another place
            caption.setText(hint)
            edit.setAccessibleName(hint)
