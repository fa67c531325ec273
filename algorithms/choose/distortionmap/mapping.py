"""The distortion raster and its isolines."""

from __future__ import annotations

import math
from functools import partial
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

import numpy as np
from osgeo import gdal, ogr
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsWkbTypes,
)

from ....core.arrays import Array
from ....core.datum import Datum
from ....core.distortion import ground_scale
from ....core.errors import TekDilimError
from ....core.i18n import localized, tr
from ....core.region import Region
from ....gis.attributes.fields import Column, with_columns
from ....gis.crs.systems import Crs, geographic_crs, wkt_of
from ....gis.crs.transformer import Transformer
from ....gis.distortion import styles
from ....gis.distortion.ranking import tissot_function
from ....gis.distortion.scale_map import round_up
from ....gis.distortion.terrain import Terrain
from ....gis.gdal_errors import gdal_messages
from ....gis.progress import Progress
from ....gis.rasters.geotiff import require_geotiff
from ....gis.writing.outputs import Outputs

_CELLS_ACROSS = 1000
_MOST_CELLS = 100_000_000
_MOST_ISOLINES = 1000
_NO_DATA = -3e38


class MapRequest(NamedTuple):
    """What is mapped, and over which ground."""

    crs: Crs
    datum: Datum
    region: Region
    terrain: Terrain
    is_convergence: bool
    transforms: QgsCoordinateTransformContext


def map_distortion(
    request: MapRequest,
    cell: float | None,
    interval: float | None,
    outputs: Outputs,
    progress: Progress,
) -> None:
    path = require_geotiff(outputs.file("OUTPUT"))
    placement, shape = _lay_out(request, cell)
    values = _values(request, placement, shape, progress)
    if np.isnan(values).all():
        raise TekDilimError(tr("The system or the elevation model does not reach this area."))
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    spread = max(high - low, 1e-6)
    interval = interval or round_up(spread / 12)
    if spread / interval > _MOST_ISOLINES:
        raise TekDilimError(
            tr("That interval gives over {most} isolines. Choose a wider one.", most=_MOST_ISOLINES)
        )
    unit = "°" if request.is_convergence else " ppm"
    outputs.log.inform(
        tr(
            "Values run from {low} to {high}.",
            low=localized(low) + unit,
            high=localized(high) + unit,
        )
    )

    raster = gdal.GetDriverByName("MEM").Create("", shape[1], shape[0], 1, gdal.GDT_Float32)
    raster.SetGeoTransform(placement)
    raster.SetProjection(wkt_of(request.crs))
    raster.GetRasterBand(1).SetNoDataValue(_NO_DATA)
    raster.WriteRaster(0, 0, shape[1], shape[0], np.nan_to_num(values, nan=_NO_DATA).tobytes())
    _save(raster, path)
    outputs.set_style("OUTPUT", partial(styles.style_raster, low=low, high=high, unit=unit))
    if outputs.destination("ISOLINES"):
        _write_isolines(raster, request.crs, interval, unit, outputs, progress)


def _lay_out(request: MapRequest, cell: float | None) -> tuple[tuple[float, ...], tuple[int, int]]:
    """GDAL's geotransform, and the rows and columns that cover the region."""
    region, datum = request.region, request.datum
    x, y = Transformer(geographic_crs(datum), request.crs, request.transforms)(
        region.lon, region.lat
    )
    if np.isnan(x).all():
        raise TekDilimError(tr("The system or the elevation model does not reach this area."))
    west, east, south, north = np.nanmin(x), np.nanmax(x), np.nanmin(y), np.nanmax(y)
    span = max(east - west, north - south, 100.0)
    if cell is not None and cell > span:
        raise TekDilimError(
            tr(
                "The cell is larger than the area, which is {span} across. Choose a smaller cell "
                "size, or leave it empty.",
                span=localized(span, ".0f"),
            )
        )
    cell, margin = cell or round_up(span / _CELLS_ACROSS), span / 50
    columns, rows = (
        max(math.ceil(min(float(size + 2 * margin) / cell, _MOST_CELLS + 1)), 1)
        for size in (east - west, north - south)
    )
    if rows * columns > _MOST_CELLS:
        raise TekDilimError(
            tr("That cell size gives over {most} cells. Choose a larger one.", most=_MOST_CELLS)
        )
    return (west - margin, cell, 0.0, north + margin, 0.0, -cell), (rows, columns)


def _values(
    request: MapRequest, placement: tuple[float, ...], shape: tuple[int, int], progress: Progress
) -> Array:
    datum, terrain = request.datum, request.terrain
    tissot_at = tissot_function(request.crs, datum)
    to_degrees = Transformer(request.crs, geographic_crs(datum), request.transforms)
    values, (west, cell, _, north, _, _) = np.empty(shape, np.float32).ravel(), placement
    for start in range(0, values.size, 1 << 17):
        progress.stop_if_cancelled()
        progress.show(0.9 * start / values.size)
        cells = np.arange(start, min(start + (1 << 17), values.size))
        row, column = np.divmod(cells, shape[1])
        lon, lat = to_degrees(west + (column + 0.5) * cell, north - (row + 0.5) * cell)
        tissot = tissot_at(lon, lat)
        if request.is_convergence:
            values[cells] = tissot.convergence
        else:
            values[cells] = tissot.error(
                ground_scale(datum.ellipsoid, lat, terrain.heights(lon, lat))
            )
    return values.reshape(shape)


def _save(raster: gdal.Dataset, path: Path) -> None:
    """Through memory, because GDAL can lose an error that comes while it closes a file."""
    name = f"/vsimem/{uuid4().hex}.tif"
    gdal.GetDriverByName("GTiff").CreateCopy(name, raster, options=["COMPRESS=DEFLATE"])
    stream = gdal.VSIFOpenL(name, "rb")
    try:
        path.write_bytes(gdal.VSIFReadL(1, gdal.VSIStatL(name).size, stream))
    finally:
        gdal.VSIFCloseL(stream)
        gdal.Unlink(name)


def _write_isolines(
    raster: gdal.Dataset, crs: Crs, interval: float, unit: str, outputs: Outputs, progress: Progress
) -> None:
    fields = with_columns(
        QgsFields(), [Column("value", f"{tr('Value')} ({unit.strip()})")], outputs.log
    )
    style = partial(styles.style_isolines, unit=unit)
    sink = outputs.sink("ISOLINES", fields, QgsWkbTypes.Type.LineString, crs, style=style)
    with gdal_messages():  # GDAL 3.11 renamed this driver, and says so
        store = (ogr.GetDriverByName("Memory") or ogr.GetDriverByName("MEM")).CreateDataSource("")
    lines = store.CreateLayer("isolines")
    lines.CreateField(ogr.FieldDefn("value", ogr.OFTReal))
    options = [
        f"LEVEL_INTERVAL={interval!r}",
        f"NODATA={float(np.float32(_NO_DATA))!r}",
        "ELEV_FIELD=0",
    ]
    gdal.ContourGenerateEx(raster.GetRasterBand(1), lines, options=options)
    for line in lines:
        progress.stop_if_cancelled()
        feature, geometry = QgsFeature(fields), QgsGeometry()
        geometry.fromWkb(bytes(line.GetGeometryRef().ExportToIsoWkb(ogr.wkbNDR)))
        feature.setGeometry(geometry)
        feature.setAttributes([round(line.GetField(0), 9)])
        sink.add([feature])
