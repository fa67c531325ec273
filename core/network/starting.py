"""Approximate coordinates: a figure grows from the known points, and is helped where it stalls."""

from __future__ import annotations

from cmath import rect
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..i18n import tr
from ..listing import listed
from . import determinacy, refusals
from .building import coordinates_of
from .figures import GrowingFigure, ObservationGraph, Positions
from .loci import is_clearly_worse
from .observations import NO_SET, Observations
from .refusals import NetworkError
from .solving import NamedPoints, Network

_MOST_TRIALS = 30  # ambiguous points whose solutions are followed up, each time the figure stalls
_ANY_LENGTH = 1000.0  # metres, for the first side of a figure that has no scale


def approximate_coordinates(network: Network, hints: NamedPoints) -> Array:
    """Coordinates to start the iteration from, or ``NetworkError`` with the points that have none.

    ``hints`` are the user's rough positions, which serve only where nothing else does.
    """
    observations = network.observations
    _, _, known_height = network.known_coordinates
    mean_height = np.nanmean(known_height) if np.isfinite(known_height).any() else 0.0
    height = np.where(np.isnan(known_height), mean_height, known_height)
    if observations.is_levelled.all():
        return np.vstack([np.nan_to_num(network.known_coordinates[:2]), height])
    figure = _grown_figure(network, _positions(coordinates_of(observations.names, hints)))
    points = range(len(observations.names))
    positions = np.array([figure.positions.get(point, np.nan) for point in points])
    positions[~network.has_position] = positions[network.is_known][0]
    is_missing = np.isnan(positions)
    # Almost any positions show which points the observations cannot determine.
    to_north, to_east = np.random.default_rng(0).normal(0, 300, (2, is_missing.sum()))
    positions[is_missing] = positions[~is_missing].mean() + to_north + 1j * to_east
    coordinates = np.array([positions.imag, positions.real, height])
    if is_missing.any():
        determinacy.check_rank(network, coordinates)
        if figure.ambiguous:
            raise refusals.ambiguous(observations, figure.ambiguous)
        raise refusals.no_approximate_coordinates(observations.names_of(is_missing))
    _refuse_sights_of_no_length(observations, positions)
    return coordinates


def _positions(coordinates: Array) -> Positions:
    return {
        point: complex(north, east)
        for point, (east, north, _) in enumerate(coordinates.T.tolist())
        if np.isfinite(east)
    }


def _refuse_sights_of_no_length(observations: Observations, positions: Array) -> None:
    is_void = np.abs(positions[observations.station] - positions[observations.target]) < 0.001
    is_void &= ~observations.is_levelled
    if is_void.any():
        names = observations.names_of(observations.ends(is_void))
        message = tr(
            "These points sight each other, yet lie at the same place: {names}. Check them.",
            names=listed(names),
        )
        raise NetworkError(message, names)


def _grown_figure(network: Network, hints: Positions) -> GrowingFigure:
    """The known points, with as many others as can be located from them."""
    east, north, _ = network.known_coordinates[:, network.is_known]
    scale, convergence = network.model.factors(east, north)
    if np.isnan(scale).any():
        raise NetworkError(tr("The known points lie outside the system. Check their CRS."))
    graph = ObservationGraph(network.observations, float(scale.mean()))
    known = _positions(network.known_coordinates)
    figure = GrowingFigure(graph, known)
    for station, sets in list(graph.directions.items()):
        if NO_SET in sets:  # azimuths
            figure.orient(station, NO_SET, -float(convergence.mean()))
    figure.grow(known)
    while len(figure.positions) < len(graph.neighbours):
        network.stop_if_cancelled()
        found = (
            _by_local_figure(figure)
            or _by_hint(figure, hints)
            or _by_trial(figure)
            or _by_trilateration(figure)
        )
        if not found:
            break
        figure.add(found)
    return figure


def _by_local_figure(figure: GrowingFigure) -> Positions:
    """Build a part with no orientation in a frame of its own, and transform it onto the figure."""
    graph = figure.graph
    first_sides = [
        (station, set_number, target)
        for station, sets in graph.directions.items()
        for set_number, directions in sets.items()
        for target in directions
        if station not in figure.positions or target not in figure.positions
    ]
    for has_scale in (True, False):
        tried: set[tuple[int, int]] = set()
        for station, set_number, target in first_sides:
            length = graph.distances.get((station, target)) if has_scale else _ANY_LENGTH
            if length is None or (station, target) in tried:
                continue
            ahead = rect(length, graph.directions[station][set_number][target])
            local = GrowingFigure(graph, {station: 0j, target: ahead}, has_scale)
            local.orient(station, set_number, 0.0)
            local.grow([station, target])
            if found := _transformed_onto(figure, local.positions).positions:
                return found
            tried.update(
                (point, other)
                for point in local.positions
                for other in graph.neighbours[point]
                if other in local.positions
            )
    return {}


def _by_hint(figure: GrowingFigure, hints: Positions) -> Positions:
    """An ambiguous point's solution nearest to its hint, or else the hints themselves."""
    for point, intersection in figure.ambiguous.items():
        if point in hints:
            return {point: min(intersection.solutions, key=lambda one: abs(one - hints[point]))}
    return {point: hint for point, hint in hints.items() if point not in figure.positions}


def _by_trial(figure: GrowingFigure) -> Positions:
    """One of a point's two solutions, if the points that follow from the other disagree."""
    for point, (solutions, _) in list(figure.ambiguous.items())[:_MOST_TRIALS]:
        first, second = (figure.supposing(point, one).discrepancies for one in solutions)
        in_both = first.keys() & second.keys()
        totals = [sum(trial[other] for other in in_both) for trial in (first, second)]
        if is_clearly_worse(max(totals), min(totals)):
            return {point: solutions[totals.index(min(totals))]}
    return {}


def _by_trilateration(figure: GrowingFigure) -> Positions:
    """Build a part from distances alone. Three common points tell it from its mirror image."""
    graph, tried = figure.graph.without_directions(), set(figure.positions)
    for (start, end), length in graph.distances.items():
        if start in tried:
            continue
        local = GrowingFigure(graph, {start: 0j, end: complex(length)})
        local.grow([start, end])
        # The third point may lie on either side: that only chooses between the two images.
        found = {point: one.solutions[0] for point, one in list(local.ambiguous.items())[:1]}
        while found:
            local.add(found)
            found = _by_trial(local)
        mirrored = {point: position.conjugate() for point, position in local.positions.items()}
        images = (_transformed_onto(figure, image) for image in (local.positions, mirrored))
        better, worse = sorted(images, key=lambda image: image.discrepancy)
        if better.positions and is_clearly_worse(worse.discrepancy, better.discrepancy):
            return better.positions
        tried.update(local.positions)
    return {}


class _Transformed(NamedTuple):
    positions: Positions  # empty if the common points do not suffice, or nothing is new
    discrepancy: float  # at the common points, as a share of their spread


def _transformed_onto(figure: GrowingFigure, local: Positions) -> _Transformed:
    """Local positions in the figure's frame, by a similarity through the common points."""
    common = [point for point in local if point in figure.positions]
    if not 2 <= len(common) < len(local):
        return _Transformed({}, 0.0)
    source = np.array([local[point] for point in common])
    target = np.array([figure.positions[point] for point in common])
    centred_source, centred_target = source - source.mean(), target - target.mean()
    if min(np.abs(centred_source).max(), np.abs(centred_target).max()) < 0.01:
        return _Transformed({}, 0.0)
    factor = np.vdot(centred_source, centred_target) / np.vdot(centred_source, centred_source)
    shift = target.mean() - factor * source.mean()
    residuals = factor * centred_source - centred_target
    return _Transformed(
        positions={point: complex(shift + factor * position) for point, position in local.items()},
        discrepancy=float(np.linalg.norm(residuals) / np.linalg.norm(centred_target)),
    )
