"""Where a reprojected raster's cells land, against PROJ."""

import numpy as np
import pytest
from layers import Log, coordinates, crs, output, points, run
from osgeo import gdal
from qgis.core import QgsCoordinateTransformContext, QgsRasterLayer
from rasters import BILINEAR, CUBIC, TURNED, placed, reproject, upright, values_of, write_raster
from runs.fit import named
from sites import AFFINE, HELMERT, by_proj, regrid, scattered, site

from tekdilim.core.presets import PRESETS, system
from tekdilim.gis.crs.systems import same_grid
from tekdilim.gis.rasters.patches import TOLERANCE

OWN_SHIFT = (  # EPSG:1783, but for 24 m
    "+proj=pipeline +step +inv +proj=tmerc +lon_0=30 +x_0=500000 +ellps=intl "
    "+step +proj=cart +ellps=intl +step +proj=helmert +x=-60 +y=-101.8 +z=-129.7 +rz=0.468 "
    "+s=1.05 +convention=position_vector +step +inv +proj=cart +ellps=GRS80 "
    "+step +proj=tmerc +lon_0=30 +x_0=500000 +ellps=GRS80"
)


def ramps(rows=300, columns=400):
    """Each cell holds its own column and row, so each cell of a result tells where it came from."""
    return np.mgrid[:rows, :columns][::-1] + 0.5


def worst_miss(path, geotransform, truth, shape=(300, 400)):
    """How far any cell of a result of ``ramps`` lies from its true place, in cells."""
    values, own = values_of(path), gdal.Open(path).GetGeoTransform()
    inner = (
        (values[0] > 3) & (values[0] < shape[1] - 3) & (values[1] > 3) & (values[1] < shape[0] - 3)
    )
    assert np.isfinite(values[0]).sum() > 0.98 * shape[0] * shape[1]
    rows, columns = (found[::7] for found in np.nonzero(inner))
    expected = truth(placed(geotransform, *values[:, rows, columns]))
    return np.hypot(*(placed(own, columns + 0.5, rows + 0.5) - expected).T).max() / own[1]


def fit_file(folder, source_crs, source, target, model):
    names = [f"P{n}" for n in range(len(source))]
    return run(
        "fitdatum",
        SOURCE_POINTS=named(source_crs, names, source),
        TARGET_POINTS=named(5254, names, target),
        LOCAL_SOURCE=source_crs is None,
        MODEL=model,
        FIT=folder / "fit.json",
    )["FIT"]


@pytest.mark.parametrize(
    ("start", "geotransform", "end"),
    [
        (5254, TURNED, 5255),
        (5254, upright(0.05), system("tutm")),
        (5252, upright(0.04, 27, 44), system("lcc")),
        (5255, upright(2000, 100_000, 4_700_000), 5252),
        (5254, (419_900, 0.5, 0, 4_540_000, 0, 2), 5253),  # south-up, with long cells
    ],
)
def test_on_one_datum_every_cell_lands_where_proj_puts_it(tmp_path, start, geotransform, end):
    source = write_raster(tmp_path / "in.tif", ramps(), start, geotransform)
    result = reproject(source, tmp_path, TARGET_CRS=crs(end), RESAMPLING=BILINEAR)
    assert worst_miss(result, geotransform, lambda at: regrid(at, start, end)) < TOLERANCE


@pytest.mark.parametrize("resampling", range(3))
def test_marks_land_where_epsgs_shift_puts_them(tmp_path, resampling):
    marks = np.array([(30.3, 40.7), (350.5, 61.2), (200, 150), (71.9, 266.4), (362.1, 255.5)])
    columns, rows = ramps()
    spots = sum(np.exp(-((columns - x) ** 2 + (rows - y) ** 2) / 50) for x, y in marks)
    log = Log()
    source = write_raster(tmp_path / "in.tif", np.round(250 * spots).astype("u1"))
    result = reproject(source, tmp_path, log, RESAMPLING=resampling)

    own, weights = gdal.Open(result).GetGeoTransform(), values_of(result)[0].ravel()
    cells = placed(own, *ramps(*values_of(result).shape[1:]).reshape(2, -1))
    for expected in regrid(placed(TURNED, *marks.T), 2320, 5254):
        near = np.hypot(*(cells - expected).T) < 12
        found = np.average(cells[near], axis=0, weights=weights[near])
        assert np.hypot(*(found - expected)) < TOLERANCE * 0.5
    assert "Datum operation" in log.text


def test_the_projects_chosen_transformation_is_used(tmp_path, project):
    chosen = QgsCoordinateTransformContext()
    chosen.addCoordinateOperation(crs(2320), crs(5254), OWN_SHIFT)
    project.setTransformContext(chosen)
    result = reproject(write_raster(tmp_path / "in.tif", ramps()), tmp_path, RESAMPLING=CUBIC)
    assert worst_miss(result, TURNED, lambda at: by_proj(OWN_SHIFT, at)) < TOLERANCE


@pytest.mark.parametrize(("model", "truth"), [(0, HELMERT), (1, AFFINE)])
@pytest.mark.parametrize("is_backward", [False, True])
def test_a_fit_moves_it_either_way(tmp_path, model, truth, is_backward):
    fit = fit_file(tmp_path, 2320, *site(noise=0, truth=truth)[1:], model)
    start, end = (5254, 2320) if is_backward else (2320, 5254)
    source, log = write_raster(tmp_path / "in.tif", ramps(), start), Log()
    result = reproject(source, tmp_path, log, TARGET_CRS=crs(end), FIT=fit, RESAMPLING=BILINEAR)
    direction = "INVERSE" if is_backward else "FORWARD"
    assert worst_miss(result, TURNED, lambda at: by_proj(truth, at, direction)) < TOLERANCE
    assert "the fit fit.json" in log.text
    assert not log.warnings


@pytest.mark.parametrize("seed", range(2))
def test_a_rough_hausbrandt_fit_moves_it_as_it_moves_points(tmp_path, seed):
    fit = fit_file(
        tmp_path, 2320, *site(12, seed, 0.05, size=400, centre=(420_025, 4_540_000))[1:], 2
    )
    source = write_raster(tmp_path / "in.tif", ramps())
    result = reproject(source, tmp_path, FIT=fit, RESAMPLING=BILINEAR)

    def as_points(at):
        layer = points(2320, *at)
        return coordinates(output("reproject", INPUT=layer, TARGET_CRS="EPSG:5254", FIT=fit))

    assert worst_miss(result, TURNED, as_points) < TOLERANCE


@pytest.mark.parametrize("is_backward", [False, True])
def test_it_leaves_and_enters_a_local_grid(tmp_path, is_backward):
    truth = "+proj=helmert +x=419000 +y=4539000 +s=1.0002 +theta=40000"
    local = scattered(8, size=2000, centre=(1000, 1000))
    fit = fit_file(tmp_path, None, local, by_proj(truth, local), 0)
    start, place = (5254, TURNED) if is_backward else (None, upright(0.5, 900, 1100))
    source = write_raster(tmp_path / "in.tif", ramps(), start, place)
    result = reproject(
        source, tmp_path, FIT=fit, FIT_DIRECTION=2 * is_backward, RESAMPLING=BILINEAR
    )
    direction = "INVERSE" if is_backward else "FORWARD"
    assert worst_miss(result, place, lambda at: by_proj(truth, at, direction)) < TOLERANCE
    assert QgsRasterLayer(result).crs().isValid() != is_backward


@pytest.mark.parametrize("in_file", [None, 5255])
def test_a_world_file_and_the_crs_set_in_the_project_count(tmp_path, project, in_file):
    source = write_raster(tmp_path / "in.tif", ramps(), in_file, geotransform=None)
    (tmp_path / "in.tfw").write_text("0.4\n0.3\n0.3\n-0.4\n419900.35\n4539999.95\n")
    layer = project.addMapLayer(QgsRasterLayer(source, "sheet"))
    layer.setCrs(crs(2320))
    result = reproject(layer.id(), tmp_path, RESAMPLING=BILINEAR)
    assert worst_miss(result, TURNED, lambda at: regrid(at, 2320, 5254)) < TOLERANCE


def test_blocks_join_without_a_seam(tmp_path):
    shape = (900, 1100)  # two bands of doubles go in blocks of 512 cells
    source = write_raster(tmp_path / "in.tif", ramps(*shape), 5254)
    result = reproject(source, tmp_path, TARGET_CRS="EPSG:5255", RESAMPLING=CUBIC)
    assert worst_miss(result, TURNED, lambda at: regrid(at, 5254, 5255), shape) < TOLERANCE
    area_scale = 1.0026  # four degrees from the meridian
    assert np.isfinite(values_of(result)[0]).sum() / area_scale == pytest.approx(990_000, abs=200)


@pytest.mark.parametrize("shape", [(1, 1), (1, 700), (300, 400)])
def test_in_its_own_crs_it_is_a_copy(tmp_path, shape):
    source = write_raster(tmp_path / "in.tif", ramps(*shape), 5254, upright())
    result = reproject(source, tmp_path)
    assert gdal.Open(result).GetGeoTransform() == pytest.approx(upright(), abs=1e-6)
    assert np.array_equal(values_of(result), ramps(*shape))


@pytest.mark.parametrize(
    ("start", "geotransform", "cell"),
    [(2320, upright(0.25), 0.25), (2320, TURNED, 0.5), (5252, upright(1 / 3600, 30, 40), 23.7)],
)
def test_the_cell_size_is_natural(tmp_path, start, geotransform, cell):
    source = write_raster(tmp_path / "in.tif", ramps(30, 40), start, geotransform)
    own = gdal.Open(reproject(source, tmp_path)).GetGeoTransform()
    assert (own[1], own[2], own[4], own[5]) == (cell, 0, 0, -cell)


@pytest.mark.parametrize("preset", PRESETS)
def test_the_file_reopens_in_its_system(tmp_path, preset):
    source = write_raster(tmp_path / "in.tif", ramps(30, 40), 5254)
    result = reproject(source, tmp_path, TARGET_CRS=crs(preset))
    assert same_grid(QgsRasterLayer(result).crs(), crs(preset))
