"""Forward and inverse on a million points in Türkiye, beside pyproj, on one thread."""

from functools import partial

import numpy as np
import pyproj

from ...core import PRESETS, system
from .timing import compare


def run() -> None:
    random = np.random.default_rng(1)
    lon, lat = random.uniform(25.5, 45, 10**6), random.uniform(35.5, 42.5, 10**6)
    for name in PRESETS:
        ours = system(name)
        peer = pyproj.Transformer.from_pipeline(ours.to_pipeline()).transform
        grid = ours.forward(lon, lat)
        compare(f"{name} forward", partial(ours.forward, lon, lat), partial(peer, lon, lat), 3)
        back = partial(peer, *grid, direction="INVERSE")
        compare(f"{name} inverse", partial(ours.inverse, *grid), back, 3)
