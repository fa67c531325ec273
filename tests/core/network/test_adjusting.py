"""Results, against a published example, independent truth and dense matrices."""

import numpy as np
import pyproj
import pytest
from surveys import (
    EARTH,
    HILLS,
    NETWORK,
    NIEMEIER_BOOK,
    NIEMEIER_KNOWN,
    NIEMEIER_RESULT,
    STATED,
    TRAVERSE,
    Site,
    face_right,
    noisy,
)

from tekdilim.core import System, system
from tekdilim.core.network.adjusting import adjust_network
from tekdilim.core.network.normals import NormalEquations, SparsityPattern
from tekdilim.core.network.readings import Accuracy, NetworkOptions, Reading
from tekdilim.core.network.statistics import ellipse_factor, sigma0_bounds

TUTM = system("tutm")
KNOWN = HILLS.on(TUTM, *"ABCD")
NIEMEIER = [Reading(a, b, gon * 0.9, level=level) for a, b, gon, level in NIEMEIER_BOOK]
NIEMEIER_ACCURACY = Accuracy(direction=0.0005 * 0.9, distance=0.005, ppm=0, centring=0)


def miss(result, axes=3, site=HILLS):
    truth = site.on(TUTM)
    errors = [np.subtract(p[1 : 1 + axes], truth[p.name][:axes]) for p in result.points.values()]
    return np.abs(errors).max()


def test_niemeiers_example():
    result = adjust_network(NIEMEIER, NIEMEIER_KNOWN, None, NetworkOptions(NIEMEIER_ACCURACY))
    for name, (east, north, sd_east, sd_north) in NIEMEIER_RESULT.items():
        point = result.points[name]
        assert (point.east, point.north) == pytest.approx((east, north), abs=6e-5, rel=0)
        assert (point.sd_east, point.sd_north) == pytest.approx((sd_east, sd_north), abs=6e-6)
    assert (result.plane.sigma0, result.plane.freedom) == (pytest.approx(0.9664, abs=5e-5), 8)
    assert sum(one.redundancy for one in result.observations) == pytest.approx(8)
    assert (result.warnings, result.heights, result.traverses) == ([], None, [])


@pytest.mark.parametrize(
    ("plan", "keep"),
    [
        (TRAVERSE, "direction zenith slope"),
        (NETWORK, "direction zenith slope"),
        (NETWORK, "direction zenith"),
        (NETWORK, "zenith slope"),
        ("A: P; P: A Q; Q: P R; R: Q C", "direction zenith slope"),  # no orientation
        ("P: A B", "direction zenith slope"),  # free station
        ("S: A B C", "direction zenith"),  # resection
        ("A: B S; C: D S", "direction zenith"),  # intersection
        ("A: B S; S: A D", "direction zenith"),  # side intersection
        ("P: A B S; S: A B P", "direction zenith"),  # Hansen's problem
        ("A: S; B: S; C: S", "zenith slope"),
        ("A: B P; P: A Q; Q: P A; A: Q B", "direction zenith slope"),  # loop
    ],
)
def test_error_free_books_far_from_the_meridian_give_the_truth(plan, keep):
    assert abs(KNOWN["A"][0]) > 750e3
    assert miss(adjust_network(HILLS.book(plan, keep), KNOWN, TUTM)) < 1e-4


def test_geodesics_alone_give_the_truth():
    """GeographicLib's azimuths and lengths, raised to 1,500 m. They lack the normals' skew."""
    site = Site(
        {
            n: (e, 0.3 * e * (-1) ** i, 1500)
            for i, (n, e) in enumerate(zip("BAPQRCD", range(-400, 2400, 400)))
        }
    )
    book = []
    for row in site.book(TRAVERSE):
        (lon, lat, _), (lon2, lat2, _) = site.marks[row.station], site.marks[row.target]
        line = EARTH.Inverse(lat, lon, lat2, lon2)
        radius = TUTM.ellipsoid.radius_in_azimuth(lat, line["azi1"])
        level = line["s12"] * (1 + 1500 / radius)
        book.append(Reading(row.station, row.target, line["azi1"] % 360, level=level))
    result = adjust_network(book, site.on(TUTM, *"ABCD"), TUTM, NetworkOptions(site_height=1500))
    assert miss(result, 2, site) < 5e-4


def test_every_system_gives_the_same_places_on_the_ground():
    book, places = noisy(HILLS.book(NETWORK), np.random.default_rng(3)), []
    for one in (TUTM, system("lcc"), system("double"), System("tmerc", lon_0=27, x_0=5e5)):
        points = adjust_network(book, HILLS.on(one, *"ABCD"), one).points.values()
        east, north, height = np.array([point[1:4] for point in points]).T
        lon, lat = pyproj.Proj(one.to_proj())(east, north, inverse=True)
        places.append([lon * 86e3, lat * 111e3, height])
    assert np.ptp(places, axis=0).max() < 1e-5


def test_the_95_percent_ellipses_hold_the_truth_that_often():
    random, truth, inside = np.random.default_rng(5), HILLS.on(TUTM), []
    clean = HILLS.book(TRAVERSE)
    for _ in range(200):
        result = adjust_network(noisy(clean, random), KNOWN, TUTM, NetworkOptions(STATED))
        for point in map(result.points.get, "PQR"):
            error = complex(truth[point.name][1] - point.north, truth[point.name][0] - point.east)
            error *= np.exp(-1j * np.radians(point.bearing))
            size = np.hypot(error.real / point.major, error.imag / point.minor)
            inside.append(size < result.ellipse_factor)
    assert 0.92 < np.mean(inside) < 0.98


def test_distributions_match_their_tables():
    for freedom, low, high in ((1, 0.000982, 5.024), (8, 2.180, 17.535), (100, 74.222, 129.561)):
        assert np.square(sigma0_bounds(freedom)) * freedom == pytest.approx((low, high), rel=1e-3)
    assert sigma0_bounds(20_000)[1] == pytest.approx(1 + 1.96 / 200, abs=1e-4)
    assert ellipse_factor(8) ** 2 / 2 == pytest.approx(4.459, abs=1e-3)


def test_sparse_normals_equal_dense_ones():
    random, size = np.random.default_rng(1), 400
    columns = (np.arange(1500)[:, None] * 7 + [0, 3, 11]) % size
    columns[::5, 2] = -1
    rows = random.normal(size=columns.shape)
    design = np.zeros((len(rows), size + 1))
    np.put_along_axis(design, columns, rows, axis=1)
    inverse = np.linalg.inv(design[:, :-1].T @ design[:, :-1])
    pattern = SparsityPattern(columns, size)
    normals = NormalEquations(pattern, rows, np.zeros(size))
    assert len(pattern.sizes) > 3
    assert np.allclose(normals.solve(np.eye(size)), inverse)
    assert np.allclose(normals.cofactors(*columns.T[:2]), inverse[columns[:, 0], columns[:, 1]])


def test_a_free_network_equals_the_pseudo_inverse():
    """With every point known, the datum is that of the Moore-Penrose inverse."""
    known = {name: place[:2] for name, place in HILLS.on(TUTM).items()}
    names, random = list(known), np.random.default_rng(2)
    book, design, gaps = [], [], []
    for row in HILLS.book(NETWORK):
        side = np.subtract(known[row.target], known[row.station])
        line = np.zeros((len(names), 2))
        line[names.index(row.target)] = side / np.hypot(*side)
        line[names.index(row.station)] = -side / np.hypot(*side)
        gaps.append(random.normal(0, 0.005))
        design.append(line.ravel())
        book.append(Reading(row.station, row.target, level=np.hypot(*side) + gaps[-1]))
    result = adjust_network(book, known, None, NetworkOptions(NIEMEIER_ACCURACY, free=True))
    inverse = np.linalg.pinv(design, 1e-9)
    points = [result.points[name] for name in names]
    assert np.allclose(np.ravel([p.shift[:2] for p in points]), inverse @ gaps, 0, 1e-5)
    expected = np.sqrt(np.diag(inverse @ inverse.T)) * 0.005 * result.plane.sigma0
    assert np.allclose(np.ravel([(p.sd_east, p.sd_north) for p in points]), expected, 1e-3)
    assert result.plane.freedom == len(book) - 2 * len(names) + 3


def test_a_traverse_can_be_free_though_its_backsights_are_only_directions():
    book = [r._replace(slope=np.nan) if r.target in "BD" else r for r in HILLS.book(TRAVERSE)]
    result = adjust_network(book, KNOWN, TUTM, NetworkOptions(free=True))
    assert miss(result) < 1e-4
    assert result.plane.freedom == 4  # the sides, each measured twice


@pytest.mark.parametrize("raw", [True, False])
@pytest.mark.parametrize("keep", ["direction zenith slope", "direction"])
@pytest.mark.parametrize("in_turn", [True, False])
def test_faces_cancel_collimation_and_each_set_has_its_zero(raw, keep, in_turn):
    book = []
    for number, part in enumerate(NETWORK.split(";")):
        for again in range(2):
            rows = HILLS.book(part, keep, seed=10 * number + again)
            left = [
                r._replace(direction=r.direction + 0.002, zenith=r.zenith + 0.003) for r in rows
            ]
            right = [
                face_right(
                    r._replace(direction=r.direction - 0.002, zenith=r.zenith - 0.003),
                    raw or "zenith" not in keep,
                )
                for r in rows
            ]
            book += (
                [r for pair in zip(left, right) for r in pair] if in_turn else left + right[::-1]
            )
    result = adjust_network(book, KNOWN, TUTM)
    assert miss(result, 2) < 1e-4
    assert result.plane.sigma0 < 0.01
    assert result.warnings == []


def test_angles_from_a_backsight_and_azimuths():
    rows = HILLS.book(TRAVERSE)
    book = [
        fore._replace(direction=(fore.direction - back.direction) % 360, backsight=back.target)
        for back, fore in zip(rows[::2], rows[1::2])
    ]
    result = adjust_network(book, KNOWN, TUTM)
    assert miss(result) < 1e-4
    assert len(result.traverses) == 1
    polar = Reading("A", "P", *HILLS.sight("A", "P"), np.nan, 1.5, 1.7, is_azimuth=True)
    assert miss(adjust_network([polar], KNOWN, TUTM)) < 1e-4


def test_numbered_sets_may_be_listed_target_by_target():
    sets = [[r._replace(set=str(n)) for r in HILLS.book("A: B P Q", seed=n)] for n in (1, 2, 3)]
    result = adjust_network([row for rows in zip(*sets) for row in rows], KNOWN, TUTM)
    assert miss(result) < 1e-4
    assert (result.plane.freedom, result.warnings) == (11, [])


def test_a_second_set_up_and_a_closed_round():
    first = HILLS.book("A: B P Q B")
    second = HILLS.book("P: A Q; A: B S", seed=2)
    result = adjust_network(first + second + HILLS.book("A: B S R", seed=3), KNOWN, TUTM)
    assert miss(result) < 1e-4
    assert result.warnings == []


@pytest.mark.parametrize(("at", "share"), [("instrument", 0), ("mean", 0.5), ("target", 1)])
def test_a_level_distance_lies_at_the_stated_height(at, share):
    book = []
    for row in HILLS.book(TRAVERSE, "direction zenith"):
        (lon, lat, low), (lon2, lat2, high) = HILLS.marks[row.station], HILLS.marks[row.target]
        line, height = EARTH.Inverse(lat, lon, lat2, lon2), low + 1.6 + share * (high - low)
        book.append(row._replace(level=line["s12"] * (1 + height / 6375e3)))
    result = adjust_network(book, KNOWN, TUTM, NetworkOptions(level_at=at))
    assert max(abs(one.residual) for one in result.observations if one.kind == "distance") < 1e-3
    assert miss(result, 2) < 3e-4
    assert "LEVEL_AT" in adjust_network(book, KNOWN, TUTM).warnings[-1]


def test_missing_zeniths_and_heights():
    book = HILLS.book(NETWORK)
    book = [row._replace(zenith=np.nan) if row.station == "P" else row for row in book]
    book[0] = book[0]._replace(h_target=np.nan)
    known = {**KNOWN, "B": KNOWN["B"][:2], "C": KNOWN["C"][:2]}
    result = adjust_network(book, known, TUTM)
    assert miss(result) < 1e-4
    assert "give no height" in result.warnings[0]


def test_the_sites_height_reduces_distances_and_is_no_result():
    flat = {name: place[:2] for name, place in KNOWN.items()}
    options = NetworkOptions(site_height=(1500 + 1620 + 1440 + 1710) / 4 - 37, geoid=37)
    result = adjust_network(HILLS.book(TRAVERSE), flat, TUTM, options)
    assert miss(result, 2) < 1e-4
    assert result.plane.sigma0 < 0.01
    assert np.isnan([point.height for point in result.points.values()]).all()


def test_heights_stay_in_the_known_points_kind():
    known = {name: (east, north, height - 37) for name, (east, north, height) in KNOWN.items()}
    options = NetworkOptions(geoid=lambda east, _north: np.full_like(east, 37))
    result = adjust_network(HILLS.book(TRAVERSE), known, TUTM, options)
    assert miss(result, 2) < 1e-4
    assert result.plane.sigma0 < 0.01
    assert result.points["Q"].height == pytest.approx(1475 - 37, abs=1e-4)


def test_the_sheet_of_a_traverse_by_hand():
    """Due east, with 0.01° too much in one angle and 0.06 m in one side."""
    known = {"B": (-100, 0), "A": (0, 0), "C": (300, 0), "D": (400, 0)}
    legs = zip("BAPQ", "APQC", "PQCD", (180, 180.01, 180, 180), (100, 100.06, 100, np.nan))
    book = [
        Reading(at, to, angle, level=side, backsight=back) for back, at, to, angle, side in legs
    ]
    (sheet,) = adjust_network(book, known, None).traverses
    assert [station.name for station in sheet.stations] == list("APQC")
    assert sheet.angular == pytest.approx((-0.01, 0.027))
    assert sheet.along == pytest.approx((-0.06, 0.05 + 0.04 * 3**0.5), abs=1e-5)
    assert sheet.across.value == pytest.approx(-100 * np.radians(0.005), abs=1e-5)
    assert sheet.across.limit == pytest.approx(0.05 + 0.15 * 0.30006**0.5)
    assert sheet.stations[1].east == pytest.approx(99.98, abs=1e-4)


@pytest.mark.parametrize(
    ("plan", "names", "closures"),
    [
        (TRAVERSE, "APQRC", 3),
        ("Q: P R S; C: R D; P: A Q; R: Q C; A: B P", "APQRC", 3),
        ("A: P; P: A Q; Q: P R; R: Q C; C: R D", "CRQPA", 2),
        ("A: P; P: A Q; Q: P R; R: Q C", "APQRC", 1),
        ("A: B P; P: A Q; Q: P A; A: Q B", "APQA", 3),
    ],
)
def test_traverses_are_recognised_and_close_on_the_grid(plan, names, closures):
    (sheet,) = adjust_network(HILLS.book(plan), KNOWN, TUTM).traverses
    assert "".join(station.name for station in sheet.stations) in (names, names[::-1])
    values = np.abs([sheet.angular.value * 100, sheet.along.value, sheet.across.value])
    assert (values < 1e-4).sum() == closures == np.isfinite(values).sum()


def test_a_side_shot_is_marked_as_unchecked():
    points = adjust_network(HILLS.book(TRAVERSE.replace("P R", "P R S")), KNOWN, TUTM).points
    assert [name for name, point in points.items() if not point.is_checked] == ["S"]


def test_repeated_sets_do_not_average_the_centring_out():
    """Three sets at each station, all with the same error of centring."""
    random, accuracy = np.random.default_rng(7), Accuracy(centring=0.01, height=0)
    clean, truth, sizes, variances = HILLS.book(TRAVERSE), HILLS.on(TUTM), [], []
    for _ in range(60):
        book = []
        for start in range(0, len(clean), 2):
            rows = [
                row._replace(
                    direction=row.direction + np.degrees(across / row.slope),
                    slope=row.slope + along,
                    zenith=row.zenith
                    + np.degrees(along / row.slope / np.tan(np.radians(row.zenith))),
                )
                for row, (across, along) in zip(clean[start:], random.normal(0, 0.01414, (2, 2)))
            ]
            for zero in (0, 60, 120):
                book += noisy(
                    [row._replace(direction=row.direction + zero) for row in rows], random
                )
        result = adjust_network(book, KNOWN, TUTM, NetworkOptions(accuracy))
        point = result.points["Q"]
        sizes += [
            (point.east - truth["Q"][0]) / point.sd_east,
            (point.north - truth["Q"][1]) / point.sd_north,
        ]
        variances.append(result.plane.sigma0**2)
    assert np.mean(variances) == pytest.approx(1, abs=0.08)
    assert np.std(sizes) == pytest.approx(1, abs=0.15)


def test_distances_alone_start_from_known_points_that_no_point_sees_three_of():
    site = Site(
        {
            f"{a}{b}": (300 * a + 23 * b * b, 300 * b - 31 * a * a, 1500)
            for a in range(4)
            for b in range(4)
        }
    )
    near = {
        n: [m for m in site.marks if m > n and all(abs(int(i) - int(j)) < 2 for i, j in zip(n, m))]
        for n in site.marks
    }
    book = site.book(
        ";".join(f"{n}: {' '.join(others)}" for n, others in near.items()), "zenith slope"
    )
    assert miss(adjust_network(book, site.on(TUTM, "00", "03", "30", "33"), TUTM), 3, site) < 1e-4


def test_the_usual_names_give_the_textbooks_figures():
    result = adjust_network(NIEMEIER, NIEMEIER_KNOWN, None, NetworkOptions(NIEMEIER_ACCURACY))
    assert NIEMEIER[0].horizontal_distance == 1098.643
    assert result.plane.degrees_of_freedom == 8
    for one in result.observations:
        expected = one.residual / (one.sigma * np.sqrt(one.redundancy))
        assert one.normalised_residual == pytest.approx(expected)
