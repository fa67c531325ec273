"""A picture of a grid's scale error over a region, for the dialog and the report."""

from __future__ import annotations

import math

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from ...core.area_of_use import Area
from ...core.arrays import Array, Pair
from ...core.distortion import TissotFunction
from ..reading.turkiye import outline

# ColorBrewer's RdBu (Brewer and Harrower): blue where the grid is too short, red where too long.
COLOURS = ("#2166ac", "#67a9cf", "#d1e5f0", "#f7f7f7", "#fddbc7", "#ef8a62", "#b2182b")

_COLUMNS = 240
_DOTS_ACROSS = 800
_FEW = 300  # points, which are then drawn large
_BANDS = 10  # steps of colour on each side of zero


def round_up(value: float) -> float:
    """The next round number at or above a positive value."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= value)


def colour_at(share: float) -> QColor:
    """The colour for a value from −1 to 1."""
    return QColor(*(int(channel) for channel in _channels(np.array(share))))


def colours_of(share: Array) -> Array:
    """The same as opaque ARGB, in bands; transparent for NaN."""
    banded = (np.floor(np.clip(np.nan_to_num(share), -1, 0.999) * _BANDS) + 0.5) / _BANDS
    red, green, blue = _channels(banded)
    return np.where(np.isnan(share), 0, 0xFF000000 | red << 16 | green << 8 | blue).astype(
        np.uint32
    )


def _channels(share: Array) -> list[Array]:
    stops = np.linspace(-1, 1, len(COLOURS))
    channels = np.array([QColor(colour).getRgb()[:3] for colour in COLOURS]).T
    return [np.interp(share, stops, values).astype(np.uint32) for values in channels]


def image_of(pixels: Array) -> QImage:
    """An image that owns a copy of rows of ARGB values."""
    rows, columns = pixels.shape
    return QImage(pixels.tobytes(), columns, rows, QImage.Format.Format_ARGB32).copy()


class ScaleMap:
    """A box of longitudes and latitudes, with Türkiye's outline for orientation.

    ``area`` is a region's outline, as points so close that they draw as lines.
    """

    def __init__(self, bounds: Area, area: Pair | None = None) -> None:
        margin = max(bounds.east - bounds.west, bounds.north - bounds.south, 0.01) * 0.04
        self._box = QRectF(
            QPointF(bounds.west - margin, bounds.south - margin),
            QPointF(bounds.east + margin, bounds.north + margin),
        )
        squeeze = math.cos(math.radians(self._box.center().y()))
        self.aspect = self._box.width() * squeeze / self._box.height()
        size = np.clip([_COLUMNS * self.aspect, _COLUMNS / self.aspect], 8, _COLUMNS).astype(int)
        across, down = ((np.arange(count) + 0.5) / count for count in size)
        self._lon, self._lat = np.meshgrid(
            self._box.left() + across * self._box.width(),
            self._box.bottom() - down * self._box.height(),
        )
        self._outline = QPainterPath()
        for part in outline().asGeometryCollection():
            self._outline.addPolygon(QPolygonF(part.asQPolygonF()))
        self._area = QPolygonF() if area is None else self._thinned(*area)

    def colouring(self, tissot_at: TissotFunction, limit: float) -> QImage:
        """The error as colours, which reach their deepest at ``limit`` ppm."""
        error = tissot_at(self._lon.ravel(), self._lat.ravel()).error()
        return image_of(colours_of(error / limit).reshape(self._lon.shape))

    def paint(self, painter: QPainter, room: QRectF, colouring: QImage) -> None:
        """Draw as large as fits, in the middle of the room."""
        frame = QRectF(
            0, 0, *(min(room.width(), room.height() * self.aspect) / k for k in (1, self.aspect))
        )
        frame.moveCenter(room.center())
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform
        )
        painter.setClipRect(frame)
        painter.drawImage(frame, colouring)
        to_frame = QTransform().translate(frame.left(), frame.bottom())
        to_frame.scale(frame.width() / self._box.width(), -frame.height() / self._box.height())
        to_frame.translate(-self._box.left(), -self._box.top())
        country = Qt.GlobalColor.black if self._area.isEmpty() else Qt.GlobalColor.darkGray
        painter.strokePath(to_frame.map(self._outline), QPen(QColor(country), 0.9))
        pen = QPen(QColor(Qt.GlobalColor.black), 5 if self._area.size() < _FEW else 1.5)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(pen)
        painter.drawPoints(to_frame.map(self._area))
        painter.restore()

    def _thinned(self, lon: Array, lat: Array) -> QPolygonF:
        """At most about one point a pixel."""
        step = max(self._box.width(), self._box.height()) / _DOTS_ACROSS
        kept = np.unique(np.round(lon / step) + 1j * np.round(lat / step), return_index=True)[1]
        return QPolygonF(list(map(QPointF, lon[kept].tolist(), lat[kept].tolist())))
