"""Why a network gives no coordinates, with the names concerned."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import localized, tr
from ..listing import listed
from .loci import Fix
from .observations import AZIMUTH, DISTANCE, RISE, Observations
from .solving import Problem, Solution

_MOST_SUGGESTIONS = 12
_SAME_MARK = 0.1  # metres
_SAME_LEVEL = 0.5


class NetworkError(TekDilimError):
    """A network that cannot be adjusted. ``names`` are the points concerned."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = list(names)


def names_of(seen: Observations, marked: Array) -> list[str]:
    return [seen.names[point] for point in np.flatnonzero(marked).tolist()]


def check_control(seen: Observations, is_known: Array, known: Iterable[str]) -> None:
    """Two known points fix a network, or one with an azimuth and a distance."""
    found = names_of(seen, is_known)
    if len(found) >= 2 or (found and AZIMUTH in seen.kind and DISTANCE in seen.kind):
        return
    message = tr(
        "There is too little control. The book needs two known points, or one with a distance and "
        "a column titled “azimuth”. It has: {found}. Check that it spells them as the known points "
        "do: {known}.",
        found=listed(found) or "–",
        known=listed(list(known)) or "–",
    )
    raise NetworkError(message + _spellings(names_of(seen, ~is_known), known), found)


def undetermined(seen: Observations, loose: Array, known: Iterable[str]) -> NetworkError:
    names = names_of(seen, loose)
    message = tr(
        "The observations do not determine these points: {names}. Check their names, add "
        "observations or known points, or take their rows out.",
        names=listed(names),
    )
    mentions = np.bincount(np.append(seen.station, seen.target))
    rarest = [seen.names[point] for point in np.argsort(mentions, kind="stable") if loose[point]]
    others = [name for name in known if name not in seen.names] + names_of(seen, ~loose)
    if np.bincount(seen.station, seen.is_alone).max() > 1:
        message += " " + tr("The rows of a set must stand together, with one instrument height.")
    return NetworkError(message + _spellings(rarest, others), names)


def _spellings(names: Sequence[str], others: Iterable[str]) -> str:
    def plain(name: str) -> str:
        folded = name.upper().translate(str.maketrans("İIÇĞÖOŞÜ", "11CG00SU"))
        return "".join(filter(str.isalnum, folded)).lstrip("0")

    spelt = {plain(other): other for other in others}
    likeness = 0.8 if len(names) <= 3 else 1  # among many, some always look alike
    return "".join(
        " " + tr("Is “{name}” meant to be “{other}”?", name=name, other=spelt[match])
        for name in names[:_MOST_SUGGESTIONS]
        for match in get_close_matches(plain(name), spelt, 1, likeness)
    )


def two_places(seen: Observations, rivals: Mapping[int, Fix]) -> NetworkError:
    def shown(place: complex | None) -> str:
        place = place or 0j
        return f"({localized(place.imag, '.0f')}; {localized(place.real, '.0f')})"

    places = [
        f"{seen.names[p]} {shown(fix.place)} / {shown(fix.rival)}" for p, fix in rivals.items()
    ]
    message = tr(
        "The observations allow two places (east; north) for: {places}. Add an observation, or "
        "give a rough position among the approximate points (APPROXIMATE).",
        places=listed(places),
    )
    return NetworkError(message, [seen.names[point] for point in rivals])


def no_start(names: list[str]) -> NetworkError:
    message = tr(
        "No starting coordinates were found for: {names}. Check their observations, or give rough "
        "positions among the approximate points (APPROXIMATE).",
        names=listed(names),
    )
    return NetworkError(message, names)


def grossness(problem: Problem, residual: Array, level: Array) -> Array:
    """Over 1 where a residual is no error of measurement: 2°, or 5% of a side and 2 m."""
    seen = problem.seen
    limit = np.where(seen.is_angle, np.radians(2), np.maximum(0.05 * level, 2))
    return np.where(seen.kind == RISE, 0, np.nan_to_num(np.abs(residual) / limit))


def misfit(
    problem: Problem, start: Array, settled: bool, describe: Callable[[int], str]
) -> NetworkError:
    """Least squares smears a gross error, so it is sought at the starting coordinates."""
    seen, comparison = problem.seen, problem.compared(start)[0]
    size = grossness(problem, comparison.residual, comparison.rays.level)
    worst = [index for index in np.argsort(-size)[:5].tolist() if size[index] >= size.max() / 3]
    cause = (
        tr("The observations contradict each other or the known points grossly.")
        if settled
        else tr("The adjustment does not converge.")
    )
    remedy = tr(
        "Look for a mistyped name or number, the wrong angle unit (ANGLE_UNIT), a new zero that "
        "needs its own number in a column titled “set”, or known points with east and north "
        "swapped. These fit worst: {observations}.",
        observations=listed([describe(index) for index in worst], separator="; "),
    )
    return NetworkError(f"{cause} {remedy}", names_of(seen, seen.ends(np.array(worst))))


def check_levelling(problem: Problem, describe: Callable[[int], str]) -> None:
    seen, group = problem.seen, problem.levels.group
    lost = seen.needs_heights & ((group[seen.station] != group[seen.target]) | ~seen.has_lifts)
    if lost.any():
        message = tr(
            "These slope distances have no zenith angle, and no heights to level them by: "
            "{observations}. Add those, or title the column “level” if they are level already.",
            observations=listed(
                [describe(i) for i in np.flatnonzero(lost).tolist()], separator="; "
            ),
        )
        raise NetworkError(message, names_of(seen, seen.ends(lost)))


def twins(problem: Problem, solution: Solution, known: Mapping[str, Sequence[float]]) -> list[str]:
    """A mistyped name makes a second point on the same mark. Returns the pairs that may be meant.

    One on a station or a known point stops the work, since the network has lost a tie by it.
    """
    seen, in_book = problem.seen, set(problem.seen.names)
    unused = [name for name in known if name not in in_book]
    names = seen.names + unused
    own = np.where([[True], [True], [False]] | problem.levels.determined, solution.places, np.nan)
    others = np.array([(*known[name], np.nan)[:3] for name in unused]).reshape(-1, 3).T
    east, north, height = np.hstack([own, others])
    is_known = np.append(problem.is_known, np.ones(len(unused), bool))
    is_mark = is_known.copy()
    is_mark[seen.station] = True
    sighted = set(zip(seen.station.tolist(), seen.target.tolist()))
    order = np.argsort(east)
    new = np.flatnonzero(~is_known)
    spans = (np.searchsorted(east[order], east[new] + side * _SAME_MARK) for side in (-1, 1))
    pairs: dict[tuple[int, int], bool] = {}
    for point, low, high in zip(new.tolist(), *spans):
        near = order[low:high]
        near = near[np.abs(north[near] - north[point]) < _SAME_MARK]
        for other in near[~(np.abs(height[near] - height[point]) > _SAME_LEVEL)].tolist():
            if other != point and not {(point, other), (other, point)} & sighted:
                pairs[min(point, other), max(point, other)] = is_mark[point] or is_mark[other]
    grave = [(names[a], names[b]) for (a, b), stops in pairs.items() if stops]
    if grave:
        message = tr(
            "These names fall on the same mark: {pairs}. If one is mistyped, correct it. If they "
            "are two points, take the rows of one out.",
            pairs=listed([" = ".join(pair) for pair in grave]),
        )
        raise NetworkError(message, [name for pair in grave for name in pair])
    return [f"{names[a]} = {names[b]}" for a, b in pairs]
