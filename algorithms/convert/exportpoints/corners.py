"""The corners of lines and polygons, each listed once however many features share it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from qgis.core import QgsUnitTypes, QgsWkbTypes

from ....core.corners import Corners
from ....core.i18n import tr
from ....core.listing import listed
from ....gis.attributes.fields import as_text
from ....gis.crs.transformer import Transformer
from ....gis.reading.batch_reader import BatchReader
from ....gis.reading.heights import Heights
from ....gis.reading.layers import BATCH_FEATURES, Batch
from ...base.measuring import Kind, require
from .exporting import ListRows, cells_of, refuse_missing

_SAME_HEIGHT = 0.0005  # metres


class Numbering(NamedTuple):
    first: int
    tolerance: float  # metres
    name: int | None  # the field whose value leads each number, as in 101/7


class _Owner(NamedTuple):
    """What a feature gives to its corners."""

    label: str
    cells: tuple[object, ...]


class CornerList:
    """Gathers all corners before it lists any, since a later feature may share the first."""

    def __init__(
        self,
        reader: BatchReader,
        transformer: Transformer,
        heights: Heights,
        numbering: Numbering,
        extras: list[int],
    ) -> None:
        self._feed, self._transformer, self._source_heights = reader, transformer, heights
        self._numbering, self._extras = numbering, extras
        metres = QgsUnitTypes.DistanceUnit.DistanceMeters
        per_metre = QgsUnitTypes.fromUnitToUnitFactor(metres, transformer.target.crs.mapUnits())
        self._corners = Corners(numbering.tolerance * per_metre)
        self._heights: list[float] = []
        self._owners: list[_Owner] = []
        self._sharers: dict[int, list[_Owner]] = {}
        self._disputed: set[int] = set()  # corners that were given different heights
        self._empty = 0

    def __iter__(self) -> Iterator[ListRows]:
        reader = self._feed
        require(reader.source, Kind.LineGeometry, Kind.PolygonGeometry)
        for batch in reader.batches():
            self._gather(batch)
        self._report()
        for start in range(0, len(self._owners), BATCH_FEATURES):
            reader.progress.stop_if_cancelled()
            part = slice(start, start + BATCH_FEATURES)
            places, indexes = np.array(self._corners.places[part]), range(len(self._owners))[part]
            names, cells = [*map(self._name, indexes)], [*map(self._cells, indexes)]
            yield ListRows(names, places.real, places.imag, np.array(self._heights[part]), cells)

    def _gather(self, batch: Batch) -> None:
        vertices, name = batch.vertices, self._numbering.name
        self._empty += len(batch.features) - np.unique(vertices.owner).size
        east, north = self._transformer(vertices.x, vertices.y)
        refuse_missing(batch.features, batch.owners_of(np.isnan(east)))
        owners = [
            _Owner(
                "" if name is None else as_text(one.attribute(name)), cells_of(one, self._extras)
            )
            for one in batch.features
        ]
        columns = east, north, self._source_heights.of_vertices(batch), vertices.owner
        for start in range(0, east.size, BATCH_FEATURES):  # one feature can be huge
            self._feed.progress.stop_if_cancelled()
            part = (column[start : start + BATCH_FEATURES].tolist() for column in columns)
            for *place, height, owner in zip(*part):
                self._add(self._corners.index_of(*place), height, owners[owner])

    def _add(self, index: int, height: float, owner: _Owner) -> None:
        if index == len(self._owners):
            self._owners.append(owner)
            self._heights.append(height)
            return
        if math.isnan(self._heights[index]):
            self._heights[index] = height
        elif abs(height - self._heights[index]) > _SAME_HEIGHT:
            self._disputed.add(index)
        if owner.cells != self._owners[index].cells:
            self._sharers.setdefault(index, []).append(owner)

    def _name(self, index: int) -> str:
        label, number = self._owners[index].label, self._numbering.first + index
        return f"{label}/{number}" if label else str(number)

    def _cells(self, index: int) -> tuple[object, ...]:
        """Where the features at a corner differ in a field, it shows all their values."""
        if index not in self._sharers:
            return self._owners[index].cells
        rows = [owner.cells for owner in (self._owners[index], *self._sharers[index])]
        fields = [list(dict.fromkeys(values)) for values in zip(*rows)]
        return tuple(
            values[0] if len(values) == 1 else " | ".join(filter(None, map(as_text, values)))
            for values in fields
        )

    def _report(self) -> None:
        log = self._feed.log
        if QgsWkbTypes.isCurvedType(self._feed.source.wkb_type):
            log.inform(tr("An arc is listed by its two ends and the point stored between them."))
        if self._empty:
            log.warn(tr("{count} feature(s) have no geometry to list.", count=self._empty))
        if self._disputed:
            log.warn(
                tr(
                    "{count} shared corner(s) have more than one height, and the first is listed. "
                    "Check these: {names}.",
                    count=len(self._disputed),
                    names=listed(map(self._name, sorted(self._disputed))),
                )
            )
