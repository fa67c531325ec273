"""Designing the best of the three projections for Türkiye."""

from functools import partial

from .. import headless
from .timing import report, seconds

PROJECTIONS = ("transverse", "conic", "oblique")  # in the order of the entries of PROJECTION


def run() -> None:
    headless.start()
    import processing

    design = partial(processing.run, "tekdilim:designsystem")
    report("designsystem for Türkiye", seconds(partial(design, {})), 5)
    for index, projection in enumerate(PROJECTIONS, 1):
        north_up, free = (
            design({"PROJECTION": index, "NORTH_UP": choice})["MAX_PPM"] for choice in (True, False)
        )
        print(f"    {projection}: {north_up:.0f} ppm facing north, {free:.0f} ppm otherwise")
