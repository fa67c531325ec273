"""The import window's controls, and where they stand."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QSpinBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ...core.i18n import tr
from ...core.pointlists.layout import Options
from ...core.pointlists.settings import settings
from ..choices import SystemBox, SystemChoices
from ..widgets import Text, button, row, shrinkable
from .table import ListTable


class ImportForm:
    def __init__(self, window: QWidget, choices: SystemChoices, small_map: QWidget) -> None:
        self.file, self.output = QgsFileWidget(), QgsFileWidget()
        self.file.setFilter(
            f"{tr('Point list')} (*.ncn *.NCN *.csv *.txt *.xyz *.dat *.xlsx *.ods "
            "*.gsi *.GSI *.sdr *.SDR *.gt7 *.gts7 *.raw *.RAW *.rw5 *.RW5);;* (*)"
        )
        self.output.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.output.setFilter("GeoPackage (*.gpkg);;Shapefile (*.shp)")
        output_line = self.output.lineEdit()
        output_line.setPlaceholderText(tr("A temporary layer"))
        self.paste, self.sheet = button(tr("Paste a list")), QComboBox()
        self.table, self.pages = ListTable(), QStackedWidget()
        hint = Text(tr("Drop an NCN, CSV, text or Excel file here, or paste rows with Ctrl+V."))
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        hint.setStyleSheet("border: 2px dashed gray; border-radius: 8px")
        self.pages.addWidget(hint)
        self.pages.addWidget(self.table)
        self.problem, self.warnings, self.place = Text(is_problem=True), Text(), Text()
        self.warnings.setStyleSheet("color: #5f4300; background: #fff3cd; padding: 3px")
        self.readings = QComboBox()
        self.reset = button(tr("Detect the roles again"))
        self.crs, self.candidates = QgsProjectionSelectionWidget(), QListWidget()
        self.crs.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
        self.crs.setNotSetText(tr("Not known yet"))
        self.candidates.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.system = SystemBox(choices)
        self.set_aside = QCheckBox(tr("Set bad rows aside in a table"))
        self.run, self.close = button(tr("Import the points")), button(tr("Close the window"))
        self.lists = {name: QComboBox() for name in settings()}
        self.first_line = QSpinBox()
        self.first_line.setRange(0, 1_000_000)
        self.first_line.setSpecialValueText(tr("Detect"))
        self.first_line.setKeyboardTracking(False)
        for box in (self.sheet, self.readings):
            shrinkable(box)
        self._arrange(window, small_map)

    def options(self, roles: list[str] | None) -> Options:
        chosen = {
            setting.option: list(setting.entries)[self.lists[name].currentIndex()]
            for name, setting in settings().items()
        }
        return Options(
            **chosen,
            first_line=self.first_line.value() or None,
            columns=", ".join(roles) if roles else None,
            sheet=self.sheet.currentText() or None,
        )

    def parameters(self, roles: list[str] | None) -> dict[str, Any]:
        """The same settings, as the algorithm takes them."""
        options = self.options(roles)
        return {
            **{name: box.currentIndex() for name, box in self.lists.items()},
            "FIRST_LINE": options.first_line or 0,
            "COLUMNS": options.columns or "",
            "SHEET": options.sheet or "",
            "OUTPUT": self.output.filePath() or "TEMPORARY_OUTPUT",
            **({"REJECTS": "TEMPORARY_OUTPUT"} if self.set_aside.isChecked() else {}),
        }

    def _arrange(self, window: QWidget, small_map: QWidget) -> None:
        overrides = QGridLayout()
        overrides.setVerticalSpacing(0)
        for column, (name, setting) in enumerate(settings().items()):
            self.lists[name].addItems(list(setting.entries.values()))
            shrinkable(self.lists[name])
            self.lists[name].setMinimumContentsLength(7)
            overrides.addWidget(QLabel(setting.label), 0, column)
            overrides.addWidget(self.lists[name], 1, column)
        overrides.addWidget(QLabel(tr("First point's line")), 0, len(self.lists))
        overrides.addWidget(self.first_line, 1, len(self.lists))
        left = QVBoxLayout()
        left.addLayout(row([self.file, self.sheet, self.paste], 0))
        left.addWidget(self.pages, 1)
        for widget in (self.problem, self.readings, self.warnings):
            left.addWidget(widget)
        left.addWidget(self.reset, 0, Qt.AlignmentFlag.AlignLeft)
        left.addLayout(overrides)
        side = QWidget()
        side.setFixedWidth(320)
        right = QVBoxLayout(side)
        right.setContentsMargins(0, 0, 0, 0)
        for part in (
            QLabel(tr("The list's CRS")),
            self.crs,
            self.place,
            self.candidates,
            small_map,
        ):
            right.addWidget(part)
        middle = QHBoxLayout()
        middle.addLayout(left, 1)
        middle.addWidget(side)
        whole = QVBoxLayout(window)
        whole.addLayout(middle, 1)
        target = [QLabel(tr("System")), self.system, QLabel(tr("Save in")), self.output]
        whole.addLayout(row([*target, self.set_aside, self.run, self.close], 3))
