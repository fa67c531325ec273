"""The choice between the project's fits and EPSG's shift, and the care of those fits."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QFileDialog, QGridLayout, QGroupBox, QMenu, QRadioButton, QWidget

from ...core.errors import TekDilimError
from ...core.fit.labels import fit_file_filter
from ...core.fit.storage import read_fit, write_fit
from ...core.fit.transformation import Fit
from ...core.i18n import localized, tr
from ...gis.crs.fits import ChosenFit
from ...gis.crs.project_fits import keep_fit, listed_fits, remove_fit, replaced_by
from ...gis.writing.errors import cannot_write
from ..widgets import Text, button, confirm


class DatumBox(QGroupBox):
    changed = pyqtSignal()  # the choice, or the project's fits
    failed = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(tr("Where the datum changes"))
        self._project = QgsProject.instance()
        self._shown: list[tuple[str, ChosenFit | None]] = []
        self.by_fit = QRadioButton(tr("Use the project's fit:"))
        self.by_epsg = QRadioButton(tr("Use EPSG's shift. From ED50 it is good to about 2 m."))
        self.by_epsg.setChecked(True)
        self.fits = Text()
        self.fit_button = button(tr("Fit on common points…"))
        self.fits_button = button(tr("The project's fits"))
        self.fits_button.setMenu(QMenu(self))
        self.fits_button.menu().aboutToShow.connect(self._fill_menu)
        layout = QGridLayout(self)
        layout.addWidget(self.by_epsg, 0, 0, 1, 2)
        layout.addWidget(self.fit_button, 0, 2)
        layout.addWidget(self.by_fit, 1, 0)
        layout.addWidget(self.fits, 1, 1)
        layout.addWidget(self.fits_button, 1, 2)
        layout.setColumnStretch(1, 1)
        for choice in (self.by_fit, self.by_epsg):
            choice.clicked.connect(self.changed)

    @property
    def uses_fits(self) -> bool:
        return self.by_fit.isChecked()

    def refresh(self) -> None:
        """Show the project's fits. One that is new to this box is wanted."""
        fits = listed_fits(self._project)
        self.by_fit.setEnabled(bool(fits))
        if not fits:
            self.by_epsg.setChecked(True)
        elif any(one not in self._shown for one in fits):
            self.by_fit.setChecked(True)
        self._shown = fits
        self.fits.setText("; ".join(_title(*one) for one in fits) or tr("it has none yet"))

    def _fill_menu(self) -> None:
        menu = self.fits_button.menu()
        menu.clear()
        menu.addAction(tr("Add a fit's file…"), self._add_file)
        for index, (name, chosen) in enumerate(listed_fits(self._project)):
            own = menu.addMenu(_title(name, chosen).replace("&", "&&"))
            if chosen is not None:
                own.addAction(tr("Save as a file…"), partial(self._save_file, chosen))
            own.addAction(tr("Remove from the project…"), partial(self._remove, index, name))

    def _add_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "", self._project.homePath(), fit_file_filter())
        if not path:
            return
        try:
            fit = read_fit(path)
            if confirm_replacing(self, self._project, fit):
                keep_fit(self._project, fit, Path(path).stem)
        except TekDilimError as error:
            self.failed.emit(str(error))
        self.changed.emit()

    def _save_file(self, chosen: ChosenFit) -> None:
        start = str(Path(self._project.homePath(), "fit.json"))
        path, _ = QFileDialog.getSaveFileName(self, "", start, fit_file_filter())
        try:
            if path:
                write_fit(chosen.fit, path)
        except OSError as error:
            self.failed.emit(str(cannot_write(path, error)))

    def _remove(self, index: int, name: str) -> None:
        question = tr(
            "Remove the fit “{name}”? Layers that it has moved stay as they are.", name=name
        )
        if confirm(self, question):
            remove_fit(self._project, index)
            self.changed.emit()


def confirm_replacing(parent: QWidget, project: QgsProject, fit: Fit) -> bool:
    """Whether the fit may go into the project. It asks if that would cost another."""
    name = replaced_by(project, fit)
    question = tr("Replace the project's fit “{name}” with this one?", name=name)
    return name is None or confirm(parent, question)


def _title(name: str, chosen: ChosenFit | None) -> str:
    if chosen is None:
        return tr("{name} (damaged)", name=name)
    return tr("{way}, to {metres} m", way=name, metres=localized(chosen.fit.accuracy, ".3f"))
