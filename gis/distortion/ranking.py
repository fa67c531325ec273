"""The distortion of any projected CRS, and several of them ranked by it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from qgis.core import QgsCoordinateTransformContext, QgsUnitTypes

from ...core.arrays import Array, Pair
from ...core.datum import Datum
from ...core.distortion import (
    Assessment,
    Tissot,
    TissotFunction,
    analytic_tissot,
    assess,
    numerical_tissot,
)
from ...core.errors import UnsupportedCrsError
from ...core.i18n import tr
from ...core.region import Region
from ..crs.systems import Crs, CrsInfo, geographic_crs, name_of
from ..crs.transformer import Transformer


class Candidate(NamedTuple):
    role: str  # preset, utm, zone3, centred, project or added
    crs: Crs
    tissot_at: TissotFunction
    figures: Assessment

    @property
    def is_conformal(self) -> bool:
        return self.figures.angle_error < 0.1  # arc seconds; differences leave less than this


def rank(
    crss: list[tuple[str, Crs]], datum: Datum, region: Region, checkpoint: Callable[[], object]
) -> list[Candidate]:
    """CRSs with their roles, the smallest worst scale error first."""
    candidates = []
    for role, crs in crss:
        checkpoint()
        tissot_at = tissot_function(crs, datum)
        candidates.append(
            Candidate(role, crs, tissot_at, assess(tissot_at, datum.ellipsoid, region))
        )
    return sorted(
        candidates, key=lambda one: math.inf if math.isnan(one.figures.worst) else one.figures.worst
    )


def tissot_function(crs: Crs, datum: Datum) -> TissotFunction:
    """A CRS's distortion, as a function of longitude and latitude on the given datum."""
    info = CrsInfo.of(crs)
    if crs.isGeographic() or info.ellipsoid is None:
        raise UnsupportedCrsError(
            tr(
                "{crs} is not a projected CRS, so it has no scale. Choose a projected one.",
                crs=name_of(crs),
            )
        )
    own, context = info.datum or datum, QgsCoordinateTransformContext()
    if info.system:
        tissot_at = analytic_tissot(info.system)
    else:
        project = Transformer(geographic_crs(own), crs, context, allow_unshifted=True)
        metres = QgsUnitTypes.DistanceUnit.DistanceMeters
        unit = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), metres)

        def in_metres(lon: Array, lat: Array) -> Pair:
            x, y = project(lon, lat)
            return x * unit, y * unit

        tissot_at = numerical_tissot(own.ellipsoid, in_metres)
    if own == datum:
        return tissot_at
    shift = Transformer(geographic_crs(datum), geographic_crs(own), context, allow_unshifted=True)

    def shifted(lon: Array, lat: Array) -> Tissot:
        return tissot_at(*shift(lon, lat))

    return shifted
