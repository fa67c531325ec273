"""What a reprojected raster keeps, how it is drawn, and what is refused."""

import resource
from pathlib import Path

import numpy as np
import pytest
from layers import Log, crs
from osgeo import gdal
from qgis.core import (
    QgsPalettedRasterRenderer,
    QgsProcessingException,
    QgsRasterLayer,
    QgsRasterRange,
)
from qgis.PyQt.QtGui import QColor
from rasters import BILINEAR, CUBIC, NEAREST, drawn, reproject, upright, values_of, write_raster

ROWS, COLUMNS = 60, 80
CELLS = pytest.approx(ROWS * COLUMNS, rel=0.01)
HALF = pytest.approx(ROWS * COLUMNS / 2, rel=0.02)


def halves(left, right, dtype="u1", bands=1):
    values = np.full((bands, ROWS, COLUMNS), left, dtype)
    values[..., COLUMNS // 2 :] = right
    return values


def every_byte():
    return (np.arange(ROWS * COLUMNS) // 18 % 256).astype("u1").reshape(ROWS, COLUMNS)


def with_palette(raster):
    palette = gdal.ColorTable()
    bits = int(raster.GetRasterBand(1).GetMetadataItem("NBITS", "IMAGE_STRUCTURE") or 8)
    palette.CreateColorRamp(0, (0, 0, 0, 255), 2**bits - 1, (255, 255, 255, 255))
    raster.GetRasterBand(1).SetColorTable(palette)


def with_no_data(value):
    def touch(raster):
        for number in range(raster.RasterCount):
            raster.GetRasterBand(number + 1).SetNoDataValue(value)

    return touch


def with_left_half_masked(raster):
    raster.CreateMaskBand(gdal.GMF_PER_DATASET)
    raster.GetRasterBand(1).GetMaskBand().WriteRaster(0, 0, COLUMNS, ROWS, halves(0, 255).tobytes())


def opaque_count(layer):
    return (drawn(layer)[..., 3] > 127).sum()


BLACK_AND_WHITE = {
    "palette": (halves(0, 255), with_palette, ()),
    "full palette": (every_byte(), with_palette, ()),
    "1-bit palette": (halves(0, 1), with_palette, ["NBITS=1"]),
    "1-bit fax": (halves(0, 1), None, ["NBITS=1", "PHOTOMETRIC=MINISWHITE", "COMPRESS=CCITTFAX4"]),
    "grey": (halves(0, 255), None, ()),
    "rgb": (halves(0, 255, bands=3), None, ()),
    "rgba": (np.vstack([halves(0, 255, bands=3), halves(255, 255)]), None, ()),
    "grey and alpha": (np.vstack([halves(0, 255), halves(255, 255)]), None, ["ALPHA=YES"]),
    "16-bit bands": (halves(0, 65535, "u2", bands=4), None, ()),
    "whole heights": (halves(0, 900, "i2"), None, ()),
    "real heights": (halves(0, 900.5, "f4"), None, ()),
}


@pytest.mark.parametrize("resampling", [NEAREST, CUBIC])
@pytest.mark.parametrize("kind", BLACK_AND_WHITE)
def test_the_corners_are_transparent_and_nothing_else_is(tmp_path, kind, resampling):
    values, touch, options = BLACK_AND_WHITE[kind]
    source = write_raster(tmp_path / "in.tif", values, touch=touch, options=options)
    result = reproject(source, tmp_path, RESAMPLING=resampling)

    picture = drawn(result)
    assert not picture[[0, 0, -1, -1], [0, -1, 0, -1], 3].any()
    assert opaque_count(result) == CELLS
    shown = picture[picture[..., 3] == 255][:, :3]
    assert (shown.min(), shown.max()) == (0, 255)
    before, after = gdal.Open(source), gdal.Open(result)
    assert after.RasterCount == before.RasterCount
    for number in range(1, before.RasterCount + 1):
        old, new = before.GetRasterBand(number), after.GetRasterBand(number)
        assert new.DataType == old.DataType
        assert new.GetColorInterpretation() == old.GetColorInterpretation()
        assert new.GetBlockSize() == [256, 256]
    assert after.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") == "DEFLATE"
    assert not list(tmp_path.glob("*.msk"))


@pytest.mark.parametrize("kind", ["palette", "1-bit fax", "grey", "rgb", "whole heights"])
def test_the_corners_are_transparent_without_the_style_file(tmp_path, kind):
    values, touch, options = BLACK_AND_WHITE[kind]
    source = write_raster(tmp_path / "in.tif", values, touch=touch, options=options)
    result = reproject(source, tmp_path)
    (tmp_path / "moved.qml").unlink()
    assert opaque_count(result) == CELLS


def test_a_palette_is_kept_and_never_interpolated(tmp_path):
    source, log = write_raster(tmp_path / "in.tif", halves(3, 200), touch=with_palette), Log()
    result = reproject(source, tmp_path, log, RESAMPLING=BILINEAR)
    raster = gdal.Open(result)
    assert set(values_of(result).flat) == {3, 200, raster.GetRasterBand(1).GetNoDataValue()}
    assert raster.GetRasterBand(1).GetColorTable().GetColorEntry(200) == (200, 200, 200, 255)
    assert "nearest neighbour" in log.text


def test_classes_keep_their_values_and_the_layers_look(tmp_path):
    layer = QgsRasterLayer(write_raster(tmp_path / "in.tif", halves(10, 20, "i2")))
    classes = [QgsPalettedRasterRenderer.Class(10, QColor("red"), "Çayır")]
    classes.append(QgsPalettedRasterRenderer.Class(20, QColor("blue"), "Göl"))
    layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))
    layer.setOpacity(0.6)
    result = QgsRasterLayer(reproject(layer, tmp_path, RESAMPLING=CUBIC))
    assert set(values_of(result.source()).flat) == {10, 20, -32768}
    assert [one.label for one in result.renderer().classes()] == ["Çayır", "Göl"]
    assert result.opacity() == 0.6
    assert result.crs() == crs(5254)


@pytest.mark.parametrize(
    ("values", "touch"),
    [
        (halves(-9999, 900, "f4"), with_no_data(-9999)),
        (halves(-3.4028235e38, 900, "f4"), with_no_data(-3.4028234663852886e38)),
        (halves(np.nan, 900, "f4"), with_no_data(np.nan)),
        (halves(np.nan, 900, "f8"), None),
        (halves(0, 90, bands=3), with_no_data(0)),
        (halves(7, 90, bands=3), with_left_half_masked),
        (halves(7, 900, "f4"), with_left_half_masked),
        (np.vstack([halves(7, 90, bands=3), halves(0, 255)]), None),
    ],
)
def test_empty_cells_stay_empty_and_do_not_bleed(tmp_path, values, touch):
    source = write_raster(tmp_path / "in.tif", values, touch=touch)
    result = reproject(source, tmp_path, RESAMPLING=BILINEAR)
    is_shown = drawn(result)[..., 3] > 127
    assert is_shown.sum() == HALF
    assert values_of(result)[0][is_shown] == pytest.approx(values[0, 0, -1])


@pytest.mark.parametrize(
    ("values", "in_file", "ranges"),
    [
        (halves(-99.9, 900, "f4"), None, [(-99.9, -99.9)]),
        (halves(-5, 900, "i2"), -32768, [(-5, -5)]),
        (halves(-5, 900, "f4"), None, [(np.nan, 0)]),
        (halves(255, 90, bands=3), None, [(250, 255)]),
    ],
)
def test_no_data_that_only_the_layer_has_reaches_the_file(tmp_path, values, in_file, ranges):
    touch = None if in_file is None else with_no_data(in_file)
    layer = QgsRasterLayer(write_raster(tmp_path / "in.tif", values, touch=touch))
    for band in range(1, layer.bandCount() + 1):
        layer.dataProvider().setUserNoDataValue(band, [QgsRasterRange(*one) for one in ranges])
    result = reproject(layer, tmp_path, RESAMPLING=BILINEAR)
    raster = gdal.Open(result)
    is_shown = np.frombuffer(raster.GetRasterBand(1).GetMaskBand().ReadRaster(), "u1") > 0
    assert is_shown.sum() == HALF
    assert values_of(result)[0].ravel()[is_shown] == pytest.approx(values[0, 0, -1])


def test_no_data_that_the_layer_turns_off_is_data(tmp_path):
    source = write_raster(tmp_path / "in.tif", halves(0, 255, bands=3), touch=with_no_data(0))
    layer = QgsRasterLayer(source)
    for band in (1, 2, 3):
        layer.dataProvider().setUseSourceNoDataValue(band, False)
    assert opaque_count(reproject(layer, tmp_path)) == CELLS


def test_scale_offset_unit_and_name_survive(tmp_path):
    def touch(raster):
        band = raster.GetRasterBand(1)
        band.SetScale(0.01)
        band.SetOffset(800)
        band.SetUnitType("m")
        band.SetDescription("Yükseklik")

    raster = gdal.Open(
        reproject(write_raster(tmp_path / "in.tif", halves(1, 2, "i2"), touch=touch), tmp_path)
    )
    band = raster.GetRasterBand(1)
    assert (band.GetScale(), band.GetOffset()) == (0.01, 800)
    assert (band.GetUnitType(), band.GetDescription()) == ("m", "Yükseklik")


def assert_refused(source, folder, words, log=None, **parameters):
    with pytest.raises(QgsProcessingException, match=words):
        reproject(source, folder, log, **parameters)
    assert not [*folder.glob("moved*"), *folder.glob(".unfinished*")]


def with_control_points(raster):
    corners = [(0, 0), (80, 0), (0, 60)]
    points = [gdal.GCP(42e4 + x, 454e4 - y, 0, x, y) for x, y in corners]
    raster.SetGCPs(points, crs(2320).toWkt())


@pytest.mark.parametrize(
    ("made", "words"),
    [
        ({"definition": None}, "has no CRS"),
        ({"geotransform": None}, "not georeferenced"),
        (
            {"definition": None, "geotransform": None, "touch": with_control_points},
            "control points",
        ),
        ({"geotransform": upright(1, 4_540_000, 420_000)}, "seem swapped"),
        ({"geotransform": upright(1, 10_420_000)}, "zone number"),
        ({"definition": 5252}, "look like metres"),
        ({"definition": 4326, "geotransform": (-180, 4.5, 0, 90, 0, -3)}, "Clip the raster"),
    ],
)
def test_a_raster_without_a_sound_place_is_refused(tmp_path, made, words):
    assert_refused(write_raster(tmp_path / "in.tif", halves(1, 2), **made), tmp_path, words)


def test_too_large_a_raster_is_refused_at_once(tmp_path):
    huge = gdal.GetDriverByName("VRT").Create(str(tmp_path / "in.vrt"), 100_001, 100_001)
    huge.SetGeoTransform(upright(0.1))
    huge.SetProjection(crs(5254).toWkt())
    huge.GetRasterBand(1).SetMetadata({"STATISTICS_MINIMUM": "0", "STATISTICS_MAXIMUM": "1"})
    huge = None
    assert_refused(tmp_path / "in.vrt", tmp_path, "100001 × 100001 cells, and the limit is")


def test_a_tile_service_is_refused(tmp_path):
    uri = f"type=xyz&url={tmp_path.as_uri()}/%7Bz%7D/%7Bx%7D/%7By%7D.png"
    assert_refused(QgsRasterLayer(uri, "tiles", "wms"), tmp_path, "tiles is a service")


def test_a_truncated_file_is_refused(tmp_path):
    source = Path(write_raster(tmp_path / "in.tif", np.ones((3, 600, 600), "u1")))
    source.write_bytes(source.read_bytes()[:500_000])
    assert_refused(source, tmp_path, "could not be read")


def test_the_input_is_not_overwritten(tmp_path):
    source = write_raster(tmp_path / "in.tif", halves(1, 2))
    assert_refused(source, tmp_path, "input", OUTPUT=source)


def noise(path):
    values = np.random.default_rng(0).integers(0, 256, (3, 300, 300), dtype="u1")
    return write_raster(path, values)


def test_cancelling_keeps_nothing(tmp_path):
    log = Log()
    log.progressChanged.connect(log.cancel)
    assert_refused(noise(tmp_path / "in.tif"), tmp_path, "Cancelled", log)


@pytest.mark.parametrize("share", [0.0005, 0.5, 0.97, 0.999])
def test_a_full_disk_keeps_nothing(tmp_path, share):
    source = noise(tmp_path / "in.tif")
    size = Path(reproject(source, tmp_path, OUTPUT=tmp_path / "whole.tif")).stat().st_size
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(size * share), before[1]))
    try:
        assert_refused(source, tmp_path, "free space")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
