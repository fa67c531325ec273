"""The precision that is reported is the true one: with repeats, free, and with weights.

The published examples are those of F. Krumm's collection, as GNU Gama's tests/krumm gives them.
"""

import numpy as np
import pytest
from dense import design
from surveys import HILLS, NETWORK

from tekdilim.core import Accuracy, NetworkOptions, Reading, TekDilimError, adjust_network, system
from tekdilim.scripts.bench.ellipses import KNOWN, errors_over_ellipses, simulated_book

# Lother and Strehle (2007), Grundlagen der Ausgleichungsrechnung, pp. 11–17. Gon, good to 1 mgon.
LOTHER_KNOWN = {
    "10": (1000.000, 1000.000),
    "20": (1432.482, 1588.776),
    "30": (1497.402, 1000.000),
    "40": (1439.767, 640.258),
}
LOTHER = [
    Reading(station, target, gon * 0.9, sd_direction=0.0009)
    for station, directions in {
        "10": {"20": 0, "30": 59.6694, "40": 103.3195},
        "20": {"10": 0, "30": 352.6792, "40": 359.1799},
        "30": {"20": 0, "40": 217.1002, "10": 306.9908},
        "40": {"10": 0, "20": 55.8622, "30": 66.4650},
    }.items()
    for target, gon in directions.items()
]


def assert_published(result, expected):
    """East and north to 0.1 mm, and their standard deviations in mm to 0.01."""
    for name, (east, north, *sigmas) in expected.items():
        point = result.points[name]
        assert point[1:3] == pytest.approx((east, north), abs=6e-5, rel=0)
        assert (point.sd_east * 1e3, point.sd_north * 1e3) == pytest.approx(sigmas, abs=6e-3)


def test_lother_and_strehles_weighted_control():
    options = NetworkOptions(control_sigmas=dict.fromkeys(LOTHER_KNOWN, (0.01, 0.01)))
    expected = {
        "10": (1000.0065, 999.9991, 8.28, 8.21),
        "20": (1432.4828, 1588.7819, 9.42, 9.84),
        "30": (1497.3934, 999.9946, 6.57, 7.73),
        "40": (1439.7682, 640.2583, 8.46, 8.92),
    }
    assert_published(adjust_network(LOTHER, LOTHER_KNOWN, None, options), expected)


def test_lother_and_strehles_free_network_on_all_points_and_on_three():
    options = NetworkOptions(free=True)
    on_all = {"10": (1000.0101, 999.9965, 5.94, 5.84), "40": (1439.7666, 640.2610, 4.09, 6.15)}
    assert_published(adjust_network(LOTHER, LOTHER_KNOWN, None, options), on_all)
    three = {name: LOTHER_KNOWN[name] for name in ("10", "20", "30")}
    on_three = {"10": (1000.0114, 999.9983, 5.33, 3.30), "40": (1439.7661, 640.2646, 8.99, 13.50)}
    assert_published(adjust_network(LOTHER, three, None, options), on_three)


def test_ghilanis_traverse_with_a_standard_deviation_for_each_row():
    """Ghilani (2010), Adjustment Computations, example 16.1."""
    known = {"Q": (1000, 800), "R": (1000, 1000), "S": (1223, 1186.5), "T": (1400, 1186.5)}
    angle = {"sd_direction": 30 / 3600}
    book = [
        Reading("R", "U", 240, level=200, backsight="Q", sd_distance=0.05, **angle),
        Reading("U", "S", 150, level=100, backsight="R", sd_distance=0.08, **angle),
        Reading("S", "T", 240 + 1 / 60, backsight="U", **angle),
    ]
    assert_published(adjust_network(book, known, None), {"U": (1173.0886, 1099.9872, 41.94, 52.64)})


@pytest.mark.parametrize("has_backsight_row", [False, True])
def test_angles_with_their_own_deviations_share_no_error(has_backsight_row):
    """Three measures of one angle give their weighted mean."""
    sigmas, angles = np.array([1, 2, 4]) / 3600, 90 + np.array([1, -3, 6]) / 3600
    book = [Reading("S", "B", 0, backsight="B")] if has_backsight_row else []
    book += [
        Reading("S", "P", angle, backsight="B", set="1", sd_direction=sigma)
        for angle, sigma in zip(angles, sigmas)
    ]
    book = [row._replace(set="1") for row in book] + [Reading("S", "P", level=1000)]
    result = adjust_network(book, {"S": (0, 0), "B": (0, 50)}, None)
    point, mean = result.points["P"], np.average(angles, weights=sigmas**-2)
    assert point.north == pytest.approx(1000 * np.cos(np.radians(mean)), abs=1e-6)
    expected = 1000 * np.radians(np.sum(sigmas**-2) ** -0.5)
    assert (point.sd_north / result.plane.sigma0, result.plane.freedom) == (
        pytest.approx(expected),
        2,
    )


def observed(places, sights, random):
    """Rows that each have their own standard deviations, and errors of that size."""
    book = []
    for station, target in sights:
        ray = np.subtract(places[target], places[station])
        of_angle, of_side = random.uniform(2, 6) / 3600, random.uniform(0.001, 0.004)
        direction = (np.degrees(np.arctan2(*ray)) + random.normal(0, of_angle)) % 360
        level = np.hypot(*ray) + random.normal(0, of_side)
        book.append(
            Reading(
                station, target, direction, level=level, sd_direction=of_angle, sd_distance=of_side
            )
        )
    return book


@pytest.mark.parametrize("seed", range(3))
def test_weighted_rows_and_control_equal_a_dense_solution(seed):
    random = np.random.default_rng(seed)
    places = {name: np.array(place[:2]) for name, place in HILLS.on(system("tutm")).items()}
    book = observed(places, [row[:2] for row in HILLS.book(NETWORK)], random)
    sigmas = {"A": (0.02, 0.01), "B": (0.015, 0.03), "C": (0, 0.01), "D": (0, 0)}
    known = {name: places[name] + random.normal(0, sigma) for name, sigma in sigmas.items()}
    result = adjust_network(book, known, None, NetworkOptions(control_sigmas=sigmas))

    places |= known
    rows, gaps = design(book, places)
    sigma = np.ravel([sigmas.get(name, (np.inf, np.inf)) for name in places])
    sigma = np.append(sigma, np.full(rows.shape[1] - sigma.size, np.inf))
    rows = np.vstack([rows[:, sigma > 0], np.diag(1 / sigma[sigma > 0])])
    gaps = np.append(gaps, np.zeros(len(rows) - len(gaps)))
    inverse, freedom = np.linalg.pinv(rows, 1e-15), rows.any(axis=1).sum() - rows.shape[1]
    sigma0 = np.linalg.norm(rows @ inverse @ gaps - gaps) / np.sqrt(freedom)
    changes, deviations = np.zeros((2, sigma.size))
    changes[sigma > 0], deviations[sigma > 0] = inverse @ gaps, np.linalg.norm(inverse, axis=1)
    points, count = [result.points[name] for name in places], 2 * len(places)
    found = np.ravel([np.subtract(point[1:3], places[point.name]) for point in points])
    assert np.allclose(found, changes[:count], 0, 1e-5)
    assert np.allclose(
        np.ravel([point[4:6] for point in points]), sigma0 * deviations[:count], 1e-3
    )
    assert (result.plane.sigma0, result.plane.freedom) == (pytest.approx(sigma0, 1e-3), freedom)


def test_weighted_control_takes_the_strain_and_a_wrong_point_is_still_named():
    tutm, book = system("tutm"), HILLS.book(NETWORK)
    errors = np.random.default_rng(3).normal(0, 0.02, (4, 3))
    known = {
        name: place + error for (name, place), error in zip(HILLS.on(tutm, *"ABCD").items(), errors)
    }
    options = NetworkOptions(control_sigmas=dict.fromkeys(known, (0.02, 0.02, 0.02)))
    assert not adjust_network(book, known, tutm).plane.is_sound
    assert adjust_network(book, known, tutm, options).warnings == []
    result = adjust_network(book, {**known, "C": known["C"] + (0.3, 0, 0)}, tutm, options)
    assert "known points rather than the observations. The likeliest: C." in result.warnings[0]


def test_a_standard_deviation_in_the_wrong_unit_stops():
    with pytest.raises(TekDilimError, match="Row 1: Standard deviation of the direction"):
        adjust_network([LOTHER[0]._replace(sd_direction=3), *LOTHER[1:]], LOTHER_KNOWN, None)


@pytest.mark.parametrize("sides", [50, 200, 500])
def test_a_free_traverse_of_up_to_100_km_equals_a_dense_solution(sides):
    random = np.random.default_rng(1)
    places = {f"P{i}": np.array([200.0 * i, 20.0 * (i % 2)]) for i in range(sides + 1)}
    names = list(places)
    sights = [
        (names[i], names[j]) for i in range(sides + 1) for j in (i - 1, i + 1) if 0 <= j <= sides
    ]
    book = observed(places, sights, random)
    known = {name: places[name] + random.normal(0, 0.02, 2) for name in names[::10]}
    result = adjust_network(book, known, None, NetworkOptions(free=True))

    adjusted = {name: np.array(result.points[name][1:3]) for name in names}
    rows, gaps = design(book, adjusted)
    datum, offsets = np.zeros((3, rows.shape[1])), np.zeros(3)
    for name, place in known.items():
        (east, north), column = adjusted[name] / (200 * sides), 2 * names.index(name)
        datum[:, column : column + 2] = block = np.array([[1, 0], [0, 1], [north, -east]])
        offsets += block @ (place - adjusted[name])
    q, r = np.linalg.qr(np.vstack([rows, datum]))
    inverse = np.linalg.solve(r, q.T)[: 2 * len(names)]
    assert np.abs(inverse @ np.append(gaps, offsets)).max() < 1e-5
    found = np.ravel([result.points[name][4:6] for name in names]) / result.plane.sigma0
    assert np.allclose(found, np.linalg.norm(inverse[:, :-3], axis=1), 1e-3, 0)
    assert result.plane.freedom == sides
    assert not any("weakly" in warning for warning in result.warnings)


@pytest.mark.parametrize(("sets", "quality"), [(8, 1 / 3), (4, 3)])
def test_the_ellipses_hold_the_truth_however_many_sets_are_read(sets, quality):
    random = np.random.default_rng(sets)
    sizes = [errors_over_ellipses(simulated_book(random, sets, quality)) for _ in range(50)]
    assert np.mean(np.array(sizes) <= 1) >= 0.9
    assert np.median(sizes) > 0.25  # 0.48 if they were exactly right


def test_with_no_error_of_centring_repeats_scale_by_the_textbooks_sigma0():
    book, known = simulated_book(np.random.default_rng(0), 3, 1), KNOWN
    result = adjust_network(book, known, None, NetworkOptions(Accuracy(ppm=0, centring=0)))
    own = [row._replace(sd_direction=3 / 3600, sd_distance=0.002) for row in book]
    assert result.points["P3"][1:3] == pytest.approx(
        adjust_network(own, known, None).points["P3"][1:3]
    )
    assert result.points["P3"].major == pytest.approx(
        adjust_network(own, known, None).points["P3"].major
    )
