"""The live map of scale error, with its legend and its worst case."""

from __future__ import annotations

import numpy as np
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QImage, QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from ...core.distortion import analytic_tissot, seam_warning
from ...core.i18n import localized, tr
from ...core.region import Region
from ...core.systems import System
from ...gis.distortion.scale_map import ScaleMap, colours_of, image_of, round_up

_PPM_PER_CM_KM = 10


class ScalePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._region: Region | None = None
        self._map: ScaleMap | None = None
        self._colouring: QImage | None = None
        self._limit = 1.0
        self._legend = [QLabel() for _ in range(3)]  # labels, so that a theme colours them
        layout, side = QHBoxLayout(self), Qt.AlignmentFlag
        layout.setContentsMargins(0, 0, 0, 0)
        for label, alignment in zip(
            self._legend, (side.AlignLeft, side.AlignHCenter, side.AlignRight)
        ):
            label.setAlignment(alignment)
            layout.addWidget(label, 1, side.AlignBottom)
        line = self.fontMetrics().height()
        self.setMinimumSize(26 * line, 8 * line)  # low, so that a long summary finds room
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def set_region(self, region: Region | None, outlined: bool = False) -> None:
        self._region, self._map = region, None
        if region is not None:
            self._map = ScaleMap(region.bounds(), region.outline if outlined else None)

    def show_system(self, system: System | None) -> str:
        """Draw a system, or nothing, and return the lines that sum it up."""
        self._colouring = None
        self.update()
        for label in self._legend:
            label.clear()
        if system is None or self._region is None or self._map is None:
            return ""
        tissot_at = analytic_tissot(system)
        tissot = tissot_at(self._region.lon, self._region.lat)
        error = np.abs(tissot.error())
        self._limit = round_up(max(np.nan_to_num(error).max(), 1))
        self._colouring = self._map.colouring(tissot_at, self._limit)
        limit = localized(self._limit / _PPM_PER_CM_KM)
        self._legend[0].setText(f"−{limit}\n{tr('grid too short')}")
        self._legend[1].setText(f"0\n{tr('cm per km')}")
        self._legend[2].setText(f"+{limit}\n{tr('grid too long')}")
        if np.isnan(error).any():
            return tr("Some of this area lies outside the system's domain.")
        worst, box = error.max(), self._region.bounds()
        centre = system.convergence((box.west + box.east) / 2, (box.south + box.north) / 2)
        scale = tr(
            "Worst case: {cm} cm per km ({ppm} ppm)",
            cm=localized(worst / _PPM_PER_CM_KM, ".1f"),
            ppm=localized(worst, ".0f"),
        )
        north = tr(
            "Convergence: {centre}° at the centre, {most}° at most.",
            centre=localized(float(centre), ".2f"),
            most=localized(np.abs(tissot.convergence).max(), ".2f"),
        )
        return f"{scale}\n{north}\n{seam_warning(system, self._region)}".strip()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._map is None or self._colouring is None:
            return
        painter, line = QPainter(self), self.fontMetrics().height()
        bottom = self._legend[0].y()
        self._map.paint(painter, QRectF(0, 0, self.width(), bottom - 1.2 * line), self._colouring)
        ramp = QRectF(0, bottom - 0.8 * line, self.width(), 0.7 * line)
        painter.drawImage(ramp, image_of(colours_of(np.linspace(-1, 1, 200))[None]))
