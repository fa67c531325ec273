"""The styles of an adjustment's layers. One that was saved as a table gets none."""

from __future__ import annotations

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)

from ....core.i18n import tr
from .ellipses import ELLIPSE_COLOUR
from .status import line_styles


def style_points(layer: QgsVectorLayer) -> None:
    """Draw known points as triangles and new ones as circles, with their names."""
    if not layer.isSpatial():
        return
    kinds = [
        (1, "triangle", "3.6", "black", tr("Known point")),
        (0, "circle", "1.8", "white", tr("New point")),
    ]
    categories = [
        QgsRendererCategory(
            value, QgsMarkerSymbol.createSimple({"name": shape, "size": size, "color": fill}), label
        )
        for value, shape, size, fill, label in kinds
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("known", categories))
    text = QgsTextFormat()
    text.setSize(9)
    text.buffer().setEnabled(True)
    labels = QgsPalLayerSettings()
    labels.fieldName, labels.dist = "name", 2
    labels.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)


def style_ellipses(layer: QgsVectorLayer) -> None:
    style = {"color": "0,158,115,50", "outline_color": ELLIPSE_COLOUR, "outline_width": "0.3"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(style)))


def style_observations(layer: QgsVectorLayer) -> None:
    """Colour the observations by status. Several lie on one side, so the worst is drawn last."""
    if not layer.isSpatial():
        return
    categories = []
    for rendering_pass, (status, style) in enumerate(line_styles().items()):
        symbol = QgsLineSymbol.createSimple({"color": style.colour, "width": str(style.width)})
        symbol.symbolLayer(0).setRenderingPass(rendering_pass)
        categories.append(QgsRendererCategory(status, symbol, style.label))
    renderer = QgsCategorizedSymbolRenderer(
        """if("suspect" = 1, 'suspect', "status")""", categories
    )
    renderer.setUsingSymbolLevels(True)
    layer.setRenderer(renderer)
