"""Points from the map: snapped clicks, and the ways between the map's CRS and a system."""

from __future__ import annotations

from qgis.core import QgsPointLocator, QgsPointXY, QgsProject
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsSnapIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent

from ..core.errors import TekDilimError
from ..core.i18n import tr
from ..gis.crs.systems import Crs
from ..gis.crs.transformer import Transformer
from ..gis.run_log import RunLog


class PickTool(QgsMapTool):
    """Sends snapped points in the canvas's CRS, and the keys that QGIS's own tools obey."""

    clicked = pyqtSignal(QgsPointXY)
    moved = pyqtSignal(QgsPointXY)
    left = pyqtSignal()  # the pointer has gone off the map
    ended = pyqtSignal()  # a right click
    undone = pyqtSignal()  # Backspace or Delete
    cleared = pyqtSignal()  # Escape

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__(canvas)
        self._indicator: QgsSnapIndicator | None = QgsSnapIndicator(canvas)
        self.snaps = True
        self.setCursor(Qt.CursorShape.CrossCursor)

    def activate(self) -> None:
        super().activate()
        self.canvas().viewport().installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._show_match(QgsPointLocator.Match())
            self.left.emit()
        return False

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        point = self._point(event)
        self._show_match(event.mapPointMatch())
        self.moved.emit(point)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._point(event))
        elif event.button() == Qt.MouseButton.RightButton:
            self.ended.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            self.undone.emit()
            event.ignore()  # which, to the canvas, means "do not also delete features"
        elif event.key() == Qt.Key.Key_Escape:
            self.cleared.emit()

    def deactivate(self) -> None:
        self.canvas().viewport().removeEventFilter(self)
        self._show_match(QgsPointLocator.Match())
        super().deactivate()

    def release(self) -> None:
        """Leave the canvas for good."""
        self.canvas().unsetMapTool(self)
        self._indicator = None
        sip.delete(self)

    def _point(self, event: QgsMapMouseEvent) -> QgsPointXY:
        return event.snapPoint() if self.snaps else event.originalMapPoint()

    def _show_match(self, match: QgsPointLocator.Match) -> None:
        if self._indicator is not None:
            self._indicator.setMatch(match)


class TransformerCache:
    """Transformers under the project's transformations, made once each."""

    def __init__(self) -> None:
        self.log = RunLog()
        self._transformers: list[tuple[Crs, Crs, Transformer]] = []

    def between(self, source: Crs, target: Crs, logged: bool = True) -> Transformer:
        """``logged`` is false for one that only draws, and so may be rough and silent."""
        if not (source.isValid() and target.isValid()):
            raise TekDilimError(tr("The project has no CRS. Set one in its properties."))
        for known_source, known_target, transformer in self._transformers:
            if (
                known_source == source
                and known_target == target
                and (transformer.log is self.log) == logged
            ):
                return transformer
        context = QgsProject.instance().transformContext()
        transformer = Transformer(
            source, target, context, allow_unshifted=not logged, log=self.log if logged else None
        )
        self._transformers.append((Crs(source), Crs(target), transformer))
        return transformer

    def remarks(self) -> str:
        """Datum operations and warnings so far."""
        return " ".join([*self.log.warnings, *self.log.information])
