"""The toolbar and the menu. Each window is imported and built when it is first asked for."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, cmp_to_key, partial
from typing import TYPE_CHECKING

from qgis.core import Qgis, QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCollator, Qt, QTimer
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QMenu

from ..core.i18n import tr
from ..gis.resources import icon
from .locator import SheetFilter
from .processing_dialogs import close_processing_dialogs

if TYPE_CHECKING:
    from ..core.systems import System
    from .calculator.dock import CalculatorDock
    from .choices import SystemChoices
    from .chooser.dialog import SystemDialog
    from .importer.dialog import ImportDialog
    from .measure.dock import MeasureDock
    from .project.dialog import ReprojectDialog
    from .units import Units

_MODEL = "tekdilim:mergethreezones"


class Desktop:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.toolbar = iface.addToolBar("Tek Dilim")
        self.toolbar.setObjectName("TekDilimToolbar")
        self.menu = QMenu("Tek Dilim", iface.mainWindow())
        self.menu.setIcon(icon("tekdilim"))
        self.choose_action = self._add("tekdilim", tr("Choose a system…"), self._show_dialog)
        self.reproject_action = self._add("project", tr("Reproject layers…"), self._reproject)
        self.import_action = self._add("import", tr("Import a point list…"), self._import)
        self.measure_action = self._add("measure", tr("Measure with reductions"), self._measure)
        self.measure_action.setCheckable(True)
        self.calculate_action = self._add(
            "calculator", tr("Coordinate calculator"), self._calculate
        )
        self.fit_action = self.menu.addAction(tr("Draw the layer through a fit…"), self._draw_fit)
        self.menu.addSeparator()
        self._add_algorithms()
        self.menu.addSeparator()
        self.example_action = self.menu.addAction(tr("Open the example project"), self._example)
        self.model_action = self.menu.addAction(tr("Open the example model"), self._open_model)
        self.help_action = self.menu.addAction(
            QgsApplication.getThemeIcon("/mActionHelpContents.svg"), tr("Help"), self._help
        )
        iface.pluginMenu().addMenu(self.menu)
        self.sheets = SheetFilter(iface, lambda: self.choices.working().datum.name)
        iface.registerLocatorFilter(self.sheets)

    @cached_property
    def choices(self) -> SystemChoices:
        from .choices import SystemChoices

        return SystemChoices(self._iface)

    @cached_property
    def units(self) -> Units:
        from .units import Units

        return Units(self.menu)

    @cached_property
    def dialog(self) -> SystemDialog:
        from .chooser.dialog import SystemDialog

        dialog = SystemDialog(self._iface, self.choices)
        dialog.reprojecting_asked.connect(self._reproject)
        return dialog

    @cached_property
    def reproject_dialog(self) -> ReprojectDialog:
        from .project.dialog import ReprojectDialog

        return ReprojectDialog(self._iface, self.choices)

    @cached_property
    def importer(self) -> ImportDialog:
        from .importer.dialog import ImportDialog

        return ImportDialog(self._iface, self.choices)

    @cached_property
    def measure_dock(self) -> MeasureDock:
        from .measure.dock import MeasureDock

        dock = MeasureDock(self._iface, self.choices, self.units)
        dock.tool.setAction(self.measure_action)
        self._place(dock, "calculator")
        return dock

    @cached_property
    def calculator(self) -> CalculatorDock:
        from .calculator.dock import CalculatorDock

        dock = CalculatorDock(self._iface, self.choices, self.units)
        self._place(dock, "measure_dock")
        return dock

    def remove(self) -> None:
        """Take away everything that was added."""
        close_processing_dialogs()
        self._iface.deregisterLocatorFilter(self.sheets)  # which deletes it
        for name in (
            "dialog",
            "reproject_dialog",
            "importer",
            "measure_dock",
            "calculator",
            "choices",
        ):
            part = self.__dict__.pop(name, None)
            if part is not None:
                part.release()
                if isinstance(part, QDockWidget):
                    self._iface.removeDockWidget(part)
                sip.delete(part)
        sip.delete(self.toolbar)
        sip.delete(self.menu)  # and with it the actions

    def _add(self, picture: str, text: str, slot: Callable[[], None]) -> QAction:
        action = QAction(icon(picture), text, self.menu)
        action.setObjectName(f"TekDilim_{picture}")
        action.triggered.connect(lambda: slot())
        self.toolbar.addAction(action)
        self.menu.addAction(action)
        return action

    def _add_algorithms(self) -> None:
        """A submenu for each of the toolbox's groups, sorted as the toolbox sorts them."""
        provider = QgsApplication.processingRegistry().providerById("tekdilim")
        by_name = cmp_to_key(QCollator().compare)
        groups: dict[str, QMenu] = {}
        for algorithm in sorted(
            provider.algorithms(),
            key=lambda one: (by_name(one.group()), by_name(one.displayName())),
        ):
            if algorithm.group() not in groups:
                groups[algorithm.group()] = self.menu.addMenu(algorithm.group())
            groups[algorithm.group()].addAction(
                f"{algorithm.displayName()}…", partial(self._open, algorithm.id())
            )

    def _place(self, dock: QDockWidget, sibling: str) -> None:
        """As a tab beside our other dock, or else beside any on the right: stacked, none fits."""
        window, right = self._iface.mainWindow(), Qt.DockWidgetArea.RightDockWidgetArea
        ours = [self.__dict__[sibling]] if sibling in self.__dict__ else []
        others = [
            other
            for other in window.findChildren(QDockWidget)
            if other.isVisible() and window.dockWidgetArea(other) == right
        ]
        docked = [other for other in ours + others if not other.isFloating()]
        self._iface.addDockWidget(right, dock)
        if docked:
            window.tabifyDockWidget(docked[0], dock)

    def _show_dialog(self) -> None:
        self.dialog.show()
        self.dialog.raise_()

    def _reproject(self, system: System | None = None) -> None:
        self.reproject_dialog.open_on(system)

    def _import(self) -> None:
        self.importer.show()
        self.importer.raise_()

    def _draw_fit(self) -> None:
        from .fits.drawing import draw_through_fit

        draw_through_fit(self._iface)

    def _example(self) -> None:
        from .example.opening import open_example

        open_example(self._iface)

    def _measure(self) -> None:
        _bring_forward(self.measure_dock)
        self._iface.mapCanvas().setMapTool(self.measure_dock.tool)
        self.measure_action.setChecked(True)

    def _calculate(self) -> None:
        _bring_forward(self.calculator)

    def _help(self) -> None:
        from .help import open_help

        open_help("guide/index")

    def _open(self, algorithm: str) -> None:
        from qgis import processing

        if not self._require_processing():
            return
        if hasattr(processing, "createAlgorithmDialog"):
            dialog = processing.createAlgorithmDialog(algorithm)
            sip.transferto(dialog, dialog)  # it deletes itself when it is closed
            dialog.show()
        else:
            # This returns only when the dialog closes, and by then the menu may be unloaded.
            QTimer.singleShot(0, partial(processing.execAlgorithmDialog, algorithm))

    def _open_model(self) -> None:
        """A copy in the model designer, which asks for a file if it is saved."""
        if self._require_processing():
            from processing.modeler.ModelerDialog import ModelerDialog

            registry = QgsApplication.processingRegistry()
            designer = ModelerDialog.create(registry.createAlgorithmById(_MODEL).model())
            designer.show()
            designer.activate()
            if zoom_to_all := designer.findChild(QAction, "mActionZoomToItems"):
                QTimer.singleShot(0, zoom_to_all.trigger)  # once the window has its size

    def _require_processing(self) -> bool:
        """Whether the Processing plugin is on. If it is not, the user is told."""
        from qgis import utils

        if "processing" not in utils.plugins:
            remedy = tr(
                "Turn on the Processing plugin first, under “Plugins” ▸ “Manage and Install "
                "Plugins”."
            )
            self._iface.messageBar().pushWarning("Tek Dilim", remedy)
        return "processing" in utils.plugins


def warn_of_second_copy(iface: QgisInterface) -> None:
    """A repository's own zip installs under another folder's name, so there can be two."""
    from .widgets import announce

    warning = tr(
        "Tek Dilim is installed twice, and only one copy runs. Uninstall the one that you do not "
        "want, under “Plugins” ▸ “Manage and Install Plugins”, and restart QGIS."
    )
    announce(iface.messageBar(), warning, Qgis.MessageLevel.Warning)


def _bring_forward(dock: QDockWidget) -> None:
    dock.show()
    dock.parentWidget().layout().activate()  # a tab that is not laid out yet cannot be raised
    dock.raise_()
