"""QGIS's own transform on whole arrays, and which datum operation it really used."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from qgis.core import (
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDatumTransform,
    QgsRectangle,
)

from ...core.arrays import Array, Pair
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..geometry.wkb import line_coordinates, line_through
from .systems import Crs, name_of

_BALLPARK = "ballpark geo"  # how PROJ's names for no shift begin


@dataclass(frozen=True)
class Operation:
    """One way from a CRS to another."""

    name: str
    accuracy: float  # metres; negative if unknown
    pipeline: str = ""
    bounds: QgsRectangle | None = None  # where it is valid, in degrees
    missing_grids: str = ""

    @property
    def is_ballpark(self) -> bool:
        """Whether PROJ, knowing no datum shift, leaves longitude and latitude as they are."""
        return _BALLPARK in self.name.lower()


class QgisTransform:
    """From one CRS to another through QGIS. Points that it cannot transform come back as NaN."""

    def __init__(self, source: Crs, target: Crs, context: QgsCoordinateTransformContext) -> None:
        self.source, self.target = source, target
        self._transform = _strict(QgsCoordinateTransform(source, target, context))
        self.chosen: str = context.calculateCoordinateOperation(source, target)
        self._single: dict[str, QgsCoordinateTransform] = {}
        if not self._transform.isValid():
            message = tr(
                "QGIS has no transformation from {source} to {target}. Check both CRSs, and any "
                "transformation chosen in the project.",
                source=name_of(source),
                target=name_of(target),
            )
            raise TekDilimError(message)

    def __call__(self, x: Array, y: Array) -> Pair:
        return _apply(self._transform, x, y)

    @cached_property
    def operations(self) -> list[Operation]:
        """Those that PROJ knows, most accurate first; or the one that the project names."""
        known = [
            Operation(
                _datum_steps(details),
                details.accuracy,
                details.proj,
                details.bounds,
                ", ".join(grid.shortName for grid in details.grids if not grid.isAvailable),
            )
            for details in QgsDatumTransform.operations(self.source, self.target)
        ]
        if self.chosen:
            named = [operation for operation in known if operation.pipeline == self.chosen]
            return named[:1] or [Operation(self.chosen, -1)]
        return sorted(known, key=lambda known: (known.accuracy < 0, known.accuracy))

    def attribute(self, given: Pair, result: Pair) -> list[tuple[Operation, Array]]:
        """Each operation that produced some of the result, with the indices of its points.

        Some versions of QGIS let PROJ pick an operation for each point, and cannot say which.
        So the candidates are run in turn, and compared with what came out.
        """
        left = np.flatnonzero(np.isfinite(result[0]))
        candidates = [operation for operation in self.operations if not operation.missing_grids]
        if len(self.operations) == len(candidates) == 1:
            return [(candidates[0], left)] if left.size else []
        found = []
        for operation in candidates:
            if not left.size:
                break
            x, y = self.by(operation, given[0][left], given[1][left])
            same = np.hypot(x - result[0][left], y - result[1][left]) <= tolerance(self.target)
            if same.any():
                found.append((operation, left[same]))
                left = left[~same]
        if left.size:  # where a grid is missing, PROJ's way out is to shift nothing
            lacks_grid = len(candidates) < len(self.operations)
            found.append((Operation(_BALLPARK if lacks_grid else tr("not identified"), -1), left))
        return found

    def by(self, operation: Operation, x: Array, y: Array) -> Pair:
        """The points by one operation, whichever QGIS would choose."""
        if operation.pipeline not in self._single:
            context = QgsCoordinateTransformContext()
            context.addCoordinateOperation(self.source, self.target, operation.pipeline, False)
            transform = QgsCoordinateTransform(self.source, self.target, context)
            self._single[operation.pipeline] = _strict(transform)
        return _apply(self._single[operation.pipeline], x, y)


def tolerance(crs: Crs) -> float:
    """About 0.01 mm in a CRS's units: closer results count as the same."""
    return 1e-10 if crs.isGeographic() else 1e-5


def _strict(transform: QgsCoordinateTransform) -> QgsCoordinateTransform:
    # By default one bad point makes QGIS redo the whole call with no datum shift at all.
    transform.setAllowFallbackTransforms(False)
    transform.disableFallbackOperationHandler(True)
    return transform


def _apply(transform: QgsCoordinateTransform, x: Array, y: Array) -> Pair:
    new_x, new_y = np.full((2, len(x)), np.nan)
    pending = [np.flatnonzero(np.isfinite(x) & np.isfinite(y))]
    while pending:
        indices = pending.pop()
        if not indices.size:
            continue
        line = line_through(x[indices], y[indices])
        try:
            line.transform(transform)
        except QgsCsException:  # it names no point, so halve until the bad ones stand alone
            if indices.size > 1:
                pending += np.array_split(indices, 2)
        else:
            new_x[indices], new_y[indices] = line_coordinates(line)
    failed = ~(np.isfinite(new_x) & np.isfinite(new_y))
    new_x[failed] = new_y[failed] = np.nan
    return new_x, new_y


def _datum_steps(details: QgsDatumTransform.TransformDetails) -> str:
    """An operation's name without its projections and axis swaps."""
    steps = [step for step in details.name.split(" + ") if re.search(r" to |Ballpark", step)]
    return " + ".join(steps) or details.name
