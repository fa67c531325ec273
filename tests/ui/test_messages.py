"""One message, as each kind of reader sees it."""

import re

import pytest
from layers import crs, run
from qgis.core import Qgis, QgsProcessingException
from qgis.gui import QgsMessageBar, QgsMessageLogViewer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QPlainTextEdit, QTextBrowser

from tekdilim.core import ParameterError, system
from tekdilim.core.i18n import use_language
from tekdilim.core.pointlists.layout import Options
from tekdilim.core.pointlists.untitled import UnclearError
from tekdilim.core.setting_names import has_setting, naming_settings, quoted_label, setting_name
from tekdilim.gis.parameter_names import names_in_window
from tekdilim.gis.pointlists.preview import preview_list
from tekdilim.gis.pointlists.sources import open_list
from tekdilim.ui.project.fit_side import FitSide
from tekdilim.ui.widgets import announce

LOCAL_LIST = "A 1000.25 2000.50 10.5\nB 1100.25 2100.50 11.5\nC 1200.25 2050.50 12.5\n"


@pytest.fixture
def local_list(tmp_path):
    (tmp_path / "list.txt").write_text(LOCAL_LIST)
    return tmp_path / "list.txt"


@pytest.mark.parametrize(
    ("label", "quoted"),
    [
        ("Angle unit", "“Angle unit”"),
        ("Accuracy of a distance (ppm)", "“Accuracy of a distance (ppm)”"),
        ("Target CRS (replaces the system)", "“Target CRS”"),
    ],
)
def test_a_quoted_label_keeps_its_unit_and_loses_its_explanation(label, quoted):
    assert quoted_label(label) == quoted


def test_a_script_reads_the_label_and_the_id(local_list):
    with pytest.raises(QgsProcessingException, match=r"“Columns in order” \(COLUMNS\)"):
        run("importpoints", INPUT=str(local_list), KEEP_LOCAL=True)
    assert setting_name("COLUMNS") == "columns (COLUMNS)"  # the run has left nothing behind


def test_a_script_reads_the_label_of_a_number_out_of_range(local_list):
    with pytest.raises(QgsProcessingException, match=r"“Latitude of origin \(°\)” \(LAT_0\) must"):
        run("importpoints", INPUT=local_list, SOURCE_CRS="EPSG:5254", LAT_0=95)


def test_python_reads_its_own_arguments(local_list):
    with pytest.raises(ParameterError, match=r"^lat_0 must lie between -90 and 90, not 95"):
        system("tutm", lat_0=95)
    local = preview_list(open_list(local_list, Options()), Options(), crs(0))
    assert "in columns (COLUMNS)" in local.problem


def test_each_reading_that_a_turkish_stop_offers_can_be_typed_as_it_stands(tmp_path):
    path = tmp_path / "two pairs.txt"
    path.write_text("P1 420000.000 4540000.000 85.20 420034.387 4540186.131\n")
    unclear = preview_list(open_list(path, Options()), Options(), crs(5254))
    use_language("tr")
    try:
        offered = re.findall("“(.*?)”", str(UnclearError("", unclear.guesses)))
    finally:
        use_language("en")
    assert offered[0] == "ad, sağa, yukarı, yükseklik, -, -"
    for typed, guess in zip(offered, unclear.guesses):
        options = Options(columns=typed)
        assert (
            preview_list(open_list(path, options), options, crs(5254)).layout.roles(6)
            == guess.roles
        )


def test_the_import_window_names_its_own_controls(desktop, local_list):
    desktop.import_action.trigger()
    window = desktop.importer
    window.load(local_list)
    window.source.selector.setCrs(crs(5254))
    QTest.qWait(30)
    problem = window.form.problem.text()
    assert f"set “Axis order” and tick “{window.source.trust.text()}”." in problem


def test_the_fit_window_points_to_the_import_window_for_a_lists_settings(local_list):
    side = FitSide("Old datum", is_source=True)
    side.refill()
    side.file.setText(str(local_list))
    side.file.editingFinished.emit()
    assert "above the columns in the window “Import a point list”" in side.problem.text()


def test_the_chooser_names_its_own_fields(desktop):
    form = desktop.dialog.form
    form.edits["lat_0"].clear()
    QTest.keyClicks(form.edits["lat_0"], "95")
    assert form.problems["lat_0"].text().startswith("“Latitude of origin (°)” must lie between")


def test_a_setting_that_a_window_lacks_is_found_in_the_algorithm():
    assert not has_setting("ALLOW_BALLPARK")
    with naming_settings(names_in_window({}, "reproject")):
        assert setting_name("ALLOW_BALLPARK") == (
            "“Allow an unknown datum shift” under “Advanced Parameters” in the algorithm "
            "“Reproject layer into one system”"
        )


@pytest.mark.parametrize("level", [Qgis.MessageLevel.Success, Qgis.MessageLevel.Critical])
def test_the_bar_and_the_log_show_a_message_letter_for_letter(level):
    text = "km'de 3 cm, \"<b>A&B</b>\" &lt; <img src='x'>"
    bar, viewer = QgsMessageBar(), QgsMessageLogViewer()
    announce(bar, text, level)
    assert bar.currentItem().findChild(QTextBrowser).toPlainText() == f"Tek Dilim: {text}"
    logged = "".join(page.toPlainText() for page in viewer.findChildren(QPlainTextEdit))
    assert logged.endswith(f"Tek Dilim : {text}")
    assert logged.count("\n") == 0
