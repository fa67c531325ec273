"""From a field book's rows to readings. Every algorithm that takes a book interprets it here."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from itertools import groupby, islice
from math import isfinite, isnan, nan
from typing import Any, NamedTuple

from ....core.advice import advised
from ....core.arrays import wrap_degrees
from ....core.fieldbooks.book import FieldBook
from ....core.fieldbooks.checks import ASTRAY
from ....core.fieldbooks.titles import DISTANCES, HEIGHTS, SIGMAS, VOCABULARY
from ....core.i18n import tr
from ....core.network.readings import Reading
from ....gis.reading.rows import RowBatch
from .unused import warn_of_unused

BookRow = dict[str, Any]  # by role, with its number under "row"

_LOOK_AHEAD = 20_000  # rows, among which a backsight's own reading is sought
_COPIED_ROLES = ("station", "target", "zenith", *DISTANCES, *HEIGHTS, "set", "row", "dh", *SIGMAS)


class BookEntry(NamedTuple):
    """A row as a reading, with what the book says of it besides."""

    reading: Reading
    role: str  # of its horizontal reading: "direction", "angle", "azimuth", or empty
    backsight: str  # as named, even where a row of its own makes it one target among others
    line_length: float  # of a levelled line


def entries_of(
    batches: Iterable[RowBatch], book: FieldBook, known: Container[str] = ()
) -> Iterator[BookEntry]:
    """An entry for each row. What is wrong with them goes to the book's findings."""
    filled = _filled_down(_rows(batches, book, known))
    for _, setup in groupby(filled, lambda row: row["station"]):
        yield from _entries(setup, book)


def _rows(batches: Iterable[RowBatch], book: FieldBook, known: Container[str]) -> Iterator[BookRow]:
    """The book's rows with their values as written."""
    # Under any title but the plain one, a total station's row has its own computed height.
    is_plain_dh = "dh" not in book.columns or VOCABULARY.phrase(book.title_of("dh")) == "dh"
    for index, batch in enumerate(batches):
        if not index:
            warn_of_unused(book, batch.cells, known)
        for number, fault in batch.faults.items():
            book.findings.impossible(number, fault)
        numbers, names, values = book.read(batch.numbers, batch.cells)
        if not is_plain_dh:
            values["dh"][values["zenith"] >= 0] = nan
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


def _with_backsight_read(setup: Iterator[BookRow]) -> Iterator[tuple[BookRow, bool]]:
    """Each row, and whether its set has a circle reading to its backsight."""
    sighted: set[tuple[str, str]] = set()
    while rows := list(islice(setup, _LOOK_AHEAD)):
        sighted.update((row["set"], row["target"]) for row in rows if isfinite(row["direction"]))
        for row in rows:
            yield row, bool(row["backsight"]) and (row["set"], row["backsight"]) in sighted


def _entries(setup: Iterator[BookRow], book: FieldBook) -> Iterator[BookEntry]:
    """The entries of the rows that stand together at one station."""
    backsight, is_azimuth = "", False  # a row with no horizontal reading stays in its set
    for row, is_sighted in _with_backsight_read(setup):
        role = _horizontal_role(row, lacks_zero=bool(row["backsight"]) and not is_sighted)
        if role:
            is_azimuth = role == "azimuth"
            backsight = (
                "" if is_azimuth or (role == "direction" and is_sighted) else row["backsight"]
            )
            _warn_of_zero(row, role, backsight, book)
        own = {name: row[name] for name in _COPIED_ROLES}
        direction = row[role or "direction"]
        reading = Reading(**own, direction=direction, backsight=backsight, is_azimuth=is_azimuth)
        yield BookEntry(reading, role, row["backsight"], row["line_length"])


def _horizontal_role(row: BookRow, lacks_zero: bool) -> str:
    """Which horizontal reading counts. The circle's does, unless its backsight's is missing."""
    roles = ("angle", "direction", "azimuth") if lacks_zero else ("direction", "angle", "azimuth")
    return next((role for role in roles if isfinite(row[role])), "")


def _warn_of_zero(row: BookRow, role: str, backsight: str, book: FieldBook) -> None:
    """Point out where the backsight's reading is not what the column's title promises."""
    if not backsight or book.notation.is_from_file:
        return
    if role == "direction":
        book.findings.warn_of_book(
            advised(
                tr("“{title}” was taken to read 0 at the backsight.", title=book.title_of(role)),
                tr("Check that."),
            )
        )
    elif (
        row["target"] == backsight and abs(wrap_degrees(2 * row[role])) > 2 * ASTRAY
    ):  # either face
        reason = tr("The backsight does not read 0, so its reading was taken off the set's others.")
        book.findings.warn(row["row"], reason)
