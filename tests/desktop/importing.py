"""The import window, with a real keyboard, from a pasted list to a reopened project."""

from events import LEFT, PLAIN
from hands import Hands, pause, shown, until
from journeys import FOLDER, done, save_and_reopen, shot
from qgis import utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDropEvent
from qgis.PyQt.QtWidgets import QAction, QApplication

ROWS = """Nokta No\tY\tX\tZemin Kotu\tAçıklama
P.1\t420000,000\t4540000,000\t85,20\t<b>Taş</b>
Çeşme-2\t421350,275\t4541210,840\t91,75\tDuvar
007\t418902,6l3\t4538777,102\t60,00\tAğaç
"""
hands = Hands()


def last_command():
    if hasattr(QgsGui, "historyProviderRegistry"):
        return QgsGui.historyProviderRegistry().queryEntries()[-1].entry["python_command"]
    from processing.core.ProcessingLog import ProcessingLog

    return ProcessingLog.getLogEntries()[-1].text


def pick(box, index):
    box.setCurrentIndex(index)
    box.activated.emit(index)
    yield from pause(0.1)


def drop_an_unclear_list(window, path, language):
    form, data = window.form, QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    assert form.readings.count() == 5  # the prompt, and each pair with and without the height
    shot(f"import-readings-{language}")
    yield from pick(form.readings, 1)
    assert form.table.roles() == ["name", "east", "north", "height", "-", "-"]
    yield from pick(form.table.boxes[1], form.table.boxes[1].findData("north"))
    assert form.table.roles()[1:3] == ["north", "east"]


def type_and_paste_a_path(window, path):
    box = window.form.file.lineEdit()
    yield from hands.click(box)
    yield from hands.type(str(path))
    yield from until(lambda: window.preview.sample is not None and box.text() == str(path))
    yield from hands.press("ctrl+a", "Delete")
    assert window.preview.sample is None
    yield from hands.copy(f'"{path}"')
    yield from hands.press("ctrl+v")
    yield from until(lambda: window.preview.sample is not None)


def paste_rows_in_other_boxes(window):
    yield from hands.copy(ROWS)
    for box in (window.form.first_line, window.form.output.lineEdit()):
        window.load(None)
        yield from hands.click(box)
        yield from hands.press("ctrl+v")
        yield from until(lambda: window.preview.sample is not None)
    assert window.form.output.filePath() == ""


def check_screen_is_up_to_date(widget):
    """A repaint changes nothing that the screen shows of it."""

    def on_screen():
        corner, screen = widget.mapToGlobal(QPoint()), QApplication.primaryScreen()
        return screen.grabWindow(0, corner.x(), corner.y(), widget.width(), widget.height())

    yield from pause(0.2)
    before = on_screen().toImage()
    widget.repaint()
    yield from pause(0.2)
    assert on_screen().toImage() == before


def main(iface):
    import processing

    from tekdilim.gis.reading.turkiye import provinces_uri

    project, language = QgsProject.instance(), QgsApplication.locale()[:2]
    project.addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    assert project.write(str(FOLDER / "project.qgz"))
    yield from hands.copy(ROWS)
    action = iface.mainWindow().findChild(QAction, "TekDilim_import")
    yield from hands.click_action(utils.plugins["tekdilim"].desktop.toolbar, action)
    window = yield from shown("ImportDialog")
    form, candidates = window.form, window.source.candidates
    yield from hands.press("ctrl+v")
    yield from until(lambda: form.table.roles() == ["name", "east", "north", "height", "-"])
    assert form.file.filePath() == ""

    path = FOLDER / "two pairs.txt"
    path.write_text("P1 420000.000 4540000.000 85.20 420034.387 4540186.131\n")
    yield from type_and_paste_a_path(window, path)
    yield from drop_an_unclear_list(window, path, language)
    yield from paste_rows_in_other_boxes(window)

    assert "418902,6l3" in form.table.item(3, 5).text()
    assert not form.run.isEnabled()
    top = candidates.mapToGlobal(QPoint())
    # Within one datum the window's layout stays, so nothing else repaints the CRS box.
    for datum, zone in (("ED50", 30), ("TUREF", 36), ("TUREF", 33), ("TUREF", 30)):
        (item,) = candidates.findItems(f"{datum} / TM{zone}", Qt.MatchFlag.MatchEndsWith)
        yield from hands.click(candidates.viewport(), candidates.visualItemRect(item).center())
        assert form.operation.text().startswith(f"{datum} / TM{zone}")
        assert candidates.mapToGlobal(QPoint()) == top
        yield from check_screen_is_up_to_date(window.source.selector)
        shot(f"import-{datum}-{language}")
    assert "İstanbul" in window.source.place.text()
    assert window.map.main_band.numberOfVertices() == 2
    assert window.frameGeometry().width() < 1366
    assert window.frameGeometry().height() < 700

    yield from hands.click(form.set_aside)
    yield from hands.click(form.run)
    yield from until(lambda: len(project.mapLayers()) == 3)
    assert window.map.main_band.numberOfVertices() == 0
    shot(f"import-done-{language}")
    ours = [one for one in save_and_reopen().values() if one.source().startswith(str(FOLDER))]
    (layer,) = [one for one in ours if one.labelsEnabled()]
    (rejected,) = [one for one in ours if not one.isSpatial()]
    assert rejected.featureCount() == 1
    assert "EPSG:5254" in layer.metadata().history()[0]
    first = next(layer.getFeatures()).geometry().vertexAt(0)
    assert abs(first.x() + 542967.052) + abs(first.y() - 4559659.343) < 0.002
    assert (first.z(), layer.featureCount()) == (85.2, 2)
    assert "Transverse_Mercator" in layer.crs().toWkt()

    import qgis.core

    command = last_command().replace(".gpkg", " again.gpkg")
    again = eval(command, {"processing": processing, **vars(qgis.core)})
    assert (QgsVectorLayer(again["OUTPUT"]).featureCount(), again["REJECTED_COUNT"]) == (2, 1)
    done()
