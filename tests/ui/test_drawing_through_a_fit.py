import numpy as np
import pytest
from layers import crs, points, write_dem
from osgeo import gdal
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsRasterLayer, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QFileDialog
from sites import HELMERT, among, by_proj, regrid, site, worst

from tekdilim.core import ED50, Zone, fit_datum, write_fit
from tekdilim.ui.fits.drawing import draw_through_fit

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()
PLACE = among(site()[1], 1)
CELL = 0.05


@pytest.fixture
def draw(host, project, tmp_path, monkeypatch):
    """Runs the action as if the fit's file had been picked, and gives its message."""
    path = tmp_path / "fit.json"
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))

    def run(layer, map_crs, source=OLD, target=NEW):
        write_fit(fit_datum(*site(noise=0), source, target).fit, path)
        project.addMapLayer(layer)
        project.setCrs(crs(map_crs))
        host.activeLayer = lambda: layer
        draw_through_fit(host)
        return host.bar.currentItem().text()

    return run


def dark_spot(layer, code, around):
    """The middle of what QGIS paints dark, within 3 m of a place."""
    settings, (east, north) = QgsMapSettings(), around
    settings.setLayers([layer])
    settings.setDestinationCrs(crs(code))
    settings.setOutputSize(QSize(120, 120))
    settings.setExtent(QgsRectangle(east - 3, north - 3, east + 3, north + 3))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    dark = [at for at in np.ndindex(120, 120) if image.pixelColor(*at).red() < 128]
    across, down = (np.mean(dark, axis=0) + 0.5) * CELL
    return np.array([[east - 3 + across, north + 3 - down]])


@pytest.mark.parametrize("code", [5254, 5253])
def test_a_raster_is_painted_through_the_fit_also_after_reopening(code, draw, project, tmp_path):
    cells = np.full((200, 200), 255.0)
    cells[90:110, 90:110] = 0
    path = write_dem(tmp_path / "scan.tif", cells, PLACE[0, 0] - 5, PLACE[0, 1] + 5, CELL)
    gdal.Open(path, gdal.GA_Update).SetProjection(crs(2320).toWkt())
    layer, truth = QgsRasterLayer(path, "scan"), regrid(by_proj(HELMERT, PLACE), 5254, code)
    assert worst(dark_spot(layer, code, truth[0]), truth) > 4 * CELL
    assert draw(layer, code).startswith("scan is now drawn through the fit")
    assert worst(dark_spot(layer, code, truth[0]), truth) < CELL
    assert project.write(str(tmp_path / "job.qgs"))
    assert project.read(str(tmp_path / "job.qgs"))
    assert worst(dark_spot(project.mapLayersByName("scan")[0], code, truth[0]), truth) < CELL


@pytest.mark.parametrize("map_crs", [2320, 5254])
def test_a_turef_layer_keeps_its_crs(map_crs, draw):
    layer = points(5254, *PLACE)
    assert "on TUREF and needs no fit" in draw(layer, map_crs)
    assert layer.crs() == crs(5254)


def test_a_fit_that_ends_on_ed50_says_that_it_holds_only_there(draw):
    assert draw(points(None, *PLACE), 2320, None, OLD).startswith("The fit holds only on ED50")


def test_only_a_fit_on_swapped_datums_is_drawn_with_a_warning(draw):
    assert "CRS check" not in draw(points(2320, *PLACE), 5254)
    message = draw(points(2320, *PLACE), 5254, source=NEW, target=OLD)
    assert message.startswith("The fit “fit.json” fails a CRS check")
    assert "is now drawn through the fit" in message
