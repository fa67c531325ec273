"""A layer output that is checked before it is opened and after it is closed."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsDataSourceUri,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsProviderConnectionException,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsWkbTypes,
)
from qgis.PyQt import sip

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.crs import Crs, name_of
from ...gis.gdal_errors import gdal_complaints
from ...gis.storage import StagedFile, cannot_write, keeps_crs, open_layer, table_of
from .finishing import keep_aliases

if TYPE_CHECKING:
    from .job import Job

_DATABASE = re.compile(r"([a-zA-Z0-9]{3,}):(?://)?(.*)", re.DOTALL)  # as Processing reads it


class Sink:
    """Memory, a file or a database table. Unless it is finished, nothing of it remains.

    ``table_will_do`` accepts formats with no geometry, for outputs whose point is their fields.
    """

    def __init__(
        self,
        job: Job,
        name: str,
        fields: QgsFields,
        wkb_type: QgsWkbTypes.Type,
        crs: Crs,
        table_will_do: bool = False,
    ) -> None:
        self._job, self._name = job, name
        self.fields, self.count = fields, 0
        self._definition = _definition(job, name)
        self.destination = self._definition.sink.valueAsString(job.context.expressionContext())[0]
        self._staged: StagedFile | None = None
        self._table: tuple[str, str] | None = None  # provider and URI
        self._sink: QgsFeatureSink | None = None
        self._warned = False

        path = self._locate()
        if path and wkb_type != QgsWkbTypes.Type.NoGeometry and crs.isValid():
            self._check_format(path.suffix, wkb_type, crs, table_will_do)
        definition = QgsProcessingOutputLayerDefinition(self._definition)
        definition.createOptions = {"fileEncoding": "UTF-8", **definition.createOptions}
        if path and not self._table and not definition.useRemapping():
            self._staged = StagedFile(self.destination)
            definition.sink = QgsProperty.fromValue(str(self._staged.path))
            definition.destinationProject = None
        try:
            with gdal_complaints():
                self._sink, self._id = job.algorithm.parameterAsSink(
                    {name: definition}, name, job.context, fields, wkb_type, crs
                )
        except QgsProcessingException as error:
            if self._staged:
                self._staged.discard()
            raise cannot_write(self.destination, error) from None
        in_memory = job.context.temporaryLayerStore().mapLayer(self._id)
        if in_memory is not None and not self._definition.useRemapping():
            in_memory.setCrs(crs)  # it went through text, which can garble its name

    def add(self, features: list[QgsFeature]) -> None:
        """Write features. Any failure is an error."""
        if not features or self._sink is None:
            return
        with gdal_complaints() as complaints:
            written = self._sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert)
        if not written or complaints.errors:
            raise cannot_write(self.destination, (complaints.errors or [self._sink.lastError()])[0])
        if complaints.warnings and not self._warned:  # of truncated values, above all
            self._warned = True
            text = " ".join(complaints.warnings)
            self._job.notes.warn(tr("The output format reports: {warning}", warning=text))
        self.count += len(features)

    def close(self) -> None:
        """Close, then read back, since QGIS reports no failure of the last write."""
        with gdal_complaints() as complaints:
            flushed = self._sink is not None and self._sink.flushBuffer()
            self._release()
            stored = self._stored_count() if flushed and not complaints.errors else -1
        if stored != self.count:
            counts = tr(
                "{stored} of {count} features were stored", stored=max(stored, 0), count=self.count
            )
            raise cannot_write(self.destination, (complaints.errors or [counts])[0])

    def commit(self) -> str:
        """Put a closed output in its place, and return what Processing calls it."""
        if self._staged:
            self._put_in_place(self._staged)
        result = self.destination if self._staged else self._id
        keep_aliases(self._job.context, result, self.fields)
        return result

    def _put_in_place(self, staged: StagedFile) -> None:
        staged.commit()
        self._definition.sink = QgsProperty.fromValue(self.destination)
        job = self._job  # this call also schedules loading the layer, if that was asked for
        job.algorithm.parameterAsOutputLayer(
            {self._name: self._definition}, self._name, job.context
        )

    def discard(self) -> None:
        """Remove whatever was written."""
        with gdal_complaints():
            self._release()
            if self._staged:
                self._staged.discard()
            elif self._table and not self._definition.useRemapping():
                self._drop_table(*self._table)
        self._job.context.temporaryLayerStore().removeMapLayer(self._id)

    def _locate(self) -> Path | None:
        """Work out where the output goes, guard the inputs, and return its file if it has one."""
        if self.destination.startswith("memory:") or self.destination in ("", "TEMPORARY_OUTPUT"):
            return None
        database = _DATABASE.fullmatch(self.destination)
        if not database:
            if not QgsVectorFileWriter.driverForExtension(Path(self.destination).suffix):
                self.destination += ".gpkg"
            self._job.claim((self.destination, ""))
            return Path(self.destination)
        provider, uri = database[1].replace("postgis", "postgres"), database[2]
        if provider != "ogr":
            self._table = provider, uri
            self._job.claim(table_of(provider, uri))
            return None
        parts = QgsDataSourceUri(uri)
        path = Path(parts.database() or uri)
        table = parts.table() or path.stem
        self._table = provider, f"{path}|layername={table}"
        self._job.claim((str(path), table))
        return path

    def _check_format(
        self, suffix: str, wkb_type: QgsWkbTypes.Type, crs: Crs, table_will_do: bool
    ) -> None:
        kept = keeps_crs(suffix, crs)
        if not kept and not (kept is None and table_will_do):
            raise TekDilimError(
                tr(
                    "A {suffix} file cannot store {crs}, so it would reopen in the wrong place or "
                    "in none. Save as GeoPackage, shapefile or FlatGeobuf.",
                    suffix=suffix,
                    crs=name_of(crs),
                )
            )
        if QgsWkbTypes.isCurvedType(wkb_type) and suffix.lower() in (".shp", ".geojson", ".json"):
            self._job.notes.warn(
                tr("A {suffix} file has no curves, so they become straight sides.", suffix=suffix)
            )

    def _release(self) -> None:
        if self._sink is not None:
            sip.delete(self._sink)  # closing is the destructor's job
            self._sink = None

    def _stored_count(self) -> int:
        if self._definition.useRemapping() or not (self._staged or self._table):
            return self.count
        provider, uri = self._table or ("ogr", self._id)
        layer = open_layer(uri, provider)
        if not self.count:
            return 0  # some formats cannot reopen an empty file
        if not layer.isValid():
            return -1
        if self._table or uri.lower().endswith(".gpkg"):  # these commit whole or not at all
            return layer.featureCount()
        return sum(1 for _ in layer.getFeatures(QgsFeatureRequest()))

    def _drop_table(self, provider: str, uri: str) -> None:
        metadata = QgsProviderRegistry.instance().providerMetadata(provider)
        holder, table = table_of(provider, uri)
        parts = QgsDataSourceUri(uri)
        try:
            if provider == "ogr":
                metadata.createConnection(holder, {}).dropVectorTable("", table)
            else:
                schema = parts.schema() or ("public" if provider == "postgres" else "")
                metadata.createConnection(uri, {}).dropVectorTable(schema, parts.table())
        except QgsProviderConnectionException:
            self._job.notes.warn(
                tr(
                    "The table {table} is incomplete and could not be removed. Delete it.",
                    table=table,
                )
            )


def _definition(job: Job, name: str) -> QgsProcessingOutputLayerDefinition:
    value: Any = job.parameters.get(name) or "memory:"
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        return QgsProcessingOutputLayerDefinition(value)
    return QgsProcessingOutputLayerDefinition(
        value if isinstance(value, QgsProperty) else str(value)
    )
