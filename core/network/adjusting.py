"""``adjust_network``: a field book and known points in, an adjustment out."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice
from math import inf, isfinite
from typing import NamedTuple

import numpy as np

from ..advice import joined
from ..errors import TekDilimError
from ..fieldbooks.checks import LIMITS, other_unit_warning, suits_other_unit
from ..fieldbooks.findings import Findings
from ..fieldbooks.titles import SIGMAS, label_of
from ..i18n import tr
from ..listing import listed
from ..notation import GON_PER_DEGREE
from ..setting_names import setting_name
from ..systems import System
from . import wording
from .building import NetworkInput, build_network
from .coincidence import checks_of
from .conclusions import conclusions_of, dropped_in_sheets
from .control import control_conclusions
from .fitting import AdjustedNetwork, Adjuster
from .least_squares import Component
from .readings import MOST_POINTS, MOST_READINGS, NetworkOptions, Reading, with_names
from .refusals import NetworkError, UnplacedError
from .results import (
    Adjustment,
    adjusted_observations,
    adjusted_points,
    reductions_to_grid,
    stated_sigmas,
)
from .sets import pointings_of
from .solving import NamedPoints
from .starting import approximate_coordinates
from .statistics import ellipse_factor
from .traverses import ClosureLimits, TraverseFinder

_FAR_OFF = 100.0  # a σ₀ that no misjudged accuracy explains
_MEASURED = ("direction", "zenith", "slope", "level", "dh")  # fields, and roles of columns
_OPTIONS, _LIMITS = NetworkOptions(), ClosureLimits()


class _AdjustmentPass(NamedTuple):
    adjusted: AdjustedNetwork
    left_out: list[UnplacedError]  # why the points that it lacks have no position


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
    local grid. A benchmark's east and north may be NaN. ``approximate`` positions only choose
    between two solutions, or start a search that finds none. ``findings`` names the rows, and may
    hold earlier warnings about them.
    """
    is_unchecked = findings is None
    findings = findings or Findings(_row_label)
    book = _checked_readings(readings, known, findings)
    zeniths = np.array([reading.zenith for reading in book], float)
    if is_unchecked and not options.is_unit_certain and suits_other_unit(zeniths, False):
        findings.warn_of_book(other_unit_warning())
    given = NetworkInput(
        known=known,
        approximate=approximate or {},
        system=system,
        options=options,
        stop_if_cancelled=stop_if_cancelled,
    )
    try:
        outcome = _adjust(book, given, findings)
    except TekDilimError:
        _refuse_wrong_unit(book, given, outcome=None)
        raise
    if outcome.adjusted.largest_sigma0 > _FAR_OFF:
        _refuse_wrong_unit(book, given, outcome)
    return _result(outcome, limits, findings.conclude())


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


def _checked_readings(
    readings: Iterable[Reading], known: NamedPoints, findings: Findings
) -> list[Reading]:
    """The readings that measure something, numbered. Raises if any of them is impossible."""
    given = list(islice(readings, MOST_READINGS + 1))
    book = [
        reading if reading.row else reading._replace(row=number)
        for number, reading in enumerate(given, 1)
        if reading.is_sight or isfinite(reading.dh)
    ]
    book, made_up = with_names(book, known)
    if made_up:
        text = tr(
            "Shots with no name were named by station and row: {names}.", names=listed(made_up)
        )
        findings.warn_of_book(text)
    names = {name for one in book for name in (one.station, one.target, one.backsight)}
    check_size(len(given), len(names - {""}))
    for reading in book:
        if not reading.station:
            findings.impossible(reading.row, tr("The station has no name."))
        elif reading.station in (reading.target, reading.backsight):
            findings.impossible(reading.row, tr("The station sights itself. Check the names."))
    for role in (*_MEASURED, *SIGMAS):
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


def _adjust(book: list[Reading], given: NetworkInput, findings: Findings) -> _AdjustmentPass:
    """Adjust without the points that get no position, unless no new point is then left."""
    pointings = pointings_of(book, given.options, findings)
    if findings.stops:
        findings.conclude()
    network = build_network(pointings, given, findings)
    left_out: list[UnplacedError] = []
    while True:
        try:
            approximate = approximate_coordinates(network, given.approximate)
            return _AdjustmentPass(Adjuster(network, approximate).run(), left_out)
        except UnplacedError as error:
            left_out.append(error.with_traceback(None))  # which would keep the matrices alive
        names = set(left_out[-1].names)
        pointings = [
            one
            for one in pointings
            if one.is_levelled or not {one.faces[0].station, one.faces[0].target} & names
        ]
        try:
            rest = build_network(pointings, given, findings) if pointings else None
        except NetworkError:
            rest = None
        if rest is None or (rest.is_known.all() and not rest.observations.is_levelled.any()):
            raise left_out[0]
        network = rest


def _refuse_wrong_unit(
    book: list[Reading], given: NetworkInput, outcome: _AdjustmentPass | None
) -> None:
    """Refuse a book that fits far better in the other angle unit, and loses no point by it."""
    if given.options.is_unit_certain:
        return
    sigma0 = outcome.adjusted.largest_sigma0 if outcome else inf
    for factor in (GON_PER_DEGREE, 1 / GON_PER_DEGREE):
        converted = [
            reading._replace(direction=reading.direction * factor, zenith=reading.zenith * factor)
            for reading in book
        ]
        try:
            other = _adjust(converted, given, Findings(_row_label))
        except TekDilimError:
            other = None
        given.stop_if_cancelled()
        if other is None or len(other.left_out) > (len(outcome.left_out) if outcome else 0):
            continue
        if 0 < other.adjusted.largest_sigma0 < min(sigma0 / 10, _FAR_OFF):
            raise NetworkError(
                tr(
                    "The angles fit only in the other unit. Change {setting}.",
                    setting=setting_name("ANGLE_UNIT"),
                )
            ) from None


def _result(
    outcome: _AdjustmentPass, limits: ClosureLimits, book_warnings: list[str]
) -> Adjustment:
    """The public form of an adjustment."""
    adjusted = outcome.adjusted
    network, solution = adjusted.network, adjusted.solution
    plane, heights = adjusted.verdicts[Component.PLANE], adjusted.verdicts[Component.HEIGHTS]
    checks = checks_of(network, solution)
    on_grid = solution.residuals.observed + reductions_to_grid(network, solution)
    traverses = TraverseFinder(network, on_grid).find(limits)
    of_control = list(control_conclusions(adjusted)) if network.options.free else []
    is_control_judged = of_control and plane.is_sound and heights.is_sound
    conclusions = [
        *of_control,
        *conclusions_of(adjusted, traverses),
        *dropped_in_sheets(adjusted, traverses, on_grid, limits),
    ]
    warnings = [
        *(one.text for one in conclusions if one.is_warning),
        *(joined(tr("Left out of the adjustment."), error.args[0]) for error in outcome.left_out),
        *book_warnings,
        *([wording.same_marks(checks)] if checks else []),
        *wording.assumptions(network, solution),
    ]
    return Adjustment(
        points=adjusted_points(network, solution),
        observations=adjusted_observations(network, solution),
        plane=plane,
        heights=heights if Component.HEIGHTS in adjusted.components else None,
        dropped=adjusted.dropped,
        traverses=traverses,
        ellipse_factor=ellipse_factor(plane.degrees_of_freedom),
        conclusions=[one.text for one in conclusions],
        warnings=warnings,
        checks=tuple(checks),
        stated_sigmas=stated_sigmas(network, solution),
        left_out=tuple(name for error in outcome.left_out for name in error.names),
        control_fits=not any(one.is_warning for one in of_control) if is_control_judged else None,
    )
