"""From a field book's rows to the readings of an adjustment."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from math import isfinite, isnan
from typing import Any

from ....core.errors import TekDilimError
from ....core.fieldbooks.book import FieldBook
from ....core.fieldbooks.titles import DISTANCES, names_a_distance
from ....core.i18n import tr
from ....core.network.adjusting import check_size
from ....core.network.readings import Reading
from ....gis.reading.rows import Rows
from ..books.unused import doubt_unused

BookRow = dict[str, Any]  # by role, with its number under "row"

_COPIED_ROLES = (
    "station",
    "target",
    "zenith",
    "slope",
    "level",
    "h_instr",
    "h_target",
    "set",
    "row",
)


def readings_of(rows: Rows, book: FieldBook) -> list[Reading]:
    """A reading for each row of the book. What is wrong with them goes to its findings."""
    _refuse_unnamed_distances(book)
    filled = _filled_down(_rows(rows, book))
    setups = (list(setup) for _, setup in groupby(filled, lambda row: row["station"]))
    return [reading for setup in setups for reading in _readings(setup, book)]


def _refuse_unnamed_distances(book: FieldBook) -> None:
    """Refuse an unused column of distances: the network might be adjusted without it, unseen."""
    for index, title in enumerate(book.titles):
        is_unused = index not in book.columns.values()
        if is_unused and names_a_distance(title) and not book.columns.keys() & DISTANCES:
            raise TekDilimError(
                tr(
                    "“{title}” may hold slope or horizontal distances. Choose it as one of them "
                    "(DISTANCE_FIELD or LEVEL_FIELD).",
                    title=title,
                )
            )


def _rows(rows: Rows, book: FieldBook) -> Iterator[BookRow]:
    """The book's rows with their values as written."""
    count = 0
    for batch in rows.batches():
        if not count:
            doubt_unused(book, batch.cells, ())
        count += len(batch.numbers)
        check_size(count)
        for number, fault in batch.faults.items():
            book.findings.impossible(number, fault)
        numbers, names, values, _ = book.as_written(batch.numbers, batch.cells)
        columns = {"row": numbers, **names, **{role: one.tolist() for role, one in values.items()}}
        yield from (dict(zip(columns, cells)) for cells in zip(*columns.values()))


def _filled_down(rows: Iterator[BookRow]) -> Iterator[BookRow]:
    """The rows with what books write only once: the station, its instrument height, the set."""
    above: BookRow = {}
    for row in rows:
        if above and row["station"] in ("", above["station"]):
            if not row["station"]:
                row["backsight"] = row["backsight"] or above["backsight"]
            row["station"], row["set"] = above["station"], row["set"] or above["set"]
            if isnan(row["h_instr"]):
                row["h_instr"] = above["h_instr"]
        above = row
        yield row


def _readings(setup: list[BookRow], book: FieldBook) -> Iterator[Reading]:
    """A set-up's readings, each by its row's circle reading, or else angle, or else azimuth."""
    sighted = {row["target"] for row in setup if isfinite(row["direction"])}
    has_backsights = any(row["backsight"] for row in setup)
    backsight, is_azimuth = "", False  # a row with no horizontal reading stays in its set
    for row in setup:
        role = next((one for one in ("direction", "angle", "azimuth") if isfinite(row[one])), "")
        if role:
            is_azimuth = role == "azimuth"
            backsight = "" if is_azimuth else row["backsight"]
        if role == "direction" and backsight in sighted:
            backsight = ""
        elif role == "direction" and backsight:
            title = book.titles[book.columns[role]]
            book.findings.doubt(
                tr("“{title}” was taken to read 0 at the backsight. Check that.", title=title)
            )
        elif role == "angle" and has_backsights and not backsight:
            reason = tr("This angle has no backsight, though others here have. Fill it in.")
            book.findings.impossible(row["row"], reason)
        own = {name: row[name] for name in _COPIED_ROLES}
        direction = row[role or "direction"]
        yield Reading(**own, direction=direction, backsight=backsight, is_azimuth=is_azimuth)
