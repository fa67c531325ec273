"""A Sokkia file's known points by the import window, and its shots by the adjustment's dialog."""

from hands import Hands, pause, shown, until
from instrument_files import FILES, PLACES, written
from journeys import FOLDER, done, open_dialog, save_and_reopen, shot
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QTextEdit, QToolButton

hands = Hands()


def import_known_points(iface, path):
    iface.mainWindow().findChild(QAction, "TekDilim_import").trigger()
    window = yield from shown("ImportDialog")
    form, project = window.form, QgsProject.instance()
    yield from hands.click(form.file.lineEdit())
    yield from hands.type(f"{path}\t")
    yield from until(lambda: form.table.roles() == ["name", "north", "east", "height"])
    form.crs.setCrs(QgsCoordinateReferenceSystem("EPSG:5253"))
    form.output.setFilePath(str(FOLDER / "known.gpkg"))
    yield from until(form.run.isEnabled)
    shot("instrument-import")
    yield from hands.click(form.run)
    (known,) = (yield from until(project.mapLayers)).values()
    window.close()
    return known


def adjust(known, path):
    settings = {"TARGET_CRS": "EPSG:5253", "GEOID_HEIGHT": 0, "OUTPUT": f"{FOLDER}/points.gpkg"}
    dialog = open_dialog("adjustnetwork", POINTS=known, NAME_FIELD="name", **settings)
    yield from shown("AlgorithmDialog")
    book = dialog.mainWidget().wrappers["INPUT"].wrappedWidget()
    (browse,) = (one for one in book.findChildren(QToolButton) if one.text() == "…")
    yield from hands.click(browse)
    yield from shown(QFileDialog)
    shot("instrument-browse")
    yield from hands.type(f"{path}\n")
    yield from pause(0.5)
    shot("instrument-chosen")
    yield from hands.click(dialog.runButton())
    yield from until(lambda: (FOLDER / "points.gpkg").exists() and dialog.runButton().isEnabled())
    shot("instrument-log")
    assert "Sokkia SDR33" in dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()


def main(iface):
    path = written(FOLDER, FILES["sdr33"], "tepe.sdr")
    known = yield from import_known_points(iface, path)
    yield from adjust(known, path)
    (points,) = (one for one in save_and_reopen().values() if "points.gpkg" in one.source())
    places = {row["name"]: row.geometry().asPoint() for row in points.getFeatures()}
    assert places.keys() == PLACES.keys()
    assert max(place.distance(*PLACES[name][:2]) for name, place in places.items()) < 0.2
    done()
