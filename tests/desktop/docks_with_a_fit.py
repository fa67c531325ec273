"""An ED50 parcel on a TUREF map, snapped to in both docks while the project has a fit."""

import math

import numpy as np
from desktop.docks import look
from events import pixel_of
from hands import Hands, pause, until
from journeys import FOLDER, done, save_and_reopen
from qgis import utils
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsSnappingConfig,
    QgsVectorLayer,
)

CORNER = np.array([420_000, 4_540_000])  # in ED50 / TM30
SHIFT = np.array([-35.5, -185.0])  # to TUREF / TM30
hands = Hands()


def prepare(project):
    from tekdilim.core import ED50, Zone, fit_datum
    from tekdilim.gis.crs.project_fits import default_name, keep_fit

    common = CORNER + 900.0 * np.array([(-1, -1), (-1, 1), (1, 1), (1, -1), (0, 0.5)])
    grids = Zone(3, 10).system(ED50), Zone(3, 10).system()
    fit = fit_datum(list("ABCDE"), common, common + SHIFT, *grids).fit
    keep_fit(project, fit, default_name(fit))
    ring = CORNER + np.array([(0, 0), (20, 0), (20, 15), (0, 15), (0, 0)])
    (FOLDER / "parsel.csv").write_text(
        'no,WKT\n1,"POLYGON (({}))"\n'.format(", ".join(f"{x} {y}" for x, y in ring))
    )
    parcels = QgsVectorLayer(str(FOLDER / "parsel.csv"), "Parseller")
    parcels.setCrs(QgsCoordinateReferenceSystem("EPSG:2320"))
    project.addMapLayer(parcels)
    yield from pause(0.5)
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:5254"))


def main(iface):
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    desktop = utils.plugins["tekdilim"].desktop
    yield from prepare(project)
    (parcels,) = save_and_reopen().values()
    config = project.snappingConfig()
    config.setEnabled(True)
    config.setMode(QgsSnappingConfig.SnappingMode.AllLayers)
    project.setSnappingConfig(config)
    east, north = truth = CORNER + SHIFT

    def click_corner(x, y):
        iface.messageBar().clearWidgets()
        canvas.setExtent(QgsRectangle(east - 10, north - 10, east + 30, north + 25))
        canvas.refresh()
        yield from pause(0.5)
        canvas.snappingUtils().locatorForLayer(parcels).init()
        drawn = canvas.mapSettings().layerToMapCoordinates(parcels, QgsPointXY(x, y))
        yield from hands.click(canvas.viewport(), pixel_of(canvas, *drawn))

    yield from hands.click_action(desktop.toolbar, desktop.measure_action)
    dock = desktop.measure_dock
    for offset in ((20, 15), (20, 0), (0, 0)):
        yield from click_corner(*np.add(CORNER, offset).tolist())
    assert math.dist(dock.trace.last_place(), truth) < 1e-4
    assert "“Parseller”" in dock.panel.remarks.text()
    look(dock, "fit-measure")

    yield from hands.click_action(desktop.toolbar, desktop.calculate_action)
    dock = desktop.calculator
    yield from hands.click(dock.first.pick_button)
    yield from click_corner(*CORNER.tolist())
    yield from until(lambda: dock.groups)
    assert math.dist(dock.marks.start.center(), truth) < 1e-4
    assert "“Parseller”" in dock.remarks.text()
    dock.tree.scrollToItem(dock.tree.topLevelItem(7))
    look(dock, "fit-calculator")
    done()
