"""From a field book's readings and the known points to a network that can be adjusted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..fieldbooks.findings import Findings
from ..systems import System
from . import refusals
from .levels import HeightGroups
from .observations import Observations
from .readings import NetworkOptions, Reading
from .sets import pointings_of
from .solving import NamedPoints, Network
from .spaces import EllipsoidalModel, PlaneModel


class NetworkInput(NamedTuple):
    """All that is given beside the field book, as ``adjust_network`` takes it."""

    known: NamedPoints
    approximate: NamedPoints
    system: System | None
    options: NetworkOptions
    stop_if_cancelled: Callable[[], None]


def build_network(readings: Sequence[Reading], given: NetworkInput, findings: Findings) -> Network:
    """The network, or ``TekDilimError`` if the book is impossible or lacks control or heights."""
    system, options = given.system, given.options
    pointings = pointings_of(readings, options, findings)
    if findings.stops:
        findings.conclude()
    observations = Observations(pointings)
    known = coordinates_of(observations.names, given.known)
    network = Network(
        observations=observations,
        model=PlaneModel() if system is None else EllipsoidalModel(system, options),
        options=options,
        known_points=given.known,
        known_coordinates=known,
        height_groups=HeightGroups(observations, known, options.site_height),
        is_passive=np.zeros(len(observations.names), bool),
        row_label=findings.place,
        stop_if_cancelled=given.stop_if_cancelled,
    )
    refusals.check_control(network)
    refusals.check_heights(network)
    return network


def coordinates_of(names: Sequence[str], points: NamedPoints) -> Array:
    """The coordinates of these names. A height counts only with a position, and the rest is NaN."""
    rows = [(*points.get(name, (np.nan, np.nan)), np.nan)[:3] for name in names]
    coordinates = np.array(rows, float).T
    east, north, _ = coordinates
    has_position = np.isfinite(east) & np.isfinite(north)
    return np.where(has_position & np.isfinite(coordinates), coordinates, np.nan)
