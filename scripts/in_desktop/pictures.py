"""Uses each window as a person would, and saves its picture into $PICTURES."""

import os
from pathlib import Path
from typing import Any

import processing
from qgis.core import QgsApplication, QgsFillSymbol, QgsPointXY, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar, QWidget
from qgis.utils import plugins

from tekdilim.core import system
from tekdilim.gis.reading.turkiye import provinces_uri

# Ankara, Kırıkkale, Yozgat, Sivas, Erzincan
RAILWAY = [(32.84, 39.94), (33.51, 39.84), (34.81, 39.82), (37.02, 39.74), (39.49, 39.74)]


def main(iface: Any) -> None:
    desktop, window = plugins["tekdilim"].desktop, iface.mainWindow()
    if os.environ["PICTURES_THEME"]:
        QgsApplication.setUITheme(os.environ["PICTURES_THEME"])
    provinces = tidy(iface)
    desktop.choose_action.trigger()
    desktop.dialog.form.preset.setCurrentIndex(3)
    save(desktop.dialog, "system")
    QTest.mouseClick(desktop.dialog.use_button, Qt.MouseButton.LeftButton)
    desktop.dialog.close()
    if os.environ["PICTURES_ALL"] == "0":
        return
    iface.messageBar().clearWidgets()
    compare_and_fit(desktop)
    measure(iface, desktop)
    save(window, "measure")
    desktop.measure_dock.close()

    desktop.calculate_action.trigger()
    QTest.keyClicks(desktop.calculator.first.edit, "39.94, 32.84")
    QTest.keyClicks(desktop.calculator.heights.edit, "886")
    save(desktop.calculator, "calculator")
    desktop.calculator.close()

    provinces.renderer().setSymbol(
        QgsFillSymbol.createSimple({"style": "no", "outline_color": "#777777"})
    )
    processing.runAndLoadResults(
        "tekdilim:distortionmap", {"SYSTEM": 1, "OUTPUT": "TEMPORARY_OUTPUT", "ISOLINES": "memory:"}
    )
    root = QgsProject.instance().layerTreeRoot()
    root.setCustomLayerOrder(
        sorted(root.layerOrder(), key=lambda layer: layer.providerType() == "gdal")
    )
    root.setHasCustomLayerOrder(True)
    window.findChild(QDockWidget, "Layers").show()
    QTest.qWait(300)
    iface.mapCanvas().zoomToFullExtent()
    save(window, "distortion")


def tidy(iface: Any) -> QgsVectorLayer:
    """A plain window that shows the provinces."""
    window = iface.mainWindow()
    window.showNormal()
    window.resize(1280, 760)
    for dock in window.findChildren(QDockWidget):
        dock.hide()
    for bar in window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
        bar.setVisible(bar.objectName() in ("TekDilimToolbar", "mMapNavToolBar", "mFileToolBar"))
    provinces = QgsVectorLayer(provinces_uri(), "Türkiye")
    style = {"color": "#eee9df", "outline_color": "#b5ada0"}
    provinces.renderer().setSymbol(QgsFillSymbol.createSimple(style))
    QgsProject.instance().addMapLayer(provinces)
    QTest.qWait(500)
    return provinces


def compare_and_fit(desktop: Any) -> None:
    given = {"EXTRA_CRS": "EPSG:5637", "OUTPUT": "memory:"}
    report = Path(processing.run("tekdilim:comparesystems", given)["REPORT"]).read_text("utf-8")
    chart = report[report.index("<svg") + 4 : report.index("</svg>")]
    alone = '<svg xmlns="http://www.w3.org/2000/svg" style="background:#fff;font:12px sans-serif"'
    Path(os.environ["PICTURES"], "comparison.svg").write_text(f"{alone}{chart}</svg>\n", "utf-8")
    desktop.choose_action.trigger()
    QTest.mouseClick(desktop.dialog.design_button, Qt.MouseButton.LeftButton)
    while desktop.dialog.tasks.running:
        QTest.qWait(50)
    save(desktop.dialog, "design")
    desktop.dialog.close()


def measure(iface: Any, desktop: Any) -> None:
    canvas = iface.mapCanvas()
    desktop.measure_action.trigger()
    panel = desktop.measure_dock.panel
    iface.mainWindow().resizeDocks([desktop.measure_dock], [500], Qt.Orientation.Horizontal)
    QTest.keyClicks(panel.height_edit, "1100")
    QTest.qWait(300)
    canvas.zoomToFullExtent()
    for place in RAILWAY:
        pixel = canvas.getCoordinateTransform().transform(
            QgsPointXY(*system("lcc").forward(*place))
        )
        QTest.mouseClick(
            canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel.toQPointF().toPoint()
        )
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.RightButton)


def save(widget: QWidget, name: str) -> None:
    QTest.qWait(2000)  # for the map to draw
    language = "" if QgsApplication.locale().startswith("en") else f"-{QgsApplication.locale()}"
    widget.grab().save(str(Path(os.environ["PICTURES"], f"{name}{language}.png")))
