"""A whole project into one grid, to the centimetre. The truth is PROJ's."""

import json

import numpy as np
from layers import layer, path_text, run
from osgeo import gdal
from sites import CENTRE, HELMERT, by_proj, regrid, scattered, site, worst

TUTM = "+proj=tmerc +lon_0=35.5 +ellps=GRS80"
CELL, CELLS, DISC_RADIUS = 0.25, 1600, 20.0
CORNER = np.add(CENTRE, (-200, 200))
DISC = np.add(CENTRE, (-100.03, -90.07))
PARCELS = [
    np.add(CENTRE, (x, 0)) + np.array([(0, 0), (0, 60), (50, 60), (50, 0), (0, 0)]) for x in (0, 50)
]
POINTS = scattered(4, seed=3, size=300).round(3)


def write_list(path, names, places, title=""):
    rows = (
        f"{name} {east:.3f} {north:.3f} 100.000\n" for name, (east, north) in zip(names, places)
    )
    path.write_text(title + "".join(rows))


def write_scan(path):
    """A palette image with a world file and no CRS: a grid of lines, and a red disc."""
    rows, columns = np.mgrid[:CELLS, :CELLS] + 0.5
    east, north = CORNER[0] + CELL * columns, CORNER[1] - CELL * rows
    cells = ((rows % 200 < 2) | (columns % 200 < 2)).astype("u1")
    cells[np.hypot(east - DISC[0], north - DISC[1]) < DISC_RADIUS] = 2
    scan = gdal.GetDriverByName("GTiff").Create(str(path), CELLS, CELLS, 1, gdal.GDT_Byte)
    palette, band = gdal.ColorTable(), scan.GetRasterBand(1)
    for index, colour in enumerate([(250, 245, 225), (0, 0, 0), (220, 0, 0)]):
        palette.SetColorEntry(index, colour)
    band.SetColorTable(palette)
    band.WriteRaster(0, 0, CELLS, CELLS, cells.tobytes())
    world = CELL, 0, 0, -CELL, CORNER[0] + CELL / 2, CORNER[1] - CELL / 2
    path.with_suffix(".tfw").write_text("\n".join(map(str, world)))


def write_job(folder):
    folder.mkdir()
    rows = [(f"Polygon ({path_text(ring)})", f"101/{no}") for no, ring in enumerate(PARCELS, 1)]
    parcels = layer("Polygon", 2320, *rows, fields="no:string")
    run("native:savefeatures", INPUT=parcels, OUTPUT=folder / "parseller.shp")
    write_scan(folder / "pafta.tif")
    names, old, new = site(10)
    new[4] += 0.4  # a blunder
    write_list(folder / "eski.txt", names, old, title="Nokta Y X Z\n")
    write_list(folder / "yeni.ncn", names[::-1], new[::-1])
    write_list(folder / "noktalar.txt", "ABCD", POINTS)


def test_the_job_takes_at_most_15_clicks_and_survives_a_restart(journey, tmp_path):
    write_job(tmp_path / "iş")
    journey("whole_project.py", "tr", managed=True)
    assert json.loads((tmp_path / "clicks.json").read_text()) <= 15
    journey("whole_project_reopened.py", "tr")
    found = json.loads((tmp_path / "found.json").read_text())
    parcels, scan = found.pop("parseller (TUREF / TUTM)"), found.pop("pafta (TUREF / TUTM)")
    (imported,) = found.values()
    for result, old in ((parcels, np.vstack(PARCELS)), (scan, [DISC]), (imported, POINTS)):
        error = worst(result["places"], regrid(by_proj(HELMERT, old), 5254, TUTM))
        print(f"{error:.4f} m")
        assert error < 0.02
        assert "EPSG:2320" in result["history"][-1]
        assert "ED50 – TUREF" in result["history"][-1]
    assert parcels["labels"]
    assert imported["labels"]
