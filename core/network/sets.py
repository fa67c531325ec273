"""Which readings form a set of directions, and which are two faces of one pointing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, groupby
from math import degrees, isfinite, isnan, nan, sqrt
from typing import NamedTuple

from ..advice import advised, joined
from ..arrays import wrap_degrees
from ..errors import TekDilimError
from ..fieldbooks.checks import ASTRAY
from ..fieldbooks.findings import Findings
from ..i18n import tr
from ..setting_names import setting_name
from .readings import Accuracy, NetworkOptions, Reading
from .set_splitting import APART, POLE, Face, sight_length, split_into_sets

NO_SET = -1  # the set of an observation that has no orientation unknown

_FACE_ERROR = 0.01  # degrees that collimation or index error may put between two faces


class Pointing(NamedTuple):
    """A reading as in face left, or two that are averaged."""

    faces: list[Reading]
    set: int

    def mean(self, field: str) -> tuple[float, int]:
        """The mean of a field over the faces that have it, and their number."""
        values = [value for face in self.faces if isfinite(value := getattr(face, field))]
        if len(values) < 2:
            return (values[0], 1) if values else (nan, 0)
        first, second = values
        difference = wrap_degrees(second - first) if field == "direction" else second - first
        return first + difference / 2, 2

    def sigma(self, field: str) -> float:
        """The faces' own standard deviation in a field, as that of one face. NaN with none."""
        values = [value for face in self.faces if isfinite(value := getattr(face, field))]
        return sqrt(sum(value**2 for value in values) / len(values)) if values else nan

    @property
    def is_levelled(self) -> bool:
        return isfinite(self.faces[0].dh)


def pointings_of(
    readings: Sequence[Reading], options: NetworkOptions, findings: Findings
) -> list[Pointing]:
    """The book's pointings in its own order, and then its levelled lines.

    What is wrong with it goes to ``findings``.
    """
    sights = [row._replace(dh=nan) if isfinite(row.dh) else row for row in readings if row.is_sight]
    is_raw = is_face_right_raw(sights) if options.raw_faces is None else options.raw_faces
    if is_raw is None:
        raise TekDilimError(
            tr(
                "No target was read in both faces, so the book does not show whether face right's "
                "horizontal readings are raw or reduced. Say which in {setting}.",
                setting=setting_name("FACE_RIGHT"),
            )
        )
    numbers, pointings = count(), list[Pointing]()
    for faces in sets_of(sights, is_raw, options.accuracy, findings):
        pairs = paired(faces)
        compare_faces(pairs, options.accuracy, findings, stops=True)
        pointings += _with_zeros(pairs, numbers)
    return pointings + [_levelled_line(row, findings) for row in readings if isfinite(row.dh)]


def sets_of(
    readings: Sequence[Reading], is_raw: bool, accuracy: Accuracy, findings: Findings
) -> Iterator[list[Face]]:
    """The sets of directions in face left. If ``is_raw``, face right reads half a turn on."""
    for setup in _setups(readings):
        for faces in split_into_sets(
            [_in_face_left(row, is_raw) for row in setup], accuracy, findings
        ):
            _warn_of_unknown_faces(faces, findings)
            yield faces


def _setups(readings: Sequence[Reading]) -> Iterator[list[Reading]]:
    return (list(rows) for _, rows in groupby(_in_order_of_sets(readings), _setup_key))


def _in_order_of_sets(readings: Sequence[Reading]) -> Iterator[Reading]:
    """The readings set by set, since some books list numbered sets target by target."""
    for _, group in groupby(readings, lambda row: row.station):
        rows = list(group)
        runs = [{row.target for row in run} for _, run in groupby(rows, lambda row: row.set)]
        is_by_target = all(len(targets) == 1 for targets in runs)
        yield from sorted(rows, key=lambda row: row.set) if is_by_target else rows


def _setup_key(reading: Reading) -> tuple[object, ...]:
    """What stays the same throughout one set-up."""
    height = None if isnan(reading.h_instr) else reading.h_instr
    return reading.station, height, reading.backsight, reading.is_azimuth, reading.set


def is_face_right_raw(readings: Sequence[Reading], counts_from_north: bool = False) -> bool | None:
    """Whether face right reads half a turn on, by the targets that were read in both faces.

    None if it matters, and there is no such target. It always matters if a circle with no backsight
    ``counts_from_north``.
    """
    votes, matters = Counter[bool](), False
    for setup in _setups(readings):
        read = [row for row in setup if isfinite(row.direction)]
        left = {row.target: row.direction for row in reversed(read) if not row.zenith > 180}
        for row in read:
            if not row.zenith > 180:
                left[row.target] = row.direction
                continue
            matters |= bool(left or row.backsight or row.is_azimuth or counts_from_north)
            if row.target in left:
                votes[abs(wrap_degrees(row.direction - left[row.target])) > 90] += 1
    return None if matters and not votes else votes[True] >= votes[False]


def _in_face_left(row: Reading, is_raw: bool) -> Face:
    if not row.zenith > 180:
        return Face(row, is_right=False)
    direction = (row.direction - 180 if is_raw else row.direction) % 360
    return Face(row._replace(direction=direction, zenith=360 - row.zenith), is_right=True)


def _warn_of_unknown_faces(faces: list[Face], findings: Findings) -> None:
    """Point out the lone readings that may be in face right, though nothing shows it."""
    counts = Counter(face.reading.target for face in faces)
    for before, (row, _) in zip(faces, faces[1:]):
        is_unknown = isnan(row.zenith) and isfinite(row.direction) and counts[row.target] == 1
        if before.is_right and is_unknown:
            reason = tr("It follows face right, has no zenith angle, and was taken as face left.")
            findings.warn(row.row, reason)


def paired(faces: list[Face]) -> list[list[Reading]]:
    """The readings of each pointing: a target's two faces, or a lone one."""
    times = Counter[object]()
    pairs: dict[object, list[Reading]] = defaultdict(list)
    for row, is_right in faces:
        sight = row.target, str(row.h_target)  # as text, since NaN differs from itself
        times[sight, is_right] += 1
        pairs[sight, times[sight, is_right]].append(row)
    return list(pairs.values())


def compare_faces(
    pairs: list[list[Reading]], accuracy: Accuracy, findings: Findings, *, stops: bool
) -> None:
    """Report faces that disagree. Where they are averaged that ``stops``, lest it hide a slip."""
    for first, second in (pair for pair in pairs if len(pair) == 2):
        other = tr(
            "Either may be wrong; the other one is: {place}.", place=findings.place(first.row)
        )
        in_direction = abs(wrap_degrees(first.direction - second.direction))
        in_zenith = abs(first.zenith - second.zenith)
        by_pole = degrees(POLE / min(sight_length(first), sight_length(second)))
        if in_direction > max(ASTRAY, by_pole) or in_zenith > max(5 * ASTRAY, by_pole):
            reason = advised(
                joined(tr("The two faces disagree."), other),
                tr(
                    "Check the readings, the target's name and {setting}. If the circle was "
                    "turned between them, number the sets in a column titled “set”.",
                    setting=setting_name("ANGLE_UNIT"),
                ),
            )
            (findings.impossible if stops else findings.warn)(second.row, reason)
        elif (
            in_direction > _FACE_ERROR + APART * accuracy.direction
            or in_zenith > 2 * _FACE_ERROR + APART * accuracy.zenith
            or any(
                abs(one - other) > APART * accuracy.of_distance(one)
                for one, other in ((first.slope, second.slope), (first.level, second.level))
            )
        ):
            reason = advised(
                joined(tr("The two faces differ by more than the instrument explains."), other),
                tr("Check them."),
            )
            findings.warn(second.row, reason)


def _with_zeros(pairs: list[list[Reading]], numbers: Iterator[int]) -> Iterator[Pointing]:
    """A set's pointings, after the backsight's zero reading if the book leaves that out.

    An angle with its own standard deviation shares no error with others. So it is a set of its own,
    of two directions that each have half its variance.
    """
    first, number = pairs[0][0], next(numbers)
    pointings = [Pointing(pair, number) for pair in pairs]
    if not first.backsight:
        yield from pointings
        return
    read = [one for one in pointings if one.mean("direction")[1]]
    back = [one for one in read if one.faces[0].target == first.backsight]
    ahead = [one for one in read if one.faces[0].target != first.backsight]
    zero = Reading(
        first.station,
        first.backsight,
        direction=back[0].mean("direction")[0] if back else 0.0,
        h_instr=first.h_instr,
        row=first.row,
    )
    shares_zero = any(not one.mean("sd_direction")[1] for one in ahead)
    if shares_zero and not back:
        yield Pointing([zero], number)
    for pointing in pointings:
        rows, faces = pointing.faces, pointing.mean("direction")[1]
        sigma = pointing.sigma("sd_direction") / sqrt(2)
        if rows[0].target == first.backsight and ahead and not shares_zero:
            yield Pointing([row._replace(direction=nan) for row in rows], number)
        elif rows[0].target != first.backsight and faces and isfinite(sigma):
            own = next(numbers)
            yield Pointing([zero._replace(row=rows[0].row, sd_direction=sigma / sqrt(faces))], own)
            yield Pointing([row._replace(sd_direction=sigma) for row in rows], own)
        else:
            yield pointing


def _levelled_line(row: Reading, findings: Findings) -> Pointing:
    """A row's levelled height difference, with its distance as the line's length."""
    length = sight_length(row)
    if isnan(row.sd_dh) and not isfinite(length):
        findings.warn_of_book(
            advised(
                tr(
                    "Some levelled lines have neither a length nor a standard deviation, and count "
                    "as 1 km long."
                ),
                tr("Give one in a column titled “line length” or “sd_dh”."),
            )
        )
    if isfinite(row.zenith):
        findings.warn_of_book(
            advised(
                tr(
                    "Some rows have both a zenith angle and a height difference, which was taken "
                    "as levelled from mark to mark."
                ),
                tr("If the instrument computed it, rename its column."),
            )
        )
    length = length if isfinite(length) else 1000.0
    line = Reading(row.station, row.target, level=length, row=row.row, dh=row.dh, sd_dh=row.sd_dh)
    return Pointing([line], NO_SET)
