"""The preset, the datum and the parameters, with mistakes explained beside them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QLabel, QLineEdit, QVBoxLayout, QWidget

from ...core.datum import DATUMS, Datum, find_datum
from ...core.errors import ParameterError, TekDilimError
from ...core.i18n import tr, with_number_marks
from ...core.labels import parameter_labels, preset_labels
from ...core.notation import parse_angle, parse_number
from ...core.presets import PRESETS, nearest_preset, plausible_scale, spelled_out, system
from ...core.setting_names import naming_settings, quoted_label
from ...core.systems import System
from ...core.wkt.tree import number
from ..widgets import Text, parse_metres

_OBLIQUE = "omerc"  # no preset, since no one oblique Mercator suits the country
_KEYS = (*PRESETS, _OBLIQUE)
_OBLIQUE_START = {"lon_0": 35.5, "lat_0": 39.0, "alpha": 45.0}
_ONLY_IN = {"lat_1": "lcc", "lat_2": "lcc", "alpha": _OBLIQUE, "gamma": _OBLIQUE}
_PARSERS: dict[str, Callable[[str], float]] = {
    "k_0": lambda text: plausible_scale(parse_number(text)),
    "x_0": parse_metres,
    "y_0": parse_metres,
}  # the rest are angles


def _purposes() -> dict[str, str]:
    return {
        "tutm": tr(
            "The Gauss-Krüger grid that surveyors know, as one zone. Best for work that runs "
            "north and south; its scale error grows fast to the east and west."
        ),
        "double": tr(
            "True to scale along a great circle through the country's middle. Good for railways "
            "and pipelines that run east and west."
        ),
        "double-1983": tr(
            "The double projection as Özbenli and Kaya proposed it, for using their values."
        ),
        "lcc": tr("The smallest scale error over all of Türkiye. Good for national data sets."),
        "lcc-1sp": tr(
            "A cone that touches at the latitude of origin. Good for a band along one parallel."
        ),
        _OBLIQUE: tr(
            "True to scale along an axis of any azimuth. Good for a slanting province or route. "
            "Where the axis's two angles are equal, grid north is true north at the origin."
        ),
    }


def _labels() -> dict[str, str]:
    """The fields, with the angles first."""
    labels = list(parameter_labels().items())
    axis = [("alpha", tr("Azimuth of the axis (°)")), ("gamma", tr("Its grid bearing (°)"))]
    return dict([*labels[:2], *axis, *labels[2:]])


def _field_name(key: str) -> str | None:
    """What a message calls a field."""
    label = _labels().get(key.lower())
    return quoted_label(label) if label else None


class SystemForm(QWidget):
    """``system`` is what the fields describe, or None while one of them is wrong."""

    changed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.system: System | None = None
        self._loaded: System | None = None
        self.preset, self.datum, self.purpose = QComboBox(), QComboBox(), Text()
        self.preset.addItems([*preset_labels().values(), tr("Hotine oblique Mercator")])
        self.datum.addItems(DATUMS)
        self.edits = {name: QLineEdit() for name in _labels()}
        self.problems = {name: Text(is_problem=True) for name in self.edits}
        self._rows: dict[str, tuple[QLabel, QWidget]] = {}

        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addRow(tr("System"), self.preset)
        layout.addRow(self.purpose)
        layout.addRow(tr("Datum"), self.datum)
        for name, label in _labels().items():
            self._rows[name] = QLabel(label), _stacked(self.edits[name], self.problems[name])
            layout.addRow(*self._rows[name])
            self.edits[name].setAccessibleName(label)
            self.edits[name].textEdited.connect(self._read)
        self.preset.currentIndexChanged.connect(self._show_preset)
        self.datum.currentIndexChanged.connect(self._change_datum)
        self._show_preset()

    def load(self, chosen: System) -> None:
        """Show a system. It keeps its own name until a value is changed."""
        self.preset.setCurrentIndex(_KEYS.index(nearest_preset(chosen) or _OBLIQUE))
        self.datum.setCurrentText(chosen.datum.name)
        self._loaded = chosen
        self._fill(chosen)

    @property
    def _key(self) -> str:
        return _KEYS[self.preset.currentIndex()]

    def _build(self, datum: str | Datum, values: dict[str, Any]) -> System:
        if self._key == _OBLIQUE:
            built = System(_OBLIQUE, find_datum(datum), **{**_OBLIQUE_START, **values})
            return replace(built, name=spelled_out(built))
        return system(self._key, datum, **values)

    def _preset(self) -> System:
        return self._build(self.datum.currentText(), {})

    def _has(self, name: str) -> bool:
        return _ONLY_IN.get(name, self._key) == self._key

    def _show_preset(self) -> None:
        self.purpose.setText(_purposes()[self._key])
        for name in _ONLY_IN:
            for widget in self._rows[name]:
                widget.setVisible(self._has(name))
        meridian = tr("Longitude of origin (°)") if self._key == _OBLIQUE else _labels()["lon_0"]
        self._rows["lon_0"][0].setText(meridian)
        self._fill(self._preset())

    def _change_datum(self) -> None:
        """A preset follows its datum, since the 1983 origin depends on the ellipsoid."""
        if self.system is not None and self.system == self._build(self.system.datum, {}):
            self._fill(self._preset())
        else:
            self._read()

    def _fill(self, shown: System) -> None:
        for name, edit in self.edits.items():
            value = getattr(shown, name)
            edit.setText("" if value is None else with_number_marks(number(value)))
            edit.setCursorPosition(0)
        self._read()

    def _read(self) -> None:
        values, problems = {}, {}
        for name, edit in self.edits.items():
            if self._has(name):
                try:
                    values[name] = _PARSERS.get(name, parse_angle)(edit.text())
                except TekDilimError as error:
                    problems[name] = str(error) if edit.text().strip() else tr("Give a value.")
        self.system = None
        if not problems:
            try:
                with naming_settings(_field_name):
                    self.system = self._named(self._build(self.datum.currentText(), values))
            except ParameterError as error:
                shown = error.parameter if error.parameter in values else "lat_0"
                problems[shown] = str(error)
        for name, label in self.problems.items():
            label.show_text(problems.get(name, ""))
        self.changed.emit()

    def _named(self, built: System) -> System:
        loaded = self._loaded
        return (
            replace(built, name=loaded.name, area=loaded.area)
            if loaded and loaded == built
            else built
        )


def _stacked(*widgets: QWidget) -> QWidget:
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(2)
    for widget in widgets:
        layout.addWidget(widget)
    return holder
