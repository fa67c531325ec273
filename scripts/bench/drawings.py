"""``tekdilim:convertdrawing`` beside ``ogr2ogr``, from EPSG:5254 to TUTM."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

from ...gis.dxf.writer import DrawingWriter
from .. import headless
from .timing import compare

_TUTM = "+proj=tmerc +lon_0=35.5 +ellps=GRS80"


def write_drawing(path: Path, entities: int) -> None:
    """In equal numbers: points, their names, parcels, and road sides with an arc."""
    with DrawingWriter(path, in_degrees=False) as drawing:
        for number in range(entities // 4):
            east, north = 420_000.123 + 30 * (number % 200), 4_540_000.456 + 40 * (number // 200)
            ring = [(0, 0), (25, 0), (25, 30), (0, 30), (0, 0)]
            drawing.point("NOKTA", (east, north, 85.2), f"P.{number}")
            drawing.polyline("PARSEL", [(east + e, north + n, 0.0, 0.0) for e, n in ring])
            drawing.polyline(
                "YOL", [(east, north + 35, 0.0, 0.1), (east + 25, north + 35, 0.0, 0.0)]
            )


def run() -> None:
    headless.start()
    import processing

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "in.dxf")
        given = {"INPUT": str(source), "SOURCE_CRS": "EPSG:5254", "OUTPUT": f"{folder}/ours.dxf"}
        ours = partial(processing.run, "tekdilim:convertdrawing", given)
        command = ["ogr2ogr", "-s_srs", "EPSG:5254", "-t_srs", _TUTM, f"{folder}/peer.dxf", source]
        peer = partial(subprocess.run, command, check=True, capture_output=True)
        for entities in (25_000, 100_000):
            write_drawing(source, entities)
            compare(f"{entities:,} entities", ours, peer, target=0.5, runs=2)
