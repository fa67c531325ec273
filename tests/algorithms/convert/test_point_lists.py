import pyproj
import pytest
from layers import DATA, Log, column, coordinates, crs, output, run
from qgis.core import QgsProcessingException, QgsWkbTypes
from reference import assert_close

NAMES = ["P.1", "Çeşme-2", "007"]
TM30 = [(420000.000, 4540000.000), (421350.275, 4541210.840), (418902.613, 4538777.102)]
TUTM = [(-542967.052, 4559659.343), (-541538.009, 4560786.532), (-544143.583, 4558504.029)]


def imported(tmp_path, text, source=5254, name="list.txt", **options):
    path = tmp_path / name
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return output(
        "importpoints", INPUT=path, SOURCE_CRS=crs(source), **{"TARGET_CRS": crs(source), **options}
    )


@pytest.mark.parametrize(
    ("name", "source", "has_heights"),
    [
        ("netcad.NCN", 5254, True),
        ("excel_turkish.csv", 5254, True),
        ("x_is_north.csv", 5254, True),
        ("x_is_east.csv", DATA / "itrf96_tm30.prj", True),
        ("grouped_digits.txt", 5254, False),
        ("zone_prefixes.txt", 5254, False),
        ("zone_prefixes.txt", 5252, False),
        ("zone_prefixes.txt", 5257, False),
        ("dms_turkish.txt", 5252, False),
    ],
)
def test_the_forms_that_surveyors_have(name, source, has_heights):
    log = Log()
    result = output("importpoints", log, INPUT=DATA / name, SOURCE_CRS=crs(source))
    assert column(result, "name") == NAMES
    assert_close(coordinates(result), TUTM, 0.001)
    assert "Encoding:" in log.text
    assert "East is column" in log.text
    if has_heights:
        assert (
            column(result, "height")
            == [f.geometry().constGet().z() for f in result.getFeatures()]
            == [85.2, 91.75, 60]
        )


@pytest.mark.parametrize(
    "text",
    [
        "P.1 420000,000 4540000,000 85,2\n",
        "P.1, 420000.0, 4540000.0\r",
        '"P.1","420000,000","4540000,000"\n',
        "P.1;420.000,000;4.540.000,000\n",
        "P.1;420.000;4.540.000\n",
        'P.1,"420,000.00","4,540,000.00"\n',
        "P.1   420 000.0   4 540 000.0\n",
        "P.1|4540000|420000\n\x1a",
        "sep=;\nProje 2024;;\n\nnokta adı;yukarı;sağa\nP.1;4540000;420000\n",
        "NOKTA NO SAĞA (Y) YUKARI (X) KOT\n---- ---\nP.1 420000 4540000 85\n",
        "Sıra No,NOKTA İSMİ,Northing (m),EASTING (m),East error\n1,P.1,4540000,420000,0.01\n",
        "# exported list\nname,E,N\n# first sheet\nname,E,N\nP.1,420000,4540000\n# end\nname,E,N\n",
        "Ad\tEnlem\tBoylam\tY\tX\nP.1\t41\t29\t420000\t4540000\n",
        "420000 4540000 85.2 P.1\n",
        "Nokta;Y;X;Z;Sigma East;Sigma North\nP.1;420000;4540000;85;0.01;0.02\n",
        "P.1\t420000\t4540000\n".encode("utf-16-be"),
    ],
)
def test_each_forms_whole_kind(tmp_path, text):
    result = imported(tmp_path, text)
    assert (column(result, "name"), coordinates(result).tolist()) == (["P.1"], [[420000, 4540000]])


@pytest.mark.parametrize(
    "text",
    [
        "1 40.5 29.25 85\n",
        "1;29,25;40,5\n",
        "1 40 30 00.0 29 15 00.0 85\n",
        "1;40;30;0;29;15;0\n",
        "1 40 30 00.0 K 29 15 00.0 D 900\n",
        "1 40 30.000 29 15.000\n",
        "Nokta;Enlem Derece;Enlem Dakika;Boylam Derece;Boylam Dakika\n1;40;30.0;29;15.0\n",
        "1 40° 30' 00\" K 29° 15' 00\" D 85.2\n",
        "id,lon,lat\n1,29°15′E,40°30′N\n",
        "No;ENLEM;BOYLAM\n1;40:30:00;29:15:00\n",
    ],
)
def test_angles_in_every_form(tmp_path, text):
    result = imported(tmp_path, text, 5252)
    assert (column(result, "name"), coordinates(result).tolist()) == (["1"], [[29.25, 40.5]])


def test_a_height_or_a_point_number_does_not_pass_for_a_coordinate(tmp_path):
    assert coordinates(imported(tmp_path, "41.0123,29.0123,38.52", 5252)).tolist() == [
        [29.0123, 41.0123]
    ]
    assert coordinates(imported(tmp_path, "430001 4540000.25 420000.75 100")).tolist() == [
        [420000.75, 4540000.25]
    ]
    stated = imported(tmp_path, "39 30 00 32 45 00 40", 5252, COLUMNS="lat,lat,lat,lon,lon,lon,kot")
    assert (coordinates(stated).tolist(), column(stated, "height")) == ([[32.75, 39.5]], [40])
    assert coordinates(imported(tmp_path, "A 36.5 37.5", 5252, name="a.ncn")).tolist() == [
        [36.5, 37.5]
    ]


def test_the_height_is_never_the_antennas_nor_a_guess_among_several(tmp_path):
    row = "\nA;420000;4540000;2;122;85"
    assert column(
        imported(tmp_path, "Nokta;Y;X;H RMS;Anten Yüksekliği;Ortometrik" + row), "height"
    ) == [85]
    several = imported(tmp_path, "Nokta;Y;X;Anten;Elipsoit Yüksekliği;Ortometrik Yükseklik" + row)
    assert several.fields().names() == [
        "name",
        "Anten",
        "Elipsoit Yüksekliği",
        "Ortometrik Yükseklik",
    ]


def test_ncn_lines_of_eight_four_and_two_fields(tmp_path):
    text = '1/5 420000.0 4540000.0 85.2 12 "Taş duvar" "" ""\n2 421350.275 4541210.840 91.75\n418902.613 4538777.102\n'
    result = imported(tmp_path, text.encode("cp1254"), name="a.ncn")
    assert_close(coordinates(result), TM30, 1e-9)
    assert [column(result, name) for name in ("name", "height", "code", "text_1")] == [
        ["1/5", "2", None], [85.2, 91.75, None], ["12", None, None], ["Taş duvar", None, None]
    ]  # fmt: skip


def test_extra_columns_are_kept_as_text(tmp_path):
    text = 'fid;name;Y;X;Açıklama;Kod\n1;A;420000;4540000;"iki\nsatır; ""taş""";007\n1;B;420000;4540000;;1,50\n'
    result = imported(tmp_path, text, OUTPUT=tmp_path / "a.gpkg")
    assert column(result, "Açıklama") == ['iki\nsatır; "taş"', None]
    assert (column(result, "Kod"), column(result, "src_fid")) == (["007", "1,50"], ["1", "1"])


def test_six_degree_zone_numbers_on_ed50(tmp_path):
    result = imported(tmp_path, "A 35672000 4540000\nB 36300000 4400000\n", 4230)
    expected = [
        pyproj.Proj(23035)(672000, 4540000, inverse=True),
        pyproj.Proj(23036)(3e5, 44e5, inverse=True),
    ]
    assert_close(coordinates(result), expected, 1e-10)


def test_where_nothing_decides_it_asks_for_the_axis_order(tmp_path):
    for text, source in (("x,y\n38.7,37.5\n", 5252), ("A 120000 -80000\n", "lcc")):
        with pytest.raises(QgsProcessingException, match="Axis order"):
            imported(tmp_path, text, source)
    assert coordinates(imported(tmp_path, "x,y\n38.7,37.5\n", 5252, AXIS_ORDER=2)).tolist() == [
        [37.5, 38.7]
    ]


def test_every_guess_can_be_overridden(tmp_path):
    text = "9;9;9\nŞ;x;4.540.000;420.000;1.250\n".encode("cp857")
    options = {
        "ENCODING": 4,
        "SEPARATOR": 1,
        "DECIMAL": 2,
        "FIRST_LINE": 2,
        "COLUMNS": "name, kod, north, east, height",
    }
    result = imported(tmp_path, text, **options)
    assert next(result.getFeatures()).attributes() == ["Ş", 1250, "x"]
    assert coordinates(result).tolist() == [[420000, 4540000]]


def test_a_lost_decimal_comma_fails_with_its_line_and_value():
    with pytest.raises(QgsProcessingException, match=r"Line 3.*37015022"):
        run("importpoints", INPUT=DATA / "lost_decimal_comma.csv", SOURCE_CRS="EPSG:5252")


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("X 42O000.5 4540000.5", "“42O000.5” is not a number"),
        ("X 420000.5", "missing"),
        ("X 4540000.5 420000.5", "swapped"),
        ("X 29.5 41.5", "like degrees"),
        ("X 1 420000.5 4540000.5", "cannot be a height"),
        ("X 420,000 4540000.5", "two ways"),
        ("X 420000.5 nan", "not a number"),
        ("7 420000.5", "missing or extra"),
        ("X 35123456 4540000.5", "lost its decimal mark"),
    ],
)
@pytest.mark.parametrize("position", [0, 2])
def test_a_bad_row_fails_or_is_set_aside(tmp_path, row, reason, position):
    rows = [f"{name} {east} {north} 5" for name, (east, north) in zip(NAMES, TM30)]
    rows.insert(position, row)
    if position == 0 and reason == "like degrees":
        rows[0] += " 5"  # a shorter first row with no large number is a title
    with pytest.raises(QgsProcessingException, match=f"Line {position + 1}, .*{reason}"):
        imported(tmp_path, "\n".join(rows))
    result = run(
        "importpoints", INPUT=tmp_path / "list.txt", SOURCE_CRS="EPSG:5254", REJECTS="memory:"
    )
    assert column(result["OUTPUT"], "name") == NAMES
    assert (column(result["REJECTS"], "line"), column(result["REJECTS"], "text")) == (
        [position + 1],
        [rows[position]],
    )


@pytest.mark.parametrize(
    ("text", "source", "remedy"),
    [
        ("ad,sağa,yukarı\nA,4540000,420000", 5254, "swapped"),
        ("A 420000 4540000", 5270, "expects a zone number"),
        ("A 420000 4540000", 5252, "look like metres"),
        ("A 29.05 41.02", 5254, "look like degrees"),
        (
            "ad;Y_ED50;X_ED50;Y_ITRF;X_ITRF\nA;420034;4540186;420000;4540000",
            5254,
            "Columns in order",
        ),
        ("ad,y,x\nA,420000,5,4540000,5", 5254, "Line 2"),
        (b"PK\x03\x04\x14\x00\x00\x00", 5254, "binary"),
        ("Çeşme 420000 4540000\n".encode() + b"\xc7 420000 4540000", 5254, "mixes UTF-8"),
        ("", 5254, "No row"),
        ("P1,420000,25,4540000,75\nP2,421350,27,4541210,84", 5254, "Commas seem to both"),
        ("P1,41,0123,29,0123", 5252, "Commas seem to both"),
        ("39 35 27 32 42 57 40", 5252, "not clear which columns"),
        ("P1 40 29 29 02", 5252, "not clear which columns"),
        ("41.01,29.01,38.52", 5252, "not clear which columns"),
        ("ad;Enlem;Dakika;Boylam;Dakika\nP1;39;35;32;42", 5252, "not clear which columns"),
    ],
)
def test_classic_mistakes_in_lists(tmp_path, text, source, remedy):
    with pytest.raises(QgsProcessingException, match=remedy):
        imported(tmp_path, text, source)


@pytest.mark.parametrize(
    ("name", "source", "expected"),
    [
        ("google_earth_dms.txt", 5252, {"east": 420000.011}),
        ("ddmmss.csv", 5252, {"east": 420000, "north": 4540000}),
        ("population.csv", 5254, {"fields": ["name", "NUFUS"], "z": False}),
        ("zemin_kotu.csv", 5254, {"height": [85.2, 91.75]}),
        ("name_is_ada_no.csv", 5254, {"name": ["1", "2"]}),
        ("dos857.ncn", 5254, {"name": ["Çeşme-2", "Köşe1"]}),
        ("netcad_table.txt", 5254, {"name": ["101/1", "101/2"], "east": 420000.12}),
        ("dashes.txt", 5254, {"height": [105.2, None]}),
        ("no_heights.ncn", 5254, {"z": False}),
        ("list.xlsx", 5254, {"east": 420000, "north": 4540000}),
    ],
)
def test_lists_as_users_bring_them(name, source, expected):
    log, path = Log(), DATA / "lists" / name
    result = output("importpoints", log, INPUT=path, SOURCE_CRS=crs(source), TARGET_CRS=crs(5254))
    found = {field: column(result, field) for field in result.fields().names()}
    found |= dict(zip(("east", "north"), coordinates(result)[0].round(3)))
    found |= {"fields": result.fields().names(), "z": QgsWkbTypes.hasZ(result.wkbType())}
    assert {key: found[key] for key in expected} == expected
    assert log.warnings == []


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("two_coordinate_pairs.txt", "COLUMNS.*name, east, north, height, -, -"),
        ("side_by_side.txt", "name, east, north, height, name, east, north, height"),
        ("comma_in_height.csv", "Line 2.*one cell too many"),
        ("height_85200.csv", "Line 2.*cannot be a height"),
    ],
)
def test_lists_that_must_stop(name, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("importpoints", INPUT=DATA / "lists" / name, SOURCE_CRS=crs(5254))


@pytest.mark.parametrize(
    ("form", "text"),
    [
        (1, "40.5 29.25"),
        (2, "40.3 29.15"),
        (3, "403000.0 291500"),
        (4, "4030.0 02915.0"),
        (5, "45.0 32.5"),
    ],
)
def test_the_form_of_angles_can_be_stated(tmp_path, form, text):
    assert_close(
        coordinates(imported(tmp_path, f"A {text}", 5252, ANGLES=form)), [[29.25, 40.5]], 1e-12
    )


def test_the_offered_reading_gives_blocks_side_by_side(tmp_path):
    text = (DATA / "lists" / "side_by_side.txt").read_bytes()
    result = imported(
        tmp_path, text, COLUMNS="name, east, north, height, name, east, north, height"
    )
    assert column(result, "name") == ["1", "3", "2", "4"]
    assert coordinates(result)[:, 0].tolist() == [420000, 420100, 420050, 420150]


def test_b_is_latitude_and_l_longitude(tmp_path):
    result = imported(tmp_path, (DATA / "lists" / "B_L_headers.csv").read_bytes(), 5252)
    assert coordinates(result)[0].tolist() == [41.26791234, 39.90431234]


@pytest.mark.parametrize(
    ("title", "cells", "source", "zones"),
    [
        ("Dilim", (35, 36), 23035, (23035, 23036)),
        ("Zone", ("35T", "36 T"), 4230, (23035, 23036)),
        ("D.O.M.", (27, 33), 23035, (23035, 23036)),
        ("Orta Meridyen", (27, 33), 2320, (2319, 2321)),
        ("Dilim No", (9, 10), 4230, (2319, 2320)),
    ],
)
def test_a_column_gives_each_rows_zone(tmp_path, title, cells, source, zones):
    text = f"Nokta;{title};Sağa;Yukarı\nA;{cells[0]};620000,12;4540000\nB;{cells[1]};380000;4540000"
    expected = [pyproj.Proj(z)(e, 4540000, inverse=True) for z, e in zip(zones, (620000.12, 38e4))]
    assert_close(
        coordinates(imported(tmp_path, text, source, TARGET_CRS=crs(4230))), expected, 1e-10
    )


@pytest.mark.parametrize(
    ("text", "source", "message"),
    [
        ("A 1000.25 2000.5 10.1\nB 1100.25 2100.5 10.2", 5254, "local"),
        ("ad;sağa;yukarı\nA;20000,5;30000,5", 5254, "local"),
        ("ad;dilim;y;x\nA;36;420000;4540000", 5254, "may mean"),
        ("ad;DOM;y;x\nA;33;420000;4540000", 5252, "may mean"),
        ("A 35 720000.1 4540000.1\nB 36 280000.1 4540000.1", 23035, "the zone is column 2"),
        ("A 420000.1 4540000.1\nB 420000.1 4540000.1\nC 420000.1 454000.1", 5254, "Line 3.*far"),
        ("A 40.592730207 29.025742951", 5252, "ANGLES"),
        ("ad;Enlem (DD.MM);Boylam (DD.MM)\nA;40.59;29.02", 5252, "ANGLES"),
        ("ad;Y;X;Bölge\nA;420000;4540000;35\nB;420000;4540000;36", 23035, "zone is column 4"),
        ("1 100.1 100.2 85.2\n2 120.5 130.2 85.1", 5254, "local"),
        ("A 420000.1 4540000.2 122.51 85.20", 5254, "height is column 5"),
        ('1 420000.1 4540000.2 0 "" "" ""\n2 420000.1 4540000.2 8.2 0 "" "" ""', 5254, "Line 1"),
        ("enlem;boylam\n38,7;37,9\nboylam;enlem\n37,9;38,7", 5252, "new header"),
    ],
)
def test_what_has_no_one_reading_stops(tmp_path, text, source, message):
    with pytest.raises(QgsProcessingException, match=message):
        imported(tmp_path, text, source)


def test_the_end_of_a_long_list_counts_as_much_as_its_start(tmp_path):
    start = "".join(f"P{i} {420000 + i}.5 4540000.5\n" for i in range(12_000))
    assert column(imported(tmp_path, start + "Q 420000.5 4540000.5 85.2"), "height")[-1] == 85.2
    with pytest.raises(QgsProcessingException, match=r"Line 12001.*swapped"):
        imported(tmp_path, start + "Q 4540000.5 420000.5")


@pytest.mark.parametrize(("order", "line"), [(0, 1401), (1, 1401), (2, None)])
def test_a_swapped_part_is_not_sent_round_the_axis_orders(tmp_path, order, line):
    text = "A;420000.5;4540000.5\n" * 1400 + "B;4540000.5;420000.5\n" * 100
    advice = f"Line {line}.*swapped. Most other rows are not" if line else "if not, split the list"
    with pytest.raises(QgsProcessingException, match=advice):
        imported(tmp_path, text, AXIS_ORDER=order)


@pytest.mark.parametrize(("east", "is_abroad"), [("62054.021", True), ("627054.021", False)])
def test_a_lost_digit_that_lands_just_abroad_is_named(tmp_path, east, is_abroad):
    rows = [f"K{i} {626_700 + 40 * i}.021 {4_388_300 + 17 * i}.033 910.2" for i in range(8)]
    (path := tmp_path / "a.txt").write_text("\n".join([*rows, f"K9 {east} 4388186.033 910.2"]))
    result = output("importpoints", log := Log(), INPUT=path, SOURCE_CRS="EPSG:5254")
    assert result.featureCount() == 9
    assert ["these lines do not: 9." in text for text in log.warnings] == [True] * is_abroad
