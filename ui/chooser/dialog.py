"""The dialog in which a system is picked, seen and put to use."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from qgis.core import Qgis
from qgis.gui import QgisInterface, QgsMessageBar
from qgis.PyQt.QtCore import QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices, QShowEvent
from qgis.PyQt.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QHBoxLayout,
    QInputDialog,
    QLabel,
    QMenu,
    QVBoxLayout,
)

from ...core.datum import DATUMS
from ...core.errors import TekDilimError
from ...core.i18n import localized, tr
from ...core.labels import system_name
from ...core.setting_names import quoted_label
from ...core.systems import System
from ...core.wkt.reader import system_from_wkt
from ...gis.crs.prj import prj_text
from ...gis.crs.systems import crs_of, register
from ...gis.writing.postgis import insert_statement
from ..choices import SystemChoices
from ..help import help_button
from ..tasks import Done, Tasks
from ..widgets import Text, announce, button, row
from .areas import AreaBox
from .form import SystemForm
from .preview import ScalePreview


def text_forms() -> dict[str, Callable[[System], str]]:
    """The ways to copy a system."""
    return {
        "WKT2": System.to_wkt,
        "ESRI .prj": prj_text,
        tr("PROJ string"): System.to_proj,
        tr("PROJ pipeline"): System.to_pipeline,
        tr("PostGIS insert"): lambda system: insert_statement(crs_of(system)),
    }


class SystemDialog(QDialog):
    reprojecting_asked = pyqtSignal(object)  # gives the system

    def __init__(self, iface: QgisInterface, choices: SystemChoices) -> None:
        super().__init__(iface.mainWindow())
        self._iface, self._choices, self._remark = iface, choices, ""
        self.setWindowTitle(tr("Tek Dilim: choose a system"))
        self.bar, self.form, self.preview = QgsMessageBar(), SystemForm(), ScalePreview()
        self.area, self.summary = AreaBox(iface.mapCanvas()), Text()
        self.design_button = button(tr("Design for this area"), self._design)
        self.north_up = QCheckBox(tr("Design with grid north as true north at the centre"))
        self.north_up.setChecked(True)
        self.tasks = Tasks(self._visible_bar, {"NORTH_UP": quoted_label(self.north_up.text())})
        self.compare_button = button(tr("Compare"), self._compare)
        self.use_button = button(tr("Use as project CRS"), self._with_system(self._use))
        self.reproject_button = button(tr("Reproject layers…"), self._with_system(self._reproject))
        self.register_button = button(tr("Register as user CRS"), self._with_system(self._register))
        self.copy_button, self.saved_button = button(tr("Copy as")), button(tr("Saved systems"))
        self._build_menus()
        self._lay_out()
        self.form.changed.connect(self._refresh)
        self.area.currentIndexChanged.connect(self._change_area)
        iface.mapCanvas().extentsChanged.connect(self._follow_map)

    def release(self) -> None:
        self._iface.mapCanvas().extentsChanged.disconnect(self._follow_map)
        self.tasks.stop()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            chosen = self._choices.chosen()
            if chosen is not None and chosen.datum in DATUMS.values():
                self.form.load(chosen)
            self.area.refill()
            self._change_area()

    def _build_menus(self) -> None:
        copies, saved = QMenu(self), QMenu(self)
        for label, write in text_forms().items():
            copies.addAction(label, self._with_system(partial(self._copy, write)))
        saved.aboutToShow.connect(self._list_saved)
        self.copy_button.setMenu(copies)
        self.saved_button.setMenu(saved)

    def _lay_out(self) -> None:
        font = self.summary.font()
        font.setBold(True)
        self.summary.setFont(font)
        self.use_button.setDefault(True)
        view = QVBoxLayout()
        view.addLayout(
            row([QLabel(tr("Area")), self.area, self.design_button, self.compare_button], 1)
        )
        view.addWidget(self.north_up)
        view.addWidget(self.preview, 1)
        view.addWidget(self.summary)
        middle = QHBoxLayout()
        middle.setSpacing(self.fontMetrics().height())
        middle.addWidget(self.form, 2)
        middle.addLayout(view, 3)
        buttons = row(
            [self.saved_button, self.copy_button, self.register_button, self.reproject_button]
        )
        buttons.addStretch()
        buttons.addWidget(self.use_button)
        buttons.addWidget(button(tr("Close"), self.close))
        buttons.addWidget(help_button("guide/choose-a-system"))
        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addLayout(middle, 1)
        layout.addLayout(buttons)
        self.resize(64 * self.fontMetrics().height(), 31 * self.fontMetrics().height())

    def _visible_bar(self) -> QgsMessageBar:
        return self.bar if self.isVisible() else self._iface.messageBar()

    def _announce(self, text: str) -> None:
        announce(self._visible_bar(), text)

    def _with_system(self, action: Callable[[System], object]) -> Callable[[], None]:
        """A slot that runs on the form's system, and shows its error if it has one."""

        def slot() -> None:
            try:
                if self.form.system is not None:
                    action(self.form.system)
            except TekDilimError as error:
                announce(self.bar, str(error), Qgis.MessageLevel.Critical)

        return slot

    # The map

    def _follow_map(self) -> None:
        if self.isVisible() and self.area.is_extent:
            self._change_area()

    def _change_area(self) -> None:
        try:
            region, self._remark = self.area.region()
            self.preview.set_region(region, outlined=not self.area.is_country)
        except TekDilimError as error:
            self._remark = str(error)
            self.preview.set_region(None)
        self._refresh()

    def _refresh(self) -> None:
        self.summary.setText(f"{self.preview.show_system(self.form.system)} {self._remark}".strip())
        for needs_system in (
            self.use_button,
            self.reproject_button,
            self.register_button,
            self.copy_button,
        ):
            needs_system.setEnabled(self.form.system is not None)

    # The actions

    def _use(self, system: System) -> None:
        self._choices.use(system)
        self._announce(tr("The project is now in {name}.", name=system_name(system.name)))

    def _register(self, system: System) -> None:
        self._announce(
            tr(
                "{name} is in the CRS list as {code}.",
                name=system_name(system.name),
                code=register(system).authid(),
            )
        )

    def _copy(self, write: Callable[[System], str], system: System) -> None:
        QApplication.clipboard().setText(write(system))
        caution = tr("A PROJ string cannot name the datum. Prefer WKT2 where you can.")
        self._announce(caution if write == System.to_proj else tr("Copied."))

    def _reproject(self, system: System) -> None:
        self.close()
        self.reprojecting_asked.emit(system)

    def _list_saved(self) -> None:
        menu, saved = self.saved_button.menu(), self._choices.saved()
        menu.clear()
        menu.addAction(tr("Save under a name…"), self._with_system(self._save)).setEnabled(
            self.form.system is not None
        )
        forget = menu.addMenu(tr("Delete"))
        forget.setEnabled(bool(saved))
        menu.addSeparator()
        for system in saved:
            label = system_name(system.name).replace("&", "&&")
            menu.addAction(label, partial(self.form.load, system))
            forget.addAction(label, partial(self._choices.forget, system.name))

    def _save(self, system: System) -> None:
        name, accepted = QInputDialog.getText(
            self, tr("Save the system"), tr("Name"), text=system.name
        )
        if not accepted or not name.strip():
            return
        named = replace(system, name=name.strip())
        self._choices.save(named)
        self.form.load(named)
        self._announce(tr("Saved as {name}.", name=system_name(named.name)))

    def _design(self) -> None:
        def done(results: dict[str, Any], *_rest: object) -> None:
            self.form.load(system_from_wkt(results["CRS"]))
            self._announce(
                tr("Worst scale error: {ppm} ppm.", ppm=localized(results["MAX_PPM"], ".2f"))
            )

        self._run("designsystem", {"NORTH_UP": self.north_up.isChecked()}, done)

    def _compare(self) -> None:
        def done(results: dict[str, Any], *_rest: object) -> None:
            self._announce(results["RECOMMENDATION"])
            QDesktopServices.openUrl(QUrl.fromLocalFile(results["REPORT"]))

        mine = {} if self.form.system is None else {"EXTRA_CRS": crs_of(self.form.system)}
        self._run("comparesystems", {"OUTPUT": "memory:", **mine}, done)

    def _run(self, algorithm: str, parameters: dict[str, Any], done: Done) -> None:
        try:
            ground = {**self.area.parameters(), "DATUM": self.form.datum.currentIndex()}
        except TekDilimError as error:
            announce(self.bar, str(error), Qgis.MessageLevel.Critical)
        else:
            self.tasks.start(algorithm, {**ground, **parameters}, done)
