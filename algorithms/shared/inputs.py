"""An algorithm's input layers, captured before it moves to a background thread."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)

from ...gis.crs import Crs
from ...gis.dem import Dem
from ...gis.source import Source


class Inputs:
    """``layers`` and ``dems`` by parameter name. One that is unset or unreadable is missing."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self.layers: dict[str, list[Source]] = {}
        self.dems: dict[str, Dem] = {}
        self.files: list[str] = []
        self.project_crs = context.project().crs() if context.project() else Crs()
        for definition in algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            if kind == "source":
                source = algorithm.parameterAsSource(parameters, name, context)
                if source is not None:
                    value = parameters.get(name)
                    if isinstance(value, QgsProcessingFeatureSourceDefinition):
                        value = value.source
                    layer = algorithm.parameterAsVectorLayer({name: value}, name, context)
                    self.layers[name] = [Source.of_processing(source, layer)]
            elif kind == "multilayer":
                layers = algorithm.parameterAsLayerList(parameters, name, context)
                self.layers[name] = [
                    Source.of_layer(layer) for layer in layers if isinstance(layer, QgsVectorLayer)
                ]
            elif kind == "raster":
                raster = algorithm.parameterAsRasterLayer(parameters, name, context)
                if raster is not None:
                    self.dems[name] = Dem(raster)
                    self.files.append(raster.source())
            elif kind == "file":
                self.files.append(algorithm.parameterAsFile(parameters, name, context))

    def locations(self) -> list[tuple[str, str]]:
        """The provider and URI of every input, which no output may overwrite."""
        layers = [
            (source.provider, source.uri) for group in self.layers.values() for source in group
        ]
        return layers + [("ogr", path) for path in self.files if path]
