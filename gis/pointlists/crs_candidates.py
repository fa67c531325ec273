"""The CRSs that would put bare coordinates in Türkiye, each with the provinces that it gives."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...core.arrays import Array, Pair
from ...core.zones import PREFIX, Zone, has_prefix, zone_of_prefix
from ..crs.epsg import CODES
from ..crs.systems import Crs
from .provinces import Provinces


class CrsCandidate(NamedTuple):
    crs: Crs
    provinces: list[str]  # the commonest first
    places: Pair  # longitudes and latitudes, good to 200 m

    @property
    def label(self) -> str:
        return f"{', '.join(self.provinces[:2])} · {self.crs.description()}"


def crs_candidates(
    provinces: Provinces, east: Array, north: Array, zones: Array | None = None
) -> list[CrsCandidate]:
    """The CRSs in which most of the points lie in a province.

    The datums of one zone lie within 200 m, so the coordinates cannot tell them apart, and each
    is offered. ``zones`` is for a list, whose rows may each name their zone by its number (0 for
    none) or in front of the easting. Such a list needs only its datum, as one in degrees does.
    """
    candidates = []
    for codes, places in _possible_places(east, north, zones):
        if names := provinces.of(*places):
            candidates += [CrsCandidate(Crs(f"EPSG:{code}"), names, places) for code in codes]
    return candidates


def _possible_places(
    east: Array, north: Array, zones: Array | None
) -> list[tuple[tuple[int, ...], Pair]]:
    """The longitudes and latitudes that the points may have, each with its CRSs' EPSG codes."""
    if not east.size:
        return []
    if np.mean((np.abs(east) <= 180) & (np.abs(north) <= 90)) > 0.5:
        return [(_codes_in(None), (east, north))]
    if zones is not None:
        prefixed = has_prefix(east, north)
        zones = np.where(prefixed, east // PREFIX, zones)
        east = np.where(prefixed, east % PREFIX, east)
        if np.mean(zones > 0) > 0.5:
            return [(_codes_in(None), _in_own_zones(east, north, zones))]
    every_zone = dict.fromkeys(zone for _, zone in CODES if zone)
    return [(_codes_in(zone), zone.system().inverse(east, north)) for zone in every_zone]


def _codes_in(zone: Zone | None) -> tuple[int, ...]:
    """A zone's EPSG code on each datum; with no zone, those of the datums themselves."""
    return tuple(code for (_, own), code in CODES.items() if own == zone)


def _in_own_zones(east: Array, north: Array, zones: Array) -> Pair:
    lon, lat = np.full((2, east.size), np.nan)
    for number in set(zones.tolist()) - {0}:
        rows = zones == number
        lon[rows], lat[rows] = zone_of_prefix(number).system().inverse(east[rows], north[rows])
    return lon, lat
