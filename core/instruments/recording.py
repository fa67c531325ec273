"""What an instrument's file holds, whatever its format: set-ups with their shots, and points."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..i18n import tr
from ..listing import listed
from ..notation import NotationError, shortened
from .values import LengthUnit, RecordedAngleUnit, number


class Shot(NamedTuple):
    """One pointing, in degrees and metres, and in the face that it was made in."""

    line: int
    target: str
    direction: float = math.nan  # the horizontal circle's reading, clockwise
    zenith: float = math.nan
    slope: float = math.nan
    level: float = math.nan
    h_instr: float = math.nan
    h_target: float = math.nan
    code: str = ""


class StoredPoint(NamedTuple):
    line: int
    name: str
    east: float
    north: float
    height: float
    code: str


@dataclass
class RecordedSetup:
    """The shots from one station that share a zero of the horizontal circle."""

    line: int
    station: str
    backsight: str = ""
    back_circle: float = math.nan  # what the circle was set to at the backsight
    shots: list[Shot] = field(default_factory=list)


class Recording:
    """Gathers a file's contents while a reader goes through it.

    The reader keeps the units and the two heights up to date; they hold until it changes them.
    """

    def __init__(self, path: Path, format_name: str) -> None:
        self.path, self.format_name = path, format_name
        self.line = 0  # that is being read
        self.setups: list[RecordedSetup] = []
        self.points: list[StoredPoint] = []
        self.angle_unit: RecordedAngleUnit | None = None
        self.length_unit: LengthUnit | None = None
        self.east_first: bool | None = None  # in its coordinate records
        self.h_instr = self.h_target = math.nan
        self.resection: RecordedSetup | None = None  # whose station the file has yet to name
        self.unnamed_stations: set[str] = set()  # by the names that they were given
        self.angle_units: dict[RecordedAngleUnit, None] = {}  # that were used, in order
        self.length_units: dict[LengthUnit, None] = {}
        self.doubts: dict[str, None] = {}  # about the file as a whole
        self.shot_doubts: dict[str, None] = {}  # that do not touch the stored points
        self.shifted_shots: list[int] = []  # their lines; they stop a book, but no point list
        self._unread: dict[str, list[int]] = {}

    @property
    def station(self) -> str | None:
        return self.setups[-1].station if self.setups else None

    def angle(self, text: str) -> float:
        """An angle in the present unit, in degrees."""
        if self.angle_unit is None:
            raise _no_units()
        self.angle_units[self.angle_unit] = None
        return self.angle_unit.degrees(text)

    def length(self, text: str) -> float:
        """A length in the present unit, in metres."""
        if self.length_unit is None:
            raise _no_units()
        self.length_units[self.length_unit] = None
        return number(text) * self.length_unit.value

    def occupy(self, station: str) -> None:
        """Set up on a station, which also takes the shots of the resection before it."""
        if not station:
            station = f"STN-{self.line}"
            self.unnamed_stations.add(station)
        if self.resection:
            shots = [shot._replace(h_instr=self.h_instr) for shot in self.resection.shots]
            self.setups.append(RecordedSetup(self.resection.line, station, shots=shots))
            self.resection = None
        self.setups.append(RecordedSetup(self.line, station))

    def stay_on(self, station: str) -> None:
        """Set up on the station that a record names, unless the instrument is already there."""
        if not self.setups or (station and station != self.station):
            self.occupy(station)

    def orient(self, backsight: str = "", back_circle: float = math.nan) -> None:
        """Start a new zero on the same station."""
        self.stay_on("")
        self.setups.append(
            RecordedSetup(self.line, self.setups[-1].station, backsight, back_circle)
        )

    def start_resection(self) -> None:
        """Keep the coming shots for the next station."""
        self.abandon_resection()
        self.resection = RecordedSetup(self.line, "")

    def abandon_resection(self) -> None:
        for shot in self.resection.shots if self.resection else ():
            self.skip(tr("unfinished resection"), shot.line)
        self.resection = None

    def shoot(
        self,
        target: str,
        direction: float,
        zenith: float = math.nan,
        slope: float = math.nan,
        level: float = math.nan,
        code: str = "",
    ) -> None:
        """Add a shot with the present heights. A distance of 0 was not measured."""
        slope, level = slope or math.nan, level or math.nan
        if not math.isnan(slope):
            level = math.nan  # the instrument computed it
        elif math.isnan(level) and zenith in (0, 90):
            zenith = math.nan  # a dummy, written when only the circle was set
        if -360 < direction < 0:
            direction += 360
        if not self.resection:
            self.stay_on("")
        heights = self.h_instr, self.h_target
        shot = Shot(self.line, target, direction, zenith, slope, level, *heights, code)
        (self.resection or self.setups[-1]).shots.append(shot)

    def shoot_reduced(
        self, target: str, direction: float, level: float, rise: float, code: str = ""
    ) -> None:
        """Add a shot that is given by its horizontal distance and the prism's rise."""
        if math.isnan(rise) or not level > 0:
            self.shoot(target, direction, level=level, code=code)
            return
        zenith = math.degrees(math.atan2(level, rise))
        self.shoot(target, direction, zenith, math.hypot(level, rise), code=code)
        doubt = tr(
            "Some shots have a horizontal and a vertical distance in place of the raw readings. "
            "If the instrument corrected them for curvature, heights are 6 mm off at 300 m."
        )
        self.shot_doubts[doubt] = None

    def store(self, name: str, east: float, north: float, height: float, code: str = "") -> None:
        """Add a coordinate record, if it has a position."""
        if math.isnan(east) != math.isnan(north):
            raise NotationError(tr("The point has only one of its two coordinates."))
        if not math.isnan(east):
            self.points.append(StoredPoint(self.line, name, east, north, height, code))

    def skip(self, kind: str, line: int | None = None) -> None:
        """Count a record that could carry a measurement, and is not read."""
        self._unread.setdefault(shortened(kind, 30), []).append(line or self.line)

    def description(self) -> str:
        """A sentence for the log that names the format and its units."""
        units = [unit.label for unit in self.angle_units]
        units += [unit.label for unit in self.length_units]
        return tr(
            "Read as {format}, in the file's own units: {units}.",
            format=self.format_name,
            units=", ".join(units),
        )

    def warnings(self) -> list[str]:
        """The doubts about the whole file, and the records that were not read."""
        if not self._unread:
            return list(self.doubts)
        kinds = (
            tr(
                "{count} × “{kind}” (from line {line})",
                count=len(lines),
                kind=kind,
                line=lines[0],
            )
            for kind, lines in self._unread.items()
        )
        unread = tr(
            "These records may hold measurements or corrections, and were not used: {kinds}.",
            kinds=listed(kinds),
        )
        return [*self.doubts, unread]


def _no_units() -> NotationError:
    return NotationError(tr("The file's header, which gives its units, is missing."))
