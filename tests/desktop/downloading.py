"""A repository's "Download ZIP": another folder's name, and no vendor/. Then the built zip too."""

import os
import zipfile

import processing
import pyplugin_installer
from events import Browser
from journeys import FOLDER, done, open_dialog, run_dialog
from qgis import utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QMessageBox

NAME = "tek-dilim-main"


def write_download():
    path = FOLDER / f"{NAME}.zip"
    with zipfile.ZipFile(os.environ["ZIP"]) as built, zipfile.ZipFile(path, "w") as download:
        for name in built.namelist():
            if "/vendor/" not in name:
                download.writestr(name.replace("tekdilim", NAME, 1), built.read(name))
    return str(path)


def open_the_example(desktop, answer):
    """Over unsaved work, about which QGIS asks first. Returns the copies that now exist."""
    QgsProject.instance().setDirty(True)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(answer).click())
    desktop.example_action.trigger()
    return list(FOLDER.glob("Tek Dilim example*"))


def main(iface):
    pyplugin_installer.instance().installFromZipFile(write_download())
    with Browser() as browser:
        utils.plugins[NAME].desktop.help_action.trigger()
    assert "<table>" in browser.page.read_text(encoding="utf-8")
    world = f"{QgsApplication.pkgDataPath()}/resources/data/world_map.gpkg"
    QgsProject.instance().addMapLayer(QgsVectorLayer(world, "my work"))
    assert open_the_example(utils.plugins[NAME].desktop, QMessageBox.StandardButton.Cancel) == []
    assert QgsProject.instance().mapLayersByName("my work")
    (copy,) = open_the_example(utils.plugins[NAME].desktop, QMessageBox.StandardButton.Discard)
    assert QgsProject.instance().homePath() == str(copy)
    assert [layer.isValid() for layer in QgsProject.instance().mapLayers().values()] == [True] * 6
    processing.run("tekdilim:distortionmap", {"OUTPUT": "TEMPORARY_OUTPUT"})
    (FOLDER / "a.dxf").touch()
    given = {"INPUT": f"{FOLDER}/a.dxf", "SOURCE_CRS": "EPSG:5254", "OUTPUT": f"{FOLDER}/b.dxf"}
    dialog = open_dialog("convertdrawing", **given)
    assert "lacks ezdxf" in run_dialog(dialog)[1]
    dialog.close()

    pyplugin_installer.instance().installFromZipFile(os.environ["ZIP"])
    assert utils.plugins["tekdilim"].desktop is None
    assert any("installed twice" in item.text() for item in iface.messageBar().items())
    assert utils.unloadPlugin("tekdilim")
    assert QgsApplication.processingRegistry().algorithmById("tekdilim:reproject")
    assert utils.unloadPlugin(NAME)
    assert utils.loadPlugin("tekdilim")
    assert utils.startPlugin("tekdilim")
    assert utils.plugins["tekdilim"].desktop is not None
    done()
