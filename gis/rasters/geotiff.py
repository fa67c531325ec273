"""A tiled, compressed GeoTIFF with the bands of its source, written a window at a time."""

from __future__ import annotations

import errno
import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..crs.systems import Crs, wkt_of
from ..gdal_errors import close_dataset, gdal_messages, gdal_options
from .layout import Layout
from .source import SourceRaster, Window
from .transparency import Transparency

TILE = 256  # cells a side
_HEADER_BYTES, _BYTES_A_TILE = 1 << 16, 32  # at most
_RGB = [gdal.GCI_RedBand, gdal.GCI_GreenBand, gdal.GCI_BlueBand]
_PAPER = (255, 255, 255, 0)  # for programs that draw a palette's no-data


def require_geotiff(path: Path) -> Path:
    """The path, if its ending is GeoTIFF's."""
    if QgsRasterFileWriter.driverForExtension(path.suffix) != "GTiff":
        raise TekDilimError(tr("The raster is written as GeoTIFF. End its name in .tif."))
    return path


def creation_options(source: SourceRaster) -> list[str]:
    predictor = 3 if source.dtype.kind == "f" else 2
    if source.holds_classes or source.dtype.name in ("int64", "uint64"):
        predictor = 1
    options = ["TILED=YES", "COMPRESS=DEFLATE", f"PREDICTOR={predictor}", "BIGTIFF=IF_SAFER"]
    if source.palette is None:  # or GDAL takes any three bands for colours, and a fourth for alpha
        is_rgb = [band.GetColorInterpretation() for band in source.bands[:3]] == _RGB
        options.append(f"PHOTOMETRIC={'RGB' if is_rgb else 'MINISBLACK'}")
    return options


class GeoTiff:
    """It holds the only reference to its dataset, so that ``close`` really closes the file.

    A failed write raises ``OSError``.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._dataset: gdal.Dataset = None
        self._has_mask, self._header_size = False, 0

    def create(
        self, source: SourceRaster, layout: Layout, crs: Crs, transparency: Transparency
    ) -> None:
        shape = layout.window.columns, layout.window.rows, len(source.bands)
        self._has_mask = transparency.has_mask
        tiles = math.prod(math.ceil(cells / TILE) for cells in shape[:2])
        self._header_size = _HEADER_BYTES + _BYTES_A_TILE * tiles
        self._require_room_for_header()  # without it, GDAL 3.10 crashes
        self._path.unlink()
        with _writing():
            self._dataset = gdal.GetDriverByName("GTiff").Create(
                str(self._path), *shape, source.data_type, creation_options(source)
            )
        with _writing(), gdal_options(GDAL_TIFF_INTERNAL_MASK="YES"):
            self._dataset.SetGeoTransform(layout.geotransform)
            if crs.isValid():
                self._dataset.SetProjection(wkt_of(crs))
            self._dataset.SetMetadata(source.dataset.GetMetadata())
            for number, band in enumerate(source.bands, 1):
                _describe(self._dataset.GetRasterBand(number), band, transparency.no_data)
            if self._has_mask:
                self._dataset.CreateMaskBand(gdal.GMF_PER_DATASET)

    def write(self, window: Window, cells: gdal.Dataset) -> None:
        """Fill a window. If the file has a mask, that is one more band of ``cells``."""
        bands = list(range(1, self._dataset.RasterCount + 1))
        with _writing():
            self._dataset.WriteRaster(*window, cells.ReadRaster(band_list=bands))
            if self._has_mask:
                mask = cells.GetRasterBand(cells.RasterCount).ReadRaster()
                self._dataset.GetRasterBand(1).GetMaskBand().WriteRaster(*window, mask)

    def flush(self) -> None:
        """Put what was written on the disk, and free its memory."""
        with _writing():
            for number in range(1, self._dataset.RasterCount + 1):
                self._dataset.GetRasterBand(number).FlushCache()
            if self._has_mask:
                self._dataset.GetRasterBand(1).GetMaskBand().FlushCache()

    def finish(self) -> None:
        """Close the file and look it over, since GDAL can lose an error while it closes one."""
        with _writing():
            self._release()
        with _writing():
            self._dataset = gdal.Open(str(self._path))
        if not self._is_whole():
            raise OSError(errno.EIO, "I/O error")
        self.close()
        self._require_room_for_header()  # it is written again, with the result's history

    def close(self) -> None:
        """Let go of the file in whatever state it is."""
        with suppress(OSError), _writing():
            self._release()

    def _release(self) -> None:
        dataset, self._dataset = self._dataset, None
        if dataset is not None:
            with _writing():
                close_dataset(dataset)

    def _require_room_for_header(self) -> None:
        with self._path.open("ab") as file:
            size = file.tell()
            file.write(bytes(self._header_size))
            file.truncate(size)

    def _is_whole(self) -> bool:
        """Whether the mask is there, and every tile lies within the file."""
        band, size = self._dataset.GetRasterBand(1), self._path.stat().st_size
        if self._has_mask and band.GetMaskFlags() != gdal.GMF_PER_DATASET:
            return False
        parts = [band, band.GetMaskBand()] if self._has_mask else [band]
        tiles = Window(0, 0, band.XSize, band.YSize).tiles(TILE, TILE)
        return all(0 < _end_of(tile, part) <= size for part in parts for tile in tiles)


def _end_of(tile: Window, band: gdal.Band) -> int:
    """The byte of the file at which a tile ends, or 0 if it was never written."""
    place = f"{tile.column // TILE}_{tile.row // TILE}"
    start = band.GetMetadataItem(f"BLOCK_OFFSET_{place}", "TIFF")
    length = band.GetMetadataItem(f"BLOCK_SIZE_{place}", "TIFF")
    return int(start) + int(length) if start and length else 0


@contextmanager
def _writing() -> Iterator[None]:
    with gdal_messages() as messages, suppress(RuntimeError):  # GDAL's exceptions may be on
        yield
    if messages.error:
        raise OSError(errno.EIO, [*messages.warnings, messages.error][0])


def _describe(band: gdal.Band, source: gdal.Band, no_data: float | None) -> None:
    """Give a band all that its source says about its values, except their statistics."""
    if source.GetColorTable() is not None:
        palette = source.GetColorTable().Clone()
        if no_data is not None and no_data >= palette.GetCount():
            palette.SetColorEntry(int(no_data), _PAPER)
        with gdal_messages(), suppress(RuntimeError):  # else only the layer's style holds it
            band.SetColorTable(palette)
        gdal.ErrorReset()
    elif band.GetColorInterpretation() != source.GetColorInterpretation():
        band.SetColorInterpretation(source.GetColorInterpretation())
    if no_data is not None:
        band.SetNoDataValue(no_data)
    if (source.GetScale() or 1, source.GetOffset() or 0) != (1, 0):
        band.SetScale(source.GetScale() or 1)
        band.SetOffset(source.GetOffset() or 0)
    if source.GetCategoryNames():
        band.SetCategoryNames(source.GetCategoryNames())
    band.SetDescription(source.GetDescription())
    band.SetUnitType(source.GetUnitType())
    notes = source.GetMetadata()
    band.SetMetadata({key: notes[key] for key in notes if not key.startswith("STATISTICS_")})
