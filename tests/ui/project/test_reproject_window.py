"""The main window. The truth of every fit is PROJ's."""

from pathlib import Path

import numpy as np
import pytest
from events import press, said, type_into, wait_until
from layers import coordinates, crs, layer, output, points, write_dem
from qgis.core import (
    QgsPalLayerSettings,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QApplication, QMessageBox
from reference import LENGTH, assert_close, proj_of
from sites import HELMERT, among, by_proj, regrid, site, worst

from tekdilim.core import ED50, Zone, fit_datum, system
from tekdilim.gis.crs.project_fits import keep_fit, listed_fits
from tekdilim.gis.crs.systems import same_grid
from tekdilim.gis.project_entry import FITS_ENTRY
from tekdilim.ui.project.table import CRS, LAYER, MOVE

NAMES, SOURCE, TARGET = site(8, noise=0.002)
INSIDE = among(SOURCE, 10)
TRUTH = regrid(by_proj(HELMERT, INSIDE), 5254, system("tutm"))
LOCAL_ORIGIN = np.array([410_000, 4_530_000])
FIT = fit_datum(NAMES, SOURCE, TARGET, Zone(3, 10).system(ED50), Zone(3, 10).system()).fit


@pytest.fixture
def window(desktop, project, tmp_path):
    """Opens it on the project as the test has filled it, saved in ``tmp_path``."""

    def open_window():
        project.write(str(tmp_path / "project.qgs"))
        desktop.reproject_dialog.close()
        desktop.reproject_action.trigger()
        return desktop.reproject_dialog

    return open_window


def plans(dialog):
    table = dialog.table
    rows = range(table.rowCount())
    return {table.item(row, LAYER).text(): table.item(row, MOVE).text() for row in rows}


def reproject(dialog):
    press(dialog.run_button)
    wait_until(lambda: not dialog.queue.is_running)
    return dialog.summary.toPlainText()


def copy_of(project, name, system_name="TUREF / TUTM"):
    (found,) = project.mapLayersByName(f"{name} ({system_name})")
    return found


def pick(box, text):
    index = box.findText(text, Qt.MatchFlag.MatchEndsWith)
    assert index >= 0, [box.itemText(row) for row in range(box.count())]
    box.setCurrentIndex(index)
    box.activated.emit(index)


def give_list(side, path, *columns, title=""):
    rows = (
        " ".join([name, *(f"{value:.3f}" for value in row)])
        for name, row in zip(NAMES, np.hstack(columns))
    )
    path.write_text(title + "\n".join(rows))
    type_into(side.file, str(path))
    side.file.editingFinished.emit()


def named(code, places, name):
    rows = ((f"Point ({e!r} {n!r})", no) for no, (e, n) in zip(NAMES, places.tolist()))
    return layer("Point", code, *rows, fields="no:string", name=name)


def fit(dialog):
    press(dialog.fit_dialog.fit_button)
    wait_until(lambda: not dialog.fit_dialog.tasks.running)


def test_every_layer_has_a_row_that_says_how_it_will_move_or_why_not(window, project, tmp_path):
    dem = write_dem(tmp_path / "dem.tif", np.ones((4, 4)), 29, 41, 0.001)
    broken = QgsVectorLayer(str(tmp_path / "gone.shp"), "broken")
    tiles = QgsRasterLayer(f"type=xyz&url=file://{tmp_path}/{{z}}/{{x}}/{{y}}.png", "tiles", "wms")
    project.addMapLayers(
        [
            points(5254, *INSIDE, name="new"),
            points(2320, *INSIDE, name="old"),
            points("tutm", *TRUTH, name="there"),
            points(None, *INSIDE, name="bare"),
            points(5255, (29, 41), name="<i>mislabelled"),
            layer("None", None, name="table"),
            layer("Point", 5254, name="empty"),
            QgsRasterLayer(dem, "dem"),
            tiles,
            broken,
        ]
    )
    dialog = window()
    expected = {
        "new": "Exact.",
        "dem": "Exact.",
        "old": "By EPSG, to 2",
        "there": "It is in this system already.",
        "bare": "It has no CRS.",
        "<i>mislabelled": "look like degrees",
        "table": "no geometry",
        "empty": "no geometry to move",
        "tiles": "map service",
        "broken": "cannot be opened",
    }
    found = plans(dialog)
    assert {name: text for name, text in found.items() if expected[name] not in text} == {}
    assert len(found) == len(expected)
    assert {project.mapLayer(key).name() for key in dialog.table.ticked()} == {"new", "old", "dem"}
    assert "3 of 3 layers were moved." in reproject(dialog)
    assert "EPSG:5252" in copy_of(project, "dem").metadata().history()[0]


def test_a_result_is_a_new_file_with_the_originals_look_and_place(window, project, tmp_path):
    original = layer("Point", 5252, ("Point (29 41)", "a"), fields="no:string", name="Şantiye/1")
    project.addMapLayer(original, False)
    group = project.layerTreeRoot().addGroup("Kadastro")
    group.addLayer(original)
    original.styleManager().addStyleFromLayer("plain")
    original.renderer().symbol().setColor(QColor("#123456"))
    label = QgsPalLayerSettings()
    label.fieldName = "no"
    original.setLabeling(QgsVectorLayerSimpleLabeling(label))
    original.setLabelsEnabled(True)
    (tmp_path / "şantiye_1 - tutm.GPKG").write_text("the user's")
    dialog = window()
    assert Path(dialog.folder.filePath()) == tmp_path
    assert "Şantiye/1 → Şantiye_1 - TUTM_2.gpkg" in reproject(dialog)
    assert (tmp_path / "şantiye_1 - tutm.GPKG").read_text() == "the user's"
    assert project.write()
    project.clear()
    assert project.read(str(tmp_path / "project.qgs"))
    result = copy_of(project, "Şantiye/1")
    assert_close(coordinates(result), [proj_of(system("tutm"))(29, 41)], LENGTH)
    assert same_grid(result.crs(), crs("tutm"))
    assert same_grid(project.crs(), crs("tutm"))
    assert result.renderer().symbol().color().name() == "#123456"
    assert result.labelsEnabled()
    assert "plain" in result.styleManager().styles()
    assert "(exact)" in result.metadata().history()[0]
    nodes = project.layerTreeRoot().findGroup("Kadastro").children()
    assert [(node.layer() is result, node.isVisible()) for node in nodes] == [
        (True, True),
        (False, False),
    ]


def test_results_stand_back_for_their_originals_and_the_chosen_system_stays(
    window, desktop, project
):
    desktop.choices.use(system("double"))
    original = project.addMapLayer(points(5252, (29, 41), name="a"))
    desktop.choose_action.trigger()
    desktop.dialog.form.load(system("tutm", lon_0=30))
    window()
    press(desktop.dialog.reproject_button)
    dialog = desktop.reproject_dialog
    reproject(dialog)
    first = copy_of(project, "a", "TUREF / TUTM, lon_0=30")
    assert plans(dialog) == {"a": "Exact. It has a copy in this system already."}
    assert not dialog.run_button.isEnabled()
    project.removeMapLayer(original)
    dialog.system.select(system("lcc"))
    wait_until(lambda: list(plans(dialog)) == [first.name()])
    reproject(dialog)
    assert copy_of(project, "a", "TUREF / LCC").featureCount() == 1
    assert desktop.choices.working() == system("double")
    assert same_grid(project.crs(), crs("double"))


def test_the_2_m_shift_is_a_choice_and_each_copy_says_which_it_took(window, project):
    keep_fit(project, FIT, "site")
    project.addMapLayer(points(2320, *INSIDE, name="a"))
    dialog = window()
    assert plans(dialog)["a"].startswith("By the fit “site”, to 0.00")
    dialog.datum.by_epsg.click()
    assert plans(dialog)["a"].startswith("By EPSG, to 2")
    reproject(dialog)
    rough = copy_of(project, "a")
    assert worst(coordinates(rough), TRUTH) > 0.5
    assert "ED50 to" in rough.metadata().history()[0]
    assert "was not used" not in dialog.summary.toPlainText()
    assert "bulk" not in dialog.summary.toPlainText()
    assert "copy in this system already" in plans(dialog)["a"]
    dialog.datum.by_fit.click()
    assert "was made another way" in plans(dialog)["a"]
    reproject(dialog)
    assert rough.name() == "a (TUREF / TUTM), earlier copy"
    assert project.layerTreeRoot().checkedLayers() == [copy_of(project, "a")]
    assert worst(coordinates(copy_of(project, "a")), TRUTH) < 0.01
    assert "the project's fit “site”" in copy_of(project, "a").metadata().history()[0]


def test_a_layer_with_no_crs_is_offered_the_zones_by_province(window, project):
    keep_fit(project, FIT, "site")
    project.addMapLayer(points(None, *INSIDE, name="a"))
    dialog = window()
    assert not dialog.run_button.isEnabled()
    box = dialog.table.cellWidget(0, CRS)
    pick(box, "TUREF / TM30")
    assert plans(dialog) == {"a": "Exact."}
    pick(box, "İstanbul · ED50 / TM30")
    reproject(dialog)
    assert worst(coordinates(copy_of(project, "a")), TRUTH) < 0.01


@pytest.mark.parametrize("way", ["one list", "two lists", "two layers", "a list and a layer"])
def test_a_fit_comes_back_set(window, project, tmp_path, way):
    project.addMapLayer(points(2320, *INSIDE, name="a"))
    if "layer" in way:
        project.addMapLayers([named(2320, SOURCE, "old"), named(5254, TARGET, "new")])
    dialog = window()
    press(dialog.datum.fit_button)
    source, target = dialog.fit_dialog.source, dialog.fit_dialog.target
    if way == "two layers":
        pick(source.origin, "layer old")
        source.field.setField("no")
    else:
        give_list(
            source, tmp_path / "old.txt", *([SOURCE, TARGET] if way == "one list" else [SOURCE])
        )
        pick(source.crs_box, "ED50 / TM30")
    if way == "two lists":
        give_list(target, tmp_path / "new.txt", TARGET)
    elif "layer" in way:
        pick(target.origin, "layer new")
        target.field.setField("no")
    assert target.crs_box.crs.authid() == "EPSG:5254"
    fit(dialog)
    assert not dialog.fit_dialog.isVisible(), dialog.fit_dialog.problem.text()
    assert "on 8 of 8 common points" in dialog.summary.toPlainText()
    report = (tmp_path / "fit report.html").read_text()
    assert "P.8" in report
    assert plans(dialog)["a"].split("“")[1].split("”")[0] in report  # the fit's name
    assert plans(dialog)["a"].startswith("By the fit “ED50 – TUREF")
    reproject(dialog)
    assert worst(coordinates(copy_of(project, "a")), TRUTH) < 0.01


@pytest.mark.parametrize("slip", ["4l1000.5", ""])
def test_a_bad_cell_among_both_pairs_is_named_by_its_line(window, tmp_path, slip):
    dialog = window()
    press(dialog.datum.fit_button)
    source, path = dialog.fit_dialog.source, tmp_path / "both.txt"
    rows = [
        f"P.{i} {a:.3f} {b:.3f} {c:.3f} {d:.3f}"
        for i, (a, b, c, d) in enumerate(np.hstack([SOURCE, TARGET]))
    ]
    rows[1] = rows[1].replace(f"{SOURCE[1][0]:.3f}", slip)
    path.write_text("\n".join(["Nokta Y_ED50 X_ED50 Y_TUREF X_TUREF", *rows]))
    source.file.setText(str(path))
    source.file.editingFinished.emit()
    assert source.problem.text().startswith("Line 3")
    path.write_text(path.read_text().replace(rows[1] + "\n", ""))
    press(dialog.fit_dialog.fit_button)
    assert (source.problem.text(), source.sample[0].size) == ("", len(rows) - 1)


def test_a_local_grid_is_fitted_and_moved(window, project, tmp_path):
    project.addMapLayer(points(None, *(INSIDE - LOCAL_ORIGIN), name="a"))
    dialog = window()
    press(dialog.datum.fit_button)
    source, target = dialog.fit_dialog.source, dialog.fit_dialog.target
    give_list(source, tmp_path / "old.txt", SOURCE - LOCAL_ORIGIN, title="Nokta Sağa Yukarı\n")
    pick(source.crs_box, "A local grid")
    give_list(target, tmp_path / "new.txt", TARGET)
    pick(target.crs_box, "TUREF / TM30")
    fit(dialog)
    assert "taken to be in the local grid" in plans(dialog)["a"], dialog.fit_dialog.problem.text()
    reproject(dialog)
    assert worst(coordinates(copy_of(project, "a")), TRUTH) < 0.01


def test_a_fit_with_a_warning_waits_and_one_within_a_datum_is_never_kept(window, project, tmp_path):
    dialog = window()
    press(dialog.datum.fit_button)
    fitting = dialog.fit_dialog
    fit(dialog)
    assert "choose the points" in fitting.problem.text()
    give_list(fitting.source, tmp_path / "old.txt", SOURCE)
    give_list(fitting.target, tmp_path / "new.txt", TARGET)
    pick(fitting.source.crs_box, "TUREF / TM30")
    pick(fitting.target.crs_box, "TUREF / TM30")
    fit(dialog)
    assert "Both sides are on TUREF" in fitting.problem.text()
    assert not fitting.keep_button.isVisible()
    pick(fitting.source.crs_box, "ED50 / TM33")  # the wrong zone
    fit(dialog)
    assert fitting.isVisible()
    assert fitting.problem.text()
    assert listed_fits(project) == []


def test_swapped_lists_stop_and_one_list_given_twice_warns(window, project, tmp_path):
    dialog = window()
    press(dialog.datum.fit_button)
    fitting = dialog.fit_dialog
    give_list(fitting.source, tmp_path / "old.txt", TARGET)
    pick(fitting.source.crs_box, "ED50 / TM30")
    for given, problem in ((SOURCE, "the other way round"), (TARGET, "m from EPSG's shift")):
        give_list(fitting.target, tmp_path / f"{len(problem)}-{given[0, 0]}.txt", given)
        fit(dialog)
        assert problem in fitting.problem.text()
        assert fitting.keep_button.isVisible() == (given is TARGET)
    assert listed_fits(project) == []


def test_a_fit_that_keeps_a_failing_point_waits_for_the_user(window, project, tmp_path):
    dialog, target = window(), TARGET.copy()
    target[3, 0] += 0.4
    press(dialog.datum.fit_button)
    fitting = dialog.fit_dialog
    give_list(fitting.source, tmp_path / "both.txt", SOURCE, target)
    pick(fitting.source.crs_box, "ED50 / TM30")
    fitting.retained.setText(NAMES[3])
    fit(dialog)
    assert f"rests on them: {NAMES[3]} " in fitting.problem.text()
    assert listed_fits(project) == []
    press(fitting.keep_button)
    assert len(listed_fits(project)) == 1


def test_one_list_may_begin_with_the_new_datum(window, project, tmp_path):
    dialog = window()
    press(dialog.datum.fit_button)
    fitting = dialog.fit_dialog
    give_list(fitting.source, tmp_path / "both.txt", TARGET, SOURCE)
    pick(fitting.source.crs_box, "ED50 / TM30")
    fit(dialog)
    assert fitting.target_first.text() in fitting.problem.text()
    fitting.target_first.click()
    pick(fitting.source.crs_box, "ED50 / TM30")
    fit(dialog)
    ((_, kept),) = listed_fits(project)
    assert worst(np.column_stack(kept.fit.forward(*INSIDE.T)), by_proj(HELMERT, INSIDE)) < 0.01


def test_netcads_height_and_code_are_no_second_pair(window, project, tmp_path):
    dialog = window()
    press(dialog.datum.fit_button)
    fitting = dialog.fit_dialog
    for side, places in ((fitting.source, SOURCE), (fitting.target, TARGET)):
        rows = [
            f'N.{n} {e:.3f} {x:.3f} {900 + 7 * n}.000 {n % 2} "RS" "" ""'
            for n, (e, x) in enumerate(places)
        ]
        (path := tmp_path / f"{side.title()}.ncn").write_text("\n".join(rows))
        type_into(side.file, str(path))
        side.file.editingFinished.emit()
    pick(fitting.source.crs_box, "ED50 / TM30")
    fit(dialog)
    assert len(listed_fits(project)) == 1, fitting.problem.text()


def test_a_damaged_fit_stops_its_layers_until_it_is_removed(window, project):
    project.writeEntry(*FITS_ENTRY, ["site\n{"])
    project.addMapLayers([points(2320, *INSIDE, name="old"), points(5254, *INSIDE, name="new")])
    dialog = window()
    assert "“site” is damaged" in plans(dialog)["old"]
    assert plans(dialog)["new"] == "Exact."
    menu = dialog.datum.fits_button.menu()
    menu.aboutToShow.emit()
    yes = QMessageBox.StandardButton.Yes
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(yes).click())
    menu.actions()[-1].menu().actions()[-1].trigger()
    assert plans(dialog)["old"].startswith("By EPSG")


@pytest.mark.parametrize("by_closing_the_project", [False, True])
def test_a_stopped_run_leaves_no_file_and_no_layer(
    window, project, tmp_path, by_closing_the_project
):
    many = among(SOURCE, 20_000)
    project.addMapLayers([points(2320, *many, name=name) for name in "ab"])
    dialog = window()
    before = set(tmp_path.iterdir())
    press(dialog.run_button)
    project.clear() if by_closing_the_project else press(dialog.cancel_button)
    wait_until(lambda: not dialog.queue.is_running)
    assert set(tmp_path.iterdir()) == before
    assert len(project.mapLayers()) == (0 if by_closing_the_project else 2)
    assert not project.readEntry("tekdilim", "crs")[0]
    assert by_closing_the_project or "0 of 2 layers" in dialog.summary.toPlainText()


def test_a_folder_that_cannot_be_written_is_told_and_a_new_one_is_made(window, project, tmp_path):
    lost = output("native:savefeatures", INPUT=points(5254, *INSIDE), OUTPUT=tmp_path / "a.shp")
    project.addMapLayers([lost, points(5254, *INSIDE, name="<b>sound")])
    dialog = window()
    dialog.folder.setFilePath("relative")
    press(dialog.run_button)
    assert "Choose a folder" in said(dialog.bar)
    dialog.folder.setFilePath(str(tmp_path / "a.shp"))  # a file is no folder
    summary = reproject(dialog)
    assert "0 of 2 layers were moved." in summary
    assert "<b>sound: Could not write" in summary
    dialog.folder.setFilePath(str(tmp_path / "new folder"))
    assert "2 of 2 layers were moved." in reproject(dialog)
