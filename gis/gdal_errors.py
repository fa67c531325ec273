"""GDAL's errors and warnings, which QGIS does not pass on."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from osgeo import gdal


@dataclass
class Complaint:
    """GDAL's last word, in one of the two fields."""

    error: str = ""
    warning: str = ""


@contextmanager
def gdal_complaint() -> Iterator[Complaint]:
    """Keep GDAL quiet in this thread, and note its last message once the block ends.

    A Python error handler would see every message, but crashes on one that is not UTF-8.
    """
    complaint = Complaint()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.ErrorReset()
    try:
        yield complaint
        level, message = gdal.GetLastErrorType(), gdal.GetLastErrorMsg()
        text = (message if isinstance(message, bytes) else message.encode(errors="replace")).decode(
            errors="replace"
        )
        if level >= gdal.CE_Failure:
            complaint.error = text or "GDAL"
        elif level == gdal.CE_Warning:
            complaint.warning = text
    finally:
        gdal.PopErrorHandler()
