"""Small rasters to reproject, and what QGIS and GDAL see in the results."""

import numpy as np
from layers import crs, run
from osgeo import gdal
from qgis.core import QgsRasterLayer

NEAREST, BILINEAR, CUBIC = range(3)
TURNED = (419_900, 0.4, 0.3, 4_540_000, 0.3, -0.4)  # half-metre cells, turned by 37°


def upright(cell=0.5, west=419_900, north=4_540_100):
    return west, cell, 0, north, 0, -cell


def write_raster(path, values, definition=2320, geotransform=TURNED, touch=None, options=()):
    """A GeoTIFF of values by band, row and column. ``touch`` is called with the open dataset."""
    values = values.reshape(-1, *values.shape[-2:])
    bands, rows, columns = values.shape
    name = values.dtype.name.capitalize().replace("Uint8", "Byte").replace("Uint", "UInt")
    kind = getattr(gdal, f"GDT_{name}")
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), columns, rows, bands, kind, list(options)
    )
    if geotransform:
        raster.SetGeoTransform(geotransform)
    if definition:
        raster.SetProjection(crs(definition).toWkt())
    if touch:
        touch(raster)
    raster.WriteRaster(0, 0, columns, rows, values.tobytes())
    return str(path)


def reproject(source, folder, log=None, **parameters):
    """The path of the result, in TUREF / TM30 unless the parameters say otherwise."""
    given = {"TARGET_CRS": "EPSG:5254", "OUTPUT": folder / "moved.tif", **parameters}
    return run("reprojectraster", log, INPUT=source, **given)["OUTPUT"]


def values_of(path):
    raster = gdal.Open(str(path))
    cells = raster.ReadRaster(buf_type=gdal.GDT_Float64)
    return np.frombuffer(cells).reshape(-1, raster.RasterYSize, raster.RasterXSize)


def placed(geotransform, column, row):
    x, x_by_column, x_by_row, y, y_by_column, y_by_row = geotransform
    return np.column_stack(
        [x + column * x_by_column + row * x_by_row, y + column * y_by_column + row * y_by_row]
    )


def drawn(layer):
    """Red, green, blue and alpha by row and column, as QGIS draws a layer or a file."""
    layer = QgsRasterLayer(layer) if isinstance(layer, str) else layer
    block = layer.renderer().block(1, layer.extent(), layer.width(), layer.height())
    cells = np.frombuffer(bytes(block.data()), np.uint8).reshape(layer.height(), layer.width(), 4)
    return cells[..., [2, 1, 0, 3]]
