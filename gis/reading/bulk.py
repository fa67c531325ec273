"""Reading a plain file in columns. What QGIS might read otherwise raises ``BulkUnsupported``."""

from __future__ import annotations

import codecs
import datetime
import os
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsFeature, QgsFeatureRequest, QgsWkbTypes

from ...core.arrays import Array
from ...core.i18n import tr
from ..arrow.streams import batches_of
from ..arrow.table import DOUBLE, UTF8, ArrowColumn, ArrowTable
from ..arrow.threads import alongside, read_ahead
from ..arrow.unsupported import BulkUnsupported, close, expect, require, strict_gdal
from ..geometry.geometry_types import GeometryTypes
from ..geometry.wkb import Vertices
from .layers import BATCH_BYTES, BATCH_FEATURES, Batch, LayerSnapshot

_SHAPEFILE = "ESRI Shapefile"
_ENDINGS = {"GPKG": ".gpkg", _SHAPEFILE: ".shp", "FlatGeobuf": ".fgb"}
_WHOLE_LAYER = re.compile(r"[^|]+(\|layername=[^|]+|\|layerid=\d+)?")
_TYPES = (1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12)  # in WKB: all of one kind, straight or curved
_POLYGONS = (3, 6)
_CODE_PAGES = ("cp1254", "iso8859-9", "iso8859-1")
# Arrow would change the time zone of a time, the digits of a float, and the spelling of JSON.
_FIELDS = {
    (ogr.OFTInteger, ogr.OFSTBoolean),
    (ogr.OFTInteger, ogr.OFSTInt16),
    *(
        (kind, ogr.OFSTNone)
        for kind in (
            ogr.OFTInteger,
            ogr.OFTInteger64,
            ogr.OFTReal,
            ogr.OFTString,
            ogr.OFTDate,
            ogr.OFTBinary,
        )
    ),
}


class BulkBatch(Batch):
    """Rows that never become features, unless they fail."""

    def __init__(self, source: LayerSnapshot, ids: Array, table: ArrowTable) -> None:
        super().__init__([], [])
        self._source, self._ids, self._table = source, ids, table

    def __len__(self) -> int:
        return len(self._table)

    @cached_property
    def vertices(self) -> Vertices:
        wkb = self._table.wkb
        return Vertices([wkb.data.data], np.diff(wkb.offsets))

    def moved(self, x: Array, y: Array, failed: Array) -> tuple[ArrowTable, list[QgsFeature]]:
        wkb = self._table.wkb
        data = np.frombuffer(self.vertices.moved_to(x, y), np.uint8, wkb.data.size)
        table = ArrowTable(wkb._replace(data=data), self._table.columns)
        if not failed.any():
            return table, []
        ids = self._ids[failed].tolist()
        with strict_gdal():
            features = self._source.snapshot.getFeatures(QgsFeatureRequest().setFilterFids(ids))
            found = {feature.id(): feature for feature in features}
        expect(sorted(found) == sorted(ids), "the same ids in QGIS")
        return table.only(~failed), [found[one] for one in ids]


class BulkReader:
    """Making one examines the layer, and leaves nothing open."""

    def __init__(self, source: LayerSnapshot) -> None:
        _check_source(source)
        self._source, self._path, self._layer = source, source.path, source.layer_in_file
        self._date_queries: list[str] = []
        self._codec = _codec_of(source.encoding)
        with self._opened() as dataset, strict_gdal():
            layer = dataset.GetLayer(self._layer)
            expect(layer is not None, "the layer")
            self._shows_id = bool(layer.GetFIDColumn())  # as the first of QGIS's fields
            self._check_fields(dataset, layer)
            fitting = BATCH_BYTES * source.count // max(self._geometry_bytes(dataset, layer), 1)
        self._batch_size = min(fitting + 1, BATCH_FEATURES)

    def batches(self) -> Generator[Batch, None, None]:
        """Close this if you stop early: it holds the file open."""
        total = 0
        with alongside(self._check_date_fields), self._opened() as dataset:
            layer = dataset.GetLayer(self._layer)
            with closing(read_ahead(batches_of(layer, self._batch_size))) as batches:
                for ids, *columns, wkb in batches:
                    columns = list(map(self._checked, columns))
                    table = ArrowTable(wkb, [ids, *columns] if self._shows_id else columns)
                    batch = BulkBatch(self._source, ids.data, table)
                    self._check_geometry(table, batch)
                    total += len(batch)
                    yield batch
        require(total == self._source.count, tr("the file holds more or fewer rows than it states"))

    @contextmanager
    def _opened(self) -> Iterator[gdal.Dataset]:
        storage = self._source.storage
        options = ["ENCODING="] if storage == _SHAPEFILE else []  # GDAL would drop bad letters
        with strict_gdal():
            dataset = gdal.OpenEx(self._path, gdal.OF_VECTOR, [storage], options)
        expect(dataset, "the file")
        try:
            yield dataset
        finally:
            with suppress(BulkUnsupported):
                close(dataset)

    def _check_fields(self, dataset: gdal.Dataset, layer: ogr.Layer) -> None:
        """Give way unless GDAL has QGIS's fields, each of a type that Arrow leaves as it is."""
        definition = layer.GetLayerDefn()
        fields = list(map(definition.GetFieldDefn, range(definition.GetFieldCount())))
        names = [self._decoded(field.GetName()) for field in fields]
        id_names = [self._decoded(layer.GetFIDColumn())] if self._shows_id else []
        expect(id_names + names == self._source.fields.names(), "the same fields as in QGIS")
        expect(definition.GetGeomFieldCount() == 1, "one geometry")
        for name, field in zip(names, fields):
            is_simple = (field.GetType(), field.GetSubType()) in _FIELDS
            require(
                is_simple and not field.GetDomainName(),
                tr("the field {name} has a type or a domain that needs QGIS", name=name),
            )
            if field.GetType() == ogr.OFTDate:
                expect(field.GetName() == name, "a name that SQL can spell")
                self._date_queries.append(
                    f"SELECT DISTINCT {self._quoted(name)}" + self._from(layer)
                )

    def _check_date_fields(self) -> None:
        """A pass of its own over the file, so it runs in another thread."""
        for query in self._date_queries:
            with self._opened() as dataset:
                _check_dates(dataset, query)

    def _decoded(self, name: str | bytes) -> str:
        """A name as QGIS reads it. GDAL was told to leave the bytes as they are."""
        raw = name if isinstance(name, bytes) else name.encode(errors="surrogateescape")
        return raw.decode(self._codec, errors="replace")

    def _geometry_bytes(self, dataset: gdal.Dataset, layer: ogr.Layer) -> int:
        """About how large all the geometries are."""
        if self._source.storage != "GPKG":
            return os.path.getsize(self._path)
        total = f"SELECT total(length({self._quoted(layer.GetGeometryColumn())}))"
        result = dataset.ExecuteSQL(total + self._from(layer))
        expect(result is not None, "a size")
        with result as rows:
            return int(sum(row.GetFieldAsDouble(0) for row in rows))

    def _from(self, layer: ogr.Layer) -> str:
        return f" FROM {self._quoted(layer.GetName())}"

    @staticmethod
    def _quoted(name: str) -> str:
        expect(not set(name) & set('"\\'), "a name that every dialect quotes alike")
        return f'"{name}"'

    def _checked(self, column: ArrowColumn) -> ArrowColumn:
        if column.kind == DOUBLE:
            require(np.isfinite(column.data[column.valid]).all(), tr("a number is not finite"))
        return _in_utf8(column, self._codec) if column.kind == UTF8 else column

    def _check_geometry(self, table: ArrowTable, batch: Batch) -> None:
        """QGIS converts a geometry of another type than its layer's, and closes open rings."""
        declared, codes = self._source.wkb_type, table.type_codes()
        is_straight = not QgsWkbTypes.isCurvedType(declared)
        single = QgsWkbTypes.singleType(declared) if is_straight else declared
        is_declared = np.isin(codes, (0, int(declared), int(single)))
        require(is_declared.all(), tr("a geometry is not of its layer's type"))
        vertices = batch.vertices
        if int(declared) % 1000 in _POLYGONS:
            reason = tr("a ring is empty or open")
            require(vertices.run_size.all(), reason)
            first, last = vertices.run_first, vertices.run_first + vertices.run_size - 1
            ordinates = [vertices.x, vertices.y]
            if vertices.has_z:
                ordinates.append(vertices.z)
            for ordinate in ordinates:
                require((ordinate[first] == ordinate[last]).all(), reason)


def _check_source(source: LayerSnapshot) -> None:
    """Give way unless the run wants a whole layer of one geometry type, as its file holds it."""
    ending = _ENDINGS.get(source.storage)
    require(
        ending and source.path.lower().endswith(ending) and os.path.isfile(source.path),
        tr("{layer} is not a GeoPackage, shapefile or FlatGeobuf file", layer=source.name),
    )
    require(
        _WHOLE_LAYER.fullmatch(source.uri) and source.is_unfiltered and source.is_plain,
        tr("{layer} has a filter, a selection, edits or added fields", layer=source.name),
    )
    require(source.count > 0, tr("{layer} states no features", layer=source.name))
    code = int(source.wkb_type)
    require(
        0 < code < 4000 and code % 1000 in _TYPES and source.geometry_types == GeometryTypes(),
        tr("{layer} does not have one simple geometry type", layer=source.name),
    )


def _codec_of(encoding: str) -> str:
    """In any other encoding, the system's among them, only ASCII is sure."""
    reason = tr("the text is in {encoding}", encoding=encoding)
    try:
        codec = codecs.lookup(encoding).name
    except LookupError:
        require(encoding.lower() == "system", reason)
        return "ascii"
    require(codec == "utf-8" or codec in _CODE_PAGES, reason)
    return codec


def _in_utf8(column: ArrowColumn, codec: str) -> ArrowColumn:
    raw = column.data.tobytes()
    if raw.isascii():
        return column
    text = raw.decode(codec, errors="replace")
    reason = tr("some text has unreadable letters")
    require("\ufffd" not in text and "\ufeff" not in text, reason)
    data = np.frombuffer(text.encode(), np.uint8)
    starts_letter = np.append((data & 0xC0) != 0x80, True)
    if codec == "utf-8":
        require(starts_letter[column.offsets].all(), reason)
        return column
    return ArrowColumn(UTF8, data, column.valid, np.flatnonzero(starts_letter)[column.offsets])


def _check_dates(dataset: gdal.Dataset, query: str) -> None:
    """Arrow counts days, so it would turn 30 February into a day of March."""
    with strict_gdal():
        result = dataset.ExecuteSQL(query)
    expect(result is not None, "the dates")
    with result as rows:
        for row in rows:
            try:
                if row.IsFieldSetAndNotNull(0):
                    datetime.date(*map(int, re.split("[-/]", row.GetFieldAsString(0))))
            except (TypeError, ValueError):
                raise BulkUnsupported(tr("a date is not in the calendar")) from None
