"""The forms of the classical traverse computation, as the report prints them."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan, nan

from ....core.i18n import localized, tr
from ....core.network.longhand import STEPS, ClassicalComputation, TraverseRow, compute_traverse
from ....core.network.traverses import Closure, ClosureLimits, Traverse
from ...report.markup import Markup, table, tag
from ...report.verdict import Outcome
from .formatting import Angles, metres
from .grids import PointsByName


def traverse_forms(
    traverses: list[Traverse], known: PointsByName, limits: ClosureLimits, angles: Angles
) -> Iterator[Markup]:
    """The report's section on traverses: each one's form, summary and closures."""
    if not traverses:
        return
    yield tag("h2", tr("Traverse sheets"))
    yield tag(
        "p",
        tr(
            "Angles and sides are as measured, averaged and reduced to the grid. Closures are "
            "known less measured. The angular one is shared equally, and the linear one by length, "
            "so these coordinates differ a little from the adjusted ones, which are the result."
        ),
        " ",
        tr(
            "v is the correction to the figure on its left. Each figure follows from the printed "
            "ones, but the limits are tested before rounding."
        ),
    )
    yield tag("p", tr("The closure limits, for n stations with both ends counted, and S km:"))
    yield _limits(limits, angles)
    for traverse in traverses:
        computation = compute_traverse(traverse, known, angles.turn)
        yield tag("h3", traverse.title)
        yield tag("div", _form(computation, angles), class_="sheet")
        summary = tr(
            "{count} stations and {length} m. The linear closure is {gap} m: {east} m east and "
            "{north} m north.",
            count=len(traverse.stations),
            length=_metres(computation.sums.side),
            gap=_metres(abs(computation.linear_closure)),
            east=_metres(computation.linear_closure.imag),
            north=_metres(computation.linear_closure.real),
        )
        yield tag("p", summary)
        yield _closures(traverse, computation, angles)


def _limits(limits: ClosureLimits, angles: Angles) -> Markup:
    formulas = {
        f"{tr('Angular')} ({angles.small_unit})": f"{angles.small(limits.angular)} · √n",
        f"{tr('Along')} (m)": (
            f"{localized(limits.along)} + {localized(limits.along_per_root_side)} · √(n − 1)"
        ),
        f"{tr('Across')} (m)": (
            f"{localized(limits.across)} + {localized(limits.across_per_root_km)} · √S"
        ),
    }
    return table(formulas.keys(), [formulas.values()], text_columns=0)


def _metres(millimetres: float | None) -> str:
    return "" if millimetres is None else metres(millimetres / 1000, 3)


def _form(computation: ClassicalComputation, angles: Angles) -> Markup:
    """The table of the stations, with the sums below."""
    is_gon = angles.turn == 400  # arc seconds would not add to decimal degrees, as cc add to gon
    titles = [
        tr("Point"),
        f"{tr('Traverse angle')} ({angles.unit})",
        "v (cc)" if is_gon else "v (°)",
        f"{tr('Grid bearing')} ({angles.unit})",
        tr("Grid length (m)"),
        *(tr("Δ east (m)"), "v (mm)", tr("Δ north (m)"), "v (mm)"),
        tr("East (Y, sağa) (m)"),
        tr("North (X, yukarı) (m)"),
    ]

    def cells(row: TraverseRow) -> list[str]:
        return [
            row.name,
            _angle(row.angle),
            _correction(row.angle_correction, 10, ".1f")
            if is_gon
            else _correction(row.angle_correction, STEPS, ".5f"),
            _angle(row.bearing),
            _metres(row.side),
            _metres(row.to_east),
            _correction(row.east_correction),
            _metres(row.to_north),
            _correction(row.north_correction),
            _metres(row.east),
            _metres(row.north),
        ]

    rows = [
        *computation.rows,
        computation.sums._replace(name=tr("Sum")),
        computation.required_sums._replace(name=tr("Should be")),
    ]
    return table(titles, map(cells, rows), text_columns=1)


def _angle(steps: int | None) -> str:
    return "" if steps is None else localized(steps / STEPS, ".5f")


def _correction(steps: int | None, steps_per_unit: int = 1, form: str = ".0f") -> str:
    """A correction with its sign, which zero does without."""
    if steps is None:
        return ""
    return localized(steps / steps_per_unit, f"+{form}" if steps else form)


def _closures(traverse: Traverse, computation: ClassicalComputation, angles: Angles) -> Markup:
    """The table of the closures beside their limits."""

    def outcome(closure: Closure) -> str:
        if isnan(closure.value):
            return tr("None, for lack of orientation")
        if closure.exceeds:
            return Outcome.FAILED.mark(tr("EXCEEDS the limit"))
        return Outcome.PASSED.mark(tr("Within the limit"))

    degrees = (
        nan
        if computation.angular_closure is None
        else computation.angular_closure / STEPS * 360 / angles.turn
    )
    sizes = map(angles.small, (degrees, traverse.angular.limit))
    rows = [[f"{tr('Angular')} ({angles.small_unit})", outcome(traverse.angular), *sizes]]
    for label, closure, size in (
        (tr("Along"), traverse.along, computation.resolved_closure.real),
        (tr("Across"), traverse.across, computation.resolved_closure.imag),
    ):
        printed = _metres(nan if isnan(closure.value) else size)
        rows.append([f"{label} (m)", outcome(closure), printed, metres(closure.limit, 3)])
    return table(
        [tr("Closure"), tr("Outcome"), tr("Misclosure"), tr("Allowed")], rows, text_columns=2
    )
