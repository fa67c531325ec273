"""Why a network gives no coordinates, with the names concerned."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import localized, tr
from ..listing import listed
from .equations import Misclosures
from .loci import Intersection
from .observations import AZIMUTH, DISTANCE, HEIGHT_DIFFERENCE, Observations
from .solving import Network, Solution
from .spaces import EllipsoidalModel

_MOST_SUGGESTIONS = 12
_SAME_POSITION = 0.1  # metres, within which two names stand for one mark
_SAME_HEIGHT = 0.5


class NetworkError(TekDilimError):
    """A network that cannot be adjusted. ``names`` are the points concerned."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = list(names)


def check_control(network: Network) -> None:
    """Require two known points, or one with an azimuth and a distance."""
    observations = network.observations
    found = observations.names_of(network.is_known)
    if len(found) >= 2 or (
        found and AZIMUTH in observations.kind and DISTANCE in observations.kind
    ):
        return
    message = tr(
        "There is too little control. The book needs two known points, or one with a distance and "
        "a column titled “azimuth”. It has: {found}. Check that it spells them as the known points "
        "do: {known}.",
        found=listed(found) or "–",
        known=listed(network.known_points) or "–",
    )
    new_points = observations.names_of(~network.is_known)
    raise NetworkError(message + _spelling_suggestions(new_points, network.known_points), found)


def check_heights(network: Network) -> None:
    """Require the heights that reduce distances to the ellipsoid, and to the horizontal."""
    observations, groups = network.observations, network.height_groups
    has_height = groups.is_determined.any() or network.options.site_height is not None
    needs_height = isinstance(network.model, EllipsoidalModel) and DISTANCE in observations.kind
    if needs_height and not has_height:
        raise NetworkError(
            tr(
                "Distances cannot be reduced without a height, and no known point in the book "
                "has one. Give heights, or the site's mean height (HEIGHT)."
            )
        )
    is_connected = groups.group[observations.station] == groups.group[observations.target]
    is_irreducible = observations.needs_heights & ~(is_connected & observations.has_setup_heights)
    if is_irreducible.any():
        message = tr(
            "These slope distances have no zenith angle, and no heights to reduce them by: "
            "{observations}. Add those, or title the column “horizontal distance” if that is "
            "what they are.",
            observations=network.describe_all(np.flatnonzero(is_irreducible).tolist()),
        )
        raise NetworkError(message, observations.names_of(observations.ends(is_irreducible)))


def undetermined(network: Network, is_undetermined: Array) -> NetworkError:
    """The error for points that the observations do not determine."""
    observations = network.observations
    names = observations.names_of(is_undetermined)
    message = tr(
        "The observations do not determine these points: {names}. Check their names, add "
        "observations or known points, or take their rows out.",
        names=listed(names),
    )
    if np.bincount(observations.station, observations.is_alone_in_set).max() > 1:
        message += " " + tr("The rows of a set must stand together, with one instrument height.")
    mentions = np.bincount(np.append(observations.station, observations.target))
    rarest_first = [
        observations.names[point]
        for point in np.argsort(mentions, kind="stable")
        if is_undetermined[point]
    ]
    others = [name for name in network.known_points if name not in observations.names]
    others += observations.names_of(~is_undetermined)
    return NetworkError(message + _spelling_suggestions(rarest_first, others), names)


def _spelling_suggestions(names: Sequence[str], others: Iterable[str]) -> str:
    """A question for each name that looks like one of the others, each with a space before it."""

    def folded(name: str) -> str:
        look_alike = name.upper().translate(str.maketrans("İIÇĞÖOŞÜ", "11CG00SU"))
        return "".join(filter(str.isalnum, look_alike)).lstrip("0")

    as_written = {folded(other): other for other in others}
    cutoff = 0.8 if len(names) <= 3 else 1  # among many, some always look alike
    return "".join(
        " " + tr("Is “{name}” meant to be “{other}”?", name=name, other=as_written[match])
        for name in names[:_MOST_SUGGESTIONS]
        for match in get_close_matches(folded(name), as_written, n=1, cutoff=cutoff)
    )


def ambiguous(observations: Observations, points: Mapping[int, Intersection]) -> NetworkError:
    """The error for points that have two solutions."""

    def shown(position: complex) -> str:
        return f"({localized(position.imag, '.0f')}; {localized(position.real, '.0f')})"

    solutions = [
        f"{observations.names[point]} {' / '.join(map(shown, intersection.solutions))}"
        for point, intersection in points.items()
    ]
    message = tr(
        "The observations allow two places (east; north) for: {places}. Add an observation, or "
        "give a rough position among the approximate points (APPROXIMATE).",
        places=listed(solutions),
    )
    return NetworkError(message, [observations.names[point] for point in points])


def no_approximate_coordinates(names: list[str]) -> NetworkError:
    """The error for points that are determined, but that no intersection reaches."""
    message = tr(
        "No starting coordinates were found for: {names}. Check their observations, or give rough "
        "positions among the approximate points (APPROXIMATE).",
        names=listed(names),
    )
    return NetworkError(message, names)


def gross_error_ratios(observations: Observations, misclosures: Misclosures) -> Array:
    """Each misclosure over the most that measuring can cause: 2°, or 5% of a side and 2 m."""
    side = misclosures.lines_of_sight.horizontal_distance
    limit = np.where(observations.is_angle, np.radians(2), np.maximum(0.05 * side, 2))
    ratios = np.nan_to_num(np.abs(misclosures.values) / limit)
    return np.where(observations.kind == HEIGHT_DIFFERENCE, 0, ratios)


def gross_errors(network: Network, approximate: Array, *, has_converged: bool) -> NetworkError:
    """The error that names the observations with the largest misclosures.

    Least squares smears a gross error, so it is sought at the approximate coordinates.
    """
    observations = network.observations
    ratios = gross_error_ratios(observations, network.misclosures(approximate))
    worst = [one for one in np.argsort(-ratios)[:5].tolist() if ratios[one] >= ratios.max() / 3]
    cause = (
        tr("The observations contradict each other or the known points grossly.")
        if has_converged
        else tr("The adjustment does not converge.")
    )
    remedy = tr(
        "Look for a mistyped name or number, the wrong angle unit (ANGLE_UNIT), a new zero that "
        "needs its own number in a column titled “set”, or known points with east and north "
        "swapped. These fit worst: {observations}.",
        observations=network.describe_all(worst),
    )
    names = observations.names_of(observations.ends(np.array(worst)))
    return NetworkError(f"{cause} {remedy}", names)


def check_coincident_points(network: Network, solution: Solution) -> list[str]:
    """Find new points on the mark of another point, as a mistyped name makes them.

    One on a station or a known point is refused, since the network has lost a connection by it.
    The other pairs are returned, as "A = B".
    """
    observations, in_book = network.observations, set(network.observations.names)
    unused = [name for name in network.known_points if name not in in_book]
    names = observations.names + unused
    east, north, height = solution.coordinates
    adjusted = [east, north, np.where(network.height_groups.is_determined, height, np.nan)]
    given = [(*network.known_points[name], np.nan)[:3] for name in unused]
    coordinates = np.hstack([adjusted, np.reshape(given, (-1, 3)).T])
    is_known = np.append(network.is_known, np.ones(len(unused), bool))
    is_control = is_known.copy()
    is_control[observations.station] = True

    sighted = set(zip(observations.station.tolist(), observations.target.tolist()))
    pairs = [
        (one, other)
        for one, other in _coincident_pairs(coordinates, np.flatnonzero(~is_known))
        if (one, other) not in sighted and (other, one) not in sighted
    ]
    refused = [(names[a], names[b]) for a, b in pairs if is_control[a] or is_control[b]]
    if refused:
        message = tr(
            "These names fall on the same mark: {pairs}. If one is mistyped, correct it. If they "
            "are two points, take the rows of one out.",
            pairs=listed(" = ".join(pair) for pair in refused),
        )
        raise NetworkError(message, [name for pair in refused for name in pair])
    return [f"{names[a]} = {names[b]}" for a, b in pairs]


def _coincident_pairs(coordinates: Array, chosen: Array) -> list[tuple[int, int]]:
    """The pairs of a chosen point and any other on the same mark. A missing height matches all."""
    east, north, height = coordinates
    order = np.argsort(east)
    starts = np.searchsorted(east[order], east[chosen] - _SAME_POSITION)
    ends = np.searchsorted(east[order], east[chosen] + _SAME_POSITION)
    pairs: dict[tuple[int, int], None] = {}
    for point, start, end in zip(chosen.tolist(), starts, ends):
        near = order[start:end]
        near = near[np.abs(north[near] - north[point]) < _SAME_POSITION]
        near = near[~(np.abs(height[near] - height[point]) > _SAME_HEIGHT)]
        for other in near[near != point].tolist():
            pairs[min(point, other), max(point, other)] = None
    return list(pairs)
