"""Known points, written in random dialects and layouts, give those points or a stop."""

import math
import random
from collections import Counter
from contextlib import suppress
from itertools import product

import numpy as np
import pytest
from readers import read_list

from tekdilim.core import TekDilimError
from tekdilim.core.pointlists.common import read_common_points
from tekdilim.core.pointlists.evidence import grade_in_any_zone
from tekdilim.core.pointlists.reader import BadRow
from tekdilim.core.pointlists.untitled import UnclearError
from tekdilim.core.tables.text import TextFile

TITLES = {
    "name": ["Nokta", "NOKTA NO", "Nokta Adı", "NoktaNo", "Köşe No", "name", "Point ID", "No"],
    "height": ["Z", "Kot", "Zemin Kotu", "Yükseklik (m)", "h", "Elevation", "Ortometrik Yükseklik"],
    "code": ["Kod", "Açıklama", "Code"],
    "ada": ["Ada No", "Parsel No", "Ada"],
    "count": ["NUFUS", "Uydu"],
    "sigma": ["RMS", "Hata"],
}
METRES = [("Y", "X"), ("X", "Y"), ("Sağa (Y)", "Yukarı (X)"), ("Easting", "Northing"), ("YKOOR", "XKOOR"), ("Sağa Değer", "Yukarı Değer")]  # fmt: skip
DEGREES = [("Boylam", "Enlem"), ("L", "B"), ("Longitude", "Latitude")]
ANGLES = [
    "{x:.9f}", "{x:.9f}°", "{x:.9f} {h}", "{h}{x:.9f}", "{h} {x:.9f}", "{x:.9f}° {h}",
    "{d}°{m:2}'{s:5.2f}\"{h}", "{d}° {m:02}' {s:.2f}\" {h}", "{h} {d}° {m}' {s:.2f}\"",
    "{h}{d}°{m:02}'{s:05.2f}\"", "{d} {m:02} {s:05.2f}", "{d} {m} {s:.2f} {h}", "{h} {d} {m} {s:.2f}",
    "{d}:{m:02}:{s:05.2f}", "{d}°{h} {m}'{s:.2f}\"", "{d} ° {m} ' {s:.2f} \"", "{d}°{m}'{s:.2f}''",
    "{d}.{m:02}{c:04}",
]  # fmt: skip


RARE = [
    1108,
    1379,
    2430,
    3933,
    5320,
    6789,
    7037,
    8166,
    8292,
    9920,
    10705,
    10917,
]  # seeds of hard layouts


def grade_degrees(lon, lat):
    home = (np.abs(lon - 35.2) < 10.6) & (np.abs(lat - 39) < 5.5)
    return np.where(home, 3, (np.abs(lat) <= 90) & (np.abs(lon) <= 360))


def read(path, in_degrees=False, **options):
    file, told = TextFile(path), []
    grade = grade_degrees if in_degrees else grade_in_any_zone
    rows = read_list(file, in_degrees, grade, inform=told.append, warn=told.append, **options)
    return rows, " ".join(told)


def invent(rng):
    """A list's bytes, whether it is in degrees, and its names, easts, norths and heights."""
    pick, chance = rng.choice, lambda share: rng.random() < share
    in_degrees, titled, mark = chance(0.35), chance(0.6), pick("..,")
    style = pick([";", "\t", ",", " ", "  ", "|", "fixed", "fixed", "box"])
    group = pick(["", "", "", " ", "," if mark == "." else "."])
    angle, letters = pick(ANGLES), pick(["EN", "DK"])
    roles = ["name", *rng.sample(["east", "north"], 2)] + ["height"] * chance(0.7)
    roles += [role for role in ("code", "sigma") if chance(0.25) and (titled or "height" in roles)]
    roles = ["ada"] * chance(0.15) + roles + ["count"] * (titled and chance(0.15))
    roles += ["east2", "north2"] * chance(0.08)
    blocks = 2 if chance(0.08) else 1
    naming, blank = (
        pick(["P.{}", "{}", "101/{}", "Çeşme-{}", "00{}", "POL {}", "1.{}"]),
        pick(["", "-", "---"]),
    )
    centre = (rng.uniform(27, 44), rng.uniform(36.5, 41.5)) if in_degrees else (rng.uniform(37e4, 63e4), rng.uniform(40e5, 46e5))  # fmt: skip
    level, code = pick([3, 85, 850, 1250]), pick([["AĞAÇ", "DİREK"], ["12", "7"], ["TAŞ", ""]])

    def number(value, decimals=3):
        return f"{value:,.{decimals}f}".translate({ord(","): group, ord("."): mark})

    def coordinate(value, axis):
        if not in_degrees:
            return number(value)
        d, rest = divmod(round(value * 360_000), 360_000)
        m, c = divmod(rest, 6000)
        return angle.format(x=value, d=d, m=m, s=c / 100, c=c, h=letters[axis]).replace(".", mark)

    points, rows = [], []
    for index in range(pick([2, 3, 8, 30]) * blocks):
        step = 1 / 360_000 if in_degrees else 0.001
        east, north = (round(at / step + rng.uniform(0, 2e4 if in_degrees else 2e6)) * step for at in centre)  # fmt: skip
        height = round(level + rng.uniform(0, 5), 3)
        height = math.nan if "height" not in roles or (index and chance(0.1)) else height
        name = naming.format(index + 11)
        points.append((name, east, north, height))
        cells = {"name": name, "east": coordinate(east, 0), "north": coordinate(north, 1)}
        cells |= {"east2": coordinate(east + 3400 * step, 0), "north2": coordinate(north + 18600 * step, 1)}  # fmt: skip
        cells |= {"height": blank if math.isnan(height) else number(height), "code": pick(code)}
        cells |= {"ada": "101", "count": str(rng.randint(5, 3000)), "sigma": number(0.012)}
        rows.append([cells[role] for role in roles])
    if titled:
        titles = {role: pick(words) for role, words in TITLES.items()}
        titles["east"], titles["north"] = pick(DEGREES if in_degrees else METRES)
        titles |= {f"{axis}2": f"{titles[axis]} (ED50)" for axis in ("east", "north")}
        if "{c" in angle and in_degrees:
            titles |= {axis: f"{titles[axis]} (DD.MMSS)" for axis in ("east", "north")}
        rows[:0] = [[titles[role] for role in roles]] * blocks
    rows = [[c for row in rows[i : i + blocks] for c in row] for i in range(0, len(rows), blocks)]
    if style in ("fixed", "box"):
        widths, gap = [max(map(len, column)) for column in zip(*rows)], pick([1, 2, 3])
        pad = pick([str.rjust, str.ljust])
        rows = [[pad(cell, width) for cell, width in zip(row, widths)] for row in rows]
        lines = [(" " * gap).join(r) if style == "fixed" else f"| {' | '.join(r)} |" for r in rows]
    else:
        quoting = style in ";,"
        lines = [
            style.join(
                '"' + c.replace('"', '""') + '"' if quoting and style in c else c for c in row
            )
            for row in rows
        ]
    if style == "box" or chance(0.15):
        lines.insert(int(titled), "-" * 30)
    lines[:0] = pick([[], [], ["KOORDİNAT ÖZET ÇİZELGESİ", ""], ["Proje 2024"]])
    encoding = pick(["utf-8", "utf-8-sig", "utf-16", "cp1254", "cp857"])
    return pick(["\n", "\r\n"]).join(lines).encode(encoding), in_degrees, points


def outcome(path, seed):
    content, in_degrees, points = invent(random.Random(seed))
    path.write_bytes(content)
    try:
        return judged(path, in_degrees, points)
    except UnclearError as error:
        # A second stop may ask for the form of the angles.
        for (_, roles), angles in product(
            error.guesses, (None, "degrees", "DD.MMSS")[: 1 + 2 * in_degrees]
        ):
            with suppress(TekDilimError):
                chosen = {"columns": ",".join(roles), "angles": angles}
                if judged(path, in_degrees, points, **chosen) in ("read", "warning"):
                    return "offered"
        return "not offered"
    except TekDilimError:
        return "stop"


def judged(path, in_degrees, points, **options):
    found, told = read(path, in_degrees, **options)
    good = [row for row in found if not isinstance(row, BadRow)]
    if "ANGLES" in told:  # too few angles to tell their form: the warning shows both readings
        return "warning"
    if len(good) < len(found):
        if not options:
            return "stop"
        # A reading may be the true one, and yet leave rows that have lost a blank cell.
        points = [point for point in points if point[0] in {row.name for row in good}]
    same = [row.name for row in good] == [point[0] for point in points] and np.allclose(
        [row[2:5] for row in good], [point[1:] for point in points], 0, 1e-8, equal_nan=True
    )
    return "read" if same else "wrong"


def test_a_list_gives_its_points_or_stops_and_offers_the_true_reading(tmp_path):
    outcomes = {seed: outcome(tmp_path / "a.txt", seed) for seed in [*range(1000), *RARE]}
    assert [seed for seed, result in outcomes.items() if result in ("wrong", "not offered")] == []
    assert Counter(outcomes.values())["read"] > 650
    assert Counter(outcomes.values())["offered"] > 100


@pytest.mark.parametrize(
    "text",
    [
        "A 1000.5 2000.5 420000.5 4540000.5",
        "A 2000.5 1000.5 10.0 4540000.5 420000.5 85.2",
        "Nokta;X lokal;Y lokal;X ITRF;Y ITRF\nA;2000,5;1000,5;4540000,5;420000,5",
    ],
)
def test_common_points_with_a_local_pair(tmp_path, text):
    (tmp_path / "a.txt").write_text(text, "utf-8")
    names, _, left, right = read_common_points(TextFile(tmp_path / "a.txt"))
    assert (names, left.is_national, right.is_national) == (["A"], False, True)
    assert [*left.east, *left.north, *right.east, *right.north] == [
        1000.5,
        2000.5,
        420000.5,
        4540000.5,
    ]


def test_common_points_in_two_datums(tmp_path):
    (tmp_path / "a.txt").write_text("P1 420000.000 4540000.000 85.20 420034.387 4540186.131")
    _, _, left, right = read_common_points(TextFile(tmp_path / "a.txt"))
    assert [*left.height, *right.east, *right.north] == [85.2, 420034.387, 4540186.131]
