"""Lists in other shapes, under titles and comments, and files that are no lists."""

import zipfile

import pytest
from layers import DATA, Log, column, coordinates, crs, output, run
from qgis.core import QgsProcessingException
from reference import assert_close

E, N, H = 487512.345, 4419876.543, 951.234
LON, LAT = 32.853949, 39.912975
ROWS = f"P1 {E} {N} {H}\nP2 487620.118 4419901.272 953.87"


@pytest.fixture
def imported(tmp_path):
    """Each point's name, east, north and height, in the list's own CRS. A name is a sample's."""

    def imported(text, source=5255, ending="txt", **options):
        path = (
            DATA / "lists" / text if text[-4:] in (".txt", ".csv", ".ncn", "xlsx", ".pos") else None
        )
        if path is None:
            path = tmp_path / f"list.{ending}"
            path.write_text(text, "utf-8")
        imported.log = Log()
        given = {"INPUT": path, "SOURCE_CRS": crs(source), "TARGET_CRS": crs(source), **options}
        layer = output("importpoints", imported.log, **given)
        names, has_heights = column(layer, "name"), "height" in layer.fields().names()
        heights = column(layer, "height") if has_heights else [None] * len(names)
        imported.fields = layer.fields().names()
        return list(zip(names, *coordinates(layer).T.tolist(), heights))

    return imported


@pytest.mark.parametrize(
    ("name", "source", "count", "first"),
    [
        ("comment_as_header.ncn", 5255, 4, ("1001", E, N, H)),
        ("four_word_title.txt", 5255, 4, ("P1", E, N, H)),
        ("local_NE_beside_dms.csv", 5255, 2, ("P1", E, N, H)),
        ("colon_pairs.txt", 5255, 4, (None, E, N, None)),
        ("corners_across.txt", 5255, 4, ("1.Nokta", 487512, 4419877, None)),
        ("notes_sheet.xlsx", 5255, 5, ("P.1", E, N, H)),
        ("pair_in_one_cell.csv", 4326, 2, ("A", LON, LAT, None)),
        ("rtklib.pos", 4326, 4, ("2024/05/01 10:00:01.000", 32.853941278, 39.912971152, H)),
    ],
)
def test_samples_that_are_read(imported, name, source, count, first):
    points = imported(name, source)
    assert (len(points), points[0], imported.log.warnings) == (count, first, [])


def test_the_pair_that_suits_the_crs_is_taken(imported):
    first = imported("local_NE_beside_dms.csv", 5252)[0]
    assert_close(first[1:3], [32 + 51 / 60 + 14.2174 / 3600, 39 + 54 / 60 + 46.71055 / 3600], 1e-12)


def test_excels_spelled_characters_are_no_part_of_a_name(imported):
    assert [point[0] for point in imported("escaped_return.xlsx")][3] == "K4"


def test_two_sheets_with_coordinates_must_be_chosen_between(tmp_path):
    path, sheet = tmp_path / "a.xlsx", "xl/worksheets/sheet{}.xml"
    with (
        zipfile.ZipFile(DATA / "lists" / "notes_sheet.xlsx") as book,
        zipfile.ZipFile(path, "w") as copy,
    ):
        for name in book.namelist():
            copy.writestr(name, book.read(name.replace(sheet.format(2), sheet.format(1))))
    with pytest.raises(QgsProcessingException, match="SHEET"):
        run("importpoints", INPUT=path, SOURCE_CRS=crs(5255))


@pytest.mark.parametrize(
    "head",
    [
        "Nokta Listesi Deneme Halihazır",
        "Ankara Nokta Kot Listesi",
        "Y X Koordinat Listesi",
        "Nokta Y X Listesi",
        "Doğu Mahallesi Kuzey Kesimi",
        "# Y ve X metre cinsindendir",
        "# X Y metre",
        "// ölçü: ad, Y, X",
        "# ad Y X Z",
        "#ad Y X Z",
        "# Y X Z",
        "% ad Y X Z",
        "Nokta Y X Z\n# x ve y metredir",
        "Nokta A1 A2 Kot",
    ],
)
def test_a_title_or_a_comment_takes_no_column_away(imported, head):
    assert (imported(f"{head}\n{ROWS}")[0], imported.log.warnings) == (("P1", E, N, H), [])


def test_a_comment_that_is_a_header_still_tells_east_from_north(imported):
    assert imported("# name lat lon\nA 37.51 38.72", 4326) == [("A", 38.72, 37.51, None)]


def test_a_receivers_comments_may_have_numbers(imported):
    head = (
        "% program   : RTKPOST ver.2.4.3\n% ref pos   : 39.887370000   32.758470000   974.8000\n%\n"
    )
    head += "% (lat/lon/height=WGS84/ellipsoidal,Q=1:fix,2:float,3:sbas,ns=# of satellites)\n"
    points = imported(head + (DATA / "lists" / "rtklib.pos").read_text(), 4326)
    assert (len(points), points[0][1:]) == (4, (32.853941278, 39.912971152, H))


@pytest.mark.parametrize("source", [4326, 5252])
def test_titles_outrank_the_guess_that_a_row_is_swapped(imported, source):
    points = imported("station_abroad.txt", source)
    assert (len(points), points[-1]) == (8, ("HHHH", 34.8, 30.6, None))
    assert any("outside Türkiye: 9." in warning for warning in imported.log.warnings)
    untitled = (DATA / "lists" / "station_abroad.txt").read_text().partition("\n")[2]
    with pytest.raises(QgsProcessingException, match=r"Line 8.*swapped"):
        imported(untitled, source)


def test_several_columns_that_could_be_the_name_stop_it(imported):
    columns = "east, north, height, -, -, -, name"
    with pytest.raises(QgsProcessingException, match=f"points' names.*{columns}"):
        imported("gcp_list.txt")
    assert imported("gcp_list.txt", COLUMNS=columns)[0] == ("P1", E, N, H)
    with pytest.raises(QgsProcessingException, match="points' names"):
        imported(f"17;P1;{E};{N}\n25;P2;{E};{N}")


def numbered(titles, first="P1", second="P2"):
    return f"{titles};Y;X;Z\n1;{first};{E};{N};{H}\n2;{second};{E};{N};{H}"


@pytest.mark.parametrize(
    "titles", ["S.No;N.No", "S.No;Kuyu No", "Sıra;Poligon", "SIRA NO;Nirengi", "SN;Direk"]
)
@pytest.mark.parametrize("names", [("P1", "P2"), ("101", "102"), ("P1", "P1")])
def test_a_counter_is_not_the_name_beside_another_candidate(imported, titles, names):
    assert tuple(point[0] for point in imported(numbered(titles, *names))) == names


@pytest.mark.parametrize("titles", ["No;Poligon No", "No;Direk No", "id;Nirengi"])
def test_several_titled_columns_that_could_be_the_name_stop_it(imported, titles):
    columns = "-, name, east, north, height"
    with pytest.raises(QgsProcessingException, match=f"points' names.*{columns}"):
        imported(numbered(titles))
    assert imported(numbered(titles), COLUMNS=columns)[0] == ("P1", E, N, H)


@pytest.mark.parametrize(
    "text",
    [
        numbered("Sıra;Kod", "K1", "K2"),
        numbered("S.No;Parsel No", "7", "8"),
        numbered("No;Açıklama", "AĞAÇ", "DİREK"),
        numbered("No;Hat No", "H1", "H1"),
        numbered("Sıra;Tarih", "01.05.2024", "02.05.2024"),
    ],
)
def test_a_number_is_the_name_where_nothing_else_could_be(imported, text):
    assert [point[0] for point in imported(text)] == ["1", "2"]


@pytest.mark.parametrize("rest", [("AĞAÇ", "DİREK"), ("12", "7"), ("K1", "K1"), ("K1", "")])
def test_a_code_is_no_rival_of_the_name(imported, rest):
    assert imported(f"{E};{N};{H};P1;{rest[0]}\n{E};{N};{H};P2;{rest[1]}")[0] == ("P1", E, N, H)


def test_a_height_in_another_unit_stops(imported):
    with pytest.raises(QgsProcessingException, match=r"“Kot \(cm\)” names the unit cm"):
        imported("height_in_cm.csv")
    assert imported("height_in_cm.csv", COLUMNS="name, east, north, -")[0] == ("P1", E, N, None)
    assert imported(f"Ad;Y;X;H (mm);Ell. Height\nP1;{E};{N};12;{H}") == [("P1", E, N, H)]
    assert imported(f"Ad;Y;X;Ağaç yüksekliği (cm)\nP1;{E};{N};120") == [("P1", E, N, None)]


def test_a_height_in_the_first_column_may_have_lost_its_mark_too(imported):
    with pytest.raises(QgsProcessingException, match=r"Line 3.*cannot be a height"):
        imported(f"Z;Y;X\n85.25;{E};{N}\n8525;{E};{N}")


@pytest.mark.parametrize(
    ("text", "height"),
    [
        (f"P1;{E}, {N}", None),
        (f"P1;{N} {E};{H}", H),
        ("P1;487512,345 4419876,543;951,234", H),
        (f"P1 {E}:{N} {H}", H),
        (f"P1 {E} : {N} {H}", H),
        (f"Nokta Y:X Z\nP1 {E}:{N} {H}", H),
        (f"Nokta Y X Z\nP1 {E}:{N} {H}", H),
        (f"Ruhsat Köşe Listesi\nP1 {E}:{N} {H}", H),
        (f"Nokta;Koordinat;Kot;Ada\nP1;({E}, {N});{H};12", H),
        (f'WKT,name\n"POINT ({E} {N})",P1', None),
        (f"wkt_geom\tad\nPointZ ({E} {N} {H})\tP1", H),
        (f"P1 POINT Z ({E} {N} {H})", H),
        (f"ad,geom\nP1,SRID=5255;POINT({E} {N} {H})", H),
        (f"id,ad,st_asewkt\n1,P1,SRID=5255;POINT({E} {N})", None),
        (f"geom;ad;kot\nSRID=5255;POINT({E} {N});P1;{H}", H),
        (f'WKT,ad\n"POINT M ({E} {N} 12.5)",P1', None),
        (f"P1 POINT ZM ({E} {N} {H} 12.5)", H),
        (f'WKT,ad\n"MULTIPOINT Z (({E} {N} {H}))",P1', H),
        (f"P1 MultiPoint (({E} {N}))", None),
        (f"P1;MULTIPOINT({E} {N})", None),
        (f"Ad;Y;X;WKT\nP1;{E};{N};POINT (32.85 39.91)", None),
    ],
)
def test_metres_in_one_cell(imported, text, height):
    assert (imported(text), imported.log.warnings) == ([("P1", E, N, height)], [])


@pytest.mark.parametrize(
    ("text", "lon", "lat"),
    [
        ("1;39.9, 32.8", 32.8, 39.9),
        (f"1\t{LAT}, {LON}", LON, LAT),
        (f"1 {LAT},{LON}", LON, LAT),
        (f'no,konum\n1,"{LAT},{LON}"', LON, LAT),
        ("1;39,912975, 32,853949", LON, LAT),
        ("1;40°30'00\"N 29°15'00\"E", 29.25, 40.5),
        ("No;Enlem, Boylam\n1;37.91, 38.85", 38.85, 37.91),
        ("No;Konum (lon/lat)\n1;37.91/38.85", 37.91, 38.85),
        ("id;geom\n1;POINT(37.91 38.85)", 37.91, 38.85),
        ("1, 39.91, 32.85", 32.85, 39.91),
        ("lon,lat,id\n37.91,38.85,1", 37.91, 38.85),
    ],
)
def test_angles_in_one_cell(imported, text, lon, lat):
    assert imported(text, 4326) == [("1", lon, lat, None)]


@pytest.mark.parametrize(
    ("text", "source", "message"),
    [
        ("No;Konum\n1;37.91, 38.85", 4326, "AXIS_ORDER"),
        (f"Ad;Yer;Kot\nA;{E}:{N};{H}\nB;{E};{H}", 5255, "Line 3.*coordinate is missing"),
        (f"Ad;Yer;Kot\nB;48751x.3:{N};{H}\nA;{E}:{N};{H}", 5255, "Line 2"),
        (f"Ad;WKT\nA;MULTIPOINT (({E} {N}))\nB;MULTIPOINT (({E} {N}),({E} {N}))", 5255, "Line 3"),
        (f"Ad;WKT\nA;MULTIPOINT ({E} {N},{E} {N},{E} {N})\nB;POINT ({E} {N})", 5255, "Line 2"),
        (f"Ad,WKT\nA,POINT ({E} {N})\nB,MULTIPOINT (({E} {N}),({E} {N}))", 5255, "Line 3"),
        (f"Ad;Koordinat (ED50)\nA;{E}:{N}", 5255, "contradicts"),
        (f"ED50\nNo;1;2\nY;{E};{E}\nX;{N};{N}", 5255, "contradicts"),
        (f"No;1;2;3\nY;{E};{E};{E}\nX;{N};{N}", 5255, "coordinate is missing"),
        (f"No;1;2;3\nY;48751x;{E};{E}\nX;{N};{N};{N}", 5255, "“48751x” is not a number"),
        (f"Y {E} {E} {E}\nX {N} {N} {N}\nZ {H} {H}", 5255, "Put a dash"),
    ],
)
def test_other_shapes_are_held_to_the_same_checks(imported, text, source, message):
    with pytest.raises(QgsProcessingException, match=message):
        imported(text, source)


@pytest.mark.parametrize(
    ("text", "names", "height"),
    [
        (f"Nokta No;1;2\nX;{N};{N}\nY;{E};{E}\nZ;{H};{H}", ["1", "2"], H),
        (f"Y;{E};{E}\nX;{N};{N}", [None, None], None),
        (f"Köşeler\n1. Nokta 2. Nokta\nSağa (Y) {E} {E}\nYukarı (X) {N} {N}", ["1. Nokta", "2. Nokta"], None),
        (f";A;B\nSağa;{E};{E}\nYukarı;{N};{N}\n\n;C;\nSağa;{E};\nYukarı;{N};\nAlan: 12 ha", ["A", "B", "C"], None),
    ],
)  # fmt: skip
def test_corners_across_the_page(imported, text, names, height):
    assert imported(text) == [(name, E, N, height) for name in names]


@pytest.mark.parametrize(("separator", "blank"), [(";", ""), (" ", "-")])
def test_a_blank_first_value_shifts_no_other(imported, separator, blank):
    text = f"No;1;2;3\nY;{blank};{E};487620.5\nX;4419000.5;{N};4419901.5\nZ;{blank};{blank};{H}"
    points = imported(text.replace(";", separator), REJECTS="memory:")
    assert points == [("2", E, N, None), ("3", 487620.5, 4419901.5, H)]


def test_angles_across_the_page(imported):
    text = "\tA\tB\nEnlem\t37°30'00\"\t37°45'00\"\nBoylam\t38°15'00\"\t38°30'00\""
    assert imported(text, 4326) == [("A", 38.25, 37.5, None), ("B", 38.5, 37.75, None)]


def test_a_heading_that_names_the_angles_is_no_header(imported):
    assert imported(f"Enlem ve Boylam Listesi\n1 {LAT} {LON} {H}", 4326) == [("1", LON, LAT, H)]


def test_points_that_are_named_like_axes_run_down_the_page(imported):
    assert imported(f"X {E} {N}\nY {E} {N}") == [("X", E, N, None), ("Y", E, N, None)]
    points = imported("A 39.91 32.85\nB 39.92 32.86\nL 39.93 32.87", 4326)
    assert [point[0] for point in points] == ["A", "B", "L"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), r"old Excel.*\.xlsx"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "password"),
        ("a.xls", b"<html><table><tr><td>1</td></tr></table></html>", "old Excel"),
        ("a.xml", f'<?xml version="1.0"?>\n<LandXML version="1.2">\n<CgPoint> {N} {E} {H} </CgPoint>'.encode("utf-16"), "LandXML.*CSV"),
        ("a.idx", f'HEADER\r\n\tVERSION 1.31\r\nEND HEADER\r\n1, "P1", {E}, {N}, {H};'.encode(), "Leica IDEX.*CSV"),
        ("a.NCZ", bytes(range(256)), "Netcad project.*NCN"),
        ("a.kml", b'<?xml version="1.0"?><kml xmlns="x">', "is a layer"),
        ("a.dxf", b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "is a drawing"),
        ("a.pdf", b"%PDF-1.7\n", "is a PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)  # fmt: skip
def test_a_file_that_is_no_list_is_named_with_the_way_out(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(QgsProcessingException, match=message):
        run("importpoints", INPUT=tmp_path / name, SOURCE_CRS=crs(5255))


def test_text_is_read_whatever_its_ending(imported):
    assert imported(ROWS, ending="xls")[0] == ("P1", E, N, H)
