"""Everything of a drawing that is to move, with the blocks that hold maps opened up."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, field

from ...core.i18n import tr
from .block_transform import BlockTransform
from .drawing import Block, Drawing
from .entities import geometry_of
from .entity_log import EntityLog, Reason
from .extensions import add_extension, is_dimension_context, scale_block
from .files import BATCH_SIZE, ProgressCallback, damaged
from .geometry import Geometry, mirrored
from .planes import slope_of
from .records import Record

# Metres from its insertion point. Between the farthest zones, a similarity is then 0.6 mm off.
_WIDE = 150.0
_NOISE = 1e-8  # the slope of a block that may still be opened as a level one
_DEEPEST = 64  # blocks in blocks


@dataclass
class EntitySpace:
    """The model, or an opened block, whose entities move one by one."""

    to_model: BlockTransform = field(default_factory=BlockTransform)  # before anything moves
    parent: EntitySpace | None = None
    insert: Record | None = None
    base: complex = 0j
    geometries: list[Geometry] = field(default_factory=list)

    def current_to_model(self) -> BlockTransform:
        """The transformation into the model, by the inserts as they now stand."""
        if self.parent is None or self.insert is None:
            return self.to_model
        return self.parent.current_to_model().compose(BlockTransform.of(self.insert, self.base))


class EntityCollector:
    """Collects the geometry of all that is to move, and opens the blocks that hold maps.

    ``spaces`` has each before the blocks in it. ``metre`` is a metre in the drawing's unit.
    """

    def __init__(
        self,
        drawing: Drawing,
        metre: float,
        entity_log: EntityLog,
        report_progress: ProgressCallback,
    ) -> None:
        self._drawing, self._metre = drawing, metre
        self._entity_log, self._report_progress = entity_log, report_progress
        self._corners: dict[int, list[complex]] = {}
        self._taken_blocks: set[int] = set()
        self._visited = 0
        self.opened: set[Record] = set()  # inserts that may stay, since their contents move
        self.wide: set[Record] = set()  # inserts that reach far, and yet must move whole
        self.spaces = [EntitySpace()]
        self._collect(self.spaces[0], drawing.model, 0)

    def _collect(self, space: EntitySpace, entities: list[Record], depth: int) -> None:
        for entity in entities:
            geometry = self._geometry_of(entity)
            if geometry is None:
                self._entity_log.leave(entity, Reason.UNSUPPORTED)
                continue
            if entity.dxftype == "INSERT":
                self._add_insert(space, geometry, depth)
                continue
            if entity.dxftype.endswith("DIMENSION"):
                self._attach_dimension_blocks(geometry)
            elif entity.dxftype == "ACAD_TABLE":
                geometry.add_step(scale_block, self._take_block(entity))
            space.geometries.append(geometry)

    def _add_insert(self, space: EntitySpace, geometry: Geometry, depth: int) -> None:
        """Add a block reference to move whole, or open its block as a space of its own."""
        insert = geometry.entity
        block = self._drawing.block_of(insert)
        if block and block.is_external:
            self._entity_log.leave(insert, Reason.EXTERNAL)
            return
        corners, grip = self._inserted_corners(insert, depth), geometry.positions[0]
        reach = max((abs(corner - grip) for corner in corners), default=0.0)
        if block is None or reach * abs(space.to_model.east) <= _WIDE * self._metre:
            geometry.add_outline(corners)
            space.geometries.append(geometry)
            return
        base, middle = block.head.point(10), sum(corners) / len(corners)
        to_parent = BlockTransform.of(insert, base)
        is_array = max(insert.flags(70), insert.flags(71)) > 1
        is_plain = to_parent.is_conformal and not is_array and slope_of(insert) <= _NOISE
        if is_plain and self._drawing.may_rewrite(insert):
            self.opened.add(insert)
            if abs(grip - middle) <= 2 * abs(corners[0] - middle):
                space.geometries.append(geometry)  # its grip is on the map, and should stay there
            self.spaces.append(EntitySpace(space.to_model.compose(to_parent), space, insert, base))
            self._collect(self.spaces[-1], block.entities, depth + 1)
        else:  # by the similarity where its contents are
            self.wide.add(insert)
            geometry.positions = [middle, *corners]
            geometry.add_outline(corners)
            space.geometries.append(geometry)

    def _attach_dimension_blocks(self, dimension: Geometry) -> None:
        """Attach what a dimension shows: its block, and one for each annotation scale."""
        contexts = filter(is_dimension_context, self._drawing.objects_of(dimension.entity))
        for record in (dimension.entity, *contexts):
            for geometry in self._take_block(record):
                dimension.attach(geometry)

    def _take_block(self, record: Record) -> list[Geometry]:
        """The contents of a dimension's or a table's block, unless another has taken them."""
        block = self._drawing.block_of(record)
        if block is None or id(block) in self._taken_blocks:
            return []
        self._taken_blocks.add(id(block))
        contents = []
        for entity in block.entities:
            if geometry := self._geometry_of(entity):
                contents.append(geometry)
            else:
                self._entity_log.leave(entity, Reason.UNSUPPORTED)
        return contents

    def _inserted_corners(self, insert: Record, depth: int) -> list[complex]:
        """The corners of what an insert shows, in its OCS."""
        block = self._drawing.block_of(insert)
        if block is None:
            return []
        try:
            to_parent = BlockTransform.of(insert, block.head.point(10))
            columns, rows = (max(insert.flags(code), 1) - 1 for code in (70, 71))
        except (ValueError, OverflowError):
            raise self._unreadable(insert) from None
        corners = list(map(to_parent, self._own_corners(block, depth + 1)))
        if insert.number(230, 1.0) < 0:
            corners = list(map(mirrored, corners))
        if columns or rows:
            last = complex(columns * insert.number(44), rows * insert.number(45))
            last *= cmath.rect(1, math.radians(insert.number(50)))
            corners += [corner + last for corner in corners]
        return corners

    def _own_corners(self, block: Block, depth: int) -> list[complex]:
        """The corners of a block's bounding box, in its own coordinates."""
        if depth > _DEEPEST:
            raise damaged(self._drawing.file.name, tr("a block holds itself"))
        if id(block) not in self._corners:
            positions: list[complex] = []
            for geometry in filter(None, map(self._geometry_of, block.entities)):
                entity = geometry.entity
                shown = self._inserted_corners(entity, depth) if entity.dxftype == "INSERT" else []
                positions += geometry.to_wcs(shown) or geometry.wcs_positions()
                for part in geometry.outline:
                    positions += geometry.to_wcs(part.points)
            self._corners[id(block)] = _box(list(filter(cmath.isfinite, positions)))
        return self._corners[id(block)]

    def _geometry_of(self, entity: Record) -> Geometry | None:
        self._visited += 1
        if not self._visited % BATCH_SIZE:
            self._report_progress(min(self._visited / len(self._drawing.file.records), 1))
        try:
            geometry = geometry_of(entity)
            if geometry and 360 in entity.codes:
                for record in self._drawing.objects_of(entity):
                    add_extension(geometry, record)
            return geometry
        except (ValueError, KeyError, IndexError, ArithmeticError):
            raise self._unreadable(entity) from None

    def _unreadable(self, entity: Record) -> Exception:
        file = self._drawing.file
        fault = tr(
            "a number is missing or unreadable in an entity {kind} on the layer {layer}",
            kind=entity.dxftype,
            layer=file.decode(entity.text(8)),
        )
        return damaged(file.name, fault)


def _box(positions: list[complex]) -> list[complex]:
    if not positions:
        return []
    easts = [position.real for position in positions]
    norths = [position.imag for position in positions]
    return [complex(e, n) for e in (min(easts), max(easts)) for n in (min(norths), max(norths))]
