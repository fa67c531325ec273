"""A CRS means what its parameters say. PROJ, through pyproj, gives the expected places."""

import math
import re
from urllib.parse import quote

import pytest
from layers import DATA, Log, column, coordinates, crs, output, points, run
from pyproj import Transformer
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer
from reference import assert_close

from tekdilim.gis.crs.parsing import parse_crs
from tekdilim.gis.run_log import RunLog

NETCAD = (DATA / "layers" / "netcad_7932.prj").read_text()
BOUND = (DATA / "layers" / "ed50_towgs84.prj").read_text()
PLACE, IN_TUTM = (420000, 4540000), (-542967.052, 4559659.343)


def shapefile(folder, prj):
    path = run("native:savefeatures", INPUT=points(5254, PLACE), OUTPUT=folder / "a.shp")["OUTPUT"]
    (folder / "a.prj").write_text(prj)
    return path


def imported(folder, source_crs, log=None, **parameters):
    (folder / "a.csv").write_text("name,east,north\nP,420000,4540000\n")
    return output("importpoints", log, INPUT=folder / "a.csv", SOURCE_CRS=source_crs, **parameters)


@pytest.mark.parametrize(
    ("code", "warns"),
    [
        ('"EPSG","7932"', False),
        ('"NETCAD","7"', False),
        ('"EPSG","5254"', False),
        ('"EPSG","5255"', True),
        ('"EPSG","2320"', True),
        ('"EPSG","32635"', True),
        ('"EPSG","4326"', True),
    ],
)
def test_parameters_beat_a_foreign_or_wrong_code(tmp_path, code, warns):
    prj, log = NETCAD.replace('"EPSG","7932"', code), Log()
    merged = output("mergezones", log, LAYERS=[shapefile(tmp_path, prj)])
    assert_close(coordinates(merged), [IN_TUTM], 0.001)
    assert column(merged, "src_crs") == ["EPSG:5254"]
    assert bool(log.warnings) == warns
    for given in (prj, tmp_path / "a.prj"):
        assert_close(coordinates(imported(tmp_path, given)), [IN_TUTM], 0.001)


def test_a_crs_object_with_a_foreign_code(tmp_path):
    given = QgsCoordinateReferenceSystem.fromWkt(NETCAD)
    assert_close(coordinates(imported(tmp_path, given)), [IN_TUTM], 0.001)


def test_a_crs_that_the_user_assigned_beats_the_prj(tmp_path):
    source = QgsVectorLayer(shapefile(tmp_path, NETCAD))
    source.setCrs(crs(5256))
    assert column(output("mergezones", LAYERS=[source]), "src_crs") == ["EPSG:5256"]


@pytest.mark.parametrize("code", [5254, 2320, 23035, 32635, 4326, 3857, 2263, 27572, 2056, 5637])
def test_a_right_code_is_kept_in_silence(code):
    for variant in (crs(code).WktVariant.WKT1_GDAL, crs(code).WktVariant.WKT2_2019):
        notes = RunLog()
        assert parse_crs(crs(code).toWkt(variant), crs, "", notes).authid() == f"EPSG:{code}"
        assert not notes.warnings


@pytest.mark.parametrize("target", ["tutm", 5254, 4326])
def test_a_coarse_towgs84_draws_a_warning_with_the_distance(tmp_path, target):
    log, goal = Log(), crs(target)
    own = output("reproject", log, INPUT=shapefile(tmp_path, BOUND), TARGET_CRS=goal)
    (warning,) = (text for text in log.warnings if "TOWGS84" in text)
    if target == 4326:
        assert "ED50 to WGS 84 (30)" in warning
        return
    listed = output("reproject", INPUT=points(2320, PLACE), TARGET_CRS=goal)
    apart = math.dist(*coordinates(own), *coordinates(listed))
    said = re.search(r"about (\S+) m from where EPSG's “ED50 to", warning)
    assert_close(float(said[1]), apart, 0.05)  # on the ground, and on the grid


def test_a_towgs84_beside_known_codes_is_used_or_said_to_be_dropped(tmp_path):
    prj = BOUND.replace("0,0,0,0]]", '0,0,0,0],AUTHORITY["EPSG","6230"]]')
    run(
        "reproject",
        log := Log(),
        INPUT=shapefile(tmp_path, prj[:-1] + ',AUTHORITY["EPSG","2320"]]'),
    )
    assert any("TOWGS84" in text for text in log.warnings)


@pytest.mark.parametrize("prefix", ["", "PROJ:", "PROJ4:"])
@pytest.mark.parametrize("grid", ["+proj=tmerc +lon_0=30 +k=1 +x_0=500000", "+proj=utm +zone=35"])
def test_the_users_own_shift_is_used(tmp_path, grid, prefix):
    proj = f"{grid} +ellps=intl +towgs84=-84.8,-102.3,-129.1,0,0,0.468,1.05 +units=m +no_defs"
    expected = Transformer.from_crs(proj, 32635, always_xy=True).transform(*PLACE)
    result = imported(tmp_path, prefix + proj, log := Log(), TARGET_CRS="EPSG:32635")
    assert_close(coordinates(result), [expected], 0.001)
    assert "its own datum shift" in log.text
    assert not log.warnings
    uri = f"file://{tmp_path}/a.csv?xField=east&yField=north&crs=PROJ:{quote(proj, safe='=+,')}"
    table = QgsVectorLayer(uri, "a", "delimitedtext")
    moved = output("reproject", INPUT=table, TARGET_CRS="EPSG:32635")
    assert_close(coordinates(moved), [expected], 0.001)
