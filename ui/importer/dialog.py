"""The import window."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsProcessingContext, QgsProcessingUtils, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QEvent, QMimeData, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QAction, QApplication, QDialog

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.pointlists.layout import Options
from ...core.tables.dialect import TableSource
from ...core.tables.text import Worksheet
from ...gis.crs.systems import Crs, crs_of, same_grid
from ...gis.new_files import default_folder, documents_folder, free_path
from ...gis.pointlists.preview import ListPreview, preview_list
from ...gis.pointlists.provinces import Provinces
from ...gis.pointlists.sources import open_list
from ...gis.reading.workbooks import sheet_names
from ..choices import SystemChoices
from ..operation_watcher import OperationWatcher
from ..tasks import Tasks
from ..widgets import announce
from . import results, running
from .controls import control_names, naming_import_controls
from .crs_panel import CrsPanel
from .form import ImportForm
from .location_preview import LocationPreview
from .pasting import ListPasteFilter, file_in, is_rows, path_in
from .plan import ImportPlan, plan_keeping_crs, plan_move


class ImportDialog(QDialog):
    def __init__(self, iface: QgisInterface, choices: SystemChoices) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle(tr("Import a point list"))
        self.setAcceptDrops(True)
        self.resize(1140, 600)
        self._iface, self._operations = iface, OperationWatcher()
        self.tasks = Tasks(iface.messageBar, control_names())
        provinces = Provinces()
        self.map = LocationPreview(iface.mapCanvas(), provinces.layer)
        self.source = CrsPanel(provinces, self.map)
        self.form = ImportForm(self, choices, self.source)
        self.preview = ListPreview()
        self.plan: ImportPlan | None = None  # None while the list cannot be imported
        self._path: Path | None = None
        self._pasted = ""
        self._roles: list[str] | None = None  # the user's own
        self._cached_source: tuple[object, TableSource] | None = None
        self._time_read: int | None = None  # the file's, when it was last shown
        self._unfinished_files: list[Path] = []
        # A control must not be rebuilt while its own signal is still being sent.
        self._refresh_timer = QTimer(self)
        self._refresh_timer.setSingleShot(True)
        self._refresh_timer.timeout.connect(self._refresh)
        self._connect_pasting()
        self._connect_form()
        self.load(None)

    def load(self, path: Path | None, pasted: str = "") -> None:
        """Show a file, or the pasted rows that were saved in it."""
        self.form.file.blockSignals(True)
        self.form.file.setFilePath("" if pasted or path is None else str(path))
        self.form.file.blockSignals(False)
        self._show_list(path, pasted)

    def take(self, data: QMimeData | None) -> None:
        """A file, its path, or rows of text, whether dropped or pasted."""
        if data is None:
            return
        if path := file_in(data):
            self.load(path)
        elif is_rows(data.text()):
            self._load_rows(data.text())
        elif path := path_in(data.text()):
            self.load(path)

    def dragEnterEvent(self, event: Any) -> None:
        data = event.mimeData()
        if data.hasUrls() or data.hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: Any) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.take(event.mimeData())

    def showEvent(self, event: QEvent) -> None:
        super().showEvent(event)
        self._browse_from_project()
        self._refresh_timer.start()

    def changeEvent(self, event: QEvent) -> None:
        """The user may be back from opening another project, or from mending the file."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._browse_from_project()
            if self._time_of_file() != self._time_read:
                self._refresh_if_visible()

    def hideEvent(self, event: QEvent) -> None:
        super().hideEvent(event)
        self._refresh_timer.stop()
        self.map.mark_possible([])

    def release(self) -> None:
        self.hide()
        self.tasks.stop()
        self._operations.release()
        self.map.release()

    def _connect_pasting(self) -> None:
        paste = QAction(self)
        paste.setShortcuts(QKeySequence.StandardKey.Paste)
        self.addAction(paste)
        for signal in (paste.triggered, self.form.paste.clicked):
            signal.connect(lambda: self.take(QApplication.clipboard().mimeData()))
        self._paste_filter = ListPasteFilter(self)
        for box in self.form.text_boxes():
            box.installEventFilter(self._paste_filter)

    def _connect_form(self) -> None:
        form = self.form
        form.file.fileChanged.connect(self._read_file_box)
        form.table.changed.connect(lambda: self._use_roles(form.table.roles()))
        form.readings.activated.connect(lambda: self._use_roles(form.readings.currentData()))
        for signal in (form.reset.clicked, form.sheet.activated):
            signal.connect(lambda: self._use_roles(None))
        for signal in (*form.setting_signals(), self.source.changed, self._operations.changed):
            signal.connect(self._refresh_if_visible)
        form.run.clicked.connect(lambda: self._import())
        form.close.clicked.connect(self.close)

    def _browse_from_project(self) -> None:
        self.form.browse_from(Path(QgsProject.instance().homePath() or documents_folder()))

    def _time_of_file(self) -> int | None:
        """When the list was last changed. None if there is no such file."""
        if self._path is None or not os.path.isfile(self._path):  # Path.is_file may raise
            return None
        return self._path.stat().st_mtime_ns

    def _read_file_box(self, text: str) -> None:
        """Follow the box without rewriting it, since the user may still be typing."""
        if "\n" in text.strip() or "\t" in text.strip():  # rows, by the box's own menu
            # The box holds 32,767 letters, so the rows are taken from the clipboard.
            QTimer.singleShot(0, self.form.paste.click)
        self._show_list(path_in(text))

    def _load_rows(self, text: str) -> None:
        try:
            self.load(running.save_pasted(text, Path(QgsProcessingUtils.tempFolder())), text)
        except TekDilimError as error:
            self.load(None)
            self.form.problem.show_text(str(error))

    def _show_list(self, path: Path | None, pasted: str = "") -> None:
        """Nothing said of the last list holds for this one, least of all its CRS."""
        self._path, self._pasted, self._roles, self._cached_source = path, pasted, None, None
        self.source.reset()
        try:
            sheets = sheet_names(path) if path and os.path.isfile(path) else []
        except TekDilimError:
            sheets = []  # opening it will say why
        self.form.reset_options(sheets)
        if path and len(sheets) > 1:
            with suppress(TekDilimError):  # several sheets hold coordinates
                if isinstance(sheet := open_list(path, Options()), Worksheet):
                    self.form.sheet.setCurrentText(sheet.name)
        self._refresh()

    def _use_roles(self, roles: list[str] | None) -> None:
        self._roles = roles
        if roles:
            self.form.lists["AXIS_ORDER"].setCurrentIndex(0)  # the roles say it
        self._refresh_timer.start()

    def _refresh_if_visible(self, *_details: object) -> None:
        """A hidden window must not mark the map. It catches up when it is shown."""
        if self.isVisible():
            self._refresh_timer.start()

    def _refresh(self) -> None:
        with naming_import_controls():
            self._show_preview()
        self._refresh_timer.stop()

    def _show_preview(self) -> None:
        self._time_read = self._time_of_file()
        without_crs = self._read_preview(None)
        self.source.preselect(without_crs.named)
        crs = self.source.crs()
        self.preview = preview = without_crs if crs is None else self._read_preview(crs)
        self.plan = None
        if crs is not None and preview.places is not None and not preview.problem:
            try:
                self.plan = self._make_plan(crs)
                preview.bad = self.plan.bad | preview.bad
            except TekDilimError as error:
                preview.problem = str(error)
        self.source.offer(without_crs)
        self.source.describe(preview)
        self.form.show_preview(preview, self._roles, self.plan)
        self.form.show_destination(self._default_output(self.plan) if self.plan else None)
        if self.plan is not None:
            self.map.mark(self.plan.coordinates, self.plan.target)
        else:
            self.map.mark_possible(self.source.possible_places() if crs is None else [])

    def _read_preview(self, crs: Crs | None) -> ListPreview:
        if self._path is None:
            return ListPreview()
        if self._time_read is None:
            return ListPreview(problem=tr("There is no file of this name."))
        options = self.form.options(self._roles)
        try:
            key = options.encoding, options.sheet, self._time_read
            if self._cached_source is None or self._cached_source[0] != key:
                self._cached_source = key, open_list(self._path, options)
        except TekDilimError as error:
            return ListPreview(problem=str(error))
        trusted = self.source.trust.isChecked()
        return preview_list(self._cached_source[1], options, crs, trusted=trusted)

    def _make_plan(self, source: Crs) -> ImportPlan:
        form, points, trusted = self.form, self.preview.points, self.source.trust.isChecked()
        if form.keep_crs.isChecked():
            return plan_keeping_crs(points, source, trusted)
        target, project_crs = crs_of(form.system.system), QgsProject.instance().crs()
        if project_crs.authid().startswith("EPSG:") and same_grid(project_crs, target):
            target = project_crs  # the same grid, with its code
        return plan_move(points, source, target, form.fit.choice(), trusted)

    def _default_output(self, plan: ImportPlan) -> Path:
        """A new file, named after the list and the CRS that it gets."""
        list_path = None if self._pasted else self._path
        name = list_path.stem if list_path else tr("Imported points")
        grid = plan.target.description() if plan.target.isValid() else tr("local grid")
        name = f"{name} - {grid.replace(' / ', ' ')}"
        if not self.tasks.running:
            self._unfinished_files.clear()
        folder = default_folder(QgsProject.instance(), [list_path] if list_path else [])
        return free_path(folder, name, ".gpkg", self._unfinished_files)

    def _import(self) -> None:
        self._refresh()
        form, path, plan = self.form, self._path, self.plan
        if path is None or plan is None or not form.run.isEnabled():
            return
        try:
            if self._pasted:
                path = running.save_pasted(self._pasted, running.pasted_lists_folder())
            output = form.destination(self._default_output(plan))
            files = results.output_files(output, with_rejects=form.set_aside.isChecked())
        except TekDilimError as error:
            form.problem.show_text(str(error))
            return
        self._unfinished_files.append(output)
        parameters = {
            "INPUT": str(path.absolute()),
            **plan.parameters(),
            **form.parameters(self._roles),
            **{name: str(file) for name, file in files.items()},
        }
        running.add_to_history(parameters)
        self.tasks.start("importpoints", parameters, partial(self._add_results, files, plan))
        self.hide()  # all is kept, should the run find a bad row further down

    def _add_results(
        self,
        files: dict[str, Path],
        plan: ImportPlan,
        outputs: dict[str, Any],
        _context: QgsProcessingContext,
        _log: list[str],
    ) -> None:
        if outputs["REJECTED_COUNT"]:
            results.add_table(outputs["REJECTS"], files["REJECTS"].stem)
        elif "REJECTS" in files:
            files["REJECTS"].unlink(missing_ok=True)  # empty, and the user did not name it
        layer = results.add_points(outputs["OUTPUT"], files["OUTPUT"].stem, plan)
        self.form.output.setFilePath("")  # the next list must not replace this one
        written = tr("Features written: {count}.", count=layer.featureCount())
        level = Qgis.MessageLevel.Success if plan.is_sound else Qgis.MessageLevel.Warning
        announce(self._iface.messageBar(), f"{plan.summary()} {written} {files['OUTPUT']}", level)
