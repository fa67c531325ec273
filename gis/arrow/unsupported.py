"""How the bulk path gives way to the feature path, which handles all that is unusual."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal

from ...core.i18n import tr
from ..gdal_errors import close_dataset, gdal_messages, gdal_options


class BulkUnsupported(Exception):
    """QGIS might read or write this otherwise. Its text is the reason, as the log gives it."""


def require(condition: object, reason: str) -> None:
    """Give way for a reason that lies in the user's data or settings."""
    if not condition:
        raise BulkUnsupported(reason)


def expect(condition: object, what: str) -> None:
    """Give way if GDAL does not behave as it should. ``what`` is for a bug report."""
    if not condition:
        raise BulkUnsupported(tr("GDAL gave an unexpected result ({check})", check=what))


@contextmanager
def strict_gdal(**options: str) -> Iterator[None]:
    """Give way at any message from GDAL. With its exceptions on, it keeps only the last call's.

    The ``options`` are GDAL's, for this thread and this block.
    """
    try:
        with gdal_options(**options), gdal_messages() as messages:
            yield
        message = messages.error or next(iter(messages.warnings), "")
    except RuntimeError as error:
        error.__traceback__ = None  # a cycle through it would keep the run's files open
        message = str(error) or "GDAL"
    if message:
        raise BulkUnsupported(tr("GDAL reports “{message}”", message=message))


def close(dataset: gdal.Dataset) -> None:
    """Close a file, and give way if GDAL complains."""
    with strict_gdal():
        expect(close_dataset(dataset), "a closed file")
