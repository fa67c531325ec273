"""What a file's records stand for: the model, the layouts and the blocks."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from .files import DxfFile
from .records import EMBEDDED, XDATA, Record
from .sections import split_into_sections

_PARTS = {EMBEDDED, XDATA, "VERTEX", "SEQEND"}
_EXTERNAL = 4  # a block's flag


@dataclass
class Block:
    head: Record
    entities: list[Record] = field(default_factory=list)

    @property
    def is_external(self) -> bool:
        flags = self.head.text(70)
        return flags.isdecimal() and bool(int(flags) & _EXTERNAL)


class Drawing:
    """An attribute counts as an entity of its own, since it has its own place."""

    def __init__(self, file: DxfFile) -> None:
        self.file = file
        self.blocks: dict[str, Block] = {}
        sections = self.sections = split_into_sections(file)
        entities, block = _entities(sections["ENTITIES"]), None
        for record in _entities(sections.get("BLOCKS", [])):
            if record.dxftype == "BLOCK":
                block = self.blocks[_block_name(record)] = Block(record)
            elif record.dxftype == "ENDBLK":
                block = None
            elif block:
                block.entities.append(record)
        self.model: list[Record] = []
        self.layouts: list[list[Record]] = [[]]
        on_paper = False
        for record in entities:
            if record.dxftype != "ATTRIB":  # which lies where its block does
                on_paper = record.text(67) == "1"
            (self.layouts[0] if on_paper else self.model).append(record)
        for name, block in self.blocks.items():
            if name[1:] == "MODEL_SPACE":
                self.model += block.entities
            elif name[1:].startswith("PAPER_SPACE"):
                self.layouts.append(block.entities)
        self._uses = Counter(_block_name(one) for one in file.records if one.dxftype == "INSERT")
        self._objects = {one.text(5).upper(): one for one in _entities(sections.get("OBJECTS", []))}

    def block_of(self, entity: Record) -> Block | None:
        """The block that an insert or a dimension shows."""
        return self.blocks.get(_block_name(entity))

    def may_rewrite(self, insert: Record) -> bool:
        """Whether nothing else depends on its block: no other insert, and no clipping outline."""
        is_clipped = any(one.dxftype == "SPATIAL_FILTER" for one in self.objects_of(insert))
        return self._uses[_block_name(insert)] == 1 and not is_clipped

    def objects_of(self, entity: Record) -> list[Record]:
        """The objects in an entity's extension dictionary, at any depth."""
        found: dict[str, Record] = {}
        owners = [entity]
        while owners:
            owner = owners.pop()
            # Only in a dictionary does a soft owner's code stand for ownership.
            codes = (350, 360) if owner.dxftype == "DICTIONARY" else (360, 361)
            for index in owner.indexes(*codes):
                handle = owner.values[index].strip().upper()
                if handle in self._objects and handle not in found:
                    found[handle] = self._objects[handle]
                    owners.append(found[handle])
        return list(found.values())


def _block_name(record: Record) -> str:
    return record.text(2).encode("latin-1").upper().decode("latin-1")  # ASCII letters only


def _entities(records: list[Record]) -> list[Record]:
    """The records that stand by themselves, each holding those that continue it."""
    entities: list[Record] = []
    parts: list[Record] = []
    for record in records:
        if record.dxftype not in _PARTS or not entities:
            entities.append(record)
            parts = []
        elif record.dxftype != "VERTEX" or entities[-1].dxftype == "POLYLINE":
            parts.append(record)
            entities[-1].parts = parts
        else:  # a vertex of nothing, which the log then names
            entities.append(record)
            parts = []
    return entities
