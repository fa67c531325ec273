"""Numbers as the report prints them."""

from __future__ import annotations

from ....core.i18n import localized
from ....gis.attributes.side_fields import AngleUnit


def metres(value: float, decimals: int = 4) -> str:
    return localized(value, f".{decimals}f")


def millimetres(value: float) -> str:
    return localized(value * 1000, ".1f")


class Angles:
    """Degrees go with arc seconds, and gon with cc."""

    def __init__(self, unit: AngleUnit) -> None:
        self.unit, self.small_unit = ("gon", "cc") if unit.is_gon else ("°", "″")
        self._per_degree = unit.per_degree
        self.turn = round(360 * unit.per_degree)
        self._small_per_degree = unit.per_degree * 1e4 if unit.is_gon else 3600

    def whole(self, degrees: float, decimals: int = 5) -> str:
        return localized(round(degrees * self._per_degree, decimals) % self.turn, f".{decimals}f")

    def small(self, degrees: float) -> str:
        return localized(degrees * self._small_per_degree, ".1f")
