"""Telling the user which datum operations were used, and refusing a missing one."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from ...core.advice import advised
from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.fit.labels import fit_advice
from ...core.i18n import localized, tr
from ...core.setting_names import has_setting, setting_name
from ..run_log import RunLog
from .datum_operations import DatumOperation, OperationKind
from .qgis_transform import Operation, QgisTransform
from .systems import CrsInfo, name_of, outside
from .towgs84 import compare_towgs84

_COARSE = 2  # metres


class UnknownShiftError(TekDilimError):
    """No datum shift is known between different ellipsoids."""


@dataclass
class OperationLog:
    """Logs the datum operations of one transformer, from ``source`` to ``target``."""

    source: CrsInfo
    target: CrsInfo
    log: RunLog
    allow_unshifted: bool
    advises: bool = False  # whether there is room to tell of the remedy for a coarse shift
    operations: list[DatumOperation] = field(default_factory=list)  # those used so far
    _compared: bool = False

    def add(self, operation: DatumOperation) -> None:
        self.log.inform(operation.sentence)
        if all(operation.sentence != known.sentence for known in self.operations):
            self.operations.append(operation)

    def record(self, shift: QgisTransform, given: Pair, result: Pair, place: Pair | None) -> None:
        """Log one call of a transform. ``place`` is its points in degrees, if known."""
        for operation, points in shift.attribute(given, result):
            if operation.is_ballpark:
                self._report_missing_shift(shift)
                unshifted = tr("Datum operation: none is known, and none was applied.")
                self.add(DatumOperation(OperationKind.UNSHIFTED, "", math.nan, unshifted))
                continue
            self.add(_described(operation, bool(shift.chosen)))
            if operation.accuracy >= _COARSE and self.advises and not shift.chosen:
                self.log.inform(advised("", fit_advice()))
            if place:
                self._check_suitability(shift, operation, place[0][points], place[1][points])
            if place and not (self._compared or shift.chosen):
                compare_towgs84(shift, given, result, place, self.log)
                self._compared = True

    def _check_suitability(
        self, shift: QgisTransform, used: Operation, lon: Array, lat: Array
    ) -> None:
        if outside(used.bounds, lon, lat, 0.5).any():
            self.log.warn(
                tr(
                    "Some points lie outside the area where “{name}” is valid, so its accuracy "
                    "does not hold for them.",
                    name=used.name,
                )
            )
        # QGIS may take the operation with the widest area: 10 m for ED50 to WGS 84.
        for other in shift.operations:
            if (
                0 <= other.accuracy < used.accuracy
                and outside(other.bounds, lon, lat, 0).mean() < 0.5
            ):
                self.log.warn(
                    advised(
                        tr(
                            "QGIS did not use the more accurate “{name}” ({metres} m).",
                            name=other.name,
                            metres=localized(other.accuracy),
                        ),
                        tr("You can choose it under “Project Properties” ▸ “Transformations”."),
                    )
                )
                break

    def _report_missing_shift(self, shift: QgisTransform) -> None:
        names = {"source": name_of(self.source.crs), "target": name_of(self.target.crs)}
        first, second = self.source.ellipsoid, self.target.ellipsoid
        if first and second and first.is_close_to(second):
            self.log.warn(
                tr(
                    "No datum shift is known from {source} to {target}. Their ellipsoids agree, "
                    "so none was applied; the accuracy is unknown.",
                    **names,
                )
            )
            return
        problem = tr(
            "No datum shift is known from {source} to {target} for these points, and the "
            "ellipsoids differ: without one they can land 100 m or more away.",
            **names,
        )
        for grids in sorted({operation.missing_grids for operation in shift.operations} - {""})[:1]:
            problem = advised(problem, tr("Installing {grids} may provide one.", grids=grids))
        if not self.allow_unshifted:
            remedy = tr(
                "Assign a CRS that names its datum, or choose a transformation under "
                "“Project Properties” ▸ “Transformations”."
            )
            if has_setting("ALLOW_BALLPARK"):
                remedy += " " + tr(
                    "For a rough map only, tick {setting}.", setting=setting_name("ALLOW_BALLPARK")
                )
            raise UnknownShiftError(f"{problem} {remedy}")
        self.log.warn(problem)


def _described(operation: Operation, chosen: bool) -> DatumOperation:
    if operation.accuracy < 0:
        accuracy = tr("accuracy unknown")
    else:
        accuracy = tr("accuracy about {metres} m", metres=localized(operation.accuracy))
    if chosen:
        accuracy += ", " + tr("chosen in the project")
    return DatumOperation(
        kind=OperationKind.CHOSEN_IN_PROJECT if chosen else OperationKind.PUBLISHED,
        name=operation.name,
        accuracy=math.nan if operation.accuracy < 0 else operation.accuracy,
        sentence=tr(
            "Datum operation: {name} ({accuracy}).", name=operation.name, accuracy=accuracy
        ),
    )
