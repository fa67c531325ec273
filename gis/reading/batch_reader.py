"""A layer as a run reads it: with progress, cancelling, and a look at its coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, closing

from qgis.core import QgsWkbTypes

from ...core.advice import advised
from ...core.i18n import tr
from ..compat import TEXT
from ..crs.coordinate_check import CoordinateCheck
from ..geometry.reshape import Reshape
from ..progress import Progress
from ..run_log import RunLog
from .bulk import BulkReader
from .layers import Batch, LayerSnapshot

_TEXT_SAMPLE = 32  # features of a batch


class BatchReader:
    """Close it when the run ends, since a loop that was left early still holds a connection."""

    def __init__(
        self, source: LayerSnapshot, progress: Progress, log: RunLog, trusted: bool
    ) -> None:
        self.source, self.progress, self.log = source, progress, log
        self._trusted, self._open = trusted, ExitStack()
        self._texts = [index for index, field in enumerate(source.fields) if field.type() == TEXT]
        self._bulk: BulkReader | None = None
        self._counted = 0

    def choose_bulk(self) -> None:
        """Give batches of columns from now on, or raise ``BulkUnsupported``."""
        self._bulk = BulkReader(self.source)

    def rewind(self) -> None:
        """Back to the first feature, and to batches of features."""
        self._open.close()
        self.progress.count(-self._counted)
        self._bulk, self._counted = None, 0

    def batches(self, reshape: Reshape | None = None) -> Iterator[Batch]:
        source, check, read = self.source, None, 0
        batches = self._bulk.batches() if self._bulk else source.batches(reshape)
        for batch in self._open.enter_context(closing(batches)):
            self.progress.stop_if_cancelled()
            for warning in batch.warnings:
                self.log.warn(tr("Reading {layer}: {warning}", layer=source.name, warning=warning))
            if batch.vertices.x.size:
                check = check or CoordinateCheck(source.crs, self.log, source.name, self._trusted)
                check.check(batch.vertices.x, batch.vertices.y)
                self._report_hidden_z(batch)
            self._report_lost_letters(batch)
            yield batch
            self._counted += len(batch)
            self.progress.count(len(batch))
            read += len(batch)
        self._report_missing_features(read)

    def _report_missing_features(self, read: int) -> None:
        source = self.source
        if read == 0:
            self.log.warn(
                advised(
                    tr("No features were read from {layer}.", layer=source.name),
                    tr(
                        "If it should have some, check its filter, its selection and the geometry "
                        "type that it was opened with."
                    ),
                )
            )
        if read >= source.count or "estimatedmetadata" in source.uri:
            return
        if source.storage == "ESRI Shapefile":
            self.log.inform(
                tr(
                    "{read} of the {count} rows of {layer} were read. The others are flagged as "
                    "deleted.",
                    read=read,
                    count=source.count,
                    layer=source.name,
                )
            )
        else:
            self.log.warn(
                advised(
                    tr(
                        "{layer} states that it has {count} features, but only {read} could be "
                        "read.",
                        layer=source.name,
                        count=source.count,
                        read=read,
                    ),
                    tr("Check that it is whole."),
                )
            )

    def _report_hidden_z(self, batch: Batch) -> None:
        """A layer that declares its type is believed, but its features can still differ."""
        if batch.vertices.has_z and not QgsWkbTypes.hasZ(self.source.wkb_type):
            self.log.warn(
                advised(
                    tr(
                        "{layer} is declared 2D, yet some features have Z, which may be ignored or "
                        "lost.",
                        layer=self.source.name,
                    ),
                    tr("Export it with “Include z-dimension” first."),
                )
            )

    def _report_lost_letters(self, batch: Batch) -> None:
        """A sample, for the formats whose bytes were not examined."""
        sample = batch.features[:: max(len(batch.features) // _TEXT_SAMPLE, 1)]
        values = (feature.attribute(index) for index in self._texts for feature in sample)
        if any(isinstance(value, str) and "\ufffd" in value for value in values):
            self._texts = []
            self.log.warn(
                advised(
                    tr("Some text of {layer} has unreadable letters (�).", layer=self.source.name),
                    tr("Check the layer's encoding: Turkish files are mostly windows-1254."),
                )
            )

    def close(self) -> None:
        self._open.close()
