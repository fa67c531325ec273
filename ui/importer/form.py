"""The import window's controls, and where they stand."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import Qt, pyqtBoundSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from ...core.i18n import tr
from ...core.pointlists.layout import Options
from ...core.pointlists.settings import settings
from ...core.setting_names import setting_name
from ...gis.pointlists.preview import ListPreview
from ..choices import SystemBox, SystemChoices
from ..help import help_button
from ..widgets import CAUTION, SOUND, Text, button, row, shrinkable
from .controls import control_labels
from .fit_box import FitBox
from .pasting import path_in
from .plan import ImportPlan
from .table import ListTable


class ImportForm:
    def __init__(self, window: QWidget, choices: SystemChoices, crs_panel: QWidget) -> None:
        labels = control_labels()
        self.file, self.output = QgsFileWidget(), QgsFileWidget()
        self.file.setFilter(
            f"{tr('Point list')} (*.ncn *.NCN *.csv *.txt *.xyz *.dat *.xlsx *.ods "
            "*.gsi *.GSI *.sdr *.SDR *.gt7 *.gts7 *.raw *.RAW *.rw5 *.RW5);;* (*)"
        )
        self.output.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.output.setFilter("GeoPackage (*.gpkg);;Shapefile (*.shp)")
        self.paste, self.sheet = button(tr("Paste a list")), QComboBox()
        self.table, self.pages = ListTable(), QStackedWidget()
        hint = Text(tr("Drop an NCN, CSV, text or Excel file here, or paste rows with Ctrl+V."))
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        hint.setStyleSheet("border: 2px dashed gray; border-radius: 8px")
        self.pages.addWidget(hint)
        self.pages.addWidget(self.table)
        self.problem, self.warnings, self.operation = Text(is_problem=True), Text(), Text()
        self.warnings.setStyleSheet(CAUTION.style_sheet)
        self.readings = QComboBox()
        self.reset = button(tr("Detect the roles again"))
        self.system, self.fit = SystemBox(choices), FitBox()
        self.keep_crs = QCheckBox(labels["KEEP_LOCAL"])
        self.keep_crs.setToolTip(tr("Common points for a fit must stay on their own datums."))
        for box in (self.system, self.fit):
            self.keep_crs.toggled.connect(box.setDisabled)
        self.set_aside = QCheckBox(labels["REJECTS"])
        self.run, self.close = button(tr("Import the points")), button(tr("Close the window"))
        self.lists = {name: QComboBox() for name in settings()}
        self.first_line = QSpinBox()
        self.first_line.setRange(0, 1_000_000)
        self.first_line.setSpecialValueText(tr("Detect"))
        self.first_line.setKeyboardTracking(False)
        for box in (self.sheet, self.readings):
            shrinkable(box)
        self._arrange(window, crs_panel)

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
        }

    def destination(self, default: Path) -> Path:
        """The file that the user named, or else ``default``. A bare name goes beside that."""
        named = path_in(self.output.filePath())
        return default if named is None else default.parent / named

    def text_boxes(self) -> list[QWidget]:
        """The controls that would take Ctrl+V for themselves."""
        return [self.file.lineEdit(), self.output.lineEdit(), self.first_line]

    def setting_signals(self) -> list[pyqtBoundSignal]:
        """Those after which the list must be looked at again."""
        return [
            *(box.currentIndexChanged for box in self.lists.values()),
            self.first_line.valueChanged,
            self.set_aside.toggled,
            self.keep_crs.toggled,
            self.system.picked,
            self.fit.changed,
        ]

    def reset_options(self, sheets: list[str]) -> None:
        """Detect everything again, for a new list that has these sheets."""
        self.first_line.setValue(0)
        for box in self.lists.values():
            box.setCurrentIndex(0)
        self.sheet.clear()
        self.sheet.addItems(sheets)
        self.sheet.setVisible(len(sheets) > 1)

    def show_preview(
        self, preview: ListPreview, roles: list[str] | None, plan: ImportPlan | None
    ) -> None:
        """``roles`` are the user's own, if any. Without a plan, nothing can be imported."""
        self.pages.setCurrentIndex(int(preview.sample is not None))
        self.table.display(preview, roles)
        self.reset.setVisible(roles is not None)
        self.readings.clear()
        self.readings.addItem(tr("Choose a reading…"))
        for meaning, guessed_roles in preview.guesses:
            self.readings.addItem(meaning, guessed_roles)
        self.readings.setVisible(bool(preview.guesses))
        bad_rows = "" if self.set_aside.isChecked() else _describe_bad_rows(preview.bad)
        self.problem.show_text(preview.problem or bad_rows)
        warnings = dict.fromkeys([*(plan.warnings if plan else []), *preview.log.warnings])
        self.warnings.show_text("\n".join(list(warnings)[:3]))
        self._show_operation(plan)
        self.run.setEnabled(plan is not None and not bad_rows)

    def browse_from(self, folder: Path) -> None:
        """Where the browse buttons start while their boxes are empty."""
        for box in (self.file, self.output):
            box.setDefaultRoot(str(folder))

    def show_destination(self, default: Path | None) -> None:
        line = self.output.lineEdit()
        line.setPlaceholderText(str(default or tr("A new GeoPackage beside the project")))

    def _show_operation(self, plan: ImportPlan | None) -> None:
        text = plan.summary() if plan else ""
        if plan is not None and plan.is_coarse:
            advice = tr(
                "For centimetre accuracy, use a fit. If these are the common points of one, tick "
                "“Keep the list in its own CRS”."
            )
            text = f"{text} {advice}"
        self.operation.setStyleSheet((SOUND if plan and plan.is_sound else CAUTION).style_sheet)
        self.operation.show_text(text)

    def _arrange(self, window: QWidget, crs_panel: QWidget) -> None:
        labels, overrides = control_labels(), QGridLayout()
        overrides.setVerticalSpacing(0)
        for column, (name, setting) in enumerate(settings().items()):
            self.lists[name].addItems(list(setting.entries.values()))
            shrinkable(self.lists[name])
            self.lists[name].setMinimumContentsLength(7)
            overrides.addWidget(QLabel(setting.label), 0, column)
            overrides.addWidget(self.lists[name], 1, column)
        overrides.addWidget(QLabel(labels["FIRST_LINE"]), 0, len(self.lists))
        overrides.addWidget(self.first_line, 1, len(self.lists))
        left = QVBoxLayout()
        left.addLayout(row([self.file, self.sheet, self.paste], 0))
        left.addWidget(self.pages, 1)
        for widget in (self.problem, self.readings, self.warnings):
            left.addWidget(widget)
        left.addWidget(self.reset, 0, Qt.AlignmentFlag.AlignLeft)
        left.addLayout(overrides)
        middle = QHBoxLayout()
        middle.addLayout(left, 1)
        middle.addWidget(crs_panel)
        whole = QVBoxLayout(window)
        whole.addLayout(middle, 1)
        target = row([QLabel(tr("System")), self.system, QLabel(labels["FIT"]), self.fit])
        target.setStretchFactor(self.system, 1)
        target.setStretchFactor(self.fit, 1)
        target.addWidget(self.keep_crs)
        whole.addLayout(target)
        whole.addWidget(self.operation)
        last_row = [QLabel(tr("Save in")), self.output, self.set_aside, self.run, self.close]
        whole.addLayout(row([*last_row, help_button("guide/import-a-list")], 1))


def _describe_bad_rows(reasons: dict[int, str]) -> str:
    """How many there are, and the first one's fault. Empty if there are none."""
    if not reasons:
        return ""
    line = min(reasons)
    count = tr(
        "{count} row(s) cannot be read. Correct them in the file, or where you copied them from, "
        "or tick {setting}.",
        setting=setting_name("REJECTS"),
        count=len(reasons),
    )
    return count + "\n" + tr("Line {line}: {reason}", line=line, reason=reasons[line])
