"""The verdict that opens an adjustment's report."""

from __future__ import annotations

from collections.abc import Iterator
from math import isfinite

from ....core.i18n import MISSING, localized, tr
from ....core.network.least_squares import Component
from ....core.network.observations import HEIGHT_DIFFERENCE, KINDS, LEVELLED
from ....core.network.results import AdjustedObservation, Adjustment
from ....core.network.verdicts import AdjustmentVerdict
from ....gis.crs.datum_operations import DatumOperation
from ...report.verdict import Criterion, Outcome, Verdict

HEIGHT_KINDS = (KINDS[HEIGHT_DIFFERENCE], KINDS[LEVELLED])


def verdict_of(
    result: Adjustment, operations: list[DatumOperation], log_warnings: list[str]
) -> Verdict:
    """Side shots are usual. But tests that check no new point at all say little."""
    findings = [*result.conclusions, *(operation.sentence for operation in operations)]
    warnings = [*result.warnings, *log_warnings]
    new = [point for point in result.points.values() if not point.is_known]
    if unchecked := sum(not point.is_checked for point in new):
        sentence = tr(
            "New points that rest on an unchecked observation, marked * below: {unchecked} of "
            "{count}.",
            unchecked=unchecked,
            count=len(new),
        )
        (warnings if unchecked == len(new) else findings).append(sentence)
    return Verdict.of_tests(list(_criteria(result)), findings, warnings)


def _criteria(result: Adjustment) -> Iterator[Criterion]:
    """The tests of the positions and the heights, then of the known points and the traverses."""
    if result.plane.count:
        of_plane = [one for one in result.observations if one.kind not in HEIGHT_KINDS]
        yield from _of_component(Component.PLANE, result.plane, of_plane)
    if result.heights:
        of_heights = [one for one in result.observations if one.kind in HEIGHT_KINDS]
        yield from _of_component(Component.HEIGHTS, result.heights, of_heights)
    if result.control_fits is not None:
        outcome = Outcome.of(fails=not result.control_fits)
        yield Criterion(tr("Known points against the free network"), MISSING, MISSING, outcome)
    if result.traverses:
        exceeding = sum(traverse.exceeds for traverse in result.traverses)
        is_complete = all(traverse.is_oriented_at_both_ends for traverse in result.traverses)
        passed = Outcome.PASSED if is_complete else Outcome.DOUBTFUL
        yield Criterion(
            tr("Traverses over a closure limit, out of {count}", count=len(result.traverses)),
            str(exceeding),
            "0",
            Outcome.FAILED if exceeding else passed,
        )


def _of_component(
    component: Component, verdict: AdjustmentVerdict, observations: list[AdjustedObservation]
) -> Iterator[Criterion]:
    subject = component.label
    global_test = tr("{subject}: global test of σ₀", subject=subject)
    is_too_large = verdict.sigma0 > verdict.bounds[1]
    if verdict.degrees_of_freedom:
        sigma0, limit = (localized(one, ".3f") for one in (verdict.sigma0, verdict.bounds[1]))
        yield Criterion(global_test, sigma0, f"≤ {limit}", Outcome.of(fails=is_too_large))
    else:
        yield Criterion(global_test, MISSING, MISSING, Outcome.UNTESTED)
    any_fails = any(one.fails for one in observations)
    if values := [abs(one.test) for one in observations if isfinite(one.test)]:
        yield Criterion(
            tr("{subject}: largest test value of an observation", subject=subject),
            localized(max(values), ".2f"),
            f"≤ {localized(verdict.critical, '.2f')}",
            Outcome.of(fails=any_fails),
        )
    if not (verdict.is_sound or is_too_large or any_fails):
        name = tr("{subject}: known coordinates against their standard deviations", subject=subject)
        yield Criterion(name, MISSING, MISSING, Outcome.FAILED)
