"""An algorithm's input layers, captured before it moves to a background thread."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.setting_names import has_setting, setting_name
from ...gis.compat import filter_expression
from ...gis.crs.systems import Crs
from ...gis.progress import Progress
from ...gis.rasters.source import RasterSnapshot
from ...gis.reading.elevation import Dem
from ...gis.reading.inspect_source import inspect_source
from ...gis.reading.layers import LayerSnapshot
from ...gis.run_log import RunLog
from ...gis.writing.overwrite_guard import OverwriteGuard


class Inputs:
    """``layers`` and ``dems`` by parameter name. One that is unset or unreadable is missing."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self.layers: dict[str, list[LayerSnapshot]] = {}
        self._rasters: dict[str, RasterSnapshot] = {}
        self.dems: dict[str, Dem] = {}
        self.files: list[str] = []
        self._raster_history: list[str] = []
        self.project_crs = context.project().crs() if context.project() else Crs()
        project = context.project() or QgsProject.instance()
        self._loaded = [
            (layer.providerType(), layer.source())
            for layer in project.mapLayers().values()
            if layer.isValid() and layer.providerType() != "memory"
        ]
        for definition in algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            if kind == "source":
                self.layers[name] = _sources(algorithm, parameters.get(name), name, context)
            elif kind == "multilayer":
                layers = algorithm.parameterAsLayerList(parameters, name, context)
                self.layers[name] = [
                    LayerSnapshot.of_layer(layer)
                    for layer in layers
                    if isinstance(layer, QgsVectorLayer)
                ]
            elif kind == "raster":
                raster = algorithm.parameterAsRasterLayer(parameters, name, context)
                if raster is not None:
                    if raster.isValid():
                        self._rasters[name] = RasterSnapshot.of_layer(raster)
                    self.dems[name] = Dem(raster)
                    self.files.append(raster.source())
                    if name == "INPUT":
                        self._raster_history = raster.metadata().history()
            elif kind == "file":
                self.files.append(algorithm.parameterAsFile(parameters, name, context))

    def raster(self, name: str) -> RasterSnapshot:
        if name not in self._rasters:
            raise unopened(name)
        return self._rasters[name]

    def sources(
        self, name: str, log: RunLog, progress: Progress, is_local: Callable[[Crs], bool]
    ) -> list[LayerSnapshot]:
        """The layers of a parameter as they really are.

        Each has a CRS if it has geometry, except those that ``is_local`` takes for a local grid.
        """
        if not self.layers.get(name):
            raise unopened(name)
        sources = [inspect_source(source, log, progress) for source in self.layers[name]]
        for index, source in enumerate(sources):
            if source.wkb_type != QgsWkbTypes.Type.NoGeometry:
                crs = crs_or_local(source.name, source.crs, is_local(source.crs), log)
                sources[index] = replace(source, crs=crs)
        return sources

    def history(self) -> list[str]:
        """What the inputs have been through, which their results have been through too."""
        snapshots = (one for group in self.layers.values() for one in group)
        lines = [line for snapshot in snapshots for line in snapshot.history]
        return list(dict.fromkeys([*self._raster_history, *lines]))

    def feature_count(self) -> int:
        return sum(max(one.count, 0) for group in self.layers.values() for one in group)

    def guard(self) -> OverwriteGuard:
        """What no output may overwrite."""
        layers = [(one.provider, one.uri) for group in self.layers.values() for one in group]
        return OverwriteGuard(layers + [("ogr", path) for path in self.files if path], self._loaded)


def crs_or_local(layer: str, crs: Crs, is_local: bool, log: RunLog) -> Crs:
    """The CRS that a layer must have, or an invalid one if it is in a local grid."""
    if is_local:
        log.inform(tr("{layer} is taken to be in a local grid.", layer=layer))
        return Crs()
    if not crs.isValid():
        raise TekDilimError(
            tr(
                "{layer} has no CRS. Set the one it was made in, in “Layer Properties” or with "
                "“Assign projection”.",
                layer=layer,
            )
            + " "
            + _local_grid_advice()
        )
    return crs


def _local_grid_advice() -> str:
    if has_setting("LOCAL_SOURCE"):
        return tr("For a local grid, choose {setting}.", setting=setting_name("LOCAL_SOURCE"))
    return tr(
        "A local grid needs a fit: run “Fit a datum on common points”, and tick “The "
        "source is a local grid” there."
    )


def unopened(name: str) -> TekDilimError:
    return TekDilimError(
        tr(
            "The layer in {name} could not be opened. Check that it is whole.",
            name=setting_name(name),
        )
    )


def _sources(
    algorithm: QgsProcessingAlgorithm, value: Any, name: str, context: QgsProcessingContext
) -> list[LayerSnapshot]:
    """Processing's own source dies with its layer, so its options are applied to a snapshot."""
    options = value if isinstance(value, QgsProcessingFeatureSourceDefinition) else None
    layer = algorithm.parameterAsVectorLayer(
        {name: options.source if options else value}, name, context
    )
    if layer is None or not layer.isValid():
        return []
    if options is None:
        return [LayerSnapshot.of_layer(layer)]
    request, count = QgsFeatureRequest().setLimit(options.featureLimit), layer.featureCount()
    expression = filter_expression(options)
    if expression:
        request.setFilterExpression(expression)
        request.setExpressionContext(
            QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
        )
        count = -1
    if options.selectedFeaturesOnly:
        chosen = set(layer.selectedFeatureIds())
        if expression:  # a request holds one filter at a time
            chosen &= {
                feature.id()
                for feature in layer.getFeatures(QgsFeatureRequest(request).setLimit(-1))
            }
        request.setFilterFids(sorted(chosen))
        count = len(chosen)
    return [
        LayerSnapshot.of_layer(
            layer, request, count if options.featureLimit < 0 else min(count, options.featureLimit)
        )
    ]
