"""A Netcad shapefile with a foreign code and no .cpg, and a KML of two folders, in the dialog."""

import shutil
from pathlib import Path

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtTest import QTest
from windows import open_files_locked

FILES = Path(__file__).parent.parent / "data" / "layers"


def reproject(source, name):
    dialog = open_dialog("reproject", INPUT=source, OUTPUT=f"{FOLDER}/{name}.gpkg")
    shot(f"{name}-dialog")
    (result,), log = run_dialog(dialog)
    shot(f"{name}-log")
    dialog.close()
    return result, log


def main(iface):
    from tekdilim.core import system
    from tekdilim.gis.crs.systems import crs_of

    for ending in ("shp", "shx", "dbf"):
        shutil.copy(FILES / f"cp1254.{ending}", FOLDER)
    shutil.copy(FILES / "netcad_7932.prj", FOLDER / "cp1254.prj")
    project = QgsProject.instance()
    source = project.addMapLayer(QgsVectorLayer(f"{FOLDER}/cp1254.shp", "mahalle"))
    QTest.qWait(300)  # the first layer sets the project's CRS
    project.setCrs(crs_of(system("tutm")))
    with open_files_locked():
        result, log = reproject(source, "netcad")
        assert "EPSG:5254" in log
        assert "windows-1254" in log
        assert "K2" in reproject(str(FILES / "two_folders.kml"), "folders")[1]
    key = result.id()
    reopened = save_and_reopen()[key]
    (feature,) = reopened.getFeatures()
    assert feature["MAHALLE"] == "Işıklıgöl"
    assert feature.geometry().asPoint().distance(-542967.052, 4559659.343) < 0.001
    assert "Transverse_Mercator" in reopened.crs().toWkt()
    done()
