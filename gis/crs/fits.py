"""A fit in place of the datum shift: which way it goes between two CRSs, and its log."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

import numpy as np

from ...core.advice import advised
from ...core.arrays import Array, Pair
from ...core.datum import Datum
from ...core.fit.checks import FitError
from ...core.fit.grids import on_datum, same_datum
from ...core.fit.labels import model_labels
from ...core.fit.storage import read_fit
from ...core.fit.transformation import Fit
from ...core.i18n import localized, tr
from ...core.setting_names import setting_name
from ...core.systems import System
from ..run_log import RunLog
from .datum_operations import DatumOperation, OperationKind
from .systems import Crs, CrsInfo, crs_of, is_local, name_of, wkt_of

BUILT_IN = 'DERIVINGCONVERSION["Fit on common points"'  # marks the WKT of a CRS with a fit in it
_ON_THE_HULL = 1.0  # metres: the common points themselves lie this near, whichever side is given
_FARTHEST = 20_000  # metres beyond its common points, past which no fit or local grid reaches


class FitDirection(IntEnum):
    """The entries of FIT_DIRECTION."""

    BY_DATUMS = 0
    FORWARD = 1
    BACKWARD = 2


@dataclass(frozen=True)
class ChosenFit:
    """The fit that a run was given."""

    fit: Fit
    name: str
    direction: FitDirection = FitDirection.BY_DATUMS
    is_of_project: bool = False

    @classmethod
    def given(cls, path: Path | None, direction: int = 0) -> ChosenFit | None:
        """By the values of FIT and FIT_DIRECTION."""
        if path is None and direction:
            raise FitError(
                tr(
                    "A direction was chosen, but no fit. Give its file in {setting}.",
                    setting=setting_name("FIT"),
                )
            )
        return None if path is None else cls(read_fit(path), path.name, FitDirection(direction))

    @property
    def ends_on_local_grid(self) -> bool:
        return self.fit.source is None and self.direction == FitDirection.BACKWARD

    def takes_as_local(self, crs: Crs) -> bool:
        """Whether an input is in the fit's local grid: it has no CRS, or the user says so."""
        if self.fit.source is not None or self.ends_on_local_grid:
            return False
        return is_local(crs) or self.direction == FitDirection.FORWARD

    def joins(self, first: Crs, second: Crs) -> bool:
        """Whether two CRSs lie on the fit's two datums, in either order."""
        start, end = self.fit.source, self.fit.target
        orders = (start, end), (end, start)
        return any(lies_on(first, one) and lies_on(second, other) for one, other in orders)

    def is_backward(self, source: Crs, target: Crs) -> bool:
        """Which way the fit leads between two CRSs. Raises ``FitError`` if neither way does."""
        start, end = self.fit.source, self.fit.target
        if (
            self.direction != FitDirection.BACKWARD
            and lies_on(source, start)
            and lies_on(target, end)
        ):
            return False
        if (
            self.direction != FitDirection.FORWARD
            and lies_on(source, end)
            and lies_on(target, start)
        ):
            return True
        raise FitError(self._refusal(source, target))

    def _refusal(self, source: Crs, target: Crs) -> str:
        start, end = self.fit.source, self.fit.target
        if has_fit_built_in(source):
            return tr(
                "The layer is already drawn through a fit: its CRS is {crs}. Give no file in "
                "{setting}, and that one is applied. To use {name} instead, set the layer's CRS "
                "back first.",
                setting=setting_name("FIT"),
                crs=name_of(source),
                name=self.name,
            )
        if self.joins(source, target):
            return tr(
                "The chosen direction takes the fit {name} the wrong way for a run from {source} "
                "to {target}. Set {setting} to “By the datums”.",
                setting=setting_name("FIT_DIRECTION"),
                name=self.name,
                source=name_of(source),
                target=name_of(target),
            )
        for one, other in ((start, end), (end, start)):
            if start is not None and lies_on(source, one) and lies_on(target, one):
                return tr(
                    "The input's CRS, {crs}, is on {datum}, as the target is, so the fit {name} "
                    "would do nothing. Check that CRS first: if the coordinates are on {other}, "
                    "give their {other} CRS. Only if they truly are on {datum}, leave the datum "
                    "fit empty or choose a target on {other}.",
                    crs=name_of(source),
                    datum=datum_name(one),
                    name=self.name,
                    other=datum_name(other),
                )
        problem = tr(
            "The fit {name} is between other datums: it leads from {start} to {end}, but this "
            "run goes from {source} to {target}.",
            name=self.name,
            start=datum_name(start),
            end=datum_name(end),
            source=name_of(source),
            target=name_of(target),
        )
        return f"{problem} {self._remedy(target)}"

    def _remedy(self, target: Crs) -> str:
        if self.fit.source is None and lies_on(target, self.fit.target):
            return tr(
                "If the input is in the local grid in spite of its CRS, set {setting} to "
                "“Forward: from the fit's source”. To go into the local grid, set it to "
                "“Backward: to the fit's source”.",
                setting=setting_name("FIT_DIRECTION"),
            )
        return tr(
            "Check the input's CRS, the target's datum and {setting}. Data on a third datum needs "
            "a run of its own, without this fit.",
            setting=setting_name("FIT_DIRECTION"),
        )

    def operation(self, is_backward: bool) -> DatumOperation:
        return DatumOperation(
            OperationKind.FIT, self.name, self.fit.accuracy, self.summary(is_backward)
        )

    def summary(self, is_backward: bool) -> str:
        fit = self.fit
        start, end = (fit.target, fit.source) if is_backward else (fit.source, fit.target)
        if self.is_of_project:
            title = tr("the project's fit “{name}”", name=self.name)
        else:
            title = tr("the fit {name}", name=self.name)
        return tr(
            "Datum operation: {fit}, from {start} to {end}. {model} on {count} common "
            "points; accuracy about {metres} m (leave-one-out).",
            fit=title,
            start=datum_name(start),
            end=datum_name(end),
            model=model_labels()[fit.model],
            count=len(fit.names),
            metres=localized(fit.accuracy, ".3f"),
        )


class FitOperation:
    """A fit on the way between two CRSs. ``source`` and ``target`` are the grids that it joins."""

    def __init__(self, chosen: ChosenFit, source: Crs, target: Crs, log: RunLog) -> None:
        self._chosen, self._log = chosen, log
        self._is_backward = chosen.is_backward(source, target)
        self._reported = _ON_THE_HULL / 2
        grids = chosen.fit.source, chosen.fit.target
        start, end = grids[::-1] if self._is_backward else grids
        self.source, self.target = _grid_beside(source, start), _grid_beside(target, end)
        self.operation = chosen.operation(self._is_backward)

    def __call__(self, east: Array, north: Array) -> Pair:
        fit = self._chosen.fit
        moved = fit.inverse(east, north) if self._is_backward else fit.forward(east, north)
        in_source = moved if self._is_backward else (east, north)
        if self._chosen.is_of_project and fit.source is None and not self._is_backward:
            self._refuse_other_grid(east, north)
        self._warn_outside_hull(*in_source)
        return moved

    def _refuse_other_grid(self, east: Array, north: Array) -> None:
        """Nobody said that this input is local: it may only have lost its CRS."""
        distances = self._chosen.fit.hull.distance(east, north)
        distances = distances[np.isfinite(distances)]
        if distances.size and distances.min() > _FARTHEST:
            raise FitError(
                tr(
                    "The input has no CRS, and lies {km} km from the common points of the "
                    "project's local grid, so it is not taken to be in that grid. Set the CRS "
                    "that it was made in.",
                    km=localized(distances.min() / 1000, ".0f"),
                )
            )

    def _warn_outside_hull(self, east: Array, north: Array) -> None:
        """Warn again only for points twice as far out, so that the log stays short."""
        farthest = float(self._chosen.fit.hull.distance(east, north).max(initial=0))
        if farthest > 2 * self._reported:
            self._reported = farthest
            self.operation = self.operation._replace(accuracy=np.nan, is_extrapolated=True)
            self._log.warn(outside_hull(self._chosen.name, farthest))


def outside_hull(name: str, metres: float) -> str:
    if metres > _FARTHEST:
        return advised(
            tr(
                "Some of the data lies {km} km or more outside the hull of the common points of "
                "“{name}”. The fit does not hold there, and may be worse than EPSG's shift.",
                name=name,
                km=localized(metres // 1000, ".0f"),
            ),
            tr("Check that the fit and the data were given the right zones."),
        )
    return tr(
        "Some features lie outside the hull of the common points of {name}, by {metres} m or "
        "more. The fit's accuracy does not hold there: add common points around them.",
        name=name,
        metres=localized(metres // 1, ".0f"),
    )


def has_fit_built_in(crs: Crs) -> bool:
    """Whether it is the CRS of a layer that is drawn through a fit."""
    return BUILT_IN in wkt_of(crs)


def lies_on(crs: Crs, grid: System | None) -> bool:
    """Whether a CRS is on the datum of a fit's grid, or both are local."""
    if grid is None or is_local(crs):
        return grid is None and is_local(crs)
    datum = CrsInfo.of(crs).datum
    return datum is not None and same_datum(datum, grid.datum)


def datum_name(grid: System | None) -> str:
    return tr("local grid") if grid is None else _name(grid.datum)


def _name(datum: Datum) -> str:
    return datum.frame if datum.name.lower() == "unknown" else datum.name


def _grid_beside(crs: Crs, grid: System | None) -> Crs:
    """The grid on the datum as that CRS spells it, so that PROJ sees no shift between the two."""
    datum = CrsInfo.of(crs).datum
    return Crs() if grid is None or datum is None else crs_of(on_datum(grid, datum))
