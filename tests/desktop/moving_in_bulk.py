"""A loaded GeoPackage of several batches, through Processing's dialog into each kind of file."""

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from osgeo import gdal
from qgis.core import QgsCoordinateTransform, QgsProject, QgsVectorLayer
from windows import open_files_locked

COUNT = 20_000


def main(iface):
    from tekdilim.gis.writing.bulk import BulkWriter

    finished, finish = [], BulkWriter.finish
    BulkWriter.finish = lambda self: finished.append(finish(self))
    rows = "".join(f"{5e5 + number},4400000,Çağ {number}\n" for number in range(COUNT))
    (FOLDER / "list.csv").write_text(f"east,north,ad\n{rows}", encoding="utf-8")
    columns = ["X_POSSIBLE_NAMES=east", "Y_POSSIBLE_NAMES=north"]
    listed, path = gdal.OpenEx(str(FOLDER / "list.csv"), open_options=columns), FOLDER / "in.gpkg"
    gdal.VectorTranslate(str(path), listed, options="-a_srs EPSG:5255 -nlt POINT")
    project = QgsProject.instance()
    source = project.addMapLayer(QgsVectorLayer(str(path), "Noktalar"))
    ids = []
    with open_files_locked():
        for destination in (
            *(f"{FOLDER}/a.{e}" for e in ("gpkg", "shp", "fgb")),
            "TEMPORARY_OUTPUT",
        ):
            dialog = open_dialog(
                "reproject", INPUT=source, OUTPUT=destination, TARGET_CRS="EPSG:5254"
            )
            (result,), log = run_dialog(dialog)
            assert str(COUNT) in log
            shot(f"bulk-{destination[-3:]}")
            dialog.close()
            ids.append(result.id())
    assert result.name() == "Noktalar (TUREF / TM30, EPSG:5254)"
    assert len(finished) == 3

    expected = next(source.getFeatures("ad = 'Çağ 19999'")).geometry()
    expected.transform(QgsCoordinateTransform(source.crs(), result.crs(), project))
    reopened = save_and_reopen()
    for layer in map(reopened.get, ids[:3]):
        assert (layer.featureCount(), layer.crs().authid()) == (COUNT, "EPSG:5254")
        assert next(layer.getFeatures("ad = 'Çağ 19999'")).geometry().distance(expected) < 1e-6
    done()
