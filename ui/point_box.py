"""One box for a typed or pasted point, which says how it read it."""

from __future__ import annotations

from typing import NamedTuple

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QPushButton, QVBoxLayout, QWidget

from ..core.datum import ED50, TUREF, Datum
from ..core.i18n import decimal_mark, tr
from ..core.pasted.placing import describe, read_point
from ..core.systems import System
from ..core.zones import Zone
from ..gis.crs.systems import crs_of, geographic_crs
from .picking import Vertex
from .widgets import Text, entry, row


class _Grid(NamedTuple):
    """What typed metres are in. None is the system's own grid, or its datum."""

    zone: Zone | None = None
    datum: Datum | None = None

    def label(self) -> str:
        if self.zone is None:
            return tr("Metres in the system")
        name = f"TM{self.zone.central_meridian:g}"
        if self.zone.width == 6:
            name = f"UTM {self.zone.number}"
        return tr("Metres in {grid}", grid=f"{self.datum.name} {name}" if self.datum else name)


_ZONES = [*(Zone(3, n) for n in range(9, 16)), *(Zone(6, n) for n in range(35, 39))]
_GRIDS = [_Grid(), *(_Grid(zone, datum) for datum in (None, ED50, TUREF) for zone in _ZONES)]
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
        self.zone.addItems([grid.label() for grid in _GRIDS])
        self.zone.setToolTip(
            tr(
                "The grid that typed metres are in. It is on the system's datum, unless it names "
                "another."
            )
        )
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
        self.edit.textChanged.connect(self._text_changed)

    def read(self, system: System) -> Vertex | None:
        """The point, or None while the box is empty. Raises if the text is no single point.

        Degrees are always on the system's datum.
        """
        self.reading.show_text("")
        if not self.edit.text().strip():
            return None
        zone, datum = _GRIDS[self.zone.currentIndex()]
        first_axis = _FIRST_AXES[self.order.currentIndex()]
        read_in = zone.system(datum) if zone and datum else system
        point = read_point(self.edit.text(), read_in, zone, first_axis)
        self.reading.show_text(describe(point, system, decimal_mark()))
        crs = crs_of(point.grid) if point.grid else geographic_crs(system.datum)
        return Vertex(crs, point.east, point.north)

    def _text_changed(self) -> None:
        self.changed.emit()
