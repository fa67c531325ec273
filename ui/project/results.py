"""A reprojected copy takes its original's place in the project."""

from __future__ import annotations

from qgis.core import (
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...core.i18n import tr
from ...gis.crs.systems import Crs, same_grid, title_in

_ORIGINAL = "tekdilim/original"  # a result's property: the id of the layer that it was made from
_NAMES = "tekdilim/names"  # and another: the name that it was given, and that name's own part


def original_id(layer: QgsMapLayer) -> str | None:
    """The id of the layer that this one is a copy of, if it is one."""
    return layer.customProperty(_ORIGINAL)


def copies_of(project: QgsProject, layer_id: str, crs: Crs | None = None) -> list[QgsMapLayer]:
    """The results that were made from a layer: all of them, or those in one CRS."""
    copies = (layer for layer in project.mapLayers().values() if original_id(layer) == layer_id)
    return [copy for copy in copies if crs is None or same_grid(copy.crs(), crs)]


def own_name(layer: QgsMapLayer) -> str:
    """A layer's name, without the system that was added to it if it is a result."""
    given, own = layer.customProperty(_NAMES) or ("", "")
    return own if layer.name() == given else layer.name()


class Replacement:
    """What a result inherits. It is copied beforehand, since the original may be removed."""

    def __init__(self, original: QgsMapLayer, target: Crs) -> None:
        self._own_name, self._original_id = own_name(original), original.id()
        self._is_raster = isinstance(original, QgsRasterLayer)
        self._name = title_in(self._own_name, target)
        self._metadata = original.metadata()
        styles = original.styleManager()
        self._styles = {name: QgsMapLayerStyle(styles.style(name)) for name in styles.styles()}
        self._current_style = styles.currentStyle()

    def add_to(self, project: QgsProject, path: str, context: QgsProcessingContext) -> QgsMapLayer:
        """Open the result above its original, in the same group, and hide the original.

        ``context`` is the run's, which gives the result its history, and a raster its look.
        """
        layer = QgsRasterLayer(path) if self._is_raster else QgsVectorLayer(path)
        layer.setName(self._name)
        if not self._is_raster:
            self._copy_styles(layer)
        self._copy_metadata(layer)
        finisher = context.layerToLoadOnCompletionDetails(path).postProcessor()
        finisher.postProcessLayer(layer, context, QgsProcessingFeedback())
        layer.setCustomProperty(_ORIGINAL, self._original_id)
        layer.setCustomProperty(_NAMES, [self._name, self._own_name])
        self._retire_copies(project, layer.crs())
        original = project.layerTreeRoot().findLayer(self._original_id)
        project.addMapLayer(layer, original is None)
        if original is not None:
            group = original.parent()
            node = group.insertLayer(group.children().index(original), layer)
            node.setExpanded(original.isExpanded())
            original.setItemVisibilityChecked(False)
        return layer

    def _retire_copies(self, project: QgsProject, crs: Crs) -> None:
        """Hide the earlier copies in this CRS, which must not pass for the new one."""
        for copy in copies_of(project, self._original_id, crs):
            if copy.name() == self._name:
                copy.setName(tr("{name}, earlier copy", name=self._name))
            node = project.layerTreeRoot().findLayer(copy)
            if node is not None:
                node.setItemVisibilityChecked(False)

    def _copy_styles(self, layer: QgsMapLayer) -> None:
        styles = layer.styleManager()
        self._styles[self._current_style].writeToLayer(layer)
        styles.renameStyle(styles.currentStyle(), self._current_style)
        for name, style in self._styles.items():
            styles.addStyle(name, style)  # it passes over the current one

    def _copy_metadata(self, layer: QgsMapLayer) -> None:
        """The original's title, contacts and the rest, without what the move has outdated."""
        metadata = self._metadata
        metadata.setCrs(layer.crs())
        metadata.setExtent(layer.metadata().extent())
        layer.setMetadata(metadata)
