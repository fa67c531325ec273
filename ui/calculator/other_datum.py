"""A point in ED50's zones, or in TUREF's if it is on ED50, with how well it got there."""

from __future__ import annotations

import math

from ...core.area_of_use import TURKIYE
from ...core.datum import ED50, TUREF, Datum
from ...core.fit.grids import same_datum
from ...core.i18n import localized, tr
from ...core.systems import System
from ...gis.crs.datum_operations import DatumOperation, OperationKind, least_accurate
from ...gis.crs.operation_log import UnknownShiftError
from ...gis.crs.systems import geographic_crs
from ...gis.run_log import RunLog
from ..transformer_cache import TransformerCache
from .results import Group, Place, east_north_rows, zones_at


def zones_on_other_datum(place: Place, datum: Datum, log: RunLog) -> list[Group]:
    """Its zones and the neighbouring one. None abroad, or where no datum shift is known.

    ``log`` hears of a fit, if one is used.
    """
    lon, lat = place
    if not (TURKIYE.west <= lon <= TURKIYE.east and TURKIYE.south <= lat <= TURKIYE.north):
        return []
    other = TUREF if same_datum(datum, ED50) else ED50
    transformers = TransformerCache()
    try:
        shifted = transformers.between(geographic_crs(datum), geographic_crs(other))(lon, lat)
    except UnknownShiftError:
        return []
    other_place = float(shifted[0][0]), float(shifted[1][0])
    if math.isnan(other_place[0]):
        return []
    operation = least_accurate(transformers.operations())
    if operation.kind is OperationKind.FIT:
        for warning in transformers.log.warnings:  # of the point's place, or of the fit itself
            log.warn(warning)
            operation = operation._replace(accuracy=math.nan)
        log.inform(f"{operation.briefly()}.")
    utm, own, neighbour = zones_at(place)
    grids = [zone.system(other) for zone in (own, neighbour, utm)]
    return [
        (_heading(grid, operation), east_north_rows(*grid.forward(*other_place))) for grid in grids
    ]


def _heading(grid: System, operation: DatumOperation) -> str:
    """The accuracy comes before the operation's name, which a narrow dock cuts short."""
    is_fit, accuracy = operation.kind is OperationKind.FIT, operation.accuracy
    metres = f"±{localized(accuracy, '.3f' if is_fit else 'g')} m"
    how_well = tr("accuracy unknown") if math.isnan(accuracy) else metres
    return f"{grid.name} · {how_well} · {operation.name}"
