"""Observation equations: misclosures, weights and the coefficients of the design matrix."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Pair, wrap_radians
from ..observations import refraction_angle
from .observations import DISTANCE, Observations
from .readings import Accuracy, NetworkOptions
from .spaces import FunctionalModel, LinesOfSight


class Misclosures(NamedTuple):
    """Each observation against what some coordinates would give, in radians and metres."""

    values: Array  # computed less observed; at the solution, these are the residuals v
    observed: Array  # distances and height differences in the instrument's horizon
    sigma: Array  # the a priori standard deviation
    instrument_sigma: Array  # its part that is new in each repeat
    lines_of_sight: LinesOfSight


def compute_misclosures(
    observations: Observations,
    model: FunctionalModel,
    options: NetworkOptions,
    coordinates: Array,
    orientations: Array,
) -> Misclosures:
    """The misclosures at these coordinates, with an orientation unknown for each set."""
    lines = model.lines_of_sight(observations, coordinates)
    with np.errstate(divide="ignore", invalid="ignore"):
        horizontal, up = _in_horizon(observations, model, options.refraction, lines)
        instrument_variance, setup_variance = _variances(observations, options.accuracy, lines)
    is_angle = observations.is_angle
    kinds = [is_angle, observations.kind == DISTANCE, observations.is_levelled]
    direction = np.radians(observations.direction)
    observed = np.select(kinds, [direction, horizontal, observations.levelled], up)
    _, _, height = coordinates
    rise = height[observations.target] - height[observations.station]
    orientation = np.append(orientations, 0.0)[observations.set]  # NO_SET takes the last
    computed = np.select(
        kinds, [lines.azimuth - orientation, lines.horizontal_distance, rise], lines.up
    )
    values = computed - observed
    values[is_angle] = wrap_radians(values[is_angle])
    return Misclosures(
        values=values,
        observed=observed,
        # No number of repeats averages the centring out, so they divide its weight between them.
        sigma=np.sqrt(instrument_variance + observations.repeats * setup_variance),
        instrument_sigma=np.sqrt(instrument_variance),
        lines_of_sight=lines,
    )


def _in_horizon(
    observations: Observations, model: FunctionalModel, refraction: float, lines: LinesOfSight
) -> Pair:
    """The observed horizontal distances, and heights of the prisms above the horizon."""
    slope, zenith = observations.slope_distance, np.radians(observations.zenith)
    has_slope = np.isfinite(slope)
    bending = refraction_angle(refraction, lines.horizontal_distance, lines.radius)
    from_slope = np.where(
        np.isfinite(zenith),
        model.reduce_by_zenith(slope, zenith, bending),
        model.reduce_by_heights(slope, lines),
    )
    from_book = model.reduce_to_horizon(observations.horizontal_distance, lines)
    horizontal = np.where(has_slope, from_slope, from_book)
    baseline = np.where(np.isfinite(horizontal), horizontal, lines.horizontal_distance)
    chord_zenith = zenith + bending
    up = np.where(has_slope, slope * np.cos(chord_zenith), baseline / np.tan(chord_zenith))
    return horizontal, up


def _variances(observations: Observations, accuracy: Accuracy, lines: LinesOfSight) -> Pair:
    """The instrument's variances, which the mean of two faces halves, and those of the set-up."""
    horizontal = np.maximum(lines.horizontal_distance, 1e-3)
    slope = np.hypot(horizontal, lines.up)
    sin2, cos2 = (horizontal / slope) ** 2, (lines.up / slope) ** 2  # of the zenith angle
    has_slope, needs_heights = np.isfinite(observations.slope_distance), observations.needs_heights
    kinds = [observations.is_angle, observations.kind == DISTANCE, observations.is_levelled]

    def variance(own: Array, stated: Array | float, faces: Array | int) -> Array:
        return np.where(np.isfinite(own), own, stated) ** 2 / np.maximum(faces, 1)

    # Along the line of sight, and across it in its vertical plane.
    per_degree = np.radians(1.0) ** 2
    along = variance(
        observations.sd_distance, accuracy.of_distance(slope), observations.distance_faces
    )
    of_zenith = variance(observations.sd_zenith, accuracy.zenith, observations.zenith_faces)
    across = per_degree * of_zenith * slope**2
    of_direction = per_degree * variance(
        observations.sd_direction, accuracy.direction, observations.direction_faces
    )
    by_length = accuracy.levelling * np.sqrt(observations.horizontal_distance / 1000)
    of_levelled = variance(observations.sd_levelled, by_length, 1)
    of_distance = np.select(
        [needs_heights, has_slope], [along / sin2, along * sin2 + across * cos2], along
    )
    of_height_difference = np.where(
        has_slope, along * cos2 + across * sin2, (across + along * cos2) / sin2
    )
    instrument = np.select(kinds, [of_direction, of_distance, of_levelled], of_height_difference)

    # Each counts at the instrument, and again at the target.
    centring, setup_heights = 2 * accuracy.centring**2, 2 * accuracy.height**2
    through_heights = np.where(needs_heights, setup_heights * cos2 / sin2, 0.0)
    setup = np.select(
        kinds[:2], [centring / horizontal**2, centring + through_heights], setup_heights
    )
    return instrument, np.where(observations.is_independent, 0.0, setup)


def plane_coefficients(
    observations: Observations, coordinates: Array, lines: LinesOfSight
) -> Array:
    """Derivatives by the station's east and north, the target's, and the orientation unknown.

    They leave out how the reductions change with the coordinates: some 1e-5 of a residual.
    """
    east, north, _ = coordinates[:, observations.target] - coordinates[:, observations.station]
    square = np.maximum(east**2 + north**2, 1e-12)
    by_east = np.where(observations.is_angle, north, east * lines.horizontal_distance) / square
    by_north = np.where(observations.is_angle, -east, north * lines.horizontal_distance) / square
    by_orientation = -np.ones(len(observations))
    return np.column_stack([-by_east, -by_north, by_east, by_north, by_orientation])


def height_coefficients(observations: Observations) -> Array:
    """Derivatives of a height difference by the station's height and the target's."""
    return np.tile([-1.0, 1.0], (len(observations), 1))
