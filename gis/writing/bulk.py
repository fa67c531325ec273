"""Filling a file in columns. QGIS has made it, empty, so its fields and CRS are as ever."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsWkbTypes

from ...core.i18n import tr
from ..arrow.c_interface import export_batch
from ..arrow.table import (
    BOOLEAN,
    BYTES,
    DATE,
    DOUBLE,
    INT16,
    INT32,
    INT64,
    UTF8,
    ArrowColumn,
    ArrowTable,
)
from ..arrow.threads import DiskFlusher, WriterThread
from ..arrow.unsupported import BulkUnsupported, close, expect, require, strict_gdal
from .formats import SHAPEFILE, file_format

_ID, _WKB = "tekdilim\nid", "tekdilim\nwkb"  # so that GDAL takes no field for either
# For each type of field: its Arrow format, and the others that it holds without loss.
_HOLDS = {
    ogr.OFTInteger: (INT32, INT16, BOOLEAN),
    ogr.OFTInteger64: (INT64, INT32, INT16),
    ogr.OFTReal: (DOUBLE, INT64, INT32, INT16),
    ogr.OFTString: (UTF8,),
    ogr.OFTDate: (DATE,),
    ogr.OFTBinary: (BYTES,),
}
_EXACT = 10**15  # whole numbers up to here are the same as doubles, and as their text


class BulkWriter:
    """Whatever QGIS might write otherwise raises ``BulkUnsupported``. End with ``close``.

    Batches are written in another thread, so a batch's error comes with a later call.
    """

    def __init__(self, path: Path, names: Sequence[str], wkb_type: QgsWkbTypes.Type) -> None:
        self._format, self._wkb_type = file_format(path.suffix), wkb_type
        self._dataset: Any = None
        self._thread = WriterThread()
        self._flusher: DiskFlusher | None = None
        require(
            self._format.has_curves or not QgsWkbTypes.isCurvedType(wkb_type),
            tr("the output's format has no curves"),
        )
        try:
            # SQLite would wait for the disk at every step. A draft need only be there at its end.
            with strict_gdal(OGR_SQLITE_SYNCHRONOUS="OFF"):
                self._dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
                expect(self._dataset and self._dataset.GetLayerCount() == 1, "one layer")
                self._layer = self._dataset.GetLayer(0)
                self._fields = _fields_of(self._layer, names)
            self._recreate_layer(path)
            if self._format.is_geopackage:
                with strict_gdal():
                    expect(not self._dataset.StartTransaction(), "a transaction")
                with _giving_way_on_os_error():
                    self._flusher = DiskFlusher(path)
        except BulkUnsupported:
            self.close()
            raise

    def add(self, table: ArrowTable) -> None:
        columns = {
            name: _cast(column, kinds)
            for (name, kinds), column in zip(self._fields, table.columns)
            if column is not None
        }
        columns[_WKB] = self._geometry(table)
        self._thread.submit(partial(self._write, columns))
        if self._flusher:
            with _giving_way_on_os_error():
                self._flusher.start_flush()

    def wait(self) -> None:
        """Return once GDAL has taken every batch."""
        self._thread.wait()

    def finish(self) -> None:
        """Write what is still pending, and close the file."""
        self._thread.wait()
        if self._format.is_geopackage:
            with strict_gdal():
                expect(not self._dataset.CommitTransaction(), "a commit")
        self._close_dataset()
        if self._flusher:
            with _giving_way_on_os_error():
                self._flusher.finish()
        self.close()

    def close(self) -> None:
        """Let go of the file, in whatever state."""
        self._thread.stop()  # first, since it may be writing to the file
        with suppress(BulkUnsupported):
            self._close_dataset()
        if self._flusher:
            self._flusher.close()

    def _write(self, columns: dict[str, ArrowColumn]) -> None:
        """Runs in the writer thread."""
        options = [f"FID={_ID}", f"GEOMETRY_NAME={_WKB}"]
        with export_batch(columns) as (schema, batch), strict_gdal():
            failure = self._layer.WriteArrowBatch(schema, batch, options)
        expect(not failure, "a written batch")

    def _close_dataset(self) -> None:
        self._layer, dataset, self._dataset = None, self._dataset, None
        if dataset is not None:
            close(dataset)

    def _recreate_layer(self, path: Path) -> None:
        """Replace QGIS's empty layer by a new one just like it, since a reopened one would not do.

        A GeoPackage's would keep up its index row by row, a FlatGeobuf's would gather all rows in
        memory, and a shapefile's would have M wherever it has Z.
        """
        layer, fields = self._layer, ogr.FeatureDefn()
        with strict_gdal():
            name, crs, definition = layer.GetName(), layer.GetSpatialRef(), layer.GetLayerDefn()
            expect(crs, "a CRS")
            crs, key, geometry_name = crs.Clone(), layer.GetFIDColumn(), layer.GetGeometryColumn()
            for index in range(definition.GetFieldCount()):
                fields.AddFieldDefn(definition.GetFieldDefn(index))
        self._layer = layer = definition = None
        if self._format.is_geopackage:
            options = ["OVERWRITE=YES", f"FID={key}", f"GEOMETRY_NAME={geometry_name}"]
        elif self._format is SHAPEFILE:
            options, crs = ["ENCODING=UTF-8"], None  # QGIS's .prj stays
            self._recreate_file(path, ".shp", ".shx", ".dbf")
        else:
            options = []
            self._recreate_file(path, path.suffix)
        has_z, has_m = QgsWkbTypes.hasZ(self._wkb_type), QgsWkbTypes.hasM(self._wkb_type)
        ogr_type = ogr.GT_SetModifier(int(QgsWkbTypes.flatType(self._wkb_type)), has_z, has_m)
        with strict_gdal(GDAL_VALIDATE_CREATION_OPTIONS="NO"):  # it fails in a Turkish locale
            self._layer = self._dataset.CreateLayer(name, crs, ogr_type, options)
        expect(self._layer is not None, "a new layer")
        for index in range(fields.GetFieldCount()):
            with strict_gdal():
                expect(not self._layer.CreateField(fields.GetFieldDefn(index)), "a new field")

    def _recreate_file(self, path: Path, *endings: str) -> None:
        """Delete the files with these endings, and have GDAL start them again."""
        self._close_dataset()
        with _giving_way_on_os_error():  # a virus scanner may have it open
            for ending in endings:
                path.with_suffix(ending).unlink()
        with strict_gdal():
            driver = gdal.GetDriverByName(self._format.bulk_driver)
            self._dataset = driver.Create(
                str(path), xsize=0, ysize=0, bands=0, eType=gdal.GDT_Unknown
            )
        expect(self._dataset, "a new file")

    def _geometry(self, table: ArrowTable) -> ArrowColumn:
        """As QGIS writes it: single parts as multi in such a layer, and NULL as empty."""
        code, codes = int(self._wkb_type), table.type_codes()
        is_single = np.zeros(len(table), bool)
        if QgsWkbTypes.isMultiType(self._wkb_type) and not QgsWkbTypes.isCurvedType(self._wkb_type):
            is_single = codes == int(QgsWkbTypes.singleType(self._wkb_type))
        fits = (codes == code) | is_single | (codes == 0)
        require(fits.all(), tr("a geometry is not of its layer's type"))
        wkb = table.wkb.prefixed(is_single, struct.pack("<BII", 1, code, 1))
        empty = struct.pack("<BII", 1, code, 0)
        if code % 1000 == ogr.wkbPoint:
            size = QgsWkbTypes.coordDimensions(self._wkb_type)
            empty = struct.pack(f"<BI{size}d", 1, code, *[math.nan] * size)
        return wkb.prefixed(codes == 0, empty)


@contextmanager
def _giving_way_on_os_error() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BulkUnsupported(str(error)) from None


def _fields_of(layer: ogr.Layer, names: Sequence[str]) -> list[tuple[str, tuple[str, ...]]]:
    """For each of our fields, what GDAL calls it and the formats that it holds."""
    definition, key = layer.GetLayerDefn(), layer.GetFIDColumn().lower()
    found = map(definition.GetFieldDefn, range(definition.GetFieldCount()))
    fields = [(field.GetName(), _HOLDS.get(field.GetType(), ())) for field in found]
    lower = [name.lower() for name in names]
    require(len(set(lower)) == len(lower), tr("two field names differ only in letter case"))
    expect([name for name, _ in fields] == [one for one in names if one.lower() != key], "names")
    if key in lower:
        fields.insert(lower.index(key), (_ID, (INT64, INT32, INT16, DOUBLE)))
    return fields


def _cast(column: ArrowColumn, kinds: tuple[str, ...]) -> ArrowColumn:
    """The column in the first of the formats that its field holds."""
    reason = tr("the output stores a field as another type")
    require(column.kind in kinds, reason)
    if column.kind != kinds[0] and DOUBLE in (column.kind, kinds[0]):
        data = np.where(column.valid, column.data, 0)
        require(((data > -_EXACT) & (data < _EXACT) & (data % 1 == 0)).all(), reason)
        column = column._replace(data=data)
    return column._replace(kind=kinds[0])
