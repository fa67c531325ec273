"""Systems and datums as WKT2."""

from __future__ import annotations

from ..area_of_use import TURKIYE, Area
from ..arrays import wrap_degrees
from ..datum import TUREF, Datum
from ..definition import Definition
from ..projections.base import Parameters
from .tree import number, quoted

_DEGREE = 'ANGLEUNIT["degree",0.0174532925199433]'
_METRE = 'LENGTHUNIT["metre",1]'
_UNITY = 'SCALEUNIT["unity",1]'

EPSG_PARAMETERS = {
    8801: ("Latitude of natural origin", _DEGREE),
    8802: ("Longitude of natural origin", _DEGREE),
    8805: ("Scale factor at natural origin", _UNITY),
    8806: ("False easting", _METRE),
    8807: ("False northing", _METRE),
    8811: ("Latitude of projection centre", _DEGREE),
    8812: ("Longitude of projection centre", _DEGREE),
    8813: ("Azimuth of initial line", _DEGREE),
    8814: ("Angle from Rectified to Skew Grid", _DEGREE),
    8815: ("Scale factor on initial line", _UNITY),
    8816: ("Easting at projection centre", _METRE),
    8817: ("Northing at projection centre", _METRE),
    8821: ("Latitude of false origin", _DEGREE),
    8822: ("Longitude of false origin", _DEGREE),
    8823: ("Latitude of 1st standard parallel", _DEGREE),
    8824: ("Latitude of 2nd standard parallel", _DEGREE),
    8826: ("Easting at false origin", _METRE),
    8827: ("Northing at false origin", _METRE),
}


def projected_wkt(system: Definition) -> str:
    """The system's CRS, with east before north."""
    area = system.area or _likely_area(system)
    box = ",".join(map(number, (area.south, area.west, area.north, area.east)))
    return _bound(
        system.datum,
        f"PROJCRS[{quoted(system.name)},{base_wkt(system.datum)},{_conversion(system)},"
        f'CS[Cartesian,2],AXIS["(E)",east,ORDER[1],{_METRE}],AXIS["(N)",north,ORDER[2],{_METRE}],'
        f'USAGE[SCOPE["Engineering survey, topographic mapping."],'
        f"AREA[{quoted(area.name)}],BBOX[{box}]]]",
    )


def geographic_wkt(datum: Datum) -> str:
    """The datum's geographic CRS, in degrees."""
    return _bound(
        datum,
        f"GEOGCRS[{_frame(datum)},CS[ellipsoidal,2],"
        f'AXIS["geodetic latitude (Lat)",north,ORDER[1],{_DEGREE}],'
        f'AXIS["geodetic longitude (Lon)",east,ORDER[2],{_DEGREE}]]',
    )


def base_wkt(datum: Datum) -> str:
    """The datum as the base of a projected CRS."""
    identifier = f',ID["EPSG",{datum.epsg}]' if datum.epsg else ""
    return f"BASEGEOGCRS[{_frame(datum)}{identifier}]"


def _frame(datum: Datum) -> str:
    ellipsoid = datum.ellipsoid
    frame = datum.frame_wkt or (
        f"DATUM[{quoted(datum.frame or datum.name)},ELLIPSOID[{quoted(ellipsoid.name)},"
        f"{number(ellipsoid.a)},{number(ellipsoid.rf)},{_METRE}]]"
    )
    name = "WGS 84" if datum.epsg == 4326 else datum.name  # EPSG's spelling
    return f'{quoted(name)},{frame},PRIMEM["Greenwich",0,{_DEGREE}]'


def _bound(datum: Datum, crs: str) -> str:
    return f"BOUNDCRS[SOURCECRS[{crs}],{datum.shift_wkt}]" if datum.shift_wkt else crs


def _conversion(system: Definition) -> str:
    method, parameters = system.mapping.as_epsg()
    nodes = [f'METHOD["{method.name}",ID["EPSG",{method.code}]]']
    for code, source in method.fields.items():
        name, unit = EPSG_PARAMETERS[code]
        value = getattr(parameters, source) if isinstance(source, str) else source
        nodes.append(f'PARAMETER["{name}",{number(value)},{unit},ID["EPSG",{code}]]')
    return f'CONVERSION["{system.mapping.title}",{",".join(nodes)}]'


def _likely_area(system: Definition) -> Area:
    """Türkiye for a system meant for it; otherwise the surroundings of the system's centre."""
    given = system.parameters
    lon, lat = wrap_degrees(given.lon_0), given.lat_0
    if isinstance(given, Parameters) and given.lat_1 is not None and given.lat_2 is not None:
        lat = (given.lat_1 + given.lat_2) / 2
    any_latitude = system.projection == "tmerc"
    if system.datum == TUREF or (24 <= lon <= 46 and (any_latitude or 33 <= lat <= 45)):
        return TURKIYE
    south, north = (-80.0, 84.0) if any_latitude else (max(lat - 10, -89), min(lat + 10, 89))
    return Area(
        "Around the projection's centre.", max(lon - 10, -180), south, min(lon + 10, 180), north
    )
