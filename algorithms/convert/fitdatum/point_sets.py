"""The common points on either side, in grids that the core can work in."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....core.systems import System
from ....core.zones import zone_at
from ....gis.crs.systems import Crs, CrsInfo, crs_of, geographic_crs, is_local, name_of, unbound
from ....gis.crs.transformer import Transformer


class PointSet(NamedTuple):
    """``points`` are rows of east and north in ``system``, which is None for a local grid."""

    origin: str  # the layer or the columns, with the CRS as it was stated
    crs: Crs
    system: System | None
    points: Array

    @property
    def grid(self) -> System:
        if self.system is None:
            raise TekDilimError(
                tr("The target needs a CRS. To go into a local grid, fit from it and go backward.")
            )
        return self.system


class MatchedPoints(NamedTuple):
    names: list[str]
    source: PointSet
    target: PointSet


def point_set_of(origin: str, stated: Crs, points: Array) -> PointSet:
    """In their own CRS if it is a system, and otherwise in the 3° zone where they lie."""
    if not stated.isValid():
        return PointSet(f"{origin}: {tr('local grid')}", stated, None, points)
    crs, origin = unbound(stated), f"{origin}: {name_of(stated)}"
    info = CrsInfo.of(crs)
    if info.system is not None:
        return PointSet(origin, info.crs, info.system, points)
    if info.datum is None or is_local(crs):
        raise TekDilimError(
            tr(
                "{crs} has no datum that a fit can name. Assign the CRS that the points were made "
                "in, or choose {setting}.",
                setting=setting_name("LOCAL_SOURCE"),
                crs=name_of(stated),
            )
        )
    lon, lat = Transformer(crs, geographic_crs(info.datum), QgsCoordinateTransformContext())(
        *points.T
    )
    placed = np.isfinite(lon)
    middle = (np.median(lon[placed]), np.median(lat[placed])) if placed.any() else (0, 0)
    zone = zone_at(float(middle[0]), float(middle[1]), 3).system(info.datum)
    return PointSet(origin, crs_of(zone), zone, np.column_stack(zone.forward(lon, lat)))


def names_in(text: str, known: Collection[str]) -> list[str]:
    """The names that a user typed, between semicolons or commas. A name may hold a comma."""
    parts = [part.strip() for part in re.split("[;\n]", text)]
    names = [name for part in parts for name in ([part] if part in known else part.split(","))]
    return [name.strip() for name in names if name.strip()]
