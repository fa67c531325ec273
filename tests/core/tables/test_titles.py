"""A unit or a sign in a title means the same in a point list and in a field book."""

import math

import pytest
from readers import grade_degrees, read_book, read_list

from tekdilim.core import TekDilimError
from tekdilim.core.fieldbooks.titles import VOCABULARY
from tekdilim.core.tables.text import TextFile


@pytest.fixture
def file_of(tmp_path):
    def file_of(text):
        (tmp_path / "a.txt").write_text(text, "utf-8")
        return TextFile(tmp_path / "a.txt")

    return file_of


@pytest.mark.parametrize("unit", ["m", "metre", "meter", "metres", "Meters"])
def test_metres(file_of, unit):
    text = f"Name;Height ({unit});E ({unit});N ({unit})\nP1;85.25;420000.5;4540000.5"
    log = []
    (point,) = read_list(file_of(text), inform=log.append)
    assert (point.east, point.north, point.height) == (420000.5, 4540000.5, 85.25)
    assert "by their titles" in log[-1]
    book = f"station;angle;Slope ({unit});hi ({unit})\nA;45.5;120.5;1.55"
    assert read_book(file_of(book)) == [("A", 45.5, 120.5, 1.55)]


@pytest.mark.parametrize("unit", ["ft", "feet", "foot", "ftUS", "yd", "dm"])
def test_another_length_is_never_taken_for_metres(file_of, unit):
    with pytest.raises(TekDilimError, match="names the unit"):
        read_list(file_of(f"Name;Easting ({unit});Northing ({unit})\nP1;420000.5;4540000.5"))
    with pytest.raises(TekDilimError, match="not in metres"):
        read_book(file_of(f"station;angle;slope;hi ({unit})\nA;45.5;120.5;5.1"))


@pytest.mark.parametrize("unit", ["°", "º", "deg", "degree", "degrees", "derece"])
def test_degrees(file_of, unit):
    # East of 36° only the titles tell the two apart. Z in degrees is a zenith angle.
    text = f"Name;L ({unit});B ({unit});Z ({unit})\nP1;38.987654;37.876543;89.5"
    (point,) = read_list(file_of(text), True, grade_degrees)
    assert (point.east, point.north, math.isnan(point.height)) == (38.987654, 37.876543, True)
    assert read_book(file_of(f"station;Angle ({unit});slope\nA;45.5;120.5"))[0][1] == 45.5


@pytest.mark.parametrize("unit", ["gon", "grad", "g", "gr"])
def test_gon_is_never_taken_for_degrees(file_of, unit):
    text = f"Name;Boylam ({unit});Enlem ({unit})\nP1;32.5;42.5"
    settings = {}
    if len(unit) < 3:  # in a list, g may be güney
        with pytest.raises(TekDilimError, match=r"gon.*ANGLES"):
            read_list(file_of(text), True, grade_degrees)
        assert read_list(file_of(text), True, grade_degrees, angles="degrees")[0].east == 32.5
        settings = {"angles": "gon"}
    (point,) = read_list(file_of(text), True, grade_degrees, **settings)
    assert (point.east, point.north) == pytest.approx((29.25, 38.25))
    book = f"station;Angle ({unit});slope\nA;50;120.5"
    assert read_book(file_of(book), in_gon=True)[0][1] == pytest.approx(45)
    with pytest.raises(TekDilimError, match="ANGLE_UNIT"):
        read_book(file_of(book))


def test_signs_that_are_no_units(file_of):
    text = "Kod;Nº;λ;φ\nA;P1;38.987654;37.876543"
    (point,) = read_list(file_of(text), True, grade_degrees)
    assert (point.name, point.east, point.north) == ("P1", 38.987654, 37.876543)
    assert read_book(file_of("Station Nº;Açı φ;slope\nA;45.5;120.5"))[0][:2] == ("A", 45.5)


@pytest.mark.parametrize("unit", ["m", "mm", "ft", "gr", "°"])
def test_a_chosen_title_may_end_in_any_unit(unit):
    assert VOCABULARY.with_titles(["Okuma 2"]).role_of(f"OKUMA 2 ({unit})") == "Okuma 2"
    assert VOCABULARY.role_of("Okuma 2") is None
