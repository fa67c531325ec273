"""A whole drawing into another system."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import compress
from pathlib import Path

import numpy as np

from ...core.arrays import Array
from ...core.i18n import localized, tr
from ..progress import Progress
from ..run_log import RunLog
from .batches import GeometryBatch, MovedBatch
from .collector import EntityCollector
from .drawing import Drawing
from .entity_log import EntityLog, Reason
from .files import BATCH_SIZE, ProgressCallback, read_dxf
from .geometry import Geometry
from .leftovers import Leftovers
from .transform import DrawingTransform
from .views import BoundingBox, frame_opening_view, move_views

_EXACT, _USELESS = 0.001, 1.0  # metres that a rigid entity is off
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
    if file.was_mended:
        log.inform(tr("The file's ENDSEC or EOF marks were missing or misplaced, and are mended."))
    leftovers = Leftovers(drawing)
    collector = EntityCollector(drawing, transform.metre, entity_log, _stage(progress, 0.35, 0.6))
    converter = _Converter(collector, transform, entity_log, log)
    converter.move(_stage(progress, 0.6, 0.8))
    if converter.after:
        move_views(drawing, transform, converter.before, entity_log, log)
        frame_opening_view(file, converter.after)
    entity_log.write_to(log)
    if converter.before:
        leftovers.write_to(log, converter.before, transform)
    file.write(target, _stage(progress, 0.8, 1.0))
    return entity_log


def _stage(progress: Progress, start: float, end: float) -> ProgressCallback:
    """A callback that shows its own share as a part of the whole run."""

    def report_progress(share: float) -> None:
        progress.stop_if_cancelled()
        progress.show(start + share * (end - start))

    return report_progress


class _Converter:
    """Moves the collected geometries, and records what became of each entity."""

    def __init__(
        self,
        collector: EntityCollector,
        transform: DrawingTransform,
        entity_log: EntityLog,
        log: RunLog,
    ) -> None:
        self._collector, self._transform = collector, transform
        self._entity_log, self._log = entity_log, log
        self._origin_is_off_map = False
        self.before, self.after = BoundingBox(), BoundingBox()  # around all that moved
        self._anisotropy = 0.0

    def move(self, report_progress: ProgressCallback) -> None:
        batches = list(self._on_the_map())
        if batches:
            positions = np.concatenate([batch.in_model for batch in batches])
            positions = positions[~self._is_stray(positions)]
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

    def _on_the_map(self) -> Iterator[GeometryBatch]:
        """All geometries but those around the origin, unless that is where the map is."""
        batches = [
            GeometryBatch.of(space, space.geometries[start : start + BATCH_SIZE])
            for space in self._collector.spaces
            for start in range(0, len(space.geometries), BATCH_SIZE)
        ]
        self._origin_is_off_map = not self._transform.origin_is_on_map and not all(
            self._transform.near_origin(batch.in_model).all() for batch in batches
        )
        for batch in batches:
            is_legend = batch.all_per_geometry(self._is_stray(batch.in_model))
            for geometry in compress(batch.geometries, is_legend):
                self._leave(geometry, Reason.AT_ORIGIN)
            if not is_legend.any():
                yield batch
            elif not is_legend.all():
                yield GeometryBatch.of(batch.space, list(compress(batch.geometries, ~is_legend)))

    def _is_stray(self, positions: Array) -> Array:
        """Which positions of the model lie near the origin, while the map is elsewhere."""
        return self._transform.near_origin(positions) & self._origin_is_off_map

    def _warn_near_origin(self, metres: Array) -> None:
        near, far = metres < _LEGEND, metres > _EMPTY_AROUND
        if self._transform.origin_is_on_map and near.any() and far.any() and (near | far).all():
            self._log.warn(
                tr(
                    "Some entities lie alone near 0, 0. That is a real place in the source CRS, "
                    "so they were moved as part of the map. Check that they are no legend."
                )
            )

    def _move(self, batch: GeometryBatch) -> None:
        moved, geometries = MovedBatch(batch, self._transform), batch.geometries
        is_stray = self._is_stray(batch.in_model)
        errors = moved.rigid_errors(ignore_origin=self._origin_is_off_map)
        good = moved.is_finite.copy()
        for geometry in compress(geometries, ~good):
            self._leave(geometry, Reason.NO_POSITION)
        for index in np.flatnonzero(good & (errors > _EXACT)).tolist():
            entity = geometries[index].entity
            if errors[index] > _USELESS and entity in self._collector.wide:
                good[index] = False
                self._leave(geometries[index], Reason.TOO_WIDE)
            else:
                self._entity_log.note_inexact(entity, errors[index])
        for geometry in compress(geometries, good & ~batch.all_per_geometry(~is_stray)):
            self._entity_log.note_stray(geometry.entity)

        moved.rewrite(good)
        entities = (geometry.entity for geometry in compress(geometries, good.tolist()))
        opened = self._collector.opened
        self._entity_log.moved.update(one.dxftype for one in entities if one not in opened)

        on_map = batch.per_position(good) & ~is_stray
        radii = np.array([geometry.radius for geometry in geometries])
        radii = radii * np.abs(moved.factors * moved.after.east)
        self.before.add(moved.before(batch.own[on_map]))
        self.after.add(moved.after(moved.positions[on_map]), batch.per_position(radii)[on_map])
        self._anisotropy = max(self._anisotropy, moved.anisotropy[good].max(initial=0))

    def _leave(self, geometry: Geometry, reason: Reason) -> None:
        if geometry.entity not in self._collector.opened:
            self._entity_log.leave(geometry.entity, reason)
