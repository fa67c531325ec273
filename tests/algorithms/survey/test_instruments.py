"""One survey in every instrument's format gives the coordinates that its table gives."""

import pytest
from instrument_files import FILES, KNOWN, PLACES, table, written
from layers import Log, column, layer, output
from qgis.core import QgsProcessingException, QgsVectorLayer
from reference import assert_close

every_format = pytest.mark.parametrize("name", FILES)


def places(algorithm, source, log=None, **options):
    rows = [("PointZ ({} {} {})".format(*PLACES[name]), name) for name in KNOWN]
    known = layer("PointZ", 5253, *rows, fields="name:string")
    given = {"POINTS": known, "GEOID_HEIGHT": 0, "TARGET_CRS": "EPSG:5253", **options}
    result = output(algorithm, log, INPUT=source, **given)
    names = column(result, "name" if algorithm == "adjustnetwork" else "target")
    return names, list(zip(*(column(result, one) for one in ("east", "north", "height"))))


@every_format
@pytest.mark.parametrize("algorithm", ["adjustnetwork", "reduceobservations"])
def test_the_files_own_units_and_faces_give_the_tables_coordinates(tmp_path, algorithm, name):
    raw = {"RAW_FACES": True} if algorithm == "reduceobservations" else {}
    book, plain, log = written(tmp_path, table(), "book.csv"), Log(), Log()
    names, expected = places(algorithm, book, plain, ANGLE_UNIT=1, **raw)
    # The readings are rounded to 16″, over up to 2 km.
    assert_close(expected, [PLACES[name] for name in names], 0.2)
    found_names, found = places(algorithm, written(tmp_path, FILES[name]), log, ANGLE_UNIT=0)
    assert found_names == names
    assert_close(found, expected, 1e-5)
    assert len(log.warnings) == len(plain.warnings)


def test_a_file_that_qgis_opens_as_a_layer_is_read_as_the_instruments(tmp_path):
    path = written(tmp_path, FILES["nikon"], "job.csv")
    loaded = QgsVectorLayer(str(path), "job")
    assert loaded.isValid()
    assert places("adjustnetwork", loaded, STATION_FIELD="CO") == places("adjustnetwork", path)
    loaded.setSubsetString("\"CO\" = 'SS'")
    with pytest.raises(QgsProcessingException, match="Nikon RAW file is read whole"):
        places("adjustnetwork", loaded)


def test_the_log_names_unread_records_and_a_stop_names_the_files_line(tmp_path):
    log = Log()
    places("adjustnetwork", written(tmp_path, [*FILES["rw5"], "OF,AR90.0000"]), log)
    assert f"1 × “OF” (from line {len(FILES['rw5']) + 1})" in log.warnings[0]
    lines = [*FILES["rw5"], "SS,OPD,FP9,AR10.0000,ZE90.0000,SD-5"]
    with pytest.raises(QgsProcessingException, match=f"Line {len(lines)}: Slope distance"):
        places("adjustnetwork", written(tmp_path, lines))


@pytest.mark.parametrize("name", [name for name in FILES if name != "gsi8"])
def test_coordinate_records_are_imported(tmp_path, name):
    log, crs = Log(), {"SOURCE_CRS": "EPSG:5253", "TARGET_CRS": "EPSG:5253"}
    result = output("importpoints", log, INPUT=written(tmp_path, FILES[name]), **crs)
    assert column(result, "name") == list(KNOWN)
    vertices = [row.geometry().vertexAt(0) for row in result.getFeatures()]
    assert_close([(v.x(), v.y(), v.z()) for v in vertices], [PLACES[n] for n in KNOWN], 1e-4)
    assert "not imported: P, Q, S, R" in log.warnings[0]


def test_a_file_without_what_is_asked_for_says_so(tmp_path):
    with pytest.raises(QgsProcessingException, match="GSI file holds no coordinates"):
        output("importpoints", INPUT=written(tmp_path, FILES["gsi8"]), SOURCE_CRS="EPSG:5253")
    with pytest.raises(QgsProcessingException, match="GSI file holds no observations"):
        places("reduceobservations", written(tmp_path, FILES["gsi16"][:4]))
