"""Choosing a system in an empty project, fitting one to Ankara, and designing one in Processing."""

from events import press, type_into, wait_until
from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtTest import QTest
from windows import open_files_locked

from tekdilim.core import system, system_from_wkt
from tekdilim.gis.crs.systems import system_of
from tekdilim.gis.reading.turkiye import provinces_uri

PROJECT = QgsProject.instance()


def picture(name):
    shot(f"{name}-{QgsApplication.locale()}")


def add_ankara():
    layer = PROJECT.addMapLayer(QgsVectorLayer(f"{provinces_uri()} AND name = 'Ankara'", "Ankara"))
    QTest.qWait(200)
    return layer


def first_vertex(layer):
    return QgsPointXY(next(layer.getFeatures()).geometry().vertexAt(0))


def drawn_at(layer):
    to_map = QgsCoordinateTransform(layer.crs(), PROJECT.crs(), PROJECT)
    return to_map.transform(first_vertex(layer))


def choose_before_the_first_layer(iface, desktop):
    add_ankara()
    assert PROJECT.crs().authid() == "EPSG:4326"  # with no choice, QGIS does as ever
    iface.newProject()
    desktop.choose_action.trigger()
    press(desktop.dialog.use_button)
    desktop.dialog.close()
    for step in (lambda: None, PROJECT.removeAllMapLayers, save_empty_and_reopen):
        step()
        QTest.qWait(100)
        layer = add_ankara()
        assert system_of(PROJECT.crs()) == system("tutm")
        assert iface.mapCanvas().extent().contains(drawn_at(layer))
        assert iface.mapCanvas().extent().height() < 500e3
    assert iface.layerTreeCanvasBridge().autoSetupOnFirstLayer()
    return layer


def save_empty_and_reopen():
    PROJECT.removeAllMapLayers()
    save_and_reopen()


def fit(desktop, ankara):
    desktop.choose_action.trigger()
    dialog = desktop.dialog
    type_into(dialog.form.edits["k_0"], "9996")
    assert not dialog.use_button.isEnabled()
    picture("slip")
    dialog.area.setCurrentIndex(dialog.area.findData(ankara.id()))
    press(dialog.design_button)
    wait_until(lambda: not dialog.tasks.running)
    picture("fit")
    assert "(54 ppm)" in dialog.summary.text()
    assert "0.00°" in dialog.summary.text().replace(",", ".")
    assert dialog.frameGeometry().height() < 740
    return dialog.form.system


def reproject(desktop, ankara):
    press(desktop.dialog.reproject_button)
    window = desktop.reproject_dialog
    window.folder.setFilePath(str(FOLDER))
    picture("layers")
    press(window.run_button)
    wait_until(lambda: not window.queue.is_running)
    assert not window.run_button.isEnabled()  # nothing is ticked now
    (result,) = (layer for layer in PROJECT.mapLayers().values() if layer is not ankara)
    assert result.name().count("(") == 1
    assert PROJECT.layerTreeRoot().checkedLayers() == [result]
    assert desktop.choices.working() == system_of(PROJECT.crs()) == system("tutm")
    window.close()
    return result


def design_in_processing(desktop, ankara):
    dialog = open_dialog(
        "designsystem",
        INPUT=ankara,
        NAME="Ankara 2026",
        USE_IN_PROJECT=True,
        OUTPUT=f"{FOLDER}/area.shp",
        PRJ=f"{FOLDER}/ankara.prj",
    )
    picture("processing")
    (area,), _log = run_dialog(dialog)
    picture("processing-log")
    designed = system_from_wkt(dialog.results()["CRS"])
    dialog.close()
    assert desktop.choices.saved() == [designed] == [desktop.choices.working()]
    assert "XY_Plane_Rotation" in (FOLDER / "ankara.prj").read_text()
    return designed, area


def main(iface):
    desktop = utils.plugins["tekdilim"].desktop
    ankara = choose_before_the_first_layer(iface, desktop)
    with open_files_locked():
        fitted = fit(desktop, ankara)
        copy = reproject(desktop, ankara)
        designed, area = design_in_processing(desktop, ankara)
        assert iface.mapCanvas().extent().contains(drawn_at(ankara))
        dialog = open_dialog("reproject", INPUT=ankara, OUTPUT=f"{FOLDER}/ankara.shp")
        (shapefile,), _log = run_dialog(dialog)
        dialog.close()
    assert designed == fitted

    start = first_vertex(ankara)
    place = QgsPointXY(*designed.forward(start.x(), start.y()))
    ids = [layer.id() for layer in (copy, shapefile, area)]
    reopened = save_and_reopen()
    assert desktop.choices.chosen() == system_of(PROJECT.crs()) == designed
    assert [system_of(reopened[key].crs()) for key in ids] == [designed] * 3
    for key in ids[:2]:
        assert drawn_at(reopened[key]).distance(place) < 1e-3
        to_degrees = QgsCoordinateTransform(
            reopened[key].crs(), QgsCoordinateReferenceSystem("EPSG:4326"), PROJECT
        )
        assert to_degrees.transform(first_vertex(reopened[key])).distance(start) < 1e-9
    iface.mapCanvas().zoomToFullExtent()
    iface.mapCanvas().waitWhileRendering()
    picture("reopened")
    done()
