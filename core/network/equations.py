"""Observation equations: each reading against what the present coordinates would give."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Pair, wrap_radians
from .observations import DISTANCE, Observations
from .readings import NetworkOptions
from .spaces import Rays, Space


class Comparison(NamedTuple):
    """An entry for each observation, in radians and metres."""

    observed: Array  # distances and rises in the instrument's horizon
    residual: Array  # computed less observed
    sigma: Array
    repeatability: Array  # the instrument's part of sigma
    rays: Rays


def compare(
    seen: Observations, space: Space, options: NetworkOptions, places: Array, zeros: Array
) -> Comparison:
    """``places`` has east, north and height for each point, and ``zeros`` one for each set."""
    rays = space.rays(seen, *places)
    zenith, is_distance = np.radians(seen.zenith), seen.kind == DISTANCE
    has_slope, has_zenith = np.isfinite(seen.slope), np.isfinite(zenith)
    bending = options.refraction * rays.level / (2 * rays.radius)
    with np.errstate(divide="ignore", invalid="ignore"):
        from_slope = np.where(
            has_zenith,
            space.levelled(seen.slope, zenith, bending),
            space.from_heights(seen.slope, rays),
        )
        level = np.where(has_slope, from_slope, space.from_level(seen.level, rays))
        reach = np.where(np.isfinite(level), level, rays.level)
        true = zenith + bending
        up = np.where(has_slope, seen.slope * np.cos(true), reach / np.tan(true))
        own, shared = _variances(seen, options, rays)
    observed = np.select([seen.is_angle, is_distance], [np.radians(seen.direction), level], up)
    turned = rays.azimuth - np.append(zeros, 0.0)[seen.set]
    residual = np.select([seen.is_angle, is_distance], [turned, rays.level], rays.up) - observed
    residual[seen.is_angle] = wrap_radians(residual[seen.is_angle])
    # No number of repeats averages the centring out, so they divide its weight between them.
    return Comparison(observed, residual, np.sqrt(own + seen.repeats * shared), np.sqrt(own), rays)


def _variances(seen: Observations, options: NetworkOptions, rays: Rays) -> Pair:
    """The instrument's, which the mean of two faces halves, and that of setting it up."""
    accuracy = options.accuracy
    level = np.maximum(rays.level, 1e-3)
    slope = np.hypot(level, rays.up)
    sin2, cos2 = (level / slope) ** 2, (rays.up / slope) ** 2
    centring, lifts = 2 * accuracy.centring**2, 2 * accuracy.height**2
    along = accuracy.of_distance(slope) ** 2 / np.maximum(seen.distance_faces, 1)
    across = (np.radians(accuracy.zenith) * slope) ** 2 / np.maximum(seen.zenith_faces, 1)
    turn = np.radians(accuracy.direction) ** 2 / np.maximum(seen.direction_faces, 1)
    has_slope = np.isfinite(seen.slope)
    distance = np.select(
        [seen.needs_heights, has_slope],
        [along / sin2, along * sin2 + across * cos2],
        along,
    )
    rise = np.where(has_slope, along * cos2 + across * sin2, (across + along * cos2) / sin2)
    kinds = [seen.is_angle, seen.kind == DISTANCE]
    set_up = [centring / level**2, centring + seen.needs_heights * lifts * cos2 / sin2]
    return np.select(kinds, [turn, distance], rise), np.select(kinds, set_up, lifts)


def plane_rows(seen: Observations, places: Array, rays: Rays) -> Array:
    """Derivatives by the station's east and north, the target's, and the set's zero.

    They leave out how the reductions change with the coordinates: some 1e-5 of a residual.
    """
    east, north = places[:2, seen.target] - places[:2, seen.station]
    square = np.maximum(east**2 + north**2, 1e-12)
    by_east = np.where(seen.is_angle, north, east * rays.level) / square
    by_north = np.where(seen.is_angle, -east, north * rays.level) / square
    return np.column_stack([-by_east, -by_north, by_east, by_north, -np.ones(len(seen))])
