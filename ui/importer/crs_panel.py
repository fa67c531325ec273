"""The list's CRS: chosen from those that put its points in Türkiye, or from all, or local."""

from __future__ import annotations

import numpy as np
from qgis.gui import QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.arrays import Pair
from ...core.i18n import tr
from ...core.notation import shortened
from ...gis.crs.systems import Crs, is_local
from ...gis.pointlists.crs_candidates import CrsCandidate, crs_candidates
from ...gis.pointlists.named_crs import NamedCrs
from ...gis.pointlists.preview import ListPreview
from ...gis.pointlists.provinces import Provinces
from ..widgets import Text
from .controls import control_labels

_AUTHID = Qt.ItemDataRole.UserRole


class CrsPanel(QWidget):
    changed = pyqtSignal()

    def __init__(self, provinces: Provinces, small_map: QWidget) -> None:
        super().__init__()
        self._provinces = provinces
        self._offered: list[CrsCandidate] = []
        self._may_preselect = True
        self.selector, self.candidates = QgsProjectionSelectionWidget(), QListWidget()
        self.selector.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.selector.setNotSetText(tr("Not known yet"))
        self.candidates.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.local = QCheckBox(tr("A local grid, with no CRS"))
        self.trust = QCheckBox(control_labels()["TRUST_CRS"])
        self.prompt, self.place = Text(), Text()
        self.setFixedWidth(320)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        title = QLabel(control_labels()["SOURCE_CRS"])
        # What a choice changes stands under the list, or its rows would move under the mouse.
        above, below = (title, self.selector, self.prompt), (self.place, self.local, self.trust)
        for part in (*above, self.candidates, *below, small_map):
            layout.addWidget(part)
        # QGIS 3.44 does not repaint the box when one CRS takes another's place in the same entry.
        self.selector.crsChanged.connect(lambda: self.selector.update())
        self.candidates.itemClicked.connect(self._choose_candidate)
        self.candidates.itemActivated.connect(self._choose_candidate)
        self.local.toggled.connect(self.selector.setDisabled)
        for signal in (self.selector.crsChanged, self.local.toggled, self.trust.toggled):
            signal.connect(self.changed)

    def crs(self) -> Crs | None:
        """None while it is not known, and an invalid CRS for a local grid."""
        chosen = self.selector.crs()
        if self.local.isChecked() or (chosen.isValid() and is_local(chosen)):
            return Crs()
        return chosen if chosen.isValid() else None

    def reset(self) -> None:
        self.selector.setCrs(Crs())
        self.local.setChecked(False)
        self.trust.setChecked(False)
        self._may_preselect = True

    def preselect(self, named: NamedCrs) -> None:
        """Choose the CRS that the list names, unless one has been chosen for this list before."""
        if self._may_preselect and self.crs() is None and len(named.codes) == 1:
            self.selector.setCrs(Crs(f"EPSG:{named.codes[0]}"))
        self._may_preselect &= self.crs() is None

    def offer(self, preview: ListPreview) -> None:
        """List the CRSs that put the points in Türkiye, first those that the list names."""
        rows = [(point.east, point.north, point.zone) for point in preview.points]
        east, north, zones = np.array(rows).reshape(-1, 3).T
        self._offered = crs_candidates(self._provinces, east, north, zones)
        named = [f"EPSG:{code}" for code in preview.named.codes]
        self._offered.sort(key=lambda candidate: candidate.crs.authid() not in named)
        scroll_bar, chosen = self.candidates.verticalScrollBar(), self.crs()
        position = scroll_bar.value()
        self.candidates.clear()
        for candidate in self._offered:
            item = QListWidgetItem(candidate.label, self.candidates)
            item.setData(_AUTHID, candidate.crs.authid())
            item.setToolTip(candidate.crs.authid())
            item.setSelected(chosen is not None and candidate.crs == chosen)
        scroll_bar.setValue(position)
        prompt = tr("These put the points in Türkiye. Pick the place and the datum that you know:")
        self.prompt.show_text(prompt if self._offered else "")

    def possible_places(self) -> list[Pair]:
        """The longitudes and latitudes that the offered CRSs give, once for each zone."""
        by_zone = {id(candidate.places): candidate.places for candidate in self._offered}
        return list(by_zone.values())

    def describe(self, preview: ListPreview) -> None:
        """Say where the chosen CRS puts the points, and what the list says of its own."""
        if self.local.isChecked():
            text = ""
        elif preview.places is not None:
            text = tr("The points lie outside Türkiye.")
            if names := self._provinces.of(*preview.places):
                text = tr("The points lie in {provinces}.", provinces=", ".join(names[:5]))
        elif preview.sample is not None and not self._offered:
            text = tr("No zone puts these points in Türkiye. They may be local coordinates.")
        else:
            text = ""
        if preview.named:
            says = tr("The list says {quotes}.", quotes=shortened(preview.named.quotes, 120))
            text = f"{says} {text}".strip()
        self.place.show_text(text)

    def _choose_candidate(self, item: QListWidgetItem) -> None:
        self.local.setChecked(False)
        self.selector.setCrs(Crs(item.data(_AUTHID)))
        self.changed.emit()
