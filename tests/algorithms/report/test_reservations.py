"""What an adjustment's first page must tell whoever signs it, although every test passes."""

import re

import numpy as np
import pytest
from layers import Log, crs, layer
from reports import levelling, loop, page_of, rows_of, survey, text_of
from runs.network import adjustnetwork as example_traverse
from surveys import NETWORK, TRAVERSE

from tekdilim.core import ED50, Zone
from tekdilim.core.fit.fitting import fit_datum
from tekdilim.gis.crs.project_fits import keep_fit

PLAIN, RESERVED = "PASSED every test", "PASSED, with reservations"


def opening(job, folder):
    """The text of the report down to its inputs, and the log's warnings."""
    log = Log()
    head = page_of(job, folder, log).partition("<body>")[2].partition("<h2>")[0]
    return text_of(head), log.warnings


def on_ed50(**options):
    algorithm, given = survey(TRAVERSE, **options)
    marks = [(one["name"], one.geometry().vertexAt(0)) for one in given["POINTS"].getFeatures()]
    given["POINTS"].setCrs(crs(2319))
    return (algorithm, given), np.array([(place.x(), place.y()) for _, place in marks])


def test_control_that_came_by_a_coarse_shift_is_a_reservation(tmp_path):
    head, (warning,) = opening(on_ed50()[0], tmp_path)
    assert RESERVED in head
    assert "accuracy about 2.1 m" in head
    assert "hold only relative to the known points" in head
    assert "to 2.1 m" in warning


def test_a_result_that_is_no_more_precise_than_the_shift_has_none(tmp_path):
    job, _ = on_ed50(WEIGHTED_CONTROL=True, SD_CONTROL=5000)
    head, warnings = opening(job, tmp_path)
    assert "accuracy about 2.1 m" in head
    assert not any("another datum" in warning for warning in warnings)


@pytest.mark.parametrize(("noise", "verdict"), [(0.002, PLAIN), (0.1, RESERVED)])
def test_a_fit_is_named_with_its_accuracy(noise, verdict, project, tmp_path):
    (algorithm, given), places = on_ed50()
    random = np.random.default_rng(1)
    old = places.mean(axis=0) + random.uniform(-9000, 9000, (30, 2))
    new = old + random.normal((-30, -185), noise, old.shape)
    names, zone = list(map(str, range(30))), Zone(3, 9)
    fit = fit_datum(names, old, new, zone.system(ED50), zone.system(), "similarity").fit
    keep_fit(project, fit, "site")
    head, warnings = opening((algorithm, {**given, "USE_PROJECT_FIT": True}), tmp_path)
    assert verdict in head
    assert re.search(rf"fit “site”.*accuracy about {fit.accuracy:.3f} m", head)
    assert len(warnings) == (verdict == RESERVED)


def test_the_example_and_control_from_another_zone_pass_plainly(tmp_path):
    for job in (("adjustnetwork", example_traverse(None)), survey(TRAVERSE)):
        head, warnings = opening(job, tmp_path)
        assert (PLAIN in head, "Datum operation" in head, warnings) == (True, False, [])


def test_a_traverse_without_orientation_is_a_reservation(tmp_path):
    head, _ = opening(survey("A: P; P: A Q; Q: P R; R: Q C"), tmp_path)
    said = (RESERVED, "the test is weak", "closure across were not tested: A – P … C.")
    assert [text for text in said if text not in head] == []


def test_a_sigma0_far_under_its_range_is_a_reservation(tmp_path):
    job = survey(NETWORK, SD_DIRECTION=30, SD_DISTANCE=30)
    head, warnings = opening(job, tmp_path)
    assert RESERVED in head
    assert [warning.partition(":")[0] for warning in warnings] == ["Positions", "Heights"]
    for warning in warnings:
        sigma0, factor = re.search(r"too small \(([\d.]+),.* be ([\d.]+) times", warning).groups()
        assert float(factor) == pytest.approx(1 / float(sigma0), rel=0.02)
        assert f"{factor} times as large" in head


@pytest.mark.parametrize(
    ("misclosure", "words"),
    [
        # The loop's σ is 2 mm × √0.75, and each point's is 2 mm × √(0.25 × 0.5 / 0.75).
        (0.0002, ["too few redundant", "0.115, with 1 degree of", "8.7 times as large: 0.8 mm"]),
        (0.0, ["too small", "over 1000 times as large: 0.8 mm"]),
    ],
)
def test_a_loop_that_closes_by_luck_is_a_reservation(misclosure, words, tmp_path):
    head, (_,) = opening(loop(misclosure), tmp_path)
    assert [text for text in (RESERVED, *words) if text not in head] == []


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({}, "Taken as ellipsoidal."),
        ({"GEOID_HEIGHT": None}, "Taken as ellipsoidal."),
        ({"GEOID_HEIGHT": 37.5}, "Taken as orthometric. Geoid: N = 37.500 m"),
        ({"GEOID_HEIGHT": None, "GEOID_MODEL": 1}, "Taken as orthometric. Geoid: EGM96"),
        ({"LOCAL_GRID": True}, "Of the known points' kind"),
    ],
)
def test_the_inputs_say_what_kind_the_heights_are(options, said, tmp_path):
    rows = rows_of(page_of(survey(TRAVERSE, **options), tmp_path))
    assert next(row[1] for row in rows if row[0] == "Heights").startswith(said)


@pytest.mark.parametrize("free", [False, True])
def test_levelling_alone_speaks_of_no_system_and_no_total_station(free, tmp_path):
    algorithm, given = levelling(("RS", "1", 1.25), ("1", "RS", -1.2515))
    given["POINTS"] = layer("PointZ", 2319, ("PointZ (5e5 44e5 100)", "RS"), fields="name:string")
    page = page_of((algorithm, {**given, "FREE": free}), tmp_path).partition("<body>")[2]
    assert PLAIN in page
    assert "Taken as orthometric" in page
    assert re.findall("System|TUREF|ED50|faces|Instrument|Target height|East|1 degrees", page) == []
