"""A fit's report: all that a checker needs to repeat it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isfinite, nan

import numpy as np

from ....core.fit.blunders import FINEST
from ....core.fit.estimates import SIGNIFICANCE
from ....core.fit.grids import reprojected
from ....core.fit.labels import model_labels, status_labels
from ....core.fit.result import FitResult, FittedPoint
from ....core.fit.transformation import Fit
from ....core.i18n import MISSING, localized, tr
from ....core.labels import system_name
from ....gis.crs.systems import name_of
from ...report.markup import Markup, table, tag
from ...report.template import proj_text, report
from ...report.verdict import Criterion, Outcome, Verdict
from .point_sets import MatchedPoints
from .sketch import fit_sketch
from .summary import FitSummary


def fit_page(
    name: str,
    common: MatchedPoints,
    summary: FitSummary,
    notes: Sequence[str],
    warnings: Sequence[str],
) -> str:
    """``name`` is what results will call the fit. ``notes`` are what the log said of the points."""
    result = summary.result
    titles = [tr("Parameter"), tr("Value"), tr("Standard deviation"), tr("Test")]
    body = [
        tag("h2", tr("Parameters")),
        tag("p", summary.grids),
        table(titles, summary.parameters, 1),
        *_formula(result.fit),
        fit_sketch(result),
        _residuals(summary),
        tag("h2", tr("Common points")),
        _coordinates(common),
        *_in_grids_of_fit(common, result.fit),
    ]
    return report(
        tr("Datum fit on common points"),
        _verdict(summary, notes, warnings),
        inputs=[(tr("Name of the fit"), name), *_inputs(common, result.fit)],
        body=body,
        last_section=[tag("h2", tr("Method")), *(tag("p", text) for text in _method(result))],
    )


def _verdict(summary: FitSummary, notes: Sequence[str], warnings: Sequence[str]) -> Verdict:
    """A CRS check can fail a fit, but cannot pass one whose points are untested."""
    criteria = list(_point_criteria(summary))
    is_tested = any(one.outcome is not Outcome.UNTESTED for one in criteria)
    criteria += [
        Criterion(
            check.name,
            localized(check.value, ".1f"),
            f"≤ {localized(check.limit, '.1f')}",
            Outcome.of(fails=check.fails),
        )
        for check in summary.checks
        if is_tested or check.fails
    ]
    verdict = Verdict.of_tests(criteria, [*summary.findings, *notes], warnings)
    if verdict.outcome is Outcome.UNTESTED and summary.result.blunders:
        return verdict._replace(headline=tr("The remaining points are NOT TESTED"))
    return verdict


def _point_criteria(summary: FitSummary) -> Iterator[Criterion]:
    """The tests of the points that the fit rests on. They all have one critical value."""
    result = summary.result
    tests = [result.tests[name] for name in result.fit.names]
    largest = max((test.value for test in tests if isfinite(test.value)), default=nan)
    critical = tests[0].critical
    if not isfinite(critical):
        outcome = Outcome.UNTESTED
    elif largest > critical:
        outcome = Outcome.FAILED
    elif result.is_weakly_checked or result.poorly_checked:
        outcome = Outcome.DOUBTFUL
    else:
        outcome = Outcome.PASSED
    yield Criterion(
        tr("Largest test value of a used point"),
        localized(largest, ".2f"),
        f"≤ {localized(critical, '.2f')}" if isfinite(critical) else MISSING,
        outcome,
    )
    if summary.limit:
        yield Criterion(
            tr("Largest residual of a used point (m)"),
            localized(summary.largest_residual, ".4f"),
            f"≤ {localized(summary.limit, '.4f')}",
            Outcome.of(fails=bool(summary.beyond_limit)),
        )


def _inputs(common: MatchedPoints, fit: Fit) -> Iterator[tuple[str, str]]:
    yield tr("Points in the source"), common.source.origin
    yield tr("Points in the target"), common.target.origin
    yield tr("Model"), model_labels()[fit.model]
    for label, grid in (
        (tr("Source grid of the parameters"), fit.source),
        (tr("Target grid of the parameters"), fit.target),
    ):
        if grid is not None:
            yield label, tag("div", tag("div", system_name(grid.name)), proj_text(grid.to_proj()))


def _formula(fit: Fit) -> list[Markup]:
    """In lines that are short enough for A4, whatever the coordinates."""
    start, end = fit.plane.source_centre, fit.plane.target_centre
    lines = [
        f"Δ{axis} = {axis} {_signed(-centre, '.4f')}"
        for axis, centre in zip("YX", (start.real, start.imag))
    ]
    centres = [localized(centre, ".4f") for centre in (end.real, end.imag)]
    lines += [
        f"{axis}′ = {centre.rjust(max(map(len, centres)))} "
        f"{_signed(of_east, '.12f')} · ΔY {_signed(of_north, '.12f')} · ΔX"
        for axis, centre, (of_east, of_north) in zip("YX", centres, fit.matrix.tolist())
    ]
    parts = [tag("p", tr("With Y east and X north:")), tag("pre", "\n".join(lines))]
    if fit.interpolates:
        return [*parts, tag("p", tr("The interpolated residual is then added to Y′ and X′."))]
    operation = proj_text(fit.to_pipeline())
    return [*parts, tag("p", tr("The same as a PROJ operation:"), " ", operation)]


def _signed(value: float, form: str) -> str:
    return f"{'-' if value < 0 else '+'} {localized(abs(value), form)}"


def _residuals(summary: FitSummary) -> Markup:
    """The table of the points' residuals and tests, in which each figure that fails is marked."""
    result, statuses = summary.result, status_labels()
    beyond_limit = {*summary.beyond_limit, *summary.excluded_beyond_limit}
    titles = [
        tr("Name"),
        tr("Status"),
        tr("Residual, east (m)"),
        tr("Residual, north (m)"),
        tr("Residual (m)"),
        tr("Leave-one-out error (m)"),
        tr("Test value"),
        tr("Critical value"),
    ]

    def cells(point: FittedPoint) -> list[str]:
        test = result.tests[point.name]
        residual, value = localized(point.residual, ".4f"), localized(test.value, ".2f")
        return [
            point.name,
            statuses[point.status],
            localized(point.res_east, ".4f"),
            localized(point.res_north, ".4f"),
            Outcome.FAILED.mark(residual) if point.name in beyond_limit else residual,
            localized(point.error, ".4f"),
            Outcome.FAILED.mark(value) if test.fails else value,
            localized(test.critical, ".2f"),
        ]

    return table(titles, map(cells, result.points), 2)


def _coordinates(common: MatchedPoints) -> Markup:
    sides = (tr("Source system"), common.source), (tr("Target system"), common.target)
    titles = [f"{label}, {axis} (m)" for label, _ in sides for axis in "YX"]
    rows = (
        [name, *(localized(value, ".4f") for value in (*start, *end))]
        for name, start, end in zip(common.names, common.source.points, common.target.points)
    )
    grids = "; ".join(
        f"{label}: {name_of(side.crs) if side.system else tr('local grid')}"
        for label, side in sides
    )
    return Markup(tag("p", grids) + table([tr("Name"), *titles], rows, 1))


def _in_grids_of_fit(common: MatchedPoints, fit: Fit) -> list[Markup]:
    """The coordinates that the formula takes or gives, where they are not the given ones."""
    parts = []
    for side, grid in ((common.source, fit.source), (common.target, fit.target)):
        if side.system is None or grid is None:
            continue
        given = side.points[:, 0] + 1j * side.points[:, 1]
        moved = reprojected(given, side.system, grid)
        if np.allclose(moved, given, rtol=0, atol=1e-5, equal_nan=True):
            continue
        name = system_name(grid.name)
        said = tr(
            "Before the fit, the points in {given} were moved into {grid}, with no change of "
            "datum. The parameters and the formula hold for these coordinates:",
            given=name_of(side.crs),
            grid=name,
        )
        rows = (
            [point, localized(place.real, ".4f"), localized(place.imag, ".4f")]
            for point, place in zip(common.names, moved.tolist())
        )
        titles = [tr("Name"), *(f"{name}, {axis} (m)" for axis in "YX")]
        parts += [tag("p", said), table(titles, rows, 1)]
    return parts


def _method(result: FitResult) -> list[str]:
    texts = [
        tr(
            "The fit is by least squares with equal weights, between two grids of one projection. "
            "A residual is the given target coordinate less the fitted one, and σ₀ is that of one "
            "coordinate. A point's leave-one-out error is its distance from the fit that the "
            "other used points give."
        ),
        tr(
            "A point's test value is F = (ΔS / 2) / (S / f). S is the sum of the squared residuals "
            "of the other used points, f their degrees of freedom, and ΔS what the point adds to "
            "S. S / f counts as at least ({finest} mm)².",
            finest=localized(FINEST * 1000),
        ),
    ]
    if result.alpha:
        texts.append(
            tr(
                "The critical value is that of Fisher's F(2, f) at a level of {alpha} / n, where n "
                "counts the point and those others. A figure marked ✗ is over its limit.",
                alpha=localized(result.alpha),
            )
        )
    texts.append(
        tr(
            "Each parameter is tested against zero at a level of {level}.",
            level=localized(SIGNIFICANCE),
        )
    )
    if result.fit.interpolates:
        texts.append(
            tr(
                "The parameters, residuals and σ₀ are the similarity's. Each transformed point "
                "then gets the mean of those residuals, weighted by the inverse square of their "
                "distance, so the common points land exactly. The leave-one-out errors include "
                "that step."
            )
        )
    return texts
