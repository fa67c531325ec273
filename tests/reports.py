"""Jobs of every kind that has a report. Each gives an algorithm's name and its parameters."""

import re
from html import unescape

import numpy as np
from layers import layer, run
from runs.fit import named
from runs.network import adjustnetwork as example_traverse
from sites import regrid, site
from surveys import HILLS, NETWORK, TRAVERSE, Site, noisy

from tekdilim.core import System, system

TM27 = System("tmerc", lon_0=27, x_0=5e5)
LONG = "G22-H015_NİRENGİ_{}_KARAKAYATEPE_2024_YENİ"


def page_of(job, folder, log=None):
    algorithm, parameters = job
    run(algorithm, log, **parameters, REPORT=folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def text_of(html):
    return unescape(re.sub(r"<[^>]*>", "", html))


def rows_of(html):
    """The text of every table's cells, by rows."""
    rows = re.findall("<tr>(.*?)</tr>", html)
    return [[text_of(cell) for cell in re.findall("<t[hd].*?</t[hd]>", row)] for row in rows]


def fit(count=12, blunder=0.0, name="P.{}", old=2320, new=5254, **options):
    """The fourth point has the blunder. ``old`` is None for a local grid."""
    _, source, target = site(count)
    names = [name.format(number + 1) for number in range(count)]
    target[3 % count, 0] += blunder
    source = regrid(source, 2320, old) if old else source - [410_000, 4_530_000]
    return "fitdatum", {
        "SOURCE_POINTS": named(old, names, source, "old"),
        "TARGET_POINTS": named(new, names, regrid(target, 5254, new), "new"),
        "LOCAL_SOURCE": old is None,
        **options,
    }


def survey(plan, slip=0.0, name="{}", moved=0.0, ground=HILLS, known="ABCD", **options):
    """The fourth distance has the ``slip``, and the first known point is ``moved`` east."""
    book = noisy(ground.book(plan), np.random.default_rng(1))
    book[3] = book[3]._replace(slope=book[3].slope + slip)
    rows = [(None, *map(name.format, row[:2]), *map(float, row[2:5]), 1.5, 1.7) for row in book]
    numbers = ("direction", "zenith", "slope", "h_instr", "h_target")
    fields = "station:string target:string " + " ".join(f"{one}:double" for one in numbers)
    places = np.array(list(ground.on(TM27, *known).values()))
    places[0, 0] += moved
    marks = [
        ("PointZ ({} {} {})".format(*place), name.format(mark))
        for mark, place in zip(known, places)
    ]
    return "adjustnetwork", {
        "INPUT": layer("None", None, *rows, fields=fields, name="book"),
        "POINTS": layer("PointZ", 5253, *marks, fields="name:string", name="control"),
        "GEOID_HEIGHT": 0,
        **options,
    }


def long_traverse(count=70):
    marks = {f"P.{n}": (150 * n, 60 * (n % 2) + n * n / 2, 900 + n) for n in range(count)}
    names = list(marks)
    plan = "; ".join(f"{b}: {a} {c}" for a, b, c in zip(names, names[1:], names[2:]))
    exact_setups = {"SD_CENTRING": 0, "SD_HEIGHT": 0}  # as the made-up book has them
    return survey(plan, ground=Site(marks), known=names[:2] + names[-2:], **exact_setups)


def levelling(*lines):
    fields = "station:string target:string dh:double level:double"
    book = layer("None", None, *((None, *line, 250.0) for line in lines), fields=fields)
    known = layer("None", None, (None, "RS", 100.0), fields="name:string height:double")
    return "adjustnetwork", {"INPUT": book, "POINTS": known}


def loop(misclosure):
    return levelling(("RS", "1", 1.25), ("1", "2", 0.5), ("2", "RS", misclosure - 1.75))


# Each with the outcome that its verdict must have.
JOBS = {
    "fit": ("passed", lambda: fit(LIMIT=0.05)),
    "fit that drops a blunder": ("doubtful", lambda: fit(blunder=0.4)),
    "fit that keeps a blunder": ("failed", lambda: fit(blunder=0.4, KEEP="P.4", EXCLUDE="P.1")),
    "fit over its limit": ("failed", lambda: fit(LIMIT=0.008, MODEL=2)),
    "affine fit across zones": ("passed", lambda: fit(MODEL=1, old=2319, new=system("tutm"))),
    "fit of a local grid": ("passed", lambda: fit(old=None, name=LONG)),
    "fit of three points": ("untested", lambda: fit(3)),
    "fit of four points": ("doubtful", lambda: fit(4)),
    "fit with no test": ("untested", lambda: fit(blunder=0.4, ALPHA=0)),
    "large fit": ("failed", lambda: fit(200, blunder=900, LIMIT=0.014)),
    "traverse": ("passed", lambda: ("adjustnetwork", example_traverse(None))),
    "traverse with a slip": ("failed", lambda: survey(TRAVERSE, slip=1, name=LONG)),
    "traverse over a limit": ("failed", lambda: survey(TRAVERSE, LIMIT_ANGULAR=1e-6)),
    "traverse with no geoid": ("doubtful", lambda: survey(TRAVERSE, GEOID_HEIGHT=None)),
    "long traverse": ("passed", long_traverse),
    "side shots": ("doubtful", lambda: survey("A: B P Q R", known="AB")),
    "network that drops a slip": ("doubtful", lambda: survey(NETWORK, 0.2, DROP_BLUNDERS=True)),
    "free network": ("passed", lambda: survey(NETWORK, FREE=True)),
    "free network on bad control": ("failed", lambda: survey(NETWORK, moved=0.3, FREE=True)),
    "levelling": ("passed", lambda: loop(0.001)),
    "levelling with a slip": ("failed", lambda: loop(0.1)),
    "open levelling": ("untested", lambda: levelling(("RS", "1", 1.25))),
    "comparison": ("passed", lambda: ("comparesystems", {"EXTRA_CRS": "EPSG:5637"})),
}
