"""Areas of use."""

from typing import NamedTuple


class Area(NamedTuple):
    """A named box of longitudes and latitudes, in degrees."""

    name: str
    west: float
    south: float
    east: float
    north: float


# EPSG's extent of TUREF. The name is ASCII because QGIS 3.22 reads WKT as Latin-1.
TURKIYE = Area("Turkiye - onshore and offshore.", 25.62, 34.42, 44.83, 43.45)

# How well a point suits a CRS, from worst to best.
IMPOSSIBLE, FAR_AWAY, IN_AREA, IN_TURKIYE = range(4)
