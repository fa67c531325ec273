"""The output GRID, as GDAL reads it and as the log tells to use it."""

import numpy as np
import pytest
from layers import Log, coordinates, crs, output, points, run
from osgeo import gdal
from qgis.core import QgsProcessingException
from runs.fit import fitdatum
from sites import among, regrid, site, worst

from tekdilim.core import read_fit


@pytest.mark.parametrize("model", range(3))
def test_gdal_reads_the_fits_shifts(tmp_path, model):
    made = run("fitdatum", **fitdatum(tmp_path), MODEL=model, GRID=tmp_path / "site.gsb")
    grid = gdal.Open(made["GRID"])
    assert grid.GetDriver().ShortName == "NTv2"
    assert [grid.GetMetadataItem(key) for key in ("SYSTEM_F", "SYSTEM_T")] == ["ED50", "TUREF"]

    west, width, _, north, _, height = grid.GetGeoTransform()
    rows, columns = np.mgrid[: grid.RasterYSize, : grid.RasterXSize].reshape(2, -1) + 0.5
    nodes = np.column_stack([west + columns * width, north + rows * height])
    by_north, by_west = np.frombuffer(grid.ReadRaster(), "f4").reshape(4, -1)[:2].astype(float)
    shifted = nodes + np.column_stack([-by_west, by_north]) / 3600
    expected = np.column_stack(read_fit(made["FIT"]).forward(*regrid(nodes, 4230, 2320).T))
    assert worst(regrid(shifted, 5252, 5254), expected) < 2e-5


@pytest.mark.parametrize("name", ["site.gsb", "my site.gsb"])
def test_the_logs_crs_takes_qgis_through_the_grid(tmp_path, name):
    log = Log()
    made = run("fitdatum", log, **fitdatum(tmp_path), MODEL=2, GRID=tmp_path / name)
    definition = log.text.partition("this custom CRS: ")[2].splitlines()[0]
    places = among(site(8)[1])
    old = points(crs(definition.replace(name, made["GRID"])), *places)
    moved = coordinates(output("native:reprojectlayer", INPUT=old, TARGET_CRS="EPSG:5254"))
    assert worst(moved, np.column_stack(read_fit(made["FIT"]).forward(*places.T))) < 0.001


def test_no_grid_is_written_unless_asked_for(tmp_path):
    assert "GRID" not in run("fitdatum", **fitdatum(tmp_path))


def test_a_local_grid_is_told_why_before_its_points_are_read(tmp_path):
    log = Log()
    with pytest.raises(QgsProcessingException, match="a local grid has none"):
        run("fitdatum", log, **fitdatum(tmp_path), LOCAL_SOURCE=True, GRID=tmp_path / "site.gsb")
    assert "common points" not in log.text
    assert not list(tmp_path.iterdir())
