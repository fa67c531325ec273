"""The extents, the opening view and the layouts' viewports, which follow the data."""

from __future__ import annotations

import cmath
import math
from itertools import chain

import numpy as np

from ...core.arrays import Array
from ...core.i18n import tr
from ..run_log import RunLog
from .drawing import Drawing
from .entity_log import EntityLog, Reason
from .files import DxfFile
from .geometry import rotated
from .records import Record
from .transform import DrawingTransform, similarities

_MARGIN = 1.1


class BoundingBox:
    """A rectangle that grows around places."""

    def __init__(self) -> None:
        self.low, self.high = complex(math.inf, math.inf), complex(-math.inf, -math.inf)

    def add(self, positions: Array, radii: Array | float = 0.0) -> None:
        low = np.append(positions - radii * (1 + 1j), self.low)
        high = np.append(positions + radii * (1 + 1j), self.high)
        self.low = complex(low.real.min(), low.imag.min())
        self.high = complex(high.real.max(), high.imag.max())

    def __bool__(self) -> bool:
        return self.low.real <= self.high.real

    @property
    def middle(self) -> complex:
        return (self.low + self.high) / 2

    def contains(self, position: complex, margin: float) -> bool:
        return (
            self.low.real - margin <= position.real <= self.high.real + margin
            and self.low.imag - margin <= position.imag <= self.high.imag + margin
        )

    def is_near(self, position: complex, distance: float) -> bool:
        return abs(position - self.middle) <= abs(self.high - self.low) / 2 + distance


def frame_opening_view(file: DxfFile, box: BoundingBox) -> None:
    """Have the model open on the whole map, seen from above with north up."""
    size = box.high - box.low
    height = _MARGIN * max(size.real, size.imag) or 100.0
    for record in file.records:
        if record.dxftype in ("$EXTMIN", "$LIMMIN"):
            record.replace(10, box.low)
        elif record.dxftype in ("$EXTMAX", "$LIMMAX"):
            record.replace(10, box.high)
        elif record.dxftype == "$VIEWCTR":
            record.replace(10, box.middle)
        elif record.dxftype == "$VIEWSIZE":
            record.replace(40, height)
        elif record.dxftype == "LAYOUT" and "Model" in (
            record.values[i] for i in record.indexes(1)
        ):
            for code, position in zip((10, 11, 14, 15), (box.low, box.high) * 2):
                record.replace(code, position)
        elif record.dxftype == "VPORT" and record.text(2).upper() == "*ACTIVE":
            view = {12: box.middle, 40: height, 16: 0j, 36: 1.0, 17: 0j, 37: 0.0, 51: 0.0}
            for code, value in view.items():
                record.replace(code, value)


def move_views(
    drawing: Drawing,
    transform: DrawingTransform,
    old: BoundingBox,
    entity_log: EntityLog,
    log: RunLog,
) -> None:
    """Have viewports and named views that showed the map show the same part of it."""
    records = drawing.file.records
    # An odd flag marks a view of the paper.
    named = [one for one in records if one.dxftype == "VIEW" and one.text(70)[-1:] in "02468"]
    for record in [*chain.from_iterable(map(_viewports, drawing.layouts)), *named]:
        if not _move_view(record, transform, old):
            entity_log.leave(record, Reason.VIEW)
    if count := sum(entity.dxftype != "VIEWPORT" for entity in chain(*drawing.layouts)):
        log.inform(tr("Entities on layouts, which stay on their paper: {count}.", count=count))
    base = drawing.file.header.get("$INSBASE")
    if base and base.point(10) and old.is_near(base.point(10), 0):
        base.replace(10, complex(transform(np.array([base.point(10)]))[0]))


def _viewports(layout: list[Record]) -> list[Record]:
    """All but the one that shows the paper itself: number 1, or the first if none is numbered."""
    ports = [entity for entity in layout if entity.dxftype == "VIEWPORT"]
    if ports and ports[0].text(69) in ("", "0"):
        return ports[1:]
    return [port for port in ports if port.text(69) != "1"]


def _move_view(record: Record, transform: DrawingTransform, old: BoundingBox) -> bool:
    try:
        view = _view_of(record)
    except (ValueError, IndexError):
        return False
    return view is None or view.follow(transform, old)


class _View:
    """Its centre counts from its target, along the axes of the twisted picture."""

    def __init__(
        self, record: Record, target_index: int | None, direction: complex, *indexes: int
    ) -> None:
        """``indexes`` are those of the twist, the height, and the centre's two numbers."""
        self._record, self._indexes, self._target_index = record, indexes, target_index
        target = 0j if target_index is None else record.point_at(target_index)
        self._twist, self._height, east, north = (float(record.values[i]) for i in indexes)
        self._centre = complex(east, north)
        self._target, self._is_oblique = target, abs(direction) > 1e-9

    def follow(self, transform: DrawingTransform, old: BoundingBox) -> bool:
        """False if it showed the map and cannot follow."""
        values, twist, height = self._record.values, self._twist, self._height
        position = self._target + self._centre * cmath.rect(1, -math.radians(twist))
        if self._is_oblique:
            return False
        if not old.is_near(position, height):
            return True
        positions = np.array([position])
        moved = transform(positions)
        factor = complex(similarities(transform, positions, moved, transform.metre)[0][0])
        if not cmath.isfinite(factor):
            return False
        twist = rotated(twist, factor, -360.0)
        target = self._target
        if self._target_index is not None and abs(target - position) < abs(target):
            target = complex(moved[0]) + factor * (target - position)  # it is a point of the map
            self._record.set_point_at(self._target_index, target)
        new = (complex(moved[0]) - target) * cmath.rect(1, math.radians(twist))
        for index, value in zip(self._indexes, (twist, height * abs(factor), new.real, new.imag)):
            values[index] = value
        if self._record.dxftype == "VIEW":
            self._record.replace(41, self._record.number(41) * abs(factor))
        return True


def _view_of(record: Record) -> _View | None:
    for part in record.parts:  # where R12 keeps a viewport's view
        if part.text(1000) == "MVIEW" and len(part.indexes(1010)) > 1:
            target, direction = part.indexes(1010)[:2]
            return _View(part, target, part.point_at(direction), *part.indexes(1040)[:4])
    if record.dxftype == "VIEW":
        target, direction, codes = 12, 11, (50, 40, 10, 20)
    else:
        target, direction, codes = 17, 16, (51, 45, 12, 22)
    if not set(codes[1:]) <= set(record.codes):
        return None
    record.set_number(codes[0], record.number(codes[0]), after=codes[1:])
    indexes = map(record.codes.index, codes)
    target_index = record.codes.index(target) if target in record.codes else None
    return _View(record, target_index, record.point(direction), *indexes)
