"""Fits a datum on common points, and makes the result the project's fit."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsMessageBar
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from ...core.datum import ED50, TUREF
from ...core.errors import TekDilimError
from ...core.fit.labels import model_labels
from ...core.fit.storage import read_fit
from ...core.i18n import tr
from ...core.setting_names import quoted_label
from ...core.zones import zone_of_system
from ...gis.crs.epsg import CODES
from ...gis.crs.project_fits import is_within_one_datum, keep_fit
from ...gis.crs.systems import Crs, CrsInfo
from ...gis.new_files import free_path
from ..help import help_button
from ..tasks import Outcome, Tasks
from ..widgets import Text, button, row, yielding
from .datum_box import confirm_replacing
from .fit_side import FitSide

_SAME_ZONE = 20_000  # metres between two lists' middles; the next zone's numbers are 250 km away
_MOST_PROBLEMS = 4  # that stand out above the findings, where any others go


def _labels() -> dict[str, str]:
    """The controls that messages cite, by the ids of the parameters that they stand for."""
    return {
        "EXCLUDE": tr("Points to exclude"),
        "KEEP": tr("Points to keep, even as blunders"),
        "LOCAL_SOURCE": tr("A local grid"),
        "TARGET_FIRST": tr("The list gives the new datum first"),
    }


class FitDialog(QDialog):
    """``kept`` gives the run's ``Outcome`` and the report's path, once the project has the fit."""

    kept = pyqtSignal(object, object)

    def __init__(self, parent: QWidget, bar: QgsMessageBar) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Fit on common points"))
        self.setWindowModality(Qt.WindowModality.WindowModal)
        controls = {key: quoted_label(label) for key, label in _labels().items()}
        self.tasks, self._folder = Tasks(lambda: bar, controls), Path()
        self._inputs: list[QgsVectorLayer] = []  # alive while the task runs
        self._unconfirmed: Outcome | None = None  # a fit with warnings, which waits for the user
        self.source = FitSide(tr("Old datum or local grid"), is_source=True)
        self.target = FitSide(tr("New datum"), is_source=False)
        self.target_first = QCheckBox(_labels()["TARGET_FIRST"])
        self.target_first.toggled.connect(self.source.take_second_pair)
        self.model, self.excluded, self.retained = QComboBox(), QLineEdit(), QLineEdit()
        self.model.addItems(model_labels().values())
        for names in (self.excluded, self.retained):
            names.setPlaceholderText(tr("Names, between semicolons"))
            names.textEdited.connect(lambda: self._clear_outcome())
        self.findings, self.problem = QPlainTextEdit(), Text(is_problem=True)
        self.findings.setReadOnly(True)
        self.fit_button = button(tr("Fit"), self._fit)
        self.keep_button = button(tr("Use this fit"), self._keep_unconfirmed)
        self._lay_out()
        self.source.changed.connect(lambda: self.target.follow(self.source.both_pairs))
        for signal in (self.source.changed, self.source.crs_picked, self.target.changed):
            signal.connect(self._suggest_target_crs)
        self.target.crs_picked.connect(self._clear_outcome)
        self.model.activated.connect(lambda: self._clear_outcome())

    def open_in(self, folder: Path) -> None:
        """``folder`` is where files are looked for, and where the report goes."""
        self._folder = self.source.folder = self.target.folder = folder
        self.source.refill()
        self.target.refill()
        self._clear_outcome()
        self.show()
        self.source.file.setFocus()

    def reject(self) -> None:
        self.tasks.stop()
        super().reject()

    def release(self) -> None:
        self.tasks.stop()

    def _lay_out(self) -> None:
        purpose = tr(
            "Give points that are known on both datums: one list with both pairs of coordinates, "
            "or a list or a layer for each side. They are matched by name, and blunders are "
            "dropped and named."
        )
        options = QFormLayout()
        options.addRow(tr("Model"), self.model)
        options.addRow(_labels()["EXCLUDE"], self.excluded)
        options.addRow(_labels()["KEEP"], self.retained)
        buttons = row([self.keep_button, self.fit_button, button(tr("Cancel"), self.reject)])
        buttons.insertStretch(0)
        buttons.addWidget(help_button("guide/fit-a-datum"))
        sides = row([self.source, self.target])
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(Text(purpose))
        layout.addLayout(sides)
        layout.addWidget(self.target_first)
        layout.addLayout(options)
        layout.addWidget(self.problem)
        layout.addLayout(row([self.findings]), 1)
        layout.addLayout(buttons)
        yielding(self.findings, lines=2)
        self.resize(58 * self.fontMetrics().height(), 34 * self.fontMetrics().height())

    def _suggest_target_crs(self) -> None:
        """A CRS that was only suggested follows the source's. One that was chosen stays."""
        self._clear_outcome()
        box = self.target.crs_box
        if box.crs is None or box.is_suggestion:
            box.suggest(self._same_zone_on_turef())

    def _same_zone_on_turef(self) -> Crs | None:
        """For a source in a 3° zone of ED50, if the target's numbers are of that zone too."""
        crs, samples = self.source.crs_box.crs, (self.source.sample, self.target.sample)
        if crs is None or not crs.isValid() or not all(east.size for east, _ in samples):
            return None
        system = CrsInfo.of(crs).system
        zone = zone_of_system(system) if system and system.datum == ED50 else None
        first, second = (np.median(sample, axis=1) for sample in samples)
        if zone is None or (TUREF, zone) not in CODES or np.hypot(*(first - second)) > _SAME_ZONE:
            return None
        return Crs(f"EPSG:{CODES[TUREF, zone]}")

    def _clear_outcome(self) -> None:
        self.target_first.setVisible(self.target.is_same_list)
        self._unconfirmed = None
        self.findings.clear()
        self.problem.show_text("")
        self.keep_button.hide()
        self.fit_button.setEnabled(True)

    def _fit(self) -> None:
        for side in (self.source, self.target):
            side.read_again_if_refused()
        self._clear_outcome()
        try:
            parameters = self._point_parameters()
        except TekDilimError as error:
            self.problem.show_text(str(error))
            return
        parameters |= {
            "MODEL": self.model.currentIndex(),
            "EXCLUDE": self.excluded.text(),
            "KEEP": self.retained.text(),
            "OUTPUT": "memory:",
        }
        self.fit_button.setEnabled(False)
        self.tasks.run("fitdatum", parameters, self._show_outcome)

    def _point_parameters(self) -> dict[str, Any]:
        source_crs, target_crs = self.source.crs_box.crs, self.target.crs_box.crs
        for side in (self.source, self.target):
            if side.crs_box.crs is None or not side.sample[0].size:
                raise TekDilimError(
                    tr("{side}: choose the points and their CRS.", side=side.title())
                )
        is_local = source_crs is not None and not source_crs.isValid()
        if self.target.is_same_list:
            return {
                "LIST": str(self.source.path),
                "LIST_SOURCE_CRS": None if is_local else source_crs,
                "LIST_TARGET_CRS": target_crs,
                "TARGET_FIRST": self.target_first.isChecked(),
                "LOCAL_SOURCE": is_local,
            }
        if self.source.both_pairs is not None:
            raise TekDilimError(
                tr("This list has both pairs. Choose its other pair for the new datum.")
            )
        (source, source_field), (target, target_field) = self.source.points(), self.target.points()
        self._inputs = [source, target]
        return {
            "SOURCE_POINTS": source,
            "SOURCE_NAME_FIELD": source_field,
            "TARGET_POINTS": target,
            "TARGET_NAME_FIELD": target_field,
            "LOCAL_SOURCE": is_local,
        }

    def _show_outcome(self, outcome: Outcome) -> None:
        self._inputs = []
        self.fit_button.setEnabled(True)
        if outcome.succeeded and not outcome.problems:
            self._keep(outcome)
            return
        self.problem.show_text("\n".join(outcome.problems[:_MOST_PROBLEMS]))
        if outcome.succeeded and not is_within_one_datum(read_fit(outcome.results["FIT"])):
            self._unconfirmed = outcome
            rest = outcome.problems[_MOST_PROBLEMS:]
            self.findings.setPlainText("\n".join([*rest, *outcome.information]))
            self.keep_button.show()

    def _keep_unconfirmed(self) -> None:
        if self._unconfirmed is not None:
            self._keep(self._unconfirmed)

    def _keep(self, outcome: Outcome) -> None:
        project, fit = QgsProject.instance(), read_fit(outcome.results["FIT"])
        if self._unconfirmed is None:  # the user should see what the question is about
            self.findings.setPlainText("\n".join(outcome.information))
        if not confirm_replacing(self, project, fit):
            return
        keep_fit(project, fit, outcome.results["NAME"])
        report = free_path(self._folder, tr("fit report"), ".html")
        try:
            shutil.copyfile(outcome.results["REPORT"], report)
        except OSError:
            report = Path(outcome.results["REPORT"])  # it stays temporary, and can still be opened
        self.accept()
        self.kept.emit(outcome, report)
