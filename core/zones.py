"""The 3° and 6° zones that Turkish maps are cut into."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .area_of_use import Area
from .arrays import Array, Numbers
from .datum import TUREF, Datum
from .systems import System

PREFIX = 1e6  # a zone number stands in the millions of an easting

# 3° zones 9 to 15 and UTM zones 35 to 38 cover Türkiye; one more on each side allows for overlaps.
_THREE_DEGREE_PREFIXES = range(8, 17)
_UTM_PREFIXES = range(34, 40)


@dataclass(frozen=True)
class Zone:
    """A Gauss-Krüger zone of ``width`` 3°, or a UTM zone of ``width`` 6°."""

    width: int
    number: int
    south: bool = False

    @property
    def central_meridian(self) -> float:
        meridian = 3 * self.number if self.width == 3 else 6 * self.number - 183
        return float(meridian - 360 if meridian > 180 else meridian)

    def system(self, datum: Datum = TUREF) -> System:
        """The zone's grid, with no zone number in the easting."""
        lon_0, half = self.central_meridian, self.width / 2
        utm = self.width == 6
        title = f"UTM zone {self.number}{'S' if self.south else 'N'}" if utm else f"TM{lon_0:g}"
        south, north = (-80, 0) if self.south else (0, 84)
        return System(
            "tmerc",
            datum,
            lon_0=lon_0,
            k_0=0.9996 if utm else 1.0,
            x_0=500000.0,
            y_0=1e7 if self.south else 0.0,
            name=f"{datum.name} / {title}",
            area=Area(title, max(lon_0 - half, -180), south, min(lon_0 + half, 180), north),
        )


def zone_numbers(lon: Numbers, width: int) -> Array:
    """The number of the 3° or 6° zone that holds each longitude. A border goes east."""
    lon = np.asarray(lon, dtype=float)
    return np.floor(lon / 3 + 0.5) % 120 if width == 3 else np.floor(lon / 6 + 30) % 60 + 1


def zone_at(lon: float, lat: float, width: int) -> Zone:
    """The zone that holds a point."""
    return Zone(width, int(zone_numbers(lon, width)), lat < 0)


def has_prefix(east: Array, north: Array) -> Array:
    """Which points have a Turkish zone's number in the easting, and lie where that makes sense."""
    with np.errstate(invalid="ignore"):
        number, rest = np.divmod(east, PREFIX)
    likely = (np.abs(rest - 500_000) < 450_000) & (north > 3_000_000) & (north < 5_500_000)
    return likely & np.isin(number, [*_THREE_DEGREE_PREFIXES, *_UTM_PREFIXES])


def zone_of_prefix(prefix: float) -> Zone:
    """The Turkish zone whose number leads an easting. The two ranges of numbers do not meet."""
    return Zone(3 if prefix in _THREE_DEGREE_PREFIXES else 6, int(prefix))


def zone_of_system(system: System) -> Zone | None:
    """The zone whose grid a system is, with or without the zone number in its eastings."""
    for width in (3, 6):
        zone = Zone(width, int(zone_numbers(system.lon_0, width)), system.y_0 == 1e7)
        plain = zone.system(system.datum)
        if system in (plain, replace(plain, x_0=plain.x_0 + zone.number * PREFIX)):
            return zone
    return None
