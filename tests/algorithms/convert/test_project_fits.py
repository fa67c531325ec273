"""The fits that a project keeps, and what each result says of how it was made."""

import sqlite3
from contextlib import closing

import pytest
from layers import DATA, Log, column, coordinates, layer, output, points, run
from qgis.core import QgsApplication, QgsProcessingException, QgsVectorLayer
from sites import HELMERT, among, by_proj, regrid, site, worst

from tekdilim.algorithms.provider import ALGORITHMS
from tekdilim.core import ED50, WGS84, Zone, fit_datum, write_fit
from tekdilim.gis.crs.operation_preview import describe_operation
from tekdilim.gis.crs.project_fits import ProjectFits, keep_fit, listed_fits, remove_fit
from tekdilim.gis.crs.systems import Crs
from tekdilim.gis.project_entry import FITS_ENTRY
from tekdilim.gis.resources import plugin_version

OLD, NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()
NAMES, SOURCE, TARGET = site(noise=0)
INSIDE = among(SOURCE, 30)
TRUTH = by_proj(HELMERT, INSIDE)
TO_LOCAL = "+proj=affine +xoff=-410000 +yoff=-4530000"
FIT = fit_datum(NAMES, SOURCE, TARGET, OLD, NEW).fit
LOCAL_FIT = fit_datum(NAMES, by_proj(TO_LOCAL, SOURCE), TARGET, None, NEW).fit
OPTED_IN = {"TARGET_CRS": "EPSG:5254", "USE_PROJECT_FIT": True}


@pytest.fixture
def fitted(project):
    keep_fit(project, FIT, "Şantiye <1>")
    return project


def named(code, places):
    rows = (
        (f"Point ({east!r} {north!r})", name) for name, (east, north) in zip(NAMES, places.tolist())
    )
    return layer("Point", code, *rows, fields="name:string")


def error_of(log=None, **given):
    moved = output("reproject", log, INPUT=points(2320, *INSIDE), **{**OPTED_IN, **given})
    return worst(coordinates(moved), TRUTH)


def test_a_fit_made_for_the_project_is_used_after_it_is_reopened(project, tmp_path):
    given = {"SOURCE_POINTS": named(2320, SOURCE), "TARGET_POINTS": named(5254, TARGET)}
    run("fitdatum", **given)
    assert listed_fits(project) == []
    run("fitdatum", log := Log(), **given, SET_AS_PROJECT_FIT=True)
    assert "The project now keeps this fit, as “ED50 – TUREF, 20" in log.text
    assert project.write(str(tmp_path / "a.qgz"))
    project.clear()
    assert error_of() > 0.5
    assert project.read(str(tmp_path / "a.qgz"))
    assert error_of(log := Log()) < 1e-6
    assert "the project's fit “ED50 – TUREF" in log.text
    assert not log.warnings


def test_the_stored_format_stays_readable(project):
    assert project.read(str(DATA / "fits" / "project_v1.qgs"))
    assert [name for name, _ in listed_fits(project)] == ["Şantiye <1>", "Lokal"]
    assert error_of() < 1e-6


def test_dialogs_use_it_and_scripts_must_ask(fitted):
    assert error_of(log := Log(), USE_PROJECT_FIT=None) > 0.5
    assert "“Şantiye <1>” was not used" in log.warnings[0]
    for algorithm in ALGORITHMS:
        shown = QgsApplication.processingRegistry().createAlgorithmById(f"tekdilim:{algorithm.key}")
        if shown.parameterDefinition("SYSTEM"):
            parameter = shown.parameterDefinition("USE_PROJECT_FIT")
            assert (parameter.defaultValue(), parameter.defaultValueForGui()) == (False, True)


def test_it_serves_both_directions_every_zone_and_the_measuring_algorithms(fitted):
    start = points(
        "tutm", *regrid(TRUTH, 5254, fit_target := "+proj=tmerc +lon_0=35.5 +ellps=GRS80")
    )
    back = output("reproject", INPUT=start, TARGET_CRS="EPSG:23035", USE_PROJECT_FIT=True)
    assert worst(regrid(coordinates(back), 23035, 2320), INSIDE) < 1e-6
    factors = output("pointfactors", INPUT=points(2320, *INSIDE), USE_PROJECT_FIT=True)
    found = list(zip(column(factors, "east"), column(factors, "north")))
    assert worst(found, regrid(TRUTH, 5254, fit_target)) < 1e-6


def test_where_none_applies_the_run_goes_as_before(fitted):
    for code, target in ((5254, "EPSG:5255"), (2320, "EPSG:2321"), (2320, "EPSG:32635")):
        given, log = {"INPUT": points(code, *INSIDE), "TARGET_CRS": target}, Log()
        opted = output("reproject", log, **given, USE_PROJECT_FIT=True)
        assert worst(coordinates(opted), coordinates(output("reproject", **given))) == 0
        assert "Şantiye" not in log.text


def test_a_merge_takes_each_layer_its_own_way(fitted):
    keep_fit(fitted, LOCAL_FIT, "Lokal")
    local = points(None, *by_proj(TO_LOCAL, INSIDE))
    layers = [points(2320, *INSIDE), points(5254, *TRUTH), local]
    merged = output("mergezones", LAYERS=layers, **OPTED_IN)
    assert worst(coordinates(merged), [*TRUTH, *TRUTH, *TRUTH]) < 1e-5
    first, second, third = merged.metadata().history()
    assert "From ED50 / TM30 (EPSG:2320)" in first
    assert "(exact)" in second
    assert "From the local grid" in third


def test_a_fits_file_comes_first(fitted, tmp_path):
    write_fit(fit_datum(NAMES, SOURCE, TARGET + 5, OLD, NEW).fit, tmp_path / "other.json")
    assert error_of(FIT=tmp_path / "other.json") == pytest.approx(50**0.5)


def test_there_is_one_for_each_pair_of_datums(fitted):
    assert keep_fit(fitted, LOCAL_FIT, "local") is None
    assert (
        keep_fit(
            fitted, fit_datum(NAMES, SOURCE, TARGET, OLD, Zone(3, 10).system(WGS84)).fit, "wgs"
        )
        is None
    )
    assert keep_fit(fitted, fit_datum(NAMES, TARGET, SOURCE, NEW, OLD).fit, "back") == "Şantiye <1>"
    assert error_of() < 1e-6
    remove_fit(fitted, 0)
    assert [name for name, _ in listed_fits(fitted)] == ["wgs", "back"]


def test_a_local_fit_takes_only_what_lies_in_its_grid(project):
    keep_fit(project, LOCAL_FIT, "Lokal")
    local = by_proj(TO_LOCAL, INSIDE)
    back = output("reproject", INPUT=points(5254, *TRUTH), USE_PROJECT_FIT=True, FIT_DIRECTION=2)
    assert worst(coordinates(back), local) < 1e-5
    with pytest.raises(QgsProcessingException, match="Set the CRS that it was made in"):
        run("reproject", INPUT=points(None, *INSIDE), **OPTED_IN)
    with pytest.raises(QgsProcessingException, match="Choose a target on TUREF"):
        run("reproject", INPUT=points(None, *local), DATUM=1, USE_PROJECT_FIT=True)


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:-40], lambda text: text.replace('e": [42', 'e": [43', 1), lambda _: ""],
)
def test_a_damaged_one_stops_whatever_changes_its_datum(fitted, damage):
    (record,) = fitted.readListEntry(*FITS_ENTRY)[0]
    fitted.writeEntry(*FITS_ENTRY, [damage(record)])
    with pytest.raises(QgsProcessingException, match="is damaged"):
        error_of()
    assert error_of(USE_PROJECT_FIT=False) < 5
    assert output("reproject", INPUT=points(5255, *TRUTH), **OPTED_IN).featureCount() == 30
    keep_fit(fitted, FIT, "again")
    assert error_of() < 1e-6
    assert len(ProjectFits.of(fitted).damaged) == 1  # it is never thrown away unasked


def test_a_fit_within_one_datum_warns_and_is_not_kept(project):
    given = {"SOURCE_POINTS": named(5254, TARGET + 0.3), "TARGET_POINTS": named(5254, TARGET)}
    run("fitdatum", log := Log(), **given, SET_AS_PROJECT_FIT=True)
    assert ["Both sides are on TUREF" in warning for warning in log.warnings] == [True]
    assert listed_fits(project) == []


def test_a_list_on_the_wrong_datum_is_suspected_before_the_fit(tmp_path):
    write_fit(FIT, tmp_path / "site.json")
    (tmp_path / "a.ncn").write_text("P1 421000.00 4540000.00 10.00\n")
    with pytest.raises(QgsProcessingException, match=r"EPSG:5254.*Check that CRS first"):
        run(
            "importpoints",
            INPUT=tmp_path / "a.ncn",
            SOURCE_CRS="EPSG:5254",
            FIT=tmp_path / "site.json",
        )


def test_a_window_is_told_how_data_will_move(fitted):
    def briefly(code, use_fits=True):
        ends = Crs(f"EPSG:{code}"), Crs("EPSG:5254")
        return describe_operation(fitted, *ends, *INSIDE.T, use_fits).operation.briefly()

    assert briefly(5253) == "Exact"
    assert briefly(2320) == "By the fit “Şantiye <1>”, to 0.000 m"
    assert briefly(2320, use_fits=False) in ("By EPSG, to 2 m", "By EPSG, to 2.1 m")


@pytest.mark.parametrize("destination", ["{}/a.gpkg", "ogr:dbname='{}/a.gpkg' table=\"t\" (geom)"])
def test_a_geopackage_says_how_it_was_made_and_passes_that_on(fitted, tmp_path, destination):
    given = {"INPUT": points(2320, *INSIDE), "OUTPUT": destination.format(tmp_path)}
    for opted, operation in ((True, "the project's fit “Şantiye <1>”"), (False, "ED50 to")):
        path = run("reproject", **given, TARGET_CRS="EPSG:5254", USE_PROJECT_FIT=opted)["OUTPUT"]
        (line,) = QgsVectorLayer(path).metadata().history()
        assert line.startswith(f"Tek Dilim {plugin_version()}, tekdilim:reproject, 20")
        assert "From ED50 / TM30 (EPSG:2320) to TUREF / TM30 (EPSG:5254)." in line
        assert operation in line
        assert "accuracy about" in line
    with closing(sqlite3.connect(tmp_path / "a.gpkg")) as package:
        assert "EPSG:2320" in str(package.execute("SELECT metadata FROM gpkg_metadata").fetchall())
    first, second = output("reproject", INPUT=path).metadata().history()
    assert first == line
    assert "(exact)" in second


@pytest.mark.parametrize(
    "name", ["job.zip.0.gpkg", "job.zip files/a.gpkg", "a.gz.gpkg", "iş #1.GPKG"]
)
def test_a_geopackage_of_any_name_holds_its_history(tmp_path, name):
    run("reproject", log := Log(), INPUT=points(5254, *TRUTH), OUTPUT=tmp_path / name)
    assert not log.warnings
    with closing(sqlite3.connect(tmp_path / name)) as package:
        assert "EPSG:5254" in str(package.execute("SELECT metadata FROM gpkg_metadata").fetchall())


@pytest.mark.parametrize(("shift", "is_outside"), [(0, False), (30_000, True)])
def test_a_history_says_where_the_fits_accuracy_does_not_hold(fitted, tmp_path, shift, is_outside):
    path = tmp_path / "a.gpkg"
    run("reproject", INPUT=points(2320, *(INSIDE + shift)), OUTPUT=path, **OPTED_IN)
    (line,) = QgsVectorLayer(str(path)).metadata().history()
    assert "Şantiye" in line
    assert ("outside the common points" in line) == is_outside
