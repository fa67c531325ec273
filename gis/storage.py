"""Files that appear whole or not at all, and what a format can hold."""

from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path

from qgis.core import (
    QgsCoordinateTransformContext,
    QgsDataSourceUri,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..core.errors import TekDilimError
from ..core.i18n import tr
from .compat import TEXT
from .crs import Crs, Reading, same_grid
from .gdal_errors import gdal_complaint

# Left from an earlier file of the same name, these would describe the wrong data.
_STALE_ENDINGS = ("-wal", "-shm", ".aux.xml", ".ovr")
_STALE_BESIDE_SHAPEFILE = (".qix", ".sbn", ".sbx", ".qpj", ".prj", ".cpg")


class StagedFile:
    """A file written in a hidden folder beside its destination, and moved there once whole."""

    def __init__(self, destination: str) -> None:
        self.destination = Path(destination)
        try:
            self.destination.parent.mkdir(parents=True, exist_ok=True)
            if self.destination.exists():
                self.destination.open("ab").close()  # refuses a read-only file and a folder
            self._folder = Path(
                tempfile.mkdtemp(prefix=".unfinished-", dir=self.destination.parent)
            )
        except OSError as error:
            raise cannot_write(destination, error.strerror) from None
        self.path = self._folder / self.destination.name

    @property
    def draft(self) -> str:
        """What to write to."""
        return str(self.path)

    def stored_count(self) -> int:
        """How many features the draft really holds."""
        layer = open_layer(self.draft)
        if self.path.suffix.lower() == ".gpkg":  # it commits whole or not at all
            return max(layer.featureCount(), 0)
        return sum(1 for _ in layer.getFeatures()) if layer.isValid() else 0

    def commit(self) -> str:
        """Move the file and its side files into place, and return its path."""
        stale = [Path(f"{self.destination}{ending}") for ending in _STALE_ENDINGS]
        if self.destination.suffix.lower() == ".shp":
            stale += [self.destination.with_suffix(suffix) for suffix in _STALE_BESIDE_SHAPEFILE]
        try:
            for path in stale:
                path.unlink(missing_ok=True)
            for path in sorted(self._folder.iterdir()):
                os.replace(path, self.destination.parent / path.name)
        except OSError as error:
            raise cannot_write(str(self.destination), error.strerror) from None
        self.discard()
        return str(self.destination)

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


def cannot_write(destination: str, reason: object) -> TekDilimError:
    """The error for any failed write."""
    return TekDilimError(
        tr(
            "Could not write {destination}: {reason}. Check that there is free space, that you "
            "may write there, and that the format can hold these fields and geometries.",
            destination=QgsDataSourceUri.removePassword(destination),
            reason=str(reason).strip().rstrip("."),
        )
    )


def open_layer(uri: str, provider: str = "ogr") -> QgsVectorLayer:
    """A layer for inspection only."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(uri, "", provider, options)


def keeps_crs(suffix: str, crs: Crs) -> bool | None:
    """Whether files of this ending reopen in the CRS, found by trying. None if they are tables."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(suffix)
    options.layerOptions = QgsVectorFileWriter.defaultLayerOptions(options.driverName)
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(options.driverName)
    if options.driverName in ("GPKG", "ESRI Shapefile") and crs.authid().startswith("EPSG:"):
        return True
    if options.driverName == "GPKG" and Reading.of(crs).system is not None:
        return True
    if options.driverName in ("CSV", "XLSX", "ODS"):
        return None
    fields = QgsFields()
    fields.append(QgsField("name", TEXT))
    feature = QgsFeature(fields)
    feature.setGeometry(QgsGeometry.fromWkt("Point (35 39)"))
    with tempfile.TemporaryDirectory() as folder, gdal_complaint():
        path = str(Path(folder, "trial" + suffix))
        context, point = QgsCoordinateTransformContext(), QgsWkbTypes.Type.Point
        writer = QgsVectorFileWriter.create(path, fields, point, crs, context, options)
        writer.addFeature(feature)
        del writer  # closes the file
        return same_grid(open_layer(path).crs(), crs)


def table_of(provider: str, uri: str) -> tuple[str, str]:
    """What holds a layer, and its table there. No table stands for the whole file."""
    parts = QgsProviderRegistry.instance().decodeUri(provider, uri)
    if parts.get("path"):
        return str(parts["path"]), str(parts.get("layerName") or "")
    source = QgsDataSourceUri(uri)
    holder = f"{provider} {source.service()} {source.database()}"
    return holder, f"{source.schema() or 'public'}.{source.table()}"


def overwrites(output: tuple[str, str], source: tuple[str, str]) -> bool:
    """Whether writing one ``table_of`` would destroy another."""
    (holder, table), (other_holder, other_table) = output, source
    if os.path.exists(holder) and os.path.exists(other_holder):
        shared = os.path.samefile(holder, other_holder) or _shares_side_files(holder, other_holder)
    else:
        shared = os.path.abspath(holder) == os.path.abspath(other_holder)
    return shared and (not table or not other_table or table.lower() == other_table.lower())


def _shares_side_files(first: str, second: str) -> bool:
    one, other = Path(first).resolve(), Path(second).resolve()
    suffixes = {one.suffix.lower(), other.suffix.lower()}
    return one.with_suffix("") == other.with_suffix("") and suffixes <= {".shp", ".dbf", ".shx"}
