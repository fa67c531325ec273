import numpy as np
import pyproj
import pytest
from reference import assert_close

from tekdilim.core import TekDilimError, design_system, study
from tekdilim.core.region import RegionSampler


def corridor(azimuth, lon=35, lat=39):
    along = np.linspace(-200e3, 200e3, 401)
    return pyproj.Geod(ellps="GRS80").fwd(
        0 * along + lon, 0 * along + lat, 0 * along + azimuth, along
    )[:2]


def proj_worst(design, lon, lat):
    scale = pyproj.Proj(design.system.to_wkt()).get_factors(lon, lat).meridional_scale
    return np.abs(np.array(scale) - 1).max() * 1e6


@pytest.mark.parametrize(
    ("azimuth", "lat"), [(0, 39), (60, 39), (75, 37), (90, 39), (120, 41), (70, -35)]
)
def test_a_straight_corridor_comes_within_2_ppm(azimuth, lat):
    lon, lat = corridor(azimuth, lat=lat)
    design = design_system(lon, lat)
    assert design.max_ppm < 2
    assert_close(proj_worst(design, lon, lat), design.max_ppm, 0.005)
    assert np.min(design.system.forward(lon, lat)) > 0


@pytest.mark.parametrize("projection", ["tmerc", "lcc", "double"])
def test_each_projection_halves_the_textbook_error_of_a_box(projection):
    lon, lat = (
        axis.ravel() for axis in np.meshgrid(np.linspace(179, 181.6, 41), np.linspace(39, 41, 41))
    )
    design = design_system(lon, lat, "ED50", projection)
    assert design.system.projection == projection
    assert design.max_ppm == pytest.approx(np.radians(1) ** 2 / 4 * 1e6, rel=0.04)
    assert design.system.lon_0 == round(design.system.lon_0, 3)


@pytest.mark.parametrize(
    ("azimuth", "lat"), [(0, 39), (2, 39), (7, 41), (45, 37), (89.9, 39), (93, 39), (176, -35)]
)
def test_a_corridor_that_faces_north_comes_within_a_tenth_of_a_ppm(azimuth, lat):
    lon, lat = corridor(azimuth, lon=35.1234, lat=lat)
    design = design_system(lon, lat, north_up=True)
    assert proj_worst(design, lon, lat) < 0.1
    assert_close(proj_worst(design, lon, lat), design.max_ppm, 0.005)
    middle = (lon.min() + lon.max()) / 2, (lat.min() + lat.max()) / 2
    factors = pyproj.Proj(design.system.to_wkt()).get_factors
    assert abs(factors(*middle).meridian_convergence) < 2 / 3600
    assert_close(factors(*middle).meridian_convergence, design.convergence, 1e-6)
    assert_close(np.abs(factors(lon, lat).meridian_convergence).max(), design.max_convergence, 1e-6)
    assert np.min(design.system.forward(lon, lat)) > 0


@pytest.mark.parametrize(
    ("asked", "made"), [("tmerc", "tmerc"), ("lcc", "lcc"), ("double", "omerc"), ("omerc", "omerc")]
)
def test_every_projection_can_face_north(asked, made):
    design = design_system(*corridor(50, lon=32.7777), projection=asked, north_up=True)
    assert design.system.projection == made
    assert abs(design.convergence) < 2 / 3600


def test_impossible_designs_are_refused():
    with pytest.raises(TekDilimError, match="too wide"):
        design_system([0, 100], [40, 40], projection="tmerc")
    with pytest.raises(TekDilimError, match="missing"):
        design_system([30, np.nan], [40, 40])


def test_the_sample_fills_polygons_but_not_their_holes():
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    sampler = RegionSampler()
    lon, lat = np.vstack([square * 4 + 30, square + 31.2]).T
    sampler.add(lon, lat, np.zeros(10, dtype=int), np.array([0, 1, 2, 3, 5, 6, 7, 8]))
    region = sampler.region()
    inside = np.array([region.lon, region.lat])[:, region.weight > 0]
    assert inside.shape[1] == 15 * 64**2
    assert not ((inside > 31.2) & (inside < 32.2)).all(axis=0).any()


def test_a_thinned_sample_keeps_its_extremes():
    sampler, cloud = RegionSampler(), np.random.default_rng(9).normal(35, 1, (2, 400_000))
    for part in np.array_split(cloud, 8, axis=1):
        sampler.add(*part)
    assert sampler.region().lon.size < 200_000
    assert sampler.region().bounds()[1:] == (*cloud.min(axis=1), *cloud.max(axis=1))


def test_the_study_has_the_papers_thousand_sides():
    starts = study.NORTHWARD + study.EASTWARD + study.DIAGONAL
    assert len(set(starts)) * len(study.LENGTHS) == 1000
    worst = max(abs(study.residuals("tutm", start)["direction"]).max() for start in starts)
    assert 0.1 < worst < 0.15
    assert_close(study.measured(study.BOUNDS[4]), 30.3, 0.05)  # the paper says 22 mm
