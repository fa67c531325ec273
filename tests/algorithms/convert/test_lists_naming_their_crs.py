"""A list that says what its coordinates are is heard."""

import pytest
from layers import DATA, Log, coordinates, crs, output, run
from osgeo import ogr
from qgis.core import QgsProcessingException

from tekdilim.core.pointlists.layout import Options
from tekdilim.core.tables.text import TextFile
from tekdilim.gis.pointlists.preview import preview_list

FIRST = [487512.345, 4419876.543]
AT = "487512.345;4419876.543"
ROWS = f"P1;{AT};951.234\nP2;487620.118;4419901.272;953.87"
LIST = f"Nokta;Y;X;Z\n{ROWS}"
DEGREES = "Ad;Enlem;Boylam\nA;39.912975;32.853949"


@pytest.fixture
def imported(tmp_path):
    """The first point, in the list's own CRS, and the warnings."""

    def imported(text, source=5255, **options):
        log, path = Log(), tmp_path / "list.txt"
        path.write_text(text, "utf-8")
        given = {"SOURCE_CRS": crs(source), "TARGET_CRS": crs(source), **options}
        return coordinates(output("importpoints", log, INPUT=path, **given))[
            0
        ].tolist(), log.warnings

    return imported


def with_column(title, first, second=None):
    return f"Nokta;Y;X;Z;{title}\nP1;{AT};951.234;{first}\nP2;{AT};953.87;{second or first}"


@pytest.mark.parametrize("name", ["title_says_ed50.txt", "column_says_ed50.csv"])
def test_a_contradiction_stops_unless_the_crs_is_trusted(imported, name):
    text = (DATA / "lists" / name).read_text("utf-8")
    with pytest.raises(QgsProcessingException, match=r"“ED50.*contradicts.*TM33.*TRUST_CRS"):
        imported(text)
    first, (warning,) = imported(text, TRUST_CRS=True)
    assert (first, "contradicts" in warning) == (FIRST, True)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\n{LIST}"
            for title in (
                "Datum: ED-50",
                "# European Datum 1950",
                "ITRF96 D.O.M.=30",
                "Dilim Orta Meridyeni;30°",
                "ITRF96_TM36",
                "TUREF 6° DOM 33",
                "ITRF96 / 30-3",
                "WGS84 UTM 36N",
                "Dilim No: 10",
                "EPSG:5254",
                "EPSG:2321",
                "EPSG:3857",
                "+proj=utm +zone=36 +datum=WGS84",
                "ED50 DOM 30 → ITRF96 DOM 30",
                "KENTSEL DÖNÜŞÜM ALANI ED50 KOORDİNATLARI",
                "Kentsel Dönüşüm Projesi DOM 30",
                "Geri dönüşüm tesisi, ED50",
                "30. Dilim",
                "10. dilim ITRF96",
                "30 DOM ITRF",
                "DOM\n30",
                "Datum;DOM;Dilim Genişliği\nITRF96;30;3",
                "Datum;DOM;Dilim Genişliği\nITRF96;33;6",
                "Datum;;DOM;;\nITRF96;;30;;",
                "D.O.M (Derece): 30",
                "Dilim Orta Boylamı: 30",
            )
        ),
        f"# ed50\n{ROWS}",
        f"{LIST}\n# DOM 30\n{ROWS}",
        "\n".join([LIST, *[ROWS] * 1500, "# gün 22", ROWS, "# ED50", ROWS]),
        f"Nokta;Y (ED50);X (ED50);Z\n{ROWS}",
        f"ED50 → ITRF96\nNokta;Y_ED50;X_ED50;Z\n{ROWS}",
        with_column("EPSG", "5254"),
        with_column("Koordinat Sistemi", "ED50 / TM33"),
        f"P1;{AT};951.234;ED50",
        "6 derece dilim\n" + with_column("DOM", "33"),
    ],
    ids=lambda text: text[:30],
)  # fmt: skip
def test_other_ways_to_say_another_crs(imported, text):
    with pytest.raises(QgsProcessingException, match="contradicts"):
        imported(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\n{LIST}"
            for title in (
                "TUREF / TM33 (EPSG:5255)",
                "ITRF96 3 DERECE DOM 33 KOORDİNAT LİSTESİ",
                "ITRF 2005.0 UTM 3° Dilim 33, GRS80",
                "WGS84",
                "Dilim No: 11",
                "EPSG:5252, yükseklikler EPSG:5775",
                "Leica TM30 ile ölçüldü",
                "ITRF96 6. derece yol, Zone 12, Ada 30/3 parsel",
                "Yükseklik maskesi 6°",
                "Surveyed 50 points at random 30",
                "Kentsel Dönüşüm Projesi ITRF96 DOM 33",
                "ED50'den dönüştürüldü",
                "ED50 datumundan ITRF96'ya dönüştürülmüştür",
                "33. Dilim",
                "11. dilim ITRF96",
                "2. dilim sulama, 30 domates serası",
                "Ada 30 DOM 33",
                "Projeksiyon;UTM\nParsel;12\nDatum;ITRF96\nAda;30",
                "Ada;DOM;Dilim Genişliği\n30;33;3",
                "ITRF96-33, TUREF33, ITRF 3/33, GK33, L0=33",
                "ITRF96 30 ada 3/36 parsel",
                "ITRF96 - 30.05.2024",
                "ITRF2014",
            )
        ),
        f"Nokta;Y;X;Z\nED50;{AT};951.234",
        f"TM30;{AT};951.234\nDOM27;{AT};951.234",
        with_column("Datum", "ITRF96", "TUREF"),
        with_column("Eski Datum", "ED50"),
        with_column("Açıklama", "ED50 pilyesi"),
        with_column("Kod", "ED50", "AĞAÇ"),
        "DOM 30 ve DOM 33\n" + with_column("DOM", "33", "30"),
        f"Nokta;Y;X;Z;Enlem (ED50);Boylam (ED50)\nP1;{AT};951.234;39.913975;32.854349",
    ],
    ids=lambda text: text[:30],
)
def test_what_agrees_or_says_nothing_passes_in_silence(imported, text):
    assert imported(text) == (FIRST, [])


@pytest.mark.parametrize(
    ("text", "source"),
    [
        (f"WGS84\n{DEGREES}", 5252),
        (f"ITRF96 DOM 33 EPSG:5255\n{DEGREES}", 4326),
        (f"ED50 3 DERECE DOM 30\n{LIST}", 2320),
        (f"ED50 UTM 6° DOM 33\n{LIST}", 23036),
        (f"ITRF96 UTM Zone 36\n{LIST}", 32636),
        (f"ITRF96 DOM 30\n{LIST}", DATA / "itrf96_tm30.prj"),
        ("ITRF96 DOM 30\nP1;10420000.5;4540000.5", 5255),
    ],
)
def test_other_crss_that_agree(imported, text, source):
    assert imported(text, source)[1] == []


def test_a_hint_does_not_soften_a_plain_contradiction(imported):
    with pytest.raises(QgsProcessingException, match="contradicts"):
        imported(f"DOM 30\nGK33\n{LIST}")


@pytest.mark.parametrize("source", [5255, 5252])
@pytest.mark.parametrize(
    ("title", "zone"), [("ITRF96 TM33", "12"), ("DOM 33", "10"), ("3 derece DOM 33", "36S")]
)
def test_a_zone_column_may_not_override_the_title(imported, title, zone, source):
    text = f"{title}\n{with_column('Dilim', zone)}"
    with pytest.raises(QgsProcessingException, match=f"“{title}”.*rows.*COLUMNS.*TRUST_CRS"):
        imported(text, source)
    assert imported(text, COLUMNS="name, east, north, height, -") == (FIRST, [])
    first, (warning,) = imported(text, source, TRUST_CRS=True)
    assert first == imported(with_column("Dilim", zone), source)[0]
    assert "contradicts" in warning


def test_a_title_that_suits_only_some_rows_warns(imported):
    first, (warning,) = imported("DOM 33\n" + with_column("Dilim", "11", "12"))
    assert (first, "TM36" in warning) == (FIRST, True)
    assert imported("3 derece DOM 33\n" + with_column("Dilim", "11")) == (FIRST, [])
    assert imported("DOM 30 ve DOM 33\n" + with_column("Dilim", "11")) == (FIRST, [])


@pytest.mark.parametrize("separator", "\t;, ")
@pytest.mark.parametrize("header", ["", "ad|geom\n"])
def test_the_srid_of_ewkt_is_heard(imported, header, separator):
    def ewkt(*srids):
        rows = [f"P{i}|SRID={one};POINT(487512.345 4419876.543)" for i, one in enumerate(srids)]
        return (header + "\n".join(rows)).replace("|", separator)

    assert imported(ewkt(5255, 5255)) == (FIRST, [])
    for other in (5254, 2321):
        with pytest.raises(QgsProcessingException, match=f"“SRID={other}”.*contradicts"):
            imported(ewkt(other, other))
    with pytest.raises(QgsProcessingException, match=r"SRID=5254.*Split the list"):
        imported(ewkt(*[5255] * 70, 5254))


@pytest.mark.parametrize(
    ("note", "warns"), [("Datum: ED50", True), ("DOM 30", True), ("ITRF96 DOM 33", False)]
)
def test_a_sheet_of_notes_that_names_another_crs_warns(tmp_path, note, warns):
    book = ogr.GetDriverByName("XLSX").CreateDataSource(str(tmp_path / "a.xlsx"))
    for name, text in {"Notlar": f"Not\n{note}", "Liste": LIST}.items():
        titles, *rows = (line.split(";") for line in text.splitlines())
        sheet = book.CreateLayer(name)
        sheet.CreateFields([ogr.FieldDefn(title) for title in titles])
        for row in rows:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for index, cell in enumerate(row):
                feature.SetField(index, cell)
            sheet.CreateFeature(feature)
    del feature, sheet, book  # which writes it
    log, given = Log(), {"SOURCE_CRS": crs(5255), "TARGET_CRS": crs(5255)}
    layer = output("importpoints", log, INPUT=tmp_path / "a.xlsx", **given)
    assert coordinates(layer)[0].tolist() == FIRST
    assert [f"“Notlar: {note}”" in one for one in log.warnings] == [True] * warns


def test_a_column_of_widths_must_suit_the_crs(imported):
    with pytest.raises(QgsProcessingException, match=r"“Dilim”.* a 6° zone.* is a 3° zone"):
        imported(with_column("Dilim", "6"))
    assert imported(with_column("Dilim", "3")) == (FIRST, [])


def test_degrees_have_a_datum_too(imported):
    with pytest.raises(QgsProcessingException, match="contradicts"):
        imported(f"ED50\n{DEGREES}", 4326)


@pytest.mark.parametrize(
    ("title", "warning"),
    [
        ("ED50 → ITRF96", "several systems: “ED50 → ITRF96”"),
        ("DOM 30 / DOM 33", "several systems"),
        *(
            (title, f"says “{title}”. It is read as")
            for title in (
                "ED50'den dönüştürülecek",
                "ED50'ye dönüştürüldü",
                "ITRF96'dan dönüştürüldü",
                "10. dilim",
                "ITRF96-30",
                "TUREF30",
                "ITRF 3/30",
                "GK30",
                "L0=30",
            )
        ),
    ],
)
def test_a_doubt_only_warns(imported, title, warning):
    first, warnings = imported(f"{title}\n{LIST}")
    assert (first, [warning in one for one in warnings]) == (FIRST, [True])


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (f"ED50 3 DERECE DOM 30\n{LIST}", [2320]),
        (f"ED50 DOM 33\n{LIST}", [2321, 23036]),
        (f"ITRF96 DOM 33\n{LIST}", [5255]),
        (f"EPSG:5270\n{LIST}", [5270]),
        (f"TM30\n{LIST}", [5254, 2320]),
        (f"WGS84\n{DEGREES}", [4326]),
        (with_column("DOM;Datum", "30;ED50"), [4230]),
        (f"ED50 → ITRF96\n{LIST}", []),
        (f"ED50'den dönüştürüldü\n{LIST}", []),
        (f"GK30\n{LIST}", []),
        (f"ED50 30. Dilim\n{LIST}", [2320]),
        (LIST, []),
    ],
)
def test_the_preview_tells_which_crss_a_list_names(tmp_path, text, codes):
    (tmp_path / "a.txt").write_text(text, "utf-8")
    assert preview_list(TextFile(tmp_path / "a.txt"), Options(), None).named.codes == codes


def test_the_preview_shows_a_contradiction_with_the_points():
    source = TextFile(DATA / "lists" / "title_says_ed50.txt")
    preview = preview_list(source, Options(), crs(5255))
    assert ("contradicts" in preview.problem, len(preview.points)) == (True, 4)


@pytest.mark.parametrize(
    ("head", "stops"),
    [
        ("ED50 → ITRF96 DOM 30\nNo;Y ED50;X ED50;Y ITRF;X ITRF", False),
        ("ED50 DOM 33\nNo;Y1;X1;Y2;X2", True),
        ("No;Y ITRF;X ITRF;Y ED50;X ED50", True),
    ],
)
def test_a_list_of_common_points_is_heard_too(tmp_path, head, stops):
    places = [(420000, 4540000), (421000, 4540100), (420300, 4541000), (421100, 4541200)]
    rows = [f"P{i};{e + 34.4};{n + 186.1};{e}.0;{n}.0" for i, (e, n) in enumerate(places)]
    (tmp_path / "a.txt").write_text("\n".join([head, *rows]), "utf-8")
    given = {"LIST": tmp_path / "a.txt", "LIST_SOURCE_CRS": crs(2320), "LIST_TARGET_CRS": crs(5254)}
    log = Log()
    if stops:
        with pytest.raises(QgsProcessingException, match="contradicts"):
            run("fitdatum", **given)
    run("fitdatum", log, TRUST_CRS=stops, **given)
    assert any("The list" in warning for warning in log.warnings) == stops
