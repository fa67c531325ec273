"""How far a datum shift that a CRS carries, as TOWGS84, lies from the best that EPSG has."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.advice import advised
from ...core.arrays import Array, Pair
from ...core.datum import ED50, WGS84
from ...core.i18n import localized, tr
from ..run_log import RunLog
from .qgis_transform import QgisTransform
from .systems import Crs, CrsInfo, geographic_crs, outside, unbound

_SAMPLE = 16
_NEGLIGIBLE = 0.005  # metres


def compare_towgs84(
    shift: QgisTransform, given: Pair, result: Pair, place: Pair, log: RunLog
) -> None:
    """Give the distance, as a warning if the accuracy of EPSG's operation cannot explain it."""
    source, target = _unbound(shift.source), _unbound(shift.target)
    valid = np.flatnonzero(np.isfinite(result[0]))
    if (source is shift.source and target is shift.target) or not valid.size:
        return
    sample = valid[:: max(valid.size // _SAMPLE, 1)]
    lon, lat = place[0][sample], place[1][sample]
    plain = QgisTransform(source, target, QgsCoordinateTransformContext())
    usable = [
        operation
        for operation in plain.operations
        if operation.accuracy >= 0
        and not operation.missing_grids
        and outside(operation.bounds, lon, lat, 0).mean() < 0.5
    ]
    if not usable:
        return
    # QGIS's own choice is what the remedy gives, so it stands unless it is much the worse.
    start = given[0][sample], given[1][sample]
    chosen = [one for one, _ in plain.attribute(start, plain(*start)) if one in usable]
    best = chosen[0] if chosen and chosen[0].accuracy <= 2 * usable[0].accuracy else usable[0]
    x, y = plain.by(best, *start)
    if target.isGeographic():
        lengths = _metres_apart((x, y), (result[0][sample], result[1][sample]))
    else:
        lengths = np.hypot(x - result[0][sample], y - result[1][sample])
    apart = float(np.nan_to_num(lengths).max())
    if apart < _NEGLIGIBLE:
        return
    text = advised(
        tr(
            "The CRS carries its own datum shift (TOWGS84), which was used. The points lie about "
            "{apart} m from where EPSG's “{name}” ({metres} m) puts them.",
            apart=localized(apart, ".2f"),
            name=best.name,
            metres=localized(best.accuracy),
        ),
        tr("To use that instead, assign the zone's EPSG CRS, which has no TOWGS84."),
    )
    (log.warn if apart > best.accuracy else log.inform)(text)


def _metres_apart(first: Pair, second: Pair) -> Array:
    """For near points in degrees, by the radii of curvature."""
    lat, ellipsoid = first[1], WGS84.ellipsoid
    east = np.radians(first[0] - second[0]) * np.cos(np.radians(lat)) * ellipsoid.normal_radius(lat)
    return np.hypot(east, np.radians(first[1] - second[1]) * ellipsoid.meridian_radius(lat))


def _unbound(crs: Crs) -> Crs:
    """The CRS without its shift; the very same object if it has none."""
    plain = unbound(crs)
    if plain is crs:
        return crs
    info = CrsInfo.of(plain)
    # A PROJ string names no datum. In Türkiye, Hayford's ellipsoid means ED50.
    if info.in_degrees and info.ellipsoid and info.ellipsoid.is_close_to(ED50.ellipsoid):
        return geographic_crs(ED50)
    return info.crs
