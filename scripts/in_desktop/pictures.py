"""Uses each window as a person would, and saves its picture into $PICTURES."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import processing
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFillSymbol,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar, QWidget
from qgis.utils import plugins

from tekdilim.core import ED50, Zone, fit_datum, system
from tekdilim.gis.crs.project_fits import keep_fit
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
    compare_and_design(desktop)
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
    move_project(desktop)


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


def compare_and_design(desktop: Any) -> None:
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


def move_project(desktop: Any) -> None:
    """A made-up job near İstanbul, with a fit on its common points."""
    project, old, new = QgsProject.instance(), Zone(3, 10).system(ED50), Zone(3, 10).system()
    project.clear()
    turn, noise = np.arange(8) * np.pi / 4, np.random.default_rng(1).normal(0, 0.008, (8, 2))
    common = np.column_stack([421e3 + 2e3 * np.cos(turn), 4540e3 + 2e3 * np.sin(turn)])
    moved = common + np.array([-33.5, -186.6]) + noise
    keep_fit(project, fit_datum(list("ABCDEFGH"), common, moved, old, new).fit, "ED50 – TUREF")
    for name, crs, place in (
        ("Old plan", "", "421000 4540000"),
        ("Wells from GPS", "EPSG:4326", "29.06 40.99"),
        ("Railway", "EPSG:5255", "421000 4410000"),
        ("Parcels", "EPSG:2320", "421000 4540000"),
    ):
        layer, feature = QgsVectorLayer("Point?crs=EPSG:4326", name, "memory"), QgsFeature()
        layer.setCrs(QgsCoordinateReferenceSystem(crs))
        feature.setGeometry(QgsGeometry.fromWkt(f"Point ({place})"))
        layer.dataProvider().addFeature(feature)
        project.addMapLayer(layer)
    desktop.reproject_action.trigger()
    window = desktop.reproject_dialog
    window.system.select(system("tutm"))
    window.folder.setFilePath("D:/Projects/Railway")
    window.resize(window.width(), 400)
    save(window, "project")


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
