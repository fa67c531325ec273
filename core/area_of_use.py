"""Areas of use."""

from typing import NamedTuple


class Area(NamedTuple):
    """A named box of longitudes and latitudes, in degrees."""

    name: str
    west: float
    south: float
    east: float
    north: float


TURKIYE = Area("Türkiye - onshore and offshore.", 25.62, 34.42, 44.83, 43.45)  # EPSG extent 1237
