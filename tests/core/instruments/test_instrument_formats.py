"""Each format's own traps. The expected values are worked out by hand."""

import pytest
from instrument_files import written

from tekdilim.core.instruments.book import book_table
from tekdilim.core.instruments.files import read_recording
from tekdilim.core.instruments.points import point_table
from tekdilim.core.tables.text import TableError

NIKON = "CO,Dist Units: Metres\nCO,Angle Units: Gons\n"
RW5 = "MO,AD0,UN1,SF1.0,EC0,EO0.0,AU1\n"
GTS7 = "UNITS   M,G\n"
SDR33 = "00NMSDR33 V04-04.02     21-Dec-26 08:00 "


class Table:
    def __init__(self, records):
        self.records, self.warnings = records, " ".join(records.warnings)

    def __getitem__(self, titles):
        """Columns by their titles, as rows with spaces between the cells and a dash for none."""
        indexes = [self.records.titles.index(title) for title in titles.split()]
        return [" ".join(row.cells[i] or "-" for i in indexes) for row in self.records.rows]


@pytest.fixture
def book(tmp_path):
    return lambda text: Table(book_table(read_recording(written(tmp_path, text))))


@pytest.fixture
def points(tmp_path):
    return lambda text: Table(point_table(read_recording(written(tmp_path, text))))


def sdr(kind, *values):
    return kind + "".join(f"{v:>16}" if isinstance(v, str) else f"{v:<16.4f}" for v in values)


@pytest.mark.parametrize(
    ("angle", "length", "expected"),
    [
        ("2+05000000", "0+00012345", "50.0 12.345"),  # a file in gon stays in gon
        ("3+04550000", "1+00010000", "45.5 3.048"),
        ("4+04530360", "6+00123456", "45.51 12.3456"),
        ("5+08000000", "7+00100000", "45.0 3.048"),
        ("3-01000000", "8+01234567", "350.0 12.34567"),
    ],
)
def test_each_gsi_word_has_its_own_unit(book, angle, length, expected):
    assert book(f"110001+00000007 21.32{angle} 31..0{length}")["direction slope"] == [expected]


@pytest.mark.parametrize(
    "odd", ["51....+000000000017+000", "51..1.+00000008-0000034", "51....+0+0"]
)
def test_gsi_word_51_dashes_and_spaces_in_a_name(book, odd):
    shots = book(
        f"*110001+00000000000POL 1 21.322+0000000010000000 {odd} 31..00+00000000000----- "
        "71....+00000000000-----"
    )
    assert shots["target direction slope code"] == ["POL 1 100.0 - -"]


def test_gsi_stations_come_from_code_blocks_and_station_records(book):
    shots = book("""
        410001+00000002 42....+000000P1 43....+00001538
        110002+000000P2 21.322+00000000 87..10+00001300
        410003+00000021 42....+000000P2 43....+00001.45
        110004+000000P1 21.322+00000000
        410005+00000077 42....+00000TAS
        110006+000000P3 84..10+00100000 85..10+00200000 88..10+00001600
        110007+000000P2 21.322+00000000 35..00+00001000
    """)
    expected = ["P1 1 P2 1.538 1.3", "P2 2 P1 1.45 1.3", "P3 3 P2 1.6 1.3"]
    assert shots["station set target h_instr h_target"] == expected
    assert "1 × “WI 41 = 77” (from line 5), 1 × “WI 35” (from line 7)" in shots.warnings


def test_a_gsi_free_station_gets_its_shots_and_an_unrecorded_move_is_seen(book):
    level = "22.322+10000000 31..00+00010000"
    shots = book(f"""
        110001+000000P1 84..10+00100000 85..10+00200000 88..10+00001600
        110002+00000001 21.322+10000000 {level} 81..00+00110000 82..00+00200000
        110003+000000P1 21.322+35000000 {level}
        110004+000000S1 25.342+05000000 84..40+00100000 85..40+00190000 88..10+00001400
        110005+000000S1 25.342+05000000 84..40+00100000 85..40+00190000 88..10+00001400
        110006+00000002 21.322+10000000 {level} 81..00+00110000 82..00+00190000
        110007+00000003 21.322+10000000 {level} 81..00+00150000 82..00+00190000
    """)
    assert shots["station set target direction h_instr"] == [
        *("P1 1 1 100.0 1.6", "S1 2 P1 0.0 1.4", "S1 2 2 100.0 1.4", "STN-7 3 3 100.0 -")
    ]
    assert "lines 3 to 3 were taken as the resection of S1" in shots.warnings
    assert "first line: STN-7" in shots.warnings


def test_unmarked_shots_before_a_gsi_free_station_warn_and_the_advice_holds(book):
    first = "410001+00000002 42....+000000P1\n110002+00000001 21.322+10000000\n"
    rest = "110003+000000P1 21.322+35000000\n110004+000000S1 25.342+05000000 84..40+00100000 "
    rest += "85..40+00190000"
    assert "put a code block" in book(first + rest).warnings
    mended = book(f"{first}410009+00000002 42....+000000S1\n{rest}")
    assert mended["station target direction"] == ["P1 1 100.0", "S1 P1 0.0"]


@pytest.mark.parametrize(("flags", "place"), [("213111", "20.0 10.0"), ("223121", "3.048 6.096")])
def test_sdr33_header_gives_the_units_and_the_order(points, flags, place):
    assert points([SDR33 + flags, sdr("08KI", "0031", 10, 20, 5)])["name east north"] == [
        f"0031 {place}"
    ]


def test_sdr33_fields_touch_and_angles_may_run_left_or_from_the_horizon(book):
    instrument = "01NM:" + "SET".ljust(44) + "32" + "0.000".rjust(37)
    shot = "09F1              P1              1221.949          5.0000          100.0000"
    shots = book([SDR33 + "213112", instrument, shot, sdr("09MC", "P1", "13", 1, 2, 3)])
    assert shots["station target slope zenith direction"] == ["P1 12 21.949 95.0 300.0"]
    assert "1 × “09MC” (from line 4)" in shots.warnings


@pytest.mark.parametrize(("word", "page"), [("Точка", "cp1251"), ("測量、基準点", "cp932")])
def test_sdr33_notes_may_be_in_any_code_page_but_names_may_not(tmp_path, word, page):
    lines = [SDR33 + "213111", f"13NM{word} {word}", sdr("08KI", "P1", 1, 2, 3)]
    assert read_recording(written(tmp_path, lines, encoding=page)).warnings() == []
    padding = " " * (16 - len(word.encode(page)))
    lines.append(sdr(f"08KI{padding}{word}", 1, 2))
    with pytest.raises(TableError, match="ncoding"):
        read_recording(written(tmp_path, lines, encoding=page))


def test_gts7_joins_a_name_and_its_reading(book):
    shots = book(f"""{GTS7}STN     P1,1.500,
        BKB     P2,50.0000,10.0000
        SS      7,1.800,TAS
        CTL     END
        SD      20.0000,99.0000,12.3450
        OFFSET  0.5,0,0
        SS      8,1.800,
        HD      30.0000,4.0000,3.0000
    """)
    assert shots["backsight target direction zenith slope code"] == [
        *("P2 P2 10.0 - - -", "P2 7 20.0 99.0 12.345 TAS", "P2 8 30.0 59.03344706 5.0 -")
    ]
    assert "“OFFSET” (from line 7)" in shots.warnings
    assert "curvature" in shots.warnings


def test_gts7_resection_belongs_to_the_next_station(book):
    shots = book(f"{GTS7}STN P1,1.5\nRES_OBS P2,1.8\nHV 20,99\nSTN S1,1.4\nSS 1,1.8\nHV 30,99")
    assert shots["station set target h_instr"] == ["S1 1 P2 1.4", "S1 2 1 1.4"]


@pytest.mark.parametrize(("bearing", "station"), [(100, "100.0 200.0"), (0, "200.0 100.0")])
def test_gts7_has_east_first_unless_its_bearing_shows_otherwise(points, bearing, station):
    text = f"{GTS7}STN P1,1.5\nXYZ 100,200,5\nBKB P2,{bearing},0\nXYZ 150,200,5"
    assert points(text)["east north"][0] == station


@pytest.mark.parametrize(("bearing", "first"), [(100, "100.0 200.0"), (0, "200.0 100.0")])
@pytest.mark.parametrize(
    "rest",
    [
        "BKB P2,{},0\nSTN P2,1.5\nXYZ 150,200,5",
        "STN P2,1.5\nXYZ 150,200,5\nSTN P1,1.5\nBKB P2,{},0",
        "BKB P1,100,0\nBKB P2,{},0\nBS P2,1.6\nSD 0,100,50\nXYZ 150,200,5",
    ],
)
def test_gts7_bearing_counts_wherever_the_backsight_is_stored(points, rest, bearing, first):
    text = f"{GTS7}STN P1,1.5\nXYZ 100,200,5\n{rest.format(bearing)}"
    assert points(text)["east north"][0] == first


@pytest.mark.parametrize(
    ("before", "after", "target"),
    [
        ("", "", "-"),
        ("110001+00000000 81..00+00001000 82..00+00002000\n", "", "0"),
        ("", "110005+00000000 88..10+00001500\n", "0"),
    ],
)
def test_gsi_shot_named_by_zeros_is_nameless_unless_there_is_a_point_0(book, before, after, target):
    reading = "21.322+05000000 22.322+10000000 31..00+00012345\n"
    shots = f"110002+000000P1 88..10+00001500\n110003+00000010 {reading}110004+00000000 {reading}"
    assert book(before + shots + after)["target"] == ["10", target]


@pytest.mark.parametrize(("order", "place"), [("NEZ", "2.0 1.0"), ("ENZ", "1.0 2.0")])
def test_nikon_names_its_order(points, order, place):
    assert points(f"{NIKON}CO,Coord Order: {order}\nMP,1,,1,2,3,ST")["east north"] == [place]


def test_nikon_records_the_backsight_before_it_sets_the_circle(book):
    shots = book(f"""{NIKON}ST,P1,,P2,,1.4,120.0000,120.0000
        F1,P2,1.3,225.976,13.0000,99.0000,09:00:28
        F2,P2,1.3,225.976,213.0020,301.0000,09:00:48
        SS,1,1.3,43.987,200.0000,99.0000,TAS
        *SS,2,1.3,43.987,200.0000,99.0000,09:01:11,
        F1,P2,1.3,225.976,120.0010,99.0000,09:02:28
    """)
    assert shots["target direction code"] == [
        *("P2 120.0 -", "P2 320.002 -", "1 200.0 TAS", "P2 120.001 -")
    ]
    assert "“*SS”" in shots.warnings


def test_nikon_nameless_backsight_resection_and_other_records(book):
    shots = book(f"""{NIKON}CO,Zero VA: Horizon
        ST,P1,,,,1.4,0.0000,0.0000
        F1,,1.5,,0.0000,1.0000,13:47:08
        CP,1,,1.3,10.0,20.0000,398.0000,13:48:00,
        CO,Start of Resection
        F1,9,1.3,10.0,0.0000,0.5000,13:49:00
        CO,Start of Resection
        F1,1,1.3,10.0,0.0000,1.0000,13:50:00
        ST,S1,,1,,1.6,70.0000,70.0000
        SO,2,102,1.3,10.0,80.0000,2.0000,13:51:00,
        CO,TI  Hz=0            Hz         0.0000 grd
        CO,TI  INPUT   th   1.250 m    ih   1.550 m
        SS,3,1.3,10.0,5.0000,2.0000,13:52:00,
    """)
    assert shots["station set target direction zenith h_instr"] == [
        *("P1 1 1 20.0 102.0 1.4", "S1 2 1 0.0 99.0 1.6", "S1 3 1 70.0 - 1.6"),
        *("S1 3 2 80.0 98.0 1.6", "S1 4 3 5.0 98.0 1.55"),
    ]
    assert "1 × “unfinished resection” (from line 8)" in shots.warnings


@pytest.mark.parametrize(("unit", "metres"), [(0, "304.8"), (1, "1000.0"), (2, "304.8006096")])
def test_rw5_feet_and_packed_degrees_even_from_a_header_in_a_note(book, unit, metres):
    shots = book(f"--MO,AD0,UN{unit},AU0\nSS,OP1,FP2,SD1000,ZE89.5960,AR45.3036,--a,b")
    assert shots["direction zenith slope code"] == [f"45.51 90.0 {metres} a,b"]


def test_each_rw5_backsight_starts_a_zero_and_dummy_rows_give_a_direction_alone(book):
    shots = book(f"""{RW5}OC,OP1,N 1,E 2,EL3
        BK,OP1,BP2,BS50.0000,BC0.0000
        LS,HI1.5,HR1.8
        SS,OP1,FP2,AR0.0000,ZE100.0000,SD0.000,--BS
        --SS,OP1,FP3,AR1.0000,ZE99.0000,SD10.000
        SS,OP1,FP3,AL10.0000,VA1.0000,SD10.000
        SS,OP1,FP4,DR10.0000,ZE99.0000,HD10.000
        BK,OP1,BP3,BS40.0000,BC5.0000
        TR,OP1,FP5,AZ60.0000,ZE99.0000,SD10.000
        GPS,PN6,LA40.1,LN29.2,EL100
    """)
    assert shots["set backsight target direction zenith slope level"] == [
        *("1 2 2 0.0 - - -", "1 2 3 390.0 99.0 10.0 -", "1 2 4 210.0 99.0 - 10.0"),
        *("2 3 3 5.0 - - -", "2 3 5 25.0 99.0 10.0 -"),
    ]
    assert "1 × “GPS” (from line 11)" in shots.warnings


def test_rw5_shots_with_shifted_fields_stop_the_book_but_not_the_points(book, points):
    start = f"{RW5}OC,OP1,N 1,E 2,EL3\nFD,OP1,FPCK.,AR34.0000,ZE61.5811,SD90.212,--771.241000"
    assert book(start)["code"] == ["771.241000"]
    with pytest.raises(TableError, match=r"wrong headers.*: 3\."):
        book(f"{start},--")
    assert points(f"{start},--")["name"] == ["1"]


def test_a_backsight_that_does_not_read_what_was_set_warns(book):
    start = f"{RW5}BK,OP1,BP2,BS,BC0.0000\nBD,OP1,FP2,"
    assert "Check lines: 3" in book(f"{start}AR30.0000,ZE99.0000").warnings
    assert book(f"{start}AR399.9990,ZE99.0000").warnings == ""
    assert book(f"{start}AR200.0010,ZE301.0000").warnings == ""


def test_a_repeated_station_is_one_point_and_a_changed_one_is_two(points):
    found = points(f"{RW5}OC,OP1,N 1,E 2,EL3\nOC,OP1,N 1.000,E 2,EL3\nSP,PN1,N 1,E 2,EL4,--TAS")
    assert found["name east north height code"] == ["1 2.0 1.0 3.0 -", "1 2.0 1.0 4.0 TAS"]
    assert "more than once" in found.warnings


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("110001+00000001 21.322+10000000\n110002+00000002 21.322+1000", "cut short"),
        ("110001+00000001 21.322+10000000\n110002+00000002 21.320+10000000", "not a unit"),
        ("110001+00000001 21.322+10000000\n110002+00000002 21.324+10075000", "59 minutes"),
        ("110001+00000001 21.322+10000000\n110002+00000002 81..00+10000000", "only one"),
        ("\n110001+00000001 21.322+10000000 110002+00000002 22.322+10000000", "out of place"),
        (f"{SDR33}213111\n09F1              P1              1221.949", "cut short"),
        (f"{SDR33}213111\n{sdr('08KI', 'P1', 1, 2, 3).replace(' P1', 'P1')}", "not a number"),
        ("\n00NMSDR20 V03-05        21-Dec-26 08:00 113111", "only SDR33"),
        (f"{GTS7}SD      20.0000,99.0000,12.3450", "No target"),
        ("SS      7,1.800,TAS\nSD      20.0000,99.0000,12.3450".replace("1.800", ""), "header"),
        ("CO,Dist Units: Metres\nCO,Angle Units: Turns", "not a unit"),
        ("CO,Dist Units: Metres\nMP,1,,1,2,3,", "east or north"),
        ("CO,Dist Units: Metres\nSS,1,1,3,43.987,200.0,99.0,09:01:11,", "out of place"),
        (f"{RW5}SS,OP1,FP2,AR10.0000,ZE99.0000,SD12,345", "out of place"),
        (f"{RW5}SS,OP1,FP2,AR10.0000,ZE99.0000,SD1O.000", "not a number"),
        ("JB,NMJOB,DT12-21-2026\nSS,OP1,FP2,AR10.0000,ZE99.0000,SD10.000", "header"),
    ],
)
def test_a_damaged_record_stops_with_its_line(tmp_path, text, reason):
    with pytest.raises(TableError, match=f"^Line 2, .*{reason}"):
        read_recording(written(tmp_path, text.split("\n")))


def test_a_gts7_target_that_lost_its_reading_stops(book):
    with pytest.raises(TableError, match=r"Line 3, .*no reading"):
        book(f"{GTS7}SS 1,1.8\nSS 2,1.8\nHV 30,99")
