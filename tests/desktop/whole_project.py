"""ED50 parcels, a scanned sheet and two lists of common points, into TUTM by mouse and keyboard."""

import json

from hands import Hands, pause, shown, until
from journeys import FOLDER, done, shot
from qgis import utils
from qgis.core import (
    QgsPalLayerSettings,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFileDialog

JOB = FOLDER / "iş"
hands = Hands()


def lay_out_the_project():
    project = QgsProject.instance()
    parcels, label = QgsVectorLayer(str(JOB / "parseller.shp"), "parseller"), QgsPalLayerSettings()
    label.fieldName = "no"
    parcels.setLabeling(QgsVectorLayerSimpleLabeling(label))
    parcels.setLabelsEnabled(True)
    parcels.setOpacity(0.4)
    project.addMapLayer(parcels, False)
    project.layerTreeRoot().addGroup("Kadastro").addLayer(parcels)
    yield from pause(0.5)
    sheet = project.addMapLayer(QgsRasterLayer(str(JOB / "pafta.tif"), "pafta"), False)
    project.layerTreeRoot().addLayer(sheet)
    assert not sheet.crs().isValid()
    assert project.write(str(JOB / "proje.qgz"))


def choose_old_zone(box):
    yield from hands.choose(box, box.findText("İstanbul · ED50 / TM30", Qt.MatchFlag.MatchContains))


def browse_to(side, path):
    yield from hands.click(side.browse_button)
    yield from shown(QFileDialog)
    yield from hands.type(path)
    yield from hands.press("Return")
    yield from until(lambda: side.sample[0].size)


def fit(window):
    yield from hands.click(window.datum.fit_button)
    dialog = yield from shown("FitDialog")
    yield from browse_to(dialog.source, "eski.txt")
    yield from choose_old_zone(dialog.source.crs_box)
    yield from browse_to(dialog.target, "yeni.ncn")
    shot("2-fit")
    yield from hands.click(dialog.fit_button)
    yield from until(dialog.keep_button.isVisible)
    assert "P.5" in dialog.problem.text()  # the blunder
    shot("2-fitted")
    yield from hands.click(dialog.keep_button)
    yield from until(lambda: not dialog.isVisible())


def move_the_layers(desktop):
    yield from hands.click_action(desktop.toolbar, desktop.reproject_action)
    window = yield from shown("ReprojectDialog")
    shot("1-opened")
    yield from fit(window)
    yield from choose_old_zone(window.table.cellWidget(1, 1))
    shot("3-ready")
    yield from hands.click(window.run_button)
    yield from until(lambda: len(QgsProject.instance().mapLayers()) == 4)
    yield from until(lambda: not window.queue.is_running)
    yield from pause(1)
    shot("4-moved")
    assert window.frameGeometry().height() < 740
    yield from hands.press("Escape")
    yield from until(lambda: not window.isVisible())


def import_the_list(desktop):
    yield from hands.copy((JOB / "noktalar.txt").read_text())
    yield from hands.click_action(desktop.toolbar, desktop.import_action)
    window = yield from shown("ImportDialog")
    yield from hands.press("ctrl+v")
    zones = window.source.candidates
    (zone,) = yield from until(
        lambda: zones.findItems("İstanbul · ED50 / TM30", Qt.MatchFlag.MatchContains)
    )
    zones.scrollToItem(zone)
    yield from hands.click(zones.viewport(), zones.visualItemRect(zone).center())
    yield from until(window.form.run.isEnabled)
    shot("5-import")
    yield from hands.click(window.form.run)
    yield from until(lambda: len(QgsProject.instance().mapLayers()) == 5)


def main(iface):
    desktop = utils.plugins["tekdilim"].desktop
    yield from lay_out_the_project()
    yield from move_the_layers(desktop)
    yield from import_the_list(desktop)
    yield from hands.press("ctrl+s")
    yield from until(lambda: not QgsProject.instance().isDirty())
    shot("6-saved")
    (FOLDER / "clicks.json").write_text(json.dumps(hands.clicks))
    done()
