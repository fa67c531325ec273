"""``adjust_network``: a field book and known points in, an adjustment out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from math import inf, isfinite

import numpy as np

from ..errors import TekDilimError
from ..fieldbooks.checks import LIMITS, suits_other_unit
from ..fieldbooks.findings import Findings
from ..fieldbooks.titles import label_of
from ..i18n import tr
from ..listing import listed
from ..notation import GON_PER_DEGREE
from ..systems import System
from . import wording
from .building import NetworkInput, build_network
from .control import control_conclusions
from .fitting import AdjustedNetwork, Adjuster
from .least_squares import Component
from .readings import MOST_POINTS, MOST_READINGS, NetworkOptions, Reading
from .refusals import NetworkError, check_coincident_points
from .results import Adjustment, adjusted_observations, adjusted_points, reductions_to_grid
from .solving import NamedPoints
from .starting import approximate_coordinates
from .statistics import ellipse_factor
from .traverses import ClosureLimits, Traverse, TraverseFinder
from .wording import Conclusion

_FAR_OFF = 100.0  # a σ₀ that no misjudged accuracy explains
_MEASURED = ("direction", "zenith", "slope", "level")  # fields of Reading, and roles of columns
_OPTIONS, _LIMITS = NetworkOptions(), ClosureLimits()


def adjust_network(
    readings: Iterable[Reading],
    known: NamedPoints,
    system: System | None,
    options: NetworkOptions = _OPTIONS,
    limits: ClosureLimits = _LIMITS,
    approximate: NamedPoints | None = None,
    findings: Findings | None = None,
    stop_if_cancelled: Callable[[], None] = lambda: None,
) -> Adjustment:
    """Adjust a book by least squares, or raise ``TekDilimError`` with the reason why not.

    ``known`` gives east, north and perhaps a height by name, in the ``system``; None is a plain
    local grid. ``approximate`` positions only choose between two solutions, or start a search that
    finds none. ``findings`` names the rows, and may hold earlier doubts about them.
    """
    findings = findings or Findings(_row_label)
    book = _checked_readings(readings, findings)
    given = NetworkInput(
        known=known,
        approximate=approximate or {},
        system=system,
        options=options,
        stop_if_cancelled=stop_if_cancelled,
    )
    try:
        adjusted = _adjust(book, given, findings)
    except TekDilimError:
        _refuse_wrong_unit(book, given, sigma0=inf)
        raise
    if adjusted.largest_sigma0 > _FAR_OFF:
        _refuse_wrong_unit(book, given, adjusted.largest_sigma0)
    _refuse_unchecked_unit(book, adjusted)
    return _result(adjusted, limits, findings.conclude())


def check_size(readings: int, points: int = 0) -> None:
    """Refuse a network that has too many readings or points."""
    if readings > MOST_READINGS or points > MOST_POINTS:
        raise NetworkError(
            tr(
                "A network can have {points} points and {rows} rows at most. Adjust it in parts, "
                "and compute detail points with “Reduce observations”.",
                points=MOST_POINTS,
                rows=MOST_READINGS,
            )
        )


def _row_label(row: int) -> str:
    return tr("Row {number}", number=row)


def _checked_readings(readings: Iterable[Reading], findings: Findings) -> list[Reading]:
    """The readings that measure something, numbered. Raises if any of them is impossible."""
    given = list(islice(readings, MOST_READINGS + 1))
    book = [
        reading if reading.row else reading._replace(row=number)
        for number, reading in enumerate(given, 1)
        if any(isfinite(getattr(reading, role)) for role in _MEASURED)
    ]
    names = {name for one in book for name in (one.station, one.target, one.backsight)}
    check_size(len(given), len(names - {""}))
    for reading in book:
        if not reading.station or not reading.target:
            findings.impossible(reading.row, tr("The station or the target has no name."))
        elif reading.station in (reading.target, reading.backsight):
            findings.impossible(reading.row, tr("The station sights itself. Check the names."))
    for role in _MEASURED:
        values = np.array([getattr(reading, role) for reading in book], float)
        is_impossible, _ = LIMITS[role].classify(values)
        for index in np.flatnonzero(is_impossible).tolist():
            reason = tr("{role} {value} is impossible.", role=label_of(role), value=values[index])
            findings.impossible(book[index].row, reason)
    if findings.stops:
        findings.conclude()
    if not book:
        raise NetworkError(tr("The book has no readings. Check the columns' titles."))
    return book


def _adjust(book: list[Reading], given: NetworkInput, findings: Findings) -> AdjustedNetwork:
    network = build_network(book, given, findings)
    approximate = approximate_coordinates(network, given.approximate)
    return Adjuster(network, approximate).run()


def _refuse_wrong_unit(book: list[Reading], given: NetworkInput, sigma0: float) -> None:
    """Refuse a book whose angles give a far better σ₀ than this in the other unit."""
    if given.options.is_unit_certain:
        return
    for factor in (GON_PER_DEGREE, 1 / GON_PER_DEGREE):
        converted = [
            reading._replace(direction=reading.direction * factor, zenith=reading.zenith * factor)
            for reading in book
        ]
        try:
            other_sigma0 = _adjust(converted, given, Findings(_row_label)).largest_sigma0
        except TekDilimError:
            other_sigma0 = inf
        given.stop_if_cancelled()
        if 0 < other_sigma0 < min(sigma0 / 10, _FAR_OFF):
            raise NetworkError(
                tr("The angles fit only in the other unit. Change the angle unit (ANGLE_UNIT).")
            ) from None


def _refuse_unchecked_unit(book: list[Reading], adjusted: AdjustedNetwork) -> None:
    """Refuse a book with no redundancy whose zenith angles look like those of the other unit."""
    zeniths = np.array([reading.zenith for reading in book])
    has_redundancy = any(verdict.degrees_of_freedom for verdict in adjusted.verdicts.values())
    if adjusted.network.options.is_unit_certain or has_redundancy or np.isfinite(zeniths).sum() < 2:
        return
    if any(suits_other_unit(zeniths, as_gon) for as_gon in (False, True)):
        raise NetworkError(
            tr(
                "Most sights would be level in the other angle unit, and no observation checks "
                "it. Change the angle unit (ANGLE_UNIT), or add a redundant observation."
            )
        )


def _result(adjusted: AdjustedNetwork, limits: ClosureLimits, doubts: list[str]) -> Adjustment:
    """The public form of an adjustment. ``doubts`` are those about the book."""
    network, solution = adjusted.network, adjusted.solution
    plane, heights = adjusted.verdicts[Component.PLANE], adjusted.verdicts[Component.HEIGHTS]
    if pairs := check_coincident_points(network, solution):
        doubts.append(tr("These may be one point under two names: {pairs}.", pairs=listed(pairs)))
    doubts += wording.assumptions(network, solution)
    on_grid = solution.residuals.observed + reductions_to_grid(network, solution)
    traverses = TraverseFinder(network, on_grid).find(limits)
    conclusions = list(_conclusions(adjusted, traverses))
    return Adjustment(
        points=adjusted_points(network, solution, plane, heights),
        observations=adjusted_observations(network, solution),
        plane=plane,
        heights=heights if Component.HEIGHTS in adjusted.components else None,
        dropped=adjusted.dropped,
        traverses=traverses,
        ellipse_factor=ellipse_factor(plane.degrees_of_freedom),
        conclusions=[one.text for one in conclusions],
        warnings=[one.text for one in conclusions if one.is_warning] + doubts,
    )


def _conclusions(adjusted: AdjustedNetwork, traverses: list[Traverse]) -> Iterator[Conclusion]:
    """What the tests have found, in the order of the report."""
    network = adjusted.network
    if network.options.free:
        yield from control_conclusions(adjusted)
    for component in adjusted.components:
        verdict = adjusted.verdicts[component]
        sentences = [wording.global_test(component, verdict)]
        if not verdict.is_sound:
            sentences += wording.diagnosis(network, adjusted.solution.of(component), verdict)
        is_unchecked = component is Component.PLANE and not verdict.degrees_of_freedom
        yield Conclusion(" ".join(sentences), is_warning=is_unchecked or not verdict.is_sound)
    if adjusted.dropped:
        dropped = "; ".join(map(network.describe, adjusted.dropped))
        text = tr("Dropped as blunders: {observations}.", observations=dropped)
        yield Conclusion(text, is_warning=True)
    elif any(adjusted.verdicts[component].suspects for component in adjusted.components):
        yield Conclusion(tr("No observation was dropped."), is_warning=False)
    if weak := network.observations.names_of(adjusted.is_weak):
        text = tr("These points are only weakly determined: {names}.", names=listed(weak))
        yield Conclusion(text, is_warning=True)
    if titles := [traverse.title for traverse in traverses if traverse.exceeds]:
        text = tr(
            "These traverses exceed a closure limit: {names}.", names=listed(titles, separator="; ")
        )
        yield Conclusion(text, is_warning=True)
