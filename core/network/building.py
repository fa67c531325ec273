"""From a field book's pointings and the known points to a network that can be adjusted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..fieldbooks.findings import Findings
from ..i18n import tr
from ..systems import System
from . import refusals
from .levels import HeightGroups
from .observations import Observations
from .readings import NetworkOptions
from .sets import Pointing
from .solving import NamedPoints, Network
from .spaces import EllipsoidalModel, PlaneModel


class NetworkInput(NamedTuple):
    """All that is given beside the field book, as ``adjust_network`` takes it."""

    known: NamedPoints
    approximate: NamedPoints
    system: System | None
    options: NetworkOptions
    stop_if_cancelled: Callable[[], None]


def build_network(
    pointings: Sequence[Pointing], given: NetworkInput, findings: Findings
) -> Network:
    """The network, or ``NetworkError`` if it lacks control or heights."""
    network = _network(pointings, given, findings)
    refusals.check_control(network)
    refusals.check_heights(network)
    if not network.is_irreducible.any():
        return network
    findings.warn_of_book(
        tr(
            "These slope distances were left out, since they have no zenith angle and no heights "
            "to reduce them by: {observations}.",
            observations=network.describe_all(np.flatnonzero(network.is_irreducible).tolist()),
        )
    )
    unusable = set(network.observations.pointing[network.is_irreducible].tolist())
    usable = [
        one._replace(faces=[row._replace(slope=np.nan) for row in one.faces])
        if index in unusable
        else one
        for index, one in enumerate(pointings)
    ]
    return _network(usable, given, findings)


def _network(pointings: Sequence[Pointing], given: NetworkInput, findings: Findings) -> Network:
    system, options = given.system, given.options
    observations = Observations(pointings)
    known = coordinates_of(observations.names, given.known)
    sigmas = _by_point(observations.names, options.control_sigmas or {})
    is_weighted = np.isfinite(known) & (np.nan_to_num(sigmas) > 0)
    is_levelling = observations.is_levelled.all()  # which may have no place on the Earth
    return Network(
        observations=observations,
        model=PlaneModel() if system is None or is_levelling else EllipsoidalModel(system, options),
        options=options,
        known_points=given.known,
        known_coordinates=known,
        control_weights=np.where(is_weighted, sigmas, np.inf) ** -2.0,
        height_groups=HeightGroups(observations, known, options.site_height),
        is_passive=np.zeros(len(observations.names), bool),
        row_label=findings.place,
        stop_if_cancelled=given.stop_if_cancelled,
    )


def coordinates_of(names: Sequence[str], points: NamedPoints) -> Array:
    """The coordinates of these names, and NaN for the rest. A benchmark has only a height."""
    coordinates = _by_point(names, points)
    is_given = np.isfinite(coordinates)
    is_given[:2] = is_given[:2].all(axis=0)
    return np.where(is_given, coordinates, np.nan)


def _by_point(names: Sequence[str], values: NamedPoints) -> Array:
    """East, north and height as rows, with a column for each name."""
    rows = [(*values.get(name, (np.nan, np.nan)), np.nan)[:3] for name in names]
    return np.array(rows, float).T
