"""Zone numbers before eastings, and the guard that keeps them true."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....core.arrays import Array, Pair, wrap_degrees
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....core.systems import System
from ....core.wkt.reader import datum_from_wkt
from ....core.zones import PREFIX, Zone, has_prefix, zone_numbers, zone_of_prefix, zone_of_system
from ....gis.crs.systems import Crs, geographic_crs, name_of, wkt_of

Finish = Callable[[Array, Array], Pair]

_REACH = 450_000  # metres from a zone's meridian; a little further, the leading digits change


def coordinates_for(target: Crs, width: int, numbered: System | None) -> tuple[Crs, Finish]:
    """The CRS to transform into, and the last step from there to the list's numbers.

    A ``width`` puts each point in its own zone. ``numbered`` is a zone whose number is to lead.
    """
    if not target.isValid() and (width or numbered):
        raise TekDilimError(tr("A local grid has no zones. Export it without zone numbers."))
    if width:
        datum = datum_from_wkt(wkt_of(target))

        def into_own_zones(lon: Array, lat: Array) -> Pair:
            numbers, (east, north) = zone_numbers(lon, width), np.full((2, lon.size), np.nan)
            for number in np.unique(numbers[np.isfinite(numbers)]).tolist():
                rows, zone = numbers == number, Zone(width, int(number))
                east[rows], north[rows] = zone.system(datum).forward(lon[rows], lat[rows])
                east[rows] = _numbered(east[rows], north[rows], zone)
            return east, north

        return geographic_crs(datum), into_own_zones
    if numbered is None:
        return target, _guard_of(target)
    zone = zone_of_system(numbered)
    if zone is None:
        raise TekDilimError(
            tr(
                "{crs} is not a 3° or UTM zone, so it has no zone number. Choose a zone as the "
                "target CRS, or put each point in its own zone.",
                crs=name_of(target),
            )
        )
    own = numbered.x_0 // PREFIX * PREFIX
    return target, lambda east, north: (_numbered(east - own, north, zone), north)


def _numbered(east: Array, north: Array, zone: Zone) -> Array:
    """Eastings led by the zone's number, provided that they would read back as that zone."""
    numbered = east + zone.number * PREFIX
    fits = (east >= 0) & (east < PREFIX) & has_prefix(numbered, north)
    if (np.isfinite(east) & (~fits | (zone_of_prefix(zone.number) != zone))).any():
        raise TekDilimError(
            tr(
                "Some points lie outside Türkiye's zones, or over 450 km from their zone's "
                "meridian, so a zone number would mislead. Export them without one."
            )
        )
    return numbered


def _guard_of(crs: Crs) -> Finish:
    """Changes nothing, but keeps a CRS's own zone number from turning into its neighbour's."""
    middle = _numbered_false_easting(crs)

    def guard(east: Array, north: Array) -> Pair:
        if middle is not None and (np.abs(east - middle) >= _REACH).any():
            raise TekDilimError(
                tr(
                    "{crs} puts the zone number {zone} before each easting. Some points lie over "
                    "450 km from its meridian, so that number would mislead. Put each point in "
                    "its own zone with {setting}, or choose a CRS with no zone number.",
                    setting=setting_name("ZONES"),
                    crs=name_of(crs),
                    zone=int(middle // PREFIX),
                )
            )
        return east, north

    return guard


def _numbered_false_easting(crs: Crs) -> float | None:
    """The false easting, if the number of the CRS's zone leads it.

    The PROJ string tells this of any CRS, even of a compound one that is no system.
    """
    terms = dict(term.partition("=")[::2] for term in crs.toProj().split())
    if terms.get("+proj") not in ("tmerc", "etmerc") or terms.get("+units") != "m":
        return None
    meridian, false_easting = float(terms.get("+lon_0", 0)), float(terms.get("+x_0", 0))
    number, rest = divmod(false_easting, PREFIX)
    # 3° zones, UTM zones, and 6° Gauss-Krüger zones, which count from Greenwich.
    meridians = 3 * number, 6 * number - 183, 6 * number - 3
    is_zone = any(abs(wrap_degrees(meridian - own)) < 1e-9 for own in meridians)
    return false_easting if number > 0 and rest == PREFIX / 2 and is_zone else None
