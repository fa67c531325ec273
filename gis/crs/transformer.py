"""Coordinates from any CRS to any other, as a chain of steps."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from qgis.core import QgsCoordinateTransformContext

from ...core.advice import advised
from ...core.arrays import Array, Numbers, Pair
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.zones import zone_of_system
from ..run_log import RunLog
from .datum_operations import DatumOperation, OperationKind
from .default_operation import DefaultOperation
from .fits import FitOperation, has_fit_built_in
from .operation_log import OperationLog
from .project_operation import ProjectOperation, chosen_in_project
from .systems import Crs, CrsInfo, name_of, same_grid

_DEGREE_EAST = 91_000  # metres, on Türkiye's southern coast

Step = Callable[[Array, Array], Pair]


class Transformer:
    """A callable from x and y in the source CRS to the target's, with NaN where it fails.

    The datum changes in one of three ways: through ``fit``, whose ends are on the two CRSs'
    datums; else by the transformation chosen in the project; else by QGIS's default.

    Without a fit, the result is QGIS's own, with two exceptions: ITRF96 counts as TUREF, and where
    no datum shift is known between different ellipsoids it raises, unless ``allow_unshifted`` is
    set. ``log`` gathers what a user who signs for the result must know. With ``advises``, that
    includes better choices that the user could make.
    """

    def __init__(
        self,
        source: Crs,
        target: Crs,
        context: QgsCoordinateTransformContext,
        *,
        allow_unshifted: bool = False,
        log: RunLog | None = None,
        fit: FitOperation | None = None,
        advises: bool = False,
    ) -> None:
        if fit is None and not (source.isValid() and target.isValid()):
            raise TekDilimError(
                tr("There is no CRS to transform with. Assign the right one first.")
            )
        self.log = RunLog() if log is None else log
        self.source, self.target = _read_end(source, self.log), _read_end(target, self.log)
        operation_log = OperationLog(self.source, self.target, self.log, allow_unshifted, advises)
        self.stated_source, self.stated_target = source, target
        self._operation_log, self._fit = operation_log, fit
        if has_fit_built_in(source):
            built_in = tr("Datum operation: the fit that is built into the layer's CRS.")
            operation_log.add(
                DatumOperation(OperationKind.FIT, name_of(source), math.nan, built_in)
            )
        self._steps: list[Step]
        if fit is not None:
            operation_log.add(fit.operation)
            self._steps = _steps_through_fit(source, fit, target, self.log)
        elif chosen := chosen_in_project(source, target, context):
            defaults = QgsCoordinateTransformContext()
            self._steps = [
                Transformer(source, chosen.source, defaults),
                ProjectOperation(chosen, operation_log),
                Transformer(chosen.target, target, defaults),
            ]
        else:
            self._steps = [DefaultOperation(self.source, self.target, self.log, operation_log)]
        self._zone_eastings = _eastings_near_zone(self.target) if advises else None

    @property
    def operations(self) -> list[DatumOperation]:
        """Those that the points so far have taken, each with the accuracy that holds for them."""
        fit = self._fit
        return [
            fit.operation if fit and one.sentence == fit.operation.sentence else one
            for one in self._operation_log.operations
        ]

    def __call__(self, x: Numbers, y: Numbers) -> Pair:
        points = np.array(x, dtype=float, ndmin=1), np.array(y, dtype=float, ndmin=1)
        for step in self._steps:
            points = step(*points)
        self._warn_if_far_from_zone(points[0])
        return points

    def _warn_if_far_from_zone(self, east: Array) -> None:
        if self._zone_eastings is None:
            return
        least, most = self._zone_eastings
        if ((east < least) | (east > most)).any():
            self._zone_eastings = None  # once is enough
            self.log.warn(
                advised(
                    tr(
                        "Some points lie more than a zone away from {crs}, where its scale error "
                        "is large.",
                        crs=name_of(self.target.crs),
                    ),
                    tr("Choose their own zone, or a country-wide system."),
                )
            )


def _read_end(crs: Crs, log: RunLog) -> CrsInfo:
    """The facts of a source or target CRS, which must not be geocentric."""
    end = CrsInfo.of(crs)
    if end.is_geocentric:
        raise TekDilimError(
            tr(
                "{crs} is geocentric, and two of its three coordinates do not fix a point. Use a "
                "geographic or projected CRS.",
                crs=name_of(crs),
            )
        )
    if end.was_itrf96:
        log.inform(tr("{crs} is on ITRF96, taken as TUREF.", crs=name_of(crs)))
    return end


def _steps_through_fit(source: Crs, fit: FitOperation, target: Crs, log: RunLog) -> list[Step]:
    """To the fit's grid, through the fit, and on. Only the fit tells of the datum."""
    onward = _within_datum(fit.target, target, log)
    if onward and same_grid(source, fit.source):
        return [fit, *onward]  # one projection is enough to turn away points that are no place
    return [*_within_datum(source, fit.source, log), fit, *onward]


def _within_datum(start: Crs, end: Crs, log: RunLog) -> list[Step]:
    """The step between two CRSs on one datum. A local grid needs none."""
    if not start.isValid():
        return []
    warnings_only = RunLog(on_warning=log.warn)
    transformer = Transformer(start, end, QgsCoordinateTransformContext(), log=warnings_only)
    if not transformer.source.shares_datum_with(transformer.target):
        raise TekDilimError(
            tr(
                "{crs} cannot be joined to the fit without a datum shift. Assign the zone's "
                "EPSG CRS.",
                crs=name_of(start),
            )
        )
    return [transformer]


def _eastings_near_zone(target: CrsInfo) -> tuple[float, float] | None:
    """If the target is a zone: the eastings between which it and its two neighbours lie."""
    zone = zone_of_system(target.system) if target.system else None
    if target.system is None or zone is None:
        return None
    reach = 1.5 * zone.width * _DEGREE_EAST
    return target.system.x_0 - reach, target.system.x_0 + reach
