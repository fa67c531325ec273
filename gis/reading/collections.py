"""Geometry collections with Z, which QGIS 3.22 reads from a file as no geometry at all."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress

from osgeo import gdal, ogr
from qgis.core import (
    QgsAbstractFeatureSource,
    QgsFeature,
    QgsFeatureIterator,
    QgsFeatureRequest,
    QgsGeometry,
)

from ..gdal_errors import gdal_messages


def read_collections(path: str, layer: str | int, ids: Collection[int]) -> dict[int, bytes]:
    """The WKB of those of the features that GDAL finds to be collections, by id."""
    found = {}
    with gdal_messages(), suppress(RuntimeError):  # GDAL's exceptions may be on
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        for feature in (dataset and dataset.GetLayer(layer)) or ():
            shape = feature.GetGeometryRef()
            if shape is None or feature.GetFID() not in ids:
                continue
            if ogr.GT_Flatten(shape.GetGeometryType()) == ogr.wkbGeometryCollection:
                found[feature.GetFID()] = bytes(shape.ExportToIsoWkb(ogr.wkbNDR))
    return found


class SourceWithCollections:
    """A feature source that gives some features their geometry back."""

    def __init__(self, source: QgsAbstractFeatureSource, wkb_by_id: dict[int, bytes]) -> None:
        self._source, self._wkb_by_id = source, wkb_by_id

    def getFeatures(self, request: QgsFeatureRequest) -> _Iterator:
        return _Iterator(self._source.getFeatures(request), self._wkb_by_id)


class _Iterator:
    """The part of ``QgsFeatureIterator`` that we use."""

    def __init__(self, features: QgsFeatureIterator, wkb_by_id: dict[int, bytes]) -> None:
        self._features, self._wkb_by_id = features, wkb_by_id

    def __iter__(self) -> Iterator[QgsFeature]:
        while self.nextFeature(feature := QgsFeature()):
            yield feature

    def nextFeature(self, feature: QgsFeature) -> bool:
        if not self._features.nextFeature(feature):
            return False
        if feature.id() in self._wkb_by_id:
            geometry = QgsGeometry()
            geometry.fromWkb(self._wkb_by_id[feature.id()])
            feature.setGeometry(geometry)
        return True

    def close(self) -> None:
        self._features.close()
