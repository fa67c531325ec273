"""Touches to an output that must wait until it is a layer in the project."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
)

Finish = Callable[[QgsMapLayer], None]

_waiting: set[_Finisher] = set()  # QGIS holds only the C++ half of each


class _Finisher(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, finish: Finish) -> None:
        super().__init__()
        self._finish = finish

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        self._finish(layer)
        _waiting.discard(self)


def load_on_completion(
    context: QgsProcessingContext,
    output: str,
    definition: QgsProcessingOutputLayerDefinition,
    name: str,
    label: str,
) -> None:
    """Have Processing open an output that was written under another name."""
    title, project = definition.destinationName or label, definition.destinationProject
    context.addLayerToLoadOnCompletion(
        output, QgsProcessingContext.LayerDetails(title, project, name)
    )


def when_layer(context: QgsProcessingContext, output: str, finish: Finish) -> None:
    """Call ``finish`` with an output's layer: now if it is in memory, or when it is opened.

    Processing keeps only one such function for each output.
    """
    in_memory = context.temporaryLayerStore().mapLayer(output)
    if in_memory is not None:
        finish(in_memory)
    elif context.willLoadLayerOnCompletion(output):
        finisher = _Finisher(finish)
        _waiting.add(finisher)
        context.layerToLoadOnCompletionDetails(output).setPostProcessor(finisher)
