"""Where, within one set-up, the horizontal circle gets a new zero. Angles are in degrees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from math import degrees, hypot, inf, isfinite, isnan, nan, sqrt
from typing import NamedTuple

from ..advice import advised
from ..arrays import wrap_degrees
from ..fieldbooks.checks import ASTRAY
from ..fieldbooks.findings import Findings
from ..i18n import tr
from .readings import Accuracy, Reading

APART = 8  # standard deviations of one reading, which chance never puts between two
POLE = 0.05  # metres between two placings of a hand-held pole on one point, at most


class Face(NamedTuple):
    """A reading reduced to face left, and the face that it was made in."""

    reading: Reading
    is_right: bool

    @property
    def key(self) -> tuple[str, bool]:
        return self.reading.target, self.is_right


def split_into_sets(
    setup: Sequence[Face], accuracy: Accuracy, findings: Findings
) -> list[list[Face]]:
    """A set-up's sets of directions, with warnings where their start is unsure.

    A set starts where the readings show that the circle has moved. In a book that does not number
    its sets, it also starts where all the targets are read again, which is a new round.
    """
    lengths = {row.target: length for row, _ in setup if isfinite(length := sight_length(row))}
    sets = [_GrowingSet(lengths, accuracy)]
    for index, face in enumerate(setup):
        if sets[-1].ends_before(setup, index):
            sets.append(_GrowingSet(lengths, accuracy))
        sets[-1].add(face)
    for before, after in zip(sets, sets[1:]):
        if not after.clearly_follows(before):
            reason = advised(
                tr(
                    "This target's reading has changed, so a set with a new zero was taken to "
                    "start here."
                ),
                tr("If it starts elsewhere, number the sets in a column titled “set”."),
            )
            findings.warn(after.faces[0].reading.row, reason)
    return [one.faces for one in sets]


def sight_length(reading: Reading) -> float:
    """The horizontal distance or else the slope distance, or infinity with neither."""
    return next((one for one in (reading.level, reading.slope) if one > 0), inf)


class _GrowingSet:
    """A set of directions, as it grows. ``lengths`` are those of the sights, by target."""

    def __init__(self, lengths: dict[str, float], accuracy: Accuracy) -> None:
        self.faces: list[Face] = []
        self._lengths, self._accuracy = lengths, accuracy
        self._directions: dict[tuple[str, bool], float] = {}  # the first, by target and face
        self._times = Counter[tuple[str, bool]]()
        self._targets: dict[str, None] = {}  # as an ordered set
        self._last_key = "", False

    def add(self, face: Face) -> None:
        face = self._in_its_face(face)
        self.faces.append(face)
        if isfinite(face.reading.direction):
            self._directions.setdefault(face.key, face.reading.direction)
            self._times[face.key] += 1
            self._last_key = face.key
            self._targets[face.reading.target] = None

    def ends_before(self, setup: Sequence[Face], index: int) -> bool:
        """Whether the set-up's reading at this index belongs to a new set."""
        face = self._in_its_face(setup[index])
        row, is_numbered = face.reading, bool(face.reading.set)
        if isnan(row.direction) or face.key not in self._directions:
            return False
        has_changed = self._shows_turn([face])
        if face.key == self._last_key and not has_changed:
            return False
        again = self._read_again(setup[later] for later in range(index, len(setup)))
        targets = {one.reading.target for one in again}
        if len(targets) == len(self._targets) > 1 and not is_numbered:
            return True
        if is_numbered and len(targets) == 1 and not self._is_first(row.target):
            return False  # one detail point does not outweigh the book's word
        if not self._shows_turn(again):
            return False
        # The circle was moved before the first reading that shows it by itself, if any does.
        return has_changed or not any(self._shows_turn([one]) for one in again)

    def clearly_follows(self, before: _GrowingSet) -> bool:
        """Whether no reading of the set before could as well be the start of this one."""
        shared = self._targets.keys() & before._targets.keys()
        has_last = list(before._targets)[-1] in shared
        is_round = has_last and (len(shared) > 1 or len(before._targets) == 1)
        return is_round or bool(self.faces[0].reading.backsight)

    def _in_its_face(self, face: Face) -> Face:
        """With no zenith angle, only half a turn from face left shows face right."""
        row = face.reading
        if not isnan(row.zenith):
            return face
        from_left = wrap_degrees(row.direction - self._directions.get((row.target, False), nan))
        lacks_right = self._times[row.target, True] < self._times[row.target, False]
        if abs(from_left) > 180 - ASTRAY and lacks_right:
            return Face(row._replace(direction=(row.direction - 180) % 360), is_right=True)
        return face

    def _read_again(self, following: Iterable[Face]) -> list[Face]:
        """The next directions, as long as each repeats another of this set's readings."""
        again: dict[tuple[str, bool], Face] = {}
        for face in following:
            row = face.reading
            if isnan(row.direction):
                continue
            before = again.get(face.key)
            if before and isnan(row.zenith):
                turn = wrap_degrees(row.direction - before.reading.direction)
                if abs(turn) > 180 - ASTRAY:
                    continue  # its other face
            own = self._in_its_face(face)
            if own.key in again or own.key not in self._directions:
                break
            again[own.key] = own
        return list(again.values())

    def _shows_turn(self, again: Sequence[Face]) -> bool:
        """Whether these repeats have changed by more than chance explains, in a weighted mean."""
        weights = [self._tolerance(face.reading.target) ** -2 for face in again]
        turns = [wrap_degrees(one.reading.direction - self._directions[one.key]) for one in again]
        return abs(sum(weight * turn for weight, turn in zip(weights, turns))) > sqrt(sum(weights))

    def _tolerance(self, target: str) -> float:
        """How far two readings may differ. The first target is centred, and others may be held."""
        across = APART * self._accuracy.centring if self._is_first(target) else POLE
        at_length = degrees(across / self._lengths.get(target, inf))
        return hypot(APART * self._accuracy.direction, at_length)

    def _is_first(self, target: str) -> bool:
        return target == (self.faces[0].reading.backsight or next(iter(self._targets)))
