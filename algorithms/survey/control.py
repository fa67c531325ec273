"""Known points, by name: the stations and backsights of observations and stake-outs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.observations import GridPoint
from ...gis.attributes.fields import as_text, field_index
from ...gis.crs.systems import Crs
from ...gis.crs.transformer_factory import TransformerFactory
from ...gis.reading.batch_reader import BatchReader
from ...gis.reading.heights import Heights
from ...gis.reading.layers import LayerSnapshot
from ..base.heights import HeightParameters
from ..base.measuring import Points, points

_NOWHERE = (np.nan, np.nan, np.nan)


class ControlPoints:
    """A layer's points, with the heights that ``heights`` gave them."""

    def __init__(
        self, source: LayerSnapshot, batches: Iterable[Points], heights: Heights, name_field: str
    ) -> None:
        self.heights, self._layer = heights, source.name
        self._points: dict[str, tuple[float, ...]] = {}
        self._repeated: set[str] = set()
        index = field_index(source.fields, name_field)
        for features, *values in batches:
            for feature, point in zip(features, zip(*values)):
                name = as_text(feature.attribute(index)).strip()
                known = self._points.setdefault(name, point)
                if known is not point and not np.allclose(
                    known, point, rtol=0, atol=1e-4, equal_nan=True
                ):
                    self._repeated.add(name)

    @classmethod
    def of(
        cls,
        reader: BatchReader,
        name_field: str,
        transformers: TransformerFactory,
        target: Crs,
        heights: HeightParameters,
    ) -> ControlPoints:
        """A layer's points in the target CRS, with ellipsoidal heights."""
        ellipsoidal = heights.ellipsoidal(reader.source, target)
        batches = points(reader, transformers.create(reader.source.crs, target), ellipsoidal)
        return cls(reader.source, batches, ellipsoidal, name_field)

    def __contains__(self, name: object) -> bool:
        return name in self._points

    def __iter__(self) -> Iterator[str]:
        return iter(self._points)

    def by_name(self, needed: Collection[str]) -> dict[str, tuple[float, ...]]:
        """All the points by name. Those that are ``needed`` must be usable, if they are there.

        A benchmark is usable with its height alone.
        """
        present = [
            name
            for name in needed
            if name in self._repeated or (name in self and np.isnan(self._points[name]).all())
        ]
        if present:
            self.find(present)
        return {name: point for name, point in self._points.items() if name}

    def place_of(self, name: str) -> tuple[float, ...]:
        """A point's east, north and height. NaN where missing, or if the name is ambiguous."""
        return _NOWHERE if name in self._repeated else self._points.get(name, _NOWHERE)

    def find(self, names: Sequence[str]) -> GridPoint:
        """The points of these names. An empty name gives NaN, and an unknown one an error."""
        for name in dict.fromkeys(filter(None, names)):
            if name in self._repeated:
                problem = tr(
                    "{layer} has different points named “{name}”. Rename one.",
                    layer=self._layer,
                    name=name,
                )
                raise TekDilimError(problem)
            east, _, _ = self._points.get(name, _NOWHERE)
            if np.isnan(east):
                problem = tr(
                    "{layer} has no usable point named “{name}”. Check the name.",
                    layer=self._layer,
                    name=name,
                )
                raise TekDilimError(problem)
        return GridPoint(*np.array([self._points[name] if name else _NOWHERE for name in names]).T)
