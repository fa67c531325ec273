"""A fit's outcome in sentences, for both the log and the report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....core.advice import advised
from ....core.fit.estimates import Estimate
from ....core.fit.labels import model_labels
from ....core.fit.plausibility import Check, crs_checks
from ....core.fit.result import FitResult, FittedPoint
from ....core.i18n import localized, tr
from ....core.labels import system_name
from ....core.listing import listed
from ....core.setting_names import setting_name
from ....gis.run_log import RunLog


class FitSummary(NamedTuple):
    """``limit`` is the largest residual that the user accepts, in metres."""

    result: FitResult
    limit: float | None
    against_shift: Check | None  # None where no shift is published

    def write_to(self, log: RunLog) -> None:
        for sentence in [self.grids, *self.findings]:
            log.inform(sentence)
        for label, value, deviation, meaning in self.parameters:
            log.inform(f"{label}: {value} ± {deviation} ({meaning})")
        for warning in self._warnings():
            log.warn(warning)
        if self.result.blunders:
            log.inform(
                tr(
                    "Check the dropped points. To use one anyway, name it in {setting}.",
                    setting=setting_name("KEEP"),
                )
            )

    def _warnings(self) -> Iterator[str]:
        """What fails the fit comes first, so that many dropped points cannot bury it."""
        metres = localized(self.limit or 0)
        if self.beyond_limit:
            yield tr(
                "These residuals exceed the limit of {metres} m: {names}.",
                metres=metres,
                names=listed(self.beyond_limit),
            )
        yield from self.result.warnings
        if self.excluded_beyond_limit:
            yield tr(
                "These points were excluded, and exceed the limit of {metres} m as check points: "
                "{names}.",
                metres=metres,
                names=listed(self.excluded_beyond_limit),
            )

    @property
    def checks(self) -> list[Check]:
        """The checks whose failure means a wrong CRS."""
        published = [] if self.against_shift is None else [self.against_shift]
        return [*published, *crs_checks(self.result.fit)]

    @property
    def largest_residual(self) -> float:
        return max(point.residual for point in self.result.points if point.used)

    @property
    def beyond_limit(self) -> list[str]:
        return self._over_limit(point for point in self.result.points if point.used)

    @property
    def excluded_beyond_limit(self) -> list[str]:
        return self._over_limit(self._excluded)

    @property
    def _excluded(self) -> list[FittedPoint]:
        return [point for point in self.result.points if point.status == "excluded"]

    def _over_limit(self, points: Iterable[FittedPoint]) -> list[str]:
        return [point.name for point in points if self.limit and point.residual > self.limit]

    @property
    def grids(self) -> str:
        fit = self.result.fit
        return tr(
            "The parameters lead from {source} to {target}.",
            source=system_name(fit.source.name) if fit.source else tr("the local grid"),
            target=system_name(fit.target.name),
        )

    @property
    def findings(self) -> list[str]:
        result, fit = self.result, self.result.fit
        found = [
            tr(
                "{model}, on {used} of {count} common points. σ₀ is {sigma} m, with {freedom} "
                "degrees of freedom.",
                model=model_labels()[fit.model],
                used=len(fit.names),
                count=len(result.points),
                sigma=localized(fit.sigma0, ".4f"),
                freedom=fit.plane.degrees_of_freedom,
            ),
            tr(
                "Among the common points, the fit is good to about {metres} m: the root mean "
                "square of their leave-one-out errors.",
                metres=localized(fit.accuracy, ".3f"),
            ),
        ]
        if not result.alpha:
            found.append(tr("The blunder test was turned off."))
        elif not result.is_testable:
            untested = tr(
                "The used points are too few to test each other, so a blunder can pass unseen. "
                "They are untested: {names}.",
                names=listed(fit.names),
            )
            found.append(advised(untested, tr("Add more if you can.")))
        elif result.is_weakly_checked:
            found.append(
                advised(
                    tr("With so few points, a blunder can pass unseen."), tr("Add more if you can.")
                )
            )
        elif not result.blunders:
            found.append(tr("No point was dropped as a blunder."))
        if self._excluded:
            names = listed(point.name for point in self._excluded)
            found.append(tr("Excluded at the user's wish: {names}.", names=names))
        distortion = result.parameters.get("distortion")
        if distortion is not None and not distortion.is_significant:
            found.append(tr("The affine fit is not significantly better than a similarity."))
        if not self.limit:
            found.append(
                tr(
                    "No limit for residuals was given, so their size was not judged. The largest "
                    "of a used point is {metres} m.",
                    metres=localized(self.largest_residual, ".4f"),
                )
            )
        elif not self.beyond_limit:
            metres = localized(self.limit)
            found.append(
                tr("Every used residual is within the limit of {metres} m.", metres=metres)
            )
        return found

    @property
    def parameters(self) -> list[tuple[str, str, str, str]]:
        """Each one's name, value, standard deviation and significance."""
        labels = {
            "shift_east": tr("Shift of the centroid, east"),
            "shift_north": tr("Shift of the centroid, north"),
            "scale": tr("Scale less 1"),
            "rotation": tr("Rotation, clockwise"),
            "scale_east": tr("Scale less 1, east axis"),
            "rotation_east": tr("Rotation, east axis"),
            "scale_north": tr("Scale less 1, north axis"),
            "rotation_north": tr("Rotation, north axis"),
            "distortion": tr("Departure from a similarity"),
        }
        return [_row(labels[key], one) for key, one in self.result.parameters.items()]


def _row(label: str, estimate: Estimate) -> tuple[str, str, str, str]:
    form = ".4f" if estimate.unit == "m" else ".3f"
    return (
        f"{label} ({estimate.unit})",
        localized(estimate.value, form),
        localized(estimate.deviation, form),
        tr("significant") if estimate.is_significant else tr("not significant"),
    )
