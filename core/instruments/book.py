"""An instrument's shots as the rows of a field book."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..advice import advised
from ..arrays import wrap_degrees
from ..i18n import tr
from ..listing import listed
from ..notation import GON_PER_DEGREE
from ..tables.text import RecordTable, TableError
from .recording import RecordedSetup, Recording, Shot
from .values import RecordedAngleUnit, table_row

MEASURES = ("direction", "zenith", "slope", "level", "h_instr", "h_target")

_ANGLES = ("direction", "zenith")
_ALWAYS = ("direction", "zenith", "slope")  # the others are columns only if they hold anything
_TURNED = 0.1  # degrees between a backsight's reading and what the circle was set to


def is_in_gon(recording: Recording) -> bool:
    """Whether the book is in gon, as its file is. Otherwise it is in decimal degrees."""
    return list(recording.angle_units) == [RecordedAngleUnit.GON]


def book_table(recording: Recording) -> RecordTable:
    """A row for each shot, under its line's number. Lengths are in metres, and faces are raw."""
    if recording.shifted_shots:
        raise TableError(
            tr(
                "The values on these lines stand under the wrong headers, as when a name has a "
                "comma: {lines}. Correct or delete them.",
                lines=listed(recording.shifted_shots),
            )
        )
    setups = [setup for setup in recording.setups if setup.shots]
    if not setups:
        problem = tr("This {format} file holds no observations.", format=recording.format_name)
        raise TableError(" ".join([problem, *recording.warnings()]))
    measures = [
        name
        for name in MEASURES
        if name in _ALWAYS
        or any(not math.isnan(getattr(shot, name)) for setup in setups for shot in setup.shots)
    ]
    scales = dict.fromkeys(_ANGLES, GON_PER_DEGREE if is_in_gon(recording) else 1.0)
    rows = []
    for number, setup in enumerate(setups, 1):
        sight = setup.station, str(number), _backsight(setup)
        for shot in _with_backsight(setup):
            values = (getattr(shot, name) * scales.get(name, 1.0) for name in measures)
            rows.append(table_row(shot.line, *sight, shot.target, *values, shot.code))
    return RecordTable(
        recording.path,
        titles=["station", "set", "backsight", "target", *measures, "code"],
        rows=rows,
        description=recording.description(),
        warnings=[
            *recording.warnings(),
            *recording.shot_doubts,
            *_unnamed_stations(recording, setups),
            *_turned_circles(setups),
        ],
    )


def _backsight(setup: RecordedSetup) -> str:
    """The backsight that the file names, or else the first target."""
    aimed = (shot.target for shot in setup.shots if not math.isnan(shot.direction))
    return setup.backsight or next(filter(None, aimed), "")


def _to_backsight(setup: RecordedSetup) -> list[Shot]:
    return [
        shot
        for shot in setup.shots
        if setup.backsight and shot.target == setup.backsight and not math.isnan(shot.direction)
    ]


def _with_backsight(setup: RecordedSetup) -> Iterator[Shot]:
    """The shots. Setting the circle is one too, where no other goes to the backsight."""
    if setup.backsight and not math.isnan(setup.back_circle) and not _to_backsight(setup):
        h_instr = setup.shots[0].h_instr
        yield Shot(setup.line, setup.backsight, setup.back_circle % 360, h_instr=h_instr)
    yield from setup.shots


def _unnamed_stations(recording: Recording, setups: list[RecordedSetup]) -> list[str]:
    """A warning, if any shots are from a station that has no record."""
    names = dict.fromkeys(s.station for s in setups if s.station in recording.unnamed_stations)
    warning = advised(
        tr(
            "The file does not name these stations, so each is called after its first line: "
            "{names}.",
            names=listed(names),
        ),
        tr("Check that each is one set-up. If it is a known point, give that point this name."),
    )
    return [warning] if names else []


def _turned_circles(setups: list[RecordedSetup]) -> list[str]:
    """A warning, if a backsight reads otherwise than the circle was set to."""
    lines = [
        shot.line
        for setup in setups
        for shot in _to_backsight(setup)[:1]
        if abs(wrap_degrees(shot.direction - 180 * (shot.zenith > 180) - setup.back_circle))
        > _TURNED
    ]
    warning = tr(
        "The backsight does not read what the circle was set to, and its reading was used. "
        "Check lines: {lines}.",
        lines=listed(lines),
    )
    return [warning] if lines else []
