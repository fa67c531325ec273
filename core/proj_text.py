"""A system as a PROJ string or pipeline."""

from __future__ import annotations

from .datum import WGS84
from .definition import Definition
from .ellipsoid import GRS80, HAYFORD, WGS84_ELLIPSOID
from .wkt.tree import number

_ELLIPSOID_NAMES = {GRS80: "GRS80", HAYFORD: "intl", WGS84_ELLIPSOID: "WGS84"}


def proj_string(system: Definition) -> str:
    """The CRS. As in PROJ's own exports, no datum but WGS 84 can be named.

    EPSG's shift is not added as +towgs84: ``pyproj.Proj`` would then take its input for WGS 84.
    """
    shift = ",".join(map(number, system.datum.to_wgs84))
    datum = ""
    if shift:
        datum = f" +towgs84={shift}"
    elif system.datum == WGS84:
        datum = " +datum=WGS84"
    return f"{_projection(system)}{datum} +units=m +no_defs +type=crs"


def proj_pipeline(system: Definition) -> str:
    """The conversion from longitude and latitude, in degrees on the system's own datum."""
    to_radians = "+proj=unitconvert +xy_in=deg +xy_out=rad"
    return f"+proj=pipeline +step {to_radians} +step {_projection(system)}"


def _projection(system: Definition) -> str:
    projection, values = system.mapping.as_proj()
    ellipsoid = system.datum.ellipsoid
    if ellipsoid not in _ELLIPSOID_NAMES:
        values.update(
            {"a": ellipsoid.a, "rf": ellipsoid.rf} if ellipsoid.rf else {"R": ellipsoid.a}
        )
    terms = [f"+{name}={number(value)}" for name, value in values.items() if value is not None]
    if ellipsoid in _ELLIPSOID_NAMES:
        terms.append(f"+ellps={_ELLIPSOID_NAMES[ellipsoid]}")
    return f"+proj={projection} {' '.join(terms)}"
