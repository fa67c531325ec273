import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from readers import read_list

from tekdilim.core import TekDilimError
from tekdilim.core.pointlists.reader import ListPoint
from tekdilim.core.pointlists.spreadsheet import guarded, unguarded
from tekdilim.core.pointlists.text import PointListError, TextFile
from tekdilim.core.tables import text as limits

PIECES = [
    "420000.5",
    "4540000,5",
    "39.5",
    "40°30′",
    "P1",
    "Y",
    "X",
    "kot",
    '"',
    ";",
    ",",
    " ",
    "\t",
    "\n",
    "\r",
    "-",
    "#",
    "1e9",
    "İ",
]


def grade(east, north):
    return np.where((east > 2e5) & (east < 8e5) & (north > 39e5), 3, np.isfinite(east + north))


def read(folder, content, in_degrees=False, name="a.txt"):
    (folder / name).write_bytes(content)
    file = TextFile(folder / name)
    return read_list(file, in_degrees, grade)


@settings(max_examples=600)
@given(
    content=st.binary()
    | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda parts: "".join(parts).encode()),
    in_degrees=st.booleans(),
    name=st.sampled_from(["a.txt", "a.ncn"]),
)
def test_any_bytes_give_points_or_our_own_error(tmp_path_factory, content, in_degrees, name):
    try:
        rows = read(tmp_path_factory.getbasetemp(), content, in_degrees, name)
    except TekDilimError:
        return
    assert all(math.isfinite(row.east + row.north) for row in rows if isinstance(row, ListPoint))


@settings(max_examples=200)
@given(
    places=st.lists(
        st.tuples(st.integers(3 * 10**8, 7 * 10**8), st.integers(40 * 10**8, 46 * 10**8)),
        min_size=1,
        max_size=4,
    ),
    separator=st.sampled_from([";", "\t", "|", ",", " ", "   "]),
    marks=st.sampled_from(
        [("", "."), ("", ","), (".", ","), (",", "."), (" ", ","), ("\u00a0", ".")]
    ),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1254"]),
    header=st.sampled_from([None, ("Nokta", "Y", "X"), ("AD", "SAĞA", "YUKARI")]),
    swapped=st.booleans(),
)
def test_every_mix_of_forms_gives_the_points(
    tmp_path_factory, places, separator, marks, encoding, header, swapped
):
    def cell(millimetres):
        written = f"{millimetres / 1000:,.3f}".translate({ord(","): marks[0], ord("."): marks[1]})
        return f'"{written}"' if separator in written else written

    rows = [header] * bool(header) + [
        (f"Ş{i}", cell(east), cell(north)) for i, (east, north) in enumerate(places)
    ]
    lines = (separator.join((a, c, b) if swapped else (a, b, c)) for a, b, c in rows)
    found = read(tmp_path_factory.getbasetemp(), "\r\n".join(lines).encode(encoding))
    assert [row[1:4] for row in found] == [
        (f"Ş{i}", e / 1000, n / 1000) for i, (e, n) in enumerate(places)
    ]


def test_an_open_quote_spoils_only_its_own_row(tmp_path):
    rows = read(
        tmp_path, b'A;420000;4540000\n"B;420000;4540000\nC;420000;4540000\nD;420000;4540000\n'
    )
    assert [getattr(row, "name", None) for row in rows] == ["A", None, "C", "D"]


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_BYTES", 30, "larger than"),
        ("MAX_LINES", 2, "more than 2 lines"),
        ("MAX_LINE_LENGTH", 16, "Line 3 is longer"),
    ],
)
def test_limits(tmp_path, monkeypatch, limit, value, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(PointListError, match=message):
        read(tmp_path, b"A 420000 4540000\nB 420000 4540000\nCC 420000 4540000")


@given(st.text("'=+-@ a\t"))
def test_no_text_becomes_a_formula_and_all_comes_back(text):
    assert guarded(text).lstrip()[:1] not in tuple("=+-@")
    assert unguarded(guarded(text)) == text
