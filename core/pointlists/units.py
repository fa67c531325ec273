"""Titles that name another unit than the metre. No number is ever converted."""

from __future__ import annotations

from collections.abc import Iterable

from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.text import TableError
from .callbacks import LogCallback
from .headers import other_unit


def check_units(titles: list[str], columns: Iterable[int | None], warn: LogCallback | None) -> None:
    """Stop at such a title over one of the ``columns``, unless it is enough to ``warn``."""
    for title in (titles[i] for i in columns if i is not None and i < len(titles)):
        if not (unit := other_unit(title)):
            continue
        problem = tr(
            "The title “{title}” names the unit {unit}, but a list's numbers are not converted.",
            title=shortened(title),
            unit=unit,
        )
        if warn is None:
            remedy = tr(
                "Convert them to metres. If they are already in the CRS's unit, correct the title "
                "or give each column's role in {setting}.",
                setting=setting_name("COLUMNS"),
            )
            raise TableError(f"{problem} {remedy}")
        warn(problem)
