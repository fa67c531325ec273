"""Sheets as polygons whose edges follow the graticule, and how an index of them looks."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from qgis.core import (
    QgsFillSymbol,
    QgsGeometry,
    QgsPalLayerSettings,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.sheets import FINEST, SOUTH, WEST, Sheet, per_degree
from ..crs.transformer import Transformer
from ..geometry.wkb import polygon_through

_COLOUR = "#a03a00"


def frames(sheets: Sequence[Sheet], from_degrees: Transformer) -> list[QgsGeometry]:
    """Sheets of one scale. Every 1:500 corner on an edge is a vertex, so scales fit together."""
    size = FINEST // per_degree(sheets[0].scale)
    rising, level = np.arange(size), np.zeros(size, int)
    east = np.concatenate([rising, level + size, size - rising, level, [0]])
    north = np.concatenate([level, rising, level + size, size - rising, [0]])
    columns, rows = size * np.array([(sheet.column, sheet.row) for sheet in sheets]).T
    lon = (WEST * FINEST + columns[:, None] + east) / FINEST
    lat = (SOUTH * FINEST + rows[:, None] + north) / FINEST
    x, y = from_degrees(lon.ravel(), lat.ravel())
    if np.isnan(x).any():
        raise TekDilimError(tr("Some sheets lie beyond the reach of the CRS. Choose another."))
    return list(map(polygon_through, x.reshape(lon.shape), y.reshape(lon.shape)))


def style_index(layer: QgsVectorLayer) -> None:
    """Frames that leave the map in sight, each with its name wherever that fits inside."""
    symbol = {"style": "no", "outline_color": _COLOUR, "outline_width": "0.3"}
    layer.renderer().setSymbol(QgsFillSymbol.createSimple(symbol))
    text = QgsTextFormat()
    text.setSize(9)
    text.setColor(QColor(_COLOUR))
    text.buffer().setEnabled(True)
    labels = QgsPalLayerSettings()
    labels.fieldName = "sheet"
    labels.placement = QgsPalLayerSettings.Placement.OverPoint
    labels.fitInPolygonOnly = True
    labels.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
