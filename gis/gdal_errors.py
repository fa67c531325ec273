"""GDAL's errors and warnings, which QGIS does not pass on, and its options."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from osgeo import gdal

_PARTICULARS = re.compile(r"'.*'|\S*\d\S*")
_MOST_KINDS = 20


@dataclass
class GdalMessages:
    """What GDAL said. It keeps only its last message's level, so the earlier are all warnings."""

    error: str = ""
    warnings: list[str] = field(default_factory=list)


@contextmanager
def gdal_options(**options: str) -> Iterator[None]:
    """Set some of GDAL's configuration options, for this thread and this block only."""
    before = {name: gdal.GetThreadLocalConfigOption(name, None) for name in options}
    try:
        for name, value in options.items():
            gdal.SetThreadLocalConfigOption(name, value)
        yield
    finally:
        for name, value in before.items():
            gdal.SetThreadLocalConfigOption(name, value)


@contextmanager
def gdal_messages() -> Iterator[GdalMessages]:
    """Keep GDAL quiet in this thread, and note its messages once the block ends.

    A Python error handler would be simpler, but crashes on a message that is not UTF-8.
    """
    messages = GdalMessages()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.ErrorReset()
    try:
        with gdal_options(CPL_ACCUM_ERROR_MSG="ON"):  # each message joins the last
            yield messages
            # Asked at once: with its exceptions on, GDAL forgets them at the next call.
            said, level = gdal.GetLastErrorMsg(), gdal.GetLastErrorType()
    finally:
        gdal.PopErrorHandler()
    raw = said if isinstance(said, bytes) else said.encode(errors="replace")
    messages.warnings = raw.decode(errors="replace").strip().splitlines()
    if level >= gdal.CE_Failure:
        messages.error = messages.warnings.pop() if messages.warnings else "GDAL"


def close_dataset(dataset: gdal.Dataset) -> bool:
    """Use this, never ``Close`` or ``with``: if those raise, GDAL later frees the dataset again.

    Returns whether all was written. Before GDAL 3.8, the file closes with its last reference.
    """
    if not hasattr(dataset, "Close"):
        return not dataset.FlushCache()
    try:
        return not dataset.Close()
    finally:
        if dataset.this is not None:
            dataset.thisown = False


class WarningFilter:
    """Lets one warning of each kind through, since GDAL may repeat it for every feature."""

    def __init__(self) -> None:
        self._kinds: set[str] = set()

    def new(self, warnings: list[str]) -> Iterator[str]:
        for warning in warnings:
            if warning.endswith("successfully parsed"):  # an odd form of date, with nothing lost
                continue
            kind = _PARTICULARS.sub("", warning)
            if kind not in self._kinds and len(self._kinds) < _MOST_KINDS:
                self._kinds.add(kind)
                yield warning
