import numpy as np
import pytest
from sites import AFFINE, HELMERT, among, by_proj, regrid, scattered, site, worst

from tekdilim.core import ED50, TUREF, Zone, system
from tekdilim.core.fit.checks import FitError
from tekdilim.core.fit.estimates import student_p_value
from tekdilim.core.fit.fitting import fit_datum
from tekdilim.core.fit.hull import Hull
from tekdilim.core.fit.labels import model_labels
from tekdilim.core.fit.transformation import MODELS

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system(TUREF)


def fitted(points, model="similarity", **options):
    return fit_datum(*points, OLD, NEW, model, **options)


def moved(way, points):
    return np.column_stack(way(*np.transpose(points)))


@pytest.mark.parametrize(
    ("model", "truth"), [("similarity", HELMERT), ("affine", AFFINE), ("hausbrandt", HELMERT)]
)
def test_exact_points_give_projs_operation_in_both_directions(model, truth):
    result, others = fitted(site(noise=0, truth=truth), model), scattered(100, 1)
    assert result.warnings == []
    assert worst(moved(result.fit.forward, others), by_proj(truth, others)) < 1e-7
    assert worst(moved(result.fit.inverse, others), by_proj(truth, others, "INVERSE")) < 1e-7
    if model != "hausbrandt":
        assert worst(by_proj(result.fit.to_pipeline(), others), by_proj(truth, others)) < 1e-7


def test_scale_and_rotation_are_those_of_projs_helmert():
    found = fitted(site(noise=0)).parameters
    assert (found["scale"].value, found["rotation"].value) == pytest.approx((9, 2.4), abs=1e-6)
    found = fitted(site(noise=0, truth=AFFINE), "affine").parameters
    assert found["scale_east"].value == pytest.approx(30, abs=1e-3)
    assert found["scale_north"].value == pytest.approx(-20, abs=1e-3)
    assert found["rotation_east"].value == pytest.approx(-1e-5 * 206264.8, abs=1e-3)
    assert found["rotation_north"].value == pytest.approx(2e-5 * 206264.8, abs=1e-3)


@pytest.mark.parametrize("model", ["similarity", "affine"])
def test_stated_deviations_and_significance_are_those_of_repeated_surveys(model):
    names, source, exact = site(8, noise=0, truth="+proj=affine +xoff=-30 +yoff=-185")
    source[:, 1] = 4_540_000 + (source[:, 1] - 4_540_000) / 3
    exact, rng = source + np.array([-30, -185]), np.random.default_rng(5)
    runs = [
        fitted((names, source, exact + rng.normal(0, 0.01, exact.shape)), model, alpha=0)
        for _ in range(400)
    ]
    assert np.sqrt(np.mean([run.fit.sigma0**2 for run in runs])) == pytest.approx(0.01, rel=0.04)
    for key in runs[0].parameters:
        values, deviations, _, chances = zip(*(run.parameters[key] for run in runs))
        if key != "distortion":
            assert np.std(values) == pytest.approx(np.mean(deviations), rel=0.12), key
        if not key.startswith("shift"):
            assert 0.02 < np.mean(np.array(chances) < 0.05) < 0.09, key


@pytest.mark.parametrize(
    ("t", "freedom", "tail"), [(4.303, 2, 0.05), (2.228, 10, 0.05), (2.75, 30, 0.01), (0, 4, 1)]
)
def test_students_distribution_has_its_tabled_values(t, freedom, tail):
    assert student_p_value(t, freedom) == pytest.approx(tail, rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_leave_one_out_errors_are_those_of_really_leaving_each_out(model):
    names, source, target = site(9, noise=0.03)
    for index, point in enumerate(fitted((names, source, target), model, alpha=0).points):
        others = fitted((names, source, target), model, alpha=0, exclude=[point.name])
        error = worst(moved(others.fit.forward, source[[index]]), target[[index]])
        assert point.error == pytest.approx(error, abs=1e-8)
        assert others.points[index].error == pytest.approx(error, abs=1e-8)


def test_a_blunder_of_40_cm_is_found_and_other_points_land_within_15_mm():
    for seed in range(100):
        names, source, target = site(seed=seed)
        target[seed % 20] += 0.4 * np.cos(seed), 0.4 * np.sin(seed)
        result, others = fitted((names, source, target)), among(source)
        assert result.blunders[0] == names[seed % 20]
        assert names[seed % 20] in result.warnings[0]
        assert worst(moved(result.fit.forward, others), by_proj(HELMERT, others)) < 0.015


@pytest.mark.parametrize("count", [5, 8, 20])
def test_sound_points_are_seldom_dropped(count):
    assert sum(bool(fitted(site(count, seed)).blunders) for seed in range(300)) <= 8


@pytest.mark.parametrize("model", MODELS)
def test_blunders_do_not_hide_each_other(model):
    names, source, target = site()
    target[[2, 5, 11, 17]] += 0.3
    target[[0, 1]] = target[[1, 0]]  # two names exchanged
    source[8, 1] /= 10  # a lost digit
    found = fit_datum(names, source, target, None, NEW, model).blunders
    assert set(found) == {names[index] for index in (0, 1, 2, 5, 8, 11, 17)}


def test_the_user_keeps_and_excludes_points():
    names, source, target = site()
    target[3] += 0.3
    result = fitted((names, source, target), keep=["P.4"], exclude=["P.1"])
    assert [point.status for point in result.points[:4]] == ["excluded", "used", "used", "kept"]
    assert result.blunders == []
    assert result.points[3].res_east > 0.2  # given less fitted


def test_hausbrandt_lands_common_points_exactly_and_has_an_exact_inverse():
    names, source, target = site(noise=0.1)
    fit, others = fitted((names, source, target), "hausbrandt").fit, among(source)
    assert worst(moved(fit.forward, source), target) < 1e-8
    assert worst(moved(fit.inverse, target), source) < 1e-7
    assert worst(moved(fit.inverse, moved(fit.forward, others)), others) < 1e-7
    plain = fitted((names, source, target)).fit.forward
    weights = 1 / ((source - others[0]) ** 2).sum(axis=1)
    expected = moved(plain, others[:1]) + weights @ (target - moved(plain, source)) / weights.sum()
    assert worst(moved(fit.forward, others[:1]), expected) < 1e-8


@pytest.mark.parametrize("model", MODELS)
def test_a_point_does_not_depend_on_its_batch(model):
    fit, others = fitted(site(noise=0.1), model).fit, scattered(50, 3)
    others[7] = np.nan, np.inf
    for way in (fit.forward, fit.inverse):
        np.testing.assert_array_equal(moved(way, others), [way(*point) for point in others])
        assert np.isnan(moved(way, others)[7]).all()


@pytest.mark.parametrize("new", [NEW, Zone(6, 35).system(), system("tutm"), system("double")])
def test_the_difference_of_two_projections_is_not_absorbed(new):
    names, source, target = site(noise=0)
    old = Zone(3, 9).system(ED50)
    result = fit_datum(names, regrid(source, 2320, 2319), regrid(target, 5254, new), old, new)
    assert max(point.residual for point in result.points) < 2e-4
    assert result.warnings == []


@pytest.mark.parametrize("new", [NEW, system("tutm")])
@pytest.mark.parametrize("plane", [NEW, "+proj=sterea +lon_0=29.05 +lat_0=41 +ellps=GRS80"])
def test_a_local_grid_fits_whether_it_was_measured_or_cut_from_a_zone(plane, new):
    names, _, target = site(noise=0)
    local = by_proj("+proj=helmert +x=9 +y=7 +s=1.0001 +theta=1e5", regrid(target, 5254, plane))
    result = fit_datum(names, local, regrid(target, 5254, new), None, new)
    assert result.fit.sigma0 < 0.001
    assert result.warnings == []


def spoiled(fault):
    names, source, target = site(8)
    line = np.outer(np.arange(8), [300, 400]) + source[0]
    twins = np.vstack([source[:7], source[6] + 0.001])
    return {
        "few": (names[:2], source[:2], target[:2]),
        "line": (names, line, by_proj(HELMERT, line).round(2)),
        "repeated": ([*names[:7], "P.2"], source, target),
        "mirror": (names, source[:, ::-1], target),
        "nan": (names, np.vstack([source[:7], [np.nan, 0]]), target),
        "shape": (names, source[:5], target),
        "twins": (names, twins, np.vstack([target[:7], target[6] + 0.01])),
    }[fault]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("few", "Too few"),
        ("line", "in a line"),
        ("repeated", "repeated: P.2"),
        ("mirror", "swapped"),
        ("nan", "coordinates: P.8"),
        ("shape", "one east and one north"),
    ],
)
def test_unsound_points_stop_with_the_cause(fault, cause, model):
    with pytest.raises(FitError, match=cause):
        fit_datum(*spoiled(fault), None, NEW, model)


def test_other_refusals():
    with pytest.raises(FitError, match=r"P\.7 and P\.8 are too close"):
        fitted(spoiled("twins"), "hausbrandt")
    with pytest.raises(FitError, match=r"P\.99"):
        fitted(site(), exclude=["P.99"])
    with pytest.raises(FitError, match="both kept and excluded"):
        fitted(site(), exclude=["P.1"], keep=["P.1"])
    with pytest.raises(FitError, match="at most 2000"):
        fitted(site(2001))


def test_an_absurd_scale_and_a_wrong_zone_warn():
    names, source, target = site()
    assert "scale, 0.3048" in fit_datum(names, source / 0.3048, target, None, NEW).warnings[0]
    assert any("UTM" in text for text in fitted((names, source * 0.9996, target)).warnings)
    wrong = fit_datum(names, source, target, Zone(3, 11).system(ED50), NEW)
    assert any("wrong zone" in text for text in wrong.warnings)


def test_a_point_that_nothing_checks_is_named():
    source = np.array([[0, 0], [100, 0], [200, 0], [300, 0], [150, 200]]) + scattered(1)
    result = fitted((list("ABCDE"), source, by_proj(HELMERT, source)), "affine")
    assert "nothing checks E" in result.warnings[0]


def test_distances_from_the_hull():
    hull = Hull(np.array([0, 10, 10 + 10j, 10j, 5 + 5j, 5, 10]))
    east, north = np.array([(5, 5), (9.9, 9.9), (10, 3), (12, 5), (13, 14), (-1, 0), (np.nan, 0)]).T
    assert hull.distance(east, north) == pytest.approx([0, 0, 0, 2, 5, 1, 0])
    assert list(map(hull.distance, east, north)) == pytest.approx([0, 0, 0, 2, 5, 1, 0])
    assert hull.distance([], []).size == 0
    assert tuple(model_labels()) == MODELS
