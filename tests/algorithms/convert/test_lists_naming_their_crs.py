"""A list that says what its coordinates are is heard."""

import pytest
from layers import DATA, Log, coordinates, crs, output, run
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


def test_degrees_have_a_datum_too(imported):
    with pytest.raises(QgsProcessingException, match="contradicts"):
        imported(f"ED50\n{DEGREES}", 4326)


@pytest.mark.parametrize(
    ("title", "warning"),
    [
        ("ED50 → ITRF96", "several systems: “ED50 → ITRF96”"),
        ("DOM 30 / DOM 33", "several systems"),
        ("ED50'den dönüştürülmüştür", "contradicts"),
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
