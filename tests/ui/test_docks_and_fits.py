"""The docks go by the project's fit, and say where the map draws otherwise."""

import math
import re

import numpy as np
import pytest
from events import click_map, copied, paste_into, press
from layers import crs, layer, points
from project_fits import FIT, IN_LOCAL_GRID, LOCAL_FIT, ON_ED50, ON_TUREF, damage_fits
from qgis.core import QgsRectangle, QgsSnappingConfig, QgsTolerance
from qgis.PyQt.QtTest import QTest
from sites import regrid, worst

from tekdilim.core import ED50, TUREF, Zone
from tekdilim.gis.crs.project_fits import keep_fit, remove_fit

ED, TR = 2320, 5254
TRUTH = {ED: ON_ED50, TR: ON_TUREF}
DATUMS = {ED: ED50, TR: TUREF}
BY_EPSG = regrid(ON_ED50, ED, TR)
GAP = math.dist(BY_EPSG[0], ON_TUREF[0])


@pytest.fixture
def show(desktop, host, project):
    """Sets up a fitted project with one layer, and returns where its first point is drawn."""

    def set_up(map_code, system_code, shown, first):
        keep_fit(project, FIT, "Saha")
        project.setCrs(crs(map_code))
        desktop.choices.choose(Zone(3, 10).system(DATUMS[system_code]))
        desktop.calculate_action.trigger()
        desktop.measure_action.trigger()
        QTest.qWait(20)
        host.canvas.setLayers([project.addMapLayer(shown)])
        x, y = regrid([first], shown.crs().authid() or map_code, map_code)[0]
        host.canvas.setExtent(QgsRectangle(x - 50, y - 50, x + 50, y + 50))
        config = QgsSnappingConfig(project)
        config.setEnabled(True)
        config.setMode(QgsSnappingConfig.SnappingMode.AllLayers)
        config.setIntersectionSnapping(True)
        config.setTolerance(12)
        config.setUnits(QgsTolerance.UnitType.Pixels)
        snapping = host.canvas.snappingUtils()
        snapping.setMapSettings(host.canvas.mapSettings())
        snapping.setConfig(config)
        snapping.locatorForLayer(shown).init()
        return x, y

    return set_up


def metres_in(remark):
    found = re.search(r"draws “input” ([\d.]+) m from where the fit “Saha”", remark.text())
    return float(found[1]) if found else 0


def answer(calculator, title):
    heading, rows = next(group for group in calculator.groups if group[0].startswith(title))
    return heading, [[float(figure.cell) for _, figure in rows[:2]]]


@pytest.mark.parametrize("system", [ED, TR])
@pytest.mark.parametrize("drawn_in", [ED, TR])
@pytest.mark.parametrize("stored_in", [ED, TR])
def test_a_snapped_point_is_true_in_both_docks_and_the_maps_error_is_told(
    desktop, host, show, system, drawn_in, stored_in
):
    drawn = show(drawn_in, system, points(stored_in, *TRUTH[stored_in]), TRUTH[stored_in][0])
    measure, calculator = desktop.measure_dock, desktop.calculator
    click_map(host.canvas, *drawn)
    assert worst([measure.trace.last_place()], TRUTH[system][:1]) < 1e-5
    assert worst([tuple(measure.band.corners.getPoint(0, 0))], TRUTH[drawn_in][:1]) < 1e-5
    calculator.raise_()
    calculator.first.pick_button.click()
    click_map(host.canvas, *drawn)
    for code, title in ((ED, "ED50 / TM30"), (TR, "TUREF / TM30")):
        assert worst(answer(calculator, title)[1], TRUTH[code][:1]) < 1e-4
    assert worst([tuple(calculator.marks.start.center())], TRUTH[drawn_in][:1]) < 1e-4
    assert GAP > 0.5
    for remark in (measure.panel.remarks, calculator.remarks):
        assert metres_in(remark) == pytest.approx(GAP * (drawn_in != stored_in), abs=0.01)
    assert "“Saha”" in calculator.remarks.text()
    assert ("“Saha”" in measure.panel.remarks.text()) == (len({system, drawn_in, stored_in}) > 1)


def test_a_free_click_is_the_maps_and_a_feature_is_its_layers(desktop, host, show, project):
    line = layer("LineString", ED, ("LineString ({} {}, {} {})".format(*ON_ED50[:2].flat),))
    x, y = show(TR, TR, line, ON_ED50[0])
    dock = desktop.measure_dock
    clicked = click_map(host.canvas, x + 30, y + 30)
    assert worst([dock.trace.last_place()], [clicked]) < 1e-6
    assert metres_in(dock.panel.remarks) == pytest.approx(GAP, abs=0.01)
    dock.panel.mode.setCurrentIndex(2)
    click_map(host.canvas, x, y)
    assert worst(np.transpose([dock.result.east, dock.result.north]), ON_TUREF[:2]) < 1e-5
    press(dock.panel.copy_button)
    assert "By the fit “Saha”" in copied()[-1][0]
    press(dock.panel.save_button)
    assert "“Saha”" in project.mapLayersByName("Measured sides")[0].metadata().history()[0]
    remove_fit(project, 0)
    assert worst([dock.trace.last_place()], BY_EPSG[1:2]) < 1e-3
    assert "accuracy about 2" in dock.panel.remarks.text()
    assert "The map draws" not in dock.panel.remarks.text()


def test_a_snapped_intersection_is_its_layers(desktop, host, show):
    x, y = ON_ED50[0].tolist()
    ends = f"{x - 40} {y}, {x + 40} {y}", f"{x} {y - 40}, {x} {y + 40}"
    lines = layer("LineString", ED, *((f"LineString ({one})",) for one in ends))
    click_map(host.canvas, *show(TR, TR, lines, ON_ED50[0]))
    assert worst([desktop.measure_dock.trace.last_place()], ON_TUREF[:1]) < 0.003


def test_a_point_snapped_in_a_local_grid_goes_by_its_fit(desktop, host, show, project):
    drawn = show(TR, TR, points(None, *IN_LOCAL_GRID), IN_LOCAL_GRID[0])
    keep_fit(project, LOCAL_FIT, "Lokal")
    click_map(host.canvas, *drawn)
    assert worst([desktop.measure_dock.trace.last_place()], ON_TUREF[:1]) < 1e-5
    assert "“Lokal”" in desktop.measure_dock.panel.remarks.text()
    assert "at its local coordinates" in desktop.measure_dock.panel.remarks.text()


def test_a_damaged_fit_takes_away_the_numbers_that_needed_it(desktop, host, show, project):
    drawn = show(TR, TR, points(ED, *ON_ED50), ON_ED50[0])
    measure, calculator = desktop.measure_dock, desktop.calculator
    click_map(host.canvas, *drawn)
    calculator.first.pick_button.click()
    click_map(host.canvas, *drawn)
    damage_fits(project)
    assert "“Bozuk” is damaged" in measure.panel.problem.text()
    assert "“Bozuk” is damaged" in calculator.problem.text()
    assert measure.trace.last_place() is None
    assert (calculator.groups, calculator.first.edit.text()) == ([], "")
    paste_into(calculator.first.edit, "420000 4540000")
    assert "is damaged" in calculator.problem.text()
    assert answer(calculator, "TUREF / TM30")[1] == [[420000, 4540000]]
    assert not [title for title, _ in calculator.groups if "ED50" in title]


def test_the_calculator_takes_and_gives_ed50_and_the_neighbouring_zone(desktop, project):
    desktop.calculate_action.trigger()
    calculator, box = desktop.calculator, desktop.calculator.first
    box.zone.setCurrentText("Metres in ED50 TM30")
    paste_into(box.edit, "{} {}".format(*ON_ED50[0]))
    assert worst(answer(calculator, "TUREF / TM30")[1], BY_EPSG[:1]) < 1e-3
    assert "accuracy about 2" in calculator.remarks.text()
    assert "±2" in answer(calculator, "ED50 / TM30")[0]
    keep_fit(project, FIT, "Saha")
    expected = {
        "TUREF / TM30": ON_TUREF,
        "TUREF / TM27 (neighbouring": regrid(ON_TUREF, TR, 5253),
        "ED50 / TM30 · ±0.000 m · Saha": ON_ED50,
        "ED50 / TM27": regrid(ON_ED50, ED, 2319),
        "ED50 / UTM zone 35N": regrid(ON_ED50, ED, 23035),
    }
    for title, truth in expected.items():
        assert worst(answer(calculator, title)[1], truth[:1]) < 1e-4
    paste_into(box.edit, "39.93N 33.2E")  # degrees stay on the system's datum
    assert "(TUREF)" in box.reading.text()
    assert "accuracy unknown" in answer(calculator, "ED50 / TM36")[0]
    assert "outside the hull" in calculator.remarks.text()
    assert "”, accuracy unknown." in calculator.remarks.text()
    assert "”, to 0." not in calculator.remarks.text()
