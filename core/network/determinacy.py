"""Whether the geometry of a network determines its points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from . import refusals
from .equations import Misclosures, plane_coefficients
from .least_squares import Component, LeastSquares
from .normals import SingularError
from .solving import Network

UNDETERMINED = 0.1  # relative standard deviations
WEAK = 1 / 500


def relative_sigmas(
    network: Network, approximate: Array, plane: LeastSquares, misclosures: Misclosures
) -> Array:
    """Each point's a priori standard deviation of position, over its reach.

    The reach is the distance to the nearest known point, or the longest sight if that is more.
    """
    east, north, _ = approximate
    positions = east + 1j * north
    reach = np.full(positions.size, np.inf)
    for known in positions[network.is_known]:
        np.minimum(reach, np.abs(positions - known) + 1e-3, out=reach)
    observations = network.observations
    sights = np.where(observations.is_levelled, 0, misclosures.lines_of_sight.horizontal_distance)
    for end in (observations.station, observations.target):
        np.maximum.at(reach, end, sights)
    return np.sqrt(np.abs(np.trace(plane.point_cofactors, axis1=1, axis2=2))) / reach


def check_rank(
    network: Network, coordinates: Array, dropped: Sequence[int] = ()
) -> tuple[LeastSquares, Misclosures] | None:
    """Refuse a network whose normal equations are singular at these coordinates.

    Returns the step that was tried, or None if the coordinates give no weights to try it with.
    """
    plane = network.held().least_squares(Component.PLANE, dropped)
    misclosures = network.misclosures(coordinates)
    if not np.isfinite(misclosures.sigma).all():
        return None
    coefficients = plane_coefficients(network.observations, coordinates, misclosures.lines_of_sight)
    try:
        plane.step(coefficients, misclosures, shifts=np.zeros_like(coordinates[:2]))
    except SingularError as error:
        raise refusals.undetermined(network, error.undetermined) from None
    return plane, misclosures


def check_condition(
    network: Network, approximate: Array, plane: LeastSquares, misclosures: Misclosures
) -> Array:
    """Refuse a network that only noise keeps from being singular, as on a danger circle.

    ``plane`` has the known points fixed. Returns which points are only weakly determined.
    """
    sigmas = relative_sigmas(network, approximate, plane, misclosures)
    is_undetermined = ~(sigmas < UNDETERMINED)
    if is_undetermined.any():
        raise refusals.undetermined(network, is_undetermined)
    return sigmas > WEAK
