"""What makes a report fit to sign, as far as it shows without a browser."""

import re
from contextlib import nullcontext
from datetime import date

import pytest
from languages import in_turkish
from layers import Log, crs, layer
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from reports import JOBS, LONG, fit, page_of, rows_of, survey, text_of
from surveys import NETWORK, TRAVERSE

from tekdilim.algorithms.report.verdict import Criterion, Outcome, Verdict
from tekdilim.core import system
from tekdilim.core.advice import fact_of
from tekdilim.gis.resources import plugin_version

# In English a sentence of advice starts with its verb, or has it after its condition.
ADVICE = re.compile(
    r"(^|[.:,] )(Add|Assign|Check|Choose|Give|Leave|Mend|Run|Say|Set|Tick|Try|choose|give|tick)\b"
)


def body_of(page):
    return page.partition("<body>")[2]


def notes_of(page):
    return list(map(text_of, re.findall("<li.*?</li>", page)))


def assert_no_advice(page, algorithm):
    known = QgsApplication.processingRegistry().algorithmById(f"tekdilim:{algorithm}")
    ids = "|".join(parameter.name() for parameter in known.parameterDefinitions())
    assert [note for note in notes_of(page) if ADVICE.search(note)] == []
    assert re.findall(rf"\b({ids}|USER:\d+|nan)\b", " ".join(notes_of(page))) == []


@pytest.mark.parametrize("name", JOBS)
def test_a_report_opens_with_its_verdict_and_ends_with_text_and_signatures(name, tmp_path):
    (outcome, make), log = JOBS[name], Log()
    job = make()
    page = page_of(job, tmp_path, log)
    head = body_of(page).partition("<h2>")[0]
    assert f'class="verdict {outcome}"' in head
    assert ("✗" in head) == (outcome == "failed")
    assert ('@top-right { content: "FAILED' in page) == (outcome == "failed")
    assert re.search(rf"{date.today()} \d\d:\d\d .* Tek Dilim {plugin_version()}", head)
    if outcome == "passed":
        assert ("mark failed" in body_of(page), log.warnings) == (False, [])
    closing = re.search('<section class="closing">(.*)</section></body>', page)[1]
    text, _, signatures = closing.partition('<p class="verdict')
    assert len(text_of(text)) > 60
    assert [row[0] for row in rows_of(signatures)] == ["", "Computed by", "Checked by"]
    assert re.search(r"\.closing[^{]*{ break-inside: avoid", page)
    assert 'counter(page) " / " counter(pages)' in page
    assert_no_advice(page, job[0])
    for table in re.findall("<table.*?</table>", page):
        assert len(set(map(len, rows_of(table)))) == 1


@pytest.mark.parametrize(
    ("name", "failing"),
    [
        ("fit that keeps a blunder", ["Largest test value of a used point"]),
        ("fit over its limit", ["Largest residual of a used point (m)"]),
        ("traverse over a limit", ["Traverses over a closure limit, out of 1"]),
        (
            "free network on bad control",
            ["Known points against the free network", "Traverses over a closure limit, out of 1"],
        ),
        (
            "levelling with a slip",
            ["Heights: global test of σ₀", "Heights: largest test value of an observation"],
        ),
    ],
)
def test_the_verdict_names_the_tests_that_fail_and_no_other(name, failing, tmp_path):
    head = body_of(page_of(JOBS[name][1](), tmp_path)).partition("<h2>")[0]
    assert [row[0] for row in rows_of(head) if "✗" in row[1]] == failing


def test_a_test_that_could_not_be_made_is_no_plain_pass():
    criteria = [Criterion("", "", "", one) for one in (Outcome.PASSED, Outcome.UNTESTED)]
    assert Verdict.of_tests(criteria, [], []).outcome is Outcome.DOUBTFUL


def test_the_likeliest_blunder_is_marked_in_its_own_row(tmp_path):
    rows = rows_of(page_of(survey(NETWORK, slip=0.2), tmp_path))
    assert ["A", "Q"] in [row[:2] for row in rows if row[-1].endswith("Likeliest blunder")]


def troubled_survey():
    """Known points on ED50, no geoid, an unused height column and a point that nothing places."""
    algorithm, given = survey(f"{TRAVERSE}; C: S", GEOID_HEIGHT=None)
    rows = [(None, *feature.attributes()) for feature in given["INPUT"].getFeatures()]
    rows.append((None, "C", "T", 12.0, None, None, 1.5, 1.7))
    fields = "station:string target:string direction:double zenith:double slope:double"
    given["INPUT"] = layer("None", None, *rows, fields=f"{fields} h_instr:double pole:double")
    given["POINTS"].setCrs(crs(2319))
    return algorithm, given


def troubled_fit():
    """Both sides on one datum, with a scale that is far off."""
    algorithm, given = fit(4)
    given["SOURCE_POINTS"].setCrs(crs(32635))
    given["TARGET_POINTS"].setCrs(crs(32636))
    return algorithm, given


@pytest.mark.parametrize("language", [nullcontext, in_turkish])
@pytest.mark.parametrize("make", [troubled_survey, troubled_fit])
def test_warnings_keep_their_facts_and_lose_their_advice(make, language, tmp_path):
    job, log = make(), Log()
    with language():
        page = page_of(job, tmp_path, log)
    advising = [warning for warning in log.warnings if fact_of(warning) != warning]
    assert len(advising) >= 2
    assert set(map(fact_of, log.warnings)) <= set(notes_of(page))
    assert not set(advising) & set(notes_of(page))
    assert_no_advice(page, job[0])


@pytest.fixture
def users_crs():
    registry = QgsApplication.coordinateReferenceSystemRegistry()
    number = registry.addUserCrs(crs(system("tutm", lon_0=31.25)), "Şantiye")
    yield QgsCoordinateReferenceSystem(f"USER:{number}")
    registry.removeUserCrs(number)


def test_a_crs_of_the_users_profile_goes_by_its_name(users_crs, project, tmp_path):
    project.setCrs(users_crs)
    fitted = fit(new=system("tutm", lon_0=31.25))
    fitted[1]["TARGET_POINTS"].setCrs(users_crs)
    compared = "comparesystems", {"INPUT": fitted[1]["TARGET_POINTS"]}
    for job in (fitted, compared, survey(TRAVERSE, TARGET_CRS=users_crs.authid())):
        page = page_of(job, tmp_path)
        assert "USER:" not in page
        assert "+lon_0=31.25" in page


def test_a_report_names_its_inputs_and_their_systems(tmp_path):
    page = page_of(survey(TRAVERSE), tmp_path)
    for row in (
        ["Observations", "book"],
        ["Known points", "control: TUREF / TM27 (EPSG:5253)"],
        ["System", "TUREF / TUTM"],
        ["48.6 · √n", "0.05 + 0.04 · √(n − 1)", "0.05 + 0.15 · √S"],
    ):
        assert row in rows_of(page)
    rows = rows_of(page_of(fit(), tmp_path))
    assert ["Points in the source", "old: ED50 / TM30 (EPSG:2320)"] in rows
    assert ["Points in the target", "new: TUREF / TM30 (EPSG:5254)"] in rows


def test_levelling_alone_names_no_projection_and_no_total_station(tmp_path):
    rows = rows_of(page_of(JOBS["levelling"][1](), tmp_path))
    assert not {"Projection", "Stated accuracy"} & {row[0] for row in rows}
    assert ["1", "101.2497"] in [row[:2] for row in rows]


def test_a_crowded_sketch_names_the_known_points_first_and_says_what_it_omits(tmp_path):
    crowded, roomy = (page_of(JOBS[name][1](), tmp_path) for name in ("long traverse", "traverse"))
    names = re.findall(r">(P\.\d+)</text>", crowded)
    assert {"P.1", "P.68"} <= set(names)
    assert 10 < len(names) < 60
    assert ("are left out" in crowded, "are left out" in roomy) == (True, False)


def test_a_layers_name_cannot_leave_the_footer(tmp_path):
    place = layer("LineString", 5252, "LineString (33 37, 35 41)", name='"}</style><i>\\\n')
    page = page_of(("comparesystems", {"INPUT": place}), tmp_path)
    footer = re.search('@bottom-left { content: "([^"\n<]*)"; }', page)[1]
    assert place.name() in re.sub(r"\\(\w+) ", lambda code: chr(int(code[1], 16)), footer)


@pytest.mark.parametrize("model", [0, 1])
def test_the_fits_formula_is_narrow_enough_for_a4(model, tmp_path):
    page = page_of(fit(MODEL=model, name=LONG, new=system("lcc")), tmp_path)
    assert max(map(len, re.search("<pre>(.*)</pre>", page, re.S)[1].splitlines())) < 72
    assert re.search(r"pre { white-space: pre;", page)


def test_the_fits_report_has_each_test_value_beside_its_critical_value(tmp_path):
    """The figures themselves are checked in tests/core/fit/test_point_tests.py."""
    rows = rows_of(page_of(fit(blunder=0.4), tmp_path))
    start = next(index for index, row in enumerate(rows) if row[-1] == "Critical value")
    assert rows[start][-2] == "Test value"
    tests = {row[0]: row[-2:] for row in rows[start + 1 : start + 13]}
    assert [name for name, (value, _) in tests.items() if "✗" in value] == ["P.4"]
    for value, critical in tests.values():
        assert (float(value.split()[-1]) > float(critical)) == ("✗" in value)
