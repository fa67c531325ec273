"""The example's project file. The running QGIS writes it, so it is never of another version."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsDatumTransform,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsSnappingConfig,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...core.i18n import tr
from ...gis.crs.systems import Crs

_OLD_ZONE = "EPSG:2320"  # ED50 / TM30
_KNOWN_POINTS_CRS = "EPSG:5252"  # TUREF, in degrees
_VIEW = 627_480, 4_385_680, 630_220, 4_387_200  # in that zone
_PARCEL_LABELS_FROM_SCALE = 13_000
_BORDER_COLOUR = "#c62828"


def write_project(path: Path, files: Mapping[str, Path]) -> None:
    """``files`` gives the path of each shipped file's copy."""
    project = QgsProject()
    project.setCrs(Crs(_OLD_ZONE), True)
    metadata = project.metadata()
    metadata.setTitle(tr("Tek Dilim example (made-up data)"))
    metadata.setAbstract(
        tr("A made-up job across the border of TM30 and TM33. None of it is a real survey.")
    )
    project.setMetadata(metadata)
    for layer in _layers(files):
        project.addMapLayer(layer, False)
        project.layerTreeRoot().addLayer(layer).setExpanded(False)
    _accept_default_shift(project, Crs(_KNOWN_POINTS_CRS))
    snapping = project.snappingConfig()
    snapping.setEnabled(True)
    snapping.setMode(QgsSnappingConfig.SnappingMode.AllLayers)
    project.setSnappingConfig(snapping)
    view = QgsReferencedRectangle(QgsRectangle(*_VIEW), project.crs())
    project.viewSettings().setDefaultViewExtent(view)
    is_written, reason = project.write(str(path)), project.error()
    project.clear()  # it lets go of the files
    if not is_written:
        raise OSError(reason)


def _accept_default_shift(project: QgsProject, source: Crs) -> None:
    """Store QGIS's own first choice for drawing a CRS, or it would ask as the project opens."""
    operations = QgsDatumTransform.operations(source, project.crs())
    default = next(operation for operation in operations if operation.isAvailable)
    context = project.transformContext()
    context.addCoordinateOperation(source, project.crs(), default.proj)
    project.setTransformContext(context)


def _layers(files: Mapping[str, Path]) -> list[QgsMapLayer]:
    """From the top of the legend down."""
    return [
        _known_points(files["known-points.geojson"]),
        _border(files["zone-border.geojson"]),
        _parcels(files["parcels-tm30.geojson"], tr("Parcels, west"), "#e69f00", "#8a5a00"),
        _parcels(files["parcels-tm33.geojson"], tr("Parcels, east"), "#009e73", "#00614a"),
        _sheet(files["sheet.tif"]),
        QgsVectorLayer(str(files["traverse.csv"]), tr("Field book")),
    ]


def _known_points(path: Path) -> QgsVectorLayer:
    layer = QgsVectorLayer(str(path), tr("Known points"))
    look = {"name": "triangle", "color": "#1a237e", "outline_color": "white", "size": "3.6"}
    layer.renderer().setSymbol(QgsMarkerSymbol.createSimple(look))
    labels = _labels('"name"', 9, "#1a237e")
    labels.placement = QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint
    labels.dist = 2  # mm
    return _labelled(layer, labels)


def _border(path: Path) -> QgsVectorLayer:
    layer = QgsVectorLayer(str(path), tr("Zone border"))
    look = {"line_color": _BORDER_COLOUR, "line_width": "0.5", "line_style": "dash"}
    layer.renderer().setSymbol(QgsLineSymbol.createSimple(look))
    labels = _labels('"name"', 10, _BORDER_COLOUR)
    labels.geometryGenerator, labels.geometryGeneratorEnabled = "end_point($geometry)", True
    labels.geometryGeneratorType = QgsWkbTypes.GeometryType.PointGeometry
    labels.placement = QgsPalLayerSettings.Placement.OverPoint
    labels.yOffset = -3  # mm, so above its north end
    return _labelled(layer, labels)


def _parcels(path: Path, name: str, fill: str, outline: str) -> QgsVectorLayer:
    layer, tint = QgsVectorLayer(str(path), name), QColor(fill)
    tint.setAlpha(60)  # the sheet shows through
    symbol = QgsFillSymbol.createSimple({"outline_color": outline, "outline_width": "0.2"})
    symbol.setColor(tint)
    layer.renderer().setSymbol(symbol)
    labels = _labels('"ada" || \'/\' || "parsel"', 7, outline)
    labels.placement = QgsPalLayerSettings.Placement.Free
    labels.fitInPolygonOnly = True
    labels.scaleVisibility, labels.minimumScale = True, _PARCEL_LABELS_FROM_SCALE
    return _labelled(layer, labels)


def _sheet(path: Path) -> QgsRasterLayer:
    layer = QgsRasterLayer(str(path), tr("Scanned sheet"))
    resampling = layer.resampleFilter()  # without it, thin lines break up when zoomed out
    resampling.setZoomedOutResampler(QgsBilinearRasterResampler())
    resampling.setMaxOversampling(8)
    return layer


def _labels(expression: str, points: float, colour: str) -> QgsPalLayerSettings:
    text = QgsTextFormat()
    text.setSize(points)
    text.setColor(QColor(colour))
    text.buffer().setEnabled(True)
    text.buffer().setSize(0.6)  # mm
    labels = QgsPalLayerSettings()
    labels.fieldName, labels.isExpression = expression, True
    labels.setFormat(text)
    return labels


def _labelled(layer: QgsVectorLayer, labels: QgsPalLayerSettings) -> QgsVectorLayer:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
    return layer
