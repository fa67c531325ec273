"""Finding a family's best angles."""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .families import Family
from .target import Angles, DesignArea

_WORKING_POINTS = 300
_BASINS = 3
_EXCHANGES = 8


def best_angles(
    family: Family, area: DesignArea, checkpoint: Callable[[], object]
) -> Angles | None:
    """The best angles; None if none hold all the points.

    Only a few points ever decide the worst error. So the search works on a handful, and takes in
    those of the rest that its answer fails, until it fails none.
    """
    if not family.step.size:
        only = family.angles(family.step)
        return only if math.isfinite(area.cost(family.projection, only)) else None
    edges = [pick(axis) for axis in (area.lon, area.lat) for pick in (np.argmin, np.argmax)]
    spread = np.linspace(0, area.lon.size - 1, _WORKING_POINTS).astype(int)
    indices = np.unique([*spread, *edges])
    working = area.subset(indices)

    def cost(variables: Array) -> float:
        checkpoint()
        return working.cost(family.projection, family.angles(variables))

    costs = np.array([cost(start) for start in family.starts])
    found: list[tuple[float, int, Array]] = []
    for variables in _distinct_starts(family.starts[np.argsort(costs, kind="stable")], family.step):
        if math.isinf(cost(variables)):
            continue
        for exchange in range(_EXCHANGES):
            variables = _nelder_mead(cost, variables, family.step / (1 if exchange == 0 else 8))
            errors = area.log_errors(family.projection, family.angles(variables))
            in_working_set = errors[indices]
            missed = np.flatnonzero(
                ~((errors >= in_working_set.min() - 1e-9) & (errors <= in_working_set.max() + 1e-9))
            )
            if not missed.size and exchange:
                break
            worst_first = missed[np.argsort(errors[missed])]
            picks = np.linspace(0, missed.size - 1, min(missed.size, 100)).astype(int)
            indices = np.union1d(indices, worst_first[picks])
            working = area.subset(indices)
        found.append(
            (area.cost(family.projection, family.angles(variables)), len(found), variables)
        )
    if not found:
        return None
    least_cost, _, best = min(found)
    return family.angles(best) if math.isfinite(least_cost) else None


def _distinct_starts(starts: Array, step: Array) -> list[Array]:
    """The first few starts that are not each other's neighbours."""
    chosen: list[Array] = []
    for start in starts:
        if len(chosen) < _BASINS and all(
            (abs(start - other) > 1.5 * step).any() for other in chosen
        ):
            chosen.append(start)
    return chosen


class _SimplexVertex(NamedTuple):
    cost: float
    point: Array


def _nelder_mead(cost: Callable[[Array], float], start: Array, step: Array) -> Array:
    """The point of least cost, by the simplex method of Nelder and Mead (1965)."""

    def vertex(point: Array) -> _SimplexVertex:
        return _SimplexVertex(cost(point), point)

    by_cost = attrgetter("cost")
    simplex = [vertex(point) for point in (start, *(start + np.diag(step)))]
    for _ in range(200):
        simplex.sort(key=by_cost)
        *others, worst = simplex
        best, second_worst = others[0], others[-1]
        if worst.cost - best.cost < 1e-4 and np.abs(worst.point - best.point).max() < 1e-3:
            break
        centre = np.mean([other.point for other in others], axis=0)
        away = centre - worst.point
        trial = vertex(centre + away)  # reflect
        if trial.cost < best.cost:  # expand
            trial = min(trial, vertex(centre + 2 * away), key=by_cost)
        elif trial.cost >= second_worst.cost:  # contract, outside or inside
            trial = vertex(centre + (0.5 if trial.cost < worst.cost else -0.5) * away)
        if trial.cost < worst.cost:
            simplex[-1] = trial
        else:  # shrink
            simplex[1:] = [vertex((best.point + other.point) / 2) for other in simplex[1:]]
    return min(simplex, key=by_cost).point
