"""A CRS as its user stated it, where QGIS would put another in its place.

QGIS believes a WKT's authority code over its parameters. It also matches a PROJ string to an EPSG
CRS with no regard to ``+towgs84``, which can turn a Turkish zone into a Libyan one.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from ...core.advice import advised
from ...core.datum import WGS84
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.wkt.tree import parse
from ..gdal_errors import gdal_messages
from ..run_log import RunLog
from .epsg import codes_on
from .systems import Crs, CrsInfo, from_wkt, name_of, same_grid, wkt_of

LONGEST_PRJ = 1 << 16  # bytes that are read of one
_PROJ_STRING = re.compile(r"(?:PROJ4?:)?\s*(\+.*)", re.IGNORECASE | re.DOTALL)
_TOWGS84 = re.compile(r"\+towgs84=([-+\d.,eE]+)")
_WKT_TOWGS84 = re.compile(r"TOWGS84\s*\[([^]]*)]")
_NOT_PROJECTION = re.compile(r"datum|ellps|a|b|rf|R|towgs84|nadgrids|geoid\w+|vunits|type")


def parse_crs(value: object, by_qgis: Callable[[], Crs], name: str, log: RunLog) -> Crs:
    """The value of a CRS parameter, which may also be the path of a .prj. It may be invalid."""
    if isinstance(value, QgsCoordinateReferenceSystem):
        return by_parameters(wkt_of(value), value, name, log) if is_uncoded(value) else value
    text = str(value).strip() if isinstance(value, (str, Path)) else ""
    if text.lower().endswith(".prj"):
        with suppress(OSError), Path(text).open("rb") as stream:
            text = prj_text(stream.read(LONGEST_PRJ))
    if text.endswith("]"):
        wkt = text.removeprefix("WKT:")
        return by_parameters(wkt, from_wkt(wkt), name, log)
    proj = _PROJ_STRING.fullmatch(text)
    return with_towgs84(proj[1], Crs.fromProj(proj[1])) if proj else by_qgis()


def is_uncoded(crs: Crs) -> bool:
    """Whether a CRS has a definition but no code that QGIS knows. 3.22 may call it invalid."""
    return not crs.authid() and bool(wkt_of(crs))


def prj_text(content: bytes) -> str:
    try:
        return content.decode("utf-8-sig").strip()
    except UnicodeDecodeError:
        return content.decode("cp1254", errors="replace").strip()


def by_parameters(wkt: str, taken: Crs, name: str, log: RunLog) -> Crs:
    """What a WKT's parameters define: ``taken``, QGIS's reading, unless the code misled it."""
    try:
        tree = parse(wkt)
    except TekDilimError:
        return taken
    codes = tree.all("AUTHORITY", "ID")
    if not codes:
        _warn_of_dropped_towgs84(wkt, taken, name, log)
        return taken
    tree.children = [child for child in tree.children if child not in codes]
    defined = from_wkt(str(tree))
    if not defined.isValid() or (taken.authid() and _agree(defined, taken)):
        _warn_of_dropped_towgs84(wkt, taken, name, log)
        return taken
    defined = with_epsg_code(defined)
    code = ":".join(value.strip('"') for value in codes[0].values[:2])
    if taken.authid():
        log.warn(
            advised(
                tr(
                    "{name}: the CRS's code means {coded}, but its parameters are those of {crs}. "
                    "The parameters were used.",
                    name=name,
                    coded=name_of(taken),
                    crs=name_of(defined),
                ),
                tr("QGIS goes by the code, so correct the .prj."),
            )
        )
    else:
        log.inform(
            tr(
                "{name}: the CRS was read by its parameters, as {crs}, and not by its code {code}.",
                name=name,
                code=code,
                crs=name_of(defined),
            )
        )
    return defined


def with_towgs84(proj: str, taken: Crs) -> Crs:
    """A PROJ string's CRS. That is ``taken``, QGIS's reading, unless it lost the datum shift."""
    if "+towgs84" not in proj and "+nadgrids" not in proj:
        return taken
    if not taken.authid():
        return taken
    if "+towgs84" in proj and _shift_in(proj) == _shift_in(taken.toProj()):
        ellipsoid = CrsInfo.of(taken).ellipsoid
        if any(_shift_in(proj)) or (ellipsoid and ellipsoid.is_close_to(WGS84.ellipsoid)):
            return taken
    if "+nadgrids=@null" in proj and "+nadgrids=@null" in taken.toProj():  # web Mercator
        return taken
    reference = osr.SpatialReference()
    with gdal_messages(), suppress(RuntimeError):  # GDAL's exceptions may be on
        if reference.ImportFromProj4(proj) == 0:
            return from_wkt(reference.ExportToWkt(["FORMAT=WKT2_2019"]))
    return Crs()


def _warn_of_dropped_towgs84(wkt: str, taken: Crs, name: str, log: RunLog) -> None:
    """GDAL drops a file's TOWGS84 where it knows the datum."""
    stated = _WKT_TOWGS84.search(wkt)
    values = _shift_in("+towgs84=" + re.sub(r"\s", "", stated[1])) if stated else []
    if stated and any(values) and taken.authid() and values != _shift_in(taken.toProj()):
        log.warn(
            advised(
                tr(
                    "{name}: QGIS took the CRS for {crs} and dropped its own datum shift, {shift}.",
                    name=name,
                    crs=name_of(taken),
                    shift=stated[0],
                ),
                tr("To use that shift, assign the .prj's text to the layer as a custom CRS."),
            )
        )


def _shift_in(proj: str) -> list[float]:
    """The seven values of ``+towgs84``, which are zeros if it is absent."""
    found = _TOWGS84.search(proj)
    try:
        values = [float(value) for value in found[1].split(",")] if found else []
    except ValueError:
        return [math.nan]
    return values + [0.0] * (7 - len(values))


def _agree(defined: Crs, coded: Crs) -> bool:
    """Whether a code fits the parameters. It may well name a datum that they leave open."""
    one, other = CrsInfo.of(defined), CrsInfo.of(coded)
    if codes_on(one.datum) and one.datum != other.datum:
        return False
    if one.ellipsoid and other.ellipsoid and not one.ellipsoid.is_close_to(other.ellipsoid):
        return False
    first, second = _projection(defined), _projection(coded)
    return first.keys() == second.keys() and all(_same(first[key], second[key]) for key in first)


def _projection(crs: Crs) -> dict[str, str]:
    terms = dict(re.findall(r"\+(\w+)=(\S+)", crs.toProj()))
    return {key: value for key, value in terms.items() if not _NOT_PROJECTION.fullmatch(key)}


def _same(first: str, second: str) -> bool:
    try:
        return math.isclose(float(first), float(second), rel_tol=1e-9, abs_tol=1e-9)
    except ValueError:
        return first == second


def with_epsg_code(crs: Crs) -> Crs:
    """EPSG's CRS of the same grid, if it is one of Türkiye's."""
    info = CrsInfo.of(crs)
    listed = (Crs(f"EPSG:{code}") for code in codes_on(info.datum))
    return next((one for one in listed if same_grid(one, info.crs)), crs)
