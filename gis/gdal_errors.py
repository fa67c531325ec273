"""GDAL's errors and warnings, which QGIS does not pass on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from osgeo import gdal

_MOST = 5  # of each kind: a damaged file can raise one for every row


@dataclass
class Complaints:
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@contextmanager
def gdal_complaints() -> Iterator[Complaints]:
    """Collect what GDAL reports in this thread while the block runs."""
    complaints = Complaints()

    def collect(level: int, _number: int, message: str) -> None:
        kind = complaints.errors if level >= gdal.CE_Failure else complaints.warnings
        if level >= gdal.CE_Warning and len(kind) < _MOST:
            kind.append(message)

    gdal.PushErrorHandler(collect)
    try:
        yield complaints
    finally:
        gdal.PopErrorHandler()
