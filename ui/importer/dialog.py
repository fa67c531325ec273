"""The import window."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingUtils
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QEvent, QMimeData, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QAction, QApplication, QDialog, QListWidgetItem

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.tables.dialect import TableSource
from ...gis.crs.systems import Crs, crs_of
from ...gis.pointlists.crs_candidates import crs_candidates
from ...gis.pointlists.preview import ListPreview, preview_list
from ...gis.pointlists.provinces import Provinces
from ...gis.reading.workbooks import open_source, sheet_names
from ..choices import SystemChoices
from ..tasks import Tasks
from ..widgets import announce
from . import running
from .form import ImportForm
from .location_preview import LocationPreview

_CODE = Qt.ItemDataRole.UserRole


class ImportDialog(QDialog):
    def __init__(self, iface: QgisInterface, choices: SystemChoices) -> None:
        super().__init__(iface.mainWindow())
        self.setWindowTitle(tr("Import point list"))
        self.setAcceptDrops(True)
        self.resize(1140, 540)
        self._iface, self._provinces = iface, Provinces()
        self.tasks, self.preview = Tasks(iface.messageBar), ListPreview()
        self.map = LocationPreview(iface.mapCanvas(), self._provinces.layer)
        self.form = form = ImportForm(self, choices, self.map)
        self._path: Path | None = None
        self._pasted = ""
        self._roles: list[str] | None = None  # the user's own
        self._cached_source: tuple[object, TableSource] | None = None
        # A control must not be rebuilt while its own signal is still being sent.
        self._refresh_timer = QTimer(self)
        self._refresh_timer.setSingleShot(True)
        self._refresh_timer.timeout.connect(self._refresh)
        paste = QAction(self, shortcut=QKeySequence(QKeySequence.StandardKey.Paste))
        self.addAction(paste)
        for signal in (paste.triggered, form.paste.clicked):
            signal.connect(lambda: self.take(QApplication.clipboard().mimeData()))
        form.file.fileChanged.connect(lambda name: self.load(Path(name) if name else None))
        form.table.changed.connect(lambda: self._use_roles(form.table.roles()))
        form.readings.activated.connect(lambda: self._use_roles(form.readings.currentData()))
        for signal in (form.reset.clicked, form.sheet.activated):
            signal.connect(lambda: self._use_roles(None))
        form.candidates.itemClicked.connect(self._pick_crs)
        form.candidates.itemActivated.connect(self._pick_crs)
        edits = [form.crs.crsChanged, form.first_line.valueChanged, form.set_aside.toggled]
        for signal in edits + [box.currentIndexChanged for box in form.lists.values()]:
            signal.connect(lambda: self._refresh_timer.start())
        form.run.clicked.connect(lambda: self._import())
        form.close.clicked.connect(self.close)
        self.load(None)

    def load(self, path: Path | None, pasted: str = "") -> None:
        """Show another list. Nothing said of the last one holds for it, least of all its CRS."""
        form = self.form
        self._path, self._pasted, self._roles, self._cached_source = path, pasted, None, None
        form.file.blockSignals(True)
        form.file.setFilePath("" if pasted or path is None else str(path))
        form.file.blockSignals(False)
        form.crs.setCrs(Crs())
        form.first_line.setValue(0)
        for box in form.lists.values():
            box.setCurrentIndex(0)
        form.sheet.clear()
        try:
            form.sheet.addItems(sheet_names(path) if path else [])
        except TekDilimError:
            form.sheet.clear()  # opening it will say why
        form.sheet.setVisible(form.sheet.count() > 1)
        self._refresh()

    def take(self, data: QMimeData) -> None:
        """A file or rows of text, dropped or pasted."""
        files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()]
        if files:
            self.load(Path(files[0]))
        elif data.text().strip():
            try:
                folder = Path(QgsProcessingUtils.tempFolder())
                self.load(running.save_pasted(data.text(), folder), data.text())
            except TekDilimError as error:
                self.form.problem.show_text(str(error))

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
        self._refresh_timer.start()

    def hideEvent(self, event: QEvent) -> None:
        super().hideEvent(event)
        self._refresh_timer.stop()
        self.map.mark([])

    def release(self) -> None:
        self.hide()
        self.tasks.stop()
        self.map.release()

    def _use_roles(self, roles: list[str] | None) -> None:
        self._roles = roles
        if roles:
            self.form.lists["AXIS_ORDER"].setCurrentIndex(0)  # the roles say it
        self._refresh_timer.start()

    def _pick_crs(self, item: QListWidgetItem) -> None:
        self.form.crs.setCrs(Crs(item.data(_CODE)))
        self._refresh_timer.start()

    def _read_preview(self, crs: Crs | None) -> ListPreview:
        if self._path is None:
            return ListPreview()
        options = self.form.options(self._roles)
        try:
            stamp = self._path.stat().st_mtime_ns if self._path.is_file() else 0
            key = options.encoding, options.sheet, stamp  # the user may mend it in an editor
            if self._cached_source is None or self._cached_source[0] != key:
                self._cached_source = key, open_source(self._path, options.encoding, options.sheet)
        except TekDilimError as error:
            return ListPreview(problem=str(error))
        return preview_list(self._cached_source[1], options, crs)

    def _refresh(self) -> None:
        self._refresh_timer.stop()
        form, crs = self.form, self.form.crs.crs()
        self.preview = preview = self._read_preview(crs if crs.isValid() else None)
        form.pages.setCurrentIndex(int(preview.sample is not None))
        form.table.display(preview, self._roles)
        form.reset.setVisible(self._roles is not None)
        form.readings.clear()
        form.readings.addItem(tr("Choose a reading…"))
        for meaning, roles in preview.guesses:
            form.readings.addItem(meaning, roles)
        form.readings.setVisible(bool(preview.guesses))
        has_blocking_rows = bool(preview.bad) and not form.set_aside.isChecked()
        bad = tr("Bad rows: {count}. Correct them, or set them aside.", count=len(preview.bad))
        for line, reason in sorted(preview.bad.items())[:1]:
            bad += "\n" + tr("Line {line}: {reason}", line=line, reason=reason)
        form.problem.show_text(preview.problem or (bad if has_blocking_rows else ""))
        form.warnings.show_text("\n".join(preview.log.warnings[:3]))
        self._show_location(self._read_preview(None) if crs.isValid() else preview, crs)
        form.run.setEnabled(preview.places is not None and not has_blocking_rows)

    def _show_location(self, unplaced: ListPreview, crs: Crs) -> None:
        """List the CRSs that put the points in Türkiye, and say where the chosen one does."""
        listed, scrolled = self.form.candidates, self.form.candidates.verticalScrollBar()
        position = scrolled.value()
        listed.clear()
        possible = []
        rows = [(point.east, point.north, point.zone) for point in unplaced.points]
        for candidate in crs_candidates(self._provinces, *np.array(rows).reshape(-1, 3).T):
            if not possible or possible[-1] is not candidate.places:
                possible.append(candidate.places)
            item = QListWidgetItem(candidate.label, listed)
            item.setData(_CODE, candidate.crs.authid())
            item.setToolTip(candidate.crs.authid())
            item.setSelected(candidate.crs == crs)
        scrolled.setValue(position)
        known = self.preview.places
        self.map.mark([known] if known is not None else [] if crs.isValid() else possible)
        if self.preview.places is not None:
            names = self._provinces.of(*self.preview.places)
            inside = tr("The points lie in {provinces}.", provinces=", ".join(names[:5]))
            self.form.place.show_text(inside if names else tr("The points lie outside Türkiye."))
        elif listed.count():
            self.form.place.show_text(
                tr("These put the points in Türkiye. Pick the place and the datum that you know:")
            )
        else:
            none = tr("No zone puts these points in Türkiye. They may be local coordinates.")
            self.form.place.show_text(none if unplaced.points else "")

    def _import(self) -> None:
        form, path = self.form, self._path
        if self._refresh_timer.isActive():
            self._refresh()
        if path is None or not form.run.isEnabled():
            return
        try:
            path = (
                running.save_pasted(self._pasted, running.pasted_lists_folder())
                if self._pasted
                else path
            )
        except TekDilimError as error:
            form.problem.show_text(str(error))
            return
        crss = {"SOURCE_CRS": form.crs.crs(), "TARGET_CRS": crs_of(form.system.system)}
        parameters = {"INPUT": str(path), **crss, **form.parameters(self._roles)}
        running.add_to_history(parameters)
        name = tr("Imported points") if self._pasted else path.stem
        self.tasks.start("importpoints", parameters, partial(self._add_results, name))
        self.hide()  # all is kept, should the run find a bad row further down

    def _add_results(
        self, name: str, results: dict[str, Any], context: QgsProcessingContext, _log: list[str]
    ) -> None:
        if results["REJECTED_COUNT"]:
            running.add_result(results["REJECTS"], tr("Rejected rows"), context)
        layer = running.add_result(results["OUTPUT"], name, context)
        self.form.output.setFilePath("")  # the next list must not replace this one
        written = tr("Features written: {count}.", count=layer.featureCount())
        announce(self._iface.messageBar(), f"{name}: {written}")
