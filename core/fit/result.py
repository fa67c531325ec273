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
from .transformation import Fit

# Datums differ by tens of ppm. A local grid may also lie at its site's height: 470 ppm at 3,000 m.
_ODD_SCALE, _ODD_LOCAL_SCALE = 200, 1000  # ppm
_ODD_SHIFT = 1000  # metres
_POOR = 1.0  # metres
_FEW = 6  # degrees of freedom, below which only a gross blunder shows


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
        """What the user must know before relying on the fit."""
        return [*self._point_warnings(), *self._parameter_warnings()]

    @property
    def is_weakly_checked(self) -> bool:
        """Whether there are so few points that a blunder may well pass."""
        return self.fit.plane.degrees_of_freedom < _FEW

    def _point_warnings(self) -> Iterator[str]:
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
        if self.fit.accuracy > _POOR:
            yield advised(
                tr(
                    "The fit is good to only {metres} m.",
                    metres=localized(self.fit.accuracy, ".1f"),
                ),
                tr("Check the points' names and coordinates, and both CRSs."),
            )

    def _parameter_warnings(self) -> Iterator[str]:
        plane, is_local = self.fit.plane, self.fit.source is None
        usual = _ODD_LOCAL_SCALE if is_local else _ODD_SCALE
        scales = [one for key, one in self.parameters.items() if key.startswith("scale")]
        worst = max(scales, key=lambda one: abs(one.value))
        if abs(worst.value) > usual + min(2 * worst.deviation, 10 * usual):
            yield advised(
                tr(
                    "The scale, {scale}, is too far from 1 to be a difference of datums.",
                    scale=localized(1 + worst.value / 1e6, ".6f"),
                ),
                tr("Check the units, and that a UTM zone was not taken for a 3° zone."),
            )
        shift = abs(plane.target_centre - plane.source_centre)
        if shift > _ODD_SHIFT and not is_local:
            yield advised(
                tr(
                    "The points move by {km} km, which is more than datums differ. One side "
                    "probably has the wrong zone, and the fit would hide that.",
                    km=localized(shift / 1000, ".1f"),
                ),
                tr("Check both CRSs."),
            )
