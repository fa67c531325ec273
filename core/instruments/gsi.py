"""Leica GSI 8 and 16. A line is a block of words: a shot, a station, a point or a code."""

from __future__ import annotations

import cmath
import math
import re

from ..advice import advised
from ..i18n import tr
from .gsi_words import GsiBlock, Word
from .recording import RecordedSetup, Recording
from .values import LengthUnit, number

SIGNATURE = re.compile(r"^\*?[14]1[\d.]{4}[+-](?:.{8}|.{16}) \d\d[\d.]{4}[+-]", re.MULTILINE)

_POINT, _STATION = 11, 16
_DIRECTION, _ZENITH, _ORIENTATION = 21, 22, 25
_SLOPE, _LEVEL, _RISE = 31, 32, 33
_CODE, _CODE_NAME, _CODE_HEIGHT, _REMARK = 41, 42, 43, 71
_EAST, _NORTH, _HEIGHT = 81, 82, 83
_STATION_EAST, _STATION_NORTH, _STATION_HEIGHT = 84, 85, 86
_H_TARGET, _H_INSTR = 87, 88
_KNOWN = {
    *(_POINT, _STATION, _DIRECTION, _ZENITH, _ORIENTATION, _SLOPE, _LEVEL, _RISE),
    *range(_EAST, _H_INSTR + 1),
    *(12, 13, 17, 18, 19),  # the instrument, the date and the time
    *range(41, 50),  # codes
    *(51, 52, 53, 58, 59, 531, 532, 533, 538),  # corrections that are already applied
    *range(71, 80),  # remarks
}
_STATION_CODES = ("2", "21", "ST", "STN", "STATION")
_ZERO = "0"  # what a name of padding alone reads as
_COMPUTED = "4"  # the input mode of a value from a program such as Free Station
_MOST_RESECTED = 10  # targets that such a program takes
_SAME_PLACE, _SAME_SCALE = 0.05, 0.002  # metres, and a share of the distance


class GsiReader:
    """Tells a recording what each line says. A place is the complex number north + i east."""

    def __init__(self, recording: Recording) -> None:
        self._recording = recording
        recording.east_first = True
        self._place: complex | None = None  # of the instrument
        self._last_placed = 0  # the line of the last shot that came with its coordinates
        self._typed_height = math.nan  # of the instrument, until a distance shows its unit
        self._previous: dict[int, Word] = {}
        self._has_point_zero = False  # if not, a shot whose name is all zeros has no name

    def read(self, text: str) -> None:
        recording = self._recording
        block = GsiBlock(text, recording)
        for index in sorted(block.words.keys() - _KNOWN):
            recording.skip(f"WI {index}")
        name, code = block.text(_POINT), block.text(_REMARK)
        is_station = block.has(_STATION_EAST, _H_INSTR)
        words = {**block.words, _POINT: Word("", "", "", name)}  # without the block's number
        if block.has(_CODE) and not block.has(_POINT):
            self._read_code_block(block)
        elif block.has(_ZENITH, _SLOPE, _LEVEL) or (block.has(_DIRECTION) and not is_station):
            name = "" if name == _ZERO and not self._has_point_zero else name
            self._read_shot(block, name, code)
        elif is_station and not block.has(_EAST) and words != self._previous:
            self._read_station(block, block.text(_STATION) or name, code)
        else:
            self._read_heights(block)
        east, north, height = map(block.length, (_EAST, _NORTH, _HEIGHT))
        recording.store(name, east, north, height, code)
        self._previous = words
        if recording.station == _ZERO or (name == _ZERO and block.has(_EAST)):
            self._name_point_zero()

    def _name_point_zero(self) -> None:
        """A station or a stored point is called 0, so the shots to that name were not nameless."""
        if not self._has_point_zero:
            self._has_point_zero = True
            for setup in self._recording.setups:
                setup.shots[:] = [one._replace(target=one.target or _ZERO) for one in setup.shots]

    def _read_code_block(self, block: GsiBlock) -> None:
        recording, code = self._recording, block.text(_CODE)
        if code.upper() in _STATION_CODES and block.has(_CODE_NAME):
            typed = block.text(_CODE_HEIGHT)
            sign = block.words[_CODE_HEIGHT].sign if typed else ""
            self._typed_height = number(sign + typed) / (1 if "." in typed else 1000)
            self._place, recording.h_instr = None, math.nan
            recording.occupy(block.text(_CODE_NAME))
        elif len(block.words) > 1:
            recording.skip(f"WI {_CODE} = {code}")

    def _read_station(self, block: GsiBlock, name: str, code: str) -> None:
        recording = self._recording
        east, north, height = map(block.length, (_STATION_EAST, _STATION_NORTH, _STATION_HEIGHT))
        if block.has(_STATION_EAST) and block.words[_STATION_EAST].mode == _COMPUTED:
            self._find_resection(name)
        self._place = None if math.isnan(east + north) else complex(north, east)
        self._typed_height = recording.h_instr = math.nan
        self._read_heights(block)
        is_resected, turn = recording.resection is not None, block.angle(_ORIENTATION)
        recording.occupy(name)
        if is_resected and not math.isnan(turn):  # the circle was turned by it after those shots
            shots = recording.setups.pop(-2).shots
            recording.setups[-1].shots += [
                shot._replace(direction=(shot.direction + turn) % 360) for shot in shots
            ]
        recording.store(name, east, north, height, code)

    def _find_resection(self, station: str) -> None:
        """Take a free station's own shots, which precede it, away from the set-up before.

        They are a few that lack the coordinates that other shots have, or that have no other
        station. No word marks them, so the user is told.
        """
        recording = self._recording
        before = recording.setups[-1] if recording.setups else RecordedSetup(0, "")
        own = [shot for shot in before.shots if shot.line > max(self._last_placed, before.line - 1)]
        if not own:
            return
        has_no_other = before.station == station or before.station in recording.unnamed_stations
        is_marked = self._last_placed or has_no_other
        if is_marked and len({shot.target for shot in own}) <= _MOST_RESECTED:
            del before.shots[-len(own) :]
            recording.resection = RecordedSetup(own[0].line, "", shots=own)
            doubt = tr(
                "The shots on lines {first} to {last} were taken as the resection of {station}.",
                first=own[0].line,
                last=own[-1].line,
                station=station,
            )
        else:
            doubt = advised(
                tr("The instrument computed the station on line {line}.", line=recording.line),
                tr(
                    "If the shots just before it were made from there, put a code block with its "
                    "name above them."
                ),
            )
        recording.shot_doubts[doubt] = None

    def _read_shot(self, block: GsiBlock, name: str, code: str) -> None:
        recording = self._recording
        direction, zenith = block.angle(_DIRECTION), block.angle(_ZENITH)
        slope, level = block.length(_SLOPE), block.length(_LEVEL)
        if not math.isnan(self._typed_height):
            unit = recording.length_unit or LengthUnit.METRE
            recording.h_instr = self._typed_height * unit.value
        if self._has_moved(block, direction, slope * math.sin(math.radians(zenith))):
            self._typed_height = recording.h_instr = math.nan
            recording.occupy(block.text(_STATION))
        self._read_heights(block)
        recording.stay_on(block.text(_STATION))
        if block.text(_EAST):
            self._last_placed = recording.line
        if math.isnan(zenith) and block.text(_RISE):
            recording.skip(f"WI {_RISE}")  # to the prism or to the mark, by the model
        recording.shoot(name, direction, zenith, slope, level, code)

    def _has_moved(self, block: GsiBlock, direction: float, level: float) -> bool:
        """Whether a shot's coordinates show another station. Not every set-up leaves a record."""
        place = complex(block.length(_STATION_NORTH), block.length(_STATION_EAST))
        tolerance = _SAME_PLACE
        if cmath.isnan(place) and level:
            target = complex(block.length(_NORTH), block.length(_EAST))
            place = target - cmath.rect(level, math.radians(direction))
            tolerance += _SAME_SCALE * abs(level)
        if cmath.isnan(place):
            return False
        has_moved = self._place is not None and abs(place - self._place) > tolerance
        if has_moved or self._place is None:
            self._place = place
        return has_moved

    def _read_heights(self, block: GsiBlock) -> None:
        if block.text(_H_TARGET):
            self._recording.h_target = block.length(_H_TARGET)
        if block.text(_H_INSTR):
            self._recording.h_instr = block.length(_H_INSTR)
