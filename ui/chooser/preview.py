"""The live map of scale error, with its legend and its worst case."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QImage, QPainter, QPaintEvent, QPalette
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ...core.distortion import meter_of
from ...core.i18n import tr
from ...core.region import Region
from ...core.systems import System
from ...gis.scale_map import ScaleMap, colours_of, image_of, round_up
from ..widgets import fixed, localised

_PPM_PER_CM_KM = 10


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._region: Region | None = None
        self._map: ScaleMap | None = None
        self._colouring: QImage | None = None
        self._limit = 1.0
        line = self.fontMetrics().height()
        self.setMinimumSize(26 * line, 14 * line)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def set_region(self, region: Region | None) -> None:
        self._region, self._map = region, ScaleMap(region.bounds()) if region else None

    def show_system(self, system: System | None) -> str:
        """Draw a system, or nothing, and return the sentence that sums it up."""
        self._colouring = None
        self.update()
        if system is None or self._region is None or self._map is None:
            return ""
        meter = meter_of(system)
        error = np.abs(meter(self._region.lon, self._region.lat).error())
        self._limit = round_up(max(np.nan_to_num(error).max(), 1))
        self._colouring = self._map.colouring(meter, self._limit)
        if np.isnan(error).any():
            return tr("Some of this area lies outside the system's domain.")
        worst = error.max()
        return tr(
            "Worst case: {cm} cm per km ({ppm} ppm)",
            cm=fixed(worst / _PPM_PER_CM_KM, 1),
            ppm=fixed(worst, 0),
        )

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._map is None or self._colouring is None:
            return
        painter, line = QPainter(self), self.fontMetrics().height()
        self._map.paint(
            painter, QRectF(0, 0, self.width(), self.height() - 3.5 * line), self._colouring
        )
        ramp = QRectF(line, self.height() - 3 * line, self.width() - 2 * line, 0.7 * line)
        painter.drawImage(ramp, image_of(colours_of(np.linspace(-1, 1, 200))[None]))
        painter.setPen(self.palette().color(QPalette.ColorRole.WindowText))
        limit = localised(f"{self._limit / _PPM_PER_CM_KM:g}")
        labels = QRectF(ramp.left(), ramp.bottom(), ramp.width(), 2.3 * line)
        for text, side in (
            (f"−{limit}\n{tr('grid too short')}", Qt.AlignmentFlag.AlignLeft),
            (f"0\n{tr('cm per km')}", Qt.AlignmentFlag.AlignHCenter),
            (f"+{limit}\n{tr('grid too long')}", Qt.AlignmentFlag.AlignRight),
        ):
            painter.drawText(labels, side, text)
