import pytest
from hypothesis import given
from hypothesis import strategies as st

from tekdilim.core import TekDilimError
from tekdilim.core.sheets import SHEET_SCALES, parse_sheet, sheet_at

# Geomates' published south-west corners
PUBLISHED = [
    (100_000, "N47", 41.5, 37),
    (50_000, "N47-b", 41.75, 37.25),
    (25_000, "N47-b1", 41.75, 37.375),
    (10_000, "N47-b-17", 41.8, 37.3),
    (5000, "N47-b-17-b", 41.825, 37.325),
    (2000, "N47-b-17-b-1", 41.825, 37.3375),
    (1000, "N47-b-17-b-1-c", 41.83125, 37.3375),
]


@pytest.mark.parametrize(("scale", "name", "west", "south"), PUBLISHED)
def test_published_corners_in_both_directions(scale, name, west, south):
    assert sheet_at(west, south, scale).name == name
    assert parse_sheet(name).bounds[:2] == (west, south)
    assert parse_sheet(name).scale == scale


def test_the_rows_skip_q_and_end_with_the_country():
    assert (
        "".join(sheet_at(30, 42.25 - row / 2, 100_000).name[0] for row in range(14))
        == "DEFGHIJKLMNOPR"
    )
    assert sheet_at(41.83125, 37.343, 500).name == "N47-b-17-b-1-c-1"
    for place in ((25.49, 40), (45, 40), (30, 42.5), (30, 35.49), (float("nan"), 40)):
        assert sheet_at(*place, 5000) is None
    with pytest.raises(TekDilimError, match="no scale 2500"):
        sheet_at(30, 40, 2500)


@given(st.floats(25.5, 44.4), st.floats(35.5, 41.9), st.sampled_from(SHEET_SCALES))
def test_a_sheet_holds_its_place_and_owns_two_edges(lon, lat, scale):
    sheet = sheet_at(lon, lat, scale)
    west, south, east, north = sheet.bounds
    assert west - 2e-9 <= lon < east
    assert south - 2e-9 <= lat < north
    assert sheet_at(west, south, scale) == sheet
    assert sheet_at(east, south, scale).bounds[:2] == (east, south)
    assert sheet_at(west, north, scale).bounds[:2] == (west, north)
    assert parse_sheet(sheet.name) == parse_sheet(sheet.name.replace("-", "").upper()) == sheet


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("I22C16D", "I22-c-16-d"),
        ("İ22-C-16-D", "I22-c-16-d"),
        ("ı22c16d", "I22-c-16-d"),
        (" N 47-b-17 ", "N47-b-17"),
        ("İSTANBUL F22-C-11-A", "F22-c-11-a"),
        ("Şanlı Urfa-N41.a.3", "N41-a3"),
        ("bursa_h22_d_5_a", "H22-d-05-a"),
        ("H22–d–1–a", "H22-d-01-a"),
        ("H22 d 01", "H22-d-01"),
        ("H22d7", "H22-d-07"),
        ("1/1000 H22d07a1b", "H22-d-07-a-1-b"),
        ("1:25.000 ölçekli Bursa H22-d1", "H22-d1"),
        ("1/10 000 H22-d1", "H22-d-01"),
        ("1/100000 I22", "I22"),
        ("1/500 H22d07aIIbIII", "H22-d-07-a-2-b-3"),
        ("H22.d.07.a.IV", "H22-d-07-a-4"),
        ("İ22-d-İ", "I22-d1"),
    ],
)
def test_usual_spellings(typed, name):
    assert parse_sheet(typed).name == name


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "Q30",
        "N14",
        "N54",
        "N471",
        "N47-e",
        "N47-b-26",
        "N47-b-00",
        "N47-b-17-1",
        "layer23",
        "1/5000 H22d07a1b",
        "H22.d.07.a.V",
        "H22.d.IV.a",
        "N47-b-17-b-1-c-1-a",
        "a " * 5000 + "N47",
    ],
    ids=lambda typed: typed[:20],
)
def test_what_is_no_name_is_refused(typed):
    with pytest.raises(TekDilimError, match="not the name of a sheet"):
        parse_sheet(typed)
