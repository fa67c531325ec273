"""From readings to a solution that can be trusted to be the only one, or to a refusal."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..fieldbooks.findings import Findings
from ..i18n import tr
from ..listing import listed
from ..systems import System
from . import refusals
from .equations import plane_rows
from .figures import Ties
from .levels import Levels
from .normals import SingularError
from .observations import DISTANCE, RISE, Observations
from .readings import NetworkOptions, Reading
from .refusals import NetworkError
from .sets import pointings_of
from .solving import DivergenceError, Part, Problem, Solution
from .spaces import Curved, Flat
from .starting import starting_figure
from .verdicts import Verdict, judge
from .wording import blame

MOST_DROPPED = 20
_UNDETERMINED = 0.1  # a standard deviation, as a share of the point's reach

Coordinates = Mapping[str, Sequence[float]]


class Setting(NamedTuple):
    """All that is given beside the book."""

    known: Coordinates
    approximate: Coordinates
    system: System | None
    options: NetworkOptions
    stop_if_cancelled: Callable[[], None]


class Fitting:
    """Raises ``TekDilimError`` unless it reaches a ``solution``."""

    def __init__(self, readings: Sequence[Reading], setting: Setting, findings: Findings) -> None:
        self._setting, self._findings, options = setting, findings, setting.options
        pointings = pointings_of(readings, options, findings)
        if findings.stops:
            findings.conclude()
        seen = Observations(pointings)
        given = _columns(seen.names, setting.known)
        refusals.check_control(seen, np.isfinite(given[0]), setting.known)
        space = Flat() if setting.system is None else Curved(setting.system, options)
        levels = Levels(seen, given, options.site_height)
        none = np.zeros(len(seen.names), bool)
        self.problem = Problem(seen, space, options, given, levels, setting.stop_if_cancelled, none)
        self._check_heights()
        self.kept = np.ones(len(seen), bool)
        self.dropped: list[int] = []
        self._start = self._starting_places()
        self._adjust(self._start)
        while options.drop_blunders and len(self.dropped) < MOST_DROPPED and self._drop_one():
            self._adjust(self.solution.places)
        residual, level = self.solution.comparison.residual, self.solution.comparison.rays.level
        if refusals.grossness(self.problem, residual, level)[self.kept].max() > 1:
            error = refusals.misfit(self.problem, self._start, True, self.describe)
            if self.plane.blame == "control":
                found = blame(self.plane, self.solution.plane, seen.names, self.describe)
                error = NetworkError(" ".join([str(error), *found]), error.names)
            raise error

    def describe(self, index: int) -> str:
        seen = self.problem.seen
        return f"{seen.describe(index)} ({', '.join(map(self._findings.place, seen.rows[index]))})"

    def weakness(self, part: Part, level: Array) -> Array:
        """Each point's standard deviation, as stated, over its longest sight or nearest control."""
        seen, places = self.problem.seen, self._start[0] + 1j * self._start[1]
        longest = np.full(places.size, np.inf)
        for mark in places[self.problem.is_known]:
            np.minimum(longest, np.abs(places - mark) + 1e-3, out=longest)
        for end in (seen.station, seen.target):
            np.maximum.at(longest, end, level)
        return np.sqrt(np.abs(np.trace(part.cofactors, axis1=1, axis2=2))) / longest

    def _check_heights(self) -> None:
        problem = self.problem
        has_none = not problem.levels.determined.any() and problem.options.site_height is None
        if has_none and self._setting.system is not None and DISTANCE in problem.seen.kind:
            raise NetworkError(
                tr(
                    "Distances cannot be reduced without a height, and no known point in the book "
                    "has one. Give heights, or the site's mean height (HEIGHT)."
                )
            )
        refusals.check_levelling(problem, self.describe)

    def _starting_places(self) -> Array:
        problem, seen = self.problem, self.problem.seen
        known, rough = (
            {p: complex(n, e) for p, (e, n, _) in enumerate(table.T.tolist()) if np.isfinite(e)}
            for table in (problem.given, _columns(seen.names, self._setting.approximate))
        )
        scale, convergence = problem.space.factors(*problem.given[:2, problem.is_known])
        if np.isnan(scale).any():
            raise NetworkError(tr("The known points lie outside the system. Check their CRS."))
        ties = Ties(seen, float(scale.mean()))
        turn = float(convergence.mean())
        figure = starting_figure(ties, known, rough, turn, problem.stop_if_cancelled)
        places = np.array([figure.places.get(point, np.nan) for point in range(len(seen.names))])
        missing = np.isnan(places)
        # Almost any places show which points the observations cannot hold.
        scatter = np.random.default_rng(0).normal(0, 300, (2, missing.sum()))
        places[missing] = places[~missing].mean() + scatter[0] + 1j * scatter[1]
        heights = problem.given[2]
        usual = np.nanmean(heights) if np.isfinite(heights).any() else 0.0
        start = np.array([places.imag, places.real, np.where(np.isnan(heights), usual, heights)])
        if missing.any():
            self._check_geometry(start, weak_too=False)
            if figure.rivals:
                raise refusals.two_places(seen, figure.rivals)
            raise refusals.no_start(refusals.names_of(seen, missing))
        together = np.abs(places[seen.station] - places[seen.target]) < 0.001
        if together.any():
            names = refusals.names_of(seen, seen.ends(together))
            message = tr(
                "These points sight each other, yet lie at the same place: {names}. Check them.",
                names=listed(names),
            )
            raise NetworkError(message, names)
        return start

    def _check_geometry(self, places: Array, weak_too: bool = True) -> None:
        problem = self.problem
        plane = problem.parts(self.kept, np.zeros_like(problem.is_known))[0]
        comparison = problem.compared(places)[0]
        if not np.isfinite(comparison.sigma).all():
            return
        try:
            plane.step(plane_rows(problem.seen, places, comparison.rays), comparison)
        except SingularError as error:
            raise refusals.undetermined(problem.seen, error.loose, self._setting.known) from None
        if weak_too:
            self._refuse_weak(plane, comparison.rays.level)

    def _refuse_weak(self, plane: Part, level: Array) -> None:
        """Noise keeps a resection on its danger circle from being exactly singular."""
        loose = ~(self.weakness(plane, level) < _UNDETERMINED)
        if loose.any():
            raise refusals.undetermined(self.problem.seen, loose, self._setting.known)

    def _adjust(self, start: Array) -> None:
        problem = self.problem
        try:
            self.solution: Solution = problem.solve(
                start, self.kept, problem.is_known & problem.options.free
            )
        except (SingularError, DivergenceError):
            self._check_geometry(start)
            raise refusals.misfit(problem, self._start, False, self.describe) from None
        self._refuse_weak(self.solution.plane, self.solution.comparison.rays.level)
        self.plane = judge(problem, self.solution, self.kept, "plane")
        self.heights = judge(problem, self.solution, self.kept, "heights")

    @property
    def has_heights(self) -> bool:
        """Height differences that reach no known height still check the zenith angles."""
        seen = self.problem.seen
        reached = self.problem.levels.determined[seen.station[seen.kind == RISE]]
        return bool(reached.any() or self.heights.freedom)

    def held(self) -> dict[str, tuple[Verdict, Part]]:
        """A free network's parts with the known points held. Empty if that has no solution."""
        problem = replace(self.problem, options=replace(self.problem.options, free=False))
        try:
            solution = problem.solve(self.solution.places, self.kept, np.zeros_like(problem.idle))
        except (SingularError, DivergenceError):
            return {}
        return {
            name: (judge(problem, solution, self.kept, name), getattr(solution, name))
            for name in ("plane", "heights")
        }

    def _drop_one(self) -> bool:
        """Only one that stands out alone: to pick among equals would hide the fault."""
        for verdict in (self.plane, self.heights)[: 1 + self.has_heights]:
            if verdict.blame == "observations" and len(verdict.suspects) == 1:
                self.dropped += verdict.suspects
                self.kept[verdict.suspects[0]] = False
                return True
        return False


def _columns(names: Sequence[str], points: Coordinates) -> Array:
    rows = [(*points.get(name, (np.nan, np.nan)), np.nan)[:3] for name in names]
    table = np.array(rows, float).T
    return np.where(np.isfinite(table[:2]).all(axis=0) & np.isfinite(table), table, np.nan)
