"""Columns that were left out, though they look like readings."""

from __future__ import annotations

from collections.abc import Container, Sequence

import numpy as np

from ....core.advice import advised
from ....core.fieldbooks.book import Cells, FieldBook
from ....core.fieldbooks.titles import HEIGHTS
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....core.tables.numbers import size_of

_LOW_TRIPOD, _HIGH_TRIPOD = 1.0, 2.6  # metres, between which most instruments and prisms stand
_SAMPLE = 100  # rows


def warn_of_unused(book: FieldBook, rows: Sequence[Cells], known: Container[str]) -> None:
    """Warn of a column under an unknown title, whose values look like those of a missing one."""
    lacks_height = not all(role in book.columns for role in HEIGHTS)
    for index, title in enumerate(book.titles):
        if index in book.columns.values():
            continue
        cells = [str(row[index]) for row in rows[:_SAMPLE] if row[index] != ""]
        if cells and "backsight" not in book.columns and all(cell in known for cell in cells):
            stations = [str(row[book.columns["station"]]) for row in rows[:_SAMPLE]]
            if cells != stations:
                book.findings.warn_of_book(
                    advised(
                        tr("“{title}” names known points, and was not used.", title=title),
                        tr(
                            "If they are the backsights, name the column in {setting}.",
                            setting=setting_name("BACKSIGHT_FIELD"),
                        ),
                    )
                )
        sizes = np.array([size_of(cell) for cell in cells])
        if lacks_height and (sizes % 1 > 0).any() and _LOW_TRIPOD < np.median(sizes) < _HIGH_TRIPOD:
            book.findings.warn_of_book(
                advised(
                    tr("“{title}” was not used, and a height counted as 0.", title=title),
                    tr(
                        "If it is the instrument's or the target's height, name it in "
                        "{instrument} or in {target}.",
                        instrument=setting_name("INSTRUMENT_HEIGHT_FIELD"),
                        target=setting_name("TARGET_HEIGHT_FIELD"),
                    ),
                )
            )
