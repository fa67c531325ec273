"""The provinces reach one place by a dialog, a batch and a model, and no layer loses its CRS."""

import os
import subprocess

import numpy as np
from hands import Hands, pause, shown, until
from journeys import FOLDER, done, save_and_reopen, shot
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPalLayerSettings,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QAction, QApplication, QComboBox, QLineEdit, QPushButton, QTextEdit

LAMBERT = 3
hands = Hands()


def coordinates(layer):
    features = layer.getFeatures()
    return np.array([(v.x(), v.y()) for one in features for v in one.geometry().vertices()])


def one_point(code, wkt):
    layer, feature = QgsVectorLayer(f"Point?crs={code}", code, "memory"), QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt(wkt))
    layer.dataProvider().addFeature(feature)
    return layer


def by_qgis(algorithm, **parameters):
    import processing

    return processing.run(f"native:{algorithm}", {"OUTPUT": "memory:", **parameters})["OUTPUT"]


def menu_entry(text):
    menu = utils.plugins["tekdilim"].desktop.menu
    return next(action for action in menu.findChildren(QAction) if action.text().startswith(text))


def open_from_the_menu(iface):
    yield from hands.choose_from_menus(
        iface.mainWindow().menuBar(), menu_entry("Reproject layer into")
    )
    return (yield from shown("AlgorithmDialog"))


def run_to_the_end(dialog, path):
    yield from hands.click(dialog.runButton())
    yield from until(lambda: path.exists() and dialog.runButton().isEnabled())
    log = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    assert "System: TUREF / LCC" in log, log
    shot(f"{path.stem}-log")


def by_dialog(iface, path):
    dialog = yield from open_from_the_menu(iface)
    system = dialog.mainWidget().wrappers["SYSTEM"].wrappedWidget()
    assert system.currentText() == "The project's system"
    shot("dialog")
    yield from hands.choose(system, LAMBERT)
    dialog.mainWidget().wrappers["OUTPUT"].wrappedWidget().findChild(QLineEdit).setFocus()
    yield from hands.type(f"{path}\t")
    yield from run_to_the_end(dialog, path)
    return dialog


def by_batch(dialog, provinces, path):
    (to_batch,) = (one for one in dialog.findChildren(QPushButton) if "Batch" in one.text())
    yield from hands.click(to_batch)
    batch = yield from shown("BatchAlgorithmDialog")
    panel = batch.mainWidget()
    row, columns = panel.wrappers[0], panel.parameter_to_column
    row[columns["INPUT"]].setParameterValue(provinces.id(), panel.processing_context)
    yield from hands.choose(row[columns["SYSTEM"]].wrappedWidget(), LAMBERT)
    panel.tblParameters.cellWidget(1, columns["OUTPUT"]).setValue(str(path))
    panel.checkLoadLayersOnCompletion.setChecked(True)
    shot("batch")
    yield from hands.click(batch.runButton())
    yield from until(lambda: path.exists() and batch.runButton().isEnabled())
    batch.close()


def model_from_the_designers_form(provinces):
    """The step holds what the designer's own form gives, with only the system changed."""
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog

    model = QgsProcessingModelAlgorithm("Provinces")
    registry = QgsApplication.processingRegistry()
    model.setProvider(registry.providerById("model"))
    algorithm = registry.createAlgorithmById("tekdilim:reproject")
    form = ModelerParametersDialog(algorithm, model)
    form.show()
    yield from shown("ModelerParametersDialog")
    wrappers = form.widget.widget.wrappers
    (system,) = (box for box in wrappers["SYSTEM"].findChildren(QComboBox) if box.isVisible())
    yield from hands.choose(system, LAMBERT)
    shot("model-step")
    step = form.createAlgorithm()
    form.close()
    step.addParameterSources(
        "INPUT", [QgsProcessingModelChildParameterSource.fromStaticValue(provinces.id())]
    )
    result = QgsProcessingModelOutput("moved")
    result.setChildId(step.childId())
    result.setChildOutputName("OUTPUT")
    step.setModelOutputs({"moved": result})
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    return model


def by_model(model, path):
    import processing

    (destination,) = model.destinationParameterDefinitions()
    dialog = processing.createAlgorithmDialog(model, {destination.name(): str(path)})
    dialog.show()
    yield from shown("AlgorithmDialog")
    yield from run_to_the_end(dialog, path)
    return dialog


def add_a_stranger(iface):
    """A layer whose CRS was first built by a drawing thread, for another layer's label."""
    labelled, label = one_point("EPSG:4326", "Point (33 39)"), QgsPalLayerSettings()
    label.fieldName = "x(transform($geometry, 'EPSG:4326', 'EPSG:32635'))"
    label.isExpression = True
    labelled.setLabeling(QgsVectorLayerSimpleLabeling(label))
    labelled.setLabelsEnabled(True)
    QgsProject.instance().addMapLayer(labelled)
    iface.mapCanvas().zoomToFullExtent()
    yield from pause(1)
    yield from until(lambda: not iface.mapCanvas().isDrawing())
    point, path = one_point("EPSG:32635", "Point (5e5 44e5)"), str(FOLDER / "stranger.gpkg")
    by_qgis("savefeatures", INPUT=point, OUTPUT=path)
    return QgsProject.instance().addMapLayer(QgsVectorLayer(path, "stranger"))


def assert_whole(layers, stranger, expected):
    for layer in layers:
        assert "Lambert_Conformal_Conic" in layer.crs().toWkt()
        assert layer.featureCount() == 81
        assert np.abs(coordinates(layer) - expected).max() < 1e-6
    assert "UTM zone 35N" in stranger.crs().toWkt()
    moved = by_qgis("reprojectlayer", INPUT=stranger, TARGET_CRS="EPSG:4326")
    assert np.abs(coordinates(moved)[0] - (27, 39.7499075)).max() < 1e-6


def turn_the_plugin_off(iface, model_dialog):
    """Its dialogs close, and a copy that a script still holds refuses to run."""
    dialog = yield from open_from_the_menu(iface)
    held = QgsApplication.processingRegistry().createAlgorithmById("tekdilim:reproject")
    model_dialog.show()
    assert utils.unloadPlugin("tekdilim")
    assert not dialog.isVisible()
    assert not model_dialog.isVisible()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # as the plugin manager does
    yield from pause(1)
    assert held.provider().name() == "Tek Dilim"
    log = QgsProcessingFeedback()
    assert held.run({"OUTPUT": "memory:"}, QgsProcessingContext(), log) == ({}, False)
    assert "turned off or upgraded" in log.textLog()


def main(iface):
    import pyplugin_installer

    pyplugin_installer.instance().installFromZipFile(os.environ["ZIP"])
    from tekdilim.gis.reading.turkiye import provinces_uri

    project = QgsProject.instance()
    provinces = project.addMapLayer(QgsVectorLayer(provinces_uri(), "iller"))
    yield from pause(0.5)
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:5256"))
    paths = [FOLDER / f"{way}.gpkg" for way in ("dialog", "batch", "model")]
    dialog = yield from by_dialog(iface, paths[0])
    yield from by_batch(dialog, provinces, paths[1])
    model = yield from model_from_the_designers_form(provinces)
    model_dialog = yield from by_model(model, paths[2])
    model_dialog.hide()
    results = [
        next((one for one in project.mapLayers().values() if str(path) in one.source()), None)
        or project.addMapLayer(QgsVectorLayer(str(path), path.stem))
        for path in paths
    ]
    stranger = yield from add_a_stranger(iface)
    yield from turn_the_plugin_off(iface, model_dialog)

    yield from pause(60)
    lambert = "+proj=lcc +lat_1=37.5 +lat_2=40.5 +lat_0=39 +lon_0=35.5 +ellps=GRS80"
    by_proj = subprocess.run(
        ["proj", "-f", "%.8f", *lambert.split()],
        input="".join(f"{lon!r} {lat!r}\n" for lon, lat in coordinates(provinces).tolist()),
        capture_output=True,
        text=True,
        check=True,
    )
    expected = np.loadtxt(by_proj.stdout.splitlines())
    assert_whole(results, stranger, expected)
    ids, stranger_id = [layer.id() for layer in results], stranger.id()
    reopened = save_and_reopen()
    assert_whole([reopened[key] for key in ids], reopened[stranger_id], expected)
    shot("reopened")
    done()
