"""Checks of where the shots land: on the known point, or the earlier shot, of the same name."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Sequence
from math import hypot

import numpy as np

from ....core.fieldbooks.findings import Findings
from ....core.i18n import localized, tr
from ....core.network.readings import Reading
from ....core.observations import GridPoint
from ....core.setting_names import setting_name
from ..control import ControlPoints

_TOLERANCE, _TOLERANCE_RATE = 0.1, 2e-4  # metres, and a share of the sight's length
_REMEMBERED = 100_000  # names of new points, since a book may be of any length


class ShotChecks:
    """Compares a book's shots part by part. ``place`` names a row by its number."""

    def __init__(self, control: ControlPoints, place: Callable[[int], str]) -> None:
        self._control, self._place = control, place
        # Each kind has its own findings, so that many of one do not crowd out the other.
        self._of_known, self._of_repeats = Findings(place), Findings(place)
        self._first_shots: OrderedDict[str, tuple[Reading, Sequence[float]]] = OrderedDict()

    def add(self, readings: Sequence[Reading], targets: GridPoint) -> None:
        """Check these rows, which gave these points."""
        for reading, point in zip(readings, np.array(targets).T.tolist()):
            if not reading.target or np.isnan(point[0]):
                continue
            if reading.target in self._control:
                self._compare_with_known(reading, point)
            else:
                self._compare_with_first_shot(reading, point)

    def warnings(self) -> list[str]:
        return [*self._of_known.conclude(), *self._of_repeats.conclude()]

    def _compare_with_known(self, reading: Reading, point: Sequence[float]) -> None:
        known = self._control.place_of(reading.target)
        if misclosure := _misclosure(point, known, reading.slope):
            reason = tr(
                "The shot misses the known point {name} by {misclosure}. The station's other "
                "points may be wrong too. Check the names of the station, the backsight and the "
                "target, the heights, and {setting}.",
                setting=setting_name("ANGLE_UNIT"),
                name=reading.target,
                misclosure=misclosure,
            )
            self._of_known.warn(reading.row, reason)

    def _compare_with_first_shot(self, reading: Reading, point: Sequence[float]) -> None:
        first, first_point = self._first_shots.setdefault(reading.target, (reading, point))
        if len(self._first_shots) > _REMEMBERED:
            self._first_shots.popitem(last=False)
        if misclosure := _misclosure(point, first_point, max(reading.slope, first.slope)):
            reason = tr(
                "{name} differs from its first shot ({place}) by {misclosure}. If these are two "
                "points, rename one.",
                name=reading.target,
                place=self._place(first.row),
                misclosure=misclosure,
            )
            self._of_repeats.warn(reading.row, reason)


def _misclosure(point: Sequence[float], other: Sequence[float], sight_length: float) -> str:
    """How far apart two points are, in words. Empty if measuring explains it."""
    east, north, height = (one - two for one, two in zip(point, other))
    position, tolerance = hypot(east, north), _TOLERANCE + _TOLERANCE_RATE * sight_length
    if not (position > tolerance or abs(height) > tolerance):
        return ""
    return tr(
        "{position} m in position and {height} m in height",
        position=localized(position, ".3f"),
        height=localized(abs(height), ".3f"),
    )
