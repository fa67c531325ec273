"""Both algorithms read a book alike, and the adjustment takes what surveyors adjust besides."""

from pathlib import Path

import pytest
from languages import in_turkish
from layers import DATA, Log, column, layer, output, run
from qgis.core import QgsApplication, QgsProcessingException, QgsSettings, QgsVectorLayer
from reference import assert_close
from runs.network import adjustnetwork as example

from tekdilim.algorithms.survey.reduceobservations import observing

BOOKS = DATA / "observations"
BOTH = ("adjustnetwork", "reduceobservations")
MARKS = [("PointZ (500000 4400000 900)", "A"), ("PointZ (500000 4400500 905)", "B")]


def settings(**options):
    known = layer(
        "PointZ", 5255, *MARKS, ("PointZ (500300 4400000 890)", "C"), fields="name:string"
    )
    return {
        "POINTS": known,
        "GEOID_MODEL": 1,
        "TARGET_CRS": "EPSG:5255",
        "ANGLE_UNIT": 1,
        **options,
    }


def places(result):
    names = column(result, "name" if "name" in result.fields().names() else "target")
    return list(zip(names, zip(*(column(result, one) for one in ("east", "north", "height")))))


def written(tmp_path, *lines):
    (tmp_path / "book.csv").write_text("\n".join(lines), "utf-8")
    return tmp_path / "book.csv"


def assert_alike(book, names, **given):
    adjusted, reduced = (places(output(one, INPUT=book, **given)) for one in BOTH)
    wanted = [(name, place) for name, place in reduced if name in names]
    assert {name for name, _ in wanted} == set(names)
    assert_close([place for _, place in wanted], [dict(adjusted)[name] for name, _ in wanted], 1e-4)


def test_a_hillside_is_adjusted_in_its_own_unit():
    result = output("adjustnetwork", INPUT=BOOKS / "hillside.csv", **settings())
    assert_close(dict(places(result))["P1"], (500118.469, 4400000.000, 880.999), 6e-4)


def test_raw_faces_and_blank_cells_are_read_alike():
    assert_alike(BOOKS / "faces_and_blanks.csv", ["P1", "P2"], **settings())


def test_a_steep_sight_under_a_sloping_geoid_is_reduced_alike():
    known = layer("PointZ", 5254, ("PointZ (517940 4029935 800)", "S"), fields="name:string")
    given = settings(POINTS=known, TARGET_CRS="EPSG:5254", ANGLE_UNIT=0)
    assert_alike(BOOKS / "steep_sight.csv", ["P"], **given)


@pytest.mark.parametrize(
    "lines",
    [
        ["station,target,direction", "A,B,37", "A,P,150"],
        ["station,target,angle", "A,B,37", "A,P,150"],
        ["station,target,direction", "A,P,150", "A,B,37", "A,C,137.003"],
        ["station,backsight,target,direction", "A,B,B,37", "A,B,P,150", "A,B,B,90", "A,B,P,203"],
        ["station,backsight,target,angle", "A,B,B,37", "A,B,P,150"],
        ["station,backsight,target,direction,angle", "A,B,P,150,113"],
        ["station,set,target,direction", "A,1,B,37", ",,X,9", ",2,C,0", ",,P,13"],
        ["station,target,direction,azimuth", "A,B,37,", "A,X,9,", "A,P,,113"],
    ],
)
def test_every_form_of_orientation_is_read_alike(tmp_path, lines):
    ends = (",97,120" if "P" in line or "X" in line else ",," for line in lines[1:])
    rows = [line + end for line, end in zip(lines[1:], ends)]
    assert_alike(written(tmp_path, lines[0] + ",zenith,slope", *rows), ["P"], **settings())


def test_a_long_book_is_reduced_in_parts_that_keep_their_zeros(tmp_path, monkeypatch):
    rows = [f"A,{n // 4},{n % 4 or 'B'},{37 * n},97,{50 + n}" for n in range(10)]
    book = written(tmp_path, "station,set,target,direction,zenith,slope", *rows)
    whole = places(output("reduceobservations", INPUT=book, **settings()))
    monkeypatch.setattr(observing, "_PART", 2)
    assert places(output("reduceobservations", INPUT=book, **settings())) == whole
    monkeypatch.setattr(observing, "MOST_IN_SET", 3)
    with pytest.raises(QgsProcessingException, match="3 rows at most"):
        run("reduceobservations", INPUT=book, **settings())


def test_a_set_that_nothing_orients_gives_no_points(tmp_path):
    rows = "A,1,B,0,,", "A,1,P,100,100,50", "A,2,Q,100,100,50"
    book, log = written(tmp_path, "station,set,target,direction,zenith,slope", *rows), Log()
    assert dict(places(output("reduceobservations", log, INPUT=book, **settings())))["Q"][0] is None
    assert "Line 4: This set has no backsight" in log.warnings[0]
    assert "Q" not in dict(places(output("adjustnetwork", INPUT=book, **settings())))


def test_coordinates_beside_the_readings_are_no_distances():
    given, log = example(None), Log()
    found = output("adjustnetwork", log, **{**given, "INPUT": BOOKS / "book_with_Y_m.csv"})
    assert (places(found), log.warnings) == (places(output("adjustnetwork", **given)), [])


@pytest.mark.parametrize("algorithm", BOTH)
def test_an_empty_book_stops(algorithm):
    with pytest.raises(QgsProcessingException, match="no readings"):
        run(algorithm, INPUT=BOOKS / "empty_book.csv", **settings())


@pytest.mark.parametrize(
    ("titles", "cells", "sigma"),
    [
        ("from,to,dh,level", "250", 0.001),
        ("from,to,dh,Length (km)", "0.25", 0.001),
        ("DN,BN,Kot farkı,Hat uzunluğu", "250", 0.001),
        ("from,to,dh,sd_dh (mm)", "2.5", 0.0025),
    ],
)
@pytest.mark.parametrize("kind", ["None", "Point"])
def test_levelling_from_a_benchmark_with_no_position(tmp_path, titles, cells, sigma, kind):
    book, log = written(tmp_path, titles, f"RS,1,1.250,{cells}", f"1,RS,-1.252,{cells}"), Log()
    crs = 5255 if kind == "Point" else None
    known = layer(kind, crs, (None, "RS", 100.0), fields="name:string height:double")
    files = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT", "OBSERVATIONS", "ELLIPSES")}
    results = run("adjustnetwork", log, INPUT=book, POINTS=known, **files)
    results |= {name: QgsVectorLayer(str(path)) for name, path in files.items()}
    assert_close(column(results["OUTPUT"], "height"), [100, 101.251], 1e-9)
    assert all(feature.geometry().isEmpty() for feature in results["OUTPUT"].getFeatures())
    assert_close(column(results["OBSERVATIONS"], "sigma"), [sigma] * 2, 1e-12)
    assert_close(results["HEIGHT_SIGMA0"], 0.001 * 2**0.5 / sigma, 1e-6)
    assert "101.2510" in Path(results["REPORT"]).read_text("utf-8")
    assert log.warnings == []


def test_a_mixed_book_with_its_own_deviations_and_a_check_shot(tmp_path):
    book = written(
        tmp_path,
        "station,target,direction,zenith,slope,dh,sd_direction (cc),sd_distance,sd_dh",
        "A,B,0,,,,20,,",
        "A,P,100,100,120,,30,0.004,",
        "A,1000,100,100,120.003,,,,",
        "P,RS,,,,2.5,,,0.001",
    )
    results = run("adjustnetwork", INPUT=book, OBSERVATIONS="memory:", **settings())
    assert_close(column(results["OBSERVATIONS"], "sigma")[:3], [0.002, 0.003, 0.004], 1e-9)
    found = dict(places(results["OUTPUT"]))
    assert (found["RS"][0], found["RS"][2] - found["P"][2]) == (None, pytest.approx(2.5))
    page = Path(results["REPORT"]).read_text("utf-8")
    assert all(text in page for text in ("Check shots", "1000 − P (3; 0; 0)", "Levelled height"))
    assert "nan" not in page


def test_a_total_stations_computed_height_difference_is_not_levelled(tmp_path):
    book = written(tmp_path, "station,target,azimuth,zenith,slope,Kot farkı", "A,P,100,100,50,7")
    assert_close(dict(places(output("adjustnetwork", INPUT=book, **settings())))["P"][2], 900, 1e-3)


def test_known_points_take_their_deviations_from_fields_or_parameters(tmp_path):
    book = written(tmp_path, "station,target,direction,level", "A,B,0,500.12", "A,P,100,50")
    fields = "name:string sd_east:double sd_north:double"
    known = layer("PointZ", 5255, (*MARKS[0], 0.01, 0.01), (*MARKS[1], None, None), fields=fields)

    def shifts(**options):
        given = settings(POINTS=known, LOCAL_GRID=True, SD_DISTANCE=0.01, SD_PPM=0, SD_CENTRING=0)
        return column(output("adjustnetwork", INPUT=book, **given, **options), "d_north")[:2]

    assert shifts(SD_CONTROL=20) == [0, 0]
    assert_close(shifts(WEIGHTED_CONTROL=True), [-0.12, 0], 1e-5)
    assert_close(shifts(WEIGHTED_CONTROL=True, SD_CONTROL=20), [-0.024, 0.096], 1e-5)
    with pytest.raises(QgsProcessingException, match="SD_CONTROL"):
        run("adjustnetwork", INPUT=book, **settings(WEIGHTED_CONTROL=True))


def test_dialogs_start_on_gon_in_turkish_and_then_on_the_last_unit():
    def dialog():
        return QgsApplication.processingRegistry().createAlgorithmById("tekdilim:adjustnetwork")

    def units():
        algorithm = dialog()
        unit = algorithm.parameterDefinition("ANGLE_UNIT")
        return unit.defaultValueForGui(), unit.defaultValue()

    QgsSettings().remove("tekdilim/units/dialog_angle")
    assert units() == (0, 0)
    with in_turkish():
        assert units() == (1, 0)
        dialog().preprocessParameters({"ANGLE_UNIT": 0})
        assert units() == (0, 0)
    dialog().preprocessParameters({"ANGLE_UNIT": 1})
    assert units() == (1, 0)
    QgsSettings().remove("tekdilim/units/dialog_angle")
