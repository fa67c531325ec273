"""Designing the best of the three projections for Türkiye."""

from .. import headless
from .timing import report, seconds


def run() -> None:
    headless.start()
    import processing

    report(
        "designsystem for Türkiye", seconds(lambda: processing.run("tekdilim:designsystem", {})), 5
    )
