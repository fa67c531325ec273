"""What a fit's verdict, first page and log tell someone who must sign for it."""

import re

import numpy as np
import pytest
from layers import Log, crs, output, points
from reports import fit, page_of, rows_of, text_of
from runs.fit import named
from sites import CENTRE, HELMERT, by_proj, scattered, site

from tekdilim.core import ED50, Zone, fit_datum
from tekdilim.gis.resources import RESOURCES


class Opening:
    """A run's warnings, and its report down to the first heading."""

    def __init__(self, job, folder):
        log = Log()
        head = page_of(job, folder, log).partition("<body>")[2].partition("<h2>")[0]
        self.warnings, self.text = log.warnings, text_of(head)
        self.outcome = re.search(r'class="verdict (\w+)"', head)[1]
        self.tests = {row[0]: row[1] for row in rows_of(head)[1:]}
        self.failing = [name for name, outcome in self.tests.items() if "✗" in outcome]
        self.marked = list(map(text_of, re.findall('<li class="warning">.*?</li>', head)))


@pytest.fixture
def opening(tmp_path):
    return lambda job: Opening(job, tmp_path)


def job_of(source, target, old=2320, new=5254, **options):
    names = [f"P.{number + 1}" for number in range(len(source))]
    layers = {
        "SOURCE_POINTS": named(old, names, source),
        "TARGET_POINTS": named(new, names, target),
    }
    return "fitdatum", layers | options


@pytest.mark.parametrize("model", [0, 1, 2])
def test_a_kept_point_that_fails_is_named_in_a_warning(model, opening):
    seen = opening(fit(blunder=0.4, KEEP="P.4", MODEL=model))
    assert seen.outcome == "failed"
    for warnings in (seen.warnings, seen.marked):
        assert re.search(r"rests on them: P\.4 \(0\.\d+ m off\)\.", warnings[0])


def test_a_failing_point_that_could_not_be_dropped_is_named_before_the_dropped_ones(opening):
    _, source, target = site(9)
    target[:5, 0] += [3000, 300, 30, 3, 0.3]  # over half of the points always stay
    seen = opening(job_of(source, target))
    assert seen.outcome == "failed"
    assert "rests on them: P.5 " in seen.marked[0]


@pytest.mark.parametrize("choice", [{"KEEP": "P.4"}, {"EXCLUDE": "P.4", "LIMIT": 0.05}])
def test_keeping_or_excluding_a_sound_point_passes_cleanly(choice, opening):
    seen = opening(fit(**choice))
    assert (seen.outcome, seen.warnings) == ("passed", [])
    assert ("Excluded at the user's wish: P.4." in seen.text) == ("EXCLUDE" in choice)
    assert sum(name.startswith("CRS check") for name in seen.tests) == 3


@pytest.mark.parametrize(
    ("options", "reason"),
    [({}, "fail the blunder test"), ({"ALPHA": 0, "LIMIT": 0.05}, "exceed the limit of 0.05 m")],
)
def test_an_excluded_point_that_does_not_fit_is_a_reservation(options, reason, opening):
    seen = opening(fit(blunder=0.4, EXCLUDE="P.4; P.5", **options))
    (warning,) = seen.marked
    assert seen.outcome == "doubtful"
    assert f"{reason} as check points: P.4" in warning
    assert "P.5" not in warning


@pytest.mark.parametrize("count", [3, 12])
@pytest.mark.parametrize(
    ("mistake", "failing"), [("zone", ["EPSG", "scale", "centroid"]), ("datum", ["EPSG"])]
)
def test_a_wrong_crs_fails_the_fit_and_warns_whenever_it_is_used(
    mistake, failing, count, opening, tmp_path
):
    _, source, target = site(count)
    target, new = (target, 5255) if mistake == "zone" else (source, 5254)
    path, log = tmp_path / "site.json", Log()
    seen = opening(job_of(source, target, new=new, FIT=path))
    assert seen.outcome == "failed"
    assert len(seen.failing) == len(seen.warnings) == len(failing)
    assert all(word in name for word, name in zip(failing, seen.failing))
    output("reproject", log, INPUT=points(2320, source[0]), TARGET_CRS=crs(new), FIT=path)
    assert "“site.json” fails a CRS check" in log.warnings[0]


def test_a_local_grids_odd_scale_is_only_a_reservation(opening):
    _, source, target = site(12)
    shrunken_sheet = (source - CENTRE) * 0.997
    seen = opening(job_of(shrunken_sheet, target, old=None, LOCAL_SOURCE=True))
    assert seen.outcome == "doubtful"
    assert seen.marked[0].startswith("The scale, 1.00")


def test_a_far_point_that_the_others_barely_check_is_a_reservation(opening):
    source = np.vstack([scattered(6, size=150), np.add(CENTRE, [5000, 4000])])
    target = by_proj(HELMERT, source) + np.random.default_rng(0).normal(0, 0.008, source.shape)
    target[6, 0] += 0.5
    seen = opening(job_of(source, target))
    (warning,) = seen.marked
    assert seen.outcome == "doubtful"
    assert re.search(r"barely check .*: P\.7 \(0\.000\d\)\.$", warning)


@pytest.mark.parametrize("model", ["similarity", "affine"])
def test_points_that_surround_the_work_check_each_other(model):
    rng, zone = np.random.default_rng(0), Zone(3, 10)
    for count in 10 * list(range(5, 12)):
        bearings = (np.arange(count) + rng.uniform(-0.25, 0.25, count)) * 2 * np.pi / count
        ring = np.column_stack([np.sin(bearings), np.cos(bearings)]) * [3000, 1500]
        source = CENTRE + ring * rng.uniform(0.8, 1.2, (count, 1))
        given = range(count), source, by_proj(HELMERT, source), zone.system(ED50), zone.system()
        assert fit_datum(*given, model).warnings == []


def test_the_examples_only_reservation_is_its_blunder(opening):
    given = {"LIST_SOURCE_CRS": crs(2320), "LIST_TARGET_CRS": crs(5254)}
    seen = opening(("fitdatum", {"LIST": RESOURCES / "examples" / "common-points.txt", **given}))
    assert seen.outcome == "doubtful"
    assert [warning.split()[:3] for warning in seen.warnings] == [["N.15", "was", "dropped"]]


@pytest.mark.parametrize("limit", [None, 0.05])
def test_the_lack_of_a_limit_is_told_and_is_no_reservation(limit, opening):
    seen = opening(fit(LIMIT=limit))
    assert seen.outcome == "passed"
    assert ("No limit for residuals was given" in seen.text) == (limit is None)


@pytest.mark.parametrize(("count", "blunder"), [(4, 5), (3, 0)])
def test_three_points_are_untested_whether_or_not_a_fourth_was_dropped(count, blunder, opening):
    seen = opening(fit(count, blunder))
    assert seen.outcome == "untested"
    assert "They are untested: P.1, P.2, P.3." in seen.text
    assert ("The remaining points are NOT TESTED" in seen.text) == bool(blunder)


@pytest.mark.parametrize(("keep", "is_doubted"), [("P.4", True), ("", False)])
def test_a_kept_blunder_is_named_whenever_its_fit_is_used(keep, is_doubted, tmp_path):
    key, given = fit(blunder=0.4, KEEP=keep)
    path, log = tmp_path / "fit.json", Log()
    output(key, **given, FIT=path)
    output("reproject", log, INPUT=points(2320, CENTRE), FIT=path, TARGET_CRS="EPSG:5254")
    assert ["fail the blunder test: P.4." in text for text in log.warnings] == [True] * is_doubted
