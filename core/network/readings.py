"""What an adjustment is given. Angles are in degrees, and lengths in metres."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import isfinite, isnan, nan
from typing import Any, NamedTuple

from ..arrays import Array
from ..errors import one_of, within
from ..observations import REFRACTION

MOST_POINTS = 5_000
MOST_READINGS = 100_000

# Where a horizontal distance lies, from the instrument's height (0) to the target's (1). Slope
# distance times the sine of the zenith angle lies at the target's.
LEVEL_AT = {"instrument": 0.0, "mean": 0.5, "target": 1.0}


class Reading(NamedTuple):
    """One pointing or levelled line, as it stands in the book. What was not measured is NaN.

    A row's own standard deviation is the whole one, with centring, and replaces the ``Accuracy``.
    """

    station: str
    target: str
    direction: float = nan  # on the horizontal circle
    zenith: float = nan  # past 180 in face right
    slope: float = nan  # the slope distance
    level: float = nan  # the horizontal distance
    h_instr: float = 0.0  # the instrument height
    h_target: float = 0.0  # the target height
    backsight: str = ""  # where the circle read 0, if the book has no row for that
    is_azimuth: bool = False  # whether the circle read 0 at true north
    set: str = ""  # a change of it starts a new set of directions, with its own orientation
    row: int = 0  # what messages call it; 0 is its place in the book
    dh: float = nan  # levelled, from mark to mark; a distance with no angle is its line's length
    sd_direction: float = nan  # with a backsight, that of the angle
    sd_zenith: float = nan
    sd_distance: float = nan
    sd_dh: float = nan

    @property
    def horizontal_distance(self) -> float:
        """The usual name of ``level``, which is no levelled height."""
        return self.level

    @property
    def is_sight(self) -> bool:
        """Whether it has an angle, or a distance that is not the length of a levelled line."""
        has_distance = isnan(self.dh) and (isfinite(self.slope) or isfinite(self.level))
        return isfinite(self.direction) or isfinite(self.zenith) or has_distance


def with_names(book: Sequence[Reading], known: Iterable[str]) -> tuple[list[Reading], list[str]]:
    """The book with each nameless shot called by its station and row, as A-7, and those names."""
    taken = {name for row in book for name in (row.station, row.target, row.backsight)} | set(known)
    named, made_up = list(book), []
    for index, row in enumerate(book):
        if not row.target:
            name = f"{row.station}-{row.row}"
            while name in taken:
                name += "'"
            taken.add(name)
            made_up.append(name)
            named[index] = row._replace(target=name)
    return named, made_up


@dataclass(frozen=True)
class Accuracy:
    """Standard deviations of one pointing in one face."""

    direction: float = 3 / 3600
    zenith: float = 3 / 3600
    distance: float = 0.002
    ppm: float = 2.0  # of the distance, added to the above
    centring: float = 0.001  # of the instrument, and again of the target
    height: float = 0.002  # of the instrument's height, and again of the target's
    levelling: float = 0.002  # of a levelled line of 1 km; it grows with the root of the length

    def __post_init__(self) -> None:
        for name in ("direction", "zenith", "distance", "levelling"):
            within(name, getattr(self, name), 1e-6, 1)
        for name in ("centring", "height"):
            within(name, getattr(self, name), 0, 1)
        within("ppm", self.ppm, 0, 1000)

    def of_distance(self, length: Any) -> Any:
        """The standard deviation of a distance of this length, or of each in an array."""
        return self.distance + self.ppm * 1e-6 * length


@dataclass(frozen=True)
class NetworkOptions:
    """How a network is adjusted."""

    accuracy: Accuracy = Accuracy()
    free: bool = False  # the known points only give the datum, and do not strain the network
    drop_blunders: bool = False
    refraction: float = REFRACTION
    site_height: float | None = None  # reduces the distances of points that have no height
    geoid: float | Callable[[Array, Array], Array] = 0.0  # N, perhaps by east and north
    level_at: str | None = None  # a key of LEVEL_AT; None is "mean", with a warning if it matters
    raw_faces: bool | None = None  # whether face right reads half a turn on; None asks the book
    is_unit_certain: bool = False  # if so, the other angle unit is not tried on a book that fails
    # Standard deviations of known points' east, north and height, by name. The rest are held fixed.
    control_sigmas: Mapping[str, Sequence[float]] | None = None

    def __post_init__(self) -> None:
        within("refraction", self.refraction, -10, 10)
        one_of("level_at", self.level_at or "mean", LEVEL_AT)
