"""The example's point lists."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .truth import ED50_TM30, ED50_TM33, on_turef, regrid
from .village import Block

# They surround the job, since a fit holds only among its points.
_COMMON = {
    "N.11": (627_310, 4_387_240),
    "N.12": (628_790, 4_387_520),
    "N.13": (630_240, 4_387_160),
    "N.14": (630_480, 4_385_640),
    "N.15": (629_350, 4_386_120),
    "N.16": (628_900, 4_385_380),
    "N.17": (627_380, 4_385_760),
    "N.18": (628_330, 4_386_690),
}
_NOISE = 0.006  # metres, in each coordinate
_BLUNDER, _BLUNDER_SIZE = "N.15", (0.12, -0.38)
_SURVEYED_BLOCK = 8, 1  # its column and row


def write_common_points(path: Path) -> None:
    """One list with both pairs: ED50 / TM30, and then TUREF / TM30."""
    random = np.random.default_rng(3)
    old = np.array(list(_COMMON.values())) + random.uniform(-40, 40, (len(_COMMON), 2))
    new = on_turef(old) + random.normal(0, _NOISE, old.shape)
    new[list(_COMMON).index(_BLUNDER)] += _BLUNDER_SIZE
    rows = [["Nokta", "Y_ED50", "X_ED50", "Y_TUREF", "X_TUREF"]]
    for name, values in zip(_COMMON, np.hstack([old, new])):
        rows.append([name, *(f"{value:.3f}" for value in values)])
    lines = (f"{name:<6}" + "".join(f"{cell:>13}" for cell in cells) for name, *cells in rows)
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def write_corners(path: Path, blocks: list[Block]) -> None:
    """The parcel corners of one block on ED50 / TM33, as a Netcad list."""
    (block,) = (one for one in blocks if (one.column, one.row) == _SURVEYED_BLOCK)
    corners = regrid(np.vstack(block.parcels), ED50_TM30, ED50_TM33).round(3)
    distinct = dict.fromkeys(map(tuple, corners.tolist()))
    heights = np.random.default_rng(4).normal(921, 1.5, len(distinct))
    lines = (
        f'K.{number} {east:.3f} {north:.3f} {height:.3f} 0 "SINIR" "" ""\n'
        for number, ((east, north), height) in enumerate(zip(distinct, heights), 1)
    )
    path.write_text("".join(lines), encoding="ascii")
