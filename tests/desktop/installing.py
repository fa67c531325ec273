"""Installing the zip, using each window, and unloading without a trace."""

import os
import sys

from events import click_map, press, wait_until
from journeys import done
from qgis import utils
from qgis.core import QgsApplication, QgsExpression, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAction, QApplication, QDialog, QDockWidget, QToolBar


def inventory(iface):
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    window = iface.mainWindow()
    parts = window.findChildren((QAction, QDockWidget, QToolBar, QDialog))
    return (
        [
            part
            for part in parts
            if "TekDilim" in part.objectName() or "tekdilim" in type(part).__module__
        ],
        len(iface.mapCanvas().scene().items()),
        len(iface.pluginMenu().actions()),
        QgsExpression.isFunctionName("tekdilim_east"),
        QgsApplication.processingRegistry().providerById("tekdilim"),
    )


def use(iface):
    from tekdilim.gis.reading.turkiye import provinces_uri

    desktop, project, canvas = (
        utils.plugins["tekdilim"].desktop,
        QgsProject.instance(),
        iface.mapCanvas(),
    )
    project.addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    QTest.qWait(200)
    press(desktop.toolbar.widgetForAction(desktop.choose_action))
    assert desktop.dialog.use_button.text() == "Proje KRS'si yap"
    press(desktop.dialog.use_button)
    press(desktop.dialog.reproject_button)
    window = desktop.reproject_dialog
    window.folder.setFilePath(os.environ["FOLDER"])
    press(window.run_button)
    wait_until(lambda: not window.queue.is_running)
    assert project.mapLayersByName("iller (TUREF / TUTM)")[0].featureCount() == 81
    window.close()

    press(desktop.toolbar.widgetForAction(desktop.measure_action))
    QTest.qWait(200)
    canvas.zoomToFullExtent()
    (_, south), (_, north) = click_map(canvas, 0, 4.2e6), click_map(canvas, 0, 4.5e6)
    total = desktop.measure_dock.panel.totals.lengths[0].text()
    assert total.replace(".", "") == f"{north - south:.3f} m".replace(".", ",")
    press(desktop.toolbar.widgetForAction(desktop.calculate_action))
    press(desktop.calculator.first.pick_button)
    assert not desktop.measure_action.isChecked()


def open_every_algorithm_dialog():
    import processing

    for algorithm in QgsApplication.processingRegistry().providerById("tekdilim").algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        dialog.show()
        dialog.close()


def open_results():
    """Processing must open our staged outputs with their aliases and styles."""
    import processing

    project, folder = QgsProject.instance(), os.path.dirname(os.environ["ZIP"])
    outputs = {"OUTPUT": f"{folder}/map.tif", "ISOLINES": f"{folder}/lines.gpkg"}
    processing.runAndLoadResults("tekdilim:distortionmap", outputs)
    raster, lines = sorted(project.mapLayers().values(), key=lambda layer: layer.providerType())
    assert raster.renderer().type() == "singlebandpseudocolor"
    assert lines.labelsEnabled()
    processing.runAndLoadResults(
        "tekdilim:reducelines", {"INPUT": lines, "ROWS": 1, "OUTPUT": f"{folder}/sides.gpkg"}
    )
    (sides,) = (layer for layer in project.mapLayers().values() if "sides.gpkg" in layer.source())
    assert sides.fields().field("s_ell").alias() == "Elipsoid uzunluğu (m)"


def run_as_batch(iface):
    import processing
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    from tekdilim.gis.reading.turkiye import provinces_uri

    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("tekdilim:reproject")
    dialog = BatchAlgorithmDialog(algorithm, parent=iface.mainWindow())
    panel, paths = dialog.mainWidget(), [f"{os.environ['ZIP']}.{row}.gpkg" for row in range(2)]
    panel.addRow()
    for row, path in enumerate(paths):
        for name, value in (("INPUT", layer.id()), ("SYSTEM", 3 * row)):
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(
                value, processing.createContext()
            )
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(path)
    dialog.runAlgorithm()
    wait_until(lambda: os.path.exists(paths[-1]))
    assert [QgsVectorLayer(path).crs().description() for path in paths] == [
        "TUREF / TUTM",
        "TUREF / LCC",
    ]


def main(iface):
    import pyplugin_installer

    before = inventory(iface)
    pyplugin_installer.instance().installFromZipFile(os.environ["ZIP"])
    assert utils.unloadPlugin("tekdilim")  # before any use, when little is imported
    assert inventory(iface) == before
    assert utils.loadPlugin("tekdilim")
    assert utils.startPlugin("tekdilim")
    for _ in range(2):
        use(iface)
        assert "pyproj" not in sys.modules
        old_core = sys.modules["tekdilim.core"]
        assert utils.unloadPlugin("tekdilim")
        assert inventory(iface) == before, (before, inventory(iface))
        QgsProject.instance().clear()
        assert utils.loadPlugin("tekdilim")
        assert utils.startPlugin("tekdilim")
        assert sys.modules["tekdilim.core"] is not old_core
    open_every_algorithm_dialog()
    open_results()
    run_as_batch(iface)
    done()
