"""The line or polygon under a click."""

from __future__ import annotations

import re
from typing import NamedTuple

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapToolIdentify
from qgis.PyQt import sip

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.notation import shortened
from ...gis.crs.systems import Crs
from ...gis.geometry.reshape import measuring_reshaper

MOST_VERTICES = 250_000  # more would hold up the window at every change of a setting
_KINDS = QgsWkbTypes.GeometryType.LineGeometry, QgsWkbTypes.GeometryType.PolygonGeometry


class ClickedFeature(NamedTuple):
    """A copy, which outlives its layer."""

    crs: Crs
    geometry: QgsGeometry  # with straight sides only
    remark: str


def feature_at(canvas: QgsMapCanvas, point: QgsPointXY) -> ClickedFeature:
    """The nearest feature that the topmost layer draws at a point of the map."""
    hits = _hits(canvas, point)
    if not hits:
        raise TekDilimError(tr("There is no line or polygon here. Click one of a visible layer."))
    layer, name = hits[0][0], _short_name(hits[0][0])
    if not layer.crs().isValid():
        raise TekDilimError(tr("{layer} has no CRS. Set one in “Layer Properties”.", layer=name))
    spot = QgsGeometry.fromPointXY(canvas.mapSettings().mapToLayerCoordinates(layer, point))
    feature = min(
        (feature for _, feature in hits),
        key=lambda one: (one.geometry().distance(spot), one.geometry().area()),
    )
    remark = tr("Feature {id} of {layer}.", id=feature.id(), layer=name)
    geometry = _within_limit(feature.geometry())
    if straighten := measuring_reshaper(layer.crs(), geometry.wkbType()):
        geometry = _within_limit(straighten(geometry))
        remark = f"{remark} {tr('Any arcs are divided into short sides.')}"
    return ClickedFeature(layer.crs(), geometry, remark)


def _short_name(layer: QgsVectorLayer) -> str:
    """Never cut inside brackets."""
    return re.sub(r" *\([^)]*…$", "…", shortened(layer.name(), 40))


def _hits(canvas: QgsMapCanvas, point: QgsPointXY) -> list[tuple[QgsVectorLayer, QgsFeature]]:
    """QGIS's own search, which leaves out what a style or a scale hides."""
    layers = [
        layer
        for layer in canvas.layers()
        if isinstance(layer, QgsVectorLayer) and layer.geometryType() in _KINDS
    ]
    if not layers:  # to QGIS, none means all
        return []
    pixel, finder = canvas.getCoordinateTransform().transform(point), QgsMapToolIdentify(canvas)
    first_layer = QgsMapToolIdentify.IdentifyMode.TopDownStopAtFirst
    found = finder.identify(round(pixel.x()), round(pixel.y()), layers, first_layer)
    sip.delete(finder)
    return [(hit.mLayer, QgsFeature(hit.mFeature)) for hit in found]


def _within_limit(geometry: QgsGeometry) -> QgsGeometry:
    if geometry.constGet().nCoordinates() > MOST_VERTICES:
        raise TekDilimError(
            tr(
                "The feature has over {most} vertices, counting those of its arcs. Measure it "
                "with “Reduce lines” or “Reduce areas”.",
                most=MOST_VERTICES,
            )
        )
    return geometry
