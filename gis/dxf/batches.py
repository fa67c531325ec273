"""Geometries as arrays, so that the transformer is called once for thousands of them."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from .collector import EntitySpace
from .geometry import Geometry
from .transform import DrawingTransform, similarities


class GeometryBatch(NamedTuple):
    """Geometries of one space, whose positions are transformed as one array."""

    space: EntitySpace
    geometries: list[Geometry]
    own: Array  # all their positions, in the space's coordinates
    starts: Array  # where each geometry's positions begin

    @classmethod
    def of(cls, space: EntitySpace, geometries: list[Geometry]) -> GeometryBatch:
        positions = [geometry.wcs_positions() for geometry in geometries]
        starts = np.cumsum([0, *map(len, positions[:-1])])
        return cls(
            space, geometries, np.array(list(chain.from_iterable(positions)), complex), starts
        )

    @property
    def in_model(self) -> Array:
        with np.errstate(invalid="ignore"):
            return self.space.to_model(self.own)

    def all_per_geometry(self, marked: Array) -> Array:
        """For each geometry, whether all its positions are marked."""
        return np.logical_and.reduceat(marked, self.starts)

    def per_position(self, per_geometry: Array) -> Array:
        """Each geometry's value, repeated for each of its positions."""
        return np.repeat(per_geometry, np.diff(self.starts, append=self.own.size))


class MovedBatch:
    """Where a batch's positions go, and each geometry's similarity. Nothing is rewritten yet."""

    def __init__(self, batch: GeometryBatch, transform: DrawingTransform) -> None:
        self._batch, self._transform = batch, transform
        self.before, self.after = batch.space.to_model, batch.space.current_to_model()
        self._metre = transform.metre / abs(self.before.east)  # in the space's coordinates
        self.positions = self._map(batch.own)
        self.factors, self.anisotropy = similarities(
            self._map, batch.own[batch.starts], self.positions[batch.starts], self._metre
        )
        self.is_finite = batch.all_per_geometry(np.isfinite(self.positions))
        self.is_finite &= np.isfinite(self.factors)

    def rigid_errors(self, ignore_origin: bool) -> Array:
        """For each geometry, the most metres that a part which follows a similarity is off.

        With ``ignore_origin``, points near 0, 0 do not count, such as an ordinate's datum.
        """
        batch = self._batch
        errors = np.zeros(len(batch.geometries))
        points: list[complex] = []
        parts = []
        for owner, geometry in enumerate(batch.geometries):
            if geometry.has_rigid_parts:
                for part in geometry.rigid_parts():
                    points += part.points
                    parts.append((len(part.points), owner, part.anchor, part.by_chord))
        if not points:
            return errors
        counts, *columns = np.array(parts).T
        owners, anchors, by_chord = (np.repeat(column, counts) for column in columns)
        anchors = anchors + batch.starts[owners]
        chord_ends, old, new = anchors + by_chord, batch.own, self.positions
        outline = np.array(points, complex)
        with np.errstate(all="ignore"):
            if ignore_origin:
                is_stray = self._transform.near_origin(self.before(outline))
                outline = np.where(is_stray, old[anchors], outline)
            of_chords = (new[chord_ends] - new[anchors]) / (old[chord_ends] - old[anchors])
            factors = np.where(by_chord, of_chords, self.factors[owners])
            rigid = new[anchors] + factors * (outline - old[anchors])
            metres = np.abs((self._map(outline) - rigid) / factors) / self._metre
        np.fmax.at(errors, owners, np.where(np.isfinite(metres), metres, 0))
        return errors

    def rewrite(self, chosen: Array) -> None:
        """Rewrite the marked geometries, and all that depends on them."""
        batch, positions = self._batch, self.positions.tolist()
        starts, factors = [*batch.starts.tolist(), len(positions)], self.factors.tolist()
        dependents: list[Geometry] = []
        for index in np.flatnonzero(chosen).tolist():
            geometry = batch.geometries[index]
            geometry.move(positions[starts[index] : starts[index + 1]], factors[index])
            dependents += geometry.dependents
        if dependents:
            moved = MovedBatch(GeometryBatch.of(batch.space, dependents), self._transform)
            moved.rewrite(moved.is_finite)

    def _map(self, positions: Array) -> Array:
        with np.errstate(invalid="ignore"):
            return self.after.inverse(self._transform(self.before(positions)))
