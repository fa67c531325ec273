"""One spelling of an angle means the same wherever it is written."""

import random
from contextlib import suppress

import pytest
from readers import grade_degrees, read_book, read_list

from tekdilim.core import TekDilimError, parse_angle, system
from tekdilim.core.pasted.placing import read_point
from tekdilim.core.pointlists.reader import BadRow
from tekdilim.core.tables.text import TextFile

WITH_SECONDS = [
    "{d}d{m}m{s}s",
    "{d}d {m}m {s}s",
    "{d} d {m} m {s} s",
    "{d}D{m}M{s}S",
    "{d}d{m}'{s}\"",
    "{d}d{m}m{s}",
    '{d}d{m}m{s}"',
    "{d}°{m}m{s}s",
    "{d}deg {m}min {s}sec",
    "{d} derece {m} dakika {s} saniye",
    "{d}° {m}′ {s}″",
    "{d}º{m}´{s}´´",
    "{d}-{m}-{s}",
]
WITHOUT_SECONDS = ["{d}d{m}m", "{d}D{m}M", "{d}d{m}'", "{d}°{m}dk"]
WITH_HEMISPHERES = [
    "{d}°{h} {m}'{s}\"",
    "{d}{h}{m}'{s}\"",
    "{d}d{m}'{s}s{h}",
    "{h} {d}d{m}'{s}s",
    "{d}d {m}m {s}s {h}",
    "{d}d {m}m {s}s {name}",
    "{d}-{m}-{s} {name}",
]


def spelled(form):
    """A latitude and a longitude in a form, and the two in degrees."""
    seconds = 37.5 if "{s}" in form else 0
    lat = form.format(d=39, m=55, s=seconds, h="K", name="Kuzey")
    lon = form.format(d=32, m=51, s=seconds, h="E", name="Doğu")
    return lat, lon, pytest.approx((39 + 55 / 60 + seconds / 3600, 32 + 51 / 60 + seconds / 3600))


def pasted(text):
    point = read_point(text, system("tutm"))
    return point.lat, point.lon


@pytest.fixture
def file_of(tmp_path):
    def file_of(*rows, separator=" "):
        (tmp_path / "a.txt").write_text("\n".join(map(separator.join, rows)), "utf-8")
        return TextFile(tmp_path / "a.txt")

    return file_of


@pytest.mark.parametrize("separator", [";", " "])
@pytest.mark.parametrize("form", WITH_SECONDS + WITHOUT_SECONDS + WITH_HEMISPHERES)
def test_a_parameter_the_paste_box_and_a_list_agree(file_of, form, separator):
    lat, lon, expected = spelled(form)
    assert (parse_angle(lat), parse_angle(lon)) == expected
    assert pasted(lat + separator + lon) == expected
    file = file_of(["P1", lat, lon, "85.25"], separator=separator)
    (point,) = read_list(file, in_degrees=True, grade=grade_degrees)
    assert (point.name, (point.north, point.east), point.height) == ("P1", expected, 85.25)


@pytest.mark.parametrize("separator", [";", " "])
@pytest.mark.parametrize("form", WITH_SECONDS + WITHOUT_SECONDS)
def test_a_field_book_agrees(file_of, form, separator):
    first, second, expected = spelled(form)
    rows = [["station", "angle", "slope", "hi"]]
    rows += [["A", angle, "120.5", "1.55"] for angle in (first, second)]
    assert tuple(row[1] for row in read_book(file_of(*rows, separator=separator))) == expected


@pytest.mark.parametrize(
    ("form", "words"),
    [("{d}d {m}m {s}s", 3), ("{d}d {m}m {s}s {h}", 4), ("{d}d {m}m {s}s {name}", 4)],
)
def test_the_columns_option_may_count_an_angles_words(file_of, form, words):
    lat, lon, expected = spelled(form)
    columns = ", ".join(["name", *["lat"] * words, *["lon"] * words, "height"])
    (point,) = read_list(file_of(["P1", lat, lon, "85.25"]), True, grade_degrees, columns=columns)
    assert ((point.north, point.east), point.height) == (expected, 85.25)


def test_an_s_that_may_be_seconds_or_south_is_refused_everywhere(file_of):
    lat, lon = "39d55'48s", "32d51'0s"
    with pytest.raises(TekDilimError, match="not an angle"):
        parse_angle(lat)
    with pytest.raises(TekDilimError, match="not two coordinates"):
        pasted(f"{lat} {lon}")
    with pytest.raises(TekDilimError, match="not an angle"):
        read_book(file_of(["station", "angle", "slope"], ["A", lat, "120.5"]))
    rows = ["P1", "39.93", "32.85"], ["P2", lat, lon]
    assert "not an angle" in read_list(file_of(*rows), True, grade_degrees)[1].reason
    assert parse_angle("39d55'48S") == parse_angle("39d55'48\"s") == pytest.approx(-39.93)


def test_minutes_without_seconds_never_pass_for_a_height(file_of):
    rows = [[f"P{index}", "40d 30m 10s", "29d 15m 10s"] for index in range(3)]
    rows.append(["P3", "40d 30m 10s", "29d 15m"])
    columns = "name, lat, lon, height"
    *points, short = read_list(file_of(*rows), True, grade_degrees, columns=columns)
    assert [point.name for point in points] == ["P0", "P1", "P2"]
    assert isinstance(short, BadRow)


def test_any_two_forms_pasted_together_give_that_point_or_stop():
    chance, read = random.Random(21), 0
    for _ in range(1500):
        forms = chance.choice([WITH_SECONDS, WITHOUT_SECONDS, WITH_HEMISPHERES])
        (lat, _, expected), (_, lon, _) = (spelled(chance.choice(forms)) for _ in range(2))
        text = chance.choice([" ", ", ", ",", "\t", " / "]).join(chance.sample([lat, lon], 2))
        with suppress(TekDilimError):
            assert pasted(text) == expected, text
            read += 1
    assert read > 1000
