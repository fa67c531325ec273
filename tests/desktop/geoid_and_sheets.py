"""Heights through a dialog that starts on EGM96; then a sheet index, and a sheet by its name."""

from events import said, type_into, wait_until
from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsLocatorWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLineEdit, QWidget

N = 37.4466  # at the site, by PROJ's vgridshift on egm96_15.gtx
ISG = """begin_of_head
lat min = 40°00'00"
lat max = 42°00'00"
lon min = 28°00'00"
lon max = 30°00'00"
delta lat = 2°00'00"
delta lon = 2°00'00"
nrows = 2
ncols = 2
end_of_head
37.0 37.0
37.0 37.0
"""  # which QGIS cannot open


def picture(name):
    shot(f"{QgsApplication.locale()}-{name}")


def height_of(site, name=None, value=None):
    dialog, context = open_dialog("convertcoordinates"), QgsProcessingContext()
    context.setProject(QgsProject.instance())
    wrappers = dialog.mainWidget().wrappers
    wrappers["INPUT"].setParameterValue(site.id(), context)
    if name:
        wrappers[name].setParameterValue(value, context)
    picture("geoid-dialog")
    (result,), log = run_dialog(dialog)
    picture(f"geoid-log-{name}")
    dialog.close()
    return next(result.getFeatures())["h_ell"], log


def locator_of(iface):
    widgets = iface.mainWindow().findChildren(QWidget)
    return sip.cast(
        next(one for one in widgets if one.inherits("QgsLocatorWidget")), QgsLocatorWidget
    )


def find(iface, text):
    locator = locator_of(iface)
    edit = locator.findChild(QLineEdit)
    locator.search("")
    type_into(edit, text)
    QTest.qWait(900)
    picture("locator")
    QTest.keyClick(edit, Qt.Key.Key_Return)
    wait_until(lambda: "G22-a-01-b" in said(iface.messageBar()))


def main(iface):
    project, canvas = QgsProject.instance(), iface.mapCanvas()
    site, point = QgsVectorLayer("PointZ?crs=EPSG:5254", "site", "memory"), QgsFeature()
    point.setGeometry(QgsGeometry.fromWkt("PointZ (420000 4540000 85.2)"))
    site.dataProvider().addFeatures([point])
    project.addMapLayer(site)
    QTest.qWait(200)
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:5254"))
    height, log = height_of(site)
    assert abs(height - 85.2 - N) < 1e-3, height
    assert "EGM96" in log
    height, log = height_of(site, "GEOID_HEIGHT", 0.0)
    assert height == 85.2
    assert "EGM96" not in log
    (FOLDER / "level.isg").write_text(ISG, encoding="utf-8")
    height, log = height_of(site, "GEOID_GRID", str(FOLDER / "level.isg"))
    assert abs(height - 85.2 - 37) < 1e-9, log

    around = "410000,430000,4532000,4546000 [EPSG:5254]"
    dialog = open_dialog("sheetindex", EXTENT=around, SCALE=4, OUTPUT=f"{FOLDER}/index.gpkg")
    picture("index-dialog")
    (index,), log = run_dialog(dialog)
    dialog.close()
    assert "TUREF" in log
    key = index.id()
    index = save_and_reopen()[key]
    assert index.labelsEnabled()
    canvas.zoomToFullExtent()
    canvas.waitWhileRendering()
    picture("index")

    find(iface, "İstanbul g22a01b")
    (sheet,) = index.getFeatures("sheet = 'G22-a-01-b'")
    assert canvas.center().distance(sheet.geometry().boundingBox().center()) < 0.01
    assert canvas.extent().height() < 3500
    picture("found")
    locator = locator_of(iface).locator()
    assert len(locator.filters("pafta")) == 1
    assert utils.unloadPlugin("tekdilim")
    assert locator.filters("pafta") == []
    done()
