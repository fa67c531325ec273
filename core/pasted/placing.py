"""Where a pasted point lies. Of all that it could mean, just one reading must be in Türkiye."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..area_of_use import TURKIYE, Area
from ..errors import TekDilimError
from ..i18n import tr
from ..labels import system_name
from ..systems import System
from ..zones import PREFIX, Zone, has_prefix, zone_of_prefix, zone_of_system
from .spelling import Spelling, ValuePair, read_spelling


@dataclass(frozen=True)
class PastedPoint:
    """A place on the system's datum, and how it was given."""

    lon: float
    lat: float
    grid: System | None  # None if it was given in degrees
    east: float  # in the grid, without a zone's number; or in degrees
    north: float
    leading: str  # "east" or "north"
    has_more: bool = False  # the text also held a Z or M


def read_point(
    text: str, system: System, zone: Zone | None = None, leading: str | None = None
) -> PastedPoint:
    """The one point that a text can mean. Raises ``TekDilimError`` rather than choose.

    Metres are in ``zone`` if one is given, and else in ``system``. ``leading`` is "east" or
    "north", and says which comes first in a text that does not say so itself.
    """
    written = read_spelling(text)
    order = written.leading or (
        "east" if written.is_wkt else None if written.has_x_and_y else leading
    )
    possible = [
        point
        for first in ([written.leading] if written.leading else ["east", "north"])
        for values in written.ways
        for point in _points(values, first, system, _named_zone(written, zone))
    ]
    near = [point for point in possible if _is_at_home(point, system)]
    fitting = [point for point in near or possible if order in (None, point.leading)]
    if fitting and (near or order) and all(_coincide(fitting[0], point) for point in fitting):
        return replace(fitting[0], has_more=written.has_more)
    raise TekDilimError(_doubt(written, fitting, bool(near), order))


def describe(point: PastedPoint, system: System, decimal: str = ".") -> str:
    """How a point was read, with its coordinates in the order in which they were written."""
    east, north = (
        f"{value:.{4 if point.grid else 9}f}".rstrip("0").rstrip(".").replace(".", decimal)
        for value in (point.east, point.north)
    )
    if point.grid:
        parts = [tr("east {value} m", value=east), tr("north {value} m", value=north)]
    else:
        parts = [tr("longitude {value}°", value=east), tr("latitude {value}°", value=north)]
    first, second = parts if point.leading == "east" else reversed(parts)
    frame = system_name(point.grid.name) if point.grid else system.datum.name
    sentences = [
        tr("Read as {first}; {second} ({frame}).", first=first, second=second, frame=frame)
    ]
    if point.has_more:
        sentences.append(tr("Z and M are left out."))
    if not _is_at_home(point, system):
        sentences.append(tr("That is outside Türkiye."))
    return " ".join(sentences)


def _is_at_home(point: PastedPoint, system: System) -> bool:
    """Whether a point is in Türkiye's box, or in the area of a system made for somewhere else."""
    area = system.area if system.area and not _meet(system.area, TURKIYE) else TURKIYE
    return area.west <= point.lon <= area.east and area.south <= point.lat <= area.north


def _meet(one: Area, other: Area) -> bool:
    share_longitudes = max(one.west, other.west) <= min(one.east, other.east)
    return share_longitudes and max(one.south, other.south) <= min(one.north, other.north)


def _named_zone(written: Spelling, chosen: Zone | None) -> Zone | None:
    if written.zone_number is None:
        return chosen
    return _agreed(zone_of_prefix(written.zone_number), chosen)


def _agreed(stated: Zone, chosen: Zone | None) -> Zone:
    if chosen not in (None, stated):
        raise TekDilimError(
            tr(
                "The point names zone {number}, but another zone is chosen. Choose the same one.",
                number=stated.number,
            )
        )
    return stated


def _points(
    values: ValuePair, leading: str, system: System, zone: Zone | None
) -> Iterator[PastedPoint]:
    east, north = values[:2] if leading == "east" else (values.second, values.first)
    if values.in_degrees:
        if abs(east) <= 180 and abs(north) <= 90:
            yield PastedPoint(east, north, None, east, north, leading)
        return
    for grid, easting in _grids(east, north, system, zone):
        lon, lat = map(float, grid.inverse(easting, north))
        if math.isfinite(lon):
            yield PastedPoint(lon, lat, grid, easting, north, leading)


def _grids(
    east: float, north: float, system: System, zone: Zone | None
) -> list[tuple[System, float]]:
    """The grids that some metres may be in, each with the easting as that grid counts it."""
    if has_prefix(np.array(east), np.array(north)):
        numbered = _agreed(zone_of_prefix(east // PREFIX), zone).system(system.datum)
        # A system of the user's own may have a false easting in the same millions.
        is_rival = zone is None and abs(east - system.x_0) < PREFIX
        return [(numbered, east % PREFIX), *([(system, east)] if is_rival else [])]
    if zone is None and system.x_0 > PREFIX > east:
        zone = zone_of_system(system)
    return [(zone.system(system.datum) if zone else system, east)]


def _coincide(one: PastedPoint, other: PastedPoint) -> bool:
    return math.hypot(one.lon - other.lon, one.lat - other.lat) < 1e-11


def _doubt(written: Spelling, fitting: list[PastedPoint], is_near: bool, order: str | None) -> str:
    if not fitting and is_near:
        return tr(
            "In this order the point lies outside Türkiye, and in the other order inside. Swap "
            "the coordinates, or write E and N after them."
        )
    if not fitting:
        return tr("The point lies outside the system's domain.")
    if order is None and not is_near and not written.ways[0].in_degrees:
        return tr(
            "In this grid the point lies outside Türkiye in either order. If the metres are a "
            "zone's, choose it in the “Metres in…” list. For a point abroad, write E and N."
        )
    if order is None and not is_near:
        return tr(
            "The point lies outside Türkiye in either order. Check the system or zone, or write "
            "E and N after the coordinates."
        )
    if len({point.leading for point in fitting}) == 1 and len(written.ways) == 1:
        return tr("The easting may begin with a zone's number. If it does, choose that zone.")
    if len(written.ways) > 1 and len({point.leading for point in fitting}) < len(fitting):
        return tr(
            "A mark before three digits may be decimal or may group thousands. Write one more "
            "decimal, or leave out the grouping."
        )
    if written.has_x_and_y:
        return tr("X is north to a surveyor and east in GIS, and both fit. Write E and N instead.")
    return tr(
        "Both orders give a point in Türkiye. Choose “East first” or “North first”, or write E "
        "and N after the coordinates."
    )
