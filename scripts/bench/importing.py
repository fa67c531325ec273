"""``tekdilim:importpoints`` beside QGIS's delimited text and ``native:reprojectlayer``.

The peer is told the columns, checks nothing, and always reads the same points as plain CSV.
"""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .. import headless
from .timing import compare

LISTS = {
    "ncn": ("EPSG:5254", 'P{0} {1:.3f} {2:.3f} 85.20 0 "" "" ""'),
    "csv": ("EPSG:5254", "P{0};{1:.3f};{2:.3f};85.2"),
    "prn": ("EPSG:5254", "P{0:<8} {1:12.3f} {2:13.3f} {4:>8}  12"),
    "txt": ("EPSG:5252", "P{0} 40°59'{3:.3f}\"K 29°02'{3:.3f}\"D 85.2"),
}
CASES = (("csv", 10_000), ("csv", 50_000), ("ncn", 20_000), ("txt", 20_000), ("prn", 20_000))
_TUTM = "PROJ:+proj=tmerc +lon_0=35.5 +ellps=GRS80"
_AS_TEXT = "?type=csv&delimiter=;&useHeader=no&xField=field_2&yField=field_3&crs=EPSG:5254"


def run() -> None:
    headless.start()
    import processing
    from qgis.core import QgsVectorLayer

    def by_qgis(path: Path) -> None:
        layer = QgsVectorLayer(path.as_uri() + _AS_TEXT, "list", "delimitedtext")
        given = {"INPUT": layer, "TARGET_CRS": _TUTM, "OUTPUT": "memory:"}
        if not processing.run("native:reprojectlayer", given)["OUTPUT"].featureCount():
            raise RuntimeError("The peer read no point.")

    with tempfile.TemporaryDirectory() as folder:
        for ending, count in CASES:
            path = _write(Path(folder, f"list.{ending}"), count)
            given = {"INPUT": str(path), "SOURCE_CRS": LISTS[ending][0], "OUTPUT": "memory:"}
            ours = partial(processing.run, "tekdilim:importpoints", given)
            peer = partial(by_qgis, _write(Path(folder, "peer.csv"), count))
            compare(f"{count:,} rows of {ending}", ours, peer, target=None, runs=3)
            if ending == "csv":
                print(f"    Python's peak memory {_peak(ours):.1f} MB")


def _write(path: Path, count: int) -> Path:
    form = LISTS[path.suffix[1:]][1]
    rows = (
        form.format(i, 42e4 + i / 7, 454e4 + i / 3, i % 59.9, "85.20" * (i % 2))
        for i in range(count)
    )
    path.write_text("\n".join(rows), encoding="utf-8")
    return path


def _peak(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6
