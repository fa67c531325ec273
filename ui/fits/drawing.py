"""Draws the active layer through a fit. Only its CRS in the project changes, and no data."""

from __future__ import annotations

from pathlib import Path

from qgis.core import Qgis, QgsMapLayer, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QFileDialog

from ...core.advice import joined
from ...core.datum import TUREF
from ...core.errors import TekDilimError
from ...core.fit.grids import same_datum
from ...core.fit.labels import fit_file_filter
from ...core.fit.storage import read_fit
from ...core.i18n import tr
from ...gis.crs.fit_crs import fitted_crs
from ...gis.crs.fit_doubts import doubts_about
from ...gis.crs.fits import ChosenFit, datum_name
from ...gis.crs.systems import is_local, name_of
from ..widgets import announce


def draw_through_fit(iface: QgisInterface) -> None:
    """Ask for the fit's file, and say in the message bar what came of it."""
    layer, bar, warning = iface.activeLayer(), iface.messageBar(), Qgis.MessageLevel.Warning
    if layer is None or not layer.isSpatial():
        announce(bar, tr("Select the layer in the “Layers” panel first."), level=warning)
        return
    title = tr("The fit to draw {layer} through", layer=layer.name())
    folder, kinds = QgsProject.instance().homePath(), fit_file_filter()
    path = QFileDialog.getOpenFileName(iface.mainWindow(), title, folder, kinds)[0]
    if not path:
        return
    try:
        chosen = ChosenFit(read_fit(path), Path(path).name)
        done = _apply(layer, chosen)
    except TekDilimError as error:
        announce(bar, str(error), level=warning)
    else:
        doubt = doubts_about(chosen)
        level = warning if doubt else Qgis.MessageLevel.Info  # either stays: it tells how to undo
        announce(bar, joined(doubt, done), level=level)
        iface.mapCanvas().refresh()


def _apply(layer: QgsMapLayer, chosen: ChosenFit) -> str:
    project, before = QgsProject.instance(), name_of(layer.crs())
    fitted = fitted_crs(chosen, layer.crs(), project.crs())
    if is_local(project.crs()):  # such a project transforms nothing
        project.setCrs(fitted.base)
    layer.setCrs(fitted.crs)
    layer.triggerRepaint()
    project.setDirty(True)
    done = tr(
        "{layer} is now drawn through the fit, which holds among its common points. To undo this, "
        "set the layer's CRS back: {crs}.",
        layer=layer.name(),
        crs=before,
    )
    end = chosen.fit.source if fitted.is_backward else chosen.fit.target
    if end is not None and not same_datum(end.datum, TUREF):
        caution = tr(
            "The fit holds only on {datum}: to any other datum, QGIS adds its own shift, which may "
            "be metres off.",
            datum=datum_name(end),
        )
        done = f"{caution} {done}"
    return f"{done} {chosen.summary(fitted.is_backward)}"
