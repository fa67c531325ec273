"""A layer's points into a list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from qgis.core import QgsFeature

from ....core.arrays import Array
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....gis.attributes.fields import as_text
from ...base.measuring import Points
from .formats import ListColumns, ListFormat
from .zone_prefix import Finish


class ListRows(NamedTuple):
    """Some lines of the list."""

    names: Sequence[str]
    east: Array
    north: Array
    height: Array
    extras: Sequence[Sequence[object]]


def export_list(
    found: Iterable[ListRows], finish: Finish, form: ListFormat, layout: ListColumns, path: Path
) -> int:
    """Returns the number of points written."""
    if layout.extras and not form.holds_fields:
        raise TekDilimError(
            tr(
                "{format} has no room for further fields. Leave them out, or export CSV.",
                format=form.label,
            )
        )
    count = 0
    with form.writer(path, layout) as output:
        for names, x, y, height, extras in found:
            east, north = finish(x, y)
            for line in zip(names, east.tolist(), north.tolist(), height.tolist(), extras):
                output.write(*line)
            count += len(names)
    return count


def named_points(found: Iterable[Points], name: int, extras: list[int]) -> Iterator[ListRows]:
    """Points by the field at the index ``name``, or by their ids if that is negative."""
    for features, east, north, height in found:
        refuse_missing(features, np.isnan(east))
        names = [as_text(one.attribute(name)) if name >= 0 else str(one.id()) for one in features]
        yield ListRows(names, east, north, height, [cells_of(one, extras) for one in features])


def refuse_missing(features: list[QgsFeature], missing: Array) -> None:
    if missing.any():
        raise TekDilimError(
            tr(
                "Feature {id} has no coordinates in the system. Correct it, or export a selection.",
                id=features[int(missing.argmax())].id(),
            )
        )


def cells_of(feature: QgsFeature, indexes: list[int]) -> tuple[object, ...]:
    """Attributes as numbers or text."""
    values = map(feature.attribute, indexes)
    return tuple(value if type(value) in (int, float) else as_text(value) for value in values)
