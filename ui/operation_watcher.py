"""Tells a window when the project's datum operations change."""

from __future__ import annotations

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..gis.project_entry import FITS_ENTRY


class OperationWatcher(QObject):
    """``changed`` is sent when the project's fits or its chosen transformations change."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._project = project = QgsProject.instance()
        self._fits = self._stored_fits()
        self._connections = [
            (project.transformContextChanged, self._emit_changed),
            (project.dirtySet, self._compare_fits),  # an entry has no signal of its own
            (project.readProject, self._compare_fits),
            (project.cleared, self._compare_fits),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)

    def release(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)

    def _stored_fits(self) -> list[str]:
        return self._project.readListEntry(*FITS_ENTRY)[0]

    def _compare_fits(self, *_details: object) -> None:
        before, self._fits = self._fits, self._stored_fits()
        if self._fits != before:
            self._emit_changed()

    def _emit_changed(self) -> None:
        self.changed.emit()
