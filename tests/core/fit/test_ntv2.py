"""NTv2 grids as PROJ applies them."""

import numpy as np
import pytest
from sites import AFFINE, HELMERT, among, by_proj, regrid, site, worst

from tekdilim.core import ED50, FitError, Zone, fit_datum, system
from tekdilim.core.fit import ntv2
from tekdilim.core.fit.transformation import MODELS

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()


def through_grid(path, points, direction="FORWARD"):
    """From ED50 / TM30 to TUREF / TM30, by PROJ alone."""
    zone = "+proj=tmerc +lon_0=30 +x_0=500000"
    steps = f"+inv {zone} +ellps=intl", f"+proj=hgridshift +grids={path}", f"{zone} +ellps=GRS80"
    return by_proj(" +step ".join(["+proj=pipeline", *steps]), points, direction)


def fitted(model, target_system=NEW, **survey):
    names, source, target = site(**{"noise": 0.03, **survey})
    target = regrid(target, NEW, target_system)
    return fit_datum(names, source, target, OLD, target_system, model, (), (), 0).fit, source


def written(fit, folder):
    ntv2.write_ntv2(ntv2.shift_grid(fit), folder / "fit.gsb")
    return folder / "fit.gsb"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("size", "target"),
    [(150, NEW), (12_000, NEW), (12_000, Zone(3, 9).system()), (300_000, system("lcc"))],
    ids=["small", "town", "next zone", "large"],
)
def test_proj_lands_within_a_millimetre_of_the_fit_both_ways(tmp_path, model, size, target):
    fit, common = fitted(model, target, size=size, count=12)
    points = np.vstack([common, among(common, 5000)])
    ours = np.column_stack(fit.forward(*regrid(points, OLD, fit.source).T))
    ours, path = regrid(ours, fit.target, NEW), written(fit, tmp_path)
    assert worst(through_grid(path, points), ours) < 0.001
    assert worst(through_grid(path, ours, "INVERSE"), points) < 0.001


@pytest.mark.parametrize("seed", range(1, 6))
def test_it_holds_close_to_the_common_points_of_any_survey(tmp_path, seed):
    fit, common = fitted("hausbrandt", seed=seed, count=15, size=5000, noise=0.02)
    shares = np.random.default_rng(seed).random((15_000, 1)) ** 3
    points = np.repeat(common, 1000, axis=0) * (1 - shares) + among(common, 15_000) * shares
    ours = np.column_stack(fit.forward(*points.T))
    assert worst(through_grid(written(fit, tmp_path), points), ours) < 0.001


@pytest.mark.parametrize(("model", "truth"), [("similarity", HELMERT), ("affine", AFFINE)])
def test_exact_points_give_projs_own_transformation_in_a_small_file(tmp_path, model, truth):
    fit, common = fitted(model, noise=0, truth=truth)
    path, points = written(fit, tmp_path), among(common)
    assert worst(through_grid(path, points), by_proj(truth, points)) < 0.001
    assert path.stat().st_size < 20_000


def test_too_fine_a_grid_is_refused_and_its_advice_works():
    names, source, target = site(10, size=200_000)
    source[1], target[1] = source[0] + (20, 0), target[0] + (20.2, 0)
    with pytest.raises(FitError, match=r"over 16.?000.?000 nodes"):
        ntv2.shift_grid(fit_datum(names, source, target, OLD, NEW, "hausbrandt", (), (), 0).fit)
    without = fit_datum(names, source, target, OLD, NEW, "hausbrandt", (), [names[1]], 0).fit
    assert ntv2.shift_grid(without).largest_error < 0.001


def test_a_local_grid_is_refused():
    names, source, target = site(6)
    with pytest.raises(FitError, match="local grid has none"):
        ntv2.shift_grid(fit_datum(names, source, target, None, NEW).fit)
