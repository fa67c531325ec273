"""Common points from two layers, matched by name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ....core.fit.checks import FitError
from ....core.i18n import tr
from ....core.listing import listed
from ....gis.attributes.fields import as_text, field_index
from ....gis.reading.batch_reader import BatchReader
from ....gis.run_log import RunLog
from ...base.measuring import Kind, require
from .point_sets import MatchedPoints, point_set_of

_MOST_FEATURES = 200_000

Places = dict[str, tuple[float, float]]


def common_in_layers(
    readers: tuple[BatchReader, BatchReader], fields: Sequence[str], log: RunLog
) -> MatchedPoints:
    """The source's points and the target's, in the source's order."""
    found = [_places(reader, field) for reader, field in zip(readers, fields)]
    names = [name for name in found[0] if name in found[1]]
    sides = []
    for reader, places in zip(readers, found):
        layer = reader.source.name
        if alone := [name for name in places if not all(name in other for other in found)]:
            log.inform(
                tr("Only in {layer}, and so not used: {names}.", layer=layer, names=listed(alone))
            )
        points = np.array([places[name] for name in names]).reshape(-1, 2)
        sides.append(point_set_of(layer, reader.source.crs, points))
    return MatchedPoints(names, *sides)


def _places(reader: BatchReader, field: str) -> Places:
    layer, index = reader.source.name, field_index(reader.source.fields, field)
    require(reader.source, Kind.PointGeometry)
    places: Places = {}
    counts: Counter[str] = Counter()
    for batch in reader.batches():
        vertices = batch.vertices
        names = [as_text(feature.attribute(index)).strip() for feature in batch.features]
        places |= {name: (np.nan, np.nan) for name in names if name not in places}
        for owner, *place in zip(vertices.owner.tolist(), vertices.x.tolist(), vertices.y.tolist()):
            places[names[owner]] = place[0], place[1]
            counts[names[owner]] += 1
        if len(places) > _MOST_FEATURES:
            raise FitError(
                tr(
                    "{layer} has over {most} points. Select the common ones.",
                    layer=layer,
                    most=_MOST_FEATURES,
                )
            )
    if places.pop("", None):
        reader.log.warn(tr("Some points of {layer} have no name, and are not used.", layer=layer))
    if repeated := [name for name in places if counts[name] > 1]:
        raise FitError(
            tr(
                "In {layer} these names are repeated: {names}. Give each point a name of its own.",
                layer=layer,
                names=listed(repeated),
            )
        )
    return places
