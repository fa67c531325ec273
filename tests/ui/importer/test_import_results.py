"""Where the import window puts a list, by which operation, and what it says of that."""

import numpy as np
import pytest
from events import paste_into, press, said, type_into, wait_until
from layers import DATA, coordinates, crs, run
from project_fits import FIT, IN_LOCAL_GRID, LOCAL_FIT, ON_ED50, ON_TUREF, damage_fits
from qgis.core import Qgis, QgsProcessingException
from qgis.PyQt.QtTest import QTest
from sites import regrid, worst

from tekdilim.core import write_fit
from tekdilim.gis.crs.project_fits import keep_fit
from tekdilim.gis.crs.systems import same_grid
from tekdilim.ui.importer.fit_box import NO_FIT
from tekdilim.ui.importer.pasting import is_rows
from tekdilim.ui.widgets import CAUTION, SOUND


@pytest.fixture
def window(desktop, project):
    project.setCrs(crs(5254))
    desktop.import_action.trigger()
    return desktop.importer


def rows(places, title=""):
    lines = [f"P{n}\t{east:.3f}\t{north:.3f}" for n, (east, north) in enumerate(places)]
    return "\n".join([title, "Nokta\tSağa\tYukarı", *lines]).strip()


@pytest.fixture
def load(window, tmp_path):
    def load_list(places, code=None, title=""):
        (tmp_path / "liste.txt").write_text(rows(places, title), encoding="utf-8")
        window.load(tmp_path / "liste.txt")
        if code:
            window.source.selector.setCrs(crs(code))

    return load_list


def told(window):
    QTest.qWait(30)
    return window.form.operation.text()


def imported(window, project):
    before = set(project.mapLayers())
    QTest.qWait(30)
    assert window.form.run.isEnabled(), window.form.problem.text()
    press(window.form.run)
    wait_until(lambda: not window.tasks.running)
    (added,) = set(project.mapLayers()) - before
    window.show()
    return project.mapLayer(added)


def test_the_line_follows_the_projects_fit_and_the_result_is_as_it_says(
    window, load, project, host
):
    load(ON_ED50, 2320)
    assert "By EPSG, to 2" in told(window)
    coarse = imported(window, project)
    assert worst(coordinates(coarse), regrid(ON_ED50, 2320, 5254)) < 0.001
    assert "By EPSG, to 2" in said(host.bar)

    keep_fit(project, FIT, "Şantiye <1>")
    assert "By the fit “Şantiye <1>”, to 0.000 m" in told(window)
    fine = imported(window, project)
    assert worst(coordinates(fine), ON_TUREF) < 0.001
    assert "Şantiye <1>" in fine.metadata().history()[0]
    assert (fine.crs().authid(), fine.labelsEnabled()) == ("EPSG:5254", True)
    assert fine.labeling().settings().fieldName == "name"
    assert worst(coordinates(coarse), ON_TUREF) > 0.5  # its file was not replaced

    window.form.fit.use_entry(NO_FIT)
    assert "By EPSG, to 2" in told(window)
    assert worst(coordinates(imported(window, project)), coordinates(coarse)) == 0


@pytest.mark.parametrize(("shift", "code"), [(0, 2321), (15_000, 2320)])
def test_outside_the_common_points_the_line_is_amber_and_claims_no_accuracy(
    window, load, project, host, shift, code
):
    keep_fit(project, FIT, "fit")
    load(np.add(ON_ED50, (shift, 0)), code)
    assert told(window).endswith("By the fit “fit”, accuracy unknown.")
    assert window.form.operation.styleSheet() == CAUTION.style_sheet
    assert "outside the hull" in window.form.warnings.text()
    imported(window, project)
    assert {item.level() for item in host.bar.items()} == {Qgis.MessageLevel.Warning}
    assert "0.000 m" not in said(host.bar)
    load(ON_ED50, 2320)
    assert told(window).endswith("to 0.000 m.")
    assert window.form.operation.styleSheet() == SOUND.style_sheet


def test_rows_that_are_set_aside_raise_no_warning(window, load, project, host):
    keep_fit(project, FIT, "fit")
    east, north = ON_ED50[0]
    slips = [(east, north / 10), (north, east), (29.1, 41.1)]
    load([*ON_ED50, *slips], 2320)
    window.form.set_aside.setChecked(True)
    assert told(window).endswith("to 0.000 m.")
    assert (len(window.preview.bad), window.form.warnings.text()) == (3, "")
    press(window.form.run)
    wait_until(lambda: not window.tasks.running)
    (points,) = [layer for layer in project.mapLayers().values() if layer.isSpatial()]
    assert worst(coordinates(points), ON_TUREF) < 0.001
    success, set_aside = sorted((item.text() for item in host.bar.items()), reverse=True)
    assert "Features written: 4" in success
    assert set_aside.startswith("3 row(s)")

    window.show()
    window.source.trust.setChecked(True)  # now they are kept
    assert told(window).endswith("accuracy unknown.")
    assert "do not fit" in window.form.warnings.text()


def test_a_list_stays_in_its_own_crs_or_in_the_zone_that_its_rows_name(window, load, project):
    keep_fit(project, FIT, "fit")
    window.form.keep_crs.setChecked(True)
    for places, code in ((ON_ED50, 2320), (np.add(ON_ED50, (10e6, 0)), 4230)):
        load(places, code)
        assert "keep their coordinates, in ED50 / TM30" in told(window)
        kept = imported(window, project)
        assert same_grid(kept.crs(), crs(2320))
        assert worst(coordinates(kept), ON_ED50) < 1e-6


def test_a_local_grid_is_kept_or_goes_by_a_fit(window, load, project, tmp_path):
    load(IN_LOCAL_GRID)
    window.source.local.setChecked(True)
    assert "get no CRS" in told(window)
    kept = imported(window, project)
    assert not kept.crs().isValid()
    assert worst(coordinates(kept), IN_LOCAL_GRID) < 1e-6

    write_fit(LOCAL_FIT, tmp_path / "lokal.json")
    window.form.fit.use_file(tmp_path / "lokal.json")
    assert "lokal.json" in told(window)
    assert worst(coordinates(imported(window, project)), ON_TUREF) < 0.001

    window.form.fit.use_entry(0)
    keep_fit(project, LOCAL_FIT, "Lokal")
    assert "local grid → TUREF / TM30 (EPSG:5254): By the fit “Lokal”" in told(window)
    assert worst(coordinates(imported(window, project)), ON_TUREF) < 0.001

    window.form.keep_crs.setChecked(True)
    assert worst(coordinates(imported(window, project)), IN_LOCAL_GRID) < 1e-6
    both = {"KEEP_LOCAL": True, "FIT": tmp_path / "lokal.json"}
    with pytest.raises(QgsProcessingException, match="A fit would move"):
        run("importpoints", INPUT=tmp_path / "liste.txt", **both)


def test_an_untitled_local_list_waits_for_its_roles(window, project, tmp_path):
    (tmp_path / "a.txt").write_text("A 1000.25 2000.50\nB 1100.75 2100.25\n")
    window.load(tmp_path / "a.txt")
    window.source.local.setChecked(True)
    assert told(window) == ""
    assert "role in the lists above the columns" in window.form.problem.text()
    for column, role in enumerate(("name", "north", "east")):
        box = window.form.table.boxes[column]
        box.setCurrentIndex(box.findData(role))
        box.activated.emit(box.currentIndex())
        QTest.qWait(30)
    assert coordinates(imported(window, project))[0].tolist() == [2000.5, 1000.25]


def test_a_damaged_fit_stops_only_what_changes_datum(window, load, project):
    load(ON_ED50, 2320)
    damage_fits(project)
    assert (told(window), window.form.run.isEnabled()) == ("", False)
    assert "“Bozuk” is damaged" in window.form.problem.text()
    window.form.keep_crs.setChecked(True)
    assert worst(coordinates(imported(window, project)), ON_ED50) < 1e-6


def test_the_crs_that_a_list_names_is_preselected_and_another_is_refused(window, load):
    load(ON_ED50, title="# ED50 TM30")
    assert window.source.crs().authid() == "EPSG:2320"
    assert "ED50 TM30" in window.source.place.text()
    window.source.selector.setCrs(crs(5254))
    assert (told(window), window.form.run.isEnabled()) == ("", False)
    window.source.trust.setChecked(True)
    assert "keep their coordinates" in told(window)
    assert "contradicts" in window.form.warnings.text()
    load(ON_ED50, title="# ED50")
    assert window.source.crs() is None
    assert "ED50" in window.source.candidates.item(0).text()


def test_results_go_beside_the_list_or_the_saved_project(window, load, project, tmp_path):
    (tmp_path / "liste - TUREF TM30.gpkg").write_text("mine")
    load(ON_TUREF, 5254)
    window.form.set_aside.setChecked(True)
    first = imported(window, project)
    assert first.source().startswith(str(tmp_path / "liste - TUREF TM30_2.gpkg"))
    assert (tmp_path / "liste - TUREF TM30.gpkg").read_text() == "mine"
    assert not list(tmp_path.glob("*Rejected*"))
    (tmp_path / "iş").mkdir()
    assert project.write(str(tmp_path / "iş" / "a.qgz"))
    assert imported(window, project).source().startswith(str(tmp_path / "iş" / "liste - TUREF"))
    type_into(window.form.output.lineEdit(), "benim.shp")
    named = imported(window, project)
    assert named.source().startswith(str(tmp_path / "iş" / "benim.shp"))
    assert "(exact)" in named.metadata().history()[0]
    type_into(window.form.output.lineEdit(), "x" * 300 + "/a.gpkg")
    press(window.form.run)
    assert "folder cannot be used" in window.form.problem.text()


@pytest.mark.parametrize(
    "text",
    ["x" * 5000, "a\0b.xlsx", "~nobody\0/a", '"', "/", "file://", "\\\\", "1\t2 " * 99],
    ids=range(8),
)
def test_no_text_in_the_file_box_raises_or_leaves_the_last_list(window, text):
    window.load(DATA / "netcad.NCN")
    window.form.file.setFilePath(text)
    assert window.preview.sample is None
    assert window.minimumSizeHint().width() < 1366


def test_a_quoted_path_pasted_into_the_file_box_is_opened(window):
    paste_into(window.form.file.lineEdit(), f'"{DATA / "netcad.NCN"}"')
    assert window.preview.points


def test_rows_are_told_from_paths():
    for text in ("a\nb", "101/5 420000 4540000", "P1\t420000,1\t4540000,2\n", "39.93, 32.85"):
        assert is_rows(text)
    for text in (r"C:\İş\ada 101 5.ncn", '"/a/1 2.txt"\n', "/home/a/", "12", ""):
        assert not is_rows(text)
