"""How distortion maps look."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsExpression,
    QgsLineSymbol,
    QgsPalLayerSettings,
    QgsRasterLayer,
    QgsRasterShader,
    QgsSingleBandPseudoColorRenderer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from .scale_map import colour_at


def style_raster(layer: QgsRasterLayer, low: float, high: float, unit: str) -> None:
    """White at zero, blue below and red above."""
    limit, high = max(-low, high, 1e-9), max(high, low + 1e-9)
    stops = sorted(
        {low, high, *(v for v in np.linspace(-limit, limit, 7).tolist() if low < v < high)}
    )
    ramp = QgsColorRampShader(low, high)
    ramp.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(v, colour_at(v / limit), f"{v:.5g}{unit}") for v in stops]
    )
    ramp.setSourceColorRamp(ramp.createColorRamp())
    legend = QgsColorRampLegendNodeSettings()
    legend.setMinimumLabel(f"{low:.5g}{unit}")
    legend.setMaximumLabel(f"{high:.5g}{unit}")
    ramp.setLegendSettings(legend)
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    renderer.setOpacity(0.85)
    layer.setRenderer(renderer)


def style_isolines(layer: QgsVectorLayer, unit: str) -> None:
    """Thin dark lines, labelled along their course."""
    layer.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#333333", "width": "0.2"}))
    text = QgsTextFormat()
    text.setSize(8)
    text.setColor(QColor("#222222"))
    text.buffer().setEnabled(True)
    labels = QgsPalLayerSettings()
    labels.fieldName = f'to_string("value") || {QgsExpression.quotedString(unit)}'
    labels.isExpression = True
    labels.placement = QgsPalLayerSettings.Placement.Line
    labels.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
