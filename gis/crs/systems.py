"""Systems as QGIS CRSs, and QGIS CRSs as systems."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsRectangle

from ...core.arrays import Array
from ...core.datum import Datum
from ...core.ellipsoid import Ellipsoid
from ...core.errors import TekDilimError, UnsupportedCrsError
from ...core.i18n import tr
from ...core.labels import system_name
from ...core.systems import System
from ...core.wkt import reader
from ...core.wkt.tree import parse
from ...core.wkt.writer import geographic_wkt

if TYPE_CHECKING:
    from typing import TypeAlias

Crs: TypeAlias = QgsCoordinateReferenceSystem
T = TypeVar("T")


def wkt_of(crs: Crs) -> str:
    """A CRS as WKT2:2019."""
    return crs.toWkt(Crs.WktVariant.WKT2_2019)


def from_wkt(wkt: str) -> Crs:
    """A CRS whose name keeps its Turkish letters."""
    return Crs.fromWkt(wkt.encode().decode("latin-1") if _wkt_goes_as_latin_1() else wkt)


@cache
def _wkt_goes_as_latin_1() -> bool:
    """Whether this QGIS, like 3.22, hands WKT to PROJ as Latin-1 where PROJ expects UTF-8."""
    return "ş" not in Crs.fromWkt(System("tmerc", lon_0=1, name="ş").to_wkt()).description()


def from_text(text: str) -> Crs:
    """A CRS from WKT, a PROJ string or a code such as EPSG:5255. It may be invalid."""
    text = text.strip()
    if text.endswith("]"):
        return from_wkt(text.removeprefix("WKT:"))
    return Crs.fromProj(text) if text.startswith("+") else Crs(text)


def name_of(crs: Crs) -> str:
    """What to call a CRS in a message."""
    return system_name(stored_name_of(crs)) if crs.isValid() else tr("no CRS")


def title_in(layer_name: str, crs: Crs) -> str:
    """The name of a layer's copy in a CRS, which tells it from its other copies."""
    unbracketed = re.sub(r"\s*\(", ", ", name_of(crs)).replace(")", "")
    return f"{layer_name} ({unbracketed})"


def is_local(crs: Crs) -> bool:
    """Whether a CRS ties its coordinates to no place, as a GeoPackage's stand-ins for none do."""
    return (
        not crs.isValid()
        or crs.description().lower().startswith("undefined ")
        or wkt_of(crs).startswith("ENGCRS")
    )


def unbound(crs: Crs) -> Crs:
    """The CRS without the shift to WGS 84 that it carries; the very same object if it has none."""
    wkt = wkt_of(crs)
    if not wkt.startswith("BOUNDCRS"):
        return crs
    return from_wkt(str(parse(wkt).first("SOURCECRS").children[0]))


def stored_name_of(crs: Crs) -> str:
    """The same in every language, for a field."""
    name = crs.description() or crs.toProj().replace(" +no_defs", "").replace(" +type=crs", "")
    has_public_code = crs.authid() and not crs.authid().startswith("USER:")  # one profile's own
    return f"{name} ({crs.authid()})" if has_public_code else name


def crs_of(system: System) -> Crs:
    """The CRS that QGIS draws a system with."""
    return from_wkt(system.to_wkt())


def geographic_crs(datum: Datum) -> Crs:
    """Longitude and latitude on a datum, in degrees."""
    if datum.epsg and not datum.shift_wkt:
        listed = Crs(f"EPSG:{datum.epsg}")
        if listed.isValid() and reader.is_in_degrees(wkt_of(listed)):
            return listed
    return from_wkt(geographic_wkt(datum))


def system_of(crs: Crs) -> System:
    """The system of a CRS. Raises ``UnsupportedCrsError``, with the reason and the remedy."""
    try:
        return reader.system_from_wkt(wkt_of(crs))
    except TekDilimError as error:
        remedy = tr("Choose a preset, or a conformal CRS in metres such as a UTM or 3° zone.")
        raise UnsupportedCrsError(f"{error} {remedy}") from error


def same_grid(first: Crs, second: Crs) -> bool:
    """Whether coordinates mean the same in both. ``==`` fails after a trip through a file."""
    if first == second:
        return True
    if not (first.isValid() and second.isValid()):
        return False
    one, other = CrsInfo.of(first), CrsInfo.of(second)
    if one.datum is None or one.datum != other.datum:
        return bool(first.toProj()) and first.toProj() == second.toProj()
    if one.system is None or other.system is None:
        return one.in_degrees == other.in_degrees and first.toProj() == second.toProj()
    (method, values), (other_method, other_values) = (
        info.mapping.as_epsg() for info in (one.system, other.system)
    )
    return method == other_method and all(
        math.isclose(a or 0, b or 0, rel_tol=1e-13, abs_tol=1e-12)  # files keep 15 digits
        for a, b in zip(values, other_values)
    )


def outside(bounds: QgsRectangle | None, lon: Array, lat: Array, margin: float) -> Array:
    """Which points lie more than a margin outside an area of use. An unknown area holds all."""
    if bounds is None or bounds.height() <= 0 or bounds.width() <= 0:
        return np.zeros(len(lon), dtype=bool)
    return (
        (lon < bounds.xMinimum() - margin)
        | (lon > bounds.xMaximum() + margin)
        | (lat < bounds.yMinimum() - margin)
        | (lat > bounds.yMaximum() + margin)
    )


def register(system: System) -> Crs:
    """Add a system to the profile's user CRSs, unless it is there already, and return the entry."""
    crs = crs_of(system)
    registry = QgsApplication.coordinateReferenceSystemRegistry()
    for entry in registry.userCrsList():
        if same_grid(entry.crs, crs):
            return Crs.fromSrsId(entry.id)
    added = registry.addUserCrs(crs, system.name)
    if added < 0:
        raise TekDilimError(tr("QGIS could not save the CRS. Check that its profile is writable."))
    return Crs.fromSrsId(added)


@dataclass(frozen=True)
class CrsInfo:
    """All that the core can tell about a CRS. What it cannot tell is None."""

    crs: Crs  # as stated, except that ITRF96 has become TUREF
    was_itrf96: bool
    system: System | None
    datum: Datum | None
    ellipsoid: Ellipsoid | None
    in_degrees: bool
    is_geocentric: bool

    @classmethod
    def of(cls, crs: Crs) -> CrsInfo:
        wkt = wkt_of(crs)
        on_turef = _or_none(reader.itrf96_as_turef, wkt)
        datum = _or_none(reader.datum_from_wkt, wkt)
        return cls(
            from_wkt(on_turef) if on_turef else crs,
            on_turef is not None,
            _or_none(reader.system_from_wkt, wkt),
            datum,
            _or_none(reader.ellipsoid_from_wkt, wkt),
            datum is not None and reader.is_in_degrees(wkt),
            bool(_or_none(reader.is_geocentric, wkt)),
        )

    def shares_datum_with(self, other: CrsInfo) -> bool:
        return self.datum is not None and self.datum == other.datum


def _or_none(read: Callable[[str], T], wkt: str) -> T | None:
    try:
        return read(wkt)
    except TekDilimError:
        return None
