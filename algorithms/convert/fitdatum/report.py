"""A fit's report: all that a checker needs to repeat it."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date

import numpy as np

from ....core.fit.estimates import SIGNIFICANCE
from ....core.fit.grids import reprojected
from ....core.fit.labels import status_labels
from ....core.fit.result import FitResult
from ....core.fit.transformation import Fit
from ....core.i18n import localized, tr
from ....core.labels import system_name
from ....gis.crs.systems import name_of
from ....gis.resources import plugin_version
from ...report.markup import Markup, table, tag
from ...report.template import conclusion, facts, report
from .point_sets import MatchedPoints
from .sketch import fit_sketch
from .summary import FitSummary

_BLANK = "_" * 40  # to be filled in by hand


def fit_page(common: MatchedPoints, summary: FitSummary, warnings: Sequence[str]) -> str:
    result = summary.result
    about = [
        (tr("Name of the job"), _BLANK),
        (tr("Source system"), common.source.origin),
        (tr("Target system"), common.target.origin),
        (tr("Date"), date.today().isoformat()),
        (tr("Computed with"), f"Tek Dilim {plugin_version()}"),
    ]
    titles = [tr("Parameter"), tr("Value"), tr("Standard deviation"), tr("Test")]
    signatures = [(tr("Computed by"), _BLANK), (tr("Checked by"), _BLANK)]
    body = [
        facts(about),
        conclusion([*summary.findings, *warnings]),
        tag("h2", tr("Parameters")),
        tag("p", summary.grids),
        table(titles, summary.parameters, 1),
        *_formula(result.fit),
        tag("h2", tr("Residuals")),
        fit_sketch(result),
        tag(
            "p",
            tr("North is up. Orange points were not used, and their arrows may be cut."),
            class_="key",
        ),
        _residuals(result),
        tag("h2", tr("Common points")),
        _coordinates(common),
        *_in_grids_of_fit(common, result.fit),
        tag("h2", tr("Method")),
        *(tag("p", text) for text in _method(result)),
        facts(signatures),
    ]
    return report(tr("Datum fit on common points"), body)


def _formula(fit: Fit) -> list[Markup]:
    start, end = fit.plane.source_centre, fit.plane.target_centre
    lines = [
        f"{axis}′ = {localized(centre, '.4f')} {_signed(row[0], '.12f')} · "
        f"(Y {_signed(-start.real, '.4f')}) {_signed(row[1], '.12f')} · "
        f"(X {_signed(-start.imag, '.4f')})"
        for axis, centre, row in zip("YX", (end.real, end.imag), fit.matrix.tolist())
    ]
    parts = [tag("p", tr("With Y east and X north:")), tag("pre", "\n".join(lines))]
    if not fit.interpolates:
        operation = tag("code", fit.to_pipeline())
        parts.append(tag("p", tr("The same as a PROJ operation:"), " ", operation))
    return parts


def _signed(value: float, form: str) -> str:
    return f"{'-' if value < 0 else '+'} {localized(abs(value), form)}"


def _residuals(result: FitResult) -> Markup:
    titles = [
        tr("Name"),
        tr("Status"),
        tr("Residual, east (m)"),
        tr("Residual, north (m)"),
        tr("Residual (m)"),
        tr("Leave-one-out error (m)"),
    ]
    statuses = status_labels()
    rows = (
        [
            point.name,
            statuses[point.status],
            *(
                localized(value, ".4f")
                for value in (point.res_east, point.res_north, point.residual, point.error)
            ),
        ]
        for point in result.points
    )
    return table(titles, rows, 2)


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
            "Each point is tested against the others with Fisher's F, at a level of {alpha} for "
            "the whole set. Each parameter is tested against zero at a level of {level}.",
            alpha=localized(result.alpha),
            level=localized(SIGNIFICANCE),
        ),
    ]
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
