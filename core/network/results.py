"""What an adjustment gives. Angles are in degrees and lengths in metres."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import RADIAN, Array, records
from .coincidence import Check
from .least_squares import LeastSquares
from .observations import AZIMUTH, DIRECTION, DISTANCE, HEIGHT_DIFFERENCE, KINDS, NO_SET
from .solving import Network, Solution
from .traverses import Traverse
from .verdicts import AdjustmentVerdict


class AdjustedPoint(NamedTuple):
    """A point whose standard deviations and standard ellipse are on the grid, and scaled by σ₀."""

    name: str
    east: float  # NaN, like all that belongs to a position, if the point was only levelled
    north: float
    height: float  # of the known points' kind; NaN if none of theirs reaches it
    sd_east: float
    sd_north: float
    sd_height: float
    major: float
    minor: float
    bearing: float  # of the major axis
    is_known: bool
    is_checked: bool  # whether a blunder in any observation of its position would show
    shift: tuple[float, float, float]  # from the known values, where those are free or weighted


class AdjustedObservation(NamedTuple):
    """An observation with its residual and its test."""

    kind: str  # one of KINDS
    station: str
    target: str
    rows: tuple[int, ...]  # of the book
    observed: float  # a distance is horizontal, and a height difference runs from mark to mark
    reduction: float  # added to a direction or a distance, it gives that of the grid
    residual: float  # adjusted less observed
    sigma: float  # a priori, from the stated accuracy
    redundancy: float  # the redundancy number
    test: float  # the normalised residual; NaN where nothing checks it
    is_used: bool
    fails: bool

    @property
    def is_angle(self) -> bool:
        return KINDS.index(self.kind) in (DIRECTION, AZIMUTH)

    @property
    def normalised_residual(self) -> float:
        """The usual name of ``test``: the residual over its own standard deviation."""
        return self.test


@dataclass(frozen=True)
class Adjustment:
    """An adjustment's result. The verdicts' ``suspects`` and ``dropped`` index ``observations``."""

    points: dict[str, AdjustedPoint]
    observations: list[AdjustedObservation]
    plane: AdjustmentVerdict
    heights: AdjustmentVerdict | None  # None if no height was adjusted or checked
    dropped: list[int]
    traverses: list[Traverse]
    ellipse_factor: float  # from a standard ellipse to the 95% one
    conclusions: list[str]  # in words
    warnings: list[str]  # those conclusions that are bad news, and those about the book
    checks: tuple[Check, ...] = ()  # new points on the mark of another
    left_out: tuple[str, ...] = ()  # the points that the observations give no position
    control_fits: bool | None = None  # whether a sound free network's known points agree with it
    # The largest semi-major axis and σ of a height, by the stated accuracy: not scaled by σ₀.
    stated_sigmas: tuple[float, float] = (0.0, 0.0)

    @property
    def blunders(self) -> set[int]:
        """The likeliest blunders, with those that they cannot be told from."""
        return {*self.plane.blunders, *(self.heights.blunders if self.heights else ())}


def adjusted_points(network: Network, solution: Solution) -> dict[str, AdjustedPoint]:
    """Each point's coordinates, standard deviations and standard ellipse, by name."""
    has_position, groups = network.has_position, network.height_groups
    has_height = groups.is_determined
    east, north, height = network.determined(solution)
    covariances = solution.plane.point_covariances.transpose(1, 2, 0)
    (var_east, covariance), (_, var_north) = np.where(has_position, covariances, np.nan)
    var_height = solution.heights.point_covariances[:, 0, 0]
    is_benchmark = has_height & groups.is_fixed
    # The squared semi-axes are the eigenvalues, mean ± radius.
    mean, radius = (var_east + var_north) / 2, np.hypot((var_north - var_east) / 2, covariance)
    rows = records(
        name=network.observations.names,
        east=east,
        north=north,
        height=height,
        sd_east=_standard_deviation(var_east),
        sd_north=_standard_deviation(var_north),
        sd_height=_standard_deviation(np.where(has_height, var_height, np.nan)),
        major=_standard_deviation(mean + radius),
        minor=_standard_deviation(mean - radius),
        bearing=np.degrees(np.arctan2(2 * covariance, var_north - var_east) / 2) % 180,
        is_known=np.where(has_position, network.is_known, is_benchmark),
        is_checked=np.where(
            network.is_sighted,
            _checked_points(network, solution.plane, network.is_known),
            _checked_points(network, solution.heights, is_benchmark),
        ),
        shift=map(tuple, (solution.coordinates - network.known_coordinates).T.tolist()),
    )
    return {row["name"]: AdjustedPoint(**row) for row in rows}


def stated_sigmas(network: Network, solution: Solution) -> tuple[float, float]:
    """The largest semi-major axis and the largest σ of a height that the stated accuracy gives."""
    of_positions = np.linalg.eigvalsh(solution.plane.point_cofactors[network.has_position])
    of_heights = solution.heights.point_cofactors[network.height_groups.is_determined]
    return float(of_positions.max(initial=0) ** 0.5), float(of_heights.max(initial=0) ** 0.5)


def _standard_deviation(variance: Array) -> Array:
    return np.sqrt(np.maximum(variance, 0))  # rounding can leave a variance just under 0


def _checked_points(network: Network, adjustment: LeastSquares, is_known: Array) -> Array:
    """Which points are fixed, or rest only on observations in which a blunder would show."""
    observations = network.observations
    is_fixed = is_known & (not network.options.free)
    is_checked = is_fixed | observations.ends(adjustment.is_checked)
    # A side shot says nothing against its station, only against its target.
    is_unchecked = adjustment.used & ~adjustment.is_checked & ~observations.is_alone_in_set
    targets = observations.target[is_unchecked]
    is_checked[targets] &= is_fixed[targets]
    return is_checked


def reductions_to_grid(network: Network, solution: Solution) -> Array:
    """What each observation needs to become that of the grid, in radians and metres.

    A direction's leaves out the convergence, which its orientation unknown takes up.
    """
    observations, lines = network.observations, solution.residuals.lines_of_sight
    east, north, _ = solution.coordinates
    positions = north + 1j * east
    chord = positions[observations.target] - positions[observations.station]
    _, convergence = network.model.factors(east, north)
    absorbed = np.where(observations.set == NO_SET, 0.0, convergence[observations.station])
    of_angle = np.angle(chord * np.exp(1j * (absorbed - lines.azimuth)))
    of_distance = np.abs(chord) - lines.horizontal_distance
    kinds = [observations.is_angle, observations.kind == DISTANCE]
    return np.select(kinds, [of_angle, of_distance], np.nan)


def adjusted_observations(network: Network, solution: Solution) -> list[AdjustedObservation]:
    """Each observation with its residual and its test, in the order of the book."""
    observations, residuals = network.observations, solution.residuals
    _, _, height = solution.coordinates
    mark_to_mark = height[observations.target] - height[observations.station] - residuals.values
    observed = np.where(observations.kind == HEIGHT_DIFFERENCE, mark_to_mark, residuals.observed)
    redundancy, normalised = np.full((2, len(observations)), np.nan)
    is_used, fails = np.zeros((2, len(observations)), bool)
    for adjustment in (solution.plane, solution.heights):
        redundancy[adjustment.used] = adjustment.redundancy_numbers
        normalised[adjustment.used] = adjustment.normalised_residuals[adjustment.used]
        is_used |= adjustment.used
        fails |= np.abs(adjustment.normalised_residuals) > adjustment.critical_value
    unit = np.where(observations.is_angle, RADIAN, 1)
    rows = records(
        kind=[KINDS[kind] for kind in observations.kind],
        station=[observations.names[point] for point in observations.station],
        target=[observations.names[point] for point in observations.target],
        rows=observations.rows,
        observed=observed * unit,
        reduction=reductions_to_grid(network, solution) * unit,
        residual=residuals.values * unit,
        sigma=residuals.sigma * unit,
        redundancy=redundancy,
        test=normalised,
        is_used=is_used,
        fails=fails,
    )
    return [AdjustedObservation(**row) for row in rows]
