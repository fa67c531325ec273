"""Where an import's files go, and how they come into the project."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsPalLayerSettings,
    QgsProject,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.crs.systems import Crs
from ...gis.new_files import free_path
from ...gis.writing.provenance import history_of, set_history
from .plan import ImportPlan
from .running import ALGORITHM_ID, pasted_lists_folder

_MOST_LABELS = 5000  # a longer list is labelled only close up, or the map would crawl
_LABELS_FROM_SCALE = 5000


def output_files(points: Path, with_rejects: bool) -> dict[str, Path]:
    """The files of an import, by the names of their parameters."""
    files = {"OUTPUT": points}
    try:
        if points.parent == pasted_lists_folder():
            points.parent.mkdir(parents=True, exist_ok=True)
        if with_rejects:
            name = f"{tr('Rejected rows')} - {points.stem}"
            files["REJECTS"] = free_path(points.parent, name, ".gpkg")
    except (OSError, ValueError) as error:
        problem = tr("That folder cannot be used. Choose another file under “Save in”.")
        raise TekDilimError(problem) from error
    return files


def add_points(uri: str, name: str, plan: ImportPlan) -> QgsVectorLayer:
    """Put the imported points into the project, labelled with their names."""
    layer = _open(uri, name)
    if not plan.target.isValid():
        layer.setCrs(Crs())  # a GeoPackage's stand-in for no CRS may pass for degrees
    if not layer.metadata().history():  # a shapefile cannot hold it
        set_history(history_of(ALGORITHM_ID, plan.transformers), layer)
    _label_with_names(layer)
    QgsProject.instance().addMapLayer(layer)
    return layer


def add_table(uri: str, name: str) -> None:
    QgsProject.instance().addMapLayer(_open(uri, name))


def _open(uri: str, name: str) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions(QgsProject.instance().transformContext())
    options.skipCrsValidation = True  # or QGIS would give a local grid its default CRS
    return QgsVectorLayer(uri, name, "ogr", options)


def _label_with_names(layer: QgsVectorLayer) -> None:
    text = QgsTextFormat()
    text.setSize(9)
    text.buffer().setEnabled(True)
    labels = QgsPalLayerSettings()
    labels.fieldName = "name"
    labels.placement = QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint
    labels.dist = 1  # mm
    labels.scaleVisibility = layer.featureCount() > _MOST_LABELS
    labels.minimumScale = _LABELS_FROM_SCALE
    labels.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
