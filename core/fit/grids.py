"""The two grids that a fit lies between, and when two datums are one.

Both grids have the same projection, so that the fit holds only the difference of the datums. One
similarity between TM30 and TUTM would be 143 mm off at 5 km from its centre.
"""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..datum import DATUMS, Datum
from ..systems import System
from ..zones import zone_at, zone_of_system


def without_shift(datum: Datum) -> Datum:
    """The datum without the shift to WGS 84 that its CRS may carry, which a fit replaces."""
    known = (one for one in DATUMS.values() if same_datum(one, datum))
    return next(known, replace(datum, to_wgs84=(), shift_wkt=""))


def same_datum(first: Datum, second: Datum) -> bool:
    """By ellipsoid and name. Datums without a name, as PROJ strings have, count as one."""
    return first.ellipsoid == second.ellipsoid and bool(_names(first) & _names(second))


def _names(datum: Datum) -> set[str]:
    frame = re.sub(r"^d_|ensemble$|[\W_]", "", (datum.frame or datum.name).lower())
    if frame.startswith("unknown"):  # the rest of such a name changes with PROJ's version
        return {"unknown"}
    return {frame, datum.name.lower()} if datum in DATUMS.values() else {frame}


def on_datum(system: System, datum: Datum) -> System:
    """The same projection, with the same parameters, on another datum."""
    if system.datum == datum:
        return system
    title = system.name.partition(" / ")[2]
    return replace(system, datum=datum, name=f"{datum.name} / {title}" if title else "")


def reprojected(points: Array, source: System, target: System) -> Array:
    """Points in another grid, with their longitudes and latitudes unchanged."""
    if on_datum(source, target.datum) == target:
        return points
    east, north = target.forward(*source.inverse(points.real, points.imag))
    return east + 1j * north


def planes_for_local(target: System, points: Array) -> list[System]:
    """The projections that a local grid may have, the likeliest first.

    It was either measured on the ground, and so is true to scale all over the site, or it was cut
    from a map's grid. ``points`` are the common points in the target.
    """
    lon, lat = map(float, target.inverse(np.median(points.real), np.median(points.imag)))
    site = System("tmerc", target.datum, lon_0=round(lon, 3), x_0=500_000.0)
    site = replace(site, name=f"{target.datum.name} / Gauss-Kruger CM {site.lon_0:g}")
    likeliest = [target, site] if zone_of_system(target) else [site, target]
    return list(dict.fromkeys([*likeliest, zone_at(lon, lat, 3).system(target.datum)]))
