"""Reading a layer in batches, safely, from any thread."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, takewhile
from pathlib import Path
from typing import Union

import numpy as np
from qgis.core import (
    QgsAbstractFeatureSource,
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..arrow.table import ArrowTable
from ..attributes.fields import is_null
from ..crs.systems import Crs
from ..gdal_errors import WarningFilter, gdal_messages
from ..geometry.geometry_types import GeometryTypes
from ..geometry.reshape import Reshape
from ..geometry.wkb import Vertices

# Enough to hide NumPy's cost per call. A single larger geometry is a batch of its own.
BATCH_FEATURES = 8192
BATCH_BYTES = 1 << 21  # about 130,000 vertices
_BURST = 128

Rows = Union[list[QgsFeature], ArrowTable]  # what a sink takes


@dataclass
class Batch:
    """Some features and their WKB. The feature objects are reused for the next batch."""

    features: list[QgsFeature]
    geometries: list[bytes]
    warnings: Sequence[str] = ()  # GDAL's, each kind in the first batch that has it

    def __len__(self) -> int:
        return len(self.features)

    @cached_property
    def vertices(self) -> Vertices:
        return Vertices(self.geometries)

    def owners_of(self, marked: Array) -> Array:
        """For each feature, whether any of its vertices is marked."""
        found = np.zeros(len(self), dtype=bool)
        if marked.any():
            found[self.vertices.owner[marked]] = True
        return found

    def moved(self, x: Array, y: Array, failed: Array) -> tuple[Rows, list[QgsFeature]]:
        """The rows with new coordinates, and apart from them the ``failed`` ones, unchanged."""
        wkb, bounds = self.vertices.moved_to(x, y), self.vertices.bounds
        starts, ends = bounds[:-1].tolist(), np.where(failed, bounds[:-1], bounds[1:]).tolist()
        geometry = QgsGeometry()
        read, assign = geometry.fromWkb, QgsFeature.setGeometry
        for feature, start, end in zip(self.features, starts, ends):
            if start != end:
                read(wkb[start:end])
                assign(feature, geometry)
        if not failed.any():
            return self.features, []
        return list(compress(self.features, ~failed)), list(compress(self.features, failed))


@dataclass
class LayerSnapshot:
    """A layer's features, in a form that outlives the layer.

    Make it in the layer's thread. After that, removing the layer cannot disturb a run.
    """

    name: str
    crs: Crs
    fields: QgsFields
    wkb_type: QgsWkbTypes.Type
    count: int  # negative if unknown
    provider: str
    uri: str
    snapshot: QgsAbstractFeatureSource
    request: QgsFeatureRequest
    storage: str = ""  # for a file, GDAL's name of its format
    encoding: str = "UTF-8"
    is_plain: bool = True  # it has no edits, joins or virtual fields
    crs_is_assigned: bool = False  # by the user, over the data's own
    key: Sequence[int] = ()  # the fields that the provider keeps unique
    history: Sequence[str] = ()  # from its metadata
    geometry_types: GeometryTypes = field(default_factory=GeometryTypes)

    @classmethod
    def of_layer(
        cls,
        layer: QgsVectorLayer,
        request: QgsFeatureRequest | None = None,
        count: int | None = None,
    ) -> LayerSnapshot:
        """All of a layer, or the ``count`` features that a request picks, valid or not."""
        provider = layer.dataProvider()
        # With no edits, joins or virtual fields to apply, the provider alone is quicker.
        is_plain = not layer.isEditable() and layer.fields().names() == provider.fields().names()
        # QGIS gives no CRS to a layer whose first geometry is a collection.
        has_crs = layer.isSpatial() or layer.crs().isValid()
        return cls(
            name=_name_of(layer),
            crs=layer.crs() if has_crs else provider.crs(),
            fields=layer.fields(),
            wkb_type=layer.wkbType(),
            count=layer.featureCount() if count is None else count,
            provider=layer.providerType(),
            uri=layer.source(),
            snapshot=provider.featureSource() if is_plain else QgsVectorLayerFeatureSource(layer),
            request=QgsFeatureRequest() if request is None else request,
            storage=provider.storageType() if layer.providerType() == "ogr" else "",
            encoding=provider.encoding(),
            is_plain=is_plain,
            crs_is_assigned=layer.crs().isValid() and layer.crs() != provider.crs(),
            key=provider.pkAttributeIndexes() if is_plain else (),
            history=layer.metadata().history(),
        )

    @property
    def path(self) -> str:
        """For a file, what GDAL opens."""
        parts = QgsProviderRegistry.instance().decodeUri("ogr", self.uri)
        return "".join(parts.get(key) or "" for key in ("vsiPrefix", "path", "vsiSuffix"))

    @property
    def named_layer(self) -> str | int | None:
        """The name or number by which the URI picks one of a file's layers, if it does."""
        if name := re.search(r"\|layername=([^|]*)", self.uri):
            return name[1]
        number = re.search(r"\|layerid=(\d+)", self.uri)
        return int(number[1]) if number else None

    @property
    def layer_in_file(self) -> str | int:
        """What GDAL's ``GetLayer`` takes. QGIS opens the first layer where none is named."""
        return self.named_layer or 0

    @property
    def is_unfiltered(self) -> bool:
        """Whether the run has no selection, expression or limit of its own."""
        has_filter = self.request.filterType() != QgsFeatureRequest().filterType()
        return not has_filter and self.request.limit() < 0

    def only(self, fields: list[int], with_geometry: bool) -> LayerSnapshot:
        """The same features with less in them, for a quick pass."""
        request = QgsFeatureRequest(self.request).setSubsetOfAttributes(fields)
        if not (with_geometry or request.filterExpression()):
            request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
        return replace(self, request=request)

    def is_key(self, index: int) -> bool:
        """Whether a field can number the rows: whole, never repeated, and all set or none."""
        if list(self.key) == [index]:
            return True
        parts = [np.empty(0)]
        with closing(self.only([index], with_geometry=False).batches()) as batches:
            for batch in batches:
                given = (feature.attribute(index) for feature in batch.features)
                parts.append(np.array([np.nan if is_null(one) else one for one in given], float))
        values = np.concatenate(parts)
        if not np.isfinite(values).all():
            return bool(np.isnan(values).all())
        return bool(((values >= 0) & (values % 1 == 0)).all()) and (
            np.unique(values).size == values.size
        )

    def batches(self, reshape: Reshape | None = None) -> Generator[Batch, None, None]:
        """The features. ``reshape`` alters the batch's WKB and not its features.

        Close this if you stop early: it holds one of the few connections that QGIS allows.
        """
        iterator, total = self.snapshot.getFeatures(self.request), 0
        pool: list[QgsFeature] = []
        warnings = WarningFilter()
        null_ids: list[int] = []
        try:
            while True:
                with gdal_messages() as messages:
                    geometries = _read_batch(pool, iterator, reshape)
                if messages.error:
                    raise self._unreadable(messages.error)
                if not geometries:
                    break
                if messages.warnings and self.wkb_type != QgsWkbTypes.Type.NoGeometry:
                    null_ids += [feature.id() for feature, wkb in zip(pool, geometries) if not wkb]
                total += len(geometries)
                yield Batch(pool[: len(geometries)], geometries, [*warnings.new(messages.warnings)])
        finally:
            iterator.close()
        self._confirm_null(null_ids)
        # A database that goes away just ends the iteration. Files' counts can be stale.
        exact = self.provider in ("postgres", "spatialite") and "estimatedmetadata" not in self.uri
        if exact and total < self.count:
            reason = tr("it ended after {read} of {count} features", read=total, count=self.count)
            raise self._unreadable(reason)

    def _confirm_null(self, ids: list[int]) -> None:
        """A damaged geometry reads as null, and a warning about a later value hides its error.

        So read these features again without their values.
        """
        if not ids:
            return
        request = QgsFeatureRequest().setFilterFids(ids).setNoAttributes()
        with gdal_messages() as messages:
            deque(self.snapshot.getFeatures(request), maxlen=0)
        if messages.error:
            raise self._unreadable(messages.error)

    def _unreadable(self, reason: str) -> TekDilimError:
        return TekDilimError(
            tr(
                "{layer} could not be read to its end ({reason}). It may be damaged or cut "
                "short: restore it, or connect to it again.",
                layer=self.name,
                reason=reason,
            )
        )


def _name_of(layer: QgsVectorLayer) -> str:
    """Processing names a layer after its file, which does not tell a file's tables apart."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    after_file = parts.get("path") and layer.name() == Path(parts["path"]).stem
    return str(parts.get("layerName") or layer.name()) if after_file else layer.name()


def _read_batch(
    pool: list[QgsFeature], iterator: QgsFeatureIterator, reshape: Reshape | None
) -> list[bytes]:
    """Read into the pool, since making a Python object for each feature costs as much again.

    Short bursts of one kind of call run a fifth faster than one loop of all the calls.
    """
    geometries: list[bytes] = []
    size, burst = 0, 1
    longest = 1 if reshape else _BURST  # reshaping can make any feature huge
    while size < BATCH_BYTES:
        end = min(len(geometries) + burst, BATCH_FEATURES)
        pool.extend(QgsFeature() for _ in range(end - len(pool)))
        features = list(takewhile(iterator.nextFeature, pool[len(geometries) : end]))
        if not features:
            break
        shapes = map(QgsFeature.geometry, features)
        wkb = list(map(bytes, map(QgsGeometry.asWkb, map(reshape, shapes) if reshape else shapes)))
        geometries += wkb
        size += sum(map(len, wkb))
        still_fitting = (BATCH_BYTES - size) * len(geometries) // (size + 1) + 1
        burst = min(2 * burst, longest, still_fitting)
    return geometries


def open_layer(uri: str, provider: str = "ogr") -> QgsVectorLayer:
    """A layer for inspection only."""
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    return QgsVectorLayer(uri, "", provider, options)
