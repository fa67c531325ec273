"""The residuals as a layer, drawn as arrows."""

from __future__ import annotations

from functools import partial

import numpy as np
from qgis.core import (
    QgsArrowSymbolLayer,
    QgsCategorizedSymbolRenderer,
    QgsFeature,
    QgsFields,
    QgsFillSymbol,
    QgsGeometry,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsPointXY,
    QgsProperty,
    QgsRendererCategory,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)

from ....core.fit.result import FitResult
from ....core.i18n import localized, tr
from ....gis.attributes.fields import Column, as_values, with_columns
from ....gis.compat import SMALL_INTEGER, TEXT
from ....gis.crs.systems import Crs
from ....gis.writing.outputs import Outputs
from .arrows import UNUSED, USED, Arrows


def write_residuals(result: FitResult, crs: Crs, outputs: Outputs) -> None:
    columns = [
        Column("name", tr("Name"), TEXT),
        Column("res_east", tr("Residual, east (m)")),
        Column("res_north", tr("Residual, north (m)")),
        Column("used", tr("Used in the fit"), SMALL_INTEGER),
        Column("residual", tr("Residual (m)")),
        Column("loo_error", tr("Leave-one-out error (m)")),
        Column("status", tr("Status"), TEXT),
    ]
    fields, kind = with_columns(QgsFields(), columns, outputs.log), QgsWkbTypes.Type.Point
    style = partial(_style, arrows=Arrows.of(result))
    features = []
    for point in result.points:
        lengths = point.res_east, point.res_north, point.residual, point.error
        east, north, length, error = as_values(np.array(lengths))
        feature = QgsFeature(fields)
        feature.setAttributes(
            [point.name, east, north, int(point.used), length, error, point.status]
        )
        if np.isfinite(point.east + point.north):
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(point.east, point.north)))
        features.append(feature)
    outputs.sink("OUTPUT", fields, kind, crs, table_will_do=True, style=style).add(features)


def _style(layer: QgsVectorLayer, arrows: Arrows) -> None:
    if not layer.isSpatial():
        return
    used = tr("Used (arrows ×{times})", times=localized(arrows.times, ",.0f"))
    categories = [
        QgsRendererCategory(1, _symbol(USED, arrows), used),
        QgsRendererCategory(0, _symbol(UNUSED, arrows), tr("Not used (long arrows are cut)")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("used", categories))
    text = QgsTextFormat()
    text.setSize(8)
    text.buffer().setEnabled(True)
    labels = QgsPalLayerSettings()
    labels.fieldName = """concat("name", '  ', round("residual" * 1000) || ' mm')"""
    labels.isExpression, labels.placement = True, QgsPalLayerSettings.Placement.OverPoint
    # In the quadrant opposite the arrow. QGIS numbers them in rows of three from the upper left.
    for key, expression in (
        (labels.Property.OffsetQuad, 'if("res_north" > 0, 6, 0) + if("res_east" > 0, 0, 2)'),
        (labels.Property.OffsetXY, 'array(if("res_east" > 0, -1, 1), if("res_north" > 0, 1, -1))'),
    ):
        labels.dataDefinedProperties().setProperty(key, QgsProperty.fromExpression(expression))
    labels.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def _symbol(colour: str, arrows: Arrows) -> QgsMarkerSymbol:
    """The arrow is built in the layer's CRS, so it points the right way on any map."""
    times = f'min({arrows.times!r}, {arrows.longest!r} / "residual")'
    tip = f'translate($geometry, "res_east" * {times}, "res_north" * {times})'
    arrow = QgsArrowSymbolLayer()
    arrow.setIsCurved(False)
    arrow.setArrowStartWidth(0.4)
    arrow.setArrowWidth(0.4)
    arrow.setHeadLength(1.8)
    arrow.setHeadThickness(0.8)
    arrow.setSubSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"}))
    line = QgsLineSymbol()
    line.changeSymbolLayer(0, arrow)  # the constructor would not take it from Python's ownership
    generator = QgsGeometryGeneratorSymbolLayer.create(
        {"geometryModifier": f"make_line($geometry, {tip})", "SymbolType": "Line"}
    )
    generator.setSubSymbol(line)
    symbol = QgsMarkerSymbol.createSimple({"color": colour, "size": "1.6", "outline_style": "no"})
    symbol.appendSymbolLayer(generator)
    return symbol
