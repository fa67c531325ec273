"""WKT2 back to a system, by its parameters and never by its name.

Whatever a system cannot express exactly is refused, so that it is never misread.
"""

from __future__ import annotations

import math
import re
from typing import Any

from ..area_of_use import Area
from ..datum import DATUMS, TUREF, Datum
from ..ellipsoid import GRS80, Ellipsoid
from ..errors import UnsupportedCrsError
from ..i18n import tr
from ..projections import PROJECTIONS
from ..projections.base import Method
from ..systems import System
from .tree import Node, parse
from .writer import EPSG_PARAMETERS, base_wkt

_GEOGRAPHIC = ("GEOGCRS", "GEODCRS")
_BASE = ("BASEGEOGCRS", "BASEGEODCRS")
_FRAME = ("DATUM", "ENSEMBLE")
_ITRF96 = re.compile(r"(itrf|internationalterrestrialreferenceframe)(19)?96")


def system_from_wkt(wkt: str) -> System:
    """The system of a projected CRS. Raises ``UnsupportedCrsError``, with the reason."""
    crs, shift = _horizontal(parse(wkt))
    if crs.keyword != "PROJCRS":
        raise UnsupportedCrsError(tr("{crs} is not a projected CRS in WKT2.", crs=crs.name))
    axes = crs.all("AXIS")[:2]
    if sorted(axis.values[-1].lower() for axis in axes) != ["east", "north"]:
        raise UnsupportedCrsError(
            tr("The axes of {crs} do not point east and north.", crs=crs.name)
        )
    if any(_unit(axis, _unit(crs, 1)) != 1 for axis in axes):
        raise UnsupportedCrsError(tr("{crs} is not in metres.", crs=crs.name))
    datum = _datum(crs, shift)
    projection, parameters = _conversion(crs, datum.ellipsoid)
    return System(projection, datum, name=crs.name, area=_area(crs), **parameters)


def datum_from_wkt(wkt: str) -> Datum:
    """The datum of a geographic or projected CRS whose longitudes count from Greenwich."""
    return _datum(*_horizontal(parse(wkt)))


def ellipsoid_from_wkt(wkt: str) -> Ellipsoid:
    """The ellipsoid of any geographic or projected CRS."""
    return _ellipsoid(_base(_horizontal(parse(wkt))[0]))


def is_in_degrees(wkt: str) -> bool:
    """Whether a CRS is plain longitude and latitude, east and north, in degrees."""
    crs = _horizontal(parse(wkt))[0]
    axes = crs.all("AXIS")[:2]
    return (
        crs.keyword in _GEOGRAPHIC
        and not crs.all(*_BASE)  # a rotated pole
        and sorted(axis.values[-1].lower() for axis in axes) == ["east", "north"]
        and all(math.isclose(_unit(axis, _unit(crs, 0)), math.radians(1)) for axis in axes)
    )


def is_geocentric(wkt: str) -> bool:
    """Whether a CRS has three axes through the Earth's centre."""
    axes = _horizontal(parse(wkt))[0].all("AXIS")
    return any(axis.values[-1].lower().startswith("geocentric") for axis in axes)


def itrf96_as_turef(wkt: str) -> str | None:
    """The same CRS on TUREF if it is on ITRF96, else None.

    TUREF is ITRF96 at epoch 2005.0, and Turkish files use the two names for one frame. PROJ
    knows datum shifts for TUREF alone.
    """
    crs, shift = _horizontal(parse(wkt))
    if crs.keyword not in ("PROJCRS", *_GEOGRAPHIC) or not _is_itrf96(_base(crs), shift):
        return None
    turef = parse(base_wkt(TUREF))
    if crs.keyword == "PROJCRS":
        replacement, stale = [turef], _BASE
    else:
        replacement, stale = turef.all("DATUM"), ("DYNAMIC", *_FRAME)  # type: ignore[assignment]
    crs.children = replacement + [c for c in crs.children if c.keyword not in (*stale, "ID")]
    return str(crs)


def _horizontal(crs: Node) -> tuple[Node, list[Node]]:
    """The horizontal CRS inside any wrappers, and the nodes that bind it to a datum shift."""
    shift: list[Node] = []
    while crs.keyword in ("COMPOUNDCRS", "BOUNDCRS"):
        if crs.keyword == "BOUNDCRS":
            shift = crs.all("TARGETCRS", "ABRIDGEDTRANSFORMATION")
            crs = crs.first("SOURCECRS")
        crs = crs.first("PROJCRS", "COMPOUNDCRS", "BOUNDCRS", *_GEOGRAPHIC)
    return crs, shift


def _base(crs: Node) -> Node:
    return crs.first(*_BASE) if crs.all(*_BASE) else crs


def _unit(node: Node, default: float) -> float:
    """The size of a node's unit in metres, radians or unity."""
    units = node.all("LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT", "UNIT")
    return units[0].number(1) if units else default


def _letters(name: str) -> str:
    return re.sub(r"^d_|ensemble$|[^a-z0-9]", "", name.lower())


def _ellipsoid(base: Node) -> Ellipsoid:
    node = base.first(*_FRAME).first("ELLIPSOID")
    return Ellipsoid(node.number(1) * _unit(node, 1), node.number(2), node.name)


def _is_itrf96(base: Node, shift: list[Node]) -> bool:
    helmert = _helmert(shift)
    return (
        bool(_ITRF96.search(_letters(base.first(*_FRAME).name)))
        and _ellipsoid(base).is_close_to(GRS80)
        and not any(meridian.number(1) for meridian in base.all("PRIMEM"))
        and (not shift or (bool(helmert) and not any(helmert)))  # a stated shift is the user's
    )


def _datum(crs: Node, shift: list[Node]) -> Datum:
    base = _base(crs)
    if any(meridian.number(1) for meridian in base.all("PRIMEM")):
        raise UnsupportedCrsError(
            tr("{crs} does not count longitude from Greenwich.", crs=crs.name)
        )
    if _is_itrf96(base, shift):
        return TUREF
    frame, ellipsoid = base.first(*_FRAME).name, _ellipsoid(base)
    for known in DATUMS.values():
        named = _letters(frame) in (_letters(known.frame), _letters(known.name))
        if named and ellipsoid == known.ellipsoid and not shift:
            return known
    return Datum(
        base.name,
        ellipsoid,
        epsg=base.epsg,
        frame=frame,
        to_wgs84=_helmert(shift),
        frame_wkt=",".join(map(str, base.all("DYNAMIC", *_FRAME))),
        shift_wkt=",".join(map(str, shift)),
    )


def _helmert(shift: list[Node]) -> tuple[float, ...]:
    """A bound shift to WGS 84 as ``+towgs84`` values, if it can be written so."""
    if len(shift) != 2 or not any(crs.epsg == 4326 for crs in shift[0].children):
        return ()
    method = shift[1].first("METHOD").epsg
    values = [parameter.number(1) for parameter in shift[1].all("PARAMETER")]
    if method == 9603 and len(values) == 3:
        return tuple(values)
    if method in (9606, 9607) and len(values) == 7:
        sign = 1 if method == 9606 else -1  # position vector, or coordinate frame
        dx, dy, dz, rx, ry, rz, scale = values
        return dx, dy, dz, sign * rx, sign * ry, sign * rz, round((scale - 1) * 1e6, 8)
    return ()


def _conversion(crs: Node, ellipsoid: Ellipsoid) -> tuple[str, dict[str, Any]]:
    conversion = crs.first("CONVERSION")
    stated = conversion.first("METHOD")
    values = {_parameter_code(node): _value(node) for node in conversion.all("PARAMETER")}
    for projection, formulas in PROJECTIONS.items():
        for method in formulas.methods:
            same = stated.epsg == method.code if stated.epsg else stated.name == method.name
            if same and _matches(method, values):
                found = {f: values[code] for code, f in method.fields.items() if isinstance(f, str)}
                return projection, formulas.from_epsg(method, ellipsoid, found)
    message = tr(
        "{crs} uses {method}, which is not Transverse Mercator, Lambert conformal conic or "
        "Hotine's oblique Mercator.",
        crs=crs.name,
        method=stated.name,
    )
    raise UnsupportedCrsError(message)


def _matches(method: Method, values: dict[int | None, float]) -> bool:
    fixed = {code: value for code, value in method.fields.items() if not isinstance(value, str)}
    return set(values) == set(method.fields) and all(values[c] == v for c, v in fixed.items())


def _parameter_code(parameter: Node) -> int | None:
    by_name = {name.lower(): code for code, (name, _) in EPSG_PARAMETERS.items()}
    return parameter.epsg or by_name.get(parameter.name.lower())


def _value(parameter: Node) -> float:
    """A parameter in degrees, metres or unity."""
    code = _parameter_code(parameter)
    if code in EPSG_PARAMETERS and EPSG_PARAMETERS[code][1].startswith("ANGLEUNIT"):
        # WKT rounds a unit's size, and a degree must stay exactly one degree.
        return parameter.number(1) * round(math.degrees(_unit(parameter, math.radians(1))), 13)
    return parameter.number(1) * _unit(parameter, 1)


def _area(crs: Node) -> Area | None:
    for usage in (*crs.all("USAGE"), crs):
        for box in usage.all("BBOX"):
            south, west, north, east = map(box.number, range(4))
            name = "".join(area.name for area in usage.all("AREA"))
            return Area(name, west, south, east, north)
    return None
