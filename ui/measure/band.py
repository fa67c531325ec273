"""The measurement, drawn on the map."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ...core.errors import TekDilimError
from ...gis.geometry.wkb import Vertices, line_through, wkb_of
from .result import Measurement, with_coordinates
from .trace import Trace

_POINTS_DRAWN = 400  # a side is straight on the grid, so on the map it needs points between
_CORNERS_DRAWN = 100  # the last ones


class MeasureBand:
    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self.shape = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self.corners = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
        for band in (self.shape, self.corners):
            band.setStrokeColor(QColor(212, 61, 61))
            band.setWidth(2)
        self.shape.setFillColor(QColor(212, 61, 61, 50))
        self.corners.setFillColor(QColor("white"))
        self.corners.setIconSize(8)

    def draw(self, trace: Trace, result: Measurement) -> None:
        self.shape.reset()
        self.corners.reset(QgsWkbTypes.GeometryType.PointGeometry)
        if not result.east.size:
            return
        try:
            transformer = trace.transformers.between(
                trace.crs, self._canvas.mapSettings().destinationCrs(), logged=False
            )
        except TekDilimError:
            return
        pieces = max(_POINTS_DRAWN // result.east.size, 1)
        shape = result.shape
        if pieces > 1 and result.starts.size:
            shape = shape.densifyByCount(pieces - 1)
        vertices = Vertices([wkb_of(shape)])
        x, y = transformer(vertices.x, vertices.y)
        drawn = np.isfinite(x)
        if drawn.all():
            self.shape.setToGeometry(with_coordinates(vertices, x, y), None)
        else:
            self.shape.setToGeometry(line_through(x[drawn], y[drawn]), None)
        if not trace.feature:
            marked = np.flatnonzero(drawn[::pieces])[-_CORNERS_DRAWN:] * pieces
            corners = line_through(x[marked], y[marked]).convertToType(
                QgsWkbTypes.GeometryType.PointGeometry, True
            )
            self.corners.setToGeometry(corners, None)

    def remove(self) -> None:
        for band in (self.shape, self.corners):
            self._canvas.scene().removeItem(band)
            sip.delete(band)
