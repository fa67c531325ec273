"""The choice of a CRS for bare coordinates, by the provinces that each zone would put them in."""

from __future__ import annotations

from qgis.gui import QgsProjectionSelectionDialog
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtWidgets import QComboBox

from ..core.arrays import Array, Pair
from ..core.i18n import tr
from ..gis.crs.systems import Crs, is_local, name_of
from ..gis.pointlists.crs_candidates import crs_candidates
from ..gis.pointlists.provinces import Provinces
from .widgets import shrinkable


class CrsBox(QComboBox):
    """``picked`` gives the user's choice: a CRS, which is invalid for none or for a local grid."""

    picked = pyqtSignal(object)

    def __init__(self, offers_local_grid: bool = False) -> None:
        super().__init__()
        self._offers_local_grid = offers_local_grid
        self._entries: list[Crs | None] = [None]  # None is no choice; the last entry is not here
        self._index = 0  # of the choice, while "Another CRS…" is open
        self.is_suggestion = False  # whether the choice is neither the user's nor the data's own
        shrinkable(self)
        self.setMaxVisibleItems(24)
        self.activated.connect(self._activate)

    @property
    def crs(self) -> Crs | None:
        """None until one is chosen. A local grid is an invalid CRS."""
        return self._entries[self._index]

    def offer(self, sample: Pair, zones: Array | None = None, chosen: Crs | None = None) -> None:
        """List the CRSs that put the sample in Türkiye."""
        candidates = crs_candidates(Provinces(), *sample, zones)
        entries: list[tuple[str, Crs | None]] = [(tr("Choose its CRS…"), None)]
        entries += [(candidate.label, candidate.crs) for candidate in candidates]
        if self._offers_local_grid:
            entries.append((tr("A local grid"), Crs()))
        self.clear()
        self.addItems([*(label for label, _ in entries), tr("Another CRS…")])
        self._entries, self._index = [crs for _, crs in entries], 0
        self.is_suggestion = False
        if chosen is not None and not is_local(chosen):
            self.select(chosen)

    def select(self, crs: Crs) -> None:
        """Show a CRS as the choice, and list it if it is not there."""
        if not any(crs == entry for entry in self._entries if entry is not None):
            self.insertItem(len(self._entries), name_of(crs))
            self._entries.append(Crs(crs))
        entries = enumerate(self._entries)
        self._index = next(index for index, entry in entries if entry is not None and entry == crs)
        self.setCurrentIndex(self._index)

    def suggest(self, crs: Crs | None) -> None:
        self._index, self.is_suggestion = 0, True
        self.setCurrentIndex(0)
        if crs is not None:
            self.select(crs)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + self.height())
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past it must not change a CRS."""
        event.ignore()

    def _activate(self, index: int) -> None:
        if index < len(self._entries):
            self._index = index
        else:
            dialog = QgsProjectionSelectionDialog(self)
            crs = dialog.crs() if dialog.exec() else Crs()
            dialog.deleteLater()
            self.setCurrentIndex(self._index)
            if not crs.isValid():
                return
            self.select(crs)
        self.is_suggestion = False
        self.picked.emit(Crs() if self.crs is None else self.crs)
