"""A fault ends in a clear message or a right result. It harms no input and leaves no half."""

import json
import os
import resource
import shutil
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pytest
from background import Background
from layers import Log, column, coordinates, crs, layer, output, points, run
from qgis.core import (
    QgsGeometry,
    QgsLineString,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsVectorLayer,
)
from reference import LENGTH, assert_close

from tekdilim.core import system
from tekdilim.gis.crs.systems import wkt_of
from tekdilim.gis.gdal_errors import gdal_messages
from tekdilim.gis.reading.layers import BATCH_FEATURES
from tekdilim.scripts.samples import write_layer

COUNT = 2 * BATCH_FEATURES + 100


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    made = {
        kind: write_layer(folder / f"{kind}.gpkg", kind, COUNT) for kind in ("points", "parcels")
    }
    made["list"] = run("exportpoints", INPUT=made["points"], OUTPUT=folder / "list.csv")["OUTPUT"]
    return made


def streaming(samples):
    """Each kind of output: the algorithm, its inputs and a file ending."""
    return {
        "gpkg": ("reproject", {"INPUT": samples["points"]}, "gpkg"),
        "shp": ("reproject", {"INPUT": samples["parcels"]}, "shp"),
        "merge": ("mergezones", {"LAYERS": [samples["points"]]}, "fgb"),
        "sides": ("reducelines", {"INPUT": samples["parcels"]}, "gpkg"),
        "import": ("importpoints", {"INPUT": samples["list"], "SOURCE_CRS": crs("tutm")}, "gpkg"),
        "export": ("exportpoints", {"INPUT": samples["points"]}, "csv"),
        "raster": ("distortionmap", {}, "tif"),
    }


CASES = list(streaming(dict.fromkeys(("points", "parcels", "list"))))


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in Path(folder).iterdir()}


def cancelling():
    log = Log()
    log.progressChanged.connect(lambda progress: progress > 10 and log.cancel())
    return log


@contextmanager
def disk_of(size):
    """The kernel refuses to grow any file past a size, as it does on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("case", CASES)
def test_cancelling_midway_keeps_the_old_file(samples, tmp_path, case):
    algorithm, inputs, ending = streaming(samples)[case]
    (tmp_path / f"out.{ending}").write_text("earlier work")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run(algorithm, cancelling(), **inputs, OUTPUT=tmp_path / f"out.{ending}")
    assert contents(tmp_path) == {f"out.{ending}": b"earlier work"}


def test_cancelling_keeps_the_old_table(samples, tmp_path):
    package = tmp_path / "all.gpkg"
    destination = f"ogr:dbname='{package}' table=\"yol\" (geom)"
    run("reproject", INPUT=points(5255, (5e5, 44e5)), OUTPUT=destination)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("reproject", cancelling(), INPUT=samples["points"], OUTPUT=destination)
    assert QgsVectorLayer(str(package)).dataProvider().subLayerCount() == 1
    assert QgsVectorLayer(f"{package}|layername=yol").featureCount() == 1
    assert output("reproject", INPUT=samples["points"], OUTPUT=destination).featureCount() == COUNT


@pytest.mark.parametrize("share", [0.3, 0.999])
@pytest.mark.parametrize("case", CASES)
def test_a_full_disk_is_an_error_even_at_the_last_write(samples, tmp_path, case, share):
    algorithm, inputs, ending = streaming(samples)[case]
    run(algorithm, **inputs, OUTPUT=tmp_path / f"out.{ending}")
    before = contents(tmp_path)
    with (
        disk_of(int(max(map(len, before.values())) * share)),
        pytest.raises(QgsProcessingException, match=r"(?s)Could not write.*free space") as failure,
    ):
        run(algorithm, **inputs, OUTPUT=tmp_path / f"out.{ending}")
    assert "unfinished" not in str(failure.value)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("case", CASES)
def test_an_unwritable_destination(samples, tmp_path, case):
    algorithm, inputs, ending = streaming(samples)[case]
    (tmp_path / "file").write_text("not a folder")
    with pytest.raises(QgsProcessingException, match=r"Could not write.*Check the path"):
        run(algorithm, **inputs, OUTPUT=tmp_path / "file" / f"out.{ending}")


def test_a_row_that_the_format_refuses_is_an_error(tmp_path):
    too_many = " ".join(f"f{number}:integer" for number in range(2001))  # SQLite's limit is 2,000
    source = layer("Point", 5255, "Point (5e5 44e5)", fields=too_many)
    with pytest.raises(QgsProcessingException, match="can hold these fields") as failure:
        run("reproject", INPUT=source, OUTPUT=tmp_path / "a.gpkg")
    assert "free space" not in str(failure.value)
    assert "unfinished" not in str(failure.value)
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("ending", "part"), [("shp", "shp"), ("shp", "dbf"), ("gpkg", "gpkg"), ("fgb", "fgb")]
)
def test_a_truncated_input(samples, tmp_path, ending, part):
    path = run("native:savefeatures", INPUT=samples["parcels"], OUTPUT=tmp_path / f"in.{ending}")[
        "OUTPUT"
    ]
    os.truncate(tmp_path / f"in.{part}", (tmp_path / f"in.{part}").stat().st_size * 3 // 4)
    with pytest.raises(
        QgsProcessingException, match=r"cut short|could not be opened|Could not load"
    ):
        run("reproject", INPUT=path, OUTPUT=tmp_path / "out.gpkg")
    assert not (tmp_path / "out.gpkg").exists()


def test_output_equal_to_input(samples, tmp_path, project):
    path, listed = shutil.copy(samples["points"], tmp_path), shutil.copy(samples["list"], tmp_path)
    (tmp_path / "link.gpkg").symlink_to(path)
    original = Path(path).read_bytes()
    selection = QgsProcessingFeatureSourceDefinition(
        project.addMapLayer(QgsVectorLayer(path)).id(), True
    )
    for algorithm, parameters in [
        ("reproject", {"INPUT": path, "OUTPUT": path}),
        ("reproject", {"INPUT": selection, "OUTPUT": tmp_path / "link.gpkg"}),
        ("reproject", {"INPUT": path, "OUTPUT": path.removesuffix(".gpkg")}),
        ("reproject", {"INPUT": path, "OUTPUT": f"ogr:dbname='{path}' table=\"POINTS\" (geom)"}),
        (
            "reproject",
            {"INPUT": path, "OUTPUT": tmp_path / "a.gpkg", "FAILED": tmp_path / "a.gpkg"},
        ),
        ("mergezones", {"LAYERS": [samples["points"], path], "OUTPUT": path}),
        ("importpoints", {"INPUT": listed, "SOURCE_CRS": crs("tutm"), "REJECTS": listed}),
        ("exportpoints", {"INPUT": path, "OUTPUT": path}),
    ]:
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            run(algorithm, **parameters)
    assert Path(path).read_bytes() == original
    assert Path(listed).read_bytes() == Path(samples["list"]).read_bytes()


@pytest.mark.parametrize("bad", [np.nan, np.inf, -1e308])
@pytest.mark.parametrize("source", [5255, 2321, 4326, 3857])
def test_nan_and_infinite_coordinates(source, bad):
    x, y = coordinates(
        output(
            "native:reprojectlayer",
            INPUT=points(4326, (33, 40), (33.1, 40)),
            TARGET_CRS=crs(source),
        )
    ).T
    lines = layer(
        "LineString",
        source,
        *(QgsGeometry(QgsLineString(list(x), [y[0], end])) for end in (y[1], bad)),
    )
    result = run("reproject", INPUT=lines)
    assert (result["OUTPUT"].featureCount(), result["FAILED_COUNT"]) == (1, 1)
    for rows in (0, 1):
        log = Log()
        assert [
            length is None
            for length in column(output("reducelines", log, INPUT=lines, ROWS=rows), "s_ell")
        ] == [False, True]
        assert "Feature ids: 2." in log.text


@pytest.mark.parametrize("kind", ["file", "memory", "selection", "merge"])
def test_a_layer_removed_during_a_run(samples, project, kind):
    source = (
        QgsVectorLayer(samples["points"])
        if kind != "memory"
        else output("reproject", INPUT=samples["points"])
    )
    project.addMapLayer(source).selectAll()
    chosen = QgsProcessingFeatureSourceDefinition(source.id(), kind == "selection")
    job = (
        Background(project, "mergezones", LAYERS=[source.id()])
        if kind == "merge"
        else Background(project, "reproject", INPUT=chosen)
    )
    job.start()
    project.removeMapLayer(source)
    assert job.output().featureCount() == COUNT


def test_neither_failed_nor_waiting_runs_hold_a_files_connections(samples, project):
    source, failures = project.addMapLayer(QgsVectorLayer(samples["points"])), []
    for _ in range(8):
        with pytest.raises(QgsProcessingException, match="Cancelled") as failure:
            run("reproject", cancelling(), INPUT=source)
        failures.append(failure)
    waiting = [Background(project, "reproject", INPUT=source) for _ in range(8)]
    for job in waiting:
        job.start()
    assert [job.output().featureCount() for job in waiting] == [COUNT] * 8


def test_two_algorithms_at_once_again_and_again(samples, project, tmp_path):
    hayford = crs(system("lcc", "ED50"))
    expected = coordinates(
        output("native:reprojectlayer", INPUT=samples["points"], TARGET_CRS=hayford)
    )
    areas = column(output("reduceareas", INPUT=samples["parcels"], DATUM=1), "a_ell")
    for turn in range(8):
        first = Background(
            project,
            "reproject",
            INPUT=samples["points"],
            TARGET_CRS=hayford,
            OUTPUT=str(tmp_path / f"{turn}.gpkg"),
        )
        second = Background(project, "reduceareas", INPUT=samples["parcels"], DATUM=1)
        first.start()
        second.start()
        assert_close(coordinates(first.output()), expected, LENGTH)
        assert column(second.output(), "a_ell") == areas


@pytest.mark.parametrize("ending", ["gpkg", "shp", None])
def test_awkward_names_stay_text(tmp_path, ending):
    name, title = 'Şişli "İ" <b>&\'ğ', "ığ'<i>"
    source = layer("Point", 5255, ("Point (5e5 44e5)", name), fields="x:string", name=name)
    source.dataProvider().renameAttributes({0: title})
    source.updateFields()
    destination = tmp_path / f"Çağ 'a' <b>&.{ending}" if ending else "memory:"
    merged = output(
        "mergezones",
        LAYERS=[source],
        TARGET_CRS=system("tutm", name=name).to_wkt(),
        OUTPUT=destination,
    )
    assert column(merged, title) == column(merged, "src_layer") == [name]
    assert_close(
        coordinates(output("reproject", INPUT=merged, TARGET_CRS="EPSG:5255")),
        [(5e5, 44e5)],
        LENGTH,
    )
    if ending is None:
        assert name.replace('"', '""') in wkt_of(merged.crs())


def test_turkish_field_names_and_every_kind_of_loss_in_a_shapefile(tmp_path):
    rows = [("Point (5e5 44e5)", "x" * 300, 1.0), *[("Point (5e5 44e5)", "a", 1e25)] * 3]
    source, log = layer("Point", 5255, *rows, fields="a:string(400) b:double"), Log()
    source.dataProvider().renameAttributes({0: "Yüzölçümü", 1: "Yüzölçümü 2"})
    source.updateFields()
    result = output("reproject", log, INPUT=source, OUTPUT=tmp_path / "a.shp")
    assert result.fields().names() == ["Yüzölç", "Yüzöl_1"]
    assert "truncated" in log.text
    assert log.text.count("not successfully written") == 1


def test_a_message_from_gdal_that_is_not_utf_8_still_arrives(tmp_path):
    source = layer("Point", 5255, fields="a:string")
    source.dataProvider().renameAttributes({0: "aaaaaaaaaüü"})  # GDAL cuts the first ü in half
    source.updateFields()
    with gdal_messages() as messages:
        run("native:savefeatures", INPUT=source, OUTPUT=tmp_path / "a.shp")
    assert "aaaaaaaaa?" in messages.warnings[-1]


def test_a_value_that_cannot_be_read_is_reported(tmp_path):
    path, log = write_layer(tmp_path / "in.gpkg", "points", 3), Log()
    with closing(sqlite3.connect(path)) as database:
        database.execute("ALTER TABLE points ADD COLUMN surveyed DATE DEFAULT 'last spring'")
    assert output("reproject", log, INPUT=path).featureCount() == 3
    assert log.text.count("last spring") == 1


def test_one_damaged_record_in_the_middle_of_an_input(samples, tmp_path):
    path = run("native:savefeatures", INPUT=samples["parcels"], OUTPUT=tmp_path / "in.shp")[
        "OUTPUT"
    ]
    with Path(path).open("r+b") as stream:
        stream.seek(100 + 152 * 3000 + 48)  # a record's number of points
        stream.write(b"\xff\xff\xff\x0f")
    with pytest.raises(QgsProcessingException, match="damaged"):
        run("reproject", INPUT=path)


def points_with_a_bad_date(path, geometry, row):
    """Three points. The second has this geometry, and the given row a date that draws a warning."""
    write_layer(path, "points", 3)
    with closing(sqlite3.connect(path)) as database, database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for (name,) in triggers.fetchall():  # they call functions that only GDAL has
            database.execute(f'DROP TRIGGER "{name}"')
        database.execute("ALTER TABLE points ADD COLUMN surveyed DATE")
        database.execute("UPDATE points SET surveyed = 'last spring' WHERE fid = ?", [row])
        database.execute("UPDATE points SET geom = ? WHERE fid = 2", [geometry])
    return str(path)


@pytest.mark.parametrize("row", [1, 2, 3])
def test_a_warning_does_not_hide_a_damaged_geometry(row, tmp_path):
    with pytest.raises(QgsProcessingException, match="damaged"):
        run("reproject", INPUT=points_with_a_bad_date(tmp_path / "in.gpkg", b"GP rubbish", row))


@pytest.mark.parametrize("row", [1, 2, 3])
def test_a_warning_does_not_make_a_null_geometry_damage(row, tmp_path):
    result = output("reproject", INPUT=points_with_a_bad_date(tmp_path / "in.gpkg", None, row))
    assert [feature.hasGeometry() for feature in result.getFeatures()] == [True, False, True]


def test_a_missing_z_in_a_shapefile(tmp_path):
    with pytest.raises(QgsProcessingException, match="missing Z"):
        run(
            "mergezones",
            LAYERS=[points(5252, (33, 40)), points(5252, (33, 40, 9))],
            OUTPUT=tmp_path / "a.shp",
        )


def test_numbers_given_as_text_are_read_or_refused_and_never_zero():
    source = points(5252, (33, 40))
    assert (
        output("reproject", INPUT=source, LON_0="33°30′", X_0="500000,5")
        .crs()
        .description()
        .endswith("(x_0=500000.5, lon_0=33.5)")
    )
    for name, text in (("LON_0", "abc"), ("X_0", "500,000"), ("HEIGHT", "9 m")):
        with pytest.raises(QgsProcessingException, match=name):
            run("pointfactors", INPUT=source, **{name: text})


def test_a_geocentric_crs_is_refused_at_either_end():
    for source, target in (
        (points(5250, (4237209, 2446353, 4077985)), 5254),
        (points(5254, (42e4, 454e4)), 4978),
    ):
        with pytest.raises(QgsProcessingException, match="geocentric"):
            run("reproject", INPUT=source, TARGET_CRS=crs(target))


def test_a_line_hidden_among_polygons_gets_no_area(tmp_path):
    ring = [[30, 40], [31, 40], [31, 41], [30, 40]]
    shapes = [
        {"type": "Polygon", "coordinates": [ring]},
        {"type": "LineString", "coordinates": ring[:3]},
    ]
    features = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes]
    (tmp_path / "a.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    with pytest.raises(QgsProcessingException, match="does not take"):
        run("reduceareas", INPUT=tmp_path / "a.geojson")
