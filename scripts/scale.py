"""Time and peak memory of every streaming algorithm, file to file, through ``qgis_process``."""

from __future__ import annotations

import subprocess
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

from osgeo import gdal

from .profile import Profile
from .samples import write_layer

SMALL, LARGE, VERTICES = 200_000, 2_000_000, 5_000_000
# The geometry that each algorithm streams, and that of its one huge feature, if it takes one.
ALGORITHMS = {
    "reproject": ("parcels", "lines"),
    "mergezones": ("parcels", "lines"),
    "importpoints": ("points", None),
    "exportpoints": ("points", "multipoints"),
    "pointfactors": ("points", "multipoints"),
    "convertcoordinates": ("points", "multipoints"),
    "reducelines": ("lines", "lines"),
    "reduceareas": ("parcels", "areas"),
    "stakeout": ("points", "multipoints"),
    "reduceobservations": ("points", None),
    "comparesystems": ("parcels", "areas"),
    "designsystem": ("parcels", "areas"),
    "distortionmap": ("parcels", "areas"),
}


def main(*names: str) -> None:
    """Print a Markdown table for the named algorithms, or for all."""
    print("| Algorithm | 200,000 | 2,000,000 | Time × | Memory × | 5,000,000 vertices |")
    print("|---|--:|--:|--:|--:|--:|", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        profile = Profile(folder / "profile")
        for name in names or ALGORITHMS:
            kind, huge = ALGORITHMS[name]
            small, large = (measure(profile, name, _layer(folder, kind, n)) for n in (SMALL, LARGE))
            single = (
                _cell(measure(profile, name, _layer(folder, huge, 1, VERTICES))) if huge else "–"
            )
            ratios = f"{large[0] / small[0]:.1f} | {large[1] / small[1]:.2f}"
            print(
                f"| `{name}` | {_cell(small)} | {_cell(large)} | {ratios} | {single} |", flush=True
            )


def _cell(measured: tuple[float, float]) -> str:
    return f"{measured[0]:.0f} s, {measured[1]:.0f} MB"


@cache
def _layer(folder: Path, kind: str, count: int, vertices: int = 2) -> str:
    return write_layer(folder / f"{kind}_{count}.gpkg", kind, count, vertices)


def _parameters(name: str, layer: str) -> dict[str, Any]:
    folder = Path(layer).parent
    ending = {"exportpoints": "csv", "distortionmap": "tif"}.get(name, "gpkg")
    given: dict[str, Any] = {"INPUT": layer, "OUTPUT": folder / f"output.{ending}"}
    if name in ("stakeout", "reduceobservations"):
        given.update(POINTS=_layer(folder, "points", 2), STATION="P.0", BACKSIGHT="P.1", HEIGHT=900)
    if name == "mergezones":
        given["LAYERS"] = given.pop("INPUT")
    elif name == "importpoints":
        given.update(INPUT=f"{layer}.csv", SOURCE_CRS="EPSG:5255", AXIS_ORDER=1)
        gdal.VectorTranslate(given["INPUT"], layer, layerCreationOptions=["GEOMETRY=AS_XY"])
    elif name == "reduceobservations":
        given["INPUT"] = f"{layer}.book.gpkg"
        book = "SELECT 'P.0' station, value angle, 91.0 zenith, value slope FROM points"
        gdal.VectorTranslate(given["INPUT"], layer, SQLStatement=book)
    return given


def measure(profile: Profile, name: str, layer: str) -> tuple[float, float]:
    return measure_run(profile, name, _parameters(name, layer))


def measure_run(profile: Profile, name: str, parameters: dict) -> tuple[float, float]:
    """Seconds and peak resident megabytes, both including QGIS's own start."""
    command = profile.process_command(f"tekdilim:{name}", **parameters)
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        child = subprocess.Popen(command, env=profile.environment(True), stdout=log, stderr=log)
        peak = 0
        while child.poll() is None:  # getrusage would count this process's memory from before exec
            lines = Path(f"/proc/{child.pid}/status").read_text().splitlines()
            peak = next((int(line.split()[1]) for line in lines if line.startswith("VmHWM")), peak)
            time.sleep(0.02)
        if child.returncode:
            log.seek(0)
            raise RuntimeError(log.read())
    return time.perf_counter() - start, peak / 1024
