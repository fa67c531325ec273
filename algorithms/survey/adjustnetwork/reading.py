"""The readings of an adjustment, from a field book."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from math import isfinite, nan

from ....core.errors import TekDilimError
from ....core.fieldbooks.book import FieldBook
from ....core.fieldbooks.titles import DISTANCES, names_a_distance
from ....core.i18n import tr
from ....core.network.adjusting import check_size
from ....core.network.readings import Reading
from ....core.setting_names import setting_name
from ....gis.reading.rows import RowBatch, Rows
from ..books.reading import BookEntry, entries_of


def readings_of(rows: Rows, book: FieldBook) -> list[Reading]:
    """The book's readings. What is wrong with them goes to its findings."""
    _refuse_unnamed_distances(book)
    entries = list(entries_of(_within_limit(rows), book))
    _refuse_angles_from_nowhere(entries, book)
    return [reading for entry in entries for reading in _readings(entry)]


def _within_limit(rows: Rows) -> Iterator[RowBatch]:
    count = 0
    for batch in rows.batches():
        count += len(batch.numbers)
        check_size(count)
        yield batch


def _readings(entry: BookEntry) -> Iterator[Reading]:
    """An entry's reading, with its levelled line apart if that has a length of its own."""
    row = entry.reading
    if not isfinite(row.dh + entry.line_length):
        yield row
        return
    yield row._replace(dh=nan)
    length = entry.line_length
    yield Reading(row.station, row.target, level=length, row=row.row, dh=row.dh, sd_dh=row.sd_dh)


def _refuse_unnamed_distances(book: FieldBook) -> None:
    """Refuse an unused column of distances: the network might be adjusted without it, unseen."""
    for index, title in enumerate(book.titles):
        is_unused = index not in book.columns.values()
        if is_unused and names_a_distance(title) and not book.columns.keys() & DISTANCES:
            raise TekDilimError(
                tr(
                    "“{title}” may hold slope or horizontal distances. Name it in {slope} or in "
                    "{horizontal}.",
                    slope=setting_name("DISTANCE_FIELD"),
                    horizontal=setting_name("LEVEL_FIELD"),
                    title=title,
                )
            )


def _refuse_angles_from_nowhere(entries: list[BookEntry], book: FieldBook) -> None:
    for _, group in groupby(entries, lambda entry: entry.reading.station):
        setup = list(group)
        if any(entry.backsight for entry in setup):
            reason = tr("This angle has no backsight, though others here have. Fill it in.")
            for entry in setup:
                if entry.role == "angle" and not entry.backsight:
                    book.findings.impossible(entry.reading.row, reason)
