"""From common points to parcels on TUREF, and an old layer drawn through the fit."""

import numpy as np
from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis import utils
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QMetaObject, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QFileDialog, QLineEdit
from windows import open_files_locked

FIT = FOLDER / "site.json"
OLD = np.random.default_rng(0).uniform(-6000, 6000, (20, 2)) + np.array([420_000, 4_540_000])
SHIFT = np.array([-33.5, -186.6])


def add(name, code, places):
    path = FOLDER / f"{name}.csv"
    rows = (f"P.{n + 1},{east:.4f},{north:.4f}\n" for n, (east, north) in enumerate(places))
    path.write_text("name,e,n\n" + "".join(rows))
    uri = f"{path.as_uri()}?xField=e&yField=n&crs=EPSG:{code}"
    return QgsProject.instance().addMapLayer(QgsVectorLayer(uri, name, "delimitedtext"))


def assert_on_turef(layer):
    """As QGIS places its second point."""
    turef = QgsCoordinateReferenceSystem("EPSG:5254")
    way = QgsCoordinateTransform(layer.crs(), turef, QgsProject.instance())
    point = way.transform(list(layer.getFeatures())[1].geometry().asPoint())
    assert point.distance(QgsPointXY(*(OLD[1] + SHIFT))) < 0.01, point


def choose_the_fit():
    dialog = QApplication.activeModalWidget()
    assert isinstance(dialog, QFileDialog)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(FIT))
    QMetaObject.invokeMethod(dialog, "accept")


def main(iface):
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    places = OLD + SHIFT + np.random.default_rng(1).normal(0, 0.005, OLD.shape)
    places[6, 0] += 0.4
    new = add("turef", 5254, places)
    old = add("ed50", 2320, OLD)
    QTest.qWait(500)  # QGIS gives the project a CRS soon after its first layer
    project.setCrs(new.crs())
    with open_files_locked():
        outputs = {"FIT": str(FIT), "REPORT": f"{FOLDER}/site.html", "OUTPUT": f"{FOLDER}/v.gpkg"}
        dialog = open_dialog("fitdatum", SOURCE_POINTS=old, TARGET_POINTS=new, **outputs)
        shot("fit-dialog")
        (residuals,), log = run_dialog(dialog)
        shot("fit-log")
        dialog.close()
        assert "P.7 " in log, log

        dialog = open_dialog("reproject", INPUT=old, FIT=str(FIT), OUTPUT=f"{FOLDER}/moved.gpkg")
        shot("fit-reproject")
        (moved,), log = run_dialog(dialog)
        dialog.close()
        assert "site.json" in log, log
    assert_on_turef(moved)

    iface.setActiveLayer(old)
    QTimer.singleShot(300, choose_the_fit)
    utils.plugins["tekdilim"].desktop.fit_action.trigger()
    assert_on_turef(old)
    canvas.setExtent(residuals.extent().buffered(1500))
    canvas.waitWhileRendering()
    shot("fit-arrows")

    ids = old.id(), moved.id(), residuals.id()
    utils.unloadPlugin("tekdilim")
    old, moved, residuals = map(save_and_reopen().get, ids)
    assert_on_turef(old)
    assert_on_turef(moved)
    assert residuals.renderer().type() == "categorizedSymbol"
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    canvas.zoomToFullExtent()
    canvas.waitWhileRendering()
    shot("fit-reopened")
    assert canvas.fullExtent().width() < 20_000
    done()
