"""EPSG's codes for the CRSs in use in Türkiye."""

from __future__ import annotations

from ...core.datum import ED50, TUREF, WGS84, Datum
from ...core.zones import Zone, zone_of_prefix

# By datum and zone. With no zone, the CRS is geographic.
CODES: dict[tuple[Datum, Zone | None], int] = {
    (TUREF, None): 5252,
    (ED50, None): 4230,
    (WGS84, None): 4326,
    **{(TUREF, zone_of_prefix(number)): 5244 + number for number in range(9, 16)},
    **{(ED50, zone_of_prefix(number)): 2310 + number for number in range(9, 16)},
    **{(ED50, zone_of_prefix(number)): 23000 + number for number in range(35, 39)},
    **{(WGS84, zone_of_prefix(number)): 32600 + number for number in range(35, 39)},
}
_WITH_ZONE_NUMBER = {TUREF: range(5269, 5276), ED50: range(2206, 2213)}  # in the easting


def codes_on(datum: Datum | None) -> list[int]:
    """Every code on a datum. There are none on a datum that Türkiye does not use."""
    plain = [code for (own, _), code in CODES.items() if own == datum]
    return [*plain, *_WITH_ZONE_NUMBER.get(datum, ())] if datum else []
