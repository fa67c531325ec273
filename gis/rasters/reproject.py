"""A raster resampled by GDAL into its layout, block by block and patch by patch."""

from __future__ import annotations

import math
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..crs.systems import Crs
from ..gdal_errors import gdal_messages
from ..progress import Progress
from .geotiff import TILE, GeoTiff
from .layout import Layout
from .patches import CHORD_ERROR, TRANSFORMER_OPTIONS, Patch, patches
from .source import SourceRaster, Window
from .transparency import Transparency

RESAMPLINGS = ("near", "bilinear", "cubic")  # GDAL's names, in the order of RESAMPLING
_BLOCK_BYTES, _MOST_TILES_A_SIDE = 1 << 23, 8
_OPAQUE = 255


@dataclass(frozen=True)
class RasterReprojection:
    """All that decides the result's cells."""

    source: SourceRaster
    layout: Layout
    transparency: Transparency
    resampling: str

    def write(self, path: Path, crs: Crs, progress: Progress) -> None:
        cell_bytes = len(self.source.bands) * self.source.dtype.itemsize
        tiles = math.isqrt(_BLOCK_BYTES // cell_bytes) // TILE
        side = TILE * min(max(tiles, 1), _MOST_TILES_A_SIDE)
        blocks = self.layout.window.tiles(side, side)
        with closing(GeoTiff(path)) as file:
            file.create(self.source, self.layout, crs, self.transparency)
            for done, block in enumerate(blocks, 1):
                # Not within a row of blocks, which all need the same strips of the source.
                if block.column == 0:
                    self.source.trim_cache()
                for patch in patches(block, self.source, self.layout):
                    progress.stop_if_cancelled()
                    file.write(patch.window, self._resampled(patch))
                file.flush()
                progress.show(done / len(blocks))
            file.finish()

    def _resampled(self, patch: Patch) -> gdal.Dataset:
        """A patch's cells, with the mask as a last band if the result has one."""
        values, shown = self.transparency.read(self.source, patch.source_window)
        before = self._in_memory(patch.source_window, with_mask=shown is not None)
        for number, band in enumerate(values, 1):
            before.GetRasterBand(number).WriteRaster(0, 0, *band.shape[::-1], band.data)
        if shown is not None:
            mask = shown * np.uint8(_OPAQUE)
            before.GetRasterBand(len(values) + 1).WriteRaster(0, 0, *mask.shape[::-1], mask.data)
        before.SetGCPs(patch.control_points, "")
        after = self._in_memory(patch.window, with_mask=self.transparency.has_mask)
        if self.transparency.no_data:  # GDAL leaves alone the parts that have no source
            for number in range(1, len(values) - self.source.has_alpha + 1):
                after.GetRasterBand(number).Fill(self.transparency.no_data)
        is_done = False
        with gdal_messages() as messages, suppress(RuntimeError):  # GDAL's exceptions may be on
            is_done = gdal.Warp(after, before, options=self._warp_options())
        if not is_done:
            raise TekDilimError(
                tr(
                    "GDAL could not resample {layer}: {reason}",
                    layer=self.source.layer.name,
                    reason=messages.error,
                )
            )
        return after

    def _in_memory(self, window: Window, with_mask: bool) -> gdal.Dataset:
        """Empty bands like the source's. GDAL resamples a mask in the form of an alpha band."""
        source = self.source
        cells = gdal.GetDriverByName("MEM").Create(
            "", window.columns, window.rows, len(source.bands), source.data_type
        )
        if self.transparency.no_data is not None:
            for number in range(1, len(source.bands) - source.has_alpha + 1):
                cells.GetRasterBand(number).SetNoDataValue(self.transparency.no_data)
        if with_mask:
            cells.AddBand(gdal.GDT_Byte)
        if with_mask or source.has_alpha:
            cells.GetRasterBand(cells.RasterCount).SetColorInterpretation(gdal.GCI_AlphaBand)
        return cells

    def _warp_options(self) -> list[str]:
        """As on gdalwarp's command line."""
        settings = [
            f"INIT_DEST={0 if self.transparency.no_data is None else 'NO_DATA'}",
            "UNIFIED_SRC_NODATA=NO",  # QGIS, too, looks at each band by itself
            "XSCALE=1",  # or GDAL takes a turn for a reduction, and widens its kernel unevenly
            "YSCALE=1",
        ]
        return [
            *("-r", self.resampling),
            *("-et", repr(CHORD_ERROR / self.layout.enlargement)),
            *(word for option in TRANSFORMER_OPTIONS for word in ("-to", option)),
            *(word for setting in settings for word in ("-wo", setting)),
        ]
