"""The measuring dock's widgets, and how they are laid out."""

from __future__ import annotations

from qgis.core import QgsMapLayerProxyModel
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLabel,
    QTableView,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ...core.i18n import tr
from ..choices import SystemBox, SystemChoices
from ..formatting import FormattedValue
from ..geoid_box import GeoidBox
from ..help import help_button
from ..point_box import PointBox
from ..units import UnitBox, Units
from ..widgets import Text, button, entry, row, shrinkable, yielding
from .result import Measurement
from .table import SIMPLE_COLUMNS, SideTable
from .totals import Totals

LINE, AREA, FEATURE = range(3)


class MeasurePanel(QWidget):
    """Totals, buttons and remarks are always in sight. The rest shares the pages between them."""

    def __init__(self, choices: SystemChoices, units: Units) -> None:
        super().__init__()
        self._units = units
        self.system, self.mode, self.method = SystemBox(choices), QComboBox(), QComboBox()
        self.mode.addItems([tr("Line"), tr("Area"), tr("Feature")])
        self.method.addItems([tr("Exact"), tr("Series")])
        self.totals, self.angle_unit = Totals(units, self.mode), UnitBox(units, "angle")
        self.height_edit = entry(tr("Orthometric H"))
        self.geoid = GeoidBox()
        self.geoid_edit = entry(tr("0 if the heights are ellipsoidal"))
        self.dem = QgsMapLayerComboBox()
        self.dem.setFilters(QgsMapLayerProxyModel.Filter.RasterLayer)
        self.dem.setAllowEmptyLayer(True)
        self.dem.setLayer(None)
        shrinkable(self.dem)
        self.add_button, self.clear_button = button(tr("Add")), button(tr("Clear"))
        self.copy_button, self.save_button = button(tr("Copy")), button(tr("Save as layer"))
        self.point = PointBox(self.add_button)
        self.problem, self.remarks = Text(is_problem=True), Text()
        self.all_columns = QCheckBox(tr("All columns"))
        self.table, self.view, self.pages = SideTable(), QTableView(), QTabWidget()
        self.view.setModel(self.table)
        self.view.horizontalHeader().setResizeContentsPrecision(0)  # the visible rows only
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        yielding(self.view, 5)
        self._lay_out()
        self.all_columns.toggled.connect(self.fit_columns)
        self.view.verticalScrollBar().valueChanged.connect(self.fit_columns)
        self.table.modelReset.connect(self.fit_columns)
        self.table.modelReset.connect(self.view.scrollToBottom)

    def show_result(self, result: Measurement) -> None:
        mode = self.mode.currentIndex()
        self.totals.show_result(result, mode == AREA or result.areas is not None)
        self.point.setVisible(mode != FEATURE)
        self.table.show(result, self._units["length"], self._units["angle"])

    def summary(self) -> list[list[str | FormattedValue]]:
        """What was measured how, and the totals as they are shown."""
        height = self.height_edit.text().strip()
        return [
            [tr("System"), self.system.currentText()],
            [tr("Method"), self.method.currentText()],
            *([[tr("Orthometric height H (m)"), height]] if height else []),
            *self.totals.rows,
        ]

    def fit_columns(self) -> None:
        for column in range(self.table.columnCount()):
            self.view.setColumnHidden(
                column, column >= SIMPLE_COLUMNS and not self.all_columns.isChecked()
            )
        self.view.resizeColumnsToContents()

    def _lay_out(self) -> None:
        self.pages.setDocumentMode(True)
        self.pages.addTab(self._sides_page(), tr("Sides and vertices"))
        self.pages.addTab(self._heights_page(), tr("Height and method"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 3)
        layout.setSpacing(4)
        layout.addLayout(row([QLabel(tr("Measured in")), self.system], 1))
        layout.addWidget(self.totals)
        layout.addWidget(self.problem)
        layout.addWidget(self.pages, 1)
        layout.addWidget(self.remarks)
        buttons = [self.copy_button, self.save_button, self.clear_button]
        layout.addLayout(row([*buttons, help_button("guide/measure")]))

    def _sides_page(self) -> QWidget:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 3, 0, 0)
        layout.setSpacing(3)
        layout.addLayout(row([self.view]), 1)
        layout.addLayout(row([self.all_columns, self.angle_unit], 0))
        layout.addWidget(self.point)
        return page

    def _heights_page(self) -> QWidget:
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(0, 3, 0, 0)
        form.setVerticalSpacing(3)
        form.addRow(tr("Orthometric height H (m)"), self.height_edit)
        form.addRow(tr("Elevation model (m)"), self.dem)
        form.addRow(tr("Geoid model"), self.geoid)
        form.addRow(tr("Or one geoid height N (m)"), self.geoid_edit)
        form.addRow(tr("Method"), self.method)
        return page
