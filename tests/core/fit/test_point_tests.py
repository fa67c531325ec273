"""Each common point's test and critical value, against fits that are made again without it."""

import numpy as np
import pytest
from sites import site

from tekdilim.core import ED50, System, fit_datum

OLD, NEW = System("tmerc", datum=ED50, lon_0=30, x_0=5e5), System("tmerc", lon_0=30, x_0=5e5)


def squares_and_freedom(source, target, model):
    """By the textbook's real design matrix."""
    east, north = (source - source.mean(axis=0)).T
    one, zero = np.ones_like(east), np.zeros_like(east)
    if model == "affine":
        blocks = [one, east, north, zero, zero, zero], [zero, zero, zero, one, east, north]
    else:
        blocks = [one, zero, east, -north], [zero, one, north, east]
    design = np.vstack([np.column_stack(block) for block in blocks])
    observed = (target - target.mean(axis=0)).T.ravel()
    _, (squares,), rank, _ = np.linalg.lstsq(design, observed, rcond=None)
    return squares, observed.size - rank


def tail_of_f(value, freedom):
    """The density of F(2, f), integrated numerically from the value on."""
    steps = np.linspace(np.log(value), np.log(value) + 30, 300_001)
    heights = np.exp(steps) * (1 + 2 * np.exp(steps) / freedom) ** (-1 - freedom / 2)
    return (heights[1:] + heights[:-1]).sum() / 2 * (steps[1] - steps[0])


@pytest.mark.parametrize("model", ["similarity", "affine", "hausbrandt"])
@pytest.mark.parametrize("count", [8, 20])
def test_used_dropped_and_excluded_points(model, count):
    names, source, target = site(count, noise=0.01)
    target[3, 0] += 1.5
    result = fit_datum(names, source, target, OLD, NEW, model, exclude=["P.1"])
    assert [name for name, test in result.tests.items() if test.fails] == result.blunders == ["P.4"]
    for index, name in enumerate(names):
        others = [one for one in range(count) if one not in (0, 3, index)]
        without, freedom = squares_and_freedom(source[others], target[others], model)
        with_it, _ = squares_and_freedom(source[[*others, index]], target[[*others, index]], model)
        value, critical = result.tests[name]
        assert value == pytest.approx((with_it - without) / 2 / (without / freedom), rel=1e-4)
        assert tail_of_f(critical, freedom) == pytest.approx(0.01 / (len(others) + 1), rel=1e-6)


@pytest.mark.parametrize(
    ("count", "alpha", "tabled"), [(5, 0.05, 18.00), (10, 0.1, 6.51), (10, 0.01, 11.78)]
)
def test_critical_values_as_tables_of_f_give_them(count, alpha, tabled):
    """F(2, 4) at 1%, and F(2, 14) at 1% and at 0.1%."""
    names, source, target = site(count)
    result = fit_datum(names, source, target, OLD, NEW, keep=names, alpha=alpha)
    assert result.tests["P.1"].critical == pytest.approx(tabled, abs=0.005)


@pytest.mark.parametrize("seed", range(40))
def test_a_lone_doubtful_point_is_dropped_just_when_it_fails(seed):
    names, source, target = site(10, seed, noise=0.0005 if seed % 4 == 0 else 0.005)
    target[3, 1] += 0.001 * seed + 0.005
    result = fit_datum(names, source, target, OLD, NEW)
    assert [name for name, test in result.tests.items() if test.fails] == result.blunders


def test_three_points_or_a_level_of_zero_give_no_test():
    assert np.isnan(list(fit_datum(*site(3), OLD, NEW).tests.values())).all()
    value, critical = fit_datum(*site(8), OLD, NEW, alpha=0).tests["P.1"]
    assert value > 0
    assert np.isnan(critical)
