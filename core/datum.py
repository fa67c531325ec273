"""Geodetic datums. The core never shifts between them; it only carries them into a CRS."""

from __future__ import annotations

from dataclasses import dataclass, field

from .ellipsoid import GRS80, HAYFORD, WGS84_ELLIPSOID, Ellipsoid
from .errors import one_of


@dataclass(frozen=True)
class Datum:
    """A datum, with longitudes counted from Greenwich."""

    name: str
    ellipsoid: Ellipsoid
    epsg: int | None = None  # the code of its geographic CRS
    frame: str = ""  # its full name, by which PROJ finds datum shifts
    to_wgs84: tuple[float, ...] = ()  # the +towgs84 that its CRS was bound to, if any
    # A datum read from a CRS keeps these WKT nodes word for word.
    frame_wkt: str = field(default="", repr=False)  # DYNAMIC, DATUM or ENSEMBLE
    shift_wkt: str = field(default="", repr=False)  # the rest of a BOUNDCRS


TUREF = Datum("TUREF", GRS80, 5252, "Turkish National Reference Frame")
ED50 = Datum("ED50", HAYFORD, 4230, "European Datum 1950")
WGS84 = Datum("WGS84", WGS84_ELLIPSOID, 4326, "World Geodetic System 1984")

DATUMS = {datum.name: datum for datum in (TUREF, ED50, WGS84)}


def find_datum(datum: str | Datum) -> Datum:
    """The datum itself, or the one of that name in any letter case."""
    if isinstance(datum, Datum):
        return datum
    return DATUMS[one_of("datum", str(datum).upper().replace(" ", ""), DATUMS)]
