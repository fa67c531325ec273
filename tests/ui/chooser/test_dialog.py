import pyproj
import pytest
from events import Browser, press, said, type_into, wait_until
from layers import crs, layer
from qgis.core import QgsApplication, QgsRectangle, QgsSettings
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication
from reference import LENGTH, assert_close

from tekdilim.core import ED50, PRESETS, System, system
from tekdilim.gis.crs.systems import same_grid


@pytest.fixture
def dialog(desktop):
    desktop.choose_action.trigger()
    return desktop.dialog


def answer_next_dialog(answer):
    QTimer.singleShot(0, lambda: answer(QApplication.activeModalWidget()))


def menu_action(button, text):
    button.menu().aboutToShow.emit()
    return next(action for action in button.menu().actions() if action.text() == text)


def test_two_clicks_put_the_project_in_one_zone(dialog, project):
    press(dialog.use_button)
    assert same_grid(project.crs(), crs("tutm"))
    assert pyproj.CRS(project.readEntry("tekdilim", "crs")[0]) == system("tutm").to_pyproj()
    assert dialog.isVisible()  # it leads on to reprojecting
    assert "TUREF / TUTM" in said(dialog.bar)


@pytest.mark.parametrize("datum", ["TUREF", "ED50"])
@pytest.mark.parametrize("name", PRESETS)
def test_the_form_shows_each_preset_exactly(dialog, name, datum):
    dialog.form.preset.setCurrentIndex(list(PRESETS).index(name))
    dialog.form.datum.setCurrentText(datum)
    assert dialog.form.system == system(name, datum)
    assert dialog.form.system.name == system(name, datum).name
    assert dialog.form.purpose.text()


@pytest.mark.parametrize("text", ["33.5", "33,5", "33°30′"])
def test_the_map_follows_typing(dialog, text):
    assert "867.7 cm per km" in dialog.summary.text()
    before = dialog.preview.grab().toImage()
    type_into(dialog.form.edits["lon_0"], text)
    assert dialog.form.system == system("tutm", lon_0=33.5)
    assert "867.7" not in dialog.summary.text()
    assert dialog.preview.grab().toImage() != before


@pytest.mark.parametrize(
    ("name", "text", "why"),
    [
        ("lon_0", "<b>x", "“<b>x” is not an angle"),
        ("lat_1", "95", "between"),
        ("k_0", "0", "close to 1"),
        ("k_0", "9996", "as 0.9996 is"),
        ("x_0", "500,000", "either"),
        ("y_0", "", "Give a value"),
    ],
)
def test_a_wrong_value_is_explained_in_place(dialog, name, text, why):
    dialog.form.preset.setCurrentIndex(3)
    type_into(dialog.form.edits[name], text)
    assert dialog.form.problems[name].isVisible()
    assert why in dialog.form.problems[name].text()
    assert not dialog.use_button.isEnabled()
    assert dialog.summary.text() == ""
    type_into(dialog.form.edits[name], "1")
    assert dialog.use_button.isEnabled()
    assert not dialog.form.problems[name].isVisible()


def test_the_form_takes_an_oblique_mercator(dialog):
    form = dialog.form
    assert not form.edits["alpha"].isVisible()
    form.preset.setCurrentText("Hotine oblique Mercator")
    type_into(form.edits["alpha"], "120")
    type_into(form.edits["gamma"], "110°30′")
    form.datum.setCurrentText("ED50")
    typed = form.system
    assert typed == System("omerc", ED50, 35.5, 39, alpha=-60, gamma=-69.5)
    assert "alpha=-60, gamma=-69.5" in typed.name
    assert "misplaces" not in dialog.summary.text()
    type_into(form.edits["alpha"], "88")
    assert "misplaces points" in dialog.summary.text()
    type_into(form.edits["alpha"], "90")
    assert "due east" in form.problems["alpha"].text()
    form.load(system("lcc"))
    assert form.system == system("lcc")
    form.load(typed)
    assert form.system == typed


def test_the_preview_draws_the_areas_outline(dialog, project):
    def black_pixels(*rows):
        area = project.addMapLayer(layer("LineString", 5252, *rows))
        dialog.area.refill()
        dialog.area.setCurrentIndex(dialog.area.findData(area.id()))
        image = dialog.preview.grab().toImage()
        column = (image.pixelColor(image.width() // 2, y) for y in range(image.height() * 3 // 4))
        return sum(colour.value() < 50 for colour in column)

    sides = "LineString (32 39, 32 40)", "LineString (34 39, 34 40)"
    assert black_pixels(*sides) == 0
    assert black_pixels(*sides, "LineString (32 39.2, 34 39.8)") > 0


def test_the_map_can_follow_the_canvas(dialog, project, host):
    dialog.area.setCurrentIndex(1)
    assert "no CRS" in dialog.summary.text()
    project.setCrs(crs(5256))
    host.canvas.setExtent(QgsRectangle(450e3, 4300e3, 460e3, 4310e3))
    assert "0.0 cm per km" in dialog.summary.text() or "0.1 cm per km" in dialog.summary.text()


def test_registering_twice_leaves_one_entry(dialog):
    type_into(dialog.form.edits["lon_0"], "34.25")
    press(dialog.register_button)
    press(dialog.register_button)
    entries = QgsApplication.coordinateReferenceSystemRegistry().userCrsList()
    assert [entry.name for entry in entries if "34.25" in entry.name] == [
        "TUREF / TUTM (lon_0=34.25)"
    ]


@pytest.mark.parametrize(
    "form", ["WKT2", "ESRI .prj", "PROJ string", "PROJ pipeline", "PostGIS insert"]
)
def test_every_copied_form_is_the_system(dialog, form):
    dialog.form.preset.setCurrentIndex(1)
    menu_action(dialog.copy_button, form).trigger()
    text = QApplication.clipboard().text()
    if form == "PROJ pipeline":
        project = pyproj.Transformer.from_pipeline(text).transform
    else:
        project = pyproj.Proj(text.split("'")[3] if form == "PostGIS insert" else text)
    assert_close(project(29, 41), (-546766.0706, 241641.0661), LENGTH)


def test_saving_loading_and_deleting_by_name(dialog, desktop):
    name = 'Ankara–Sivas / "YHT" <b>&'
    type_into(dialog.form.edits["k_0"], "0,9996")
    answer_next_dialog(lambda prompt: (prompt.setTextValue(name), prompt.accept()))
    menu_action(dialog.saved_button, "Save under a name…").trigger()
    assert "&lt;b&gt;" in said(dialog.bar)
    dialog.form.preset.setCurrentIndex(3)
    answer_next_dialog(lambda prompt: (prompt.setTextValue(name), prompt.accept()))
    menu_action(dialog.saved_button, "Save under a name…").trigger()
    assert "Another system is saved as" in said(dialog.bar)
    menu_action(dialog.saved_button, name.replace("&", "&&")).trigger()
    assert (dialog.form.system, dialog.form.system.name) == (system("tutm", k_0=0.9996), name)
    menu_action(dialog.saved_button, "Delete").menu().actions()[0].trigger()
    assert desktop.choices.saved() == []


def test_corrupt_settings_and_projects_are_reported(desktop, host, project):
    QgsSettings().setValue("tekdilim/systems/00", "{")
    project.writeEntry("tekdilim", "crs", "PROJCRS[")
    desktop.choose_action.trigger()
    desktop.measure_action.trigger()
    assert desktop.measure_dock.trace.system == desktop.dialog.form.system == system("tutm")
    assert "saved system is damaged" in said(host.bar)
    assert "stored in the project is damaged" in said(host.bar)


def test_design_and_compare_call_the_algorithms(dialog, project):
    project.addMapLayer(layer("LineString", 5252, "LineString (32.8 39.9, 37 39.7)", name="Hat"))
    dialog.area.refill()
    dialog.area.setCurrentIndex(2)
    press(dialog.design_button)
    wait_until(lambda: not dialog.tasks.running)
    assert abs(dialog.form.system.scale(34.9, 39.8) - 1) < 1e-6
    assert dialog.summary.text().startswith("Worst case: 0.0 cm per km")
    with Browser() as browser:
        press(dialog.compare_button)
        wait_until(lambda: not dialog.tasks.running)
    assert f"Use {dialog.form.system.name}" in browser.page.read_text()
