"""An instrument's coordinate records as the rows of a point list."""

from __future__ import annotations

import math
from collections import Counter

from ..i18n import tr
from ..listing import listed
from ..tables.text import RecordTable, TableError
from .recording import Recording, StoredPoint
from .values import LengthUnit, table_row


def point_table(recording: Recording) -> RecordTable:
    """A row for each point, in metres, with east and north in the order that the file has."""
    points = _without_repeats(recording.points)
    if not points:
        raise TableError(
            tr(
                "This {format} file holds no coordinates. Compute them from its observations with "
                "“Reduce observations” or “Adjust traverse or network”.",
                format=recording.format_name,
            )
        )
    titles = ["name", *(("east", "north") if recording.east_first else ("north", "east"))]
    if any(not math.isnan(point.height) for point in points):
        titles.append("height")
    if any(point.code for point in points):
        titles.append("code")
    rows = [table_row(one.line, *(getattr(one, title) for title in titles)) for one in points]
    warnings = [*recording.warnings(), *_warnings(recording, points)]
    return RecordTable(recording.path, titles, rows, recording.description(), warnings)


def _without_repeats(points: list[StoredPoint]) -> list[StoredPoint]:
    """Each point once: a station's coordinates are written again at every set-up."""
    first: dict[tuple[str, str], StoredPoint] = {}
    for point in points:
        place = f"{point.east:.3f} {point.north:.3f} {point.height:.3f}"
        first.setdefault((point.name, place), point)
    return list(first.values())


def _warnings(recording: Recording, points: list[StoredPoint]) -> list[str]:
    warnings, counts = [], Counter(point.name for point in points)
    if repeated := [name for name, count in counts.items() if name and count > 1]:
        warnings.append(
            tr(
                "These points are stored more than once, with different coordinates, and each is "
                "imported: {names}.",
                names=listed(repeated),
            )
        )
    targets = (shot.target for setup in recording.setups for shot in setup.shots)
    if unplaced := dict.fromkeys(name for name in targets if name and name not in counts):
        warnings.append(
            tr(
                "These targets have observations but no coordinates, and are not imported: "
                "{names}. “Reduce observations” computes them.",
                names=listed(unplaced),
            )
        )
    if set(recording.length_units) != {LengthUnit.METRE}:
        warnings.append(tr("Feet were converted to metres, so the CRS must be one in metres."))
    return warnings
