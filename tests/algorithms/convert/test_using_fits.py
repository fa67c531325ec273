"""FIT in place of the datum shift. The truth is PROJ's."""

import numpy as np
import pytest
from layers import DATA, Log, coordinates, output, points, run
from qgis.core import QgsProcessingContext, QgsProcessingException
from sites import HELMERT, among, by_proj, regrid, site, worst

from tekdilim.core import ED50, Zone, system
from tekdilim.core.fit.fitting import fit_datum
from tekdilim.core.fit.storage import write_fit
from tekdilim.gis.crs.systems import Crs, is_local

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()
NAMES, SOURCE, TARGET = site(noise=0)
INSIDE = among(SOURCE, 30)
TRUTH = by_proj(HELMERT, INSIDE)
TO_LOCAL = "+proj=affine +xoff=-410000 +yoff=-4530000"
LOCAL = by_proj(TO_LOCAL, INSIDE)
FORWARD, BACKWARD = 1, 2


def saved(folder, source=SOURCE, target=TARGET, old=OLD, model="similarity"):
    path = folder / ("site.json" if old else "local.json")
    write_fit(fit_datum(NAMES, source, target, old, NEW, model).fit, path)
    return path


@pytest.fixture
def fit(tmp_path):
    return saved(tmp_path)


@pytest.fixture
def local_fit(tmp_path):
    return saved(tmp_path, by_proj(TO_LOCAL, SOURCE), old=None)


@pytest.mark.parametrize("new", [5254, 5252, system("tutm")])
@pytest.mark.parametrize("old", [2320, 2319, 4230, 23035])
def test_a_fit_leads_between_any_crss_of_its_datums_either_way(fit, old, new):
    start, end, log = regrid(INSIDE, 2320, old), regrid(TRUTH, 5254, new), Log()
    there, back = points(old, *start), points(new, *end)
    result = output("reproject", log, INPUT=there, TARGET_CRS=back.crs(), FIT=fit)
    assert worst(regrid(coordinates(result), new, 5254), TRUTH) < 1e-6
    result = output("reproject", log, INPUT=back, TARGET_CRS=there.crs(), FIT=fit)
    assert worst(regrid(coordinates(result), old, 2320), INSIDE) < 1e-6
    assert log.warnings == []
    assert log.text.count("Datum operation") == 2
    assert "site.json, from ED50 to TUREF. Similarity (Helmert) on 20 common" in log.text
    assert "from TUREF to ED50" in log.text
    assert "accuracy about 0.000 m" in log.text


def test_hausbrandt_lands_the_common_points_both_ways(tmp_path):
    _, source, target = site(noise=0.05)
    fit, log = saved(tmp_path, source, target, model="hausbrandt"), Log()
    for old, new, start, end in ((2320, 5254, source, target), (5254, 2320, target, source)):
        given = {"INPUT": points(old, *start), "TARGET_CRS": f"EPSG:{new}", "FIT": fit}
        assert worst(coordinates(output("reproject", log, **given)), end) < 1e-6
    assert log.warnings == []


@pytest.mark.parametrize(
    ("old", "new", "direction", "cause"),
    [
        (4326, 5254, 0, "other datums"),
        (2320, 4326, 0, "other datums"),
        (5253, 5254, 0, "is on TUREF, as the target is.* empty or choose a target on ED50"),
        (2320, 2319, 0, "is on ED50, as the target is.* empty or choose a target on TUREF"),
        (2320, 5254, BACKWARD, "the wrong way"),
    ],
)
def test_a_fit_that_does_not_apply_stops_with_the_cause(fit, old, new, direction, cause):
    given = {"INPUT": points(old, *regrid(INSIDE, 2320, old)), "TARGET_CRS": f"EPSG:{new}"}
    with pytest.raises(QgsProcessingException, match=cause):
        run("reproject", **given, FIT=fit, FIT_DIRECTION=direction, ALLOW_BALLPARK=True)


@pytest.mark.parametrize("key", ["reproject", "mergezones", "importpoints", "exportpoints"])
def test_a_missing_or_damaged_fit_stops_and_writes_nothing(key, fit, tmp_path):
    source = points(2320, *INSIDE)
    given = {
        "mergezones": {"LAYERS": [source]},
        "importpoints": {"INPUT": DATA / "netcad.NCN", "SOURCE_CRS": "EPSG:2320"},
    }.get(key, {"INPUT": source})
    result = tmp_path / ("out.csv" if key == "exportpoints" else "out.gpkg")
    fit.write_bytes(fit.read_bytes()[:-30])
    for path, cause in ((fit, "damaged"), (tmp_path / "gone.json", "missing")):
        with pytest.raises(QgsProcessingException, match=cause):
            run(key, **given, FIT=path, OUTPUT=result)
    assert not result.exists()


def test_features_outside_the_hull_warn_and_still_move(fit):
    far, log = SOURCE[SOURCE[:, 0].argmax()] + np.array([500.5, 0]), Log()
    given = {"INPUT": points(2320, *INSIDE, far), "TARGET_CRS": "EPSG:5254", "FIT": fit}
    assert (
        worst(coordinates(output("reproject", log, **given))[-1:], by_proj(HELMERT, [far])) < 1e-6
    )
    (warning,) = log.warnings
    assert "outside the hull of the common points of site.json, by 500 m" in warning


def test_a_point_that_is_no_place_fails_by_name(fit):
    source = points(2320, *INSIDE, (1e12, 0))
    assert run("reproject", INPUT=source, FIT=fit)["FAILED_COUNT"] == 1


def test_the_projects_transformation_neither_replaces_nor_doubles_the_fit(fit, project):
    chosen, context, log = project.transformContext(), QgsProcessingContext(), Log()
    for pair in ((2319, 5253), (2319, 2320), (2320, 5254), (5254, 5253), (4230, 5252)):
        ends = (Crs(f"EPSG:{code}") for code in pair)
        chosen.addCoordinateOperation(*ends, "+proj=affine +xoff=7")
    context.setTransformContext(chosen)
    given = {"INPUT": points(2319, *regrid(INSIDE, 2320, 2319)), "TARGET_CRS": "EPSG:5253"}
    result = run("reproject", log, context, **given, FIT=fit)["OUTPUT"]
    assert worst(coordinates(result), regrid(TRUTH, 5254, 5253)) < 1e-6
    assert "chosen transformation is not used" in log.text


@pytest.mark.parametrize("code", [2320, 2319])
def test_a_crs_with_its_own_shift_is_not_shifted_twice(fit, code):
    wkt = Crs(f"EPSG:{code}").toWkt(Crs.WktVariant.WKT1_GDAL).rpartition(",AUTHORITY")[0] + "]"
    wkt = wkt.replace(',AUTHORITY["EPSG","6230"]', ",TOWGS84[-87,-98,-121,0,0,0,0]")
    bound, start = Crs.fromWkt(wkt), regrid(INSIDE, 2320, code)
    assert "-87" in bound.toProj()
    result = output("reproject", INPUT=points(bound, *start), TARGET_CRS="EPSG:5254", FIT=fit)
    assert worst(coordinates(result), TRUTH) < 1e-6
    layers = [points(bound, *start), points(5254, *TRUTH)]
    result = output("mergezones", LAYERS=layers, TARGET_CRS="EPSG:2320", FIT=fit)
    assert worst(coordinates(result), np.vstack([INSIDE, INSIDE])) < 1e-6


def test_merging_fits_only_the_layers_that_need_it(fit):
    old, new = points(2319, *regrid(INSIDE, 2320, 2319)), points(5253, *regrid(TRUTH, 5254, 5253))
    given, log = {"TARGET_CRS": "EPSG:5254", "FIT": fit}, Log()
    result = output("mergezones", log, LAYERS=[new, old], **given)
    assert worst(coordinates(result), np.vstack([TRUTH, TRUTH])) < 1e-6
    assert "none, both are on TUREF" in log.text
    assert log.warnings == []
    third = points(4326, (29, 41), name="gps")
    for layers, cause in (
        ([old, new, third], "gps: .* other datums"),
        ([new], "input: .* as the target is"),
    ):
        with pytest.raises(QgsProcessingException, match=cause):
            run("mergezones", LAYERS=layers, **given)


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_a_local_grid_there_and_back_through_files(local_fit, ending, tmp_path):
    log, path = Log(), tmp_path / f"local.{ending}"
    given = {"INPUT": points(5254, *TRUTH), "FIT_DIRECTION": BACKWARD, "OUTPUT": path}
    result = output("reproject", log, FIT=local_fit, **given)
    assert is_local(result.crs())
    assert worst(coordinates(result), LOCAL) < 1e-6
    result = output("reproject", log, INPUT=path, FIT=local_fit)
    assert worst(coordinates(result), regrid(TRUTH, 5254, system("tutm"))) < 1e-6
    assert log.warnings == []


def test_only_the_user_can_call_a_layer_with_a_crs_local(local_fit):
    given = {"INPUT": points(5254, *LOCAL), "TARGET_CRS": "EPSG:5254", "FIT": local_fit}
    with pytest.raises(QgsProcessingException, match="FIT_DIRECTION"):
        run("reproject", **given)
    assert worst(coordinates(output("reproject", **given, FIT_DIRECTION=FORWARD)), TRUTH) < 1e-6
    layers = [points(None, *LOCAL), points(5254, *TRUTH)]
    result = output("mergezones", LAYERS=layers, TARGET_CRS="EPSG:5254", FIT=local_fit)
    assert worst(coordinates(result), np.vstack([TRUTH, TRUTH])) < 1e-6


def test_a_layer_with_no_crs_is_not_taken_for_ed50(fit):
    with pytest.raises(QgsProcessingException, match="has no CRS"):
        run("reproject", INPUT=points(None, *INSIDE), FIT=fit)
    with pytest.raises(QgsProcessingException, match="no fit"):
        run("reproject", INPUT=points(5254, *INSIDE), FIT_DIRECTION=BACKWARD)


def test_a_fit_within_one_datum_goes_forward_unless_told(tmp_path):
    given = {"TARGET_CRS": "EPSG:5254", "FIT": saved(tmp_path, old=NEW)}
    result = output("reproject", INPUT=points(5254, *INSIDE), **given)
    assert worst(coordinates(result), TRUTH) < 1e-6
    result = output("reproject", INPUT=result, FIT_DIRECTION=BACKWARD, **given)
    assert worst(coordinates(result), INSIDE) < 1e-6


def test_lists_go_out_and_come_in_through_a_fit(fit, tmp_path):
    path, given = tmp_path / "old.ncn", {"FIT": fit, "DATUM": 1, "ZONES": 1}
    run("exportpoints", INPUT=points(5254, *TRUTH), OUTPUT=path, **given)
    assert worst(np.loadtxt(path, usecols=(1, 2)), INSIDE + np.array([1e7, 0])) < 1e-4
    given = {"SOURCE_CRS": "EPSG:2319", "TARGET_CRS": "EPSG:5254", "FIT": fit}
    assert worst(coordinates(output("importpoints", INPUT=path, **given)), TRUTH) < 1e-4


def test_local_lists_go_out_and_come_in(local_fit, tmp_path):
    back = {"INPUT": points(5254, *TRUTH), "FIT": local_fit, "FIT_DIRECTION": BACKWARD}
    for name in ("local.ncn", "local.csv"):
        path, log = tmp_path / name, Log()
        run("exportpoints", log, OUTPUT=path, **back)
        result = output("importpoints", log, INPUT=path, TARGET_CRS="EPSG:5254", FIT=local_fit)
        assert worst(coordinates(result), TRUTH) < 1e-4
        assert log.warnings == []
    with pytest.raises(QgsProcessingException, match="no zones"):
        run("exportpoints", OUTPUT=path, ZONES=1, **back)


@pytest.mark.parametrize("row", ["A 100.5 150.2", "A 9000.5 9500.2", "1 100.5 200.3 950.2"])
def test_the_columns_of_a_local_list_are_never_guessed(local_fit, row, tmp_path):
    path = tmp_path / "local.txt"
    path.write_text(f"{row}\n")
    with pytest.raises(QgsProcessingException, match="COLUMNS"):
        run("importpoints", INPUT=path, FIT=local_fit)
    columns = "name,east,north" + ",height" * (row.count(" ") - 2)
    given = {"INPUT": path, "TARGET_CRS": "EPSG:5254", "FIT": local_fit, "COLUMNS": columns}
    place = by_proj(TO_LOCAL, [list(map(float, row.split()[1:3]))], "INVERSE")
    assert worst(coordinates(output("importpoints", **given)), by_proj(HELMERT, place)) < 1e-6


def test_the_coarse_shift_points_to_the_remedy():
    log = Log()
    run("reproject", log, INPUT=points(2320, *INSIDE))
    assert "about 2.1 m" in log.text
    assert "Fit a datum on common points" in log.text


def test_whole_files_go_through_a_fit_too(fit, local_fit, tmp_path):
    """From GeoPackage to GeoPackage, a newer GDAL takes another way."""
    old, new, local, again = (tmp_path / f"{name}.gpkg" for name in "abcd")
    run("reproject", INPUT=points(2320, *INSIDE), TARGET_CRS="EPSG:2320", OUTPUT=old)
    run("reproject", INPUT=old, FIT=fit, OUTPUT=new)
    back = output("reproject", INPUT=new, FIT=local_fit, FIT_DIRECTION=BACKWARD, OUTPUT=local)
    assert is_local(back.crs())
    assert worst(coordinates(back), LOCAL) < 1e-6
    given = {"TARGET_CRS": "EPSG:5254", "FIT": local_fit, "OUTPUT": again}
    assert worst(coordinates(output("reproject", INPUT=local, **given)), TRUTH) < 1e-6
