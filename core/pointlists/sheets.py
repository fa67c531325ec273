"""What a spreadsheet makes of typed cells: 1/5 becomes a date, and 40:59:27 a count of days."""

from __future__ import annotations

import re

import numpy as np

from ..area_of_use import TURKIYE
from ..i18n import tr
from ..tables.text import TableError
from .callbacks import LogCallback
from .evidence import Evidence

_DATE = re.compile(r"(?:19|20)\d\d([/-])[01]\d\1[0-3]\d")  # as GDAL writes one


def refuse_durations(evidence: Evidence, first: int, second: int) -> None:
    """Stop at angles that lie in the Gulf of Guinea as days, and in Türkiye as hours."""
    hours = 24 * np.array([evidence.values(first), evidence.values(second)])
    if ((hours > TURKIYE.west) & (hours < TURKIYE.east)).all(axis=0).mean() > 0.5:
        raise TableError(
            tr(
                "The spreadsheet seems to have stored the angles as times: {text} are days. "
                "Multiply them by 24, and format them as numbers.",
                text=evidence.example(first, second),
            )
        )


def warn_of_dates(evidence: Evidence, name: int, warn: LogCallback) -> None:
    """Warn if the column of names holds a date."""
    if date := next(filter(_DATE.fullmatch, evidence.cells(name)), None):
        warn(
            tr(
                "The name “{text}” is a date. A spreadsheet turns names such as 1/5 into dates, "
                "unless their column is formatted as text.",
                text=date,
            )
        )
