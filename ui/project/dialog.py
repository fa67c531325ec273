"""The window in which a project's layers are moved into one system."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape
from pathlib import Path

from qgis.core import Qgis, QgsProject, QgsProviderRegistry
from qgis.gui import QgisInterface, QgsFileWidget, QgsMessageBar
from qgis.PyQt.QtCore import QEvent, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QShowEvent
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QLabel, QProgressBar, QTextBrowser, QVBoxLayout

from ...core import presets
from ...core.datum import TUREF
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.systems import System
from ...core.zones import Zone
from ...gis.crs.systems import Crs
from ...gis.new_files import default_folder
from ...gis.settings import crs_in_project
from ..choices import SystemBox, SystemChoices
from ..help import help_button
from ..operation_watcher import OperationWatcher
from ..tasks import Outcome, Tasks
from ..widgets import CAUTION, PROBLEM, SOUND, announce, button, row
from .datum_box import DatumBox
from .fit_dialog import FitDialog
from .queue import LayerQueue, LayerReport, Order
from .table import LayerTable


class ReprojectDialog(QDialog):
    def __init__(self, iface: QgisInterface, choices: SystemChoices) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle(tr("Tek Dilim: reproject layers"))
        self._iface, self._choices, self._project = iface, choices, QgsProject.instance()
        self._reports: list[LayerReport] = []
        self._asked = 0  # layers of the present run
        self._offered_folder = ""
        self._shown_state: object = None
        self.bar, self.system, self.table = (
            QgsMessageBar(),
            SystemBox(choices, also=_on_turef()),
            LayerTable(),
        )
        self.sets_project = QCheckBox(tr("Make it the project's CRS"))
        self.datum, self.folder = DatumBox(), QgsFileWidget()
        self.folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.progress, self.summary = QProgressBar(), QTextBrowser()
        self.run_button = button(tr("Reproject"), self._run)
        self.tasks = Tasks(lambda: self.bar)
        self.queue = LayerQueue(self.tasks, self)
        self.cancel_button = button(tr("Cancel"), self.queue.cancel)
        self.fit_dialog = FitDialog(self, self.bar)
        self._operations = OperationWatcher()
        self._soon = QTimer(self, singleShot=True, timeout=self._reload)
        self._project_signals = (
            self._project.layersAdded,
            self._project.layersRemoved,
            self._project.readProject,
            self._project.projectSaved,
        )
        self._lay_out()
        self._connect()
        self._show_running(False)

    def open_on(self, system: System | None = None) -> None:
        """Show the window, on the system that is given, or else on the likeliest."""
        if system is None and not self.isVisible():
            system = self._likeliest_system()
        if system is not None and not self.queue.is_running:
            self.system.select(system)
        self.show()
        self.raise_()
        self.activateWindow()

    def release(self) -> None:
        for signal in self._project_signals:
            signal.disconnect(self._reload_soon)
        self._project.cleared.disconnect(self._leave_project)
        self._operations.release()
        self.fit_dialog.release()
        self.tasks.stop()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.sets_project.setChecked(self._choices.chosen() is None)
            self._reload()

    def changeEvent(self, event: QEvent) -> None:
        """A layer's CRS may have been changed in another window."""
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._reload_if_stale()
        super().changeEvent(event)

    def _lay_out(self) -> None:
        line = self.fontMetrics().height()
        self.summary.setFixedHeight(7 * line)
        self.summary.setOpenLinks(False)
        self.summary.hide()
        self.run_button.setDefault(True)
        buttons = row([self.progress, self.cancel_button], stretching=0)
        buttons.addStretch()
        buttons.addWidget(self.run_button)
        buttons.addWidget(button(tr("Close"), self.close))
        buttons.addWidget(help_button("guide/move-a-project"))
        layout = QVBoxLayout(self)
        layout.addWidget(self.bar)
        layout.addLayout(row([QLabel(tr("Move them into")), self.system, self.sets_project], 1))
        layout.addWidget(self.table, 1)
        layout.addWidget(self.datum)
        layout.addLayout(row([QLabel(tr("Folder for the new files")), self.folder], 1))
        layout.addWidget(self.summary)
        layout.addLayout(buttons)
        self.resize(64 * line, 36 * line)

    def _connect(self) -> None:
        for signal in self._project_signals:
            signal.connect(self._reload_soon)
        self._project.cleared.connect(self._leave_project)
        for signal in (
            self.system.picked,
            self.table.crs_chosen,
            self.datum.changed,
            self._operations.changed,
        ):
            signal.connect(self._show_plans)
        self.summary.anchorClicked.connect(QDesktopServices.openUrl)
        self.table.changed.connect(self._enable_run)
        self.datum.failed.connect(self._show_problem)
        self.datum.fit_button.clicked.connect(lambda: self.fit_dialog.open_in(self._folder()))
        self.fit_dialog.kept.connect(self._take_fit)
        self.queue.started.connect(lambda layer_id: self.table.show_state(layer_id, tr("Moving…")))
        self.queue.progressed.connect(self.progress.setValue)
        self.queue.reported.connect(self._show_report)
        self.queue.ended.connect(self._finish)

    # Before a run

    def _likeliest_system(self) -> System:
        """QGIS gives a project its first layer's CRS. One on an old datum is no destination."""
        working = self._choices.working()
        is_meant = self._choices.chosen() is not None or working.datum == TUREF
        return working if is_meant else presets.system("tutm")

    def _state(self) -> object:
        """What the rows depend on, and may change without a signal from the project."""
        return [(layer.name(), Crs(layer.crs())) for layer in self._project.mapLayers().values()]

    def _reload_if_stale(self) -> None:
        if self._state() != self._shown_state:
            self._reload_soon()

    def _reload_soon(self, *_details: object) -> None:
        if self.isVisible():
            self._soon.start()

    def _reload(self) -> None:
        if self.queue.is_running:
            return
        if self.folder.filePath() == self._offered_folder:
            self._offered_folder = str(default_folder(self._project, _layer_files(self._project)))
            self.folder.setFilePath(self._offered_folder)
        self.table.reload()
        self._show_plans()

    def _show_plans(self) -> None:
        if self.isVisible() and not self.queue.is_running:
            self.datum.refresh()
            self.table.show_plans(self._target(), self.datum.uses_fits)
            self._shown_state = self._state()
            self._enable_run()

    def _enable_run(self) -> None:
        self.run_button.setEnabled(bool(self.table.ticked()) and not self.queue.is_running)

    def _target(self) -> Crs:
        return crs_in_project(self._project, self.system.system)

    def _folder(self) -> Path:
        return Path(self.folder.filePath())

    def _take_fit(self, outcome: Outcome, report: Path) -> None:
        link = escape(QUrl.fromLocalFile(str(report)).toString())
        heading = tr("The project now keeps this fit.")
        findings = "<br>".join(map(escape, [*outcome.problems, *outcome.information]))
        self.summary.setHtml(
            f'<b>{escape(heading)}</b> <a href="{link}">{escape(tr("Open its report"))}</a>'
            f"<p>{findings}</p>"
        )
        self.summary.show()
        self._show_plans()

    def _leave_project(self) -> None:
        """Results must not arrive in another project than their originals'."""
        self.queue.abandon()
        self.fit_dialog.reject()
        self.summary.hide()
        self._show_running(False)
        self._reload_soon()

    def _show_problem(self, text: str) -> None:
        announce(self.bar, text, Qgis.MessageLevel.Critical)

    # The run

    def _run(self) -> None:
        self.bar.clearWidgets()
        if self._state() != self._shown_state:  # what is on screen is what must happen
            self._reload()
            return
        if not self._folder().is_absolute():
            self._show_problem(tr("Choose a folder for the new files."))
            return
        layer_ids = self.table.ticked()
        order = Order(self._target(), self._folder(), self.datum.uses_fits)
        self._reports, self._asked = [], len(layer_ids)
        self.summary.clear()
        self._show_running(True)
        self.queue.run(layer_ids, order)

    def _show_running(self, is_running: bool) -> None:
        for control in (self.system, self.sets_project, self.table, self.datum, self.folder):
            control.setEnabled(not is_running)
        self.run_button.setEnabled(not is_running)
        self.progress.setValue(0)
        self.progress.setVisible(is_running)
        self.cancel_button.setVisible(is_running)

    def _show_report(self, report: LayerReport) -> None:
        self._reports.append(report)
        if report.path is None:
            self.table.show_state(report.layer_id, " ".join(report.problems), PROBLEM)
        else:
            self.table.forget_tick(report.layer_id)
            done = tr("Written to {file}.", file=report.path.name)
            self.table.show_state(report.layer_id, done, CAUTION if report.problems else SOUND)

    def _finish(self) -> None:
        self._show_running(False)
        moved = sum(report.path is not None for report in self._reports)
        heading = tr("{moved} of {asked} layers were moved.", moved=moved, asked=self._asked)
        if moved:
            heading += " " + tr("Their originals are hidden. Save the project to keep this.")
        by_urgency = sorted(self._reports, key=lambda one: (bool(one.path), not one.problems))
        self.summary.setHtml(f"<b>{escape(heading)}</b>{''.join(map(_paragraph, by_urgency))}")
        self.summary.show()
        if moved and self.sets_project.isChecked():
            self._use_in_project()
        self._reload()
        if not self.isVisible():
            is_clean = moved == self._asked and not any(one.problems for one in self._reports)
            level = Qgis.MessageLevel.Success if is_clean else Qgis.MessageLevel.Warning
            announce(self._iface.messageBar(), heading, level)

    def _use_in_project(self) -> None:
        try:
            self._choices.use(self.system.system)
        except TekDilimError as error:
            self._show_problem(str(error))


def _on_turef() -> list[System]:
    """The presets and Türkiye's 3° zones."""
    zones = [Zone(3, number).system() for number in range(9, 16)]
    return [*map(presets.system, presets.PRESETS), *zones]


def _paragraph(report: LayerReport) -> str:
    title = f"{report.name} → {report.path.name}" if report.path else report.name
    style = (CAUTION if report.path else PROBLEM).style_sheet
    problems = [f'<span style="{style}">{escape(text)}</span>' for text in report.problems]
    information = map(escape, report.information if report.path else [])
    return f"<p><b>{escape(title)}:</b> {' '.join([*problems, *information])}</p>"


def _layer_files(project: QgsProject) -> Iterator[Path]:
    for layer in project.layerTreeRoot().layerOrder():
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        if parts.get("path"):
            yield Path(parts["path"])
