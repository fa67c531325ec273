"""The look of a raster layer, carried over to its reprojected copy."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument

_CATEGORIES = QgsMapLayer.StyleCategory.Symbology | QgsMapLayer.StyleCategory.Rendering


def look_of(layer: QgsRasterLayer) -> str:
    """The layer's symbology as XML, which any thread may hold."""
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _CATEGORIES)
    return str(document.toString())


def apply_look(layer: QgsRasterLayer, look: str) -> None:
    """Draw a layer like the source, and keep its own corners transparent."""
    own_alpha_band = layer.renderer().alphaBand() if layer.renderer() else -1
    document = QDomDocument()
    document.setContent(look)
    layer.importNamedStyle(document, _CATEGORIES)
    for band in range(1, layer.bandCount() + 1):
        layer.dataProvider().setUseSourceNoDataValue(band, True)
    renderer = layer.renderer()
    if renderer and not 0 < renderer.alphaBand() <= layer.bandCount():
        renderer.setAlphaBand(own_alpha_band)
    layer.emitStyleChanged()
