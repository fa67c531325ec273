"""A measurement as rows and columns: on screen, for a spreadsheet, and as layers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFields,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt

from ...core.arrays import Array
from ...core.i18n import tr
from ...gis.attributes.fields import Column, as_values, with_columns
from ...gis.attributes.side_fields import AngleUnit, area_columns, side_columns, side_values
from ...gis.crs.systems import crs_of
from ...gis.geometry.wkb import line_through
from ...gis.run_log import RunLog
from .. import formatting
from ..formatting import FormattedValue
from .result import Measurement

SIMPLE_COLUMNS = 4  # the rest are one click away


class _Values(NamedTuple):
    title: str
    values: Array
    show: Callable[[float], FormattedValue]

    def heading(self, gap: str) -> str:
        unit = self.show(0.0).unit
        return f"{self.title}{gap}({unit})" if unit else self.title


class SideTable(QAbstractTableModel):
    """Formats only the cells that are looked at, so a thousand sides cost no more than ten."""

    def __init__(self) -> None:
        super().__init__()
        self._columns: list[_Values] = []
        self._units, self._rows = ("", ""), 0

    def show(self, result: Measurement, length_unit: str, angle_unit: str) -> None:
        sides, rows = result.sides, result.sides.grid_length.size
        length = partial(formatting.length, unit=length_unit)
        angle = partial(formatting.angle, unit=angle_unit, second_decimals=3)
        direction = partial(angle, is_direction=True)
        change = sides.ellipsoid_length - sides.grid_length
        columns = [
            _Values(tr("Grid"), sides.grid_length, length),
            _Values(tr("Ellipsoid"), sides.ellipsoid_length, length),
            _Values(tr("Ground"), sides.ground_length, length),
            _Values(tr("Grid bearing"), sides.bearing, direction),
            _Values("S − s", change, formatting.millimetres),
            _Values("S − s", 1 / sides.line_scale - 1, formatting.ppm),
            _Values(tr("Azimuth"), sides.azimuth, direction),
            _Values(tr("Back azimuth"), sides.back_azimuth, direction),
            _Values(tr("Convergence at the start"), sides.convergence_start, angle),
            _Values(tr("Convergence at the end"), sides.convergence_end, angle),
            _Values(tr("T − t at the start"), sides.arc_to_chord_start, angle),
            _Values(tr("T − t at the end"), sides.arc_to_chord_end, angle),
        ]
        units = length_unit, angle_unit
        if (rows, units) == (self._rows, self._units):  # a reset would lose the scroll position
            self._columns = columns
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(columns) - 1))
        else:
            self.beginResetModel()
            self._columns, self._units, self._rows = columns, units, rows
            self.endResetModel()

    def rowCount(self, _parent: QModelIndex | None = None) -> int:
        return self._rows

    def columnCount(self, _parent: QModelIndex | None = None) -> int:
        return len(self._columns)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return (
            self.text(index.row(), index.column()) if role == Qt.ItemDataRole.DisplayRole else None
        )

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return f"{section + 1}"
        return self._columns[section].heading("\n")

    def text(self, row: int, place: int) -> str:
        column = self._columns[place]
        return column.show(column.values[row]).digits

    def cells(self) -> Iterator[list[str | FormattedValue]]:
        """The headings and every row, for a spreadsheet."""
        yield [tr("Side"), *(column.heading(" ") for column in self._columns)]
        for row in range(self._rows):
            yield [f"{row + 1}", *(column.show(column.values[row]) for column in self._columns)]


def as_layers(result: Measurement, is_gon: bool) -> list[QgsVectorLayer]:
    """Temporary layers in the system: the sides, and the area if there is one."""
    unit, east, north = AngleUnit(is_gon), result.east, result.north
    lines = [line_through(east[i : i + 2], north[i : i + 2]) for i in result.starts]
    layers = [
        _layer(
            tr("Measured sides"), result, lines, side_columns(unit), side_values(result.sides, unit)
        )
    ]
    if result.areas is not None:
        areas = [np.array([area]) for area in vars(result.areas).values()]
        layers.append(_layer(tr("Measured area"), result, [result.shape], area_columns(), areas))
    return layers


def _layer(
    name: str,
    result: Measurement,
    shapes: list[QgsGeometry],
    columns: list[Column],
    values: list[Array],
) -> QgsVectorLayer:
    fields, crs = with_columns(QgsFields(), columns, RunLog()), crs_of(result.system)
    layer = QgsMemoryProviderUtils.createMemoryLayer(name, fields, shapes[0].wkbType(), crs)
    layer.setCrs(crs)
    for index, column in enumerate(columns):
        layer.setFieldAlias(index, column.alias)
    for shape, *attributes in zip(shapes, *map(as_values, values)):
        feature = QgsFeature(fields)
        feature.setGeometry(shape)
        feature.setAttributes(attributes)
        layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return layer
