"""One box for a typed or pasted point, which says how it read it."""

from __future__ import annotations

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QPushButton, QVBoxLayout, QWidget

from ..core.i18n import decimal_mark, tr
from ..core.pasted.placing import PastedPoint, describe, read_point
from ..core.systems import System
from ..core.zones import Zone
from .widgets import Text, entry, row

_ZONES = [None, *(Zone(3, n) for n in range(9, 16)), *(Zone(6, n) for n in range(35, 39))]
_EXAMPLES = "39.93, 32.85", "39°55′48″N 32°51′E", "420000; 4540000", "POINT (32.85 39.93)"
_FIRST_AXES = [None, "east", "north"]


class PointBox(QWidget):
    changed = pyqtSignal()

    def __init__(self, action: QPushButton, *before: QWidget) -> None:
        """``action`` stands after the entry, and any other widgets before it."""
        super().__init__()
        self.edit, self.reading = entry(tr("Type or paste a point")), Text()
        self.edit.setToolTip("\n".join(_EXAMPLES))
        self.zone, self.order = QComboBox(), QComboBox()
        self.zone.addItems([_zone_label(zone) for zone in _ZONES])
        self.zone.setToolTip(tr("The grid of a point in metres, on the system's datum"))
        self.order.addItems([tr("Either order"), tr("East first"), tr("North first")])
        self.order.setToolTip(tr("Which coordinate comes first, where the text does not say"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(row([*before, self.edit, action], len(before)))
        layout.addLayout(row([self.zone, self.order]))
        layout.addWidget(self.reading)
        self.reading.show_text("")
        for box in (self.zone, self.order):
            box.setAccessibleName(box.toolTip())
            box.currentIndexChanged.connect(self.changed)
        self.edit.textChanged.connect(self.changed)

    def read(self, system: System) -> PastedPoint | None:
        """The point, or None while the box is empty. Raises if the text is no single point."""
        point = None
        try:
            if self.edit.text().strip():
                zone, first_axis = (
                    _ZONES[self.zone.currentIndex()],
                    _FIRST_AXES[self.order.currentIndex()],
                )
                point = read_point(self.edit.text(), system, zone, first_axis)
        finally:
            self.reading.show_text(describe(point, system, decimal_mark()) if point else "")
        return point


def _zone_label(zone: Zone | None) -> str:
    if zone is None:
        return tr("Metres in the system")
    if zone.width == 6:
        return tr("Metres in UTM {number}", number=zone.number)
    return tr("Metres in TM{meridian}", meridian=f"{zone.central_meridian:g}")
