"""The import window, from a pasted list to a reopened project."""

from events import LEFT, PLAIN, press, wait_until
from journeys import FOLDER, done, save_and_reopen, shot
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QMimeData, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication

ROWS = """Nokta No\tY\tX\tZemin Kotu\tAçıklama
P.1\t420000,000\t4540000,000\t85,20\t<b>Taş</b>
Çeşme-2\t421350,275\t4541210,840\t91,75\tDuvar
007\t418902,6l3\t4538777,102\t60,00\tAğaç
"""


def last_command():
    if hasattr(QgsGui, "historyProviderRegistry"):
        return QgsGui.historyProviderRegistry().queryEntries()[-1].entry["python_command"]
    from processing.core.ProcessingLog import ProcessingLog

    return ProcessingLog.getLogEntries()[-1].text


def pick(box, index):
    box.setCurrentIndex(index)
    box.activated.emit(index)
    QTest.qWait(50)


def main(iface):
    import processing

    from tekdilim.gis.reading.turkiye import provinces_uri
    from tekdilim.ui.importer.dialog import ImportDialog

    project, language = QgsProject.instance(), QgsApplication.locale()[:2]
    project.addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    iface.mainWindow().findChild(QAction, "TekDilim_import").trigger()
    window = iface.mainWindow().findChild(ImportDialog)
    form = window.form

    path = FOLDER / "two.txt"
    path.write_text("P1 420000.000 4540000.000 85.20 420034.387 4540186.131\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    assert form.readings.count() == 5  # the prompt, and each pair with and without the height
    shot(f"import-readings-{language}")
    pick(form.readings, 1)
    assert form.table.roles() == ["name", "east", "north", "height", "-", "-"]
    pick(form.table.boxes[1], form.table.boxes[1].findData("north"))
    assert form.table.roles()[1:3] == ["north", "east"]

    QApplication.clipboard().setText(ROWS)
    press(form.paste)
    assert form.table.roles() == ["name", "east", "north", "height", "-"]
    assert "418902,6l3" in form.table.item(3, 5).text()
    assert not form.run.isEnabled()
    (item,) = form.candidates.findItems("İstanbul · TUREF / TM30", Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(
        form.candidates.viewport(), LEFT, pos=form.candidates.visualItemRect(item).center()
    )
    wait_until(lambda: "İstanbul" in form.place.text())
    assert window.map.main_band.numberOfVertices() == 2
    assert window.frameGeometry().width() < 1366
    assert window.frameGeometry().height() < 700
    shot(f"import-placed-{language}")

    form.set_aside.setChecked(True)
    form.output.setFilePath(str(FOLDER / "points.gpkg"))
    wait_until(form.run.isEnabled)
    press(form.run)
    wait_until(lambda: len(project.mapLayers()) == 3)
    assert window.map.main_band.numberOfVertices() == 0
    (layer,) = [one for one in save_and_reopen().values() if "points.gpkg" in one.source()]
    first = next(layer.getFeatures()).geometry().vertexAt(0)
    assert abs(first.x() + 542967.052) + abs(first.y() - 4559659.343) < 0.002
    assert (first.z(), layer.featureCount()) == (85.2, 2)
    assert "Transverse_Mercator" in layer.crs().toWkt()

    import qgis.core

    command = last_command().replace("points.gpkg", "again.gpkg")
    again = eval(command, {"processing": processing, **vars(qgis.core)})
    assert (QgsVectorLayer(again["OUTPUT"]).featureCount(), again["REJECTED_COUNT"]) == (2, 1)
    done()
