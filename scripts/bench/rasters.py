"""``tekdilim:reprojectraster`` beside ``gdalwarp``, from ED50 / TM30 to TUREF / TM30.

The peer gets the same cells, resampling, tiling and compression, and marks its corners too.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer

from ...gis.rasters.geotiff import creation_options
from ...gis.rasters.reproject import RESAMPLINGS
from ...gis.rasters.source import RasterSnapshot, SourceRaster
from .. import headless
from ..profile import Profile
from ..scale import measure_run
from .timing import print_growth

_SIDE, _RUNS, _LIMIT = 6000, 3, 1.2
_CASES = ("scan", 0), ("photograph", 0), ("photograph", 2), ("heights", 1)  # with RESAMPLING
_STRIP = 500  # rows


def write_raster(path: Path, kind: str, side: int) -> str:
    """Hills with some noise: as heights, as three colours, or as contour lines in a palette."""
    bands = 3 if kind == "photograph" else 1
    data_type = gdal.GDT_Float32 if kind == "heights" else gdal.GDT_Byte
    raster = gdal.GetDriverByName("GTiff").Create(
        str(path), side, side, bands, data_type, ["TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1"]
    )
    raster.SetGeoTransform((420_000, 0.25, 0, 4_540_000, 0, -0.25))
    raster.SetProjection(QgsCoordinateReferenceSystem("EPSG:2320").toWkt())
    if kind == "scan":
        palette = gdal.ColorTable()
        palette.CreateColorRamp(0, (255, 255, 255), 15, (0, 0, 0))
        raster.GetRasterBand(1).SetColorTable(palette)
    random = np.random.default_rng(0)
    for first in range(0, side, _STRIP):
        row, column = np.ogrid[first : first + _STRIP, :side]
        hills = 120 + 100 * np.sin(row / 300) * np.cos(column / 200)
        values = hills + 4 * random.random((bands, _STRIP, side), np.float32)
        if kind == "scan":
            values = np.where(hills % 10 < 1, values % 16, 0)
        cells = values.astype("f4" if kind == "heights" else "u1")
        raster.WriteRaster(0, first, side, _STRIP, cells.tobytes())
    return str(path)


def run() -> None:
    headless.start()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, resampling in _CASES:
            _compare(write_raster(folder / f"{kind}.tif", kind, _SIDE), resampling, folder)
        profile, peaks = Profile(folder / "profile"), []
        for side in (8000, 24_000):
            given = _parameters(write_raster(folder / f"{side}.tif", "scan", side), 0, folder)
            peaks.append(measure_run(profile, "reprojectraster", given)[1])
        print_growth("64 and 576 million cells", peaks[0], peaks[1], "MB", 1.1)


def _parameters(source: str, resampling: int, folder: Path) -> dict[str, object]:
    output = str(folder / "ours.tif")
    return {"INPUT": source, "TARGET_CRS": "EPSG:5254", "RESAMPLING": resampling, "OUTPUT": output}


def _compare(source: str, resampling: int, folder: Path) -> None:
    import processing

    given = _parameters(source, resampling, folder)
    ours = partial(processing.run, "tekdilim:reprojectraster", given)
    command = _gdalwarp(source, ours()["OUTPUT"], resampling)
    peer = partial(subprocess.run, [*command, folder / "peer.tif"], check=True, capture_output=True)
    times = np.min([[_times(peer), _times(ours)] for _ in range(_RUNS)], axis=0)
    for clock, (peer_time, our_time) in zip(("wall", "CPU"), times.T):
        label = f"{Path(source).stem}, {RESAMPLINGS[resampling]}, {clock}: gdalwarp, ours"
        print_growth(label, 1e3 * peer_time, 1e3 * our_time, "ms", _LIMIT)


def _gdalwarp(source: str, ours: str, resampling: int) -> list[str]:
    """The command that makes a raster like ours, but for its output's name."""
    model = gdal.Open(ours)
    west, width, _, north, _, height = model.GetGeoTransform()
    extent = west, north + height * model.RasterYSize, west + width * model.RasterXSize, north
    no_data = model.GetRasterBand(1).GetNoDataValue()
    with closing(SourceRaster(RasterSnapshot.of_layer(QgsRasterLayer(source)))) as raster:
        options = creation_options(raster)
    return [
        *("gdalwarp", "-overwrite", "-t_srs", "EPSG:5254", "-r", RESAMPLINGS[resampling]),
        *("-te", *map(repr, extent), "-ts", str(model.RasterXSize), str(model.RasterYSize)),
        *(["-dstalpha"] if no_data is None else ["-dstnodata", str(no_data)]),
        *(word for option in options for word in ("-co", option)),
        source,
    ]


def _times(work: Callable[[], object]) -> tuple[float, float]:
    """Wall time, and the processor time of this process and its children."""
    wall, processor = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - wall, sum(os.times()[:4]) - processor
