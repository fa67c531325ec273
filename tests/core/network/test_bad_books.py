"""Blunders are named, and what has no one answer gets none."""

import numpy as np
import pytest
from surveys import HILLS, NETWORK, STATED, TRAVERSE, face_right, noisy

from tekdilim.core import TekDilimError, system
from tekdilim.core.network.adjusting import adjust_network
from tekdilim.core.network.readings import MOST_POINTS, NetworkOptions, Reading
from tekdilim.core.network.refusals import NetworkError

TUTM = system("tutm")
TRUTH = HILLS.on(TUTM)
KNOWN = HILLS.on(TUTM, *"ABCD")
BOOK = noisy(HILLS.book(NETWORK), np.random.default_rng(4))


def changed(book, index, **values):
    return [row._replace(**values) if i == index else row for i, row in enumerate(book)]


def refusal(book, match, known=KNOWN, grid=TUTM):
    with pytest.raises(NetworkError, match=match) as caught:
        adjust_network(book, known, grid)
    return caught.value.names


@pytest.mark.parametrize(
    ("role", "size", "kind"),
    [("direction", 0.01, "direction"), ("slope", 0.05, "distance"), ("h_target", 0.2, "height")],
)
def test_a_blunder_is_named_and_dropped_only_if_asked(role, size, kind):
    book = changed(BOOK, 7, **{role: getattr(BOOK[7], role) + size})
    result = adjust_network(book, KNOWN, TUTM, NetworkOptions(STATED))
    verdict = result.heights if kind == "height" else result.plane
    (suspect,) = (result.observations[index] for index in verdict.suspects)
    assert (suspect.kind, suspect.rows, verdict.blame) == (kind, (8,), "observations")
    assert "P → R (Row 8)" in result.warnings[0]
    assert all(one.is_used for one in result.observations)
    cleaned = adjust_network(book, KNOWN, TUTM, NetworkOptions(STATED, drop_blunders=True))
    assert cleaned.dropped == list(verdict.suspects)
    assert cleaned.plane.is_sound
    assert cleaned.heights.is_sound


@pytest.mark.parametrize("error", [(0.1, 0, 0), (0, 3, 0), (0, 0, 0.3)])
def test_bad_control_is_told_from_bad_observations_and_costs_none(error):
    known = {**KNOWN, "C": np.add(KNOWN["C"], error)}
    result = adjust_network(BOOK, known, TUTM, NetworkOptions(STATED, drop_blunders=True))
    verdict = result.heights if error[2] else result.plane
    assert verdict.blame == "control"
    assert [list(result.points)[point] for point in verdict.suspect_points] == ["C"]
    assert result.dropped == []
    assert adjust_network(BOOK, known, TUTM, NetworkOptions(STATED, free=True)).plane.is_sound


def test_a_known_point_that_is_far_off_stops_and_is_named():
    refusal(BOOK, "The likeliest: C", {**KNOWN, "C": np.add(KNOWN["C"], (300, 0, 0))})


def test_blunders_that_cannot_be_told_apart_are_not_dropped():
    book = HILLS.book("A: B P; A: B P")
    book = changed(book, 1, slope=book[1].slope + 0.1)
    result = adjust_network(book, KNOWN, TUTM, NetworkOptions(drop_blunders=True))
    assert (len(result.plane.suspects), result.dropped) == (2, [])


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ([*HILLS.book("B: A", "direction"), Reading("B", "X", 5)], "X"),
        ([Reading("B", "X", level=50), Reading("X", "Y", 0, level=9), Reading("X", "B", 9)], "XY"),
        ([Reading("X", "Y", 0, 90, 50)], "XY"),
        ([Reading("A", "X", level=900), Reading("B", "X", level=900)], "X"),  # two places
    ],
)
@pytest.mark.parametrize("free", [False, True])
def test_an_undetermined_point_is_left_out_by_name(rows, names, free):
    options = NetworkOptions(STATED, free=free, level_at="mean")
    result, alone = (adjust_network(book, KNOWN, TUTM, options) for book in (BOOK + rows, BOOK))
    assert result.left_out == tuple(names)
    warning = next(one for one in result.warnings if one.startswith("Left out"))
    assert ", ".join(names) in warning
    assert list(result.points) == list(alone.points)
    assert result.points["Q"][1:7] == pytest.approx(alone.points["Q"][1:7], abs=1e-6, rel=0)


def test_a_book_that_determines_no_point_stops():
    book = [*HILLS.book("B: A", "direction"), Reading("B", "X", 5)]
    assert refusal(book, "do not determine") == ["X"]


@pytest.mark.parametrize("noise", [0, 1e-4, 1e-3])
def test_a_resection_on_its_danger_circle_stops(noise):
    known = {"A": (0, 500), "B": (500, 0), "C": (0, -500)}
    book = [Reading("P", "A", 0), Reading("P", "B", 45 + noise), Reading("P", "C", 90 - noise / 3)]
    assert refusal(book, "P", known, None) == ["P"]


def test_two_places_stop_until_a_rough_one_chooses():
    book = HILLS.book("A: S; C: S", "zenith slope")
    assert refusal(book, "two places.*APPROXIMATE") == ["S"]
    rough = {"S": np.add(TRUTH["S"][:2], 300)}
    point = adjust_network(book, KNOWN, TUTM, approximate=rough).points["S"]
    assert point[1:3] == pytest.approx(TRUTH["S"][:2], abs=1e-4, rel=0)


def test_distances_from_points_in_a_line_and_a_ray_through_a_circle_have_two_places():
    known = {"A": (0, 0), "B": (300, 0.001), "C": (900, 0)}
    book = [Reading(n, "P", level=np.hypot(400 - e, 250)) for n, (e, _) in known.items()]
    assert refusal(book, "two places", known, None) == ["P"]
    book = [Reading("A", "C", 90), Reading("A", "P", 70), Reading("C", "P", level=400)]
    assert refusal(book, "two places", known, None) == ["P"]


def test_no_random_figure_is_solved_wrongly_in_silence():
    random, solved = np.random.default_rng(8), 0
    for _ in range(150):
        places = dict(zip("ABCPQR", random.uniform(0, 1000, (6, 2))))
        book = []
        for station, here in places.items():
            zero = random.uniform(0, 360)
            for target in random.permutation([n for n in places if n != station])[
                : random.integers(4)
            ]:
                east, north = places[target] - here
                values = (np.degrees(np.arctan2(east, north)) - zero) % 360, np.hypot(east, north)
                direction, level = np.where(random.random(2) < (0.7, 0.5), values, np.nan)
                book.append(Reading(station, str(target), direction, level=level))
        try:
            result = adjust_network(book, {name: places[name] for name in "ABC"}, None)
        except NetworkError:
            continue
        solved += 1
        assert all(np.allclose(p[1:3], places[p.name], 0, 1e-3) for p in result.points.values())
    assert solved > 25


def test_too_little_control_and_no_height():
    assert refusal(BOOK, "too little control", {"A": KNOWN["A"]}) == ["A"]
    refusal(BOOK, "Is “C” meant to be “c.”", {"A": KNOWN["A"], "c.": KNOWN["C"]})
    refusal(BOOK, "HEIGHT", {name: place[:2] for name, place in KNOWN.items()})
    refusal(HILLS.book(TRAVERSE, "direction slope"), "no zenith angle.*A → P")


def test_mistyped_names_warn_or_stop():
    book = HILLS.book(TRAVERSE)
    for index, name, pair in ((3, "O", "Q − O"), (9, "DD", "DD − D")):
        warnings = adjust_network(changed(book, index, target=name), KNOWN, TUTM).warnings
        assert f"{pair} (0; 0; 0)" in warnings[-1]
    refusal(changed(BOOK, 7, target="C"), "fit worst: .*P → C")
    refusal(changed(book, 0, target="D"), "fit worst")


@pytest.mark.parametrize("factor", [0.9, 1 / 0.9])
@pytest.mark.parametrize("plan", [TRAVERSE, NETWORK, "P: A B"])
def test_the_wrong_angle_unit_stops(factor, plan):
    book = [
        r._replace(direction=r.direction * factor % 360, zenith=r.zenith * factor)
        for r in HILLS.book(plan)
    ]
    with pytest.raises(TekDilimError, match="ANGLE_UNIT"):
        adjust_network(book, KNOWN, TUTM)


def test_faces_that_disagree_or_cannot_be_read_stop():
    book = HILLS.book("A: B P")
    slip = face_right(book[1]._replace(direction=(book[1].direction + 1) % 360))
    with pytest.raises(TekDilimError, match=r"Row 3: The two faces disagree.*other one is: Row \d"):
        adjust_network([*book, slip], KNOWN, TUTM)
    with pytest.raises(TekDilimError, match="FACE_RIGHT"):
        adjust_network([book[0], face_right(book[1])], KNOWN, TUTM)
    point = adjust_network(
        [book[0], face_right(book[1])], KNOWN, TUTM, NetworkOptions(raw_faces=True)
    ).points["P"]
    assert point.east == pytest.approx(TRUTH["P"][0], abs=1e-4, rel=0)


def test_a_set_whose_start_is_unsure_is_pointed_out_until_it_is_numbered():
    first, second = HILLS.book("A: B P"), HILLS.book("A: Q B P", seed=2)
    assert "titled “set”" in adjust_network(first + second, KNOWN, TUTM).warnings[0]
    result = adjust_network(first + [row._replace(set="2") for row in second], KNOWN, TUTM)
    assert result.warnings == []
    assert result.points["Q"].east == pytest.approx(TRUTH["Q"][0], abs=1e-4, rel=0)


def test_too_many_points_are_refused():
    refusal([Reading("A", str(name), 1, 90, 9) for name in range(MOST_POINTS)], "at most")


@pytest.mark.parametrize("plan", [TRAVERSE, NETWORK])
@pytest.mark.parametrize("error", [(0.17, 0, 0), (0, 0, 0.17)])
def test_a_free_adjustment_names_bad_control_first(plan, error):
    known = {**KNOWN, "C": np.add(KNOWN["C"], error)}
    result = adjust_network(HILLS.book(plan), known, TUTM, NetworkOptions(free=True))
    warning = result.warnings[0]
    assert warning in result.conclusions[:2]
    assert "DO NOT FIT" in warning
    assert "put C 0.170 m from" in warning


def test_a_free_adjustment_clears_good_control():
    options = NetworkOptions(STATED, free=True)
    clean = adjust_network(BOOK, KNOWN, TUTM, options)
    assert "the known points fit" in clean.conclusions[0]
    assert clean.warnings == []
    slipped = adjust_network(changed(BOOK, 7, slope=BOOK[7].slope + 0.05), KNOWN, TUTM, options)
    assert "the fault lies in the observations" in slipped.conclusions[0]


def test_tied_suspects_stand_in_the_order_of_the_book():
    book = HILLS.book(TRAVERSE)
    for size in (0.05, 0.0500001, 0.07, 0.3):
        slipped = changed(book, 3, direction=book[3].direction + size)
        result = adjust_network(slipped, KNOWN, TUTM)
        assert [result.observations[one].rows for one in result.plane.suspects[:2]] == [(3,), (4,)]
