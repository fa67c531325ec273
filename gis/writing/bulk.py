"""Filling a file in columns. QGIS has made it, empty, so its fields and CRS are as ever."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsWkbTypes

from ..columns.arrow import lent
from ..columns.doubt import DoubtError, close, expect, unremarked
from ..columns.table import BOOLEAN, BYTES, DATE, DOUBLE, INT16, INT32, INT64, UTF8, Table, Values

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
    """Whatever QGIS might write otherwise raises ``DoubtError``. End with ``close``."""

    def __init__(self, path: Path, names: Sequence[str], wkb_type: QgsWkbTypes.Type) -> None:
        ending, self._wkb_type = path.suffix.lower(), wkb_type
        self._dataset: Any = None
        self._is_package = ending == ".gpkg"
        expect(ending != ".shp" or not QgsWkbTypes.isCurvedType(wkb_type), "no curves")
        try:
            with unremarked():
                self._dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
                expect(self._dataset and self._dataset.GetLayerCount() == 1, "one layer")
                self._layer = self._dataset.GetLayer(0)
                self._fields = _fields_of(self._layer, names)
            self._make_again(path)
            with unremarked():
                expect(not (self._is_package and self._dataset.StartTransaction()), "a start")
        except DoubtError:
            self.close()
            raise

    def add(self, table: Table) -> None:
        columns = {
            name: _cast(column, kinds)
            for (name, kinds), column in zip(self._fields, table.columns)
            if column is not None
        }
        columns[_WKB] = self._geometry(table)
        options = [f"FID={_ID}", f"GEOMETRY_NAME={_WKB}"]
        with lent(columns) as (schema, batch), unremarked():
            failure = self._layer.WriteArrowBatch(schema, batch, options)
        expect(not failure, "a written batch")

    def finish(self) -> None:
        """Write what is still pending."""
        with unremarked():
            expect(not (self._is_package and self._dataset.CommitTransaction()), "a commit")
        self._let_go()

    def close(self) -> None:
        """Let go of the file, in whatever state."""
        with suppress(DoubtError):
            self._let_go()

    def _let_go(self) -> None:
        self._layer, dataset, self._dataset = None, self._dataset, None
        if dataset is not None:
            close(dataset)

    def _make_again(self, path: Path) -> None:
        """A new layer just like the empty one, which would not do.

        A GeoPackage's would keep up its index row by row, a FlatGeobuf's would gather all rows in
        memory, and a shapefile's would have M wherever it has Z.
        """
        layer, fields = self._layer, ogr.FeatureDefn()
        with unremarked():
            name, crs, definition = layer.GetName(), layer.GetSpatialRef(), layer.GetLayerDefn()
            expect(crs, "a CRS")
            crs, key, shape = crs.Clone(), layer.GetFIDColumn(), layer.GetGeometryColumn()
            for index in range(definition.GetFieldCount()):
                fields.AddFieldDefn(definition.GetFieldDefn(index))
        self._layer = layer = definition = None
        if self._is_package:
            options = ["OVERWRITE=YES", f"FID={key}", f"GEOMETRY_NAME={shape}"]
        elif path.suffix.lower() == ".shp":
            options, crs = ["ENCODING=UTF-8"], None  # QGIS's .prj stays
            self._start_file(path, "ESRI Shapefile", ".shp", ".shx", ".dbf")
        else:
            options = []
            self._start_file(path, "FlatGeobuf", path.suffix)
        has = QgsWkbTypes.hasZ(self._wkb_type), QgsWkbTypes.hasM(self._wkb_type)
        kind = ogr.GT_SetModifier(int(self._wkb_type) % 1000, *has)
        with unremarked(GDAL_VALIDATE_CREATION_OPTIONS="NO"):  # it fails in a Turkish locale
            self._layer = self._dataset.CreateLayer(name, crs, kind, options)
        expect(self._layer is not None, "a new layer")
        for index in range(fields.GetFieldCount()):
            with unremarked():
                expect(not self._layer.CreateField(fields.GetFieldDefn(index)), "a new field")

    def _start_file(self, path: Path, driver: str, *endings: str) -> None:
        self._let_go()
        try:
            for ending in endings:
                path.with_suffix(ending).unlink()
        except OSError as error:  # a virus scanner may have it open
            raise DoubtError(str(error)) from None
        with unremarked():
            self._dataset = gdal.GetDriverByName(driver).Create(str(path), 0, 0, 0, 0)
        expect(self._dataset, "a new file")

    def _geometry(self, table: Table) -> Values:
        """As QGIS writes it: single parts as multi in such a layer, and NULL as empty."""
        code, codes = int(self._wkb_type), table.type_codes()
        is_straight = not QgsWkbTypes.isCurvedType(self._wkb_type)
        is_single = (codes == code - 3) & (is_straight and QgsWkbTypes.isMultiType(self._wkb_type))
        expect(((codes == code) | is_single | (codes == 0)).all(), "the layer's type")
        wkb = table.wkb.prefixed(is_single, struct.pack("<BII", 1, code, 1))
        empty = struct.pack("<BII", 1, code, 0)
        if code % 1000 == ogr.wkbPoint:
            size = QgsWkbTypes.coordDimensions(self._wkb_type)
            empty = struct.pack(f"<BI{size}d", 1, code, *[math.nan] * size)
        return wkb.prefixed(codes == 0, empty)


def _fields_of(layer: ogr.Layer, names: Sequence[str]) -> list[tuple[str, tuple[str, ...]]]:
    """For each of our fields, what GDAL calls it and the formats that it holds."""
    definition, key = layer.GetLayerDefn(), layer.GetFIDColumn().lower()
    found = map(definition.GetFieldDefn, range(definition.GetFieldCount()))
    fields = [(field.GetName(), _HOLDS.get(field.GetType(), ())) for field in found]
    lower = [name.lower() for name in names]
    expect(len(set(lower)) == len(lower), "names that differ")
    expect([name for name, _ in fields] == [one for one in names if one.lower() != key], "names")
    if key in lower:
        fields.insert(lower.index(key), (_ID, (INT64, INT32, INT16, DOUBLE)))
    return fields


def _cast(column: Values, kinds: tuple[str, ...]) -> Values:
    expect(column.kind in kinds, "a field that holds the values")
    if column.kind != kinds[0] and DOUBLE in (column.kind, kinds[0]):
        data = np.where(column.valid, column.data, 0)
        expect(((data > -_EXACT) & (data < _EXACT) & (data % 1 == 0)).all(), "whole numbers")
        column = column._replace(data=data)
    return column._replace(kind=kinds[0])
