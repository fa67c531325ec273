"""A whole drawing into another system."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.i18n import localized, tr
from ..progress import Progress
from ..run_log import RunLog
from .collector import EntityCollector, EntitySpace
from .drawing import Drawing
from .entity_log import EntityLog, Reason
from .files import BATCH_SIZE, ProgressCallback, read_dxf
from .geometry import Geometry
from .transform import DrawingTransform, similarities
from .views import BoundingBox, frame_opening_view, move_views

_EXACT, _USELESS = 0.001, 1.0  # metres that a block's corner is off
_VISIBLE_ANISOTROPY = 1e-3  # a drawing's circles are then visibly not what the map makes of them
_LEGEND, _EMPTY_AROUND = 2000.0, 20_000.0  # metres from the origin


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A drawing is millions of objects and no garbage. Searching them took 45% of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def convert(
    source: Path, target: Path, transform: DrawingTransform, log: RunLog, progress: Progress
) -> EntityLog:
    """Read a drawing, move its entities and views, and write it to ``target``."""
    file = read_dxf(source, _stage(progress, 0.0, 0.35))
    log.inform(tr("Drawing: {name}, DXF {release}.", name=file.name, release=file.release))
    drawing, entity_log = Drawing(file), EntityLog(file.decode)
    collector = EntityCollector(drawing, transform.metre, entity_log, _stage(progress, 0.35, 0.6))
    converter = _Converter(collector, transform, entity_log, log)
    converter.move(_stage(progress, 0.6, 0.8))
    if converter.after:
        move_views(drawing, transform, converter.before, entity_log, log)
        frame_opening_view(file, converter.after)
    entity_log.write_to(log)
    file.write(target, _stage(progress, 0.8, 1.0))
    return entity_log


def _stage(progress: Progress, start: float, end: float) -> ProgressCallback:
    """A callback that shows its own share as a part of the whole run."""

    def report_progress(share: float) -> None:
        progress.stop_if_cancelled()
        progress.show(start + share * (end - start))

    return report_progress


class _Batch(NamedTuple):
    """Geometries of one space, whose positions are transformed as one array."""

    space: EntitySpace
    geometries: list[Geometry]
    own: Array  # all their places, in the space's coordinates
    starts: Array  # where each shape's places begin

    @classmethod
    def of(cls, space: EntitySpace, geometries: list[Geometry]) -> _Batch:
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


class _Converter:
    """Moves the collected geometries, and records what became of each entity."""

    def __init__(
        self,
        collector: EntityCollector,
        transform: DrawingTransform,
        entity_log: EntityLog,
        log: RunLog,
    ) -> None:
        self._collector, self._transform, self._entity_log, self._log = (
            collector,
            transform,
            entity_log,
            log,
        )
        self.before, self.after = BoundingBox(), BoundingBox()  # around all that moved
        self._anisotropy = 0.0

    def move(self, report_progress: ProgressCallback) -> None:
        batches = list(self._on_the_map())
        if batches:
            positions = np.concatenate([batch.in_model for batch in batches])
            self._transform.check(positions.real, positions.imag)
            self._warn_near_origin(np.abs(positions) / self._transform.metre)
        for number, batch in enumerate(batches):
            report_progress(number / len(batches))
            self._move(batch)
        self._entity_log.moved.update(insert.dxftype for insert in self._collector.opened)
        if self._anisotropy > _VISIBLE_ANISOTROPY:
            self._log.warn(
                tr(
                    "One of the two CRSs does not keep shapes. Vertices and the ends of arcs are "
                    "exact, but circles, arcs, text and blocks are up to {percent}% out of shape. "
                    "For a true drawing, use a conformal grid.",
                    percent=localized(100 * self._anisotropy, ".1f"),
                )
            )

    def _on_the_map(self) -> Iterator[_Batch]:
        """All shapes but those around the origin, unless that is where the map is."""
        batches = [
            _Batch.of(space, space.geometries[start : start + BATCH_SIZE])
            for space in self._collector.spaces
            for start in range(0, len(space.geometries), BATCH_SIZE)
        ]
        strays = [
            one.all_per_geometry(self._transform.near_origin(one.in_model)) for one in batches
        ]
        has_legend = not (self._transform.origin_is_on_map or all(stray.all() for stray in strays))
        for batch, stray in zip(batches, strays):
            if not (has_legend and stray.any()):
                yield batch
                continue
            for index in np.flatnonzero(stray).tolist():
                self._leave(batch.geometries[index], Reason.AT_ORIGIN)
            if not stray.all():
                yield _Batch.of(batch.space, [batch.geometries[i] for i in np.flatnonzero(~stray)])

    def _warn_near_origin(self, metres: Array) -> None:
        near, far = metres < _LEGEND, metres > _EMPTY_AROUND
        if self._transform.origin_is_on_map and near.any() and far.any() and (near | far).all():
            self._log.warn(
                tr(
                    "Some entities lie alone near 0, 0. That is a real place in the source CRS, "
                    "so they were moved as part of the map. Check that they are no legend."
                )
            )

    def _move(self, batch: _Batch) -> None:
        before, after = batch.space.to_model, batch.space.current_to_model()
        unit = self._transform.metre / abs(before.east)  # a metre in the space's coordinates

        def mapping(positions: Array) -> Array:
            with np.errstate(invalid="ignore"):
                return after.inverse(self._transform(before(positions)))

        moved, starts = mapping(batch.own), batch.starts
        factors, anisotropy = similarities(mapping, batch.own[starts], moved[starts], unit)
        good = batch.all_per_geometry(np.isfinite(moved)) & np.isfinite(factors)
        positions, bounds = moved.tolist(), [*starts.tolist(), moved.size]
        for index, (geometry, factor) in enumerate(zip(batch.geometries, factors.tolist())):
            own = positions[bounds[index] : bounds[index + 1]]
            if not good[index]:
                self._leave(geometry, Reason.NO_POSITION)
            elif geometry.entity in self._collector.wide and not self._similarity_suffices(
                geometry, own, factor, unit
            ):
                good[index] = False
                self._leave(geometry, Reason.TOO_WIDE)
            else:
                geometry.move(own, factor)
                if geometry.entity not in self._collector.opened:
                    self._entity_log.moved[geometry.entity.dxftype] += 1
        kept = batch.per_position(good)
        radii = np.array([geometry.radius for geometry in batch.geometries]) * np.abs(
            factors * after.east
        )
        self.before.add(before(batch.own[kept]))
        self.after.add(after(moved[kept]), batch.per_position(radii)[kept])
        self._anisotropy = max(self._anisotropy, anisotropy[good].max(initial=0))

    def _similarity_suffices(
        self, insert: Geometry, moved: list[complex], factor: complex, unit: float
    ) -> bool:
        """Whether one similarity will do for a wide block. The log hears of a poor one."""
        positions = insert.wcs_positions()
        gaps = (
            new - moved[0] - factor * (old - positions[0]) for old, new in zip(positions, moved)
        )
        metres = max(map(abs, gaps)) / abs(factor) / unit
        if _EXACT < metres <= _USELESS:
            self._entity_log.note_inexact(insert.entity, metres)
        return metres <= _USELESS

    def _leave(self, geometry: Geometry, reason: Reason) -> None:
        if geometry.entity not in self._collector.opened:
            self._entity_log.leave(geometry.entity, reason)
