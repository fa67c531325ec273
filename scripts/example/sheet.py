"""The example's scanned sheet: 70 cm by 50 cm at 1:1000, on ED50 / TM30, as a palette GeoTIFF."""

from __future__ import annotations

from itertools import product
from pathlib import Path

import numpy as np
from osgeo import gdal, osr
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter, QPen, QPolygonF

from ...core.arrays import Array
from .truth import ED50_TM30
from .village import Block

WEST, SOUTH, EAST, NORTH = 627_900, 4_386_200, 628_600, 4_386_700  # the frame
GRID_STEP = 100

_MARGIN, _CELL = 50, 0.4  # metres
_PAPER, _INK, _SHADES = np.array([244, 236, 214]), np.array([58, 44, 34]), 4


def write_sheet(path: Path, blocks: list[Block]) -> None:
    width, height = (round((size + 2 * _MARGIN) / _CELL) for size in (EAST - WEST, NORTH - SOUTH))
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _draw_frame(painter)
    _draw_grid(painter)
    _draw_parcels(painter, blocks)
    painter.end()
    pixels = np.frombuffer(image.constBits().asstring(4 * width * height), np.uint8)
    darkness = 1 - pixels.reshape(height, width, 4)[..., 1] / 255
    _save(path, np.round(darkness * (_SHADES - 1)).astype(np.uint8))


def _pixel(east: float, north: float) -> QPointF:
    return QPointF((east - WEST + _MARGIN) / _CELL, (NORTH + _MARGIN - north) / _CELL)


def _frame(beyond: float = 0) -> QRectF:
    return QRectF(_pixel(WEST - beyond, NORTH + beyond), _pixel(EAST + beyond, SOUTH - beyond))


def _write(
    painter: QPainter, text: str, east: float, north: float, size: int, turn: float = 0
) -> None:
    """Text that is centred on a place. Its size is in pixels."""
    font = QFont("DejaVu Serif")
    font.setPixelSize(size)
    painter.save()
    painter.setFont(font)
    painter.translate(_pixel(east, north))
    painter.rotate(turn)
    painter.drawText(QRectF(-1000, -50, 2000, 100), Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()


def _draw_frame(painter: QPainter) -> None:
    for beyond, thickness in ((0, 2), (16, 5)):
        painter.setPen(QPen(QColor("black"), thickness))
        painter.drawRect(_frame(beyond))
    middle = (WEST + EAST) / 2
    _write(painter, "ÖRNEK KADASTRO PAFTASI", middle, NORTH + 32, 44)
    footer = "1/1000   ·   ED50, 3°, DOM 30   ·   Veriler uydurmadır / The data are made up"
    _write(painter, footer, middle, SOUTH - 32, 30)


def _draw_grid(painter: QPainter) -> None:
    """A cross at every 100 m, and its coordinates between the two frames."""
    easts, norths = range(WEST, EAST + 1, GRID_STEP), range(SOUTH, NORTH + 1, GRID_STEP)
    painter.setPen(QPen(QColor("black"), 2))
    for east, north in product(easts[1:-1], norths[1:-1]):
        painter.drawLine(_pixel(east - 6, north), _pixel(east + 6, north))
        painter.drawLine(_pixel(east, north - 6), _pixel(east, north + 6))
    for east, (edge, outwards) in product(easts[1:-1], ((SOUTH, -1), (NORTH, 1))):
        painter.drawLine(_pixel(east, edge), _pixel(east, edge - 6 * outwards))
        _write(painter, f"{east:,}".replace(",", " "), east, edge + 8 * outwards, 22)
    for north, (edge, outwards) in product(norths[1:-1], ((WEST, -1), (EAST, 1))):
        painter.drawLine(_pixel(edge, north), _pixel(edge - 6 * outwards, north))
        _write(painter, f"{north:,}".replace(",", " "), edge + 8 * outwards, north, 22, turn=-90)


def _draw_parcels(painter: QPainter, blocks: list[Block]) -> None:
    painter.setClipRect(_frame())
    painter.setPen(QPen(QColor("black"), 2.2))
    for block in blocks:
        for number, corners in enumerate(block.parcels, 1):
            painter.drawPolygon(QPolygonF([_pixel(*corner) for corner in corners]))
            east, north = corners.mean(axis=0)
            if not block.is_digitised:  # the layer's own labels would fall on these
                _write(painter, f"{block.number}/{number}", east, north, 22)


def _save(path: Path, shades: Array) -> None:
    height, width = shades.shape
    options = ["COMPRESS=DEFLATE", "ZLEVEL=9", "BLOCKYSIZE=256", "NBITS=2"]
    scan = gdal.GetDriverByName("GTiff").Create(str(path), width, height, 1, gdal.GDT_Byte, options)
    crs, palette = osr.SpatialReference(), gdal.ColorTable()
    crs.ImportFromEPSG(ED50_TM30)
    for index, colour in enumerate(np.linspace(_PAPER, _INK, _SHADES).astype(int).tolist()):
        palette.SetColorEntry(index, tuple(colour))
    scan.SetSpatialRef(crs)
    scan.SetGeoTransform((WEST - _MARGIN, _CELL, 0, NORTH + _MARGIN, 0, -_CELL))
    band = scan.GetRasterBand(1)
    band.SetColorTable(palette)
    band.WriteRaster(0, 0, width, height, shades.tobytes())
    scan.FlushCache()
