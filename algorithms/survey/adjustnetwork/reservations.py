"""Warnings that the result is less good than its standard deviations say. No test shows these."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isnan
from statistics import median

from ....core.advice import advised, joined
from ....core.fit.labels import fit_advice
from ....core.i18n import localized, tr
from ....core.network.least_squares import Component
from ....core.network.results import Adjustment
from ....core.network.verdicts import AdjustmentVerdict
from ....core.network.wording import degrees_of_freedom
from ....gis.crs.datum_operations import DatumOperation, OperationKind, least_accurate
from .formatting import millimetres

_MUCH_WORSE = 3  # times the points' median semi-major axis
# A σ₀ under its expected range counts from _LOW down, since a large network's range is narrow.
# With few degrees of freedom the range reaches almost to 0, so one under _VERY_LOW always counts.
_LOW, _VERY_LOW = 2 / 3, 1 / 2
_LEAST_FACTOR, _MOST_FACTOR = 1.1, 1000  # that are worth printing


def reservations(result: Adjustment, operations: Sequence[DatumOperation]) -> Iterator[str]:
    """``operations`` are those that changed the known points' datum."""
    points = result.points.values()
    majors = [point.major for point in points if point.major > 0]
    of_heights = [point.sd_height for point in points if point.sd_height > 0]
    if operations:
        yield from _coarse_datum(least_accurate(list(operations)), median(majors or [0.0]))
    stated_major, stated_height = result.stated_sigmas
    yield from _small_sigma0(Component.PLANE, result.plane, max(majors, default=0), stated_major)
    if result.heights:
        printed = max(of_heights, default=0)
        yield from _small_sigma0(Component.HEIGHTS, result.heights, printed, stated_height)


def _coarse_datum(operation: DatumOperation, precision: float) -> Iterator[str]:
    """Warns if the known points' datum operation is much worse than the points' ``precision``."""
    if not (isnan(operation.accuracy) or operation.accuracy > _MUCH_WORSE * precision):
        return
    fact = tr(
        "The known points were brought from another datum ({operation}). The standard deviations, "
        "typically {size} mm, leave that out and hold only relative to the known points. On the "
        "result's datum, the coordinates are no better than that operation.",
        operation=operation.briefly(),
        size=millimetres(precision),
    )
    yield fact if operation.kind is OperationKind.FIT else advised(fact, fit_advice())


def _small_sigma0(
    component: Component, verdict: AdjustmentVerdict, printed: float, stated: float
) -> Iterator[str]:
    """Warns if σ₀ has shrunk the largest standard deviation from ``stated`` to ``printed``."""
    if not verdict.degrees_of_freedom or stated <= _LEAST_FACTOR * printed:
        return
    low, _ = verdict.bounds
    if verdict.sigma0 >= min(max(low, _VERY_LOW), _LOW):
        return
    figures = {"subject": component.label, "sigma0": localized(verdict.sigma0, ".3f")}
    freedom = degrees_of_freedom(verdict.degrees_of_freedom)
    if verdict.sigma0 < low:
        cause = tr(
            "{subject}: the standard deviations are scaled by a σ₀ that is too small ({sigma0}, "
            "with {freedom}), so they may be too good.",
            freedom=freedom,
            **figures,
        )
    else:
        cause = tr(
            "{subject}: the standard deviations are scaled by a small σ₀ that rests on too few "
            "redundant observations ({sigma0}, with {freedom}), so they may be too good.",
            freedom=freedom,
            **figures,
        )
    if stated > _MOST_FACTOR * printed:
        factor = tr("over {number}", number=_MOST_FACTOR)
    else:
        factor = localized(stated / printed, ".1f")
    effect = tr(
        "By the stated accuracy, the largest would be {factor} times as large: {size} mm.",
        factor=factor,
        size=millimetres(stated),
    )
    advice = tr("Check the stated accuracies, or add independent observations.")
    yield advised(joined(cause, effect), advice)
