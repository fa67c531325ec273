"""A GDAL layer read as Arrow batches, safely."""

from __future__ import annotations

from collections.abc import Generator

from osgeo import ogr

from .c_interface import import_batch
from .table import ArrowColumn
from .unsupported import expect, strict_gdal

# GeoPackage's own Arrow reader has a thread that can crash before GDAL 3.11.4 (OSGeo/gdal#12935),
# and it hands on WKB unparsed. The common reader gets each feature just as QGIS does.
_COMMON_READER = {"OGR_GPKG_STREAM_BASE_IMPL": "YES"}
MOST_BYTES = 1 << 26  # of one column in one batch


def batches_of(layer: ogr.Layer, size: int) -> Generator[list[ArrowColumn], None, None]:
    """The ids, the fields and the WKB. Close this before the layer's dataset."""
    stream = schema = batch = None
    try:
        with strict_gdal():
            stream = layer.GetArrowStream([f"MAX_FEATURES_IN_BATCH={size}"])
            schema = stream and stream.GetSchema()
        expect(schema, "a stream")
        while True:
            with strict_gdal(**_COMMON_READER):
                batch = stream.GetNextRecordBatch()
            if batch is None:
                return
            columns = import_batch(schema, batch, MOST_BYTES)
            batch = None
            yield columns
    finally:
        # A traceback may keep these wrappers, so they are released by hand, and in order.
        for wrapper in (batch, schema, stream):
            if wrapper is not None:
                wrapper.__swig_destroy__(wrapper)
