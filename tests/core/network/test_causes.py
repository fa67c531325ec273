"""A failed test is put down to its true cause: a scale, a known point, or a dropped slip."""

import numpy as np
import pytest
from surveys import HILLS, NETWORK, STATED, TRAVERSE, noisy

from tekdilim.core import NetworkOptions, adjust_network, system
from tekdilim.core.advice import fact_of

TUTM = system("tutm")
KNOWN = HILLS.on(TUTM, *"ABCD")
BLAMES_CONTROL = "The fault lies in the known points"


def adjusted(plan, ppm=0, known=KNOWN, seed=1, slip=0.0, **options):
    """The fourth distance has the ``slip``."""
    book = noisy(HILLS.book(plan), np.random.default_rng(seed))
    book = [row._replace(slope=row.slope * (1 + ppm / 1e6)) for row in book]
    book[3] = book[3]._replace(slope=book[3].slope + slip)
    return adjust_network(book, known, TUTM, NetworkOptions(STATED, **options))


def moved(name, east, north):
    return {**KNOWN, name: np.add(KNOWN[name], (east, north, 0))}


def suspects(result):
    return [list(result.points)[point] for point in result.plane.suspect_points]


@pytest.mark.parametrize("plan", [TRAVERSE, NETWORK])
@pytest.mark.parametrize(("ppm", "word"), [(60, "longer"), (-400, "shorter")])
def test_a_scale_is_measured_and_no_point_is_blamed(plan, ppm, word):
    result = adjusted(plan, ppm)
    assert result.plane.scale_ppm == pytest.approx(ppm, abs=3)
    assert result.plane.scaled_sigma0 < 1.5
    assert (result.plane.blame, suspects(result), result.plane.blunders) == ("scale", [], ())
    fact = fact_of(result.warnings[0])
    assert f"ppm {word}" in fact
    assert fact.endswith("the known points' CRS or zone.")
    assert BLAMES_CONTROL not in fact


@pytest.mark.parametrize("options", [{"free": True}, {"control_sigmas": {"A": (0.003, 0.003)}}])
def test_a_scale_is_found_with_free_or_weighted_control(options):
    warning = adjusted(NETWORK, 60, **options).warnings[0]
    assert "One scale factor explains the misfit" in warning
    assert "moves" not in warning


@pytest.mark.parametrize(("ppm", "east"), [(60, 0), (0, 0.15)])
def test_two_known_points_cannot_tell_a_scale_from_a_moved_point(ppm, east):
    known = {name: moved("C", east, east / 8)[name] for name in "AC"}
    result = adjusted(NETWORK, ppm, known)
    assert sorted(suspects(result)) == ["A", "C"]
    assert "cannot tell one scale factor from a wrong known point" in result.warnings[0]
    assert BLAMES_CONTROL not in result.warnings[0]


@pytest.mark.parametrize("seed", range(8))
def test_a_moved_point_is_still_named(seed):
    name, azimuth = "ABCD"[seed % 4], np.random.default_rng(seed).uniform(0, 2 * np.pi)
    known = moved(name, 0.15 * np.sin(azimuth), 0.15 * np.cos(azimuth))
    result = adjusted(NETWORK, known=known, seed=seed)
    assert (suspects(result), result.plane.may_be_scale) == ([name], False)


@pytest.mark.parametrize("plan", [TRAVERSE, NETWORK])
def test_a_slip_is_no_scale(plan):
    verdict = adjusted(plan, slip=0.1).plane
    assert (verdict.blame, verdict.may_be_scale) == ("observations", False)


@pytest.mark.parametrize(
    ("known", "ending"),
    [
        (KNOWN, "no closure is over its limit."),
        (moved("C", 0.2, 0), "a closure is over its limit."),
    ],
)
def test_a_sheet_over_its_limit_tells_of_the_dropped_slip_in_it(known, ending):
    result = adjusted(TRAVERSE, known=known, slip=3, drop_blunders=True)
    assert "still hold what was dropped: distance P → Q (Row 4)" in result.warnings[-1]
    assert result.warnings[-1].endswith(ending)


def test_a_sheet_within_its_limits_needs_no_excuse():
    result = adjusted(TRAVERSE, slip=0.1, drop_blunders=True)
    assert result.warnings == ["Dropped as blunders: distance P → Q (Row 4)."]


SEVERAL = "more than one thing is probably wrong"


@pytest.mark.parametrize("free", [False, True])
def test_two_moved_points_are_not_put_down_to_one_suspect(free):
    known = {**moved("C", 0, 1), "D": moved("D", 0, 1)["D"]}
    assert SEVERAL in fact_of(adjusted(TRAVERSE, known=known, free=free).warnings[0])


def test_a_slip_beside_a_moved_point_is_more_than_one_fault():
    assert SEVERAL in adjusted(NETWORK, known=moved("D", 0.1, 0.1), slip=0.1).warnings[0]


@pytest.mark.parametrize("plan", [TRAVERSE, NETWORK])
@pytest.mark.parametrize(
    "fault", [{"slip": 0.1}, {"slip": 3}, {"ppm": 60}, {"known": moved("C", 0.2, 0.2)}]
)
def test_one_fault_is_not_taken_for_several(plan, fault):
    result = adjusted(plan, **fault)
    assert not result.plane.is_sound
    assert SEVERAL not in result.warnings[0]


@pytest.mark.parametrize(
    ("names", "untested"),
    [
        ("AC", "their angular closure and their closure across were not tested: A – P … C."),
        ("ABC", "their angular closure was not tested: A – P … C."),
        ("ACD", "their angular closure was not tested: C – R … A."),
    ],
)
def test_a_traverse_that_lacks_an_orientation_says_what_is_untested(names, untested):
    (warning,) = adjusted(TRAVERSE, known=HILLS.on(TUTM, *names)).warnings
    assert untested in fact_of(warning)


def test_a_traverse_oriented_at_both_ends_has_no_warning():
    assert adjusted(TRAVERSE).warnings == []
