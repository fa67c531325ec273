"""İzmir's area with LCC as the project's system, through Processing's dialogs."""

from events import Browser, press, wait_until
from journeys import FOLDER, done, open_dialog, run_dialog, save_and_reopen, shot
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QDialogButtonBox

LCC_KM2, TUTM_KM2 = 12_896, 13_067


def km2(layer):
    newest = [name for name in layer.fields().names() if name.startswith("a_grid")][-1]
    return round(next(layer.getFeatures())[newest] / 1e6)


def wrapper(dialog, name):
    return dialog.mainWidget().wrappers[name]


def area_by_dialog(izmir, picture, **given):
    dialog = open_dialog("reduceareas", INPUT=izmir, **given)
    shot(picture)
    (result,), log = run_dialog(dialog)
    shot(f"{picture}-log")
    dialog.close()
    assert "Sistem verilmediği" not in log
    return km2(result)


def area_by_batch(iface, izmir, preset=None):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("tekdilim:reduceareas")
    dialog = BatchAlgorithmDialog(algorithm, iface.mainWindow())
    dialog.show()
    panel, path = dialog.mainWidget(), FOLDER / f"batch-{preset}.gpkg"
    row, columns = panel.wrappers[0], panel.parameter_to_column
    row[columns["INPUT"]].setParameterValue(izmir.id(), panel.processing_context)
    if preset is not None:
        row[columns["SYSTEM"]].wrappedWidget().setCurrentIndex(preset)
    panel.tblParameters.cellWidget(1, columns["OUTPUT"]).setValue(str(path))
    shot("batch")
    press(dialog.runButton())
    wait_until(dialog.runButton().isEnabled)
    dialog.close()
    return km2(QgsVectorLayer(str(path)))


def assert_help_opens(izmir):
    dialog = open_dialog("reduceareas", INPUT=izmir)
    with Browser() as browser:
        press(dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help))
    dialog.close()
    assert browser.page.as_posix().endswith("tr/reference/algorithms/reduceareas.html")
    assert "font-family" in browser.page.read_text(encoding="utf-8")  # how Qt marks code


def assert_a_needed_field_is_not_optional():
    dialog = open_dialog("stakeout")
    needed = wrapper(dialog, "NAME_FIELD")
    assert needed.wrappedLabel().text() == needed.parameterDefinition().description()
    for field, value in (("name", "name"), ("no", None)):
        known = QgsVectorLayer(f"Point?crs=EPSG:5253&field=kod&field={field}", field, "memory")
        dialog.setParameters({"POINTS": QgsProject.instance().addMapLayer(known)})
        assert (needed.parameterValue() or None) == value  # no other field is guessed
    shot("stakeout")
    dialog.close()


def main(iface):
    import processing

    from tekdilim.core import system
    from tekdilim.gis import settings
    from tekdilim.gis.crs.systems import crs_of
    from tekdilim.gis.reading.turkiye import provinces_uri

    project, provinces = QgsProject.instance(), QgsVectorLayer(provinces_uri())
    only = QgsFeatureRequest().setFilterExpression("name LIKE '%zmir'")
    izmir = project.addMapLayer(provinces.materialize(only))
    izmir.setName("İzmir")
    assert area_by_dialog(izmir, "tutm") == TUTM_KM2
    settings.choose_for(project, system("lcc"))
    assert area_by_dialog(izmir, "lcc", OUTPUT=f"{FOLDER}/lcc.gpkg") == LCC_KM2
    script = processing.run("tekdilim:reduceareas", {"INPUT": izmir, "OUTPUT": "memory:"})
    assert km2(script["OUTPUT"]) == TUTM_KM2

    own = system("lcc", name="Şantiye", k_0=1.001)
    settings.choose_for(project, own)
    scaled = LCC_KM2 * 1.001**2
    assert abs(area_by_dialog(izmir, "own") - scaled) < 1
    assert abs(area_by_batch(iface, izmir) - scaled) < 1
    dialog = open_dialog("reduceareas", INPUT=izmir)
    assert wrapper(dialog, "TARGET_CRS").parameterValue() is None
    wrapper(dialog, "DATUM").wrappedWidget().setCurrentIndex(1)
    added, log = run_dialog(dialog)
    assert not added
    assert "seçilen datum ED50" in log
    wrapper(dialog, "DATUM").wrappedWidget().setCurrentIndex(0)
    wrapper(dialog, "SYSTEM").wrappedWidget().setCurrentIndex(0)
    assert km2(run_dialog(dialog)[0][0]) == TUTM_KM2
    dialog.setParameters({"TARGET_CRS": crs_of(own)})
    history = dialog.createProcessingParameters()
    dialog.close()
    settings.choose_for(project, system("lcc"))
    assert abs(area_by_dialog(izmir, "again", TARGET_CRS=history["TARGET_CRS"]) - scaled) < 1
    assert_help_opens(izmir)
    assert_a_needed_field_is_not_optional()

    (kept,) = (one for one in save_and_reopen().values() if "lcc.gpkg" in one.source())
    assert area_by_dialog(kept, "reopened") == km2(kept) == LCC_KM2
    settings.choose_for(project, own)
    assert area_by_batch(iface, kept, preset=0) == TUTM_KM2
    done()
