import numpy as np
import pyproj
import pytest
from reference import assert_close, ellipsoid_area

from tekdilim.core import PRESETS, reduce_area, system

FIGURE = np.array([(0, 0), (1, 0.1), (0.9, 0.7), (0.5, 0.4), (0.1, 1)])  # its area is 0.54


@pytest.mark.parametrize("name", PRESETS)
@pytest.mark.parametrize("size", [1, 30, 2000, 100_000, 1_000_000])
def test_matches_geographiclib_on_the_densified_outline(name, size):
    ours = system(name)
    ring = FIGURE * size + ours.forward(27, 37)
    areas, expected = reduce_area(ours, [[ring]]), ellipsoid_area(ours, ring, max(size / 300, 100))
    assert_close(areas.ellipsoid, expected, max(0.001, 1e-10 * expected))
    assert areas.grid == pytest.approx(0.54 * size**2, rel=1e-8)
    assert np.isnan(areas.ground)


def test_holes_parts_direction_and_closing():
    tutm = system("tutm")
    outline = FIGURE * 5000 + tutm.forward(43, 40)
    hole, island = FIGURE * 500 + outline[0] + 700, outline + 20_000
    expected = np.dot([1, -1, 1], [ellipsoid_area(tutm, ring) for ring in (outline, hole, island)])
    areas = reduce_area(tutm, [[outline, hole], [[*island[::-1], island[-1]]]])
    assert areas.ellipsoid == pytest.approx(expected, rel=1e-9)


def test_ground_area_is_the_area_at_height():
    tutm = system("tutm")
    ring = np.array([(0, 0), (200, 0), (50, 100)]) + tutm.forward(28, 38)
    cart = pyproj.Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform
    a, b, c = np.array(cart(*tutm.inverse(*ring.T), np.full(3, 1500))).T
    assert_close(
        reduce_area(tutm, [[ring]], 1500).ground, np.linalg.norm(np.cross(b - a, c - a)) / 2, 0.01
    )


def test_a_figure_that_leaves_the_domain_has_no_area():
    areas = reduce_area(system("tutm"), [[[(0, 4e6), (9e6, 4e6), (0, 5e6)]]], 0)
    assert np.isnan([areas.grid, areas.ellipsoid, areas.ground]).all()


def test_nothing_has_no_area():
    assert reduce_area(system("tutm"), []).ellipsoid == 0
