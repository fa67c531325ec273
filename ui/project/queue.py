"""Reprojects layers one after another, each into a new file."""

from __future__ import annotations

from collections import deque
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsMapLayer,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsTask,
)
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.i18n import tr
from ...gis.crs.systems import Crs, name_of
from ...gis.new_files import free_path
from ..tasks import Outcome, Tasks
from .results import Replacement, own_name

_NEAREST, _BILINEAR = 0, 1  # entries of RESAMPLING


class Order(NamedTuple):
    """What holds for all the layers of one run."""

    target: Crs
    folder: Path
    use_fits: bool


class LayerReport(NamedTuple):
    layer_id: str
    name: str
    path: Path | None  # None if no file was made
    information: list[str]
    problems: list[str]


class LayerQueue(QObject):
    """``progressed`` gives the percentage of the whole, and ``reported`` each ``LayerReport``."""

    started = pyqtSignal(str)  # a layer's id
    progressed = pyqtSignal(int)
    reported = pyqtSignal(object)
    ended = pyqtSignal()

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks, self._project = tasks, QgsProject.instance()
        self._waiting: deque[str] = deque()
        self._total = 0
        self._task: QgsTask | None = None

    @property
    def is_running(self) -> bool:
        return self._task is not None

    def run(self, layer_ids: list[str], order: Order) -> None:
        self._waiting, self._total = deque(layer_ids), len(layer_ids)
        self._start_next(order)

    def cancel(self) -> None:
        """Stop the present layer and drop those that wait. The finished ones stay."""
        self._waiting.clear()
        if self._task is not None:
            self._task.cancel()

    def abandon(self) -> None:
        """Stop at once, and report nothing more."""
        self._waiting.clear()
        self._task = None
        self._tasks.stop()

    def _start_next(self, order: Order) -> None:
        self._task = None
        while self._waiting and self._task is None:
            layer = self._project.mapLayer(self._waiting.popleft())
            if layer is not None:  # the user may have removed it meanwhile
                self._start(layer, order)
        if self._task is None:
            self.ended.emit()

    def _start(self, layer: QgsMapLayer, order: Order) -> None:
        is_raster = isinstance(layer, QgsRasterLayer)
        system_title = order.target.description().rpartition(" / ")[2].partition(" (")[0]
        stem = f"{own_name(layer)} - {system_title}"
        path = free_path(order.folder, stem, ".tif" if is_raster else ".gpkg")
        parameters: dict[str, Any] = {
            "INPUT": layer.id(),
            "TARGET_CRS": order.target,
            "USE_PROJECT_FIT": order.use_fits,
            "OUTPUT": QgsProcessingOutputLayerDefinition(str(path), self._project),
        }
        if is_raster:
            parameters["RESAMPLING"] = _resampling_for(layer)
        layer_id, name, replacement = layer.id(), layer.name(), Replacement(layer, order.target)
        done_before = self._total - len(self._waiting) - 1

        def finish(outcome: Outcome) -> None:
            if outcome.succeeded:
                replacement.add_to(self._project, outcome.results["OUTPUT"], outcome.context)
            made = path if outcome.succeeded else None
            same_for_all = tr("System: {name}", name=name_of(order.target))
            information = [text for text in outcome.information if text != same_for_all]
            self.reported.emit(LayerReport(layer_id, name, made, information, outcome.problems))
            self._start_next(order)

        self.started.emit(layer_id)
        self._task = self._tasks.run(
            "reprojectraster" if is_raster else "reproject", parameters, finish
        )
        self._task.progressChanged.connect(
            lambda percent: self.progressed.emit(int((100 * done_before + percent) / self._total))
        )


def _resampling_for(layer: QgsRasterLayer) -> int:
    """Photographs and real numbers are interpolated. Whole numbers may be classes, and are not."""
    provider = layer.dataProvider()
    is_real = provider.sourceDataType(1) in (Qgis.DataType.Float32, Qgis.DataType.Float64)
    return _BILINEAR if is_real or layer.bandCount() >= 3 else _NEAREST
