"""The main job: the provinces into TUTM, through Processing's dialog."""

import os

from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from windows import open_files_locked


def first_vertex(layer):
    return QgsPointXY(next(layer.getFeatures()).geometry().vertexAt(0))


def assert_in_place(layer, place):
    assert "Transverse_Mercator" in layer.crs().toWkt()
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    back = QgsCoordinateTransform(layer.crs(), degrees, QgsProject.instance())
    assert back.transform(QgsPointXY(*place[1])).distance(place[0]) < 1e-9
    if layer.providerType() != "memory":  # a temporary layer reopens empty
        assert layer.featureCount() == 81
        assert first_vertex(layer).distance(*place[1]) < 1e-6


def reproject(provinces, destination):
    dialog = open_dialog("reproject", INPUT=provinces, OUTPUT=destination)
    added, log = run_dialog(dialog)
    shot(f"reproject-{destination[-3:]}-{len(added)}")
    dialog.close()
    return added, log


def main(iface):
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(os.environ["ZIP"])
    from tekdilim.core import system
    from tekdilim.gis.reading.turkiye import provinces_uri

    project = QgsProject.instance()
    provinces = project.addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    start = first_vertex(provinces)
    place = start, tuple(map(float, system("tutm").forward(start.x(), start.y())))
    results = []
    with open_files_locked():
        for destination in ("TEMPORARY_OUTPUT", f"{FOLDER}/a.gpkg", f"{FOLDER}/a.shp"):
            (result,), log = reproject(provinces, destination)
            assert "Features written: 81." in log
            results.append(result)
        added, log = reproject(provinces, f"{FOLDER}/a.shp")
        assert not added
        assert "Close the layer first" in log
    assert results[0].featureCount() == 81
    for result in results:
        assert_in_place(result, place)

    ids = [result.id() for result in results]
    reopened = save_and_reopen()
    for key in ids:
        assert_in_place(reopened[key], place)
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:5255"))
    iface.mapCanvas().zoomToFullExtent()
    iface.mapCanvas().waitWhileRendering()
    shot("reopened")
    assert iface.mapCanvas().fullExtent().width() < 2e6
    done()
