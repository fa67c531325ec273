"""A raster layer as a run takes it along, and its file as GDAL reads it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from osgeo import gdal
from qgis.core import QgsPalettedRasterRenderer, QgsRasterLayer, QgsRasterRange

from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..crs.systems import Crs
from ..gdal_errors import gdal_messages
from .look import look_of

_NO_GEOTRANSFORM = (0, 1, 0, 0, 0, 1)
_CACHE_BYTES = 1 << 26
_SERVICES = ("WMS", "WMTS")  # GDAL's own drivers for them


class Window(NamedTuple):
    """A rectangle of cells, in the order of GDAL's arguments."""

    column: int
    row: int
    columns: int
    rows: int

    def tiles(self, columns: int, rows: int) -> list[Window]:
        """This window cut into parts of at most that size, row by row."""
        right, bottom = self.column + self.columns, self.row + self.rows
        return [
            Window(column, row, min(columns, right - column), min(rows, bottom - row))
            for row in range(self.row, bottom, rows)
            for column in range(self.column, right, columns)
        ]

    def lattice(self, count: int) -> Pair:
        """The columns and rows of count × count points, from corner to corner and row by row."""
        steps = np.linspace(0, 1, count)
        columns, rows = np.meshgrid(steps * self.columns, steps * self.rows)
        return self.column + columns.ravel(), self.row + rows.ravel()


@dataclass(frozen=True)
class RasterSnapshot:
    """What only the layer knows, and not its file. Take it in the layer's thread."""

    name: str
    provider: str
    uri: str
    crs: Crs
    look: str
    is_drawn_as_classes: bool
    uses_file_no_data: list[bool]  # for each band
    user_no_data: list[list[QgsRasterRange]]

    @classmethod
    def of_layer(cls, layer: QgsRasterLayer) -> RasterSnapshot:
        provider, bands = layer.dataProvider(), range(1, layer.bandCount() + 1)
        return cls(
            name=layer.name(),
            provider=layer.providerType(),
            uri=layer.source(),
            crs=layer.crs(),
            look=look_of(layer),
            is_drawn_as_classes=isinstance(layer.renderer(), QgsPalettedRasterRenderer),
            uses_file_no_data=[provider.useSourceNoDataValue(band) for band in bands],
            user_no_data=[provider.userNoDataValues(band) for band in bands],
        )


class SourceRaster:
    """The open file of a layer. It refuses one that has no cells of its own, or no place."""

    def __init__(self, layer: RasterSnapshot) -> None:
        self.layer, self.dataset = layer, _open(layer)
        self._cached_before = gdal.GetCacheUsed()
        self.window = Window(0, 0, self.dataset.RasterXSize, self.dataset.RasterYSize)
        self.bands = [self.dataset.GetRasterBand(n + 1) for n in range(self.dataset.RasterCount)]
        self.geotransform = _geotransform(self.dataset, layer.name)
        self.data_type = self.bands[0].DataType
        for band in self.bands:
            self.data_type = gdal.DataTypeUnion(self.data_type, band.DataType)
        if gdal.DataTypeIsComplex(self.data_type):
            raise TekDilimError(
                tr(
                    "{layer} holds complex numbers. Export its amplitude, or its two parts, first.",
                    layer=layer.name,
                )
            )
        self.dtype = np.dtype(gdal.GetDataTypeName(self.data_type).lower().replace("byte", "uint8"))
        self.palette = self.bands[0].GetColorTable()
        self.has_mask = self.bands[0].GetMaskFlags() == gdal.GMF_PER_DATASET
        self.has_alpha = (
            len(self.bands) > 1 and self.bands[-1].GetColorInterpretation() == gdal.GCI_AlphaBand
        )

    @property
    def holds_classes(self) -> bool:
        """Whether its values are labels, between which there is nothing to interpolate."""
        is_one_bit = self.bands[0].GetMetadataItem("NBITS", "IMAGE_STRUCTURE") == "1"
        return self.palette is not None or is_one_bit or self.layer.is_drawn_as_classes

    def place(self, column: Array, row: Array) -> Pair:
        """The coordinates of points given in cells, from the first cell's outer corner."""
        x, x_by_column, x_by_row, y, y_by_column, y_by_row = self.geotransform
        return x + column * x_by_column + row * x_by_row, y + column * y_by_column + row * y_by_row

    def read(self, window: Window) -> Array:
        """The values, by band, row and column."""
        cells = self._read(self.dataset, window, self.data_type)
        return np.frombuffer(cells, self.dtype).reshape(-1, window.rows, window.columns)

    def read_mask(self, window: Window) -> Array:
        """Which cells the file's mask shows."""
        cells = self._read(self.bands[0].GetMaskBand(), window, gdal.GDT_Byte)
        return np.frombuffer(cells, np.uint8).reshape(window.rows, window.columns) > 0

    def _read(self, holder: gdal.Dataset | gdal.Band, window: Window, data_type: int) -> bytearray:
        cells = None
        with gdal_messages() as messages, suppress(RuntimeError):  # GDAL's exceptions may be on
            cells = holder.ReadRaster(*window, buf_type=data_type)
        if cells is None or messages.error:
            raise _unreadable(self.layer.name, messages.error)
        return cells if isinstance(cells, bytearray) else bytearray(cells)

    def trim_cache(self) -> None:
        """Drop what was read from GDAL's cache once it is much, since all of QGIS shares that."""
        if gdal.GetCacheUsed() > self._cached_before + _CACHE_BYTES:
            self.dataset.FlushCache()

    def close(self) -> None:
        self.bands, self.palette, self.dataset = [], None, None


def _open(layer: RasterSnapshot) -> gdal.Dataset:
    if layer.provider != "gdal":
        raise _not_a_file(layer.name)
    path, *options = layer.uri.split("|option:")
    dataset = None
    with gdal_messages() as messages, suppress(RuntimeError):
        dataset = gdal.OpenEx(path, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR, open_options=options)
    if dataset is None or not dataset.RasterCount:
        raise _unreadable(layer.name, messages.error)
    if dataset.GetDriver().ShortName in _SERVICES:
        raise _not_a_file(layer.name)
    return dataset


def _geotransform(dataset: gdal.Dataset, name: str) -> tuple[float, ...]:
    found: tuple[float, ...] = dataset.GetGeoTransform()
    cell_area = abs(found[1] * found[5] - found[2] * found[4])
    if found != _NO_GEOTRANSFORM and cell_area > 0:
        return found
    if dataset.GetGCPCount() or dataset.GetMetadata("RPC"):
        raise TekDilimError(
            tr(
                "{layer} is placed only by control points or a sensor model, so its cells have no "
                "fixed coordinates. Rectify it in its own CRS first, with the “Georeferencer” or "
                "“Warp (reproject)”.",
                layer=name,
            )
        )
    raise TekDilimError(
        tr(
            "{layer} is not georeferenced. Put its world file (.tfw, .jgw) beside it, or place it "
            "with the “Georeferencer” first.",
            layer=name,
        )
    )


def _not_a_file(name: str) -> TekDilimError:
    return TekDilimError(
        tr(
            "{layer} is a service such as WMS or XYZ, and not a raster file. QGIS reprojects it "
            "as it draws. To move a part of it, export that part as GeoTIFF first.",
            layer=name,
        )
    )


def _unreadable(name: str, reason: str) -> TekDilimError:
    problem = tr("{layer} could not be read. Check that its file is whole.", layer=name)
    return TekDilimError(f"{problem} {reason}".strip())
