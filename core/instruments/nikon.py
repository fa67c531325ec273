"""Nikon RAW, which Trimble's M3, Spectra and Ruide also write.

A record is a two-letter type and then fields between commas. Comments give the units.
"""

from __future__ import annotations

import math
import re

from ..i18n import tr
from ..notation import NotationError
from .recording import Recording
from .values import LengthUnit, RecordedAngleUnit, incomplete, meaning, zenith_of_elevation

SIGNATURE = re.compile(
    r"^(?:CO, ?(?:Nikon RAW|Dist Units:|Angle Units:)"
    r"|ST,[^,\n]+,,[^,\n]*,(?:,[\d.]+){3}\n+[SF][S1],)",
    re.MULTILINE,
)

_TYPE = re.compile(r"\*?[A-Z][A-Z0-9]")  # a star marks a record that was replaced
_TIME = re.compile(r"\d\d?:\d\d(?::\d\d)?")
# Trimble's M3 writes these as comments: setting the circle, and the instrument's height.
_M3_CIRCLE = re.compile(r"TI .* Hz +\d")
_M3_HEIGHT = re.compile(r"TI .* ih +(\S+)")
_POINTS = ("UP", "MP", "MC", "CC", "RE")
_FACES = ("F1", "F2")
_SHOTS = {"SS": 0, "F1": 0, "F2": 0, "CP": 1, "SO": 1}  # with the fields before the target height
# The settings are in lower case, with letters alone.
_ANGLE_UNITS = {
    "dddmmss": RecordedAngleUnit.PACKED,
    **dict.fromkeys(("decdegrees", "decdeg"), RecordedAngleUnit.DEGREE),
    **dict.fromkeys(("gons", "gon", "grads"), RecordedAngleUnit.GON),
    **dict.fromkeys(("mils", "mil"), RecordedAngleUnit.MIL),
}
_LENGTH_UNITS = {
    **dict.fromkeys(("metres", "meters", "metre", "meter"), LengthUnit.METRE),
    **dict.fromkeys(("feetus", "usfeet", "usft"), LengthUnit.US_FOOT),
    **dict.fromkeys(("feet", "feetint", "feetintl", "intfeet", "ift"), LengthUnit.FOOT),
}
_VERTICAL_ZEROS = {
    "zenith": "zenith",
    "horizon": "horizon",
    "horizontal": "horizon",
    "compass": "compass",
}
_EAST_FIRST = {"nez": False, "enz": True}


class NikonReader:
    """Tells a recording what each line says."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._vertical_zero = "zenith"
        self._is_orienting = False  # from a station's record until its first other shot
        self._turn = math.nan  # of the circle, when it was set on the backsight

    def read(self, text: str) -> None:
        kind, *fields = (field.strip() for field in text.split(","))
        if not _TYPE.fullmatch(kind):
            raise incomplete()
        if kind == "CO":
            self._read_comment(",".join(fields))
        elif kind == "ST":
            self._read_station(fields)
        elif kind in _SHOTS:
            self._read_shot(kind, fields)
        elif kind in _POINTS:
            self._read_point(fields)
        else:
            self._recording.skip(kind)

    def _read_comment(self, text: str) -> None:
        key, _, value = re.sub("[^a-z:]", "", text.lower()).partition(":")
        if key == "distunits":
            self._recording.length_unit = meaning(value, _LENGTH_UNITS)
        elif key == "angleunits":
            self._recording.angle_unit = meaning(value, _ANGLE_UNITS)
        elif key in ("zerova", "va"):
            self._vertical_zero = meaning(value, _VERTICAL_ZEROS)
        elif key == "coordorder":
            self._recording.east_first = meaning(value, _EAST_FIRST)
        elif key == "startofresection":
            self._recording.start_resection()
        elif _M3_CIRCLE.match(text):
            self._recording.orient()
        elif height := _M3_HEIGHT.match(text):
            self._recording.h_instr = self._recording.length(height[1])

    def _read_station(self, fields: list[str]) -> None:
        recording = self._recording
        if len(fields) < 7 or any(fields[7:]):
            raise incomplete()
        station, _, backsight, _, h_instr, _, circle = fields[:7]
        recording.h_instr = recording.length(h_instr)
        recording.occupy(station)
        recording.orient(backsight, recording.angle(circle))
        self._is_orienting, self._turn = True, math.nan

    def _read_shot(self, kind: str, fields: list[str]) -> None:
        recording, start = self._recording, 1 + _SHOTS[kind]
        readings, rest = fields[start : start + 4], fields[start + 4 :]
        # The time may be left out, but anywhere else it shows that the fields have shifted.
        if len(readings) < 4 or any(map(_TIME.fullmatch, rest[1:2])):
            raise incomplete()
        target, code = fields[0], ",".join(rest[1:] if rest and _TIME.fullmatch(rest[0]) else rest)
        h_target, slope = map(recording.length, readings[:2])
        direction, zenith = map(recording.angle, readings[2:])
        if self._vertical_zero != "zenith":
            zenith = zenith_of_elevation(zenith)
        if self._vertical_zero == "compass" and kind == "F2":
            zenith = 360 - zenith
        if kind not in _FACES:
            recording.abandon_resection()
        self._is_orienting = (
            self._is_orienting
            and kind in _FACES
            and not recording.resection
            and target in ("", recording.setups[-1].backsight)
        )
        if self._is_orienting:
            target, direction = recording.setups[-1].backsight, self._as_set(direction, kind)
            if not target and not slope > 0:
                return  # it only set the circle
        recording.h_target = h_target
        recording.shoot(target, direction, zenith, slope, code=code.strip(","))

    def _as_set(self, direction: float, face: str) -> float:
        """A reading to the backsight, which is recorded before the circle is set on it."""
        if math.isnan(self._turn):
            in_face_left = direction - 180 if face == "F2" else direction
            self._turn = self._recording.setups[-1].back_circle - in_face_left
        return direction if math.isnan(self._turn) else (direction + self._turn) % 360

    def _read_point(self, fields: list[str]) -> None:
        if len(fields) < 5:
            raise incomplete()
        if self._recording.east_first is None:
            raise NotationError(tr("The file does not say whether east or north comes first."))
        first, second, height = map(self._recording.length, fields[2:5])
        east, north = (first, second) if self._recording.east_first else (second, first)
        self._recording.store(fields[0], east, north, height, ",".join(fields[5:]).strip(","))
