"""Where a list's points lie: among the provinces, and on the project's own map."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsFillSymbol,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor

from ...core.area_of_use import TURKIYE
from ...core.arrays import Array, Pair
from ...gis.crs.systems import Crs

_RED = QColor("#d7301f")


class LocationPreview(QgsMapCanvas):
    """A small map of Türkiye, which marks the same points on the main canvas."""

    def __init__(self, main: QgsMapCanvas, provinces: QgsVectorLayer) -> None:
        super().__init__()
        self._main, self._degrees = main, Crs("EPSG:4326")
        style = {"color": "#f2efe6", "outline_color": "#a9a494", "outline_width": "0.15"}
        provinces.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(style)))
        self.setDestinationCrs(Crs("EPSG:3857"))
        self.setCanvasColor(QColor("#dbe9f4"))
        self.enableAntiAliasing(True)
        self.setLayers([provinces])
        self.setFixedHeight(150)
        self.own_band, self.main_band = _band(self), _band(main)

    def mark_possible(self, possible: list[Pair]) -> None:
        """Show the longitudes and latitudes that the points may have, on the small map alone."""
        self.main_band.reset(QgsWkbTypes.GeometryType.PointGeometry)
        self._mark_on_small_map(_multipoint(place for pair in possible for place in zip(*pair)))

    def mark(self, coordinates: Array, crs: Crs) -> None:
        """Show rows of east and north where their layer will be drawn, and go there."""
        self.mark_possible([])
        points = _multipoint(coordinates.tolist())
        if points.isEmpty() or not crs.isValid():
            return
        in_degrees = QgsGeometry(points)
        try:
            in_degrees.transform(QgsCoordinateTransform(crs, self._degrees, QgsProject.instance()))
        except QgsCsException:
            return
        self._mark_on_small_map(in_degrees)
        if self._main.mapSettings().destinationCrs().isValid():
            self.main_band.setToGeometry(points, crs)
            box = in_degrees.boundingBox()
            self._zoom(self._main, box.buffered(0.002 + max(box.width(), box.height()) / 4))

    def release(self) -> None:
        self.stopRendering()
        self.setLayers([])
        sip.delete(self.main_band)

    def _mark_on_small_map(self, points: QgsGeometry) -> None:
        shown = QgsRectangle(TURKIYE.west - 0.4, 35.7, TURKIYE.east + 0.4, 42.3)
        self.own_band.reset(QgsWkbTypes.GeometryType.PointGeometry)
        if not points.isEmpty():
            shown.combineExtentWith(points.boundingBox())
            self.own_band.setToGeometry(points, self._degrees)
        self._zoom(self, shown)

    def _zoom(self, canvas: QgsMapCanvas, box: QgsRectangle) -> None:
        settings = canvas.mapSettings()
        transform = QgsCoordinateTransform(
            self._degrees, settings.destinationCrs(), QgsProject.instance()
        )
        try:
            canvas.setExtent(transform.transformBoundingBox(box))
        except QgsCsException:
            return  # the map's CRS cannot show them
        canvas.refresh()


def _multipoint(places: Iterable[Sequence[float]]) -> QgsGeometry:
    finite = (place for place in places if math.isfinite(sum(place)))
    return QgsGeometry.fromMultiPointXY([QgsPointXY(*place) for place in finite])


def _band(canvas: QgsMapCanvas) -> QgsRubberBand:
    band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
    band.setColor(_RED)
    band.setIconSize(7)
    return band
