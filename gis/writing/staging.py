"""From a destination to a safe place to write for now, if it can hold the content."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Union

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsVectorFileWriter,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..compat import TEXT
from ..crs.systems import Crs, CrsInfo, name_of, same_grid
from ..gdal_errors import gdal_messages
from ..reading.layers import open_layer
from ..run_log import RunLog
from .database import StagedTable
from .destinations import Content, OutputDestination
from .files import StagedFile
from .formats import DBF, GEOPACKAGE, SHAPEFILE, OutputFormat
from .overwrite_guard import Location, OverwriteGuard

Stage = Union[StagedFile, StagedTable]


def stage_for(
    destination: OutputDestination, content: Content, guard: OverwriteGuard, log: RunLog
) -> Stage:
    """The draft of a new file or table."""
    if destination.is_table:
        table = StagedTable(destination)
        guard.claim(table.location)
        if content.has_geometry and content.crs.isValid():
            table.prepare_for(content.crs)
        return table
    if not content.has_geometry and destination.format in (SHAPEFILE, DBF):
        destination = _lone_dbf(destination, log)
    guard.claim(Location(destination.text))
    if content.has_geometry:
        _check_geometry(destination.format, content, log)
    elif destination.format.has_geometry and not _can_store(destination.format, None):
        raise TekDilimError(
            tr(
                "A {suffix} file cannot store a table with no geometry. Save as GeoPackage, "
                "CSV or XLSX.",
                suffix=destination.format.suffix,
            )
        )
    return StagedFile(destination.text)


def claim_for_appending(destination: OutputDestination, guard: OverwriteGuard) -> None:
    """Appending needs no draft, and the layer's own CRS and format rule."""
    if destination.is_table:
        guard.claim(StagedTable(destination).location, replaces=False)
    elif destination.is_file:
        guard.claim(Location(destination.text), replaces=False)


def _lone_dbf(destination: OutputDestination, log: RunLog) -> OutputDestination:
    """A shapefile with no geometry is its .dbf alone."""
    shapes = Path(destination.text).with_suffix(SHAPEFILE.suffix)
    if shapes.exists():
        raise TekDilimError(
            tr(
                "This table would replace the attributes of the shapefile {path}. Choose another "
                "name.",
                path=shapes,
            )
        )
    if destination.format is DBF:
        return destination
    path = destination.text[: -len(SHAPEFILE.suffix)] + DBF.suffix
    log.inform(tr("The table has no geometry, so it is written as {path}.", path=path))
    return OutputDestination(path, DBF)


def _check_geometry(form: OutputFormat, content: Content, log: RunLog) -> None:
    """Refuse a format that would lose the geometry or its CRS."""
    crs = content.crs
    if form.is_drawing and content.in_target:
        return  # CAD users ask for it knowing that it has no CRS, and the log says so
    if not form.has_geometry and (content.table_will_do or not crs.isValid()):
        return
    if not _can_store(form, crs):
        refusal = tr(
            "A {suffix} file cannot store {crs}, so it would reopen in the wrong place or "
            "in none. Save as GeoPackage, shapefile or FlatGeobuf.",
            suffix=form.suffix,
            crs=name_of(crs) if crs.isValid() else tr("features with no common CRS"),
        )
        if not form.has_geometry:
            refusal += " " + tr("For a table of coordinates, use “Export point list”.")
        elif crs.isValid() and _can_store(form, Crs("EPSG:4326")):
            refusal += " " + _by_way_of_degrees(form.suffix, content.in_target)
        raise TekDilimError(refusal)
    if QgsWkbTypes.isCurvedType(content.wkb_type) and not form.has_curves:
        log.warn(
            tr("A {suffix} file has no curves, so they become straight sides.", suffix=form.suffix)
        )


def _by_way_of_degrees(suffix: str, in_target: bool) -> str:
    if in_target:
        return tr("For a {suffix} file, EPSG:4326 as the target CRS will do.", suffix=suffix)
    return tr(
        "To get a {suffix} file, run “Reproject layer into one system” on that result: "
        "EPSG:4326 as the target CRS will do.",
        suffix=suffix,
    )


def _can_store(form: OutputFormat, crs: Crs | None) -> bool:
    """Whether a file of this format reopens in the CRS. None asks about a table."""
    if form.is_drawing or not form.has_geometry:
        return False
    is_plain = crs is None or not crs.isValid() or crs.authid().startswith("EPSG:")
    if form in (GEOPACKAGE, SHAPEFILE) and is_plain:
        return True
    if form is GEOPACKAGE and CrsInfo.of(crs).system is not None:
        return True
    return _survives_a_trial(form.suffix, crs)


def _survives_a_trial(suffix: str, crs: Crs | None) -> bool:
    """Write one feature to a temporary file, and read it back."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(suffix)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    fields = QgsFields()
    fields.append(QgsField("name", TEXT))
    feature, wkb_type = QgsFeature(fields), QgsWkbTypes.Type.NoGeometry
    if crs is not None:
        feature.setGeometry(QgsGeometry.fromWkt("Point (35 39)"))
        wkb_type = QgsWkbTypes.Type.Point
    trial = StagedFile(str(Path(tempfile.gettempdir(), "trial" + suffix)))
    try:
        with gdal_messages():
            writer = QgsVectorFileWriter.create(
                trial.draft,
                fields,
                wkb_type,
                Crs() if crs is None else crs,
                QgsCoordinateTransformContext(),
                options,
            )
            writer.addFeature(feature)
            del writer  # closes the file
            if trial.stored_count() != 1:
                return False
            return crs is None or same_grid(open_layer(str(trial.path)).crs(), crs)
    finally:
        trial.discard()
