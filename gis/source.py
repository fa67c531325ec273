"""Reading a layer in batches, safely, from any thread."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import takewhile

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from ..core.arrays import Array
from ..core.errors import TekDilimError
from ..core.i18n import tr
from .crs import Crs
from .gdal_errors import gdal_complaints
from .wkb import Vertices

# Both keep a batch in the CPU's cache. A single larger geometry is a batch of its own.
BATCH_FEATURES = 4096
BATCH_BYTES = 1 << 21  # about 130,000 vertices
_BURST = 128

Reshape = Callable[[QgsGeometry], QgsGeometry]


@dataclass
class Batch:
    """Some features and their WKB. The feature objects are reused for the next batch."""

    features: list[QgsFeature]
    geometries: list[bytes]

    @cached_property
    def vertices(self) -> Vertices:
        return Vertices(self.geometries)

    def owners_of(self, marked: Array) -> Array:
        """For each feature, whether any of its vertices is marked."""
        found = np.zeros(len(self.features), dtype=bool)
        if marked.any():
            found[self.vertices.owner[marked]] = True
        return found

    def move(self, x: Array, y: Array, skip: Array) -> None:
        """Give the features new coordinates, except those marked in ``skip``."""
        wkb, bounds = self.vertices.moved_to(x, y), self.vertices.bounds
        starts, ends = bounds[:-1].tolist(), np.where(skip, bounds[:-1], bounds[1:]).tolist()
        geometry = QgsGeometry()
        read, assign = geometry.fromWkb, QgsFeature.setGeometry
        for feature, start, end in zip(self.features, starts, ends):
            if start != end:
                read(wkb[start:end])
                assign(feature, geometry)


@dataclass
class Source:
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
    open: Callable[[], QgsFeatureIterator]

    @classmethod
    def of_layer(cls, layer: QgsVectorLayer) -> Source:
        """All of a layer."""
        snapshot = QgsVectorLayerFeatureSource(layer)
        return cls._of(layer, layer, partial(snapshot.getFeatures, QgsFeatureRequest()))

    @classmethod
    def of_processing(
        cls, source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None
    ) -> Source:
        """What Processing offers of a layer: perhaps a selection. Invalid geometries stay."""
        flag = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        iterator = source.getFeatures(QgsFeatureRequest(), flag)
        # The iterator reads a snapshot of the layer, which for a selection the source owns.
        return cls._of(source, layer, lambda _kept=source: iterator)  # type: ignore[misc]

    @classmethod
    def _of(
        cls,
        source: QgsProcessingFeatureSource | QgsVectorLayer,
        layer: QgsVectorLayer | None,
        opener: Callable[[], QgsFeatureIterator],
    ) -> Source:
        provider, uri = ("", "") if layer is None else (layer.providerType(), layer.source())
        facts = source.sourceName(), source.sourceCrs(), source.fields(), source.wkbType()
        return cls(*facts, source.featureCount(), provider, uri, opener)

    def batches(self, reshape: Reshape | None = None) -> Iterator[Batch]:
        """The features, once. ``reshape`` alters the batch's WKB and not its features."""
        iterator, total = self.open(), 0
        pool = [QgsFeature() for _ in range(BATCH_FEATURES)]
        try:
            while True:
                with gdal_complaints() as complaints:
                    geometries = _fill(pool, iterator, reshape)
                if complaints.errors:
                    raise self._unreadable(complaints.errors[0])
                if not geometries:
                    break
                total += len(geometries)
                yield Batch(pool[: len(geometries)], geometries)
        finally:
            iterator.close()
        # A database that goes away just ends the iteration. Files' counts can be stale.
        exact = self.provider in ("postgres", "spatialite") and "estimatedmetadata" not in self.uri
        if exact and total < self.count:
            reason = tr("it ended after {read} of {count} features", read=total, count=self.count)
            raise self._unreadable(reason)

    def _unreadable(self, reason: str) -> TekDilimError:
        return TekDilimError(
            tr(
                "{layer} could not be read to its end ({reason}). It may be damaged or cut "
                "short: restore it, or connect to it again.",
                layer=self.name,
                reason=reason,
            )
        )


def _fill(
    pool: list[QgsFeature], iterator: QgsFeatureIterator, reshape: Reshape | None
) -> list[bytes]:
    """Read into the pool, since making a Python object for each feature costs as much again.

    Short bursts of one kind of call run a fifth faster than one loop of all the calls.
    """
    geometries: list[bytes] = []
    size, burst = 0, 1
    while size < BATCH_BYTES:
        wanted = pool[len(geometries) : len(geometries) + burst]
        features = list(takewhile(iterator.nextFeature, wanted))
        if not features:
            break
        shapes = map(QgsFeature.geometry, features)
        wkb = list(map(bytes, map(QgsGeometry.asWkb, map(reshape, shapes) if reshape else shapes)))
        geometries += wkb
        size += sum(map(len, wkb))
        burst = min(2 * burst, _BURST, (BATCH_BYTES - size) * len(geometries) // (size + 1) + 1)
    return geometries
