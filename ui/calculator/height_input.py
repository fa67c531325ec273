"""A point's height, of either kind, and the geoid between the two."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QWidget

from ...core.datum import Datum
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.reading.geoid_height import GeoidHeight
from ..geoid_box import GeoidBox
from ..widgets import entry, optional_metres, row

ELLIPSOIDAL, ORTHOMETRIC = range(2)


class PointHeights(NamedTuple):
    """In metres, and NaN where unknown."""

    geoid: float
    orthometric: float
    ellipsoidal: float
    remark: str


class HeightInput(QWidget):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.kind, self.edit, self.geoid = QComboBox(), entry(tr("Height (m)")), GeoidBox()
        self.kind.addItems([tr("Ellipsoidal h"), tr("Orthometric H")])
        self.kind.setAccessibleName(tr("Kind of height"))
        self.geoid.setMinimumContentsLength(7)
        layout = row([self.kind, self.edit, self.geoid], 1)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        for signal in (
            self.kind.currentIndexChanged,
            self.edit.textChanged,
            self.geoid.changed,
        ):
            signal.connect(self.changed)

    def at(self, place: tuple[float, float], datum: Datum) -> PointHeights:
        """A geoid that fails takes only the heights with it, and not the point's other answers."""
        typed = optional_metres(self.edit)
        try:
            geoid_height = GeoidHeight(self.geoid.geoid(), datum)
            geoid = float(geoid_height.at(*np.array(place)))
            remark = " ".join(geoid_height.log.warnings) or geoid_height.description()
        except TekDilimError as error:
            geoid, remark = np.nan, str(error)
        if self.kind.currentIndex() == ORTHOMETRIC:
            return PointHeights(geoid, typed, typed + geoid, remark)
        return PointHeights(geoid, typed - geoid, typed, remark)
