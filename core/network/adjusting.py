"""``adjust_network``: a field book and known points in, an adjustment out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from math import isfinite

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
from .control import control_sentences
from .fitting import Coordinates, Fitting, Setting
from .readings import MOST_POINTS, MOST_READINGS, NetworkOptions, Reading
from .refusals import NetworkError, names_of, twins
from .results import Adjustment, observations_of, points_of, reductions_of
from .statistics import ellipse_factor
from .traverses import ClosureLimits, Traverses

_FAR_OFF = 100.0  # a σ₀ that no misjudged accuracy explains
_WEAK = 1 / 500  # a standard deviation, as a share of the point's reach
_MEASURED = ("direction", "zenith", "slope", "level")
_OPTIONS, _LIMITS = NetworkOptions(), ClosureLimits()


def adjust_network(
    readings: Iterable[Reading],
    known: Coordinates,
    system: System | None,
    options: NetworkOptions = _OPTIONS,
    limits: ClosureLimits = _LIMITS,
    approximate: Coordinates | None = None,
    findings: Findings | None = None,
    stop_if_cancelled: Callable[[], None] = lambda: None,
) -> Adjustment:
    """Adjust a book by least squares, or raise ``TekDilimError`` with the reason why not.

    ``known`` gives east, north and perhaps a height by name, in the ``system``; None is a plain
    local grid. ``approximate`` places only choose between two solutions, or start a search that
    finds none. ``findings`` names the rows, and may hold earlier doubts about them.
    """
    findings = findings or Findings(lambda row: tr("Row {number}", number=row))
    book = _checked(readings, findings)
    setting = Setting(known, approximate or {}, system, options, stop_if_cancelled)
    try:
        fitting = Fitting(book, setting, findings)
    except TekDilimError:
        _try_other_unit(book, setting, np.inf)
        raise
    if _misfit(fitting) > _FAR_OFF:
        _try_other_unit(book, setting, _misfit(fitting))
    _refuse_unchecked_unit(book, fitting)
    return _concluded(fitting, known, limits, findings.conclude())


def check_size(readings: int, points: int = 0) -> None:
    if readings > MOST_READINGS or points > MOST_POINTS:
        raise NetworkError(
            tr(
                "A network can have {points} points and {rows} rows at most. Adjust it in parts, "
                "and compute detail points with “Reduce observations”.",
                points=MOST_POINTS,
                rows=MOST_READINGS,
            )
        )


def _checked(readings: Iterable[Reading], findings: Findings) -> list[Reading]:
    given = list(islice(readings, MOST_READINGS + 1))
    book = [
        row if row.row else row._replace(row=number)
        for number, row in enumerate(given, 1)
        if any(isfinite(getattr(row, role)) for role in _MEASURED)
    ]
    check_size(len(given), len({name for row in book for name in (*row[:2], row.backsight)} - {""}))
    for row in book:
        if not row.station or not row.target:
            findings.impossible(row.row, tr("The station or the target has no name."))
        elif row.station in (row.target, row.backsight):
            findings.impossible(row.row, tr("The station sights itself. Check the names."))
    for role in _MEASURED:
        values = np.array([getattr(row, role) for row in book], float)
        for index in np.flatnonzero(LIMITS[role].judge(values)[0]).tolist():
            reason = tr("{role} {value} is impossible.", role=label_of(role), value=values[index])
            findings.impossible(book[index].row, reason)
    if findings.stops:
        findings.conclude()
    if not book:
        raise NetworkError(tr("The book has no readings. Check the columns' titles."))
    return book


def _misfit(fitting: Fitting) -> float:
    return float(np.nan_to_num([fitting.plane.sigma0, fitting.heights.sigma0]).max())


def _try_other_unit(book: list[Reading], setting: Setting, misfit: float) -> None:
    for factor in (GON_PER_DEGREE, 1 / GON_PER_DEGREE):
        other = [r._replace(direction=r.direction * factor, zenith=r.zenith * factor) for r in book]
        found = 0.0
        with suppress(TekDilimError):
            found = _misfit(Fitting(other, setting, Findings(str)))
        setting.stop_if_cancelled()
        if 0 < found < min(misfit / 10, _FAR_OFF):
            raise NetworkError(
                tr("The angles fit only in the other unit. Change the angle unit (ANGLE_UNIT).")
            ) from None


def _refuse_unchecked_unit(book: list[Reading], fitting: Fitting) -> None:
    """With nothing redundant, only the zenith angles can show a wrong unit."""
    zeniths = np.array([row.zenith for row in book])
    is_unchecked = not fitting.plane.freedom and not fitting.heights.freedom
    is_unchecked &= np.isfinite(zeniths).sum() > 1
    if is_unchecked and any(suits_other_unit(zeniths, as_gon) for as_gon in (False, True)):
        raise NetworkError(
            tr(
                "Most sights would be level in the other angle unit, and no observation checks "
                "it. Change the angle unit (ANGLE_UNIT), or add a redundant observation."
            )
        )


def _concluded(
    fitting: Fitting, known: Coordinates, limits: ClosureLimits, doubts: list[str]
) -> Adjustment:
    problem, solution = fitting.problem, fitting.solution
    if pairs := twins(problem, solution, known):
        doubts.append(tr("These may be one point under two names: {pairs}.", pairs=listed(pairs)))
    on_grid = solution.comparison.observed + reductions_of(problem, solution)
    traverses = Traverses(problem.seen, on_grid, problem.given).found(limits)
    sentences = list(_sentences(fitting))
    if beyond := [traverse.title for traverse in traverses if traverse.exceeds]:
        text = tr(
            "These traverses exceed a closure limit: {names}.", names=listed(beyond, separator="; ")
        )
        sentences.append((text, True))
    doubts += wording.doubts(problem, solution, fitting.describe)
    return Adjustment(
        points_of(problem, solution, fitting.plane, fitting.heights),
        observations_of(problem, solution),
        fitting.plane,
        fitting.heights if fitting.has_heights else None,
        fitting.dropped,
        traverses,
        ellipse_factor(fitting.plane.freedom),
        [text for text, _ in sentences],
        [text for text, is_bad in sentences if is_bad] + doubts,
    )


def _sentences(fitting: Fitting) -> Iterator[tuple[str, bool]]:
    """Each with whether it is bad news."""
    seen, solution = fitting.problem.seen, fitting.solution
    if fitting.problem.options.free:
        yield from control_sentences(fitting)
    parts = [
        (tr("Positions"), fitting.plane, solution.plane),
        (tr("Heights"), fitting.heights, solution.heights),
    ]
    for subject, verdict, part in parts[: 1 + fitting.has_heights]:
        texts = [wording.global_test(subject, verdict)]
        if not verdict.is_sound:
            texts += wording.blame(verdict, part, seen.names, fitting.describe)
        is_blind = part is solution.plane and not verdict.freedom
        yield " ".join(texts), is_blind or not verdict.is_sound
    if fitting.dropped:
        dropped = "; ".join(map(fitting.describe, fitting.dropped))
        yield tr("Dropped as blunders: {observations}.", observations=dropped), True
    elif fitting.plane.suspects or (fitting.has_heights and fitting.heights.suspects):
        yield tr("No observation was dropped."), False
    weak = fitting.weakness(solution.plane, solution.comparison.rays.level) > _WEAK
    if names := names_of(seen, weak):
        yield tr("These points are only weakly determined: {names}.", names=listed(names)), True
