"""The two ways in which QGIS writes features for us."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProperty,
    QgsWkbTypes,
)
from qgis.PyQt import sip

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..crs.systems import Crs
from ..gdal_errors import WarningFilter, gdal_messages
from ..reading.layers import open_layer
from ..run_log import RunLog
from .errors import cannot_write, without_drafts

# Closing a GeoPackage makes QGIS 3.44 read its metadata through a handle without locks, which
# fails while the file is also open as an input. No write is at stake, and the rows are read back.
_METADATA_READ = "sqlite3_get_table(SELECT md.metadata"


class OutputParameter(NamedTuple):
    """A layer output as Processing knows it."""

    parameter: QgsProcessingParameterDefinition
    value: QgsProcessingOutputLayerDefinition
    context: QgsProcessingContext

    def redirected_to(self, draft: str) -> OutputParameter:
        """The same output with another destination, which Processing does not open afterwards."""
        value = QgsProcessingOutputLayerDefinition(self.value)
        value.sink, value.destinationProject = QgsProperty.fromValue(draft), None
        return self._replace(value=value)


class QgisWriter:
    """Writes through Processing's own sink. ``destination`` is what its messages call it."""

    def __init__(
        self,
        output: OutputParameter,
        *,
        fields: QgsFields,
        wkb_type: QgsWkbTypes.Type,
        crs: Crs,
        destination: str,
        log: RunLog,
    ) -> None:
        self._destination, self._log, self._warnings = destination, log, WarningFilter()
        value, name = QgsProcessingOutputLayerDefinition(output.value), output.parameter.name()
        if str(value.createOptions.get("fileEncoding", "system")).lower() == "system":
            # The system's code page may have no Turkish letters.
            value.createOptions = {**value.createOptions, "fileEncoding": "UTF-8"}
        try:
            with gdal_messages():
                self._sink, self.id = output.parameter.algorithm().parameterAsSink(
                    {name: value}, name, output.context, fields, wkb_type, crs
                )
        except QgsProcessingException as error:
            raise cannot_write(destination, error) from None
        self._names = fields.names()
        self._owner = self._sink  # deleting it closes the file
        self._layer_fields: QgsFields | None = None

    def switch_to_provider(self, uri: str) -> None:
        """Close the new and empty layer, and fill it through its data provider instead."""
        with gdal_messages():
            sip.delete(self._owner)
            self._owner = open_layer(uri)
        self._sink, self._layer_fields = self._owner.dataProvider(), self._owner.fields()

    def add(self, features: list[QgsFeature]) -> int:
        """Returns how many were written, which is all."""
        with gdal_messages() as messages:
            if self._layer_fields is None:
                written = self._sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert)
            else:
                written, _copies = self._sink.addFeatures(self._by_name(features))
        if not written or messages.error:
            reason = messages.error or self._sink.lastError()
            if "non-finite" in reason:
                raise TekDilimError(
                    tr("A shapefile cannot hold a missing Z or coordinate. Save as GeoPackage.")
                )
            raise cannot_write(self._destination, reason)
        for warning in self._warnings.new(messages.warnings):  # of truncated values, above all
            if "NaN coordinate" in warning:  # GeoJSON gets no geometry at all
                raise TekDilimError(
                    tr("GeoJSON cannot hold a missing Z or coordinate. Save as GeoPackage.")
                )
            said = without_drafts(warning)
            self._log.warn(tr("The output format reports: {warning}", warning=said))
        return len(features)

    def close(self) -> None:
        with gdal_messages() as messages:
            self._sink.flushBuffer()
            sip.delete(self._owner)
        if messages.error and not messages.error.startswith(_METADATA_READ):
            raise cannot_write(self._destination, messages.error, unexplained=True)

    def abort(self) -> None:
        """Let go of the file, in whatever state."""
        if not sip.isdeleted(self._owner):
            with gdal_messages():
                sip.delete(self._owner)

    def _by_name(self, features: list[QgsFeature]) -> list[QgsFeature]:
        """The features with the layer's fields, which begin with its key."""
        copies = []
        for feature in features:
            copy = QgsFeature(self._layer_fields)
            copy.setGeometry(feature.geometry())
            for name, value in zip(self._names, feature.attributes()):
                copy.setAttribute(name, value)
            copies.append(copy)
        return copies
