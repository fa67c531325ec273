"""Topcon GTS-7.

A record is a control word and then fields between commas. One record names a target, and the next
holds its reading or its coordinates.
"""

from __future__ import annotations

import math
import re

from ..arrays import wrap_degrees
from ..i18n import tr
from ..notation import NotationError
from .recording import Recording, StoredPoint
from .values import LengthUnit, RecordedAngleUnit, incomplete, meaning

SIGNATURE = re.compile(
    r"^(?:GTS-7\d\d +v|UNITS[ \t]+[MF] ?, ?[DG]\b|(?:SS|FS|BS) +\S.*\n+(?:SD|HV|HD) +[-\d.]+,)",
    re.MULTILINE,
)

_CONTROL_WORD = re.compile(r"[A-Za-z][\w-]*")
_TARGETS = ("BS", "FS", "SS", "RES_OBS")
_READINGS = {"HV": 2, "SD": 3, "HD": 3}  # with the number of their fields
_HARMLESS = ("JOB", "DATE", "NAME", "INST", "SCALE", "ATMOS", "TEMP", "NOTE", "CTL")
_ANGLE_UNITS = {"D": RecordedAngleUnit.PACKED, "G": RecordedAngleUnit.GON}
_LENGTH_UNITS = {"M": LengthUnit.METRE, "F": LengthUnit.FOOT}
_SAME_BEARING = 0.1  # degrees


class Gts7Reader:
    """Tells a recording what each line says."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._name = self._code = ""  # of the point that was named last
        self._named_by = ""  # that record's control word
        self._awaits_reading = False
        self._stored: dict[str, StoredPoint] = {}  # the latest of each name
        # By backsight, the stations and their bearings to it that have not been compared yet.
        self._back_bearings: dict[str, list[tuple[StoredPoint, float]]] = {}
        self._is_order_proved = False
        recording.east_first = True

    def read(self, text: str) -> None:
        recording = self._recording
        word, *rest = text.split(None, 1)
        fields = [field.strip() for field in "".join(rest).split(",")]
        if not _CONTROL_WORD.fullmatch(word):
            raise incomplete()
        if word == "UNITS":
            lengths, angles = _padded(fields, 2, needed=2)
            recording.length_unit = meaning(lengths[:1].upper(), _LENGTH_UNITS)
            recording.angle_unit = meaning(angles[:1].upper(), _ANGLE_UNITS)
        elif word in ("STN", "BKB", *_TARGETS):
            self._read_name(word, fields)
        elif word in _READINGS:
            self._read_reading(word, fields)
        elif word == "XYZ":
            self._read_coordinates(fields)
        elif word not in _HARMLESS and recording.length_unit:  # above UNITS stands a title
            recording.skip(word)

    def _read_name(self, word: str, fields: list[str]) -> None:
        recording = self._recording
        if self._awaits_reading and self._named_by != "BS":
            raise NotationError(tr("The target before this line has no reading."))
        name, second, third = _padded(fields, 3, needed=3 if word == "BKB" else 1)
        self._name, self._code, self._named_by = name, third, word
        self._awaits_reading = word in _TARGETS
        if word == "STN":
            recording.h_instr = recording.length(second)
            recording.occupy(name)
        elif word == "BKB":
            bearing, self._code = recording.angle(second), ""
            recording.orient(name, recording.angle(third))
            if station := self._stored.get(recording.station or ""):
                self._back_bearings.setdefault(name, []).append((station, bearing))
                self._compare_bearings(name)
        else:
            if word != "RES_OBS":
                recording.abandon_resection()
            elif not recording.resection:
                recording.start_resection()
            if second:
                recording.h_target = recording.length(second)
        if word == "BS" and recording.setups and not recording.setups[-1].backsight:
            recording.setups[-1].backsight = name

    def _read_reading(self, word: str, fields: list[str]) -> None:
        recording = self._recording
        if self._named_by not in _TARGETS:
            raise NotationError(tr("No target is named before this reading."))
        if len(fields) < _READINGS[word] or any(fields[_READINGS[word] :]):
            raise incomplete()
        circle, second, third = _padded(fields, 3)
        direction, self._awaits_reading = recording.angle(circle), False
        if word == "HD":
            level, rise = recording.length(second), recording.length(third)
            recording.shoot_reduced(self._name, direction, level, rise, self._code)
        else:
            zenith, slope = recording.angle(second), recording.length(third)
            recording.shoot(self._name, direction, zenith, slope, code=self._code)

    def _read_coordinates(self, fields: list[str]) -> None:
        recording = self._recording
        if not self._named_by:
            raise NotationError(tr("No target is named before this reading."))
        if any(fields[3:]):
            raise incomplete()
        east, north, height = map(recording.length, _padded(fields, 3, needed=2))
        if not recording.east_first:
            east, north = north, east
        recording.store(self._name, east, north, height, self._code)
        self._awaits_reading = False
        if not math.isnan(east):
            name = recording.station if self._named_by == "STN" else self._name
            self._stored[name or ""] = recording.points[-1]
            self._compare_bearings(self._name)

    def _compare_bearings(self, name: str) -> None:
        """Use the bearings to a backsight, once the file has given its coordinates anywhere."""
        if backsight := self._stored.get(name):
            for station, bearing in self._back_bearings.pop(name, ()):
                to_east, to_north = backsight.east - station.east, backsight.north - station.north
                if (to_east or to_north) and not self._is_order_proved:
                    self._settle_order(to_east, to_north, bearing)

    def _settle_order(self, to_east: float, to_north: float, back_bearing: float) -> None:
        """X is east in this format, but some programs put north there. A bearing shows which."""
        bearing = math.degrees(math.atan2(to_east, to_north))
        straight, swapped = (
            abs(wrap_degrees(one - back_bearing)) < _SAME_BEARING for one in (bearing, 90 - bearing)
        )
        self._is_order_proved = straight != swapped
        if swapped and not straight:
            self._recording.east_first = False
            points = self._recording.points
            points[:] = [point._replace(east=point.north, north=point.east) for point in points]


def _padded(fields: list[str], count: int, needed: int = 0) -> list[str]:
    """The first ``count`` fields, of which those after the ``needed`` may be left out."""
    if len(fields) < needed:
        raise incomplete()
    return (fields + [""] * count)[:count]
