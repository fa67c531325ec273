"""Levelled height differences. The published examples are from Krumm's collection in GNU Gama."""

from math import isnan, nan

import numpy as np
import pytest
from surveys import HILLS, TRAVERSE

from tekdilim.core import Accuracy, NetworkError, NetworkOptions, Reading, adjust_network, system

TUTM = system("tutm")

# Niemeier (2008), Ausgleichungsrechnung, pp. 153–156: each line with its weight, 1 km over its length.
NIEMEIER = [
    Reading(start, end, level=1000 / weight, dh=dh)
    for (start, end), dh, weight in [
        ("12", -8.206, 1.61),
        ("13", -5.734, 0.83),
        ("23", 2.481, 2.22),
        ("24", -4.433, 1.25),
        ("34", -6.909, 1.00),
        ("35", -18.872, 0.91),
        ("36", 4.035, 2.27),
        ("45", -11.962, 1.39),
        ("56", 22.904, 1.20),
    ]
]


def benchmarks(**heights):
    return {name.lstrip("_"): (nan, nan, height) for name, height in heights.items()}


def assert_heights(result, names, heights, millimetres):
    points = [result.points[name] for name in names]
    assert [point.height for point in points] == pytest.approx(heights, abs=6e-5, rel=0)
    assert [point.sd_height * 1e3 for point in points] == pytest.approx(millimetres, abs=6e-3)


@pytest.mark.parametrize("grid", [None, TUTM])
def test_niemeiers_network_weighted_by_length(grid):
    result = adjust_network(NIEMEIER, benchmarks(_6=67.228), grid)
    heights = [68.9235, 60.7153, 63.1938, 56.2838, 44.3226]
    assert_heights(result, "12345", heights, [3.12, 2.60, 1.97, 2.63, 2.30])
    assert all(isnan(point.east) and point.is_checked for point in result.points.values())
    assert [name for name, point in result.points.items() if point.is_known] == ["6"]
    assert (result.heights.freedom, result.plane.count, len(result.conclusions) > 0) == (4, 0, True)


def test_niemeiers_free_network():
    known = benchmarks(_1=68.927, _3=63.193, _5=44.324)
    result = adjust_network(NIEMEIER, known, None, NetworkOptions(free=True))
    heights = [68.9249, 60.7167, 63.1952, 56.2852, 44.3240, 67.2294]
    assert_heights(result, "123456", heights, [1.75, 1.65, 1.13, 1.94, 1.60, 2.00])


def test_ghilanis_network_weighted_by_its_own_deviations():
    """Ghilani (2010), Adjustment Computations, example 12.6."""
    lines = ["AB", "BC", "CD", "DA", "BD", "AC"]
    rises = [10.509, 5.360, -8.523, -7.348, -3.167, 15.881]
    book = [
        Reading(*ends, dh=dh, sd_dh=sigma / 1000)
        for ends, dh, sigma in zip(lines, rises, [6, 4, 5, 3, 4, 12])
    ]
    result = adjust_network(book, benchmarks(A=437.596), None)
    assert_heights(result, "BCD", [448.1087, 453.4685, 444.9436], [2.30, 2.64, 1.76])
    assert result.warnings == []


def test_levelling_with_the_total_station_and_a_weighted_benchmark_equals_a_dense_solution():
    truth, random = HILLS.on(TUTM), np.random.default_rng(2)
    heights = {name: place[2] for name, place in truth.items()} | {"RS": 1490, "TP": 1510}
    lines = [
        Reading(start, end, level=800, dh=heights[end] - heights[start] + random.normal(0, 0.002))
        for start, end in (("RS", "TP"), ("TP", "P"), ("P", "R"), ("R", "RS"))
    ]
    known = {name: truth[name][:2] for name in "BCD"} | {"A": truth["A"], **benchmarks(RS=1490.01)}
    options = NetworkOptions(Accuracy(levelling=0.003), control_sigmas={"RS": (nan, nan, 0.005)})
    sights = HILLS.book(TRAVERSE)
    result = adjust_network([*sights[:3], *lines, *sights[3:]], known, TUTM, options)

    names = [name for name in result.points if name != "A"]
    rows, gaps = [np.equal(names, "RS") / 0.005], [0.01 / 0.005]
    for one in result.observations:
        if one.kind in ("height", "levelled"):
            sigma = one.sigma if one.kind == "height" else 0.003 * 0.8**0.5
            rise = {row[:2]: row.dh for row in lines}.get((one.station, one.target), nan)
            error = (
                rise - heights[one.target] + heights[one.station] if one.kind == "levelled" else 0
            )
            rows.append([((name == one.target) - (name == one.station)) / sigma for name in names])
            gaps.append(error / sigma)
    inverse = np.linalg.pinv(rows)
    points = [result.points[name] for name in names]
    assert np.allclose([p.height - heights[p.name] for p in points], inverse @ gaps, 0, 5e-5)
    expected = np.linalg.norm(inverse, axis=1) * result.heights.sigma0
    assert np.allclose([point.sd_height for point in points], expected)
    assert result.points["Q"][1:3] == pytest.approx(truth["Q"][:2], abs=1e-4, rel=0)
    assert isnan(result.points["TP"].east)
    assert result.warnings == []


def test_a_slip_in_a_line_or_a_benchmark_is_named():
    book = [row._replace(dh=row.dh + 0.1 * (row[:2] == ("3", "4"))) for row in NIEMEIER]
    result = adjust_network(book, benchmarks(_6=67.228), None)
    assert "levelled height difference 3 → 4 (Row 5)" in result.warnings[0]
    known = benchmarks(_1=68.9235, _4=56.4, _6=67.228)
    assert "The likeliest: 4." in adjust_network(NIEMEIER, known, None).warnings[0]


def test_what_levelling_lacks_is_said():
    with pytest.raises(NetworkError, match="No point of the levelling has a known height"):
        adjust_network(NIEMEIER, benchmarks(_7=1), None)
    book = [Reading("A", "B", dh=1), Reading("X", "Y", level=50, dh=2)]
    result = adjust_network(book, benchmarks(A=10), None)
    assert (result.points["B"].height, isnan(result.points["Y"].height)) == (11, True)
    assert "count as 1 km" in result.warnings[1]
    assert "get none: X, Y" in result.warnings[2]
