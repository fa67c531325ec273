"""How a result marks its empty cells: the new corners, and those that were empty before."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from qgis.core import QgsRasterRange

from ...core.arrays import Array
from ..progress import Progress
from .source import SourceRaster, Window

_SEARCH_BYTES = 1 << 22  # read at a time


class Gap(NamedTuple):
    """Stored values that stand for no data, from ``least`` to ``most``. NaN stands for itself."""

    least: float
    most: float

    def holds(self, values: Array) -> Array:
        if math.isnan(self.least):
            return np.isnan(values)
        return (values >= self.least) & (values <= self.most)


@dataclass(frozen=True)
class Transparency:
    """A result has a no-data value, a mask, its source's alpha band, or several of these."""

    gaps: list[list[Gap]]  # the source's, for each band, other than ``no_data`` itself
    no_data: float | None
    has_mask: bool

    @classmethod
    def of(cls, source: SourceRaster, progress: Progress) -> Transparency:
        """Keep the source's own way. Where it has none, choose one that hides no real cell."""
        gaps = [_gaps(source, index) for index in range(len(source.bands) - source.has_alpha)]
        no_data = _shared_value(gaps, source.dtype)
        has_own_way = no_data is not None or source.has_alpha or source.has_mask
        if not has_own_way:
            no_data = _unused_value(source, progress)
        others = [[gap for gap in band if gap != (no_data, no_data)] for band in gaps]
        needs_mask = no_data is None and not source.has_alpha
        return cls(others, no_data, source.has_mask or needs_mask)

    def read(self, source: SourceRaster, window: Window) -> tuple[Array, Array | None]:
        """The source's values with its gaps marked in our way, and which cells our mask shows."""
        values = source.read(window)
        shown = source.read_mask(window) if source.has_mask else None
        for band, gaps in zip(values, self.gaps):
            for gap in gaps:
                is_empty = gap.holds(band)
                if self.no_data is not None:
                    band[is_empty] = self.no_data
                elif source.has_alpha:
                    values[-1][is_empty] = 0
                else:
                    shown = ~is_empty if shown is None else shown & ~is_empty
        return values, shown


def _gaps(source: SourceRaster, index: int) -> list[Gap]:
    """What QGIS takes for no data in a band: the file's value if it is in use, and the user's."""
    band, layer = source.bands[index], source.layer
    in_file = band.GetNoDataValue()
    gaps = [Gap(in_file, in_file)] if in_file is not None and layer.uses_file_no_data[index] else []
    scale, offset = band.GetScale() or 1, band.GetOffset() or 0
    gaps += [_stored(shown, scale, offset, source.dtype) for shown in layer.user_no_data[index]]
    if source.dtype.kind == "f":
        with np.errstate(over="ignore"):
            return [Gap(*np.array(gap, source.dtype).tolist()) for gap in gaps]
    return gaps


def _stored(shown: QgsRasterRange, scale: float, offset: float, dtype: np.dtype) -> Gap:
    """A user's range is in scaled values, may leave out its ends, and has NaN for no end."""
    least = -math.inf if math.isnan(shown.min()) else shown.min()
    most = math.inf if math.isnan(shown.max()) else shown.max()
    ends = (np.array([least, most]) - offset) / scale
    ends = ends.astype(dtype) if dtype.kind == "f" else ends.round(3)
    kinds = QgsRasterRange.BoundsType
    if shown.bounds() in (kinds.IncludeMax, kinds.Exclusive):
        ends[0] = np.nextafter(ends[0], ends[1])
    if shown.bounds() in (kinds.IncludeMin, kinds.Exclusive):
        ends[1] = np.nextafter(ends[1], ends[0])
    return Gap(*sorted(ends.tolist()))


def _shared_value(gaps: list[list[Gap]], dtype: np.dtype) -> float | None:
    """A value that is no data in every band, since GeoTIFF has one for all."""
    for value in (end for gap in gaps[0] for end in gap):
        is_shared = all(any(gap.holds(np.array(value)) for gap in band) for band in gaps)
        if is_shared and _can_hold(dtype, value):
            return value
    return None


def _can_hold(dtype: np.dtype, value: float) -> bool:
    if dtype.kind == "f":
        return not math.isinf(value)
    return np.iinfo(dtype).min <= value <= np.iinfo(dtype).max and value == int(value)


def _unused_value(source: SourceRaster, progress: Progress) -> float | None:
    """A value that no cell has. Photographs get none, since they need black and white."""
    dtype = source.dtype
    if dtype.kind == "f":
        return math.nan
    if dtype == np.uint8 and len(source.bands) > 1:
        return None
    limits = np.iinfo(f"{dtype.kind}{min(dtype.itemsize, 4)}")
    if source.palette is not None and source.palette.GetCount() <= limits.max:
        return int(source.palette.GetCount())
    if source.palette is not None and dtype == np.uint8:
        unused = list(range(255, -1, -1))
    else:
        unused = [limits.min, limits.max] if dtype.kind == "i" else [limits.max, limits.min]
    row_bytes = source.window.columns * len(source.bands) * dtype.itemsize
    for strip in source.window.tiles(source.window.columns, max(_SEARCH_BYTES // row_bytes, 1)):
        progress.stop_if_cancelled()
        source.trim_cache()
        unused = _absent(unused, source.read(strip))
        if not unused:
            return None
    return unused[0]


def _absent(candidates: list[int], values: Array) -> list[int]:
    if len(candidates) <= 2:
        return [value for value in candidates if not (values == value).any()]
    known = bytes(set(range(256)) - set(candidates))
    new = np.frombuffer(values.tobytes().translate(None, known), np.uint8)  # mostly none
    counts = np.bincount(new, minlength=256)
    return [value for value in candidates if not counts[value]]
