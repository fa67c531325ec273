import random

import pyproj
import pytest
from reference import assert_close, proj_of

from tekdilim.core import System, TekDilimError, system
from tekdilim.core.pasted.placing import describe, read_point
from tekdilim.core.zones import Zone

TUTM, LCC = system("tutm"), system("lcc")
TM30 = pyproj.Proj(5254)(420000, 4540000, inverse=True)
UTM36 = pyproj.Proj("+proj=utm +zone=36 +ellps=GRS80")(486330, 4421110, inverse=True)


def place(text, chosen=TUTM, zone=None, leading=None):
    point = read_point(text, chosen, zone, leading)
    return point.lon, point.lat


@pytest.mark.parametrize("chosen", [TUTM, LCC, Zone(3, 13).system()])
@pytest.mark.parametrize(
    "text",
    [
        "39.93, 32.85",
        "32.85,39.93",
        "39,93 32,85",
        "39,93, 32,85",
        "39,93,32,85",
        "39,93;32,85",
        "32,85\t39,93\r\n",
        "39.93\n32.85",
        "(39.93, 32.85)",
        "39.93° N, 32.85° E",
        "39°55'48\"N 32°51'00\"E",
        "32°51′D 39°55′48″K",
        "N 39 55 48 E 32 51 0",
        "E32°51′N39°55.8′",
        "39.93N32.85E",
        "39 55 48 32 51 00",
        "39:55:48, 32:51:00",
        "39d55m48s N 32d51m0s E",
        "Enlem: 39,93 Boylam: 32,85",
        "lng=32.85, lat=39.93",
        "B=39.93 L=32.85",
        "X=32.85 Y=39.93",
        "X=39.93 Y=32.85",
        "POINT(32.85 39.93)",
        "PointZ (32.85 39.93 900)",
    ],
)
def test_usual_spellings_of_ankara(text, chosen):
    assert_close(place(text, chosen), (32.85, 39.93), 1e-12)


@pytest.mark.parametrize(
    ("text", "chosen", "zone", "expected"),
    [
        ("420000 4540000", TUTM, Zone(3, 10), TM30),
        ("4540000,420000", LCC, Zone(3, 10), TM30),
        ("420.000 4.540.000", TUTM, Zone(3, 10), TM30),
        ("420 000,00\t4 540 000,00", TUTM, Zone(3, 10), TM30),
        ("SAĞA (Y): 420000 m YUKARI (X): 4540000 m", TUTM, Zone(3, 10), TM30),
        ("10420000 4540000", LCC, None, TM30),
        ("X=4540000 Y=10420000", TUTM, Zone(3, 10), TM30),
        ("420000 4540000", System("tmerc", lon_0=30, x_0=10.5e6), None, TM30),
        ("10420000 4540000", System("tmerc", lon_0=30, x_0=10.5e6), None, TM30),
        ("36S 486330 4421110", TUTM, None, UTM36),
        ("36 T 486330.00 m E 4421110.00 m N", LCC, None, UTM36),
        ("30 m E 40 m N", LCC, None, proj_of(LCC)(30, 40, direction="INVERSE")),
        ("36,199823 33,120084", TUTM, None, (33.120084, 36.199823)),
        ("33.9 S 70.6 W", TUTM, None, (-70.6, -33.9)),
    ],
)
def test_metres_zones_and_far_places(text, chosen, zone, expected):
    assert_close(place(text, chosen, zone), expected, 1e-10)


@pytest.mark.parametrize(
    ("text", "settings", "remedy"),
    [
        ("37, 39", {}, "East first"),
        ("-227266 107652", {"chosen": LCC}, "East first"),
        ("X=37 Y=39", {"leading": "east"}, "Write E and N"),
        ("39.93, 32.85", {"leading": "east"}, "Swap"),
        ("POINT(39.93 32.85)", {}, "Swap"),
        ("48.85, 2.35", {}, "either order"),
        ("420000,4540000,85", {}, "semicolon"),
        ("39.930 32.850", {"chosen": LCC}, "one more decimal"),
        ("11420000 4540000", {"zone": Zone(3, 10)}, "zone 11"),
        ("10300000 4540000", {"chosen": system("tutm", x_0=1e7)}, "choose that zone"),
        ("SRID=4230;POINT(32 39)", {}, "SRID"),
        ("9e6 4e6", {}, "not two"),
        ("9000000 E 4000000 N", {}, "domain"),
        *(
            (text, {}, "not two coordinates")
            for text in (
                "39,32",
                "39 55 48",
                "39°55′48″",
                "39.93 N 32.85 N",
                "39.93 N 32.85",
                "-39.93 S 32.85 E",
                "44.36g 36.5d",
                "486330 E 4421110 S",
                "P1\t420000\t4540000",
                "37\t420000\t4540000",
                "420000 4540000 85.2",
                "POINT(1.2.3 4)",
                "1 " * 100_000,
            )
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubt_stops_with_its_remedy(text, settings, remedy):
    with pytest.raises(TekDilimError, match=remedy):
        place(text, **settings)


def test_the_order_settles_a_doubt_but_never_overrules_the_text():
    assert place("37, 39", leading="east") == (37, 39)
    assert place("37, 39", leading="north") == (39, 37)
    assert place("48.85, 2.35", leading="north") == (2.35, 48.85)
    assert place("37 E 39 N", leading="north") == place("POINT(37 39)", leading="north") == (37, 39)


@pytest.mark.parametrize(
    ("text", "how"),
    [
        ("39.93, 32.85", "Read as latitude 39,93°; longitude 32,85° (TUREF)."),
        ("10420000 4540000.5", "Read as east 420000 m; north 4540000,5 m (TUREF / TM30)."),
        (
            "POINT Z (2 48 9)",
            "Read as longitude 2°; latitude 48° (TUREF). Z and M are left out. That is outside "
            "Türkiye.",
        ),
    ],
)
def test_it_says_how_it_read(text, how):
    assert describe(read_point(text, TUTM), TUTM, ",") == how


def spell_angle(degrees, form, mark):
    """The text, and the angle that it means after rounding."""
    if isinstance(form, int):
        return f"{degrees:.{form}f}".replace(".", mark), round(degrees, form)
    tenths = round(degrees * 36000)
    seconds = f"{tenths % 600 / 10:g}".replace(".", mark)
    return form.format(tenths // 36000, tenths // 600 % 60, seconds), tenths / 36000


def spell_metres(metres, decimals, mark, grouping):
    marks = {ord(","): grouping, ord("."): mark}
    return f"{metres:,.{decimals}f}".translate(marks), round(metres, decimals)


def spell_point(chance):
    """A point of Türkiye as someone might write it: the text, its settings, and the true place."""
    lon, lat = chance.uniform(26.2, 44.2), chance.uniform(36, 42)
    if chance.random() < 0.2:  # about LCC's origin, where metres look like degrees
        lon, lat = chance.uniform(35.6, 36.1), chance.uniform(39.1, 39.5)
    chosen, zone, mark = chance.choice([TUTM, LCC]), None, chance.choice(".,")
    frame = chance.choice(["degrees", "system", "zone", "prefix"])
    if frame == "degrees":
        form = chance.choice([0, 2, 3, 6, "{}°{}′{}″", "{} {} {}", "{}:{}:{}", "{}º {}' {}''"])
        (east, lon), (north, lat) = (spell_angle(angle, form, mark) for angle in (lon, lat))
    else:
        own = chance.choice([Zone(3, round(lon / 3)), Zone(6, int(lon // 6) + 31)])
        project = proj_of(chosen if frame == "system" else own.system())
        zone, prefix = own if frame == "zone" else None, own.number * 1e6 * (frame == "prefix")
        style = chance.choice([0, 2, 3]), mark, chance.choice(["", "", " ", ",."[mark == ","]])
        x, y = project(lon, lat)
        (east, x), (north, y) = spell_metres(x + prefix, *style), spell_metres(y, *style)
        lon, lat = project(x - prefix, y, direction="INVERSE")
    labels = chance.choice(
        ["{}|{}"] * 4 + ["{}E|{}N", "D {}|K {}", "Y={}|X={}", "X: {}|Y: {}", "sağa {}|yukarı {}"]
    )
    halves, first = labels.format(east, north).split("|"), chance.choice(["east", "north"])
    text = chance.choice([" ", ", ", ",", ";", "\t", "\n", " / "]).join(
        halves if first == "east" else halves[::-1]
    )
    return text, (chosen, zone, chance.choice([None, first])), (lon, lat)


def test_any_spelling_gives_that_point_or_stops():
    chance, read = random.Random(13), 0
    for _ in range(3000):
        text, settings, expected = spell_point(chance)
        try:
            found = place(text, *settings)
        except TekDilimError:
            continue
        assert found == pytest.approx(expected, abs=1e-9, rel=0), (text, settings)
        read += 1
    assert read > 2400


def test_any_scribble_gives_a_point_or_our_own_error():
    chance, stopped = random.Random(14), 0
    pieces = [
        *"0139.,  -+°'\":;()ENSxym\t٣ıſ²",
        "39",
        "32.5",
        "420000",
        "4540000",
        "POINT(",
        "36S ",
    ]
    for _ in range(5000):
        try:
            lon, lat = place(
                "".join(chance.choices(pieces, k=chance.randint(0, 9))), leading="east"
            )
        except TekDilimError:
            stopped += 1
        else:
            assert max(abs(lon) / 2, abs(lat)) <= 90
    assert 4000 < stopped < 5000


def test_a_refusal_names_the_real_cause():
    with pytest.raises(TekDilimError, match="in place of “Metres in the system”"):
        place("487000 4421000", LCC)
    with pytest.raises(TekDilimError, match=r"39 61 00.*60"):
        place("39 61 00 K 32 51 00 D")


def test_google_earths_turkish_utm():
    assert_close(place("36 S 486330.00 d D 4421110.00 m K"), UTM36, 1e-9)
