"""A fit and its NTv2 grid are made, and a scanned sheet follows the project's fit."""

import numpy as np
from hands import Hands, pause, until
from journeys import FOLDER, done, open_dialog, save_and_reopen, shot
from osgeo import gdal
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProject, QgsRasterLayer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QLineEdit, QTextEdit

SHIFT = np.array([-30.0, -180.0])  # some metres from EPSG's
hands = Hands()


def scanned_sheet():
    """A PNG in a palette of black and white, with a world file that turns it, and no CRS."""
    rows, columns = np.mgrid[:600, :800]
    scan = gdal.GetDriverByName("MEM").Create("", 800, 600)
    is_paper = (rows % 100 > 8) & (columns % 100 > 8)
    scan.WriteRaster(0, 0, 800, 600, is_paper.astype("u1").tobytes())
    palette = gdal.ColorTable()
    palette.CreateColorRamp(0, (0, 0, 0, 255), 1, (255, 255, 255, 255))
    scan.GetRasterBand(1).SetColorTable(palette)
    gdal.GetDriverByName("PNG").CreateCopy(str(FOLDER / "Şile paftası.png"), scan)
    (FOLDER / "Şile paftası.pgw").write_text("0.4\n0.3\n0.3\n-0.4\n420000.35\n4539999.95\n")
    layer = QgsRasterLayer(str(FOLDER / "Şile paftası.png"), "Şile paftası")
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:2320"))
    return layer


def common_points():
    old = (420_000, 4_540_000) + 1000 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (0, 0.3)])
    rows = (" ".join(f"{value:.3f}" for value in row) for row in np.hstack([old, old + SHIFT]))
    text = "".join(f"P.{number} {row}\n" for number, row in enumerate(rows))
    (FOLDER / "common.txt").write_text(f"Nokta Y X Y X\n{text}")
    return str(FOLDER / "common.txt")


def run_into(dialog, output, path):
    yield from pause(1)
    dialog.mainWidget().wrappers[output].wrappedWidget().findChild(QLineEdit).setFocus()
    yield from hands.type(f"{path}\t")
    shot(f"{path.stem}-dialog")
    yield from hands.click(dialog.runButton())
    yield from until(lambda: path.exists() and not QgsApplication.taskManager().count())
    yield from until(dialog.runButton().isEnabled)
    shot(f"{path.stem}-log")
    log = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    return log


def main(iface):
    project = QgsProject.instance()
    sheet = project.addMapLayer(scanned_sheet())
    fit = open_dialog(
        "fitdatum",
        LIST=common_points(),
        LIST_SOURCE_CRS="EPSG:2320",
        LIST_TARGET_CRS="EPSG:5254",
        SET_AS_PROJECT_FIT=True,
    )
    assert "+nadgrids=site.gsb" in (yield from run_into(fit, "GRID", FOLDER / "site.gsb"))

    dialog = open_dialog("reprojectraster", INPUT=sheet.id(), TARGET_CRS="EPSG:5254")
    yield from run_into(dialog, "OUTPUT", FOLDER / "moved.tif")
    project.removeMapLayer(sheet)
    layers = save_and_reopen().values()
    (moved,) = (layer for layer in layers if isinstance(layer, QgsRasterLayer))
    assert moved.crs().authid() == "EPSG:5254"
    assert moved.renderer().type() == "paletted"
    corner = np.array([moved.extent().xMinimum(), moved.extent().yMaximum()])
    assert np.abs(corner - SHIFT - (420_000, 4_540_240)).max() < 0.001
    iface.mapCanvas().setCanvasColor(QColor("lightblue"))
    iface.setActiveLayer(moved)
    iface.zoomToActiveLayer()
    shot("reopened")
    done()
