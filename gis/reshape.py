"""Straightening curves and dividing long sides before coordinates are transformed."""

from __future__ import annotations

import math

from qgis.core import QgsAbstractGeometry, QgsGeometry, QgsUnitTypes, QgsWkbTypes

from ..core.errors import TekDilimError
from ..core.i18n import tr
from .crs import Crs
from .source import Reshape, Source

DRAWING_STEP = math.radians(1)  # of an arc, as in QGIS
MEASURING_STEP = 1e-4  # radians: chords then fall short of an arc's area by 2e-9
_MOST_VERTICES = 50_000_000


def measuring_reshaper(source: Source, longest_side: float | None = None) -> Reshape | None:
    """What a layer needs before it is measured, if anything."""
    needed = longest_side or QgsWkbTypes.isCurvedType(source.wkb_type)
    return reshaper(source.crs, MEASURING_STEP, longest_side) if needed else None


def reshaper(crs: Crs, arc_step: float, longest_side: float | None = None) -> Reshape:
    """A function that straightens curves, and then divides sides longer than some metres."""
    metres = QgsUnitTypes.DistanceUnit.DistanceMeters
    spacing = (longest_side or 0) * QgsUnitTypes.fromUnitToUnitFactor(metres, crs.mapUnits())
    by_angle = QgsAbstractGeometry.SegmentationToleranceType.MaximumAngle

    def reshape(geometry: QgsGeometry) -> QgsGeometry:
        if geometry.isNull():
            return geometry
        kind = geometry.wkbType()
        if QgsWkbTypes.flatType(kind) == QgsWkbTypes.Type.GeometryCollection:
            collection = geometry.constGet().createEmptyWithSameType()
            for part in geometry.asGeometryCollection():
                collection.addGeometry(reshape(part).constGet().clone())
            return QgsGeometry(collection)
        if QgsWkbTypes.isCurvedType(kind):
            geometry = QgsGeometry(geometry.constGet().segmentize(arc_step, by_angle))
        length = geometry.length() if spacing else 0
        if not spacing < length < math.inf:
            return geometry
        if length > spacing * _MOST_VERTICES:
            raise TekDilimError(
                tr(
                    "Sides of {metres} m would give one feature over {most} vertices. Allow "
                    "longer sides.",
                    metres=longest_side,
                    most=_MOST_VERTICES,
                )
            )
        return geometry.densifyByDistance(spacing)

    return reshape
