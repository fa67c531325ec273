"""A sheet's name in QGIS's locator zooms to that sheet."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    Qgis,
    QgsFeedback,
    QgsGeometry,
    QgsLocatorContext,
    QgsLocatorFilter,
    QgsLocatorResult,
)
from qgis.gui import QgisInterface

from ..core.errors import TekDilimError
from ..core.i18n import tr
from ..core.sheets import parse_sheet, scale_label
from ..gis.resources import icon


class SheetFilter(QgsLocatorFilter):
    """A name does not tell its datum, so each is offered, with the project's first."""

    def __init__(self, iface: QgisInterface, project_datum: Callable[[], str]) -> None:
        super().__init__()
        self._iface, self._project_datum = iface, project_datum

    def clone(self) -> SheetFilter:
        return SheetFilter(self._iface, self._project_datum)

    def name(self) -> str:
        return "tekdilim_sheets"

    def displayName(self) -> str:
        return tr("Map sheets (Tek Dilim)")

    def prefix(self) -> str:
        return "pafta"

    def priority(self) -> QgsLocatorFilter.Priority:
        return QgsLocatorFilter.Priority.High

    def flags(self) -> QgsLocatorFilter.Flag:
        """It runs in the main thread, where the project may be read and a CRS built."""
        return QgsLocatorFilter.Flag.FlagFast

    def fetchResults(self, text: str, _context: QgsLocatorContext, _feedback: QgsFeedback) -> None:
        try:
            sheet = parse_sheet(text)
        except TekDilimError:
            return
        datums = ("ED50", "TUREF") if self._project_datum() == "ED50" else ("TUREF", "ED50")
        for datum, score in zip(datums, (1.0, 0.9)):
            result = QgsLocatorResult(self, f"{sheet.name} ({datum})", f"{datum} {sheet.name}")
            result.description, result.icon = scale_label(sheet.scale), icon("tekdilim")
            result.score = score
            self.resultFetched.emit(result)

    def triggerResult(self, result: QgsLocatorResult) -> None:
        from ..core.datum import DATUMS
        from ..gis.crs.systems import geographic_crs
        from ..gis.sheets.frames import frames
        from .transformer_cache import TransformerCache
        from .widgets import announce

        datum, name = result.userData.split()
        canvas, bar = self._iface.mapCanvas(), self._iface.messageBar()
        try:
            crs = canvas.mapSettings().destinationCrs()
            as_the_map_draws = TransformerCache(use_fits=False)
            transformer = as_the_map_draws.between(geographic_crs(DATUMS[datum]), crs)
            (frame,) = frames([parse_sheet(name)], transformer)
        except TekDilimError as error:
            announce(bar, str(error), Qgis.MessageLevel.Warning)
            return
        extent = frame.boundingBox()
        extent.scale(1.1)
        canvas.setExtent(extent)
        canvas.refresh()
        canvas.flashGeometries([QgsGeometry(frame.constGet().boundary())])
        announce(bar, tr("Sheet {name}, cut on {datum}.", name=name, datum=datum))
