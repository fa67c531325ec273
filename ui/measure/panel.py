"""The measuring dock's widgets, and how they are laid out."""

from __future__ import annotations

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QGridLayout,
    QLabel,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from ...core.i18n import tr
from ..choices import Choices, SystemBox
from ..widgets import MISSING, Text, UnitBox, button, entry, fixed, row, shrinkable
from .sketch import Result
from .table import SIMPLE_COLUMNS, SideTable


class Panel(QWidget):
    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self.system, self.mode, self.method, self.unit = (
            SystemBox(choices),
            QComboBox(),
            QComboBox(),
            UnitBox(),
        )
        self.mode.addItems([tr("Line"), tr("Area")])
        self.method.addItems([tr("Exact"), tr("Series")])
        self.height_edit = entry(tr("Height (m)"))
        self.geoid_edit = entry(tr("0 if the heights are ellipsoidal"))
        self.dem = QgsMapLayerComboBox()
        self.dem.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.dem.setAllowEmptyLayer(True)
        self.dem.setLayer(None)
        shrinkable(self.dem)
        self.east_edit, self.north_edit = (
            entry(tr("East (Y, sağa) (m)")),
            entry(tr("North (X, yukarı) (m)")),
        )
        self.add_button, self.clear_button = button(tr("Add")), button(tr("Clear"))
        self.copy_button, self.save_button = button(tr("Copy")), button(tr("Save as layer"))
        self.problem, self.remarks, self.reduction = Text(is_problem=True), Text(), Text()
        self.everything = QCheckBox(tr("All columns"))
        self.table, self.view = SideTable(), QTableView()
        self.view.setModel(self.table)
        self.view.horizontalHeader().setResizeContentsPrecision(0)  # the visible rows only
        self.view.setMinimumHeight(6 * self.fontMetrics().height())
        self.options = QgsCollapsibleGroupBoxBasic(tr("Height, method and angles"))
        self._surfaces = [tr("Grid"), tr("Ellipsoid"), tr("Ground")]
        self.lengths, self.areas = ([Text() for _ in self._surfaces] for _ in range(2))
        self._lay_out()
        self.everything.toggled.connect(self.fit_columns)
        self.table.modelReset.connect(self.fit_columns)
        self.table.modelReset.connect(self.view.scrollToBottom)

    def show_result(self, result: Result) -> None:
        sides = result.sides
        totals = sides.grid_length.sum(), sides.ellipsoid_length.sum(), sides.ground_length.sum()
        areas = list(vars(result.areas).values()) if result.areas else [float("nan")] * 3
        for labels, values, unit in ((self.lengths, totals, "m"), (self.areas, areas, "m²")):
            for label, value in zip(labels, values):
                text = fixed(value, 3)
                label.setText(
                    f"{text} {unit}" if text != MISSING and sides.grid_length.size else MISSING
                )
        for label in self.areas:
            label.setVisible(self.mode.currentIndex() == 1)
        change = totals[1] - totals[0]
        shown = (
            f"{fixed(change * 1e3, 1)} mm ({fixed(change / totals[0] * 1e6, 2)} ppm)"
            if totals[0] > 0
            else MISSING
        )
        self.reduction.setText(shown)
        self.table.show(result, self.unit.unit)

    def summary(self) -> list[tuple[str, str]]:
        """The totals as they are shown."""
        measured = [self.lengths, *([self.areas] if self.mode.currentIndex() else [])]
        return [
            (tr("System"), self.system.system.name),
            (tr("Method"), self.method.currentText()),
            *(
                (name, label.text())
                for labels in measured
                for name, label in zip(self._surfaces, labels)
            ),
        ]

    def fit_columns(self) -> None:
        for column in range(self.table.columnCount()):
            self.view.setColumnHidden(
                column, column >= SIMPLE_COLUMNS and not self.everything.isChecked()
            )
        self.view.resizeColumnsToContents()

    def _lay_out(self) -> None:
        totals = QGridLayout()
        totals.setColumnStretch(0, 1)
        totals.setHorizontalSpacing(self.fontMetrics().height())
        for line, name in enumerate([*self._surfaces, tr("Reduction S − s")]):
            totals.addWidget(QLabel(name), line, 0)
        for column, labels in enumerate((self.lengths, self.areas), 1):
            for line, label in enumerate(labels):
                font = label.font()
                font.setBold(True)
                label.setFont(font)
                totals.addWidget(label, line, column)
        totals.addWidget(self.reduction, 3, 1, 1, 2)
        for label in (*self.lengths, *self.areas, self.reduction):
            label.setWordWrap(False)
            label.setAlignment(Qt.AlignmentFlag.AlignRight)
        form = QFormLayout(self.options)
        form.addRow(tr("Height (m)"), self.height_edit)
        form.addRow(tr("Elevation model (m)"), self.dem)
        form.addRow(tr("Geoid height N (m)"), self.geoid_edit)
        form.addRow(tr("Method"), self.method)
        form.addRow(tr("Angles"), self.unit)
        self.options.setCollapsed(True)
        layout = QVBoxLayout(self)
        layout.addLayout(row([QLabel(tr("Measured in")), self.system, self.mode], 1))
        layout.addLayout(totals)
        layout.addWidget(self.problem)
        layout.addWidget(self.view, 1)
        layout.addLayout(
            row([self.everything, self.copy_button, self.save_button, self.clear_button], 0)
        )
        layout.addLayout(row([self.east_edit, self.north_edit, self.add_button]))
        layout.addWidget(self.options)
        layout.addWidget(self.remarks)
