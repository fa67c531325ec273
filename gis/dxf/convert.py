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
from .drawing import Drawing
from .entity_log import EntityLog, Reason
from .files import TICK_EVERY, Tick, read_dxf
from .plan import Plan, Space
from .shapes import Shape
from .transform import DrawingTransform, similarities
from .views import Box, follow_layouts, frame_opening_view

_EXACT, _USELESS = 0.001, 1.0  # metres that a block's corner is off
_MISSHAPEN = 1e-3  # a drawing's circles are then visibly not what the map makes of them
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
    file = read_dxf(source, _stage(progress, 0.0, 0.35))
    log.inform(tr("Drawing: {name}, DXF {release}.", name=file.name, release=file.release))
    drawing, entity_log = Drawing(file), EntityLog(file.legible)
    plan = Plan(drawing, transform.metre, entity_log, _stage(progress, 0.35, 0.6))
    reprojector = _Converter(plan, transform, entity_log, log)
    reprojector.move(_stage(progress, 0.6, 0.8))
    if reprojector.after:
        follow_layouts(drawing, transform, reprojector.before, entity_log, log)
        frame_opening_view(file, reprojector.after)
    entity_log.write_to(log)
    file.write(target, _stage(progress, 0.8, 1.0))
    return entity_log


def _stage(progress: Progress, start: float, end: float) -> Tick:
    def tick(share: float) -> None:
        progress.stop_if_cancelled()
        progress.show(start + share * (end - start))

    return tick


class _ShapeBatch(NamedTuple):
    space: Space
    shapes: list[Shape]
    own: Array  # all their places, in the space's coordinates
    firsts: Array  # where each shape's places begin

    @classmethod
    def of(cls, space: Space, shapes: list[Shape]) -> _ShapeBatch:
        places = [shape.world() for shape in shapes]
        firsts = np.cumsum([0, *map(len, places[:-1])])
        return cls(space, shapes, np.array(list(chain.from_iterable(places)), complex), firsts)

    @property
    def in_model(self) -> Array:
        with np.errstate(invalid="ignore"):
            return self.space.frame(self.own)

    def all_of_each(self, marked: Array) -> Array:
        return np.logical_and.reduceat(marked, self.firsts)

    def spread(self, of_shapes: Array) -> Array:
        return np.repeat(of_shapes, np.diff(self.firsts, append=self.own.size))


class _Converter:
    def __init__(
        self, plan: Plan, transform: DrawingTransform, entity_log: EntityLog, log: RunLog
    ) -> None:
        self._plan, self._transform, self._entity_log, self._log = plan, transform, entity_log, log
        self.before, self.after = Box(), Box()  # around all that moved
        self._misshapen = 0.0

    def move(self, tick: Tick) -> None:
        batches = list(self._on_the_map())
        if batches:
            places = np.concatenate([batch.in_model for batch in batches])
            self._transform.check(places.real, places.imag)
            self._warn_near_origin(np.abs(places) / self._transform.metre)
        for number, batch in enumerate(batches):
            tick(number / len(batches))
            self._move(batch)
        self._entity_log.moved.update(insert.kind for insert in self._plan.opened)
        if self._misshapen > _MISSHAPEN:
            self._log.warn(
                tr(
                    "One of the two CRSs does not keep shapes. Vertices and the ends of arcs are "
                    "exact, but circles, arcs, text and blocks are up to {percent}% out of shape. "
                    "For a true drawing, use a conformal grid.",
                    percent=localized(100 * self._misshapen, ".1f"),
                )
            )

    def _on_the_map(self) -> Iterator[_ShapeBatch]:
        """All shapes but those around the origin, unless that is where the map is."""
        batches = [
            _ShapeBatch.of(space, space.shapes[start : start + TICK_EVERY])
            for space in self._plan.spaces
            for start in range(0, len(space.shapes), TICK_EVERY)
        ]
        strays = [one.all_of_each(self._transform.near_origin(one.in_model)) for one in batches]
        has_legend = not (self._transform.origin_is_on_map or all(stray.all() for stray in strays))
        for batch, stray in zip(batches, strays):
            if not (has_legend and stray.any()):
                yield batch
                continue
            for index in np.flatnonzero(stray).tolist():
                self._leave(batch.shapes[index], Reason.AT_ORIGIN)
            if not stray.all():
                yield _ShapeBatch.of(batch.space, [batch.shapes[i] for i in np.flatnonzero(~stray)])

    def _warn_near_origin(self, metres: Array) -> None:
        near, far = metres < _LEGEND, metres > _EMPTY_AROUND
        if self._transform.origin_is_on_map and near.any() and far.any() and (near | far).all():
            self._log.warn(
                tr(
                    "Some entities lie alone near 0, 0. That is a real place in the source CRS, "
                    "so they were moved as part of the map. Check that they are no legend."
                )
            )

    def _move(self, batch: _ShapeBatch) -> None:
        before, after = batch.space.frame, batch.space.frame_now()
        unit = self._transform.metre / abs(before.east)  # a metre in the space's coordinates

        def mapping(places: Array) -> Array:
            with np.errstate(invalid="ignore"):
                return after.back(self._transform(before(places)))

        moved, firsts = mapping(batch.own), batch.firsts
        factors, misshapen = similarities(mapping, batch.own[firsts], moved[firsts], unit)
        good = batch.all_of_each(np.isfinite(moved)) & np.isfinite(factors)
        places, bounds = moved.tolist(), [*firsts.tolist(), moved.size]
        for index, (shape, factor) in enumerate(zip(batch.shapes, factors.tolist())):
            own = places[bounds[index] : bounds[index + 1]]
            if not good[index]:
                self._leave(shape, Reason.NO_PLACE)
            elif shape.entity in self._plan.wide and not self._fits(shape, own, factor, unit):
                good[index] = False
                self._leave(shape, Reason.TOO_WIDE)
            else:
                shape.move(own, factor)
                if shape.entity not in self._plan.opened:
                    self._entity_log.moved[shape.entity.kind] += 1
        kept = batch.spread(good)
        radii = np.array([shape.radius for shape in batch.shapes]) * np.abs(factors * after.east)
        self.before.add(before(batch.own[kept]))
        self.after.add(after(moved[kept]), batch.spread(radii)[kept])
        self._misshapen = max(self._misshapen, misshapen[good].max(initial=0))

    def _fits(self, insert: Shape, moved: list[complex], factor: complex, unit: float) -> bool:
        """Whether one similarity will do for a wide block. The log hears of a poor one."""
        places = insert.world()
        gaps = (new - moved[0] - factor * (old - places[0]) for old, new in zip(places, moved))
        metres = max(map(abs, gaps)) / abs(factor) / unit
        if _EXACT < metres <= _USELESS:
            self._entity_log.note_inexact(insert.entity, metres)
        return metres <= _USELESS

    def _leave(self, shape: Shape, reason: Reason) -> None:
        if shape.entity not in self._plan.opened:
            self._entity_log.leave(shape.entity, reason)
