"""Wiring only: what QGIS gains when the plugin loads, and loses when it unloads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication, QgsExpressionFunction
from qgis.PyQt.QtCore import QLocale

from .algorithms.base.unloading import retire_copies
from .algorithms.provider import Provider
from .core.i18n import NumberMarks, use_language, use_number_marks
from .gis.expressions import functions
from .gis.threads import keep_workers_alive

if TYPE_CHECKING:
    from .ui.desktop import Desktop


class TekDilimPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.desktop: Desktop | None = None
        self._functions: list[QgsExpressionFunction] = []
        # Only the translation follows --lang, and qgis_process has only the locale.
        use_language(QgsApplication.instance().translation() or QgsApplication.locale())
        use_number_marks(_marks_of_locale)

    def initProcessing(self) -> None:
        """All that ``qgis_process`` needs. It loads no widget."""
        registry = QgsApplication.processingRegistry()
        if registry.providerById("tekdilim") is None:
            keep_workers_alive()
            self.provider = Provider()
            registry.addProvider(self.provider)
            self._functions = functions.register()

    def initGui(self) -> None:
        from .ui.desktop import Desktop, warn_of_second_copy
        from .ui.first_layer import FirstLayerGuard

        self.initProcessing()
        if self.provider is None:
            warn_of_second_copy(self.iface)
            return
        self.desktop = Desktop(self.iface)
        self._guard = FirstLayerGuard(self.iface)

    def unload(self) -> None:
        if self.desktop is not None:
            self._guard.release()
            self.desktop.remove()
        if self.provider is not None:
            retire_copies()
            QgsApplication.processingRegistry().removeProvider(self.provider)
        functions.unregister(self._functions)
        self.provider, self.desktop, self._functions = None, None, []


def _marks_of_locale() -> NumberMarks:
    """Numbers follow QGIS's locale, which need not be that of its language."""
    locale = QLocale()
    return NumberMarks(decimal=locale.decimalPoint(), thousands=locale.groupSeparator())
