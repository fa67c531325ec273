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
    spelling = read_spelling(text)
    order = _required_order(spelling, leading)
    possible = [
        point
        for first in ([spelling.leading] if spelling.leading else ["east", "north"])
        for values in spelling.ways
        for point in _points(values, first, system, _named_zone(spelling, zone))
    ]
    in_area = [point for point in possible if _is_in_area(point, system)]
    fitting = [point for point in in_area or possible if order in (None, point.leading)]
    if fitting and (in_area or order) and all(_coincide(fitting[0], point) for point in fitting):
        return replace(fitting[0], has_more=spelling.has_more)
    raise TekDilimError(_why_unclear(spelling, fitting, is_in_area=bool(in_area), order=order))


def _required_order(spelling: Spelling, chosen: str | None) -> str | None:
    """The axis that must come first, by the text or else by the user's choice; None if open."""
    if spelling.leading:
        return spelling.leading
    if spelling.is_wkt:
        return "east"
    return None if spelling.has_x_and_y else chosen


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
    if not _is_in_area(point, system):
        sentences.append(tr("That is outside Türkiye."))
    return " ".join(sentences)


def _is_in_area(point: PastedPoint, system: System) -> bool:
    """Whether a point is in Türkiye's box, or in the area of a system made for somewhere else."""
    area = system.area if system.area and not _overlap(system.area, TURKIYE) else TURKIYE
    return area.west <= point.lon <= area.east and area.south <= point.lat <= area.north


def _overlap(one: Area, other: Area) -> bool:
    share_longitudes = max(one.west, other.west) <= min(one.east, other.east)
    return share_longitudes and max(one.south, other.south) <= min(one.north, other.north)


def _named_zone(spelling: Spelling, chosen: Zone | None) -> Zone | None:
    if spelling.zone_number is None:
        return chosen
    return _agreed(zone_of_prefix(spelling.zone_number), chosen)


def _agreed(stated: Zone, chosen: Zone | None) -> Zone:
    """The zone that the text states, unless the user has chosen another."""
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
    """The places that two values may be, with the ``leading`` axis first."""
    east, north = values.first, values.second
    if leading == "north":
        east, north = north, east
    if values.in_degrees:
        if abs(east) <= 180 and abs(north) <= 90:
            yield PastedPoint(
                lon=east, lat=north, grid=None, east=east, north=north, leading=leading
            )
        return
    for grid, easting in _grids(east, north, system, zone):
        lon, lat = map(float, grid.inverse(easting, north))
        if math.isfinite(lon):
            yield PastedPoint(
                lon=lon, lat=lat, grid=grid, east=easting, north=north, leading=leading
            )


def _grids(
    east: float, north: float, system: System, zone: Zone | None
) -> list[tuple[System, float]]:
    """The grids that some metres may be in, each with the easting as that grid counts it."""
    if has_prefix(np.array(east), np.array(north)):
        numbered = _agreed(zone_of_prefix(east // PREFIX), zone).system(system.datum)
        # A system of the user's own may have a false easting in the same millions.
        if zone is None and abs(east - system.x_0) < PREFIX:
            return [(numbered, east % PREFIX), (system, east)]
        return [(numbered, east % PREFIX)]
    if zone is None and system.x_0 > PREFIX > east:
        zone = zone_of_system(system)
    return [(zone.system(system.datum) if zone else system, east)]


def _coincide(one: PastedPoint, other: PastedPoint) -> bool:
    return math.hypot(one.lon - other.lon, one.lat - other.lat) < 1e-11


def _why_unclear(
    spelling: Spelling, fitting: list[PastedPoint], is_in_area: bool, order: str | None
) -> str:
    """The message for a text that gives no point, or several."""
    if not fitting and is_in_area:
        return tr(
            "In this order the point lies outside Türkiye, and in the other order inside. Swap "
            "the coordinates, or write E and N after them."
        )
    if not fitting:
        return tr("The point lies outside the system's domain.")
    if order is None and not is_in_area and not spelling.ways[0].in_degrees:
        return tr(
            "In this grid the point lies outside Türkiye in either order. If the coordinates are "
            "a zone's, choose that zone in place of “Metres in the system”. For a point abroad, "
            "write E and N."
        )
    if order is None and not is_in_area:
        return tr(
            "The point lies outside Türkiye in either order. Check the system or zone, or write "
            "E and N after the coordinates."
        )
    if len({point.leading for point in fitting}) == 1 and len(spelling.ways) == 1:
        return tr("The easting may begin with a zone's number. If it does, choose that zone.")
    if len(spelling.ways) > 1 and len({point.leading for point in fitting}) < len(fitting):
        return tr(
            "A mark before three digits may be decimal or may group thousands. Write one more "
            "decimal, or leave out the grouping."
        )
    if spelling.has_x_and_y:
        return tr("X is north to a surveyor and east in GIS, and both fit. Write E and N instead.")
    return tr(
        "Both orders give a point in Türkiye. Choose “East first” or “North first”, or write E "
        "and N after the coordinates."
    )
