"""What would become of each layer of a project, worked out before anything moves."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from qgis.core import QgsFeatureRequest, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from ...core.arrays import Pair
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.crs.coordinate_check import CoordinateCheck
from ...gis.crs.datum_operations import DatumOperation
from ...gis.crs.operation_preview import describe_operation
from ...gis.crs.project_fits import ProjectFits
from ...gis.crs.systems import Crs, is_local, same_grid
from ...gis.run_log import RunLog
from .results import copies_of, original_id

_SAMPLE = 50  # features that are read while the user waits


@dataclass(frozen=True)
class LayerPlan:
    """A layer either has an ``operation``, or an ``obstacle`` that says why it will not move."""

    operation: DatumOperation | None = None
    obstacle: str = ""
    is_settled: bool = False  # whether the obstacle is only that nothing is left to do
    warnings: list[str] = field(default_factory=list)


def listed_layers(project: QgsProject) -> list[QgsMapLayer]:
    """Every layer in the legend's order, except results whose original is there too."""
    nodes = project.layerTreeRoot().findLayers()
    layers = dict.fromkeys(node.layer() for node in nodes if node.layer() is not None)
    ids = {layer.id() for layer in layers}
    return [layer for layer in layers if original_id(layer) not in ids]


def is_up_to_date(copy: QgsMapLayer, operation: DatumOperation) -> bool:
    """Whether a copy was made by the operation that would be used now."""
    return any(operation.sentence in line for line in copy.metadata().history()[-1:])


def is_in_sight(project: QgsProject, layer: QgsMapLayer) -> bool:
    """Whether a layer, or a copy that stands for it, is shown."""
    shown = project.layerTreeRoot().checkedLayers()
    return any(one in shown for one in (layer, *copies_of(project, layer.id())))


def unmovable(layer: QgsMapLayer) -> str:
    """Why a layer of this kind cannot be reprojected. Empty if it can."""
    if not layer.isValid():
        return tr("Its data cannot be opened. Repair its source in the “Layers” panel.")
    if isinstance(layer, QgsVectorLayer):
        if layer.isSpatial():
            return ""
        return tr("It is a table with no geometry. For coordinates, use “Import a point list”.")
    if isinstance(layer, QgsRasterLayer):
        if layer.providerType() == "gdal":
            return ""
        return tr("It comes from a map service. QGIS draws it in the project's CRS.")
    return tr("Only vector layers and rasters can be moved. QGIS draws it in the project's CRS.")


def sample_of(layer: QgsMapLayer) -> Pair:
    """Some of a layer's coordinates: a raster's corners, or the first features' first vertices."""
    if isinstance(layer, QgsVectorLayer):
        request = QgsFeatureRequest().setNoAttributes().setLimit(_SAMPLE)
        geometries = (feature.geometry() for feature in layer.getFeatures(request))
        vertices = [geometry.vertexAt(0) for geometry in geometries if not geometry.isEmpty()]
        return np.array([v.x() for v in vertices]), np.array([v.y() for v in vertices])
    extent = layer.extent()
    west, east, south, north = (
        extent.xMinimum(),
        extent.xMaximum(),
        extent.yMinimum(),
        extent.yMaximum(),
    )
    return np.array([west, east, east, west]), np.array([south, south, north, north])


def plan_layer(
    project: QgsProject, layer: QgsMapLayer, sample: Pair, target: Crs, use_fits: bool
) -> LayerPlan:
    """How a layer that is not ``unmovable`` would reach the target."""
    crs = layer.crs()
    if same_grid(crs, target):
        return LayerPlan(obstacle=tr("It is in this system already."), is_settled=True)
    if not sample[0].size:
        return LayerPlan(obstacle=tr("It has no geometry to move."), is_settled=True)
    try:
        if is_local(crs):
            return _plan_without_crs(project, sample, target, use_fits)
        warnings = _check_coordinates(crs, sample)
        preview = describe_operation(project, crs, target, *sample, use_fits=use_fits)
    except TekDilimError as error:
        return LayerPlan(obstacle=str(error))
    return LayerPlan(preview.operation, warnings=warnings + preview.warnings)


def _plan_without_crs(project: QgsProject, sample: Pair, target: Crs, use_fits: bool) -> LayerPlan:
    if not (use_fits and ProjectFits.of(project).from_local_grid()):
        return LayerPlan(
            obstacle=tr(
                "It has no CRS. Choose the one that it was made in. For a local grid, fit on "
                "common points."
            )
        )
    preview = describe_operation(project, Crs(), target, *sample)
    assumption = tr("It has no CRS, and is taken to be in the local grid.")
    return LayerPlan(preview.operation, warnings=[assumption, *preview.warnings])


def _check_coordinates(crs: Crs, sample: Pair) -> list[str]:
    """The run's own check, which raises for coordinates that cannot be in their CRS."""
    log = RunLog()
    CoordinateCheck(crs, log).check(*sample)
    return log.warnings
