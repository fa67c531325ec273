"""The choice of ground that the dialog shows, designs for and compares."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject, QgsReferencedRectangle, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QComboBox

from ...core.datum import TUREF
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.region import Region
from ...gis.crs.systems import geographic_crs
from ...gis.crs.transformer import Transformer
from ...gis.distortion import regions
from ...gis.geometry.reshape import DRAWING_STEP, reshaper
from ...gis.reading.layers import LayerSnapshot
from ..widgets import shrinkable

_TURKIYE, _EXTENT = "turkiye", "extent"
_MOST_FEATURES = 5000  # to read while the user waits


def spatial_layers() -> list[QgsVectorLayer]:
    """The project's vector layers that have geometry, in the legend's order."""
    layers = QgsProject.instance().layerTreeRoot().layerOrder()
    return [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isSpatial()]


class AreaBox(QComboBox):
    """Türkiye, the map's extent, or a layer."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        shrinkable(self)
        self.refill()

    @property
    def is_extent(self) -> bool:
        return self.currentData() == _EXTENT

    @property
    def is_country(self) -> bool:
        return self.currentData() == _TURKIYE

    def refill(self) -> None:
        chosen = self.currentData()
        self.blockSignals(True)
        self.clear()
        self.addItem("Türkiye", _TURKIYE)
        self.addItem(tr("Current map extent"), _EXTENT)
        for layer in spatial_layers():
            self.addItem(layer.name(), layer.id())
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.blockSignals(False)

    def showPopup(self) -> None:
        self.refill()
        super().showPopup()

    def parameters(self) -> dict[str, Any]:
        """The choice as an algorithm's parameters."""
        if self.is_extent:
            return {"EXTENT": self._extent()}
        return {} if self.is_country else {"INPUT": self._layer().id()}

    def region(self) -> tuple[Region, str]:
        """The choice as a region, and any remark on it."""
        if self.is_country:
            return regions.turkiye(), ""
        if self.is_extent:
            return regions.region_of_extent(self._extent(), self._extent().crs()), ""
        layer = self._layer()
        if not 0 <= layer.featureCount() <= _MOST_FEATURES:
            remark = tr("The layer is large, so this is over its whole extent.")
            return regions.region_of_extent(layer.extent(), layer.crs()), remark
        transformer = Transformer(
            layer.crs(),
            geographic_crs(TUREF),
            QgsProject.instance().transformContext(),
            allow_unshifted=True,
        )
        batches = LayerSnapshot.of_layer(layer).batches(reshaper(layer.crs(), DRAWING_STEP))
        kind = QgsWkbTypes.geometryType(layer.wkbType())
        return regions.region_of((batch.vertices for batch in batches), kind, transformer), ""

    def _extent(self) -> QgsReferencedRectangle:
        return QgsReferencedRectangle(
            self._canvas.extent(), self._canvas.mapSettings().destinationCrs()
        )

    def _layer(self) -> QgsVectorLayer:
        layer = QgsProject.instance().mapLayer(self.currentData())
        if layer is None:
            raise TekDilimError(tr("That layer is no longer in the project. Choose another area."))
        return layer
