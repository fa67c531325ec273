"""The systems that a user can pick from, kept current for every window."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from qgis.core import Qgis, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox

from ..core.labels import system_name
from ..core.presets import PRESETS, system
from ..core.systems import System
from ..gis import settings
from ..gis.crs.systems import CrsInfo
from ..gis.run_log import RunLog
from .widgets import announce, shrinkable


class SystemChoices(QObject):
    """``changed`` is sent when the project, its CRS, its system or the saved systems change."""

    changed = pyqtSignal()

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self._project = QgsProject.instance()
        self._log = RunLog(
            on_warning=partial(announce, iface.messageBar(), level=Qgis.MessageLevel.Warning)
        )
        self._sources = self._project.readProject, self._project.cleared, self._project.crsChanged
        for signal in self._sources:
            signal.connect(self._emit_changed)

    def working(self) -> System:
        return settings.working_system(self._project, self._log)

    def chosen(self) -> System | None:
        return settings.choice_of(self._project, self._log)

    def saved(self) -> list[System]:
        return settings.saved_systems(self._log)

    def offered(self) -> list[System]:
        """The working system first, then the project's CRS, the presets and the saved systems."""
        crs, working = self._project.crs(), self.working()
        own = CrsInfo.of(crs).system if crs.isValid() else None
        presets = [system(name, working.datum) for name in PRESETS]
        return list(dict.fromkeys([working, *([own] if own else []), *presets, *self.saved()]))

    def choose(self, chosen: System) -> None:
        settings.choose_for(self._project, chosen)
        self._emit_changed()

    def use(self, chosen: System) -> None:
        settings.use_in(self._project, chosen)
        self._emit_changed()

    def save(self, chosen: System) -> None:
        settings.check_name_is_free(chosen)
        settings.save_system(chosen)
        self._emit_changed()

    def forget(self, name: str) -> None:
        settings.forget_system(name)
        self._emit_changed()

    def release(self) -> None:
        for signal in self._sources:
            signal.disconnect(self._emit_changed)

    def _emit_changed(self, *_details: object) -> None:
        self.changed.emit()


class SystemBox(QComboBox):
    """Shows the working system and follows it, until the user picks another.

    ``also`` are systems to list after the usual ones.
    """

    picked = pyqtSignal()

    def __init__(self, choices: SystemChoices, also: Sequence[System] = ()) -> None:
        super().__init__()
        self._choices, self._also = choices, list(also)
        self._systems: list[System] = []
        shrinkable(self)
        self._refill()
        choices.changed.connect(self._refill)
        self.currentIndexChanged.connect(self.picked)

    @property
    def system(self) -> System:
        return self._systems[self.currentIndex()]

    def select(self, chosen: System) -> None:
        """Show a system, which is listed from now on even if it is not saved."""
        self._also.append(chosen)
        self._refill()
        self.setCurrentIndex(self._systems.index(chosen))

    def _offered(self) -> list[System]:
        return list(dict.fromkeys([*self._choices.offered(), *self._also]))

    def showPopup(self) -> None:
        if self._offered() != self._systems:  # an algorithm has saved a system
            self._refill()
        super().showPopup()

    def _refill(self) -> None:
        offered = self._offered()
        same_choice = self._systems[:1] == offered[:1]
        kept = self.system if same_choice and self.system in offered else offered[0]
        self._systems = offered
        self.blockSignals(True)
        self.clear()
        self.addItems([system_name(one.name) for one in offered])
        self.setCurrentIndex(offered.index(kept))
        self.blockSignals(False)
        self.picked.emit()
