"""Straightening curves and dividing long sides before coordinates are transformed."""

from __future__ import annotations

import math
from collections.abc import Callable

from qgis.core import (
    QgsAbstractGeometry,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsUnitTypes,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.setting_names import setting_name
from .wkb import refuse_deep_nesting

DRAWING_STEP = math.radians(1)  # of an arc, as in QGIS
MEASURING_STEP = 1e-4  # radians: chords then fall short of an arc's area by 2e-9
MOST_VERTICES = 10_000_000  # that reshaping may give one feature
_COARSER = 30  # times the step, for a trial that counts the vertices of arcs


Reshape = Callable[[QgsGeometry], QgsGeometry]


def measuring_reshaper(
    crs: QgsCoordinateReferenceSystem, wkb_type: QgsWkbTypes.Type, longest_side: float | None = None
) -> Reshape | None:
    """What a layer needs before it is measured, if anything."""
    needed = longest_side or QgsWkbTypes.isCurvedType(wkb_type)
    return reshaper(crs, MEASURING_STEP, longest_side) if needed else None


def reshaper(
    crs: QgsCoordinateReferenceSystem, arc_step: float, longest_side: float | None = None
) -> Reshape:
    """A function that straightens curves, and then divides sides longer than some metres."""
    per_metre = units_per_metre(crs)

    def reshape(geometry: QgsGeometry) -> QgsGeometry:
        if geometry.isNull():
            return geometry
        if _is_collection(geometry):
            refuse_deep_nesting(geometry)
        if QgsWkbTypes.isCurvedType(geometry.wkbType()) or _is_collection(geometry):
            geometry = _straightened(geometry, arc_step)
        if not longest_side:
            return geometry
        pieces = _length(geometry) / per_metre / longest_side
        if pieces > MOST_VERTICES and math.isfinite(_length(geometry)):
            raise TekDilimError(
                tr(
                    "Sides of {metres} m would give one feature over {most} vertices. Give a "
                    "greater length in {setting}.",
                    setting=setting_name("DENSIFY"),
                    metres=longest_side,
                    most=MOST_VERTICES,
                )
            )
        return _divided(geometry, longest_side * per_metre) if 1 < pieces < math.inf else geometry

    return reshape


def units_per_metre(crs: QgsCoordinateReferenceSystem) -> float:
    """Exact for a grid, and as at the equator for degrees."""
    metres = QgsUnitTypes.DistanceUnit.DistanceMeters
    return QgsUnitTypes.fromUnitToUnitFactor(metres, crs.mapUnits())


def too_many_for_arcs() -> TekDilimError:
    return TekDilimError(
        tr(
            "The arcs of one feature would give over {most} vertices. Split it into its parts "
            "first.",
            most=MOST_VERTICES,
        )
    )


def _is_collection(geometry: QgsGeometry) -> bool:
    return QgsWkbTypes.flatType(geometry.wkbType()) == QgsWkbTypes.Type.GeometryCollection


def _straightened(geometry: QgsGeometry, step: float) -> QgsGeometry:
    shape = geometry.constGet()
    by_angle = QgsAbstractGeometry.SegmentationToleranceType.MaximumAngle
    if shape.nCoordinates() * math.pi / step > MOST_VERTICES:  # if every arc were a whole circle
        trial = shape.segmentize(_COARSER * step, by_angle)
        if (trial.nCoordinates() - shape.nCoordinates()) * _COARSER > MOST_VERTICES:
            raise too_many_for_arcs()
    return QgsGeometry(shape.segmentize(step, by_angle))


def _length(geometry: QgsGeometry) -> float:
    """Of all lines and outlines. Newer QGIS leaves out the polygons of a collection."""
    if _is_collection(geometry):
        return sum(map(_length, geometry.asGeometryCollection()))
    return geometry.length()


def _divided(geometry: QgsGeometry, spacing: float) -> QgsGeometry:
    if not _is_collection(geometry):
        return geometry.densifyByDistance(spacing) if geometry.length() > spacing else geometry
    collection = geometry.constGet().createEmptyWithSameType()
    for part in geometry.asGeometryCollection():
        divided = _divided(part, spacing)  # it owns what constGet points to, so it needs a name
        collection.addGeometry(divided.constGet().clone())
    return QgsGeometry(collection)
