"""A datum operation that the user chose in the project's properties, under Transformations."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsCoordinateTransformContext

from ...core.arrays import Array, Pair
from .operation_log import OperationLog
from .qgis_transform import QgisTransform
from .systems import Crs, CrsInfo, geographic_crs


@dataclass(frozen=True)
class ProjectOperation:
    """Applies the chosen operation between the two CRSs that it was chosen for, and logs it."""

    shift: QgisTransform
    operation_log: OperationLog

    def __call__(self, x: Array, y: Array) -> Pair:
        shifted = self.shift(x, y)
        self.operation_log.record(self.shift, (x, y), shifted, place=None)
        return shifted


def chosen_in_project(
    source: Crs, target: Crs, context: QgsCoordinateTransformContext
) -> QgisTransform | None:
    """The project's transformation between these CRSs, or else between their datums."""
    if context.calculateCoordinateOperation(source, target):
        return QgisTransform(source, target, context)
    source_datum, target_datum = CrsInfo.of(source).datum, CrsInfo.of(target).datum
    if source_datum is None or target_datum is None or source_datum == target_datum:
        return None
    # A choice made for one zone may be a local fit, so it must name this source, this target
    # or a whole datum.
    codes = {code for pair in context.coordinateOperations() for code in pair if code}
    listed = [Crs(code) for code in sorted(codes)]
    on_source_datum = [crs for crs in listed if CrsInfo.of(crs).datum == source_datum]
    on_target_datum = [crs for crs in listed if CrsInfo.of(crs).datum == target_datum]
    starts = [source, geographic_crs(source_datum)]
    ends = [target, geographic_crs(target_datum), *on_target_datum]
    pairs = [(start, end) for start in starts for end in ends]
    pairs += [(start, target) for start in on_source_datum]
    for start, end in pairs:
        if context.calculateCoordinateOperation(start, end):
            return QgisTransform(start, end, context)
    return None
