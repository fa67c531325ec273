"""Which datum fit an import goes through."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog

from ...core.fit.labels import fit_file_filter
from ...core.i18n import tr
from ..widgets import shrinkable

PROJECT_FIT, NO_FIT, BROWSE, FROM_FILE = range(4)


class FitChoice(NamedTuple):
    uses_project_fit: bool = True
    path: Path | None = None  # a fit's file, which comes before the project's fit


class FitBox(QComboBox):
    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.addItems([tr("The project's, if one applies"), tr("No fit"), tr("From a file…")])
        self.setAccessibleName(tr("Fit to use"))
        shrinkable(self)
        self._entry_in_use = PROJECT_FIT
        self.activated.connect(self._choose)

    def choice(self) -> FitChoice:
        if self._entry_in_use == FROM_FILE:
            return FitChoice(uses_project_fit=False, path=Path(self.itemData(FROM_FILE)))
        return FitChoice(uses_project_fit=self._entry_in_use == PROJECT_FIT)

    def use_file(self, path: Path) -> None:
        self.removeItem(FROM_FILE)
        self.addItem(path.name, str(path))
        self.use_entry(FROM_FILE)

    def use_entry(self, index: int) -> None:
        self._entry_in_use = index
        self.setCurrentIndex(index)
        self.changed.emit()

    def _choose(self, index: int) -> None:
        if index != BROWSE:
            self.use_entry(index)
            return
        folder, kinds = QgsProject.instance().homePath(), fit_file_filter()
        if name := QFileDialog.getOpenFileName(self, tr("Datum fit"), folder, kinds)[0]:
            self.use_file(Path(name))
        else:
            self.setCurrentIndex(self._entry_in_use)
