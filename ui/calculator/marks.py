"""The calculator's points and line, drawn on the map."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsPointXY, QgsRectangle, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsRubberBand, QgsVertexMarker
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ...core.arrays import Array
from ...core.datum import Datum
from ...core.errors import TekDilimError
from ...gis.crs.systems import geographic_crs
from ...gis.geometry.wkb import line_through
from ..transformer_cache import TransformerCache

_BLUE = QColor(31, 95, 191)  # measurements are red
_CLOSEST_SCALE = 500
_POINT_SCALE = 25_000


class Marks:
    """A circle on the first point, a square on the second, and the geodesic between them."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas, self.transformers = canvas, TransformerCache()
        self.line = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.line.setStrokeColor(_BLUE)
        self.line.setWidth(2)
        self.start, self.end = QgsVertexMarker(canvas), QgsVertexMarker(canvas)
        icons = QgsVertexMarker.IconType
        for marker, icon in ((self.start, icons.ICON_CIRCLE), (self.end, icons.ICON_BOX)):
            marker.setIconType(icon)
            marker.setColor(_BLUE)
            marker.setFillColor(QColor("white"))
            marker.setPenWidth(3)
        self.clear()

    def clear(self) -> None:
        self.extent: QgsRectangle | None = None  # None while nothing is drawn
        self.line.reset()
        self.start.hide()
        self.end.hide()

    def draw(self, datum: Datum, path: Array) -> None:
        """``path`` has a row of longitude and latitude for each point of the line, or just one."""
        self.clear()
        try:
            target = self._canvas.mapSettings().destinationCrs()
            x, y = self.transformers.between(geographic_crs(datum), target, logged=False)(*path.T)
        except TekDilimError:
            return
        drawn = np.isfinite(x)
        for marker, index in ((self.start, 0), (self.end, -1))[: len(path)]:
            if drawn[index]:
                marker.setCenter(QgsPointXY(x[index], y[index]))
                marker.show()
        x, y = x[drawn], y[drawn]
        if x.size:
            self.extent = QgsRectangle(x.min(), y.min(), x.max(), y.max())
        if x.size > 1:
            self.line.setToGeometry(line_through(x, y), None)

    def zoom(self) -> None:
        canvas, extent = self._canvas, self.extent
        if extent is None:
            return
        margin = max(extent.width(), extent.height()) / 6
        if margin:
            canvas.setExtent(extent.buffered(margin))
            canvas.zoomScale(max(canvas.scale(), _CLOSEST_SCALE))
        else:
            canvas.setCenter(extent.center())
            canvas.zoomScale(min(canvas.scale(), _POINT_SCALE))
        canvas.refresh()

    def remove(self) -> None:
        for item in (self.line, self.start, self.end):
            self._canvas.scene().removeItem(item)
            sip.delete(item)
