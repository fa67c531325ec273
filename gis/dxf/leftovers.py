"""Positions on the old map that no rule has moved, such as those in other programs' data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...core.i18n import tr
from ...core.listing import listed
from ...core.notation import shortened
from ..run_log import RunLog
from .drawing import Drawing
from .records import EMBEDDED, XDATA, Record
from .transform import DrawingTransform
from .views import BoundingBox

_REALS = {*range(10, 60), *range(110, 150), *range(1010, 1060)}  # group codes
_MARGIN = 1000.0  # metres around the map
_SIZES = 2000.0  # metres from the origin, within which a pair is rather a size or a direction
_UNMOVED = 0.001  # metres


class _Snapshot(NamedTuple):
    """A record as it was read. ``owner`` is the record that it continues, or itself."""

    record: Record
    owner: Record
    codes: list[int]
    values: list[Any]


class Leftovers:
    """Remembers the records that are no entities, to name those that still point at the old map.

    An entity's own tags either move or are named by the entity log.
    """

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self._snapshots = [
            _Snapshot(record, owner, record.codes.copy(), record.values.copy())
            for record, owner in _other_records(drawing)
            if not _REALS.isdisjoint(record.codes)
        ]

    def write_to(self, log: RunLog, old_map: BoundingBox, transform: DrawingTransform) -> None:
        """Name what was left. Call it when all else has moved."""
        shift = transform(np.array([old_map.middle]))[0] - old_map.middle
        if abs(shift) < _UNMOVED * transform.metre:
            return
        found: Counter[str] = Counter()
        clips = 0
        for snapshot in self._snapshots:
            record = snapshot.record
            if record.dxftype == "SPATIAL_FILTER":
                clips += 1
            elif record.dxftype == "GEODATA":
                log.warn(
                    tr(
                        "The drawing's own geographic location (GEODATA) is still the old one. "
                        "Set it again in CAD."
                    )
                )
            elif _points_at(old_map, snapshot, transform.metre) and not _is_inverted_clip(record):
                found[self._name(snapshot)] += 1
        if clips:
            log.inform(
                tr(
                    "Clipping boundaries (SPATIAL_FILTER) keep their numbers and go along with "
                    "their blocks: {count}.",
                    count=clips,
                )
            )
        if found:
            names = [f"{count} {name}" for name, count in found.most_common()]
            log.warn(
                tr(
                    "These records are not drawn, and still hold coordinates of the old system: "
                    "{which}. If you use them, set them again in the CAD program.",
                    which=listed(names, separator="; "),
                )
            )

    def _name(self, snapshot: _Snapshot) -> str:
        record, name = snapshot.record, snapshot.owner.dxftype
        if record.dxftype == XDATA:
            name = f"XDATA {record.text(1001)} ({name})"
        elif record.dxftype in ("UCS", "VIEW", "VPORT"):
            name = f"{name} {record.text(2)}"
        return shortened(self._drawing.file.decode(name))


def _other_records(drawing: Drawing) -> Iterator[tuple[Record, Record]]:
    """All records but the entities' own, each with the record that it belongs to."""
    for name, records in drawing.sections.items():
        has_entities = name in ("ENTITIES", "BLOCKS")
        owner = Record("")
        for record in records:
            dxftype = record.dxftype
            if dxftype not in (XDATA, EMBEDDED):
                owner = record
            if not has_entities or dxftype in (XDATA, "VIEWPORT"):
                yield record, owner


def _points_at(old_map: BoundingBox, snapshot: _Snapshot, metre: float) -> bool:
    """Whether a pair of the record lay on the old map, and is still there."""
    on_map = {
        pair
        for pair in _pairs(snapshot.codes, snapshot.values)
        if abs(pair) > _SIZES * metre and old_map.contains(pair, _MARGIN * metre)
    }
    record = snapshot.record
    return bool(on_map) and not on_map.isdisjoint(_pairs(record.codes, record.values))


def _pairs(codes: list[int], values: list[Any]) -> Iterator[complex]:
    """Every two real numbers that follow each other, since programs store points in many ways."""
    for index in range(1, len(codes)):
        if codes[index] in _REALS and codes[index - 1] in _REALS:
            try:
                yield complex(float(values[index - 1]), float(values[index]))
            except ValueError:  # not ours to judge, and it goes out as it came in
                continue


def _is_inverted_clip(record: Record) -> bool:
    """Whether it is the XRECORD that completes a clipping boundary."""
    return any("ACAD_INVERTEDCLIP" in record.values[index] for index in record.indexes(102))
