"""A repository's "Download ZIP": another folder's name, and no vendor/. Then the built zip too."""

import os
import zipfile

import processing
import pyplugin_installer
from events import Browser
from journeys import FOLDER, done, open_dialog, run_dialog
from qgis import utils
from qgis.core import QgsApplication

NAME = "tek-dilim-main"


def write_download():
    path = FOLDER / f"{NAME}.zip"
    with zipfile.ZipFile(os.environ["ZIP"]) as built, zipfile.ZipFile(path, "w") as download:
        for name in built.namelist():
            if "/vendor/" not in name:
                download.writestr(name.replace("tekdilim", NAME, 1), built.read(name))
    return str(path)


def main(iface):
    pyplugin_installer.instance().installFromZipFile(write_download())
    with Browser() as browser:
        utils.plugins[NAME].desktop.help_action.trigger()
    assert "<table>" in browser.page.read_text(encoding="utf-8")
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
