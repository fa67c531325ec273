"""Sokkia SDR33.

A record has a two-digit type, two letters that say where it came from, and then fields of 16
characters with nothing between them.
"""

from __future__ import annotations

import re

from ..i18n import tr
from ..notation import NotationError
from .recording import Recording
from .values import LengthUnit, RecordedAngleUnit, incomplete, meaning, zenith_of_elevation

SIGNATURE = re.compile(r"^00[A-Z]{2}SDR ?\d\d", re.MULTILINE)

_WIDTH = 16
_RECORD = re.compile(r"[0-9A-Z]{2}[A-Z][A-Z0-9]")
_CHECKSUM = re.compile(r"\d{1,5}")
_RAW = ("F1", "F2", "MD")  # face left, face right, and the mean of several distances
_HARMLESS = ("06", "13")  # the scale factor of the coordinates, and notes
_ANGLE_UNITS = {
    "1": RecordedAngleUnit.DEGREE,
    "2": RecordedAngleUnit.GON,
    "3": RecordedAngleUnit.MIL,
    "4": RecordedAngleUnit.DEGREE,  # shown as quadrant bearings
}
_LENGTH_UNITS = {"1": LengthUnit.METRE, "2": LengthUnit.FOOT, "3": LengthUnit.US_FOOT}
_SECOND_OPTION = {"1": False, "2": True}
# After the instrument's names: its mounting, its vertical angle, and offsets to be applied.
_INSTRUMENT = re.compile(r".{49}\d(?P<vertical>[12])(?P<offsets>(?: *-?\d*\.\d+)*) *")


class Sdr33Reader:
    """Tells a recording what each line says."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        self._anticlockwise = self._from_horizon = False
        self._corrects_for_air = False

    def read(self, text: str) -> None:
        recording, kind, origin = self._recording, text[:2], text[2:4]
        if _CHECKSUM.fullmatch(text.strip()):
            return
        if not _RECORD.match(text):
            raise incomplete()
        if kind == "00":
            self._read_header(text.rstrip())
        elif kind == "01":
            self._read_instrument(text)
        elif kind == "02":
            name, first, second, height, h_instr, code = _fields(text, 6, needed=1)
            recording.h_instr = recording.length(h_instr)
            recording.occupy(name)
            self._store(name, first, second, height, code)
        elif kind == "03":
            recording.h_target = recording.length(*_fields(text, 1, needed=1))
        elif kind == "07":
            station, backsight, _, circle = _fields(text, 4, needed=3)
            recording.stay_on(station)
            recording.orient(backsight, self._direction(circle))
        elif kind == "08":
            self._store(*_fields(text, 5, needed=3))
        elif kind == "09" and origin in _RAW:
            self._read_shot(text)
        elif kind == "10":
            self._corrects_for_air = text[22:23] == "2"
        elif kind == "12":  # a set of rounds
            recording.stay_on(text[4 : 4 + _WIDTH].strip())
            recording.orient()
        elif kind == "05" and not self._corrects_for_air:
            pass
        elif kind not in _HARMLESS or origin in _RAW:  # Nikon keeps a resection's shots in notes
            recording.skip(kind + origin)

    def _read_header(self, text: str) -> None:
        if not text.startswith("SDR33", 4):
            raise NotationError(tr("Of Sokkia's formats, only SDR33 is read."))
        if len(text) < 46:
            raise incomplete()
        angles, lengths, _, _, order, sense = tuple(text[-6:])
        self._recording.angle_unit = meaning(angles, _ANGLE_UNITS)
        self._recording.length_unit = meaning(lengths, _LENGTH_UNITS)
        self._recording.east_first = meaning(order, _SECOND_OPTION)
        self._anticlockwise = meaning(sense, _SECOND_OPTION)

    def _read_instrument(self, text: str) -> None:
        # Some makers' names overrun their fields, and nothing after them can be placed.
        settings = _INSTRUMENT.fullmatch(text)
        self._from_horizon = bool(settings and settings["vertical"] == "2")
        if settings and re.search("[1-9]", settings["offsets"]):
            self._recording.skip(text[:4])

    def _read_shot(self, text: str) -> None:
        recording = self._recording
        station, target, slope, vertical, circle, code = _fields(text, 6, needed=5)
        zenith = recording.angle(vertical)
        if self._from_horizon:
            zenith = zenith_of_elevation(zenith)
        recording.stay_on(station)
        recording.shoot(target, self._direction(circle), zenith, recording.length(slope), code=code)

    def _direction(self, text: str) -> float:
        angle = self._recording.angle(text)
        return -angle % 360 if self._anticlockwise else angle

    def _store(self, name: str, first: str, second: str, height: str, code: str) -> None:
        east, north = (first, second) if self._recording.east_first else (second, first)
        length = self._recording.length
        self._recording.store(name, length(east), length(north), length(height), code)


def _fields(text: str, count: int, needed: int) -> list[str]:
    """A record's fields. Those after the ``needed`` may have been trimmed away as blanks."""
    if len(text) <= 4 + (needed - 1) * _WIDTH:
        raise incomplete()
    return [text[start : start + _WIDTH].strip() for start in range(4, 4 + count * _WIDTH, _WIDTH)]
