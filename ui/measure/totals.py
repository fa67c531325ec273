"""A measurement's lengths and areas on the grid, the ellipsoid and the ground."""

from __future__ import annotations

import math

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QGridLayout, QLabel, QWidget

from ...core.i18n import MISSING, tr
from .. import formatting
from ..formatting import FormattedValue
from ..units import UnitBox, Units
from ..widgets import Text, row
from .result import Measurement

_RIGHT = Qt.AlignmentFlag.AlignRight


class Totals(QWidget):
    def __init__(self, units: Units, corner: QWidget) -> None:
        """``corner`` stands above the names, in line with the units."""
        super().__init__()
        self._units, self._surfaces = units, [tr("Grid"), tr("Ellipsoid"), tr("Ground")]
        self.length_unit, self.area_unit = UnitBox(units, "length"), UnitBox(units, "area")
        self.lengths = [_figure_label(is_bold=True) for _ in self._surfaces]
        self.areas = [_figure_label(is_bold=True) for _ in self._surfaces]
        self.reduction = _figure_label(is_bold=False)
        self.rows: list[list[str | FormattedValue]] = []  # what is shown, for a spreadsheet
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.addWidget(corner, 0, 0, Qt.AlignmentFlag.AlignLeft)
        for line, name in enumerate(self._surfaces, 1):
            grid.addWidget(QLabel(name), line, 0)
        # Room for the country's outline, so that the map never narrows in mid-measurement
        columns = (
            (self.length_unit, self.lengths, formatting.length(1e7, "km")),
            (self.area_unit, self.areas, formatting.area(8e11, "donum")),
        )
        for column, (box, labels, widest) in enumerate(columns, 1):
            grid.addWidget(box, 0, column, _RIGHT)
            for line, label in enumerate(labels, 1):
                label.setMinimumWidth(label.fontMetrics().horizontalAdvance(f"{widest} "))
                grid.addWidget(label, line, column)
        grid.addLayout(row([QLabel(tr("Reduction S − s")), self.reduction], 1), 4, 0, 1, 3)

    def show_result(self, result: Measurement, with_areas: bool) -> None:
        sides = result.sides
        metres = [
            lengths.sum() if lengths.size else math.nan
            for lengths in (sides.grid_length, sides.ellipsoid_length, sides.ground_length)
        ]
        square_metres = vars(result.areas).values() if result.areas else [math.nan] * 3
        lengths = [formatting.length(value, self._units["length"]) for value in metres]
        areas = [formatting.area(value, self._units["area"]) for value in square_metres]
        for label, figure in zip(self.lengths + self.areas, lengths + areas):
            label.setText(str(figure))
        self.area_unit.setVisible(with_areas)
        for label in self.areas:
            label.setVisible(with_areas)
        on_grid, on_ellipsoid, _ = metres
        change = on_ellipsoid - on_grid
        self.reduction.setText(
            f"{formatting.millimetres(change)} ({formatting.ppm(change / on_grid)})"
            if on_grid > 0
            else MISSING
        )
        shown = lengths + areas if with_areas else lengths
        names = [f"{kind} ({on})" for kind in (tr("Length"), tr("Area")) for on in self._surfaces]
        self.rows = [[name, one, one.unit] for name, one in zip(names, shown)]


def _figure_label(is_bold: bool) -> Text:
    label = Text()
    label.setWordWrap(False)
    label.setAlignment(_RIGHT | Qt.AlignmentFlag.AlignVCenter)
    font = label.font()
    font.setBold(is_bold)
    label.setFont(font)
    return label
