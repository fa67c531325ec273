"""Why a network gives no coordinates, with the names concerned."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

import numpy as np

from ..advice import advised
from ..arrays import Array
from ..errors import TekDilimError
from ..i18n import localized, tr
from ..listing import listed
from ..setting_names import setting_name
from .equations import Misclosures
from .loci import Intersection
from .observations import AZIMUTH, DISTANCE, Observations
from .solving import Network
from .spaces import EllipsoidalModel
from .statistics import ranked

_MOST_SUGGESTIONS = 12


class NetworkError(TekDilimError):
    """A network that cannot be adjusted. ``names`` are the points concerned."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = list(names)


class UnplacedError(NetworkError):
    """Points that get no position. The rest of the network can be adjusted without them."""


def check_control(network: Network) -> None:
    """Require two known points, or one with an azimuth and a distance. Levelling needs a height."""
    observations = network.observations
    if observations.is_levelled.all():
        if network.height_groups.is_determined.any():
            return
        message = tr(
            "No point of the levelling has a known height. Check the known points' heights, and "
            "that the book spells them as they do: {known}.",
            known=listed(network.known_points) or "–",
        )
        raise NetworkError(
            message + _spelling_suggestions(observations.names, network.known_points)
        )
    found = observations.names_of(network.is_known & network.is_sighted)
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
                "Distances cannot be reduced without a height, and no known point in the book has "
                "one. Give heights, or the site's mean height in {setting}.",
                setting=setting_name("HEIGHT"),
            )
        )
    is_irreducible = network.is_irreducible
    if 2 * is_irreducible.sum() > (observations.kind == DISTANCE).sum():  # a few are left out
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
    message = advised(
        tr("The observations do not determine these points: {names}.", names=listed(names)),
        tr("Check their names, or add observations or known points."),
    )
    if np.bincount(observations.station, observations.is_alone_in_set).max() > 1:
        message = advised(
            message, tr("The rows of a set must stand together, with one instrument height.")
        )
    mentions = np.bincount(np.append(observations.station, observations.target))
    rarest_first = [
        observations.names[point]
        for point in np.argsort(mentions, kind="stable")
        if is_undetermined[point]
    ]
    others = [name for name in network.known_points if name not in observations.names]
    others += observations.names_of(~is_undetermined)
    return UnplacedError(advised(message, _spelling_suggestions(rarest_first, others)), names)


def _spelling_suggestions(names: Sequence[str], others: Iterable[str]) -> str:
    """A question for each name that looks like one of the others."""

    def folded(name: str) -> str:
        look_alike = name.upper().translate(str.maketrans("İIÇĞÖOŞÜ", "11CG00SU"))
        return "".join(filter(str.isalnum, look_alike)).lstrip("0")

    as_written = {folded(other): other for other in others}
    cutoff = 0.8 if len(names) <= 3 else 1  # among many, some always look alike
    return " ".join(
        tr("Is “{name}” meant to be “{other}”?", name=name, other=as_written[match])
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
    message = advised(
        tr(
            "The observations allow two places (east; north) for: {places}.",
            places=listed(solutions),
        ),
        tr(
            "Add an observation, or give a rough position in {setting}.",
            setting=setting_name("APPROXIMATE"),
        ),
    )
    return UnplacedError(message, [observations.names[point] for point in points])


def no_approximate_coordinates(names: list[str]) -> NetworkError:
    """The error for points that are determined, but that no intersection reaches."""
    message = advised(
        tr("No starting coordinates were found for: {names}.", names=listed(names)),
        tr(
            "Check their observations, or give rough positions in {setting}.",
            setting=setting_name("APPROXIMATE"),
        ),
    )
    return UnplacedError(message, names)


def gross_error_ratios(observations: Observations, misclosures: Misclosures) -> Array:
    """Each misclosure over the most that measuring can cause.

    That is 2° and 0.1 m across, or 5% of a side and 2 m, and at least ten standard deviations.
    """
    side = np.maximum(misclosures.lines_of_sight.horizontal_distance, 1e-3)
    of_angle, of_distance = np.maximum(np.radians(2), 0.1 / side), np.maximum(0.05 * side, 2)
    limit = np.fmax(np.where(observations.is_angle, of_angle, of_distance), 10 * misclosures.sigma)
    ratios = np.nan_to_num(np.abs(misclosures.values) / limit)
    return np.where(observations.is_height, 0, ratios)


def gross_errors(network: Network, approximate: Array, *, has_converged: bool) -> NetworkError:
    """The error that names the observations with the largest misclosures.

    Least squares smears a gross error, so it is sought at the approximate coordinates.
    """
    observations = network.observations
    ratios = gross_error_ratios(observations, network.misclosures(approximate))
    worst = [one for one in ranked(ratios)[:5] if ratios[one] >= ratios.max() / 3]
    cause = (
        tr("The observations contradict each other or the known points grossly.")
        if has_converged
        else tr("The adjustment does not converge.")
    )
    remedy = tr(
        "Look for a mistyped name or number, the wrong choice in {setting}, a new zero that needs "
        "its own number in a column titled “set”, or known points with east and north swapped. "
        "These fit worst: {observations}.",
        setting=setting_name("ANGLE_UNIT"),
        observations=network.describe_all(worst),
    )
    names = observations.names_of(observations.ends(np.array(worst)))
    return NetworkError(f"{cause} {remedy}", names)
