"""A reader who follows the guide sees the numbers that it promises, and gets true results."""

import csv
import json
import re
from decimal import Decimal

import numpy as np
import pytest
from osgeo import gdal, ogr
from pyproj import Geod, Transformer
from qgis.core import Qgis
from sites import regrid, worst

from tekdilim.core.i18n import CATALOGUES
from tekdilim.gis.manual import DOCS
from tekdilim.gis.resources import RESOURCES
from tekdilim.scripts.example.truth import ED50_TM30, ED50_TM33, TUREF_TM30, on_turef

LANGUAGE = "tr" if Qgis.QGIS_VERSION_INT >= 34000 else "en"
EXAMPLE = RESOURCES / "examples"
TUTM = "+proj=tmerc +lon_0=35.5 +ellps=GRS80"
TUREF = "+proj=longlat +ellps=GRS80"
TASKS = (
    "choose-a-system",
    "fit-a-datum",
    "move-a-project",
    "measure",
    "import-a-list",
    "move-a-drawing",
    "adjust-a-traverse",
)


def numbers(text, language):
    """Those that stand alone, and so not those in N.15, TM30 or 141/1."""
    point, group = (",", r"\.") if language == "tr" else (r"\.", ",")
    digits = rf"(?:\d{{1,3}}(?:{group}\d{{3}})+(?!\d)|\d+)(?:{point}\d+)?"
    found = re.findall(rf"(?<![\w/.,])-?{digits}(?![\d/])", text.replace("−", "-"))
    return [Decimal(re.sub(point, ".", re.sub(group, "", one))) for one in found]


def promised(page, language):
    """The numbers in a page's last section."""
    text = (DOCS / language / "guide" / f"{page}.md").read_text(encoding="utf-8")
    return numbers(re.sub(r"\]\([^)]*\)", "", text.rpartition("\n## ")[2]), language)


def is_among(number, shown):
    """The guide may round a figure, but to no fewer than three decimals."""
    may_round = number.as_tuple().exponent <= -3
    return any(number == (one.quantize(number) if may_round else one) for one in shown)


def label(english):
    if LANGUAGE == "en":
        return english
    catalogues = (json.loads(path.read_text()) for path in (CATALOGUES / "tr").glob("*.json"))
    return next(one[english] for one in catalogues if english in one)


def vertices(name):
    """Of one of the example's files, by GDAL. A drawing's are those of its lines."""
    source = ogr.Open(str(EXAMPLE / name))
    shapes = [json.loads(one.GetGeometryRef().ExportToJson()) for one in source.GetLayer()]
    if name.endswith(".dxf"):
        shapes = [shape for shape in shapes if shape["type"] == "LineString"]
    parts = [np.array(shape["coordinates"]) for shape in shapes]
    return np.vstack([part.reshape(-1, part.shape[-1])[:, :2] for part in parts])


def truly(places, code):
    return regrid(on_turef(regrid(places, code, ED50_TM30)), TUREF_TM30, TUTM)


def centre_of_ink(path, place, reach=8):
    """The centroid of a sheet's dark cells round a place."""
    scan = gdal.Open(str(path))
    west, size, _, north, _, _ = scan.GetGeoTransform()
    left, top = int((place[0] - reach - west) / size), int((north - place[1] - reach) / size)
    side = round(2 * reach / size)
    shades = np.frombuffer(scan.GetRasterBand(1).ReadRaster(left, top, side, side), "u1")
    rows, columns = (np.mgrid[:side, :side] + 0.5).reshape(2, -1)
    column, row = np.average(columns, weights=shades), np.average(rows, weights=shades)
    return west + (left + column) * size, north - (top + row) * size


def check_the_screens(screens):
    for page, seen_during in [*zip(TASKS, TASKS), ("why-reductions", "measure")]:
        shown = numbers("\n".join(screens[seen_during]), LANGUAGE)
        unseen = [one for one in promised(page, LANGUAGE) if not is_among(one, shown)]
        assert unseen == [], page
    assert any(text.startswith("N.15 ") for text in screens["fit-a-datum"])  # the blunder


def check_the_moved_data(places, folder):
    corners = np.loadtxt(EXAMPLE / "corners.ncn", usecols=(1, 2))
    (imported,) = (name for name in places if name.startswith(label("corners.ncn")[:-4]))
    for name, old, code in (
        (f"{label('Parcels, west')} (TUREF / TUTM)", vertices("parcels-tm30.geojson"), ED50_TM30),
        (f"{label('Parcels, east')} (TUREF / TUTM)", vertices("parcels-tm33.geojson"), ED50_TM33),
        (f"tutm — {label('lines')}", vertices("village.dxf"), ED50_TM33),
        (imported, corners, ED50_TM33),
    ):
        error = worst(places[name], truly(old, code))
        print(f"{name}: {error:.4f} m")
        assert error < 0.01
    (cross,) = truly([(628_400, 4_386_400)], ED50_TM30)
    (sheet,) = folder.glob("*/* - TUTM.tif")
    error = worst([centre_of_ink(sheet, cross)], cross)
    print(f"the sheet's cross: {error:.4f} m")
    assert error < 0.2  # half a cell


def check_the_traverse(folder):
    """The adjusted marks lie as far apart as the book's slope distances say."""
    (path,) = folder.glob("*/P.gpkg")
    source = ogr.Open(str(path))
    marks = {one["name"]: [one["east"], one["north"], one["height"]] for one in source.GetLayer()}
    in_space = Transformer.from_crs(TUTM, "+proj=geocent +ellps=GRS80").transform
    geoid_height = 37.5  # EGM96
    book = csv.DictReader((EXAMPLE / "traverse.csv").read_text().splitlines())
    for row in (row for row in book if row["slope"]):
        start, end = (
            in_space(*np.add(marks[row[name]], (0, 0, geoid_height + float(row[above]))))
            for name, above in (("station", "h_instr"), ("target", "h_target"))
        )
        assert np.linalg.norm(np.subtract(end, start)) == pytest.approx(
            float(row["slope"]), abs=0.006
        )


def test_the_guide_can_be_followed_from_first_page_to_last(journey, tmp_path):
    journey("following_the_guide.py", LANGUAGE, managed=True)
    check_the_screens(json.loads((tmp_path / "screens.json").read_text()))
    check_the_moved_data(json.loads((tmp_path / "places.json").read_text()), tmp_path)
    check_the_traverse(tmp_path)


@pytest.mark.parametrize("page", [*TASKS, "why-reductions"])
def test_both_languages_promise_the_same_numbers(page):
    assert len(promised(page, "en")) >= 2
    assert sorted(promised(page, "en")) == sorted(promised(page, "tr"))


def test_the_promised_measurements_are_true():
    first, _, _, last = vertices("known-points.geojson")
    azimuth, _, length = Geod(ellps="GRS80").inv(*first, *last)
    on_grid = np.linalg.norm(np.subtract(*regrid([first, last], TUREF, TUTM)))
    for true in (f"{on_grid:.3f}", f"{length:.3f}", f"{azimuth / 0.9:.4f}"):
        assert Decimal(true) in promised("measure", "en")


def test_the_truth_lies_as_far_from_the_published_shift_as_the_guide_says():
    corners = vertices("parcels-tm30.geojson")
    apart = np.hypot(*(regrid(corners, ED50_TM30, TUREF_TM30) - on_turef(corners)).T)
    assert set(apart.round(1)) == {1.6}
    assert "1.6 m" in (DOCS / "en" / "guide" / "fit-a-datum.md").read_text(encoding="utf-8")
