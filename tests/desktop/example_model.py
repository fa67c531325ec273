"""The example model by mouse: from the toolbox, as a batch, in the designer, and at unloading."""

from pathlib import Path

from hands import Hands, pause, shown, until
from journeys import FOLDER, done, save_and_reopen, shot
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsFilterLineEdit, QgsProcessingToolboxTreeView
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QDockWidget, QLineEdit, QTextEdit

hands = Hands()


def add_zone(number):
    """Ten kilometres along the zone's own meridian."""
    layer = QgsVectorLayer(f"LineString?crs=EPSG:{5253 + number}", f"zone {number}", "memory")
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt("LineString (500000 4400000, 500000 4410000)"))
    layer.dataProvider().addFeature(feature)
    return QgsProject.instance().addMapLayer(layer)


def assert_merged(layer):
    assert layer.crs().authid() == "EPSG:5255"
    assert [round(one["s_ell"], 3) for one in layer.getFeatures()] == [10_000] * 3
    assert [one["src_layer"] for one in layer.getFeatures()] == ["zone 1", "zone 2", "zone 3"]


def open_from_the_toolbox(iface):
    toolbox = iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    yield from pause(0.5)
    yield from hands.click(toolbox.findChild(QgsFilterLineEdit))
    yield from hands.type("tekdilim ornek")
    tree = toolbox.findChild(QgsProcessingToolboxTreeView)
    index = tree.model().index(0, 0)
    while tree.algorithmForIndex(index) is None:
        assert index.isValid()
        index = tree.indexBelow(index)
    assert tree.algorithmForIndex(index).id() == "tekdilim:mergethreezones"
    yield from hands.click(tree.viewport(), tree.visualRect(index).center())
    shot("toolbox")
    yield from hands.click(toolbox.findChild(QgsFilterLineEdit))
    yield from hands.press("Return")
    return (yield from shown("AlgorithmDialog"))


def by_dialog(dialog, zones):
    wrappers, project = dialog.mainWidget().wrappers, QgsProject.instance()
    for number, zone in enumerate(zones, 1):
        box = wrappers[f"ZONE_{number}"].wrappedWidget().findChild(QComboBox)
        yield from hands.choose(box, box.findText(zone.name(), Qt.MatchFlag.MatchStartsWith))
    wrappers["OUTPUT"].wrappedWidget().findChild(QLineEdit).setFocus()
    yield from hands.type(f"{FOLDER}/dialog.gpkg\t")
    shot("dialog")
    yield from hands.click(dialog.runButton())
    yield from until(lambda: project.count() > len(zones) and dialog.runButton().isEnabled())
    shot("log")
    assert "TUREF / TM33" in dialog.findChild(QTextEdit, "txtLog").toPlainText()
    (merged,) = (one for one in project.mapLayers().values() if one not in zones)
    return merged


def by_batch(dialog, zones):
    path = FOLDER / "batch.gpkg"
    yield from hands.click(dialog.runAsBatchButton)
    batch = yield from shown("BatchAlgorithmDialog")
    panel = batch.mainWidget()
    row, columns = panel.wrappers[0], panel.parameter_to_column
    for number, zone in enumerate(zones, 1):
        row[columns[f"ZONE_{number}"]].setParameterValue(zone.id(), panel.processing_context)
    panel.tblParameters.cellWidget(1, columns["OUTPUT"]).setValue(str(path))
    yield from hands.click(batch.runButton())
    yield from until(lambda: path.exists() and batch.runButton().isEnabled())
    shot("batch")
    batch.close()
    return QgsVectorLayer(str(path))


def main(iface):
    zones = [add_zone(number) for number in (1, 2, 3)]
    yield from pause(0.5)
    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:5255"))
    dialog = yield from open_from_the_toolbox(iface)
    merged = yield from by_dialog(dialog, zones)
    assert_merged(merged)
    assert_merged((yield from by_batch(dialog, zones)))
    merged_id = merged.id()
    assert_merged(save_and_reopen()[merged_id])

    action = utils.plugins["tekdilim"].desktop.model_action
    yield from hands.choose_from_menus(iface.mainWindow().menuBar(), action)
    designer = yield from shown("ModelerDialog")
    shot("designer")
    assert designer.model().validate() == (True, [])
    assert designer.model().sourceFilePath() == ""
    assert utils.unloadPlugin("tekdilim")
    yield from pause(0.5)
    designer.repaintModel()
    designer.close()
    assert list(Path(QgsApplication.qgisSettingsDirPath(), "processing").rglob("*.model3")) == []
    done()
