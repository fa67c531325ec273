"""Which readings form a set of directions, and which are two faces of one pointing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import isfinite, isnan, nan
from typing import NamedTuple

from ..arrays import wrap_degrees
from ..errors import TekDilimError
from ..fieldbooks.checks import ASTRAY
from ..fieldbooks.findings import Findings
from ..i18n import tr
from .readings import Accuracy, NetworkOptions, Reading

_FACE_ERROR = 0.01  # degrees that collimation or index error may put between two faces
_APART = 8  # standard deviations of one reading, which chance never puts between two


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


class _Face(NamedTuple):
    """A reading reduced to face left, and the face that it was made in."""

    reading: Reading
    is_right: bool


def pointings_of(
    readings: Sequence[Reading], options: NetworkOptions, findings: Findings
) -> list[Pointing]:
    """The book's pointings in its own order. What is wrong with it goes to ``findings``."""
    setups = [list(rows) for _, rows in groupby(_in_order_of_sets(readings), _setup_key)]
    is_raw = _is_face_right_raw(setups) if options.raw_faces is None else options.raw_faces
    sets = [
        one
        for setup in setups
        for one in _sets([_in_face_left(row, is_raw) for row in setup], options.accuracy, findings)
    ]
    pointings = [pointing for index, one in enumerate(sets) for pointing in _paired(one, index)]
    for pointing in pointings:
        if len(pointing.faces) == 2:
            _compare_faces(pointing.faces[0], pointing.faces[1], options.accuracy, findings)
    return pointings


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


def _is_face_right_raw(setups: list[list[Reading]]) -> bool:
    """Whether face right reads half a turn on, by the targets that were read in both faces."""
    votes, matters = Counter[bool](), False
    for setup in setups:
        read = [row for row in setup if isfinite(row.direction)]
        left = {row.target: row.direction for row in reversed(read) if not row.zenith > 180}
        for row in read:
            if not row.zenith > 180:
                left[row.target] = row.direction
                continue
            matters |= bool(left or row.backsight or row.is_azimuth)
            if row.target in left:
                votes[abs(wrap_degrees(row.direction - left[row.target])) > 90] += 1
    if matters and not votes:
        raise TekDilimError(
            tr(
                "No target was read in both faces, so the book does not show whether face "
                "right's horizontal readings are raw or reduced. Choose it (FACE_RIGHT)."
            )
        )
    return votes[True] >= votes[False]


def _in_face_left(row: Reading, is_raw: bool) -> _Face:
    if not row.zenith > 180:
        return _Face(row, is_right=False)
    direction = (row.direction - 180 if is_raw else row.direction) % 360
    return _Face(row._replace(direction=direction, zenith=360 - row.zenith), is_right=True)


def _sets(setup: list[_Face], accuracy: Accuracy, findings: Findings) -> list[list[_Face]]:
    """A set-up's sets of directions, with the doubts about where they start."""
    tolerance = _APART * accuracy.direction
    sets = _join_closing_readings(_split_at_repeats(setup, tolerance), tolerance, findings)
    for one in sets:
        _doubt_unknown_faces(one, findings)
    return sets


def _split_at_repeats(setup: list[_Face], tolerance: float) -> list[list[_Face]]:
    """Start a set wherever a target is read again in the same face, unless at once and alike."""
    sets: list[list[_Face]] = [[]]
    directions: dict[tuple[str, bool], float] = {}  # of this set, by target and face
    last_target = ""
    for face in setup:
        row = face.reading
        if isfinite(row.direction):
            # With no zenith angle, only half a turn from face left shows face right.
            from_left = wrap_degrees(row.direction - directions.get((row.target, False), nan))
            is_opposite = isnan(row.zenith) and abs(from_left) > 180 - ASTRAY
            if is_opposite and (row.target, True) not in directions:
                face = _Face(row._replace(direction=(row.direction - 180) % 360), is_right=True)
            key, direction = (row.target, face.is_right), face.reading.direction
            if key in directions:
                is_alike = abs(wrap_degrees(direction - directions[key])) < tolerance
                if not (is_alike and last_target == row.target):
                    sets.append([])
                    directions = {}
            directions[key], last_target = direction, row.target
        sets[-1].append(face)
    return sets


def _join_closing_readings(
    sets: list[list[_Face]], tolerance: float, findings: Findings
) -> list[list[_Face]]:
    """Give a reading that only closes the round back to its set, and doubt unclear starts."""
    joined = sets[:1]
    for later in sets[1:]:
        before, after = _directions(joined[-1]), _directions(later)
        shared = [target for target in after if target in before]
        moved = any(abs(wrap_degrees(after[name] - before[name])) > tolerance for name in shared)
        if len(after) == 1 and not moved and not later[0].reading.backsight:
            joined[-1] += later
            continue
        is_clear = list(before)[-1] in after and (len(shared) > 1 or len(before) == 1)
        if moved and not later[0].reading.backsight and not is_clear:
            reason = tr(
                "This target's reading has changed, so a set with a new zero was taken to start "
                "here. If it starts elsewhere, number the sets in a column titled “set”."
            )
            findings.doubtful(later[0].reading.row, reason)
        joined.append(later)
    return joined


def _directions(faces: list[_Face]) -> dict[str, float]:
    """The first direction to each target, in the order of the book."""
    read = [face.reading for face in faces if isfinite(face.reading.direction)]
    first = {row.target: row.direction for row in reversed(read)}
    return {row.target: first[row.target] for row in read}


def _doubt_unknown_faces(faces: list[_Face], findings: Findings) -> None:
    """Point out the lone readings that may be in face right, though nothing shows it."""
    counts = Counter(face.reading.target for face in faces)
    for before, (row, _) in zip(faces, faces[1:]):
        is_unknown = isnan(row.zenith) and isfinite(row.direction) and counts[row.target] == 1
        if before.is_right and is_unknown:
            reason = tr("It follows face right, has no zenith angle, and was taken as face left.")
            findings.doubtful(row.row, reason)


def _paired(faces: list[_Face], set_number: int) -> Iterator[Pointing]:
    """A set's pointings, after the backsight's zero reading if the book leaves that out."""
    first = faces[0].reading
    directions = _directions(faces)
    if first.backsight and directions and first.backsight not in directions:
        zero = Reading(
            first.station, first.backsight, direction=0.0, h_instr=first.h_instr, row=first.row
        )
        yield Pointing([zero], set_number)
    times = Counter[object]()
    pairs: dict[object, list[Reading]] = defaultdict(list)
    for row, is_right in faces:
        sight = row.target, str(row.h_target)  # as text, since NaN differs from itself
        times[sight, is_right] += 1
        pairs[sight, times[sight, is_right]].append(row)
    for pair in pairs.values():
        yield Pointing(pair, set_number)


def _compare_faces(first: Reading, second: Reading, accuracy: Accuracy, findings: Findings) -> None:
    """Report two faces that disagree, since their mean would hide a slip in one of them."""
    in_direction = abs(wrap_degrees(first.direction - second.direction))
    in_zenith = abs(first.zenith - second.zenith)
    if in_direction > ASTRAY or in_zenith > 5 * ASTRAY:
        reason = tr(
            "The two faces disagree. Check the readings, the target's name and ANGLE_UNIT. If the "
            "circle was turned between them, number the sets in a column titled “set”."
        )
        findings.impossible(second.row, reason)
    elif (
        in_direction > _FACE_ERROR + _APART * accuracy.direction
        or in_zenith > 2 * _FACE_ERROR + _APART * accuracy.zenith
        or any(
            abs(one - other) > _APART * accuracy.of_distance(one)
            for one, other in (
                (first.slope, second.slope),
                (first.horizontal_distance, second.horizontal_distance),
            )
        )
    ):
        reason = tr("The two faces differ by more than the instrument explains. Check them.")
        findings.doubtful(second.row, reason)
