"""A geoid from any raster that GDAL reads. What cannot be a geoid is refused."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer

from ...core.arrays import DEGREE, Array
from ...core.datum import TUREF
from ...core.ellipsoid import GRS80
from ...core.errors import TekDilimError
from ...core.geoid import Geoid, egm96, read_isg
from ...core.i18n import localized, tr
from ..crs.systems import from_wkt, geographic_crs, wkt_of
from ..crs.transformer import Transformer
from ..gdal_errors import gdal_messages
from .elevation import without_no_data

MOST_NODES = 16_000_000  # of a larger grid, only the part round Türkiye is read
_LOWEST, _HIGHEST = -120, 100  # metres; EGM96 runs from −107 to 86 over the whole Earth
_STEEPEST = 0.01  # a geoid slopes by less than 0.001, and hardly any land so little throughout

Window = tuple[int, int, int, int]  # the first column and row, and how many of each


def read_geoid(grid: QgsRasterLayer | str) -> Geoid:
    """A raster layer, or the path of a file. The file is closed again."""
    source = grid if isinstance(grid, str) else grid.source()
    if not source.lower().endswith(".isg"):
        return _of_layer(QgsRasterLayer(grid, Path(grid).stem) if isinstance(grid, str) else grid)
    geoid = replace(read_isg(source), name=Path(source).name)
    _check(geoid, DEGREE * GRS80.a)
    return geoid


def _of_layer(layer: QgsRasterLayer) -> Geoid:
    """The first band, with its nodes at the cells' centres."""
    name, file, geoid = layer.name(), Path(layer.source()).name, None
    if file.startswith(f"{name}."):  # QGIS names a layer for its file, less the ending
        name = file
    with gdal_messages() as messages:
        try:
            raster = gdal.Open(layer.source()) if layer.providerType() == "gdal" else None
            if raster is not None and raster.RasterCount:
                geoid = _read(raster, name, wkt_of(layer.crs()) or raster.GetProjection())
        except RuntimeError:  # another plugin may have turned GDAL's exceptions on
            pass
        finally:
            raster = None
    if geoid is None or messages.error:
        raise TekDilimError(
            tr(
                "{name} could not be read as a geoid grid. Give a whole ISG, GTX or GeoTIFF file.",
                name=name,
            )
        )
    return geoid


def _read(raster: gdal.Dataset, name: str, wkt: str) -> Geoid | None:
    # GDAL's transform is to the cells' corners, also in a file that says "pixel is point".
    place = raster.GetGeoTransform(can_return_null=True)
    if not wkt or not place or place[2] or place[4] or place[1] <= 0 or not place[5]:
        raise TekDilimError(
            tr(
                "The geoid grid {name} has no CRS, or is rotated or not placed. Set its CRS in "
                "“Layer Properties”, or warp it.",
                name=name,
            )
        )
    reference = osr.SpatialReference(wkt)
    in_degrees = _is_in_global_degrees(reference)
    window = _window(raster, place, in_degrees)
    if window[2] * window[3] > MOST_NODES or min(window[2:]) <= 0:
        raise TekDilimError(
            tr(
                "{name} has over {most} cells, as an elevation model would. If it is a geoid "
                "grid, clip it to the work.",
                name=name,
                most=MOST_NODES,
            )
        )
    nodes = _nodes(raster.GetRasterBand(1), window)
    if nodes is None:
        return None
    first, last = (place[3] + (window[1] + row + 0.5) * place[5] for row in (0, len(nodes) - 1))
    west = place[0] + (window[0] + 0.5) * place[1]
    upright = nodes[::-1] if place[5] < 0 else nodes
    geoid = Geoid(name, upright, west, min(first, last), place[1], abs(place[5]))
    is_angular = reference.IsGeographic()
    _check(
        geoid, reference.GetAngularUnits() * GRS80.a if is_angular else reference.GetLinearUnits()
    )
    if in_degrees:
        return geoid
    transformer = Transformer(geographic_crs(TUREF), from_wkt(wkt), QgsCoordinateTransformContext())
    return replace(geoid, project=transformer)


def _is_in_global_degrees(reference: osr.SpatialReference) -> bool:
    return (
        bool(reference.IsGeographic())
        and math.isclose(reference.GetAngularUnits(), DEGREE)
        and abs(reference.GetSemiMajor() - GRS80.a) < 1
    )


def _window(raster: gdal.Dataset, place: tuple[float, ...], in_degrees: bool) -> Window:
    columns, rows = raster.RasterXSize, raster.RasterYSize
    if columns * rows <= MOST_NODES or not in_degrees:
        return 0, 0, columns, rows

    def span(low: float, width: float, origin: float, step: float, count: int) -> tuple[int, int]:
        start, end = sorted((edge - origin) / step for edge in (low, low + width))
        first = max(math.floor(start) - 1, 0)
        return first, min(math.ceil(end) + 1, count) - first

    box = egm96()
    height, width = np.subtract(box.nodes.shape, 1) * (box.north_step, box.east_step)
    left, across = span(box.west, width, place[0], place[1], columns)
    top, down = span(box.south, height, place[3], place[5], rows)
    return left, top, across, down


def _nodes(band: gdal.Band, window: Window) -> Array | None:
    mask = band.GetMaskBand()  # GDAL knows how each format marks no data
    stored, known = band.ReadRaster(*window, buf_type=gdal.GDT_Float32), mask.ReadRaster(*window)
    if stored is None or known is None:
        return None
    nodes = np.frombuffer(stored, np.float32) * (band.GetScale() or 1) + (band.GetOffset() or 0)
    nodes[np.frombuffer(known, np.uint8) == 0] = np.nan
    return without_no_data(nodes).reshape(window[3], window[2])


def _check(geoid: Geoid, metres_per_unit: float) -> None:
    nodes = geoid.nodes
    low, high = float(np.fmin.reduce(nodes, None)), float(np.fmax.reduce(nodes, None))
    is_rough = any(
        (np.abs(np.diff(nodes, axis=axis)) > _STEEPEST * step * metres_per_unit).any()
        for axis, step in enumerate((geoid.north_step, geoid.east_step))
    )
    if is_rough or not _LOWEST <= low <= high <= _HIGHEST:
        raise TekDilimError(
            tr(
                "{name} is no geoid grid: its values, {low} to {high} m, are too large or too "
                "rough. Is it an elevation model? Türkiye's geoid is smooth, and 19 to 41 m high.",
                name=geoid.name,
                low=localized(low, ".1f"),
                high=localized(high, ".1f"),
            )
        )
