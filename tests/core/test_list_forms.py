"""Lists as offices and receivers print them: pages, totals, joined forms, many columns."""

import math
import random
from contextlib import suppress

import pytest
from readers import grade_degrees, read_list

from tekdilim.core import TekDilimError
from tekdilim.core.pointlists.evidence import grade_in_any_zone
from tekdilim.core.pointlists.reader import BadRow
from tekdilim.core.pointlists.untitled import UnclearError
from tekdilim.core.tables.text import TextFile
from tekdilim.core.zones import zone_of_prefix

AT = "420000.125;4540000.25"
POINT = ("P1", 420000.125, 4540000.25, 85.25)


@pytest.fixture
def read(tmp_path):
    """A list's rows in TM30 or in degrees. ``told`` and ``warned`` hold what was said."""

    def read(text, in_degrees=False, **settings):
        (tmp_path / "a.txt").write_text(text, "utf-8")
        read.told, read.warned = [], []
        return read_list(
            TextFile(tmp_path / "a.txt"),
            in_degrees,
            grade=grade_degrees if in_degrees else grade_in_any_zone,
            zone=None if in_degrees else zone_of_prefix(10),
            inform=read.told.append,
            warn=read.warned.append,
            **settings,
        )

    return read


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (f"Nokta;Y ITRF;X ITRF;Y ED50;X ED50;Z\nP1;{AT};420031.6;4540185.4;85.25", "name east north - - height"),
        (f"P1;{AT};30;85.25\nP2;{AT};30;86.75", "name east north zone height"),
        (f"Ad;DOM;Y;X;Y2;X2\nP1;33;{AT};420031.6;4540185.4", "name zone east north - -"),
    ],
)  # fmt: skip
def test_the_first_reading_keeps_the_height_and_the_zone(read, text, first):
    with pytest.raises(UnclearError) as stop:
        read(text)
    assert stop.value.guesses[0][1] == first.split()


def invent(rng):
    """A list with its columns in any order, and its names, places, heights and zones."""
    groups = [rng.sample(["east", "north"], 2)]
    groups += [g for g in (["height"], ["zone"], ["pole"], ["code"], ["east2", "north2"]) if rng.random() < 0.5]  # fmt: skip
    roles = ["name", *(role for group in rng.sample(groups, len(groups)) for role in group)]
    titles = {"name": "Nokta", "east": "Y", "north": "X", "east2": "Y ED50", "north2": "X ED50"}
    titles |= {"height": rng.choice(["Z", "Ell. Height"]), "zone": "DOM", "pole": "Anten", "code": "Kod"}  # fmt: skip
    lines, points = [[titles[role] for role in roles]] * rng.randrange(2), []
    for index in range(5):
        east, north, height = (round(at + rng.uniform(0, 90), 3) for at in (42e4, 454e4, 85))
        meridian = (30, 33)[index % 2]
        cells = {"name": f"P{index}", "east": east, "north": north, "height": height}
        cells |= {"east2": round(east + 31.5, 3), "north2": round(north + 185.2, 3)}
        cells |= {"zone": meridian, "pole": 2.05, "code": rng.choice(["7", "12"])}
        lines.append([str(cells[role]) for role in roles])
        height = height if "height" in roles else None
        points.append((f"P{index}", east, north, height, meridian // 3 * ("zone" in roles)))
    return "\n".join(map(rng.choice(";\t ").join, lines)), points


def as_invented(row):
    """A point in the form in which ``invent`` gives it; a bad row as its reason."""
    if isinstance(row, BadRow):
        return row.reason
    return row.name, row.east, row.north, None if math.isnan(row.height) else row.height, row.zone


def test_the_true_reading_is_among_those_offered(read):
    stops = 0
    for seed in range(200):
        text, points = invent(random.Random(seed))
        try:
            read(text)
        except UnclearError as error:
            stops, results = stops + 1, []
            for _, roles in error.guesses:
                with suppress(TekDilimError):
                    results.append(list(map(as_invented, read(text, columns=",".join(roles)))))
                if points in results:
                    break
            assert points in results, (seed, text)
    assert stops > 80


def test_a_name_and_a_height_may_have_spaces(read):
    text, columns = "POL 1 420000.1 4540000.2 1 254.55", "name, name, east, north, height, height"
    with pytest.raises(UnclearError, match=columns):
        read(text)
    assert read(text, columns=columns)[0][1:6] == ("POL 1", 420000.1, 4540000.2, 1254.55, [])


@pytest.mark.parametrize(
    ("header", "first"), [("", "85.25"), ("", "85.25;7"), ("Nokta;Y;X;Z\n", "85.25")]
)
def test_a_change_of_form_is_named_and_loses_no_height(read, header, first):
    text = header + "".join(f"N{i};{AT};{first if i < 1400 else '7;85.25'}\n" for i in range(1500))
    for columns, good in ((None, 1400), ("name, east, north, -, height", 100)):
        rows = read(text, columns=columns)
        bad = [row for row in rows if isinstance(row, BadRow)]
        assert [row.height for row in rows if not isinstance(row, BadRow)] == [85.25] * good
        assert f"changes form at line {1401 + bool(header)}:" in bad[0].reason


def test_a_whole_height_before_a_precision_is_no_change_of_form(read):
    rows = read(f"A;{AT};85.25\nB;{AT};86;0.012\nC;{AT};87.5")
    assert [row.height for row in rows] == [85.25, 86, 87.5]


@pytest.mark.parametrize("name", ["ORTALAMA", "Genel Toplam:", "Ort.", "MİN", "En büyük", "Mean"])
def test_a_summary_is_no_point(read, name):
    point, summary = read(f"Nokta;Y;X;Z\nORTAKÖY;{AT};85.25\n{name};{AT};85.25")
    assert (point.name, "sums up" in summary.reason) == ("ORTAKÖY", True)


@pytest.mark.parametrize(
    "remark",
    ["ÖZET ÇİZELGE 2", "Sayfa 2/3", "Page 2 of 3", "- 2 -", "Toplam 6 nokta", "Tarih: 12.05.2024"],
)
@pytest.mark.parametrize("separator", [";", "  "])
def test_remarks_are_skipped_and_the_log_says_so(read, remark, separator):
    text = f"ÖZET ÇİZELGE 1\nNo;Y;X;Z\nP1;{AT};85.25\n{remark}\nNo;Y;X;Z\nP1;{AT};85.25"
    assert [row[1:6] for row in read(text.replace(";", separator))] == [(*POINT, [])] * 2
    assert ("Lines: 4, 5 (2 in all)" in " ".join(read.told), read.warned) == (True, [])


@pytest.mark.parametrize("row", ["DOM 33 Sayfa 2", "P7;;;", "TOPLAM;420000.1;;"])
def test_another_zone_or_a_damaged_point_is_no_remark(read, row):
    rows = read(f"DOM 30 Sayfa 1\nNo;Y;X;Z\nP1;{AT};85.25\n{row}\nP2;{AT};85.25")
    assert [isinstance(row, BadRow) for row in rows] == [False, True, False]


@pytest.mark.parametrize(
    "angles",
    [
        "40d30m0.0s;29d15m0.0s",
        "40d 30m 0.0s 29d 15m 0.0s",
        "40-30-0.0;29-15-0.0",
        "40.5 Kuzey;29.25 Doğu",
        "40°30'00\" KUZEY 29°15'00\" DOĞU",
        "East 29 15 00 North 40 30 00",
        "40°K 30'00\" 29°D 15'00\"",
        "10:11:12;40.50000;29.25000",
    ],
)
def test_spellings_of_angles(read, angles):
    text = (";" if ";" in angles else " ").join(["P1", angles, "85.25"])
    assert read(text, True)[0][1:5] == ("P1", 29.25, 40.5, 85.25)


@pytest.mark.parametrize(
    ("text", "in_degrees", "message"),
    [
        ("P1;40-59-27;29-02-57;85.2", True, "“40-59-27” in line 1 .* 29:02:57.43"),
        ("P1;40d59m27.3s;29d2m57.4s", False, "needs a geographic CRS"),
        ("P1;405927.31N;0290257.43E", True, "DDMMSS.*ANGLES"),
        ("Ad;X;Y;Z\nP1;4208830.123;2334850.456;4171267.789", False, "geocentric"),
    ],
)
def test_a_stop_shows_the_cell(read, text, in_degrees, message):
    with pytest.raises(TekDilimError, match=message):
        read(text, in_degrees)


@pytest.mark.parametrize(
    "titles",
    [
        "Anten Yüksekliği;Ell. Height",
        "Hgt. Qlty;Ell. Hgt",
        "Ant Ht;Ortho Ht",
        "Elevation Mask;H_ell",
        "Alet Kotu;Elip. Yük.",
        "Base elevation;WGS84 Ell.Height (m)",
        "Ell. Height;Elevation",
    ],
)
def test_receivers_titles_for_the_height(read, titles):
    assert (read(f"Nokta;Y;X;{titles}\nP1;{AT};2.0;85.25")[0][1:5], read.warned) == (POINT, [])


def test_the_log_points_to_the_right_column_and_gives_the_right_reason(read):
    read(f"Nokta;Y;X;Anten Yüksekliği;Seviye\nP1;{AT};2.0;85.25")
    assert [warning[:8] for warning in read.warned] == ["“Seviye”"]
    read(f"P1;{AT}", columns="name, east, north")
    assert "as stated in columns (COLUMNS)" in read.told[-1]


@pytest.mark.parametrize(
    "text",
    [
        f"10:11:12;P1;{AT};85.25",
        f"Nokta;Y;X;Z\n1;2;3;4\nP1;{AT};85.25",
        f"No;Y;X;Z;No;Y;X;Z\nP1;{AT};85.25;-;-;-;-",
        f"Nokta;X;Y;Z;Sağa;Yukarı;Kot\nP1;4208830.1;2334850.4;4171267.7;{AT};85.25",
    ],
)
def test_times_column_numbers_and_fillers_are_no_points(read, text):
    assert [row[1:5] for row in read(text)] == [POINT]


def test_degrees_beside_a_rovers_and_a_bases_metres(read):
    text = f"Name;East;North;Lon;Lat;Base east;Base north\nP1;{AT};29.0492874;40.9909195;{AT}"
    assert read(text, True)[0][2:4] == (29.0492874, 40.9909195)


@pytest.mark.parametrize("unit", ["ft", "US feet", "km", "cm"])
@pytest.mark.parametrize("axes", [("Easting", "Northing"), ("Y", "X"), ("E", "N")])
def test_a_title_in_another_unit_stops(read, axes, unit):
    text = f"Name;{axes[0]} ({unit});{axes[1]} ({unit});Z\nP1;{AT};85.25"
    with pytest.raises(TekDilimError, match=f"the unit {unit.split()[-1]},"):
        read(text)
    assert read(text, columns="name, east, north, height")[0][1:5] == POINT
    assert "not converted" in read.warned[0]


def test_a_central_meridian_is_no_centimetre(read):
    assert read(f"Name;Easting CM 30;Northing CM 30;Z\nP1;{AT};85.25")[0][1:5] == POINT


@pytest.mark.parametrize("rest", ["2.05;85.25", "2.05;85", "2.05;3.40", "0.02;AGAC;3.40", "2;85"])
def test_a_small_untitled_height_with_a_rival_stops(read, rest):
    with pytest.raises(UnclearError):
        read(f"P1;{AT};{rest}\nP2;{AT};{rest}")
    assert read(f"P1;{AT};2.05;AGAC")[0][4] == 2.05


def test_names_cut_at_their_space_stop_though_every_prefix_differs(read):
    text = "POL 1 420000.125 4540000.25 85.25\nRS 2 420010.125 4540010.25 86.25"
    with pytest.raises(UnclearError) as stop:
        read(text)
    assert ["name", "name", "east", "north", "height"] in [r for _, r in stop.value.guesses]
    assert read("P1 BINA 420000.125 4540000.25 85.25")[0][1:5] == POINT
