"""A Sokkia file's known points by the import window, and its shots by the adjustment's dialog."""

from hands import Hands, pause, shown, until
from journeys import FOLDER, done, open_dialog, save_and_reopen, shot
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QApplication, QFileDialog, QTextEdit, QToolButton

JOB = """00NMSDR33 V04-04.02     21-Dec-26 08:00 213111
08KI              Ç74538777.102     418902.613      60.000
02TP             P.14540000.000     420000.000      85.200          1.550
07TP             P.1              Ç7246.5600        10.0000
03NM1.800
09F1             P.1             001250.345         99.8765         55.1234
09F2             P.1             001250.345         300.1235        255.1234
"""
PLACE = QgsPointXY(419751.774, 4539967.386)  # as the same readings give in observing.py
hands = Hands()


def import_known_points(iface, path):
    iface.mainWindow().findChild(QAction, "TekDilim_import").trigger()
    window = yield from shown("ImportDialog")
    form, project = window.form, QgsProject.instance()
    yield from hands.click(form.file.lineEdit())
    yield from hands.type(f"{path}\t")
    yield from until(lambda: form.table.roles() == ["name", "north", "east", "height"], seconds=10)
    zones = window.source.candidates
    (zone,) = zones.findItems("İstanbul · TUREF / TM30", Qt.MatchFlag.MatchExactly)
    yield from hands.click(zones.viewport(), zones.visualItemRect(zone).center())
    form.output.setFilePath(str(FOLDER / "known.gpkg"))
    yield from until(form.run.isEnabled, seconds=10)
    shot("instrument-import")
    yield from hands.click(form.run)
    (known,) = (yield from until(project.mapLayers)).values()
    window.close()
    return known


def adjust(known, path):
    settings = {"TARGET_CRS": "EPSG:5254", "GEOID_HEIGHT": 37, "OUTPUT": f"{FOLDER}/points.gpkg"}
    dialog = open_dialog("adjustnetwork", POINTS=known, NAME_FIELD="name", **settings)
    yield from shown("AlgorithmDialog")
    book = dialog.mainWidget().wrappers["INPUT"].wrappedWidget()
    (browse,) = (one for one in book.findChildren(QToolButton) if one.text() == "…")
    yield from hands.click(browse)
    if menu := browse.menu():
        yield from until(menu.isVisible)
        yield from hands.click_action(menu, menu.actions()[0])
    yield from shown(QFileDialog)
    yield from hands.copy(str(path))
    yield from hands.press("ctrl+v")
    while QApplication.activeModalWidget():  # the first Return may only close the completer
        yield from hands.press("Return")
        yield from pause(1)
    shot("instrument-chosen")
    yield from hands.click(dialog.runButton())
    yield from until(lambda: (FOLDER / "points.gpkg").exists() and dialog.runButton().isEnabled())
    shot("instrument-log")
    assert "Sokkia SDR33" in dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()


def main(iface):
    path = FOLDER / "tepe.sdr"
    path.write_text(JOB, "cp1254")
    known = yield from import_known_points(iface, path)
    yield from adjust(known, path)
    (points,) = (one for one in save_and_reopen().values() if "points.gpkg" in one.source())
    places = {row["name"]: row.geometry().asPoint() for row in points.getFeatures()}
    assert places.keys() == {"P.1", "Ç7", "001"}
    assert places["001"].distance(PLACE) < 1e-3
    done()
