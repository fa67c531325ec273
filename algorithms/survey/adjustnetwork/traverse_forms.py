"""The classical sheet of a traverse."""

from __future__ import annotations

from collections.abc import Iterator
from math import isnan, nan

from ....core.i18n import localized, tr
from ....core.network.longhand import STEPS, ClassicalComputation, TraverseRow, compute_traverse
from ....core.network.traverses import Closure, Traverse
from ...report.markup import Markup, table, tag
from .figures import Angles, metres
from .grids import PointsByName


def traverse_forms(
    traverses: list[Traverse], known: PointsByName, angles: Angles
) -> Iterator[Markup]:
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
    for traverse in traverses:
        sheet = compute_traverse(traverse, known, angles.turn)
        yield tag("h3", traverse.title)
        yield tag("div", _stations(sheet, angles), class_="sheet")
        summary = tr(
            "{count} stations and {length} m. The linear closure is {gap} m: {east} m east and "
            "{north} m north.",
            count=len(traverse.stations),
            length=_length(sheet.sums.side),
            gap=_length(abs(sheet.linear_closure)),
            east=_length(sheet.linear_closure.imag),
            north=_length(sheet.linear_closure.real),
        )
        yield tag("p", summary)
        yield _closures(traverse, sheet, angles)


def _length(millimetres: float | None) -> str:
    return "" if millimetres is None else metres(millimetres / 1000, 3)


def _stations(sheet: ClassicalComputation, angles: Angles) -> Markup:
    # Arc seconds would not add to decimal degrees.
    unit, per_unit, form = ("cc", 10, "+.1f") if angles.turn == 400 else ("°", STEPS, "+.5f")
    titles = [
        tr("Point"),
        f"{tr('Traverse angle')} ({angles.unit})",
        f"v ({unit})",
        f"{tr('Grid bearing')} ({angles.unit})",
        tr("Grid length (m)"),
        *(tr("Δ east (m)"), "v (mm)", tr("Δ north (m)"), "v (mm)"),
        tr("East (Y, sağa) (m)"),
        tr("North (X, yukarı) (m)"),
    ]
    angle, length, mend = (STEPS, ".5f"), (1000, ".3f"), (1, "+.0f")
    forms = angle, (per_unit, form), angle, length, length, mend, length, mend, length, length

    def cells(line: TraverseRow) -> Iterator[str]:
        yield line.name
        for value, (divisor, shape) in zip(line[1:], forms):
            yield (
                "" if value is None else localized(value / divisor, shape if value else shape[-3:])
            )

    feet = sheet.sums._replace(name=tr("Sum")), sheet.required_sums._replace(name=tr("Should be"))
    return table(titles, map(cells, [*sheet.rows, *feet]), 1)


def _closures(traverse: Traverse, sheet: ClassicalComputation, angles: Angles) -> Markup:
    def outcome(closure: Closure) -> str:
        if isnan(closure.value):
            return tr("None, for lack of orientation")
        return tr("EXCEEDS the limit") if closure.exceeds else tr("Within the limit")

    degrees = (
        nan if sheet.angular_closure is None else sheet.angular_closure / STEPS * 360 / angles.turn
    )
    sizes = map(angles.small, (degrees, traverse.angular.limit))
    rows = [[f"{tr('Angular')} ({angles.small_unit})", outcome(traverse.angular), *sizes]]
    for label, closure, size in (
        (tr("Along"), traverse.along, sheet.resolved_closure.real),
        (tr("Across"), traverse.across, sheet.resolved_closure.imag),
    ):
        printed = _length(nan if isnan(closure.value) else size)
        rows.append([f"{label} (m)", outcome(closure), printed, metres(closure.limit, 3)])
    return table([tr("Closure"), tr("Outcome"), tr("Misclosure"), tr("Allowed")], rows, 2)
