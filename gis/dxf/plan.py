"""Everything of a drawing that is to move, with the blocks that hold maps opened up."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field

from ...core.i18n import tr
from .drawing import Block, Drawing
from .entities import shape_of
from .entity_log import EntityLog, Reason
from .files import TICK_EVERY, Tick, damaged
from .frames import BlockTransform
from .records import Record
from .shapes import Shape, TiltedShape, mirrored

# Metres from its insertion point. Between the farthest zones, a similarity is then 0.6 mm off.
_WIDE = 150.0
_DEEPEST = 64  # blocks in blocks


@dataclass
class Space:
    """The model, or an opened block, whose entities move one by one."""

    frame: BlockTransform = field(
        default_factory=BlockTransform
    )  # into the model, before anything has moved
    parent: Space | None = None
    insert: Record | None = None
    base: complex = 0j
    shapes: list[Shape] = field(default_factory=list)

    def frame_now(self) -> BlockTransform:
        if self.parent is None or self.insert is None:
            return self.frame
        return self.parent.frame_now().after(BlockTransform.of(self.insert, self.base))


class Plan:
    """``spaces`` has each before the blocks in it. ``metre`` is a metre in the drawing's unit."""

    def __init__(self, drawing: Drawing, metre: float, entity_log: EntityLog, tick: Tick) -> None:
        self._drawing, self._metre, self._entity_log, self._tick = drawing, metre, entity_log, tick
        self._corners: dict[int, list[complex]] = {}
        self._pictures: set[int] = set()
        self._seen = 0
        self.opened: set[Record] = set()  # inserts that may stay, since their contents move
        self.wide: set[Record] = set()  # inserts that reach far, and yet must move whole
        self.spaces = [Space()]
        self._fill(self.spaces[0], drawing.model, 0)

    def _fill(self, space: Space, entities: list[Record], depth: int) -> None:
        for entity in entities:
            shape = self._shape(entity)
            if shape is None or not shape.places:
                self._entity_log.leave(entity, Reason.KIND)
            elif entity.kind == "INSERT":
                self._add_insert(space, shape, depth)
            else:
                if entity.kind.endswith("DIMENSION"):
                    self._carry_picture(shape)
                space.shapes.append(shape)

    def _add_insert(self, space: Space, shape: Shape, depth: int) -> None:
        insert = shape.entity
        block = self._drawing.block_of(insert)
        if block and block.is_external:
            self._entity_log.leave(insert, Reason.EXTERNAL)
            return
        corners = self._inserted_corners(shape, depth)
        reach = max((abs(corner - shape.world()[0]) for corner in corners), default=0.0)
        if block is None or reach * abs(space.frame.east) <= _WIDE * self._metre:
            space.shapes.append(shape)
            return
        base, middle = block.head.place(10), sum(corners) / len(corners)
        frame = BlockTransform.of(insert, base)
        is_array = max(insert.flags(70), insert.flags(71)) > 1
        if self._drawing.may_rewrite(insert) and frame.keeps_shapes and not is_array:
            self.opened.add(insert)
            if abs(shape.world()[0] - middle) <= 2 * abs(corners[0] - middle):
                space.shapes.append(shape)  # its grip is on the map, and should stay there
            self.spaces.append(Space(space.frame.after(frame), space, insert, base))
            self._fill(self.spaces[-1], block.entities, depth + 1)
        else:  # by the similarity where its contents are, with the corners as a check
            self.wide.add(insert)
            places = [middle, *corners]
            shape.places = list(map(mirrored, places)) if shape.is_mirrored else places
            space.shapes.append(shape)

    def _carry_picture(self, dimension: Shape) -> None:
        block = self._drawing.block_of(dimension.entity)
        if block is None or id(block) in self._pictures:
            return
        self._pictures.add(id(block))
        for entity in block.entities:
            shape = self._shape(entity)
            if shape and shape.places:
                dimension.carry(shape)
            else:
                self._entity_log.leave(entity, Reason.KIND)

    def _inserted_corners(self, shape: Shape, depth: int) -> list[complex]:
        """The corners of what an insert shows, in the coordinates around it."""
        insert = shape.entity
        block = self._drawing.block_of(insert)
        if block is None or isinstance(shape, TiltedShape):
            return []
        try:
            frame = BlockTransform.of(insert, block.head.place(10))
            columns, rows = (max(insert.flags(code), 1) - 1 for code in (70, 71))
        except (ValueError, OverflowError):
            raise self._unreadable(insert) from None
        corners = list(map(frame, self._own_corners(block, depth + 1)))
        if columns or rows:
            last = complex(columns * insert.number(44), rows * insert.number(45))
            last *= cmath.rect(1, math.radians(insert.number(50)))
            corners += [one + (mirrored(last) if shape.is_mirrored else last) for one in corners]
        return corners

    def _own_corners(self, block: Block, depth: int) -> list[complex]:
        if depth > _DEEPEST:
            raise damaged(self._drawing.file.name, tr("a block holds itself"))
        if id(block) not in self._corners:
            places: list[complex] = []
            for shape in filter(None, map(self._shape, block.entities)):
                is_insert = shape.entity.kind == "INSERT"
                shown = self._inserted_corners(shape, depth) if is_insert else []
                places += shown or (shape.world() if shape.places else [])
            self._corners[id(block)] = _box(list(filter(cmath.isfinite, places)))
        return self._corners[id(block)]

    def _shape(self, entity: Record) -> Shape | None:
        self._seen += 1
        if not self._seen % TICK_EVERY:
            self._tick(min(self._seen / len(self._drawing.file.records), 1))
        try:
            return shape_of(entity)
        except (ValueError, KeyError, IndexError, ArithmeticError):
            raise self._unreadable(entity) from None

    def _unreadable(self, entity: Record) -> Exception:
        file = self._drawing.file
        fault = tr(
            "a number is missing or unreadable in an entity {kind} on the layer {layer}",
            kind=entity.kind,
            layer=file.legible(entity.text(8)),
        )
        return damaged(file.name, fault)


def _box(places: list[complex]) -> list[complex]:
    if not places:
        return []
    easts, norths = [place.real for place in places], [place.imag for place in places]
    return [complex(e, n) for e in (min(easts), max(easts)) for n in (min(norths), max(norths))]
