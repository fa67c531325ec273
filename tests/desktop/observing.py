"""A field book that QGIS cannot open into points, and those into a workbook, by the dialogs."""

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from osgeo import gdal
from qgis.core import QgsPointXY, QgsProject, QgsVectorLayer
from windows import open_files_locked

KNOWN = "name,east,north,height\nP.1,420000,4540000,85.2\nÇ7,418902.613,4538777.102,60\n"
BOOK = """Ölçü karnesi
Durulan;Bağlantı;Bakılan;Yatay açı;Düşey açı;Eğik mesafe;Alet yüksekliği;Reflektör yüksekliği
P.1;Ç7;001;45,1234;99,8765;250,345;1,55;1,8
P.1;Ç7;001;245,1234;300,1235;250,345;1,55;1,8
"""
PLACE = QgsPointXY(419751.774, 4539967.386)


def through_dialog(algorithm, **parameters):
    dialog = open_dialog(algorithm, TARGET_CRS="EPSG:5254", **parameters)
    shot(algorithm)
    added, log = run_dialog(dialog)
    shot(f"{algorithm}-log")
    dialog.close()
    return added, log


def main(_iface):
    (FOLDER / "known.csv").write_text(KNOWN, "utf-8")
    (FOLDER / "karne.txt").write_text(BOOK, "cp1254")
    uri = f"{(FOLDER / 'known.csv').as_uri()}?xField=east&yField=north&zField=height&crs=EPSG:5254"
    known = QgsProject.instance().addMapLayer(QgsVectorLayer(uri, "poligon", "delimitedtext"))
    with open_files_locked():
        (points,), log = through_dialog(
            "reduceobservations",
            INPUT=f"{FOLDER}/karne.txt",
            POINTS=known,
            NAME_FIELD="name",
            ANGLE_UNIT=1,
            RAW_FACES=True,
            GEOID_HEIGHT=37,
            OUTPUT=f"{FOLDER}/points.gpkg",
        )
        assert "“Eğik mesafe”" in log
        workbook = f"{FOLDER}/list.xlsx"
        through_dialog("exportpoints", INPUT=points, NAME_FIELD="Bakılan", OUTPUT=workbook)
    sheets = gdal.OpenEx(workbook)
    assert [row["Nokta"] for row in sheets.GetLayer(0)] == ["001", "001"]
    key = points.id()
    reopened = save_and_reopen()[key]
    assert reopened.crs().authid() == "EPSG:5254"
    misses = [row.geometry().asPoint().distance(PLACE) for row in reopened.getFeatures()]
    assert len(misses) == 2
    assert max(misses) < 1e-3
    done()
