"""Points from the map: clicks, and what they snap to."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsPointLocator, QgsPointXY, QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsSnapIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent

from ..gis.crs.project_fits import ProjectFits
from ..gis.crs.systems import Crs, is_local


class Vertex(NamedTuple):
    """A point in the CRS in which it was given, so that no later change of datum spoils it."""

    crs: Crs
    x: float
    y: float


class PickTool(QgsMapTool):
    """Sends each click as a ``Vertex``, and the keys that QGIS's own tools obey."""

    clicked = pyqtSignal(object)
    moved = pyqtSignal(object)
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
        vertex = self._vertex(event)
        self._show_match(event.mapPointMatch())
        self.moved.emit(vertex)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._vertex(event))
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

    def _vertex(self, event: QgsMapMouseEvent) -> Vertex:
        """A free click in the map's CRS, and a snapped one in its layer's.

        The map draws a layer by QGIS's datum shift, which a fit must not come on top of.
        """
        settings = self.canvas().mapSettings()
        map_crs = settings.destinationCrs()
        point = event.snapPoint() if self.snaps else event.originalMapPoint()
        match = event.mapPointMatch()
        layer = None
        if self.snaps and match.isValid():
            layer = match.layer() or self._layer_of_intersection(point)
        if layer is None or layer.crs() == map_crs or not _has_own_place(layer.crs()):
            return Vertex(map_crs, point.x(), point.y())
        point = settings.mapToLayerCoordinates(layer, point)
        if match.hasVertex() and match.layer():
            # The way back through a datum shift misses the vertex by a millimetre.
            geometry = layer.getFeature(match.featureId()).geometry()
            point = point if geometry.isEmpty() else geometry.closestVertex(point)[0]
        return Vertex(layer.crs(), point.x(), point.y())

    def _layer_of_intersection(self, point: QgsPointXY) -> QgsVectorLayer | None:
        """A layer whose lines cross at a point, unless lines of several CRSs do.

        QGIS names no layer when it snaps to an intersection.
        """
        canvas = self.canvas()
        snapping, tolerance = canvas.snappingUtils(), canvas.mapUnitsPerPixel() / 100
        crossing = [
            layer
            for layer in canvas.layers()
            if isinstance(layer, QgsVectorLayer)
            and snapping.locatorForLayer(layer).nearestEdge(point, tolerance, None, True).isValid()
        ]
        has_one_crs = crossing and all(layer.crs() == crossing[0].crs() for layer in crossing)
        return crossing[0] if has_one_crs else None

    def _show_match(self, match: QgsPointLocator.Match) -> None:
        if self._indicator is not None:
            self._indicator.setMatch(match)


def _has_own_place(crs: Crs) -> bool:
    """Whether a CRS or a fit places a layer. Otherwise its coordinates count as the map's."""
    if not is_local(crs):
        return True
    fits = ProjectFits.of(QgsProject.instance())
    return bool(fits.damaged) or fits.takes_as_local(crs)
