"""One set of fields and one geometry type that can hold several layers without loss."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsFeature, QgsField, QgsFields, QgsGeometry, QgsWkbTypes

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....gis.arrow.table import ArrowColumn, ArrowTable
from ....gis.attributes.fields import as_text, free_name, is_null
from ....gis.compat import INTEGER, REAL, SMALL_INTEGER, TEXT
from ....gis.geometry.geometry_types import widened
from ....gis.reading.layers import LayerSnapshot, Rows
from ....gis.run_log import RunLog

_NO_GEOMETRY = QgsWkbTypes.Type.NoGeometry


def union_of_fields(
    sources: Sequence[LayerSnapshot], log: RunLog
) -> tuple[QgsFields, list[list[int]]]:
    """The fields, matched by name in any letter case; and where each layer's own have gone."""
    # A key is a name in lower case, and how often its own layer has had it before: "ad", "AD".
    groups: dict[tuple[str, int], list[QgsField]] = {}
    places: list[list[int]] = []
    for source in sources:
        earlier: Counter[str] = Counter()
        places.append([])
        for field in source.fields:
            name = field.name().lower()
            key = name, earlier[name]
            earlier[name] += 1
            groups.setdefault(key, []).append(field)
            places[-1].append(list(groups).index(key))
    fields, taken = QgsFields(), [name for name, _ in groups]
    for (_, repeat), group in groups.items():
        field = _widest(group, log)
        if repeat:
            field.setName(free_name(field.name(), [*taken, *fields.names()]))
        fields.append(field)
    return fields, places


def _widest(group: list[QgsField], log: RunLog) -> QgsField:
    """One field that holds the values of all."""
    kinds = {field.type() for field in group}
    if len(kinds) == 1:
        field, lengths = QgsField(group[0]), [one.length() for one in group]
        digits = max(one.length() - one.precision() for one in group)
        field.setPrecision(max(one.precision() for one in group) if min(lengths) > 0 else 0)
        field.setLength(digits + field.precision() if min(lengths) > 0 else 0)
        return field
    if kinds <= {SMALL_INTEGER, INTEGER}:
        return QgsField(group[0].name(), INTEGER)
    if kinds <= {SMALL_INTEGER, REAL}:  # a double cannot hold every 64-bit integer
        return QgsField(group[0].name(), REAL)
    log.warn(tr("The field {name} has clashing types, so it becomes text.", name=group[0].name()))
    return QgsField(group[0].name(), TEXT)


def union_of_types(sources: Sequence[LayerSnapshot], log: RunLog) -> QgsWkbTypes.Type:
    """The geometry type: multi, curved, with Z or with M if any layer is."""
    types = [source.wkb_type for source in sources if source.wkb_type != _NO_GEOMETRY]
    if len(set(types)) <= 1:
        return types[0] if types else _NO_GEOMETRY
    if len(set(map(QgsWkbTypes.geometryType, types))) > 1:
        raise TekDilimError(
            tr("The layers mix points, lines and polygons. Merge each kind by itself.")
        )
    if len({(QgsWkbTypes.hasZ(kind), QgsWkbTypes.hasM(kind)) for kind in types}) > 1:
        log.warn(tr("Only some layers have Z or M. The others get NaN there, not 0."))
    return widened(types[0], types)


def row_adapter(
    source: LayerSnapshot,
    fields: QgsFields,
    places: list[int],
    last_values: list[Any],
    wkb_type: QgsWkbTypes.Type,
) -> Callable[[Rows], Rows]:
    """A function that gives a layer's rows the common type and fields, with ``last_values``."""
    blank = [None] * (len(fields) - len(last_values)) + last_values
    converters = {
        place: as_text if fields[place].type() == TEXT else float
        for place, field in zip(places, source.fields)
        if fields[place].type() != field.type() and fields[place].type() != INTEGER
    }

    def adapt_feature(feature: QgsFeature) -> QgsFeature:
        values = blank.copy()
        for place, value in zip(places, feature.attributes()):
            if not is_null(value):
                values[place] = converters[place](value) if place in converters else value
        feature.setAttributes(values)
        if source.wkb_type != wkb_type and feature.hasGeometry():
            feature.setGeometry(_promoted(feature.geometry(), wkb_type))
        return feature

    def adapt_table(table: ArrowTable) -> ArrowTable:
        """The writer widens numbers and single parts, and gives way at any other change."""
        own = dict(zip(places, table.columns))
        columns = [own.get(place) for place in range(len(fields) - len(last_values))]
        return ArrowTable(
            table.wkb, columns + [ArrowColumn.repeating(text, len(table)) for text in last_values]
        )

    def adapt(rows: Rows) -> Rows:
        return adapt_table(rows) if isinstance(rows, ArrowTable) else list(map(adapt_feature, rows))

    return adapt


def _promoted(geometry: QgsGeometry, wkb_type: QgsWkbTypes.Type) -> QgsGeometry:
    """The geometry in a wider type, with NaN for a Z or an M that it lacks."""
    shape = geometry.constGet()
    shape = shape.toCurveType() if QgsWkbTypes.isCurvedType(wkb_type) else shape.clone()
    if QgsWkbTypes.hasZ(wkb_type):
        shape.addZValue(math.nan)
    if QgsWkbTypes.hasM(wkb_type):
        shape.addMValue(math.nan)
    promoted = QgsGeometry(shape)
    if QgsWkbTypes.isMultiType(wkb_type):
        promoted.convertToMultiType()
    return promoted
