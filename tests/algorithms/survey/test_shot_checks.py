"""Reduced shots are compared with the known points, and with each other."""

import pytest
from layers import Log, column, layer, output

from tekdilim.algorithms.survey.reduceobservations import observing

# On the central meridian and near the ellipsoid, so the grid's lengths are the ground's.
MARKS = {"A": "500000 4400000 1", "B": "500000 4400100 1", "C": "500300 4400000 1"}
BACKSIGHT = "A,B,0,100,100"


@pytest.fixture
def reduced(tmp_path):
    def reduce(*rows):
        book, log = tmp_path / "book.csv", Log()
        book.write_text("\n".join(["station,target,direction,zenith,slope", *rows]), "utf-8")
        marks = [(f"PointZ ({place})", name) for name, place in MARKS.items()]
        known = layer("PointZ", 5255, *marks, fields="name:string")
        given = {"GEOID_HEIGHT": 0, "TARGET_CRS": "EPSG:5255", "ANGLE_UNIT": 1}
        return output("reduceobservations", log, INPUT=book, POINTS=known, **given), log.warnings

    return reduce


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("A,C,0,100,100", "known point C by 200.000 m in position"),  # a mistyped backsight
        ("A,B,0,100,105", "known point B by 5.000 m in position"),
        ("A,B,0,90,100", "and 15.644 m in height"),  # degrees, read as gon
        ("A,B,0,99.8,100", "and 0.315 m in height"),
    ],
)
def test_a_shot_that_misses_a_known_point_warns(reduced, row, expected):
    points, warnings = reduced(row, "A,1,50,100,20")
    (warning,) = (one for one in warnings if "misses" in one)
    assert warning.startswith("Line 2: ")
    assert expected in warning
    assert None not in column(points, "east")


def test_centimetres_repeats_and_nameless_shots_do_not_warn(reduced):
    rows = ["A,1,50,100,20", "A,1,50.05,100,20.03", "A,,70,100,9", "A,,90,100,40"]
    assert reduced(BACKSIGHT, "A,C,100,100.01,300.08", *rows)[1] == []


def test_two_points_under_one_name_warn_even_in_different_parts(reduced, monkeypatch):
    monkeypatch.setattr(observing, "_PART", 1)
    _, warnings = reduced(BACKSIGHT, "A,1,100,100,30", "B,A,0,100,100", "B,1,300,100,30")
    assert len(warnings) == 1
    assert warnings[0].startswith("Line 5: 1 differs from its first shot (Line 3) by 100.000 m")


@pytest.mark.parametrize("backsight", ["A,B,0,,", "A,B,0,100,", "A,B,0,100,0"])
def test_an_angle_alone_is_no_failure(reduced, backsight):
    points, warnings = reduced(backsight, "A,1,100,100,30", "A,TOWER,70,95,")
    assert warnings == ["Line 4: It has no slope distance, so it gives no point."]
    assert column(points, "east") == [None, pytest.approx(500030, abs=1e-4), None]


def test_a_distance_without_its_zenith_angle_still_fails(reduced):
    assert "Feature ids: 3." in reduced(BACKSIGHT, "A,1,100,,30")[1][0]
