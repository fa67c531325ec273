"""What a fit says about itself and its points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..advice import advised
from ..arrays import Array, records
from ..i18n import localized, tr
from ..listing import listed
from ..systems import System
from .blunders import point_tests
from .estimates import Estimate, estimates
from .grids import reprojected
from .plane import fewest_points
from .plausibility import crs_checks, scale_check
from .transformation import Fit

_POOR = 1.0  # metres
_FEW = 6  # degrees of freedom, below which only a gross blunder shows
# A redundancy number under which an observation is poorly checked (Formelsammlung für das
# Vermessungswesen, section 7.5).
_LEAST_REDUNDANCY = 0.1


class FittedPoint(NamedTuple):
    """A common point, in metres in the target system as given. A residual is given less fitted.

    ``error`` is the distance from a fit that was made without the point.
    """

    name: str
    east: float
    north: float
    res_east: float
    res_north: float
    error: float
    status: str  # used, kept, blunder or excluded

    @property
    def used(self) -> bool:
        return self.status in ("used", "kept")

    @property
    def residual(self) -> float:
        return abs(complex(self.res_east, self.res_north))


class FitResult:
    """``fit``, its ``parameters``, all its ``points``, and the ``blunders`` in the order found.

    ``tests`` has each point's blunder test by its name.
    The residuals of a Hausbrandt fit are its similarity's: those that it goes on to interpolate.
    ``start`` has all the points in the fit's source grid, and ``given`` in ``target``.
    """

    def __init__(
        self,
        fit: Fit,
        target: System,
        names: list[str],
        start: Array,
        given: Array,
        blunders: list[str],
        kept: list[str],
        alpha: float,
    ) -> None:
        self.fit, self.target, self.blunders, self.alpha = fit, target, blunders, alpha
        self.parameters: dict[str, Estimate] = estimates(fit.plane)
        residuals = given - reprojected(fit.plane(start), fit.target, target)
        east, north = fit.forward(start.real, start.imag)
        errors = np.abs(given - reprojected(east + 1j * north, fit.target, target))
        is_used = np.isin(names, fit.names)
        errors[is_used] = np.abs(fit.left_out)
        end = reprojected(given, target, fit.target)
        self.tests = dict(zip(names, point_tests(fit.plane, start, end, is_used, alpha)))
        status = dict.fromkeys(names, "excluded") | dict.fromkeys(fit.names, "used")
        status |= dict.fromkeys(kept, "kept") | dict.fromkeys(blunders, "blunder")
        rows = records(
            name=names,
            east=given.real,
            north=given.imag,
            res_east=residuals.real,
            res_north=residuals.imag,
            error=errors,
            status=[status[name] for name in names],
        )
        self.points = [FittedPoint(**row) for row in rows]

    @property
    def warnings(self) -> list[str]:
        """What the user must know before relying on the fit, the gravest first."""
        checks = crs_checks(self.fit) or [scale_check(self.fit)]
        return [*(check.warning for check in checks if check.fails), *self._point_warnings()]

    @property
    def is_weakly_checked(self) -> bool:
        """Whether there are so few points that a blunder may well pass."""
        return self.fit.plane.degrees_of_freedom < _FEW

    @property
    def is_testable(self) -> bool:
        """Whether the used points are enough to test each other."""
        return len(self.fit.names) > fewest_points(self.fit.plane.is_affine)

    @property
    def poorly_checked(self) -> dict[str, float]:
        """The redundancy numbers of the points whose own errors would hardly show in a test."""
        if not self.is_testable:
            return {}
        numbers = zip(self.fit.names, self.fit.plane.redundancy_numbers.tolist())
        return {name: number for name, number in numbers if number < _LEAST_REDUNDANCY}

    def _point_warnings(self) -> Iterator[str]:
        failing = [point for point in self.points if self.tests[point.name].fails]
        if used := [point for point in failing if point.used]:
            yield advised(
                tr(
                    "These points fail the blunder test, yet the fit rests on them: {points}.",
                    points=_with_errors(used),
                ),
                tr("Correct their coordinates, or exclude them."),
            )
        if excluded := [point for point in failing if point.status == "excluded"]:
            yield tr(
                "These points were excluded, and fail the blunder test as check points: {points}.",
                points=_with_errors(excluded),
            )
        errors = {point.name: point.error for point in self.points}
        for name in self.blunders:
            yield tr(
                "{name} was dropped as a blunder: it is {metres} m from the fit of the others.",
                name=name,
                metres=localized(errors[name], ".3f"),
            )
        if unchecked := [name for name in self.fit.names if np.isnan(errors[name])]:
            yield advised(
                tr(
                    "The other points lie in a line, so nothing checks {names}.",
                    names=listed(unchecked),
                ),
                tr("Add a point off that line."),
            )
        if weak := self.poorly_checked:
            yield advised(
                tr(
                    "The other points barely check these, so a blunder in them can pass unseen "
                    "(redundancy under {least}): {points}.",
                    least=localized(_LEAST_REDUNDANCY),
                    points=listed(
                        f"{name} ({localized(number, '.4f')})" for name, number in weak.items()
                    ),
                ),
                tr("Add a common point near each."),
            )
        if self.fit.accuracy > _POOR:
            yield advised(
                tr(
                    "The fit is good to only {metres} m.",
                    metres=localized(self.fit.accuracy, ".1f"),
                ),
                tr("Check the points' names and coordinates, and both CRSs."),
            )


def _with_errors(points: list[FittedPoint]) -> str:
    return listed(
        tr("{name} ({metres} m off)", name=point.name, metres=localized(point.error, ".3f"))
        for point in points
    )
