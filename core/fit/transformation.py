"""A finished fit: what moves coordinates, in either direction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import Array, Numbers, Pair, blockwise, keep
from ..errors import one_of
from ..i18n import tr
from ..systems import System
from . import checks
from .hull import Hull
from .plane import PlaneTransformation

MODELS = ("similarity", "affine", "hausbrandt")

_BEYOND_ANY_MAP = 1e9  # metres
_TOUCHING = 1e-18  # m²: it keeps the weight finite on a common point itself
_CONVERGED, _MOST_ITERATIONS = 1e-8, 50  # metres, and iterations of the inverse


class Fit:
    """A transformation from the grid ``source``, which is None if it is local, to ``target``.

    The common points define it, and all of them count; ``fit_datum`` is what chooses them. No
    point's result depends on the others in the same call, down to the last bit.
    """

    def __init__(
        self,
        model: str,
        source: System | None,
        target: System,
        names: Sequence[str],
        source_points: Array,
        target_points: Array,
    ) -> None:
        self.model = one_of("model", model, MODELS)
        self.source, self.target, self.names = source, target, tuple(names)
        self.source_points, self.target_points = source_points, target_points
        checks.check_names(names)
        checks.check_coordinates(names, source_points, target_points)
        checks.check_count(len(names), model == "affine")
        checks.check_shape(source_points, target_points)
        self.plane = PlaneTransformation(source_points, target_points, model == "affine")
        if self.interpolates:
            checks.check_smoothness(names, source_points, self.plane.residuals)

    @property
    def interpolates(self) -> bool:
        """Whether the residuals are spread out, so that the common points land exactly."""
        return self.model == "hausbrandt"

    @property
    def sigma0(self) -> float:
        """The standard deviation of one coordinate, in metres."""
        return self.plane.sigma0

    @cached_property
    def left_out(self) -> Array:
        """Each point's error against the fit of all the others. NaN if they make none."""
        if not self.interpolates:
            return self.plane.left_out
        errors = np.empty_like(self.source_points)
        for index, point in enumerate(self.source_points):
            residuals = self.plane.residuals_without(index)
            weights = 1 / (np.abs(self.source_points - point) ** 2 + _TOUCHING)
            weights[index] = 0
            errors[index] = residuals[index] - weights @ residuals / weights.sum()
        return errors

    @property
    def accuracy(self) -> float:
        """The root mean square of the leave-one-out errors' lengths, in metres."""
        return math.sqrt(np.nanmean(np.abs(self.left_out) ** 2))

    @cached_property
    def hull(self) -> Hull:
        """The convex hull of the common points in the source grid."""
        return Hull(self.source_points)

    @cached_property
    def matrix(self) -> Array:
        """The 2 × 2 matrix from east and north about one centroid to those about the other."""
        east, north = self.plane.a + self.plane.b, 1j * (self.plane.a - self.plane.b)
        return np.array([[east.real, north.real], [east.imag, north.imag]])

    def forward(self, east: Numbers, north: Numbers) -> Pair:
        """From the grid ``source`` to the grid ``target``."""
        east, north = blockwise(self._forward, east, north)
        return east, north

    def inverse(self, east: Numbers, north: Numbers) -> Pair:
        """The exact way back, which a second fit in the other direction would not be."""
        east, north = blockwise(self._inverse, east, north)
        return east, north

    def to_pipeline(self) -> str:
        """The same as ``forward``, as a PROJ operation."""
        if self.interpolates:
            raise checks.FitError(
                tr(
                    "QGIS and PROJ cannot interpolate residuals. Use a similarity or affine fit, "
                    "or reproject the layer with this one."
                )
            )
        (s11, s12), (s21, s22) = self.matrix.tolist()
        east, north = map(float, self.forward(0, 0))
        terms = {"xoff": east, "yoff": north, "s11": s11, "s12": s12, "s21": s21, "s22": s22}
        return " ".join(["+proj=affine", *(f"+{key}={value!r}" for key, value in terms.items())])

    def _forward(self, east: Array, north: Array) -> Pair:
        plane = self.plane
        moved = _linear(self.matrix, plane.source_centre, plane.target_centre, east, north)
        if not self.interpolates:
            return moved
        by_east, by_north = self._correction(east, north)
        return moved[0] + by_east, moved[1] + by_north

    def _inverse(self, east: Array, north: Array) -> Pair:
        back = np.linalg.inv(self.matrix), self.plane.target_centre, self.plane.source_centre
        found = np.array(_linear(*back, east, north))
        if self.interpolates:  # the correction belongs to the place that is being looked for
            pending = np.flatnonzero(np.isfinite(found[0]))
            for _ in range(_MOST_ITERATIONS):
                if not pending.size:
                    break
                by_east, by_north = self._correction(*found[:, pending])
                better = np.array(
                    _linear(*back, east[pending] - by_east, north[pending] - by_north)
                )
                is_moving = np.abs(better - found[:, pending]).max(axis=0) > _CONVERGED
                found[:, pending] = better
                pending = pending[is_moving]
            found[:, pending] = np.nan
        return found[0], found[1]

    def _correction(self, east: Array, north: Array) -> Pair:
        """Hausbrandt's correction: the residuals' mean, weighted by inverse squared distance."""
        total, by_east, by_north = np.zeros((3, east.size))
        for point, residual in zip(self.source_points.tolist(), self.plane.residuals.tolist()):
            weight = 1 / ((east - point.real) ** 2 + (north - point.imag) ** 2 + _TOUCHING)
            total += weight
            by_east += weight * residual.real
            by_north += weight * residual.imag
        return by_east / total, by_north / total


def _linear(matrix: Array, start: complex, end: complex, east: Array, north: Array) -> Pair:
    east, north = east - start.real, north - start.imag
    moved = (
        matrix[0, 0] * east + matrix[0, 1] * north + end.real,
        matrix[1, 0] * east + matrix[1, 1] * north + end.imag,
    )
    keep(np.abs(east) + np.abs(north) < _BEYOND_ANY_MAP, *moved)
    return moved
