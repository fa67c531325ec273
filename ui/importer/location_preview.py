"""Where a list's points lie: among the provinces, and on the project's own map."""

from __future__ import annotations

import math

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
from ...core.arrays import Pair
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

    def mark(self, possible: list[Pair]) -> None:
        """Show the places that the points may have. The main canvas shows them if there is one."""
        shown = QgsRectangle(TURKIYE.west - 0.4, 35.7, TURKIYE.east + 0.4, 42.3)
        places = [place for pair in possible for place in zip(*pair) if math.isfinite(sum(place))]
        for band in (self.own_band, self.main_band):
            band.reset(QgsWkbTypes.GeometryType.PointGeometry)
        if places:
            points = QgsGeometry.fromMultiPointXY([QgsPointXY(*place) for place in places])
            shown.combineExtentWith(points.boundingBox())
            self.own_band.setToGeometry(points, self._degrees)
            settings = self._main.mapSettings()
            if len(possible) == 1 and settings.destinationCrs().isValid():
                self.main_band.setToGeometry(points, self._degrees)
                box = points.boundingBox()
                self._zoom(self._main, box.buffered(0.002 + max(box.width(), box.height()) / 4))
        self._zoom(self, shown)

    def release(self) -> None:
        self.stopRendering()
        self.setLayers([])
        sip.delete(self.main_band)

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


def _band(canvas: QgsMapCanvas) -> QgsRubberBand:
    band = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
    band.setColor(_RED)
    band.setIconSize(7)
    return band
