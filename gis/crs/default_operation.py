"""The way between two CRSs that QGIS would take, with the core doing the projections."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.advice import advised
from ...core.arrays import Array, Pair
from ...core.i18n import tr
from ..run_log import RunLog
from .datum_operations import DatumOperation, OperationKind
from .operation_log import OperationLog
from .qgis_transform import QgisTransform, tolerance
from .systems import Crs, CrsInfo, geographic_crs, name_of, outside

_SAMPLE = 16  # points of each call that are checked against QGIS, besides the outermost four
_BEYOND_ANY_MAP = 1e9  # PROJ would put such a Mercator northing on the pole
_SEAM_WIDTH = 1e-5  # degrees to each side; PROJ's fault reaches 6e-6
_STRAY_MARGIN = 5.0  # degrees beyond a CRS's area of use, well past any overlap of zones


class DefaultOperation:
    """The core unprojects, QGIS shifts the datum, and the core projects.

    A sample of each call is compared with QGIS's own transform of the whole way. Where the two
    differ, QGIS's result is the one that is returned.
    """

    def __init__(
        self, source: CrsInfo, target: CrsInfo, log: RunLog, operation_log: OperationLog
    ) -> None:
        self._source, self._target = source, target
        self._log, self._operation_log = log, operation_log
        self._area_of_use = source.crs.bounds()
        self._same_datum = source.shares_datum_with(target)
        defaults = QgsCoordinateTransformContext()
        self._whole_way = QgisTransform(source.crs, target.crs, defaults)
        self._datum_shift: QgisTransform | None = None
        if not (self._same_datum and _core_handles(source) and _core_handles(target)):
            self._datum_shift = QgisTransform(
                _handover_crs(source), _handover_crs(target), defaults
            )
        self._is_confirmed = False  # whether QGIS need not be asked again
        if self._same_datum and source.datum is not None:
            name = source.datum.name
            sentence = tr("Datum operation: none, both are on {datum} (exact).", datum=name)
            operation_log.add(DatumOperation(OperationKind.NONE, name, 0.0, sentence))

    def __call__(self, x: Array, y: Array) -> Pair:
        source, target = self._source, self._target
        unprojected = self._unproject(x, y)
        shifted = self._datum_shift(*unprojected) if self._datum_shift else unprojected
        if source.system and source.system == target.system:
            is_valid = np.isfinite(unprojected[0])
            return np.where(is_valid, x, np.nan), np.where(is_valid, y, np.nan)
        result = target.system.forward(*shifted) if target.system else shifted

        in_degrees = None
        if _core_handles(source):
            in_degrees = unprojected
        elif _core_handles(target):
            in_degrees = shifted
        comparable = self._off_the_seam(shifted[0], result[0]), result[1]
        if self._is_confirmed or self._agrees_with_qgis((x, y), comparable):
            if self._datum_shift:
                self._record(self._datum_shift, unprojected, shifted, in_degrees)
            return result
        # QGIS weighs operations by both CRSs' areas, so it may choose another for the whole way.
        result = self._whole_way(np.where(np.isfinite(comparable[0]), x, np.nan), y)
        self._record(self._whole_way, (x, y), result, in_degrees)
        return result

    def _unproject(self, x: Array, y: Array) -> Pair:
        """Longitude and latitude if the core can read the source; otherwise the input."""
        if self._source.system:
            x, y = self._source.system.inverse(x, y)
        elif self._source.in_degrees:
            on_earth = (np.abs(x) <= 360) & (np.abs(y) <= 90)
            x, y = np.where(on_earth, x, np.nan), np.where(on_earth, y, np.nan)
        else:
            return np.where(np.fmax(np.abs(x), np.abs(y)) < _BEYOND_ANY_MAP, x, np.nan), y
        if outside(self._area_of_use, x, y, _STRAY_MARGIN).any():
            self._log.warn(
                advised(
                    tr(
                        "Some coordinates lie far outside the area of {crs}.",
                        crs=name_of(self._source.crs),
                    ),
                    tr("Check that they belong to that CRS."),
                )
            )
        return x, y

    def _off_the_seam(self, lon: Array, east: Array) -> Array:
        """The eastings, with NaN where QGIS's own are wrong and so are no check or substitute."""
        seam = self._target.system.mapping.proj_seam if self._target.system else None
        return east if seam is None else np.where(np.abs(lon - seam) < _SEAM_WIDTH, np.nan, east)

    def _agrees_with_qgis(self, given: Pair, result: Pair) -> bool:
        valid = np.flatnonzero(np.isfinite(result[0]))
        if not valid.size:
            return True
        x, y = given if valid.size == len(given[0]) else (given[0][valid], given[1][valid])
        spread = np.arange(0, valid.size, max(valid.size // _SAMPLE, 1))
        sample = valid[np.append(spread, [x.argmin(), x.argmax(), y.argmin(), y.argmax()])]
        qgis_x, qgis_y = self._whole_way(given[0][sample], given[1][sample])
        apart = np.hypot(qgis_x - result[0][sample], qgis_y - result[1][sample])
        agrees = not (apart > tolerance(self._target.crs)).any()
        # Without a datum shift nothing varies by place, so one check of both CRSs' reading will do.
        self._is_confirmed = agrees and self._datum_shift is None
        return agrees

    def _record(
        self, shift: QgisTransform, given: Pair, result: Pair, in_degrees: Pair | None
    ) -> None:
        if not (self._same_datum or shift.source == shift.target):
            self._operation_log.record(shift, given, result, in_degrees)


def _core_handles(end: CrsInfo) -> bool:
    return end.system is not None or end.in_degrees


def _handover_crs(end: CrsInfo) -> Crs:
    """Where the core's work ends and QGIS's begins."""
    return geographic_crs(end.system.datum) if end.system else end.crs
