"""``tekdilim:reproject`` beside QGIS's and GDAL's own, from EPSG:5255 to TUTM, file to file."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from osgeo import gdal

from ...core import system
from ...gis.crs.systems import crs_of
from .. import headless
from ..samples import write_layer
from .timing import best_of, print_ratio

CASES: dict[str, tuple[str, int, int]] = {
    "3,000 lines of 1,000 vertices": ("lines", 3000, 1000),
    "200,000 parcels": ("parcels", 200_000, 6),
    "300,000 points": ("points", 300_000, 1),
}


def run() -> None:
    for label, layer in layers(register=True):
        output = str(Path(layer).with_name("output.gpkg"))
        ours, native, translated, copied = best_of(
            3,
            *rivals(layer, output),
            partial(_ogr2ogr, layer, output, dstSRS=system("tutm").to_wkt()),
            partial(_ogr2ogr, layer, output),
        )
        print_ratio(f"{label}: QGIS", ours, native, 2)
        print(f"  {'  the limit, a plain copy by GDAL':<44} {copied * 1e3:8.1f} ms", end="")
        print(f"  peer {native * 1e3:8.1f} ms  {native / copied:5.2f}×")
        print_ratio(f"{label}: ogr2ogr", ours, translated, 1)


def layers(register: bool = False) -> Iterator[tuple[str, str]]:
    """Each case's label and GeoPackage, with two attributes or the nine of a register."""
    headless.start()
    with tempfile.TemporaryDirectory() as folder:
        for label, (kind, count, vertices) in CASES.items():
            path = Path(folder, f"{kind}.gpkg")
            yield label, write_layer(path, kind, count, vertices, register)


def rivals(layer: str, output: str) -> tuple[Callable[[], object], Callable[[], object]]:
    """Our run, and that of ``native:reprojectlayer``."""
    import processing

    common = {"INPUT": layer, "OUTPUT": output}
    native = {**common, "TARGET_CRS": crs_of(system("tutm"))}
    return (
        partial(processing.run, "tekdilim:reproject", common),
        partial(processing.run, "native:reprojectlayer", native),
    )


def _ogr2ogr(layer: str, output: str, **options: str) -> None:
    """The program's own function, which spares it the start of a process."""
    Path(output).unlink()
    gdal.VectorTranslate(output, layer, **options)
