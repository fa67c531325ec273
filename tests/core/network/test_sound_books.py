"""Ordinary field practice runs, and gives the right points."""

import numpy as np
import pytest
from surveys import HILLS, NETWORK, TRAVERSE, face_right

from tekdilim.core import NetworkOptions, Reading, adjust_network, system

TUTM = system("tutm")
LINE = {"S": (0, 0), "B": (0, 200)}
TRIANGLE = {"A": (0, 0), "B": (200, 0), "C": (100, 150)}


def shots(*rows, **common):
    return [Reading("S", name, turn, level=length, **common) for name, turn, length in rows]


def polar(places, station, *targets):
    rays = {name: np.subtract(places[name], places[station]) for name in targets}
    return [
        Reading(station, name, np.degrees(np.arctan2(*ray)) % 360, level=np.hypot(*ray))
        for name, ray in rays.items()
    ]


@pytest.mark.parametrize("number", ["", "1"])
@pytest.mark.parametrize("wobble", [0.001, 0.005, 0.03])
@pytest.mark.parametrize("between", [[("2", 60, 25)], []])
def test_a_near_point_read_again_starts_no_zero(wobble, number, between):
    again = ("1", 40 + np.degrees(wobble / 10), 10)
    book = shots(("B", 0, 200), ("1", 40, 10), *between, again, ("FAR", 90, 300), set=number)
    result = adjust_network(book, LINE, None)
    assert result.points["FAR"][1:3] == pytest.approx((300, 0), abs=1e-6)
    if between and wobble <= 0.005:
        assert result.warnings == []


@pytest.mark.parametrize("number", ["", "1"])
@pytest.mark.parametrize("turn", [0.02, 60, 180.5])
def test_a_moved_circle_starts_a_zero_where_it_shows(turn, number):
    before = [("B", 0, 200), ("1", 40, 10), ("2", 60, 25), ("1", 40.01, 10), ("NEAR", 90, 300)]
    book = shots(*before, ("B", turn, 200), ("FAR", 90 + turn, 400), set=number)
    points = adjust_network(book, LINE, None).points
    assert [*points["NEAR"][1:3], *points["FAR"][1:3]] == pytest.approx([300, 0, 400, 0], abs=1e-6)


def test_a_whole_round_read_again_is_a_set_unless_the_book_says_that_it_is_not():
    rounds = [("B", 0, 200), ("P", 90, 300)] * 3
    assert adjust_network(shots(*rounds), LINE, None).plane.freedom == 7
    assert adjust_network(shots(*rounds, set="1"), LINE, None).plane.freedom == 9


@pytest.mark.parametrize("zenith", [90, np.nan])
def test_rounds_in_both_faces_on_one_zero_each_start_at_their_backsight(zenith):
    left = shots(("B", 0.001, 200), ("P", 90.001, 300), zenith=zenith)
    right = [face_right(row._replace(direction=row.direction - 0.002)) for row in reversed(left)]
    result = adjust_network((left + right) * 3, LINE, None)
    directions = [one.rows for one in result.observations if one.kind == "direction"]
    assert directions == [(1, 4), (2, 3), (5, 8), (6, 7), (9, 12), (10, 11)]
    assert result.points["P"][1:3] == pytest.approx((300, 0), abs=1e-6)


def test_a_check_shot_and_a_second_tripod_are_listed_as_checks():
    places = {**TRIANGLE, "1000": (200.002, 0.001), "F1": (90, 60), "F2": (90.07, 60.05)}
    book = (
        polar(places, "A", "B", "1000") + polar(places, "F1", *"ABC") + polar(places, "F2", *"ABC")
    )
    result = adjust_network(book, TRIANGLE, None)
    assert [check[:2] for check in result.checks] == [("1000", "B"), ("F2", "F1")]
    assert np.allclose([check[2:4] for check in result.checks], [(0.002, 0.001), (0.07, 0.05)])
    assert "1000 − B (2; 1; –), F2 − F1 (70; 50; –)" in result.warnings[0]


def test_a_nameless_shot_gets_a_name_that_is_free():
    book = shots(("B", 0, 200), ("", 90, 50), ("", 180, 60))
    result = adjust_network(book, {**LINE, "S-3": (999, 999)}, None)
    assert result.points["S-2"][1:3] == pytest.approx((50, 0), abs=1e-6)
    assert result.points["S-3'"][1:3] == pytest.approx((0, -60), abs=1e-6)
    assert "S-2, S-3'" in result.warnings[-1]


@pytest.mark.parametrize("zenith", [81, 99.1, 100])
def test_a_hillside_is_not_the_wrong_unit(zenith):
    book = [Reading("S", "B", 0), *(Reading("S", str(n), 90 * n, zenith, 100) for n in (1, 2))]
    point = adjust_network(book, LINE, None).points["1"]
    assert point.east == pytest.approx(100 * np.sin(np.radians(zenith)))


def test_the_two_faces_of_a_pole_a_few_metres_off_may_differ():
    near = Reading("S", "1", 90, 90, 2.0)
    book = [Reading("S", "B", 0, 90), near, face_right(near._replace(direction=90.2))]
    assert adjust_network(book, LINE, None).points["1"].east == pytest.approx(2, abs=1e-4)


def test_a_lone_distance_that_nothing_reduces_is_left_out():
    book = HILLS.book(TRAVERSE)
    book[0] = book[0]._replace(zenith=np.nan)
    known = HILLS.on(TUTM, *"ABCD")
    result = adjust_network(book, {**known, "B": known["B"][:2]}, TUTM)
    assert result.points["Q"][1:4] == pytest.approx(HILLS.on(TUTM)["Q"], abs=1e-4, rel=0)
    assert "were left out" in result.warnings[0]
    assert "A → B (Row 1)" in result.warnings[0]


def test_a_resection_on_its_danger_circle_costs_no_other_point():
    known = {"A": (0, 500), "B": (500, 0), "C": (0, -500)}
    book = [Reading("P", "A", 0), Reading("P", "B", 45.0001), Reading("P", "C", 90)]
    result = adjust_network(book + polar({**known, "D": (9, 9)}, "A", "B", "D"), known, None)
    assert (result.left_out, result.points["D"][1:3]) == (("P",), pytest.approx((9, 9)))


def test_a_minaret_does_not_bring_the_advice_to_change_the_unit():
    book = HILLS.book(NETWORK)
    book.insert(1, Reading("A", "MINARET", 12.0, 88.0, h_instr=1.5))
    result = adjust_network(book, HILLS.on(TUTM, *"ABCD"), TUTM, NetworkOptions())
    assert result.left_out == ("MINARET",)
    assert len(result.warnings) == 1


def traverse_with(*side_shots):
    """A noisy traverse over A, P and B, with these shots from P as direction and distance."""
    places = {"Z": (-200, 90), "A": (0, 0), "P": (180, 40), "B": (330, -60), "C": (500, 30)}
    book = polar(places, "A", "Z", "P") + polar(places, "B", "P", "C") + polar(places, "P", *"AB")
    errors = np.random.default_rng(2).normal(0, (3 / 3600, 0.002), (len(book), 2))
    book = [
        row._replace(direction=row.direction + turn, level=row.level + side)
        for row, (turn, side) in zip(book, errors)
    ]
    book += [Reading("P", "1", turn, level=length) for turn, length in side_shots]
    return book, {name: places[name] for name in "ZABC"}, None


@pytest.mark.parametrize("length", [4, 33, 120])
@pytest.mark.parametrize(("across", "along"), [(0, 0), (0.002, 0), (0.03, 0), (0.005, 0.02)])
def test_a_pole_placed_anew_changes_no_other_point(length, across, along):
    once = adjust_network(*traverse_with((90, length)))
    again = (90 + np.degrees(across / length), length + along)
    twice = adjust_network(*traverse_with((90, length), again))
    assert twice.plane.is_sound
    assert twice.plane.freedom == once.plane.freedom
    assert twice.plane.sigma0 == pytest.approx(once.plane.sigma0, 1e-3)
    assert twice.points["P"][4:6] == pytest.approx(once.points["P"][4:6], 1e-3)
    shift = np.subtract(twice.points["1"][1:3], once.points["1"][1:3])
    assert shift == pytest.approx((along / 2, -across / 2), abs=1e-4)
    assert ["P → 1" in one for one in twice.warnings] == [True] * (across + along > 0.01)


def test_a_pole_read_in_each_set_may_move_too():
    first = shots(("B", 0, 200), ("1", 90, 4), set="1")
    second = shots(("B", 50, 200), ("1", 140 + np.degrees(0.005 / 4), 4), set="2")
    result = adjust_network(first + second, LINE, None)
    assert (result.plane.is_sound, result.warnings) == (True, [])
    assert result.points["1"][1:3] == pytest.approx((4, -0.0025), abs=1e-4)


def test_a_blunder_among_a_poles_repeats_is_named_and_can_be_dropped():
    given = traverse_with((90, 4), (90, 4.1), (90, 4.002))
    result = adjust_network(*given)
    assert [result.observations[one].rows for one in result.plane.blunders] == [(8,)]
    mended = adjust_network(*given, NetworkOptions(drop_blunders=True))
    assert (len(mended.dropped), mended.plane.is_sound) == (1, True)


def test_a_blunder_is_named_where_only_a_pole_was_repeated():
    book = [Reading("S", "B", 0), *shots(("1", 90, 4), ("1", 90, 4.1))]
    assert "likeliest blunder is the distance S → 1" in adjust_network(book, LINE, None).warnings[0]


def test_a_slip_among_a_tripods_repeats_is_named():
    book = shots(*[("B", 0, 200), ("P", 90, 60)] * 4, set="1")
    book[3] = book[3]._replace(direction=90 + 20 / 3600)
    result = adjust_network(book, LINE, None)
    assert [result.observations[one].rows for one in result.plane.blunders] == [(4,)]


def test_a_direction_that_is_alone_in_its_set_is_no_repeat():
    book = shots(("B", 0, 200), ("1", 90, 4), set="1")
    book += shots(("B", np.nan, 200), ("1", 140, 4), set="2")
    assert adjust_network(book, LINE, None).plane.freedom == 3  # of the distances
