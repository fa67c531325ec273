"""Which sheets a CRS belongs with."""

from __future__ import annotations

from ...core.datum import DATUMS, Datum
from ..crs.systems import Crs, CrsInfo


def datum_of(crs: Crs) -> Datum | None:
    """TUREF, ED50 or WGS84, if the CRS says that it is on one of them."""
    datum = CrsInfo.of(crs).datum
    return DATUMS.get(datum.name) if datum else None
