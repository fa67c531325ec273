"""Each row's azimuth, from the sets of directions and the known points that orient them."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from math import isfinite
from typing import NamedTuple

import numpy as np

from ....core.arrays import RADIAN, Array, wrap_degrees
from ....core.errors import TekDilimError
from ....core.fieldbooks.book import FieldBook
from ....core.fieldbooks.checks import SHORT_BACKSIGHT
from ....core.fieldbooks.titles import role_of
from ....core.i18n import tr
from ....core.network.readings import Accuracy, Reading, with_names
from ....core.network.set_splitting import APART, POLE
from ....core.network.sets import compare_faces, is_face_right_raw, paired, sets_of
from ....core.observations import SAME_PLACE, Setup, same_place_message
from ....core.setting_names import setting_name
from ....core.systems import System
from ....gis.run_log import RunLog
from ..books.reading import BookEntry
from ..control import ControlPoints

_ACCURACY = Accuracy()  # the adjustment's default, so that both find the same sets


class _DirectionSet(NamedTuple):
    """A set of directions, reduced to face left."""

    places: list[int]  # among the book's entries
    readings: list[Reading]
    role: str
    references: list[Reading]  # the pointings that orient it


def azimuths_of(
    entries: Sequence[BookEntry],
    book: FieldBook,
    control: ControlPoints,
    system: System,
    log: RunLog,
) -> Array:
    """Each entry's geodetic azimuth in degrees, or NaN. Faults go to the book's findings."""
    _check_titles(entries, book)
    sets = list(_sets(entries, book, control))
    oriented = [one for one in sets if one.references]
    orientations = _orientations(oriented, book, control, system) if oriented else iter(())
    _report_unoriented([one for one in sets if not one.references], bool(oriented), book, log)
    azimuths = np.full(len(entries), np.nan)
    for one in sets:
        if one.references or not oriented or one.role != "direction":
            orientation = next(orientations) if one.references else 0.0
            azimuths[one.places] = [orientation + row.direction for row in one.readings]
    return azimuths


def _check_titles(entries: Sequence[BookEntry], book: FieldBook) -> None:
    """Look for columns whose titles say something else than what they are used for."""
    has_only_azimuths = not book.columns.keys() & {"angle", "direction"}
    if has_only_azimuths and any(entry.backsight for entry in entries):
        raise TekDilimError(
            tr(
                "“{title}” counts from north, but the rows have a backsight. Remove the "
                "backsights, or name the column of the angles from them in {setting}.",
                setting=setting_name("ANGLE_FIELD"),
                title=book.title_of("azimuth"),
            )
        )
    if role_of(title := book.title_of("slope")) == "level":
        text = tr("“{title}” was used as the slope distance. Check that.", title=title)
        book.findings.warn_of_book(text)


def _sets(
    entries: Sequence[BookEntry], book: FieldBook, control: ControlPoints
) -> Iterator[_DirectionSet]:
    # A row with no angle may be a remark, and its words are no names of points.
    measured = [
        place
        for place, entry in enumerate(entries)
        if isfinite(entry.reading.direction) and entry.reading.station
    ]
    readings, _ = with_names([entries[place].reading for place in measured], control)
    waiting: dict[int, deque[int]] = defaultdict(deque)  # by row, which may hold several
    for place, reading in zip(measured, readings):
        waiting[reading.row].append(place)
    for faces in sets_of(readings, _is_raw(readings, book), _ACCURACY, book.findings):
        compare_faces(paired(faces), _ACCURACY, book.findings, stops=False)
        rows = [face.reading for face in faces]
        places = [waiting[row.row].popleft() for row in rows]
        first = entries[places[0]]
        yield _DirectionSet(places, rows, first.role, _references(rows, first, control))


def _is_raw(readings: Sequence[Reading], book: FieldBook) -> bool:
    """Whether face right reads half a turn on, as the settings or else the readings say."""
    if book.notation.raw_faces or book.notation.is_from_file:
        return book.notation.raw_faces
    is_raw = is_face_right_raw(readings, counts_from_north=True)
    if is_raw is None:
        book.findings.warn_of_book(
            tr(
                "Some rows are in face right, and their horizontal angles were taken as already "
                "reduced to face left. If they are raw readings, these points are on the wrong "
                "side of the station: tick {setting}.",
                setting=setting_name("RAW_FACES"),
            )
        )
    book.notation = book.notation._replace(raw_faces=bool(is_raw))  # for the book's later parts
    return bool(is_raw)


def _references(rows: list[Reading], first: BookEntry, control: ControlPoints) -> list[Reading]:
    """The pointings to the backsight, or else to known points. With none, zero is north."""
    if first.role == "azimuth":
        return []
    to_backsight = [row for row in rows if row.target == first.backsight]
    if first.reading.backsight:
        return to_backsight or [rows[0]._replace(target=first.backsight, direction=0.0)]
    to_known = [row for row in rows if row.target in control and row.target != row.station]
    if to_backsight and (first.backsight in control or not to_known):
        return to_backsight
    # Plain angles are azimuths, unless the set opens with a known point.
    return to_known if first.role == "direction" or rows[0].target in control else []


def _orientations(
    sets: list[_DirectionSet], book: FieldBook, control: ControlPoints, system: System
) -> Iterator[float]:
    """The azimuth of each set's zero: the mean of its references, weighted as in an adjustment."""
    rows = [row for one in sets for row in one.references]
    number = np.repeat(np.arange(len(sets)), [len(one.references) for one in sets])
    station = control.find([row.station for row in rows])
    target = control.find([row.target for row in rows])
    distance = station.distance_to(target)
    for index in np.flatnonzero(distance < SHORT_BACKSIGHT).tolist():
        if distance[index] < SAME_PLACE:
            book.findings.impossible(rows[index].row, same_place_message())
        else:
            reason = tr("The backsight is too near to give a sure direction.")
            book.findings.warn(rows[index].row, reason)
    if book.findings.stops:
        book.findings.conclude()
    station = station._replace(height=np.nan_to_num(station.height))
    orientations = Setup(system, station, target).orientation() - [row.direction for row in rows]
    weights = 1 / (_ACCURACY.direction**2 + 2 * (RADIAN * _ACCURACY.centring / distance) ** 2)
    first = orientations[np.searchsorted(number, np.arange(len(sets)))]
    turns = wrap_degrees(orientations - first[number])
    mean = np.bincount(number, weights * turns) / np.bincount(number, weights)
    tolerance = np.hypot(APART * _ACCURACY.direction, RADIAN * POLE / distance)
    for index in np.flatnonzero(np.abs(turns - mean[number]) > tolerance).tolist():
        reason = tr("This known point disagrees with the others that orient its set. Check it.")
        book.findings.warn(rows[index].row, reason)
    return iter((first + mean).tolist())


def _report_unoriented(
    sets: list[_DirectionSet], others_are_oriented: bool, book: FieldBook, log: RunLog
) -> None:
    if not others_are_oriented:
        log.inform(tr("There is no backsight, so the angles are geodetic azimuths."))
    for one in (one for one in sets if one.role != "azimuth"):
        title = book.title_of(one.role)
        if others_are_oriented and one.role == "direction":
            reason = tr("This set has no backsight and no known target, so it gives no points.")
            book.findings.warn(one.readings[0].row, reason)
        elif others_are_oriented:  # books often write the backsight once for each set-up
            book.findings.warn_of_book(
                tr(
                    "Only some rows have a backsight. The others' angles were taken as azimuths; "
                    "if they are not, fill in the backsight on every row."
                )
            )
        elif role_of(title) and title.lower() != "angle":
            book.findings.warn_of_book(
                tr(
                    "No backsight was found, so “{title}” counts from true north. If it does not, "
                    "name the backsight's column in {setting}.",
                    setting=setting_name("BACKSIGHT_FIELD"),
                    title=title,
                )
            )
