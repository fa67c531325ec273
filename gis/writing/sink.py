"""A layer output that is checked before it is opened and after it is closed."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsVectorLayer

from ...core.i18n import tr
from ..arrow.table import ArrowTable
from ..arrow.unsupported import BulkUnsupported
from ..crs.systems import Crs
from ..gdal_errors import gdal_messages
from ..reading.layers import Rows
from ..run_log import RunLog
from .bulk import BulkWriter
from .destinations import Content, OutputDestination
from .dxf import DxfWriter
from .errors import cannot_write
from .files import StagedFile
from .format_adapter import FormatAdapter
from .postprocess import Finish
from .staging import Stage
from .writers import OutputParameter, QgisWriter


class Sink:
    """Writes to a stage, or else to memory or to the end of an existing layer."""

    def __init__(
        self,
        output: OutputParameter,
        destination: OutputDestination,
        stage: Stage | None,
        content: Content,
        log: RunLog,
    ) -> None:
        self.stage, self.fields, self.count = stage, content.fields, 0
        self._context, self._log, self._crs = output.context, log, content.crs
        self._destination, self._format = destination.text, destination.format
        if isinstance(stage, StagedFile):
            self._destination, self._format = stage.destination, stage.format
        self.appends = output.value.useRemapping()
        self._bulk: BulkWriter | None = None  # takes the file over at the first table
        if self.appends:  # the mapping names the fields, and the layer has its type
            content = content._replace(sources=())
        self._adapter: FormatAdapter | None = None
        self._stored_names: list[str] = []
        self._writer: DxfWriter | QgisWriter
        if self._format.is_drawing and isinstance(stage, StagedFile):
            self._writer = DxfWriter(stage, content, log)
        else:
            self._open_in_qgis(output, content)

    def _open_in_qgis(self, output: OutputParameter, content: Content) -> None:
        stage = self.stage
        self._adapter = adapter = FormatAdapter(self._format, content, self._log)
        fields = adapter.storable_fields(renames=not self.appends)
        self._stored_names = fields.names()
        self._writer = QgisWriter(
            output.redirected_to(stage.draft) if stage else output,
            fields=fields,
            wkb_type=adapter.wkb_type,
            crs=content.crs,
            destination=self._destination,
            log=self._log,
        )
        if stage and adapter.needs_provider:
            self._writer.switch_to_provider(stage.draft_uri)
        in_memory = self._context.temporaryLayerStore().mapLayer(self.id)
        if in_memory is not None and not self.appends:
            in_memory.setCrs(content.crs)  # it went through text, which can garble its name

    @property
    def id(self) -> str:
        """What Processing calls the layer that is being written."""
        return self._writer.id

    @property
    def is_new_geopackage_table(self) -> bool:
        return self.stage is not None and self._format.is_geopackage

    def add(self, rows: Rows) -> None:
        """Write features, where a failure is an error; or tables, where it ends the bulk path."""
        if not rows:
            return
        if isinstance(rows, ArrowTable):
            self._bulk = self._bulk or self._bulk_writer()
            self._bulk.add(rows)
            self.count += len(rows)
        else:
            self.count += self._writer.add(self._adapter(rows) if self._adapter else rows)

    def _bulk_writer(self) -> BulkWriter:
        if not (isinstance(self.stage, StagedFile) and self._adapter):
            raise BulkUnsupported(
                tr("the output is not a new GeoPackage, shapefile or FlatGeobuf file")
            )
        self._writer.abort()
        return BulkWriter(self.stage.path, self._stored_names, self._adapter.wkb_type)

    def confirmed_count(self) -> int:
        """``count``, once the batches that are still on their way have been written."""
        if self._bulk:
            self._bulk.wait()
        return self.count

    def finish_bulk(self) -> None:
        if self._bulk:
            self._bulk.finish()

    def close(self) -> None:
        """Close, then read back, since QGIS reports no failure of the last write."""
        if not self._bulk:
            self._writer.close()
        if not (self.stage and self.count) or self._format.is_drawing:
            return
        with gdal_messages() as messages:
            stored = self.stage.stored_count()
        if messages.error or stored != self.count:
            counts = tr("{stored} of {count} features were stored", stored=stored, count=self.count)
            raise cannot_write(self._destination, messages.error or counts, unexplained=True)

    def layer_finisher(self) -> Finish | None:
        """What gives the opened layer its aliases, which hold the units, or a drawing its CRS."""
        if self._format.is_drawing:
            return partial(_assign_crs, self._crs)
        named = zip(self._stored_names, self.fields)
        aliases = {name: field.alias() for name, field in named if field.alias()}
        return partial(_assign_aliases, aliases) if aliases else None

    def discard(self) -> None:
        """Remove whatever was written."""
        if self._bulk:
            self._bulk.close()
        self._writer.abort()
        if self.stage:
            with gdal_messages():
                self.stage.discard()
        self._context.temporaryLayerStore().removeMapLayer(self.id)
        if self.appends:
            self._log.warn(tr("{count} features had already been appended.", count=self.count))


def _assign_crs(crs: Crs, layer: QgsVectorLayer) -> None:
    layer.setCrs(crs)


def _assign_aliases(aliases: dict[str, str], layer: QgsVectorLayer) -> None:
    for index, name in enumerate(layer.fields().names()):
        if name in aliases:
            layer.setFieldAlias(index, aliases[name])
