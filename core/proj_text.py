"""A system as a PROJ string or pipeline."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .wkt.tree import number

if TYPE_CHECKING:
    from .systems import System


def proj_string(system: System) -> str:
    """The CRS, with the datum's shift to WGS 84 where one is known."""
    shift = ",".join(map(number, system.datum.to_wgs84))
    datum = f" +towgs84={shift}" if shift else ""
    return f"{_projection(system)}{datum} +units=m +no_defs +type=crs"


def proj_pipeline(system: System) -> str:
    """The conversion from longitude and latitude, in degrees on the system's own datum."""
    to_radians = "+proj=unitconvert +xy_in=deg +xy_out=rad"
    return f"+proj=pipeline +step {to_radians} +step {_projection(system)}"


def _projection(system: System) -> str:
    # EPSG's form of the parameters, because PROJ turns a CRS string into an EPSG method.
    values = system.mapping.as_epsg()[1]._asdict()
    if values["lat_2"] == values["lat_1"] == values["lat_0"]:
        values["lat_2"] = None  # given two parallels, PROJ would drop k_0
    ellipsoid = system.ellipsoid
    values.update({"a": ellipsoid.a, "rf": ellipsoid.rf} if ellipsoid.rf else {"R": ellipsoid.a})
    terms = (f"+{name}={number(value)}" for name, value in values.items() if value is not None)
    return f"+proj={system.mapping.proj_name} {' '.join(terms)}"
