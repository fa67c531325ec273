"""The algorithm round the core: books as people keep them, grids, layers and the report."""

import re
from pathlib import Path

import numpy as np
import pytest
from languages import in_turkish
from layers import Log, column, layer, output, run
from qgis.core import QgsProcessingException, QgsRenderContext
from reference import assert_close
from runs.network import adjustnetwork as example
from surveys import HILLS, NETWORK, NIEMEIER_BOOK, NIEMEIER_KNOWN, NIEMEIER_RESULT, TRAVERSE, noisy

from tekdilim.core import System, system

TRUTH = HILLS.on(system("tutm"))
TM27 = HILLS.on(System("tmerc", lon_0=27, x_0=5e5))
ENGLISH = "station,target,direction,zenith,slope,h_instr,h_target"
EVERYTHING = {"ELLIPSES": "memory:", "OBSERVATIONS": "memory:"}


def known(names="ABCD"):
    rows = [("PointZ ({} {} {})".format(*TM27[name]), name) for name in names]
    return layer("PointZ", 5253, *rows, fields="name:string")


def lines(book):
    return [",".join(map(str, [*row[:5], row.h_instr, row.h_target])) for row in book]


def adjusted(tmp_path, rows, log=None, **options):
    (tmp_path / "book.csv").write_text("\n".join(rows), "cp1254")
    given = {"POINTS": known(), "GEOID_HEIGHT": 0, **options}
    return run("adjustnetwork", log, INPUT=tmp_path / "book.csv", **given)


def by_name(result, *fields):
    return dict(zip(column(result, "name"), zip(*(column(result, one) for one in fields))))


def assert_true(results):
    places = by_name(results["OUTPUT"], "east", "north", "height")
    assert_close(list(places.values()), [TRUTH[name] for name in places], 1e-4)
    assert "P" in places


def other_warnings(log):
    """Those besides the one that a book with no errors earns."""
    return [warning for warning in log.warnings if "σ₀ that is too small (0.00" not in warning]


def niemeier(crs, **options):
    marks = [(f"Point ({east} {north})", name) for name, (east, north) in NIEMEIER_KNOWN.items()]
    fields = "station:string target:string direction:double level:double"
    given = {
        "INPUT": layer("None", None, *((None, *row) for row in NIEMEIER_BOOK), fields=fields),
        "POINTS": layer("Point", crs, *marks, fields="name:string"),
        **{"SD_DIRECTION": 1.62, "SD_DISTANCE": 5, "SD_PPM": 0, "SD_CENTRING": 0},
    }
    return {**given, "ANGLE_UNIT": 1, "LOCAL_GRID": True, **options}


@pytest.mark.parametrize(("crs", "kept"), [(None, ""), (4326, ""), (5254, "EPSG:5254")])
def test_niemeiers_example_on_a_local_grid(crs, kept):
    log = Log()
    results = run("adjustnetwork", log, **niemeier(crs))
    points = by_name(results["OUTPUT"], "east", "north", "sd_east", "sd_north")
    for name, expected in NIEMEIER_RESULT.items():
        assert_close(points[name], expected, 6e-5)
    assert (round(results["SIGMA0"], 4), results["FREEDOM"]) == (0.9664, 8)
    assert (results["OUTPUT"].crs().authid(), log.warnings) == (kept, [])


@pytest.mark.parametrize("ending", ["gpkg", "shp", "csv"])
def test_a_local_grid_with_no_crs_can_be_saved(tmp_path, ending):
    result = output("adjustnetwork", **niemeier(None, OUTPUT=tmp_path / f"a.{ending}"))
    assert result.featureCount() == 6


def test_degrees_are_no_local_grid():
    with pytest.raises(QgsProcessingException, match="LOCAL_GRID"):
        run("adjustnetwork", **example(None), LOCAL_GRID=True)


def test_known_points_in_a_zone_give_the_truth_in_tutm(tmp_path):
    log = Log()
    assert_true(adjusted(tmp_path, [ENGLISH, *lines(HILLS.book(NETWORK))], log))
    assert other_warnings(log) == []


def test_a_turkish_book_that_writes_each_station_once(tmp_path):
    rows = [
        "Ölçü karnesi",
        "DN;Silsile;BN;Doğrultu (gon);Düşey açı;Eğik mesafe;Alet yük.;Reflektör yük.",
    ]
    book = HILLS.book(TRAVERSE)
    for index, row in enumerate(book):
        station, number, height = ("", "", "") if index % 2 else (row.station, 1, 1.5)
        cells = station, number, row.target, row.direction / 0.9, row.zenith / 0.9, row.slope
        rows.append(";".join(map(str, [*cells, height, 1.7])).replace(".", ","))
    assert_true(adjusted(tmp_path, rows, ANGLE_UNIT=1))


def test_the_form_of_reduceobservations(tmp_path):
    book, rows = HILLS.book(TRAVERSE), ["station,backsight,target,angle,zenith,slope,hi,ht"]
    for back, fore in zip(book[::2], book[1::2]):
        angle = (fore.direction - back.direction) % 360
        rows.append(
            f"{fore.station},{back.target},{fore.target},{angle},{fore.zenith},{fore.slope},1.5,1.7"
        )
    assert_true(adjusted(tmp_path, rows))
    with pytest.raises(QgsProcessingException, match="Line 7: This angle has no backsight"):
        adjusted(tmp_path, [*rows, "C,,S,10,90,100,1.5,1.7"])


def test_distances_of_no_stated_kind_stop(tmp_path):
    rows = [ENGLISH.replace("slope", "Mesafe (m)"), *lines(HILLS.book(NETWORK))]
    with pytest.raises(QgsProcessingException, match=r"DISTANCE_FIELD.* or .*LEVEL_FIELD"):
        adjusted(tmp_path, rows)
    assert_true(adjusted(tmp_path, rows, DISTANCE_FIELD="Mesafe (m)"))


def test_a_constant_height_is_not_held(tmp_path):
    log = Log()
    results = adjusted(tmp_path, [ENGLISH, *lines(HILLS.book(TRAVERSE))], log, HEIGHT=1567.5)
    assert_close(by_name(results["OUTPUT"], "east", "north")["Q"], TRUTH["Q"][:2], 1e-4)
    assert (set(column(results["OUTPUT"], "height")), other_warnings(log)) == ({None}, [])


def test_approximate_points_choose_between_two_places(tmp_path):
    rows = [
        ENGLISH,
        *(line.replace("nan", "") for line in lines(HILLS.book("A: P; B: P", "zenith slope"))),
    ]
    with pytest.raises(QgsProcessingException, match="APPROXIMATE"):
        adjusted(tmp_path, rows)
    assert_true(adjusted(tmp_path, rows, APPROXIMATE=known("P")))


def drawn_widths(lines):
    renderer, context, widths = lines.renderer().clone(), QgsRenderContext(), {}
    context.expressionContext().setFields(lines.fields())
    renderer.startRender(context, lines.fields())
    for feature in lines.getFeatures():
        context.expressionContext().setFeature(feature)
        widths[feature.id()] = renderer.symbolForFeature(feature, context).width()
    renderer.stopRender(context)
    return widths


def test_a_blunder_shows_in_the_log_the_layer_and_the_report(tmp_path):
    book, log = HILLS.book(NETWORK), Log()
    book[7] = book[7]._replace(slope=book[7].slope + 0.2)
    rows = [ENGLISH, *(line.replace("R", "<i>R") for line in lines(book))]
    results = adjusted(tmp_path, rows, log, **EVERYTHING)
    assert "distance P → <i>R (Line 9)" in log.warnings[0]
    tested = results["OBSERVATIONS"]
    worst = max(tested.getFeatures(), key=lambda feature: abs(feature["test"]))
    assert (worst["kind"], worst["rows"], worst["status"]) == ("distance", "9", "fails")
    assert column(tested, "status").count("fails") > 1
    widths = drawn_widths(tested)
    assert [key for key in widths if widths[key] > max(widths.values()) / 2] == [worst.id()]
    assert (worst["suspect"], sum(column(tested, "suspect"))) == (1, 1)
    page = Path(results["REPORT"]).read_text("utf-8")
    assert "P → &lt;i&gt;R (Line 9)" in page
    assert "<i>" not in page
    cleaned = adjusted(tmp_path, rows, DROP_BLUNDERS=True, **EVERYTHING)
    assert column(cleaned["OBSERVATIONS"], "status").count("dropped") == 1


def test_an_ellipse_is_drawn_as_its_fields_say():
    results = run("adjustnetwork", **example(None), **EVERYTHING, ELLIPSE_SCALE=1000)
    centres = by_name(results["OUTPUT"], "east", "north")
    assert results["ELLIPSES"].featureCount() == 4
    for feature in results["ELLIPSES"].getFeatures():
        ring = feature.geometry().asPolygon()[0]
        east, north = (np.array([(v.x(), v.y()) for v in ring]) - centres[feature["name"]]).T
        reach = np.hypot(east, north)
        assert_close(
            [reach.max(), reach.min()], [1e3 * feature[n] for n in ("major95", "minor95")], 1e-6
        )
        bearing = np.arctan2(east, north)[reach.argmax()] * 200 / np.pi % 200
        assert_close(bearing, feature["bearing"], 1e-4)


def test_limits_can_be_edited_and_the_report_speaks_turkish():
    log = Log()
    with in_turkish():
        results = run("adjustnetwork", log, **example(None), LIMIT_ANGULAR=1e-5)
    page = Path(results["REPORT"]).read_text("utf-8")
    assert page.count("Sınırı AŞIYOR") == 1
    assert "<svg" in page
    assert "N.2 – P.1 … N.3" in log.warnings[0]


def test_the_manuals_example_is_as_printed(tmp_path):
    page = (Path(__file__).parents[3] / "docs/en/reference/networks.md").read_text("utf-8")
    _, rows, said = page.partition("## Levelling")[2].split("```")[:3]
    heights = dict(re.findall(r"(\w+\.\d)\s+(?:is\s+)?at\s+([\d.]+)\s+m", said))
    marks = [(None, name, float(heights[name])) for name in ("RS.1", "RS.2")]
    log, benchmarks = Log(), layer("None", None, *marks, fields="name:string height:double")
    results = adjusted(tmp_path, rows.split(), log, POINTS=benchmarks)
    (height,) = by_name(results["OUTPUT"], "height")["P.1"]
    assert f"{height:.4f}" == heights["P.1"]
    assert log.warnings == []


def printed_sheet(page):
    """The figures of its rows, with NaN for a blank."""
    body = re.search('class="sheet".*?<tbody>(.*?)</tbody>', page)[1]
    rows = [re.findall('"number">(.*?)<', row) for row in body.split("</tr>")[:-1]]
    return np.array([[float(cell or "nan") for cell in row] for row in rows])


@pytest.mark.parametrize("turn", [360, 400])
def test_the_sheets_printed_figures_follow_from_one_another(tmp_path, turn):
    book = [
        row._replace(direction=row.direction * turn / 360, zenith=row.zenith * turn / 360)
        for row in noisy(HILLS.book(TRAVERSE), np.random.default_rng(1))
    ]
    results = adjusted(tmp_path, [ENGLISH, *lines(book)], ANGLE_UNIT=int(turn == 400))
    page = Path(results["REPORT"]).read_text("utf-8")
    sheet = printed_sheet(page) / [1, 1e4 if turn == 400 else 1, 1, 1, 1, 1e3, 1, 1e3, 1, 1]
    angle, v, bearing, side, dy, vy, dx, vx, y, x = sheet[:-2].T
    assert_close([[y[i], x[i]] for i in (0, 1, -2, -1)], [TRUTH[n][:2] for n in "BACD"], 6e-4)
    by_places = np.arctan2(np.diff(y), np.diff(x)) * turn / (2 * np.pi) % turn
    assert_close(bearing[[0, -2]], by_places[[0, -1]], 5.1e-6)
    assert_close((bearing[:-2] + angle[1:-1] + v[1:-1] - turn / 2) % turn, bearing[1:-1], 1e-9)
    for step, mend, place, part in ((dy, vy, y, np.sin), (dx, vx, x, np.cos)):
        assert_close(step[1:-2], (side * part(bearing * 2 * np.pi / turn))[1:-2], 5.1e-4)
        assert_close((place + step + mend)[1:-2], place[2:-1], 1e-7)
    summed = [0, 1, 3, 4, 5, 6, 7]
    assert_close(np.nansum(sheet[:-2], axis=0)[summed], sheet[-2, summed], 1e-7)
    assert_close(sheet[-2, [0, 4, 6]] + sheet[-2, [1, 5, 7]], sheet[-1, [0, 4, 6]], 1e-7)
    for text in ("Name of the job", "Surveyed by", "Date", "Signature", "Central meridian"):
        assert f"<th>{text}" in page


@pytest.mark.parametrize(
    "plan",
    [
        "A: P; P: A Q; Q: P R; R: Q C; C: R D",
        "A: P; P: A Q; Q: P R; R: Q C",
        "A: B P; P: A Q; Q: P A; A: Q B",
    ],
)
def test_loops_and_sheets_without_orientation_close(tmp_path, plan):
    results = adjusted(tmp_path, [ENGLISH, *lines(HILLS.book(plan))])
    sums = printed_sheet(Path(results["REPORT"]).read_text("utf-8"))[-2]
    assert np.abs(sums[[5, 7]]).max() <= 3  # millimetres, of rounding
