import itertools

import numpy as np
import pyproj
import pytest
from reference import assert_close

from tekdilim.core import PRESETS, Ellipsoid, shortcuts, system
from tekdilim.core.projections.conformal_latitude import conformal_latitude

ULP = np.finfo(float).eps


@pytest.mark.parametrize("name", ["tan", "arctan", "sinh", "arcsinh"])
def test_odd_functions_equal_numpys_in_and_beyond_their_range(name):
    x = np.concatenate([np.linspace(-0.5, 0.5, 20_001), np.logspace(-300, 1, 302)])
    np.testing.assert_allclose(getattr(shortcuts, name)(x), getattr(np, name)(x), rtol=4 * ULP)


def test_arctan2_equals_numpys_in_every_quadrant():
    values = [0.0, -0.0, 1e-300, 0.1, -0.1, 1, -1, 30, np.inf, -np.inf, np.nan]
    y, x = np.array(list(itertools.product(values, values))).T
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(shortcuts.arctan2(y, x), np.arctan2(y, x), rtol=4 * ULP)


@pytest.mark.parametrize("rf", [0, 100, 297, 298.257222101])
def test_latitudes_match_projs_mercator_across_the_seams(rf):
    degrees = np.linspace(30, 48, 7201)
    q = pyproj.Proj(proj="merc", a=1, f=1 / rf if rf else 0)(0 * degrees, degrees)[1]
    ours, lat = conformal_latitude(Ellipsoid(6378137, rf)), np.radians(degrees)
    assert_close((ours.q(lat), ours.tan_chi(lat)), (q, np.sinh(q)), 8 * ULP)
    assert_close((ours.lat_of_q(q), ours.lat_of_tan_chi(np.sinh(q))), (lat, lat), 8 * ULP)


@pytest.mark.parametrize("name", PRESETS)
def test_a_vertex_gets_the_same_bits_in_any_company(name):
    ours = system(name)
    lon, lat = np.random.default_rng(4).uniform((15, 28), (55, 50), (200, 2)).T
    for step, given in ((ours.forward, (lon, lat)), (ours.inverse, ours.forward(lon, lat))):
        alone = [step(*point) for point in zip(*given)]
        np.testing.assert_array_equal(np.transpose(step(*given)), alone)
