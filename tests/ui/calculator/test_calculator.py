import numpy as np
import pyproj
import pytest
from events import choose_unit, click_map, copied, paste_into, press, type_into
from layers import DATA, crs, write_dem
from qgis.core import QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtTest import QTest
from reference import LENGTH, assert_close, geodesics

from tekdilim.core import GRS80, parse_angle
from tekdilim.ui.calculator.dock import DIRECT, INVERSE, POINT


@pytest.fixture
def calculator(desktop):
    desktop.calculate_action.trigger()
    return desktop.calculator


def enter(point, east, north):
    paste_into(point.edit, f"{east}\t{north}\n")


def values(calculator, title):
    rows = next(rows for heading, rows in calculator.groups if heading.startswith(title))
    return [parse_angle(one.cell) if "°" in one.cell else float(one.cell) for _, one in rows]


def test_a_typed_point_in_every_frame(calculator):
    enter(calculator.first, "29°00′", "41,0")
    type_into(calculator.heights.edit, "100")
    assert_close(values(calculator, "TUREF / TUTM")[:2], (-547042.5232, 4560977.9597), LENGTH)
    for title, definition in (
        ("TUREF / TM30 (zone 10)", 5254),
        ("TUREF / UTM zone 35N", "+proj=utm +zone=35 +ellps=GRS80"),
    ):
        factors = pyproj.Proj(definition).get_factors(29, 41)
        assert_close(values(calculator, title)[:2], pyproj.Proj(definition)(29, 41), LENGTH)
        assert_close(
            values(calculator, title)[2:],
            (factors.meridional_scale, factors.meridian_convergence),
            1e-8,
        )
    cart = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80")
    assert_close(values(calculator, "Geocentric"), cart.transform(29, 41, 100), LENGTH)
    assert_close(values(calculator, "Great circle")[0], -546766.0706, LENGTH)
    assert calculator.tree.topLevelItemCount() == 13
    press(calculator.copy_button)
    assert ["TUREF / TUTM", "East (Y, sağa)", "-547042.5232", "m"] in copied()
    assert not [cell for row in copied() for cell in row if cell.startswith("'")]
    choose_unit(calculator.angle_unit, "gon")
    press(calculator.copy_button)
    assert min(float(row[2]) for row in copied() if row[3] == "gon") < 0


def test_a_zone_numbered_point_and_a_clicked_one(calculator, host, project):
    enter(calculator.first, "10420000", "4540000")
    assert_close(values(calculator, "TUREF / TUTM")[:2], (-542967.052, 4559659.343), 0.001)
    project.setCrs(crs(DATA / "itrf96_tm30.prj"))
    QTest.qWait(20)
    host.canvas.setExtent(QgsRectangle(400e3, 4500e3, 450e3, 4550e3))
    press(calculator.first.pick_button)
    clicked = click_map(host.canvas, 420e3, 4540e3)
    assert_close(values(calculator, "TUREF / TM30")[:2], clicked, LENGTH)
    assert "taken as TUREF" in calculator.remarks.text()


def test_the_inverse_and_direct_problems(calculator):
    line = geodesics(GRS80).Inverse(41, 29, 38.5, 43.4)
    enter(calculator.first, "29", "41")
    calculator.tabs.setCurrentIndex(INVERSE)
    enter(calculator.second, "43.4 D", "38.5 K")
    assert_close(values(calculator, "Ellipsoid")[0], line["s12"], LENGTH)
    assert_close(values(calculator, "Ellipsoid")[1:], (line["azi1"], line["azi2"] + 180), 1e-8)
    calculator.tabs.setCurrentIndex(DIRECT)
    type_into(calculator.line.azimuth_edit, repr(line["azi1"]))
    type_into(calculator.line.length_edit, repr(line["s12"]))
    assert_close(values(calculator, "Geographic")[:2], (43.4, 38.5), 1e-8)
    choose_unit(calculator.angle_unit, "gon")  # the typed azimuth keeps its direction
    assert_close(float(calculator.line.azimuth_edit.text()), line["azi1"] / 0.9, 1e-9)
    assert_close(values(calculator, "Geographic")[:2], (43.4, 38.5), 1e-8)


def test_marks_follow_the_points_and_the_maps_crs(calculator, host, project):
    marks = calculator.marks
    enter(calculator.first, "29", "41")
    assert not calculator.zoom_button.isEnabled()  # the project has no CRS
    project.setCrs(crs(5254))
    assert_close(tuple(marks.start.center()), pyproj.Proj(5254)(29, 41), LENGTH)
    assert (marks.start.isVisible(), marks.end.isVisible()) == (True, False)
    calculator.tabs.setCurrentIndex(INVERSE)
    enter(calculator.second, "32.85", "39.93")
    project.setCrs(crs(5252))
    line = geodesics(GRS80).InverseLine(41, 29, 39.93, 32.85)
    middle = line.Position(line.s13 / 2)
    assert_close(tuple(marks.line.getPoint(0, 50)), (middle["lon2"], middle["lat2"]), 1e-9)
    press(calculator.zoom_button)
    assert host.canvas.extent().contains(QgsRectangle(29, 39.93, 32.85, 41))
    assert host.canvas.extent().width() < 6
    enter(calculator.second, "29", "41")
    assert calculator.problem.text() == ""
    calculator.close()
    project.setCrs(crs(5254))
    assert (marks.start.isVisible(), marks.line.numberOfVertices()) == (False, 0)
    calculator.show()
    assert marks.start.isVisible()


@pytest.mark.parametrize(
    ("east", "north", "why"),
    [
        ("37", "39", "Both orders"),
        ("151 W", "41 S", "opposite"),
        ("9000000", "4000000", "outside"),
        ("420000", "abc", "not two coordinates"),
    ],
)
def test_bad_input_is_explained_and_shows_no_old_number(calculator, east, north, why):
    calculator.tabs.setCurrentIndex(INVERSE)
    enter(calculator.first, "29", "41")
    enter(calculator.second, east, north)
    assert why in calculator.problem.text()
    assert calculator.tree.topLevelItemCount() == 0


def test_heights_of_either_kind_and_sheets(calculator, project, tmp_path):
    shift = pyproj.Transformer.from_pipeline("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1")
    geoid = shift.transform(41.832, 37.343, 0)[2]
    paste_into(calculator.first.edit, "37.343N 41.832E")
    type_into(calculator.heights.edit, "100")
    assert_close(values(calculator, "Heights"), (geoid, 100 - geoid, 100), 6e-4)
    calculator.heights.kind.setCurrentIndex(1)
    assert_close(values(calculator, "Heights"), (geoid, 100, 100 + geoid), 6e-4)
    cart = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80")
    assert_close(
        values(calculator, "Geocentric"), cart.transform(41.832, 37.343, 100 + geoid), LENGTH
    )
    assert "not for levelling" in calculator.geoid_remark.text()
    press(calculator.copy_button)
    assert ["Sheets (TUREF)", "1:500", "N47-b-17-b-1-c-1", ""] in copied()

    for height, remark in ((22, "grid22"), (900, "elevation model")):
        path = write_dem(tmp_path / f"{height}.tif", np.full((4, 4), height), 40, 39, 1)
        calculator.heights.geoid.setLayer(
            project.addMapLayer(QgsRasterLayer(path, f"grid{height}"))
        )
        assert remark in calculator.geoid_remark.text()
        assert dict(calculator.groups)["Heights"][2][1].cell == ("122.000" if height == 22 else "")


def test_a_point_is_the_first_only_where_there_is_a_second(calculator):
    enter(calculator.first, "420000", "abc")
    for tab, title in ((POINT, "Point"), (INVERSE, "First point"), (POINT, "Point")):
        calculator.tabs.setCurrentIndex(tab)
        assert calculator.first.label.text() == title
        assert calculator.problem.text().startswith(f"{title}: ")
    assert "“39.93, 32.85” or “420000; 4540000”" in calculator.problem.text()


def test_a_low_dock_scrolls_and_never_overlaps(calculator):
    enter(calculator.first, "10420000", "4540000")
    calculator.remarks.show_text("A remark that wraps. " * 6)
    calculator.setFixedHeight(250)
    QTest.qWait(50)
    assert calculator.widget().verticalScrollBar().maximum() > 0
    assert calculator.tree.geometry().bottom() < calculator.geoid_remark.y()
    for text in (calculator.first.reading, calculator.geoid_remark, calculator.remarks):
        assert text.heightForWidth(text.width()) <= text.height()


def test_a_geoid_file_needs_no_layer_and_stays_chosen(calculator, project, tmp_path):
    paste_into(calculator.first.edit, "37.343N 41.832E")
    type_into(calculator.heights.edit, "100")
    path = write_dem(tmp_path / "mine.tif", np.full((4, 4), 22), 40, 39, 1)
    other = write_dem(tmp_path / "other.tif", np.full((4, 4), 900), 40, 39, 1)
    project.addMapLayer(QgsRasterLayer(other, "first"))
    assert "EGM96" in calculator.geoid_remark.text()
    calculator.heights.geoid.use_file(path)
    project.addMapLayer(QgsRasterLayer(other, "second"))
    assert values(calculator, "Heights") == [22, 78, 100]
    project.removeAllMapLayers()
    assert values(calculator, "Heights") == [22, 78, 100]
    calculator.heights.geoid.setCurrentIndex(0)
    assert "EGM96" in calculator.geoid_remark.text()
