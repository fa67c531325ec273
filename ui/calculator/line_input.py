"""The azimuth and length of the direct problem."""

from __future__ import annotations

from contextlib import suppress

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QLabel, QVBoxLayout, QWidget

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.notation import GON_PER_DEGREE, parse_angle, parse_number
from .. import formatting
from ..widgets import captioned, entry, parse_metres


class LineInput(QWidget):
    changed = pyqtSignal()

    def __init__(self, unit: str) -> None:
        super().__init__()
        self.azimuth_edit = entry(tr("Azimuth"))
        self.length_edit = entry(tr("Ellipsoid length (m)"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(captioned(self.azimuth_edit, self.length_edit))
        self.caption, self._in_gon = self.findChild(QLabel), unit == "gon"
        self.use_unit(unit)
        for edit in (self.azimuth_edit, self.length_edit):
            edit.textChanged.connect(self.changed)

    def read(self) -> tuple[float, float] | None:
        """Degrees and metres; None until both are typed."""
        if not (self.azimuth_edit.text().strip() and self.length_edit.text().strip()):
            return None
        return self._degrees(), parse_metres(self.length_edit.text())

    def use_unit(self, unit: str) -> None:
        """Rewrite a typed azimuth, or a change of unit in another window would turn the line."""
        if self._in_gon != (unit == "gon"):
            rewritten = ""
            with suppress(TekDilimError):
                rewritten = formatting.angle(self._degrees(), unit, 7).digits
            self._in_gon = unit == "gon"
            self.azimuth_edit.setText(rewritten)
        self.caption.setText(f"{tr('Azimuth')} ({'gon' if self._in_gon else '°'})")

    def _degrees(self) -> float:
        text = self.azimuth_edit.text()
        return parse_number(text) / GON_PER_DEGREE if self._in_gon else parse_angle(text)
