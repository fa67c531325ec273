"""RW5, as Carlson's SurvCE and TDS write it.

A record is a type and then fields between commas. Each field begins with its own header, so their
order is free. Two dashes begin a note.
"""

from __future__ import annotations

import math
import re

from .recording import Recording
from .values import LengthUnit, RecordedAngleUnit, incomplete, meaning, number, zenith_of_elevation

SIGNATURE = re.compile(
    r"^(?:--)?(?:JB,NM.*,DT|MO,(?:AD|UN)\d,|(?:OC,OP|SP,PN)[^,\n]*,N |(?:SS|TR),OP[^,\n]*,FP)",
    re.MULTILINE,
)

_TYPE = re.compile(r"[A-Z][A-Z0-9]{1,2}")
_HEADER = re.compile(r"[NE](?=[ \d+.-]|$)|[A-Z]{2}")
# A comma in a target's name pushes each value under the next header, and the last into the note.
_SHIFTED_NOTE = re.compile(r"-?\d+\.\d+,--")
_SHOTS = ("SS", "TR", "BD", "BR", "FD", "FR")
_POINTS = ("SP", "GS", "AP")
_READ = ("MO", "OC", "BK", "LS", *_SHOTS, *_POINTS)
_ANGLE_UNITS = {"0": RecordedAngleUnit.PACKED, "1": RecordedAngleUnit.GON}
_LENGTH_UNITS = {"0": LengthUnit.FOOT, "1": LengthUnit.METRE, "2": LengthUnit.US_FOOT}
# Angle left, and deflections right and left: where each has its zero, and its sense.
_TURNED = {"AL": (0, -1), "DR": (180, 1), "DL": (180, -1)}
_HORIZONTAL = {"AR", "AZ", "BR", *_TURNED}
_SHOT_HEADERS = {"OP", "FP", "ZE", "VA", "CE", "SD", "HD", "HI", "HR", *_HORIZONTAL}

_Fields = dict[str, str]


class Rw5Reader:
    """Tells a recording what each line says."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        recording.east_first = False
        self._back_azimuth = math.nan

    def read(self, text: str) -> None:
        recording, text = self._recording, text.strip()
        if text.startswith("--MO,") and not recording.length_unit:
            text = text[2:]  # office programs turn the header into a note
        if text.startswith("--"):
            return
        kind, _, rest = text.partition(",")
        if not _TYPE.fullmatch(kind):
            raise incomplete()
        if kind not in _READ:
            if kind != "JB":
                recording.skip(kind)
            return
        fields, note = _fields(rest)
        if kind == "MO":
            self._read_mode(fields)
        elif kind == "OC":
            recording.occupy(_needed(fields, "OP"))
            self._store(fields["OP"], fields, note)
        elif kind == "BK":
            recording.stay_on(_needed(fields, "OP"))
            recording.orient(fields.get("BP", ""), recording.angle(_needed(fields, "BC")))
            self._back_azimuth = recording.angle(fields.get("BS", ""))
        elif kind == "LS":
            if not fields or fields.keys() - {"HI", "HR"}:
                raise incomplete()
            self._read_heights(fields)
        elif kind in _SHOTS and _SHIFTED_NOTE.match(note):
            recording.shifted_shots.append(recording.line)
        elif kind in _SHOTS:
            self._read_shot(kind, fields, note)
        else:
            _needed(fields, "N")
            self._store(_needed(fields, "PN"), fields, note)

    def _read_mode(self, fields: _Fields) -> None:
        self._recording.length_unit = meaning(_needed(fields, "UN"), _LENGTH_UNITS)
        self._recording.angle_unit = meaning(fields.get("AU", "0"), _ANGLE_UNITS)
        if abs(number(fields.get("EO", ""))) > 0:  # an offset of the distance meter
            self._recording.skip("MO,EO")

    def _read_heights(self, fields: _Fields) -> None:
        if "HI" in fields:
            self._recording.h_instr = self._recording.length(fields["HI"])
        if "HR" in fields:
            self._recording.h_target = self._recording.length(fields["HR"])

    def _read_shot(self, kind: str, fields: _Fields, note: str) -> None:
        recording = self._recording
        horizontal = fields.keys() & _HORIZONTAL
        if len(horizontal) != 1:
            raise incomplete()
        for header in sorted(fields.keys() - _SHOT_HEADERS):
            recording.skip(f"{kind},{header}")
        recording.stay_on(_needed(fields, "OP"))
        self._read_heights(fields)
        target, header = _needed(fields, "FP"), horizontal.pop()
        direction = self._direction(header, fields[header])
        if math.isnan(direction) and fields[header]:
            recording.skip(f"{kind},{header}")
        slope, level, rise = (recording.length(fields.get(one, "")) for one in ("SD", "HD", "CE"))
        zenith = recording.angle(fields.get("ZE", ""))
        if "VA" in fields:
            zenith = zenith_of_elevation(recording.angle(fields["VA"]))
        if "CE" in fields and "HD" in fields:
            recording.shoot_reduced(target, direction, level, rise, note)
            return
        if "CE" in fields:
            recording.skip(f"{kind},CE")
        recording.shoot(target, direction, zenith, slope, level, note)

    def _direction(self, header: str, text: str) -> float:
        """A horizontal angle as a reading of the circle. NaN if the two cannot be related."""
        if header == "BR":  # a quadrant bearing, which is typed and not measured
            return math.nan
        angle, back_circle = self._recording.angle(text), self._recording.setups[-1].back_circle
        if header == "AR":
            return angle
        if header == "AZ":
            return (angle - self._back_azimuth + back_circle) % 360
        zero, sense = _TURNED[header]
        return (zero + sense * angle) % 360 if back_circle == 0 else math.nan

    def _store(self, name: str, fields: _Fields, note: str) -> None:
        east, north, height = (
            self._recording.length(fields.get(header, "")) for header in ("E", "N", "EL")
        )
        self._recording.store(name, east, north, height, note)


def _fields(text: str) -> tuple[_Fields, str]:
    """A record's fields by their headers, and its note, which may hold commas."""
    text, _, note = f",{text}".partition(",--")
    fields: _Fields = {}
    for field in filter(None, map(str.strip, text.split(","))):
        header = _HEADER.match(field)
        if header is None or header[0] in fields:
            raise incomplete()
        fields[header[0]] = field[header.end() :].strip()
    return fields, note.strip()


def _needed(fields: _Fields, header: str) -> str:
    if header not in fields:
        raise incomplete()
    return fields[header]
