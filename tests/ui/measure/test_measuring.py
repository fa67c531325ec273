import numpy as np
import pyproj
import pytest
from events import (
    RIGHT,
    choose_unit,
    click_map,
    copied,
    leave_map,
    move_over_map,
    paste_into,
    press,
    type_into,
)
from layers import column, crs, layer, path_text, points, write_dem
from qgis.core import QgsRasterLayer, QgsRectangle, QgsSnappingConfig, QgsTolerance
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from reference import LENGTH, assert_close, ellipsoid_area, geodesics, proj_of

from tekdilim.core import GRS80, system

CORNERS = [(470e3, 4390e3), (500e3, 4410e3), (520e3, 4385e3)]
TM33 = pyproj.Proj(5255)


@pytest.fixture
def dock(desktop, project, host):
    project.setCrs(crs(5255))
    desktop.choices.choose(system("tutm"))
    desktop.measure_action.trigger()
    QTest.qWait(20)
    host.canvas.setExtent(QgsRectangle(450e3, 4370e3, 550e3, 4430e3))
    return desktop.measure_dock


def draw(canvas, corners=CORNERS):
    return np.array([TM33(*click_map(canvas, *corner), inverse=True) for corner in corners])


def lengths(places):
    return [
        geodesics(GRS80).Inverse(a[1], a[0], b[1], b[0])["s12"] for a, b in zip(places, places[1:])
    ]


def shown(label):
    return float(label.text().split()[0].replace(",", ""))


def cell(dock, row, place):
    return float(dock.panel.table.text(row, place).replace(",", ""))


def type_vertex(panel, east, north):
    type_into(panel.point.edit, f"{east} {north}")
    QTest.keyClick(panel.point.edit, Qt.Key.Key_Return)


def test_clicks_are_measured_in_the_chosen_system_whatever_the_canvas(dock, host):
    places = draw(host.canvas)
    grid = np.hypot(*np.diff(proj_of(system("tutm"))(*places.T)))
    assert dock.panel.system.currentText() == "TUREF / TUTM"
    assert_close(
        [shown(label) for label in dock.panel.totals.lengths[:2]],
        (grid.sum(), sum(lengths(places))),
        0.0006,
    )
    assert_close(
        shown(dock.panel.totals.reduction), (sum(lengths(places)) - grid.sum()) * 1e3, 0.06
    )
    assert_close(cell(dock, 1, 1), lengths(places)[1], 0.0006)
    assert dock.panel.totals.lengths[2].text() == dock.panel.table.text(0, 2) == "–"
    assert dock.band.shape.numberOfVertices() > 3


def test_qgis_habits(dock, host):
    canvas, table = host.canvas, dock.panel.table
    draw(canvas)
    move_over_map(canvas, 530e3, 4400e3)
    assert table.rowCount() == 3
    QTest.keyClick(canvas, Qt.Key.Key_Backspace)
    assert table.rowCount() == 1
    move_over_map(canvas, 531e3, 4400e3)
    click_map(canvas, 531e3, 4400e3, RIGHT)
    move_over_map(canvas, 532e3, 4400e3)
    assert table.rowCount() == 1
    draw(canvas, CORNERS[:1])
    assert len(dock.trace.vertices) == 1
    QTest.keyClick(canvas, Qt.Key.Key_Escape)
    QTest.keyClick(canvas, Qt.Key.Key_Backspace)
    assert dock.trace.vertices == []
    assert dock.band.shape.numberOfVertices() == 0


def test_clicks_snap(dock, host, project):
    marks = project.addMapLayer(points(5255, (470012.345, 4390067.891)))
    host.canvas.setLayers([marks])
    config = QgsSnappingConfig(project)
    config.setEnabled(True)
    config.setMode(QgsSnappingConfig.SnappingMode.AllLayers)
    config.setTolerance(12)
    config.setUnits(QgsTolerance.UnitType.Pixels)
    snapping = host.canvas.snappingUtils()
    snapping.setMapSettings(host.canvas.mapSettings())
    snapping.setConfig(config)
    snapping.locatorForLayer(marks).init()
    click_map(host.canvas, 470300, 4390300)
    assert dock.trace.vertices[0][1:] == (470012.345, 4390067.891)


def test_areas_heights_and_saving(dock, host, project):
    dock.panel.mode.setCurrentIndex(1)
    type_into(dock.panel.height_edit, "601,4")
    assert "geoid" not in dock.panel.remarks.text()
    ring = np.transpose(proj_of(system("tutm"))(*draw(host.canvas).T))
    assert "EGM96" in dock.panel.remarks.text()
    type_into(dock.panel.geoid_edit, "36")
    expected = ellipsoid_area(system("tutm"), ring, 200)
    assert_close(shown(dock.panel.totals.areas[1]), expected, 0.05)
    assert_close(shown(dock.panel.totals.areas[2]) / expected, 1.0001**2, 1e-8)
    move_over_map(host.canvas, 500e3, 4375e3)
    press(dock.panel.save_button)
    (sides,), (area,) = (
        project.mapLayersByName(name) for name in ("Measured sides", "Measured area")
    )
    assert (sides.featureCount(), sides.crs().description()) == (3, "TUREF / TUTM")
    assert_close(column(area, "a_ell"), expected, 0.05)
    click_map(host.canvas, 480e3, 4420e3)
    assert "crosses itself" in dock.panel.problem.text()
    assert dock.panel.totals.areas[0].text() == "–"


def test_heights_from_a_dem_that_may_go_away(dock, host, project, tmp_path):
    type_into(dock.panel.geoid_edit, "0")
    dem = project.addMapLayer(
        QgsRasterLayer(write_dem(tmp_path / "dem.tif", np.full((50, 60), 637.0), 32.5, 40, 0.01))
    )
    dock.panel.dem.setLayer(dem)
    draw(host.canvas)
    assert_close(cell(dock, 0, 2) / cell(dock, 0, 1), 1.0001, 3e-7)
    assert dock.panel.totals.lengths[2].text() == "–"
    assert "no height at some vertices" in dock.panel.problem.text()
    project.removeMapLayer(dem)
    assert dock.panel.table.text(0, 2) == "–"


def test_typed_vertices_series_units_and_the_clipboard(dock, desktop):
    hayford = system("tutm", "ED50", name="=SUM(A1)")
    desktop.choices.choose(hayford)
    end = geodesics(hayford.ellipsoid).Direct(39, 26.5, 90, 100_000)
    for place in ((26.5, 39), (end["lon2"], end["lat2"])):
        type_vertex(dock.panel, *proj_of(hayford)(*place))
    table = dock.panel.table
    assert [table.text(0, place) for place in (1, 6, 10)] == [
        "100,000.000",
        "90°00′00.000″",
        "0°00′18.980″",
    ]
    assert dock.panel.view.isColumnHidden(6)
    QTest.keyClick(dock.panel.all_columns, Qt.Key.Key_Space)
    assert not dock.panel.view.isColumnHidden(6)
    dock.panel.method.setCurrentIndex(1)
    assert table.text(0, 1) == "99,999.977"
    dock.panel.method.setCurrentIndex(0)
    choose_unit(dock.panel.angle_unit, "gon")
    press(dock.panel.copy_button)
    rows = copied()
    assert dict(zip(*rows[:2]))["Azimuth (gon)"] == "100.0000000"
    assert ["System", "'=SUM(A1)"] in rows
    assert ["Length (Ellipsoid)", "100000.000", "m"] in rows
    assert float(dict(zip(*rows[:2]))["S − s (mm)"]) < 0


def test_changing_the_crs_or_the_system_midway_moves_nothing(dock, host, project):
    places = draw(host.canvas, CORNERS[:2])
    move_over_map(host.canvas, 530e3, 4400e3)
    project.setCrs(crs(5252))
    host.canvas.setExtent(QgsRectangle(32, 39, 34, 40))
    places = [*places, click_map(host.canvas, 33.5, 39.5)]
    assert_close(dock.result.sides.ellipsoid_length, lengths(places), LENGTH)
    dock.panel.system.setCurrentText("TUREF / LCC")
    assert_close(dock.result.sides.ellipsoid_length, lengths(places), LENGTH)
    assert_close(
        (dock.result.east, dock.result.north), proj_of(system("lcc"))(*np.transpose(places)), LENGTH
    )
    assert 32 < dock.band.shape.getPoint(0, 0).x() < 34


def test_outside_the_domain_or_without_a_crs_there_is_no_number(dock, host, project):
    project.setCrs(crs(4326))
    host.canvas.setExtent(QgsRectangle(0, 0, 120, 80))
    click_map(host.canvas, 35, 39)
    move_over_map(host.canvas, 100, 39)
    click_map(host.canvas, 100, 39)
    assert "outside" in dock.panel.problem.text()
    assert (len(dock.trace.vertices), dock.panel.totals.lengths[0].text()) == (1, "–")
    dock.panel.system.setCurrentText("TUREF / LCC")
    click_map(host.canvas, 100, 39)
    dock.panel.system.setCurrentText("TUREF / TUTM")
    assert ("outside" in dock.panel.problem.text(), dock.panel.totals.lengths[0].text()) == (
        True,
        "–",
    )
    project.setCrs(type(project.crs())())
    click_map(host.canvas, 40, 39)
    assert "no CRS" in dock.panel.problem.text()
    type_vertex(dock.panel, "abc", 1)
    assert "not two coordinates" in dock.panel.problem.text()


def test_the_unclicked_side_goes_when_the_pointer_leaves(dock, host):
    draw(host.canvas)
    total = dock.panel.totals.lengths[0]
    clicked = total.text()
    move_over_map(host.canvas, 540e3, 4420e3)
    assert total.text() != clicked
    leave_map(host.canvas)
    assert (total.text(), dock.panel.table.rowCount()) == (clicked, 2)


def test_pasted_vertices_of_any_frame_join_one_line(dock):
    box = dock.panel.point
    paste_into(box.edit, "39,93\t32,85\r\n")
    assert "latitude 39.93°; longitude 32.85°" in box.reading.text()
    press(dock.panel.add_button)
    box.zone.setCurrentText("Metres in TM33")
    type_vertex(dock.panel, 4410000, 500000)
    assert "TM33" in box.reading.text()
    type_vertex(dock.panel, 37, 39)
    assert ("Both orders" in dock.panel.problem.text(), box.edit.text()) == (True, "37 39")
    box.order.setCurrentText("East first")
    press(dock.panel.add_button)
    places = [(32.85, 39.93), TM33(500000, 4410000, inverse=True), (37, 39)]
    assert_close(dock.result.sides.ellipsoid_length, lengths(places), LENGTH)


def square(east, north, side):
    return [
        (east + side * i, north + side * j) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
    ]


@pytest.fixture
def show(dock, host, project):
    """Measures features in TM33, and puts layers on the map with the first on top."""
    dock.panel.system.setCurrentText("TUREF / TM33")
    dock.panel.mode.setCurrentText("Feature")
    return lambda *layers: host.canvas.setLayers(project.addMapLayers(list(layers)))


def test_a_clicked_polygon_counts_its_parts_and_holes(dock, host, project, show):
    rings = square(470e3, 4390e3, 20e3), square(475e3, 4395e3, 5e3), square(500e3, 4390e3, 10e3)
    outer, hole, island = map(path_text, rings)
    parcels = layer("MultiPolygon", 5255, f"MultiPolygon (({outer}, {hole}), ({island}))")
    below = layer("Polygon", 5255, f"Polygon ({path_text(square(460e3, 4380e3, 40e3))})")
    show(points(5255, (485e3, 4405e3)), parcels, below)
    click_map(host.canvas, 485e3, 4405e3)
    totals, tm33 = dock.panel.totals, dock.trace.system
    assert (totals.lengths[0].text(), dock.panel.table.rowCount()) == ("140,000.000 m", 12)
    expected = np.dot([ellipsoid_area(tm33, ring[:-1], 200) for ring in rings], [1, -1, 1])
    assert_close(shown(totals.areas[1]), expected, 0.05)
    texts = []
    for unit in ("m2", "donum", "ha", "km2"):
        choose_unit(totals.area_unit, unit)
        texts.append(totals.areas[0].text())
    assert texts == [
        "475,000,000.00 m²",
        "475,000.00000 dönüm",
        "47,500.000000 ha",
        "475.00000000 km²",
    ]
    project.removeMapLayer(parcels)
    dock.panel.system.setCurrentText("TUREF / LCC")
    press(dock.panel.save_button)
    assert project.mapLayersByName("Measured sides")[0].featureCount() == 12
    assert_close(
        column(project.mapLayersByName("Measured area")[0], "a_ell")[0] / expected, 1, 1e-4
    )
    click_map(host.canvas, 540e3, 4420e3)
    assert ("no line or polygon" in dock.panel.problem.text(), totals.lengths[0].text()) == (
        True,
        "–",
    )


def test_a_clicked_line_in_degrees_and_a_circle(dock, host, show):
    places = [TM33(*corner, inverse=True) for corner in CORNERS]
    circle = "CurvePolygon (CircularString (525000 4415000, 535000 4415000, 525000 4415000))"
    show(
        layer("LineString", 5252, f"LineString {path_text(places)}"),
        layer("CurvePolygon", 5255, circle),
    )
    click_map(host.canvas, *CORNERS[1])
    totals = dock.panel.totals
    assert_close(shown(totals.lengths[1]), sum(lengths(places)), 0.0006)
    assert not totals.areas[0].isVisible()
    click_map(host.canvas, 530e3, 4415e3)
    assert_close(shown(totals.lengths[0]), np.pi * 10e3, 0.001)
    assert_close(shown(totals.areas[0]), np.pi * 25e6, 0.2)
    dock.panel.mode.setCurrentText("Line")
    assert (totals.lengths[0].text(), dock.band.shape.numberOfVertices()) == ("–", 0)


@pytest.mark.parametrize(
    ("definition", "ring", "why"),
    [
        (
            5255,
            "(470000 4390000, 490000 4410000, 490000 4390000, 470000 4410000, 470000 4390000)",
            "crosses",
        ),
        (None, path_text(square(470e3, 4390e3, 20e3)), "no CRS"),
        (5255, path_text(square(470e3, 4390e3, 2e7)), "outside"),
        (
            5255,
            "(" + "470000 4390000, " * 250_000 + path_text(square(470e3, 4390e3, 2e4))[1:],
            "over 250000",
        ),
    ],
    ids=range(4),
)
def test_a_feature_that_has_no_area_says_why(dock, host, show, definition, ring, why):
    show(layer("Polygon", definition, f"Polygon ({ring})"))
    click_map(host.canvas, 472e3, 4400e3)
    assert why in dock.panel.problem.text()
    assert dock.panel.totals.areas[0].text() == "–"


def test_ground_lengths_start_on_egm96_and_a_typed_height_replaces_it(dock, host):
    panel = dock.panel
    type_into(panel.height_edit, "900")
    places = draw(host.canvas, CORNERS[:2])
    by_model = shown(panel.totals.lengths[2])
    shift = pyproj.Transformer.from_pipeline("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1")
    type_into(panel.geoid_edit, f"{np.mean(shift.transform(*places.T, np.zeros(2))[2]):.4f}")
    assert_close(shown(panel.totals.lengths[2]), by_model, 0.0011)
    assert not panel.geoid.isEnabled()
    assert "EGM96" not in panel.remarks.text()
    type_into(panel.geoid_edit, "0")
    assert 0.19 < by_model - shown(panel.totals.lengths[2]) < 0.22


def test_a_long_name_is_not_cut_in_brackets_and_copied_totals_say_what_they_are(
    dock, host, project
):
    name = "Parseller ve yollar 2024 (TUREF / Lambert konform konik)"
    ring = f"Polygon ({path_text([*CORNERS, CORNERS[0]])})"
    host.canvas.setLayers([project.addMapLayer(layer("Polygon", 5255, ring, name=name))])
    dock.panel.mode.setCurrentIndex(2)
    click_map(host.canvas, 500e3, 4395e3)
    assert "Parseller ve yollar 2024…" in dock.panel.remarks.text()
    press(dock.panel.copy_button)
    assert [row[0] for row in copied()[-5:-3]] == ["Length (Ground)", "Area (Grid)"]


def test_the_height_is_called_orthometric_and_the_n_used_is_shown(dock, host):
    panel = dock.panel
    label = panel.height_edit.parent().layout().labelForField(panel.height_edit)
    assert label.text() == "Orthometric height H (m)"
    places = draw(host.canvas, CORNERS[:2])
    assert "N =" not in panel.remarks.text()
    type_into(panel.height_edit, "900")
    shift = pyproj.Transformer.from_pipeline("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1")
    low, high = sorted(shift.transform(*places.T, np.zeros(2))[2])
    assert f"N = {low:.2f} … {high:.2f} m." in panel.remarks.text()
    press(panel.copy_button)
    assert ["Orthometric height H (m)", "900"] in copied()
    assert "EGM96" in copied()[-1][0]
    type_into(panel.geoid_edit, "36")
    assert panel.remarks.text().count("N = 36.00") == 1
