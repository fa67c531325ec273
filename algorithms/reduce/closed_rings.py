"""The areas that a layer's features enclose: polygons, or closed lines as CAD drawings have."""

from __future__ import annotations

from qgis.core import QgsCurvePolygon, QgsGeometry, QgsMultiSurface, QgsUnitTypes, QgsWkbTypes

from ...core.i18n import tr
from ...gis.geometry.outlines import encloses_one_area
from ...gis.geometry.reshape import MEASURING_STEP, reshaper
from ...gis.reading.layers import LayerSnapshot
from ...gis.run_log import RunLog

_GAP = 0.001  # metres between the ends of a line that still counts as closed
_NEARLY = 0.01  # of its length: a line whose ends are nearer was meant to close


class ClosedRings:
    """``reshape`` gives what to measure, and ``fault`` says why a feature may not be valid."""

    def __init__(self, source: LayerSnapshot, longest_side: float | None, log: RunLog) -> None:
        kind = QgsWkbTypes.geometryType(source.wkb_type)
        self._of_lines = kind == QgsWkbTypes.GeometryType.LineGeometry
        self._divide = reshaper(source.crs, MEASURING_STEP, longest_side) if longest_side else None
        self.reshape = self._rings if self._of_lines else self._divide
        metres = QgsUnitTypes.DistanceUnit.DistanceMeters
        self._gap = _GAP * QgsUnitTypes.fromUnitToUnitFactor(metres, source.crs.mapUnits())
        if source.storage == "DXF":
            log.inform(
                tr(
                    "QGIS reads a drawing's arcs as chords of 4°, so the area of an outline with "
                    "arcs is approximate."
                )
            )

    @property
    def fault(self) -> str:
        if self._of_lines:
            return tr(
                "These outlines cross themselves or just fail to close, so their areas are NULL."
            )
        return tr("They are invalid polygons, so their areas are NULL. Run “Fix geometries” first.")

    def is_valid(self, geometry: QgsGeometry) -> bool:
        if not self._of_lines or geometry.isEmpty():
            return encloses_one_area(geometry)
        polygons = self._polygons(geometry)
        return not polygons.isNull() and encloses_one_area(polygons)

    def is_open(self, geometry: QgsGeometry) -> bool:
        """Whether it is an ordinary line, such as a road's edge, and no broken outline."""
        if not self._of_lines or geometry.isEmpty():
            return False
        return all(map(self._is_open, geometry.asGeometryCollection()))

    def _is_open(self, line: QgsGeometry) -> bool:
        last = line.constGet().nCoordinates() - 1
        gap = line.vertexAt(0).distance(line.vertexAt(last))
        return last < 2 or gap > max(self._gap, _NEARLY * line.length())

    def _rings(self, lines: QgsGeometry) -> QgsGeometry:
        polygons = self._polygons(lines)
        return self._divide(polygons) if self._divide else polygons

    def _polygons(self, lines: QgsGeometry) -> QgsGeometry:
        """What each part encloses. A null geometry if any part is open."""
        surfaces = QgsMultiSurface()
        for part in [] if lines.isEmpty() else lines.asGeometryCollection():
            last = part.constGet().nCoordinates() - 1
            if last < 2 or not part.vertexAt(0).distance(part.vertexAt(last)) <= self._gap:
                return QgsGeometry()
            part.moveVertex(part.vertexAt(0), last)
            polygon = QgsCurvePolygon()
            polygon.setExteriorRing(part.constGet().clone())
            surfaces.addGeometry(polygon)
        return QgsGeometry() if surfaces.isEmpty() else QgsGeometry(surfaces)
