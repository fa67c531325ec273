"""Adding fields to a user's layer without ever overwriting one."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsFeature, QgsField, QgsFieldConstraints, QgsFields
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime, QVariant

from ...core.arrays import Array
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.notation import NotationError, parse_number
from ..compat import REAL
from ..run_log import RunLog

SHAPEFILE_NAME = 10  # bytes
_WIDEST_NUMBER = 24


class Column(NamedTuple):
    """A field that we add. Its alias states the unit."""

    name: str
    alias: str
    kind: Any = REAL
    decimals: int = 0  # for numbers too large for a shapefile's default of fifteen


def is_null(value: object) -> bool:
    """Whether a value is NULL, which is a QVariant under Qt 5 and mostly None under Qt 6."""
    return value is None or (isinstance(value, QVariant) and value.isNull())


def free_name(name: str, taken: Iterable[str]) -> str:
    """The name, or a numbered one if it is taken in any letter case."""
    used = {other.lower() for other in taken}
    candidate, number = name, 1
    while candidate.lower() in used:
        number += 1
        suffix = f"_{number}"
        candidate = name[: max(SHAPEFILE_NAME, len(name)) - len(suffix)] + suffix
    return candidate


def with_columns(
    fields: QgsFields, columns: Iterable[Column], log: RunLog, repeats_rows: bool = False
) -> QgsFields:
    """The user's fields, then ours.

    If an input row can give several output rows, ``fid`` is renamed: GeoPackage wants it unique.
    """
    result = QgsFields()
    for field in map(QgsField, fields):
        if repeats_rows and field.name().lower() == "fid":
            field.setName(free_name("src_fid", fields.names()))
        if repeats_rows:
            field.setConstraints(QgsFieldConstraints())
        result.append(field)
    for column in columns:
        name = free_name(column.name, result.names())
        if name != column.name:
            log.warn(
                tr(
                    "The layer already has {old}, so the result is in {new}.",
                    old=column.name,
                    new=name,
                )
            )
        field = QgsField(name, column.kind)
        if column.decimals:
            field.setLength(_WIDEST_NUMBER)
            field.setPrecision(column.decimals)
        field.setAlias(column.alias)
        result.append(field)
    return result


def as_values(column: Array | Sequence[Any]) -> Sequence[Any]:
    """An array as attribute values: NaN becomes NULL."""
    if not isinstance(column, np.ndarray):
        return column
    if column.dtype.kind != "f" or np.isfinite(column).all():
        return column.tolist()
    values = column.astype(object)
    values[~np.isfinite(column)] = None
    return values.tolist()


def append_values(
    features: Sequence[QgsFeature], first: int, columns: Sequence[Array | Sequence[Any]]
) -> None:
    """Set the attributes from index ``first`` on. The user's never pass through Python."""
    size = first + len(columns)
    for feature, row in zip(features, zip(*map(as_values, columns))):
        feature.resizeAttributes(size)
        for index, value in enumerate(row, first):
            feature.setAttribute(index, value)


def field_index(fields: QgsFields, name: str) -> int:
    """The index of a field that must exist."""
    index = fields.lookupField(name)
    if index < 0:
        raise TekDilimError(
            tr(
                "The layer has no field {name}. Choose one of: {known}.",
                name=name,
                known=", ".join(fields.names()),
            )
        )
    return index


def number_in(
    feature: QgsFeature, index: int, read: Callable[[str], float] = parse_number
) -> float:
    """An attribute as a number, even if it is stored as text. NULL or blank gives NaN."""
    value = feature.attribute(index)
    if isinstance(value, (int, float)):
        return float(value)
    text = as_text(value).strip()
    try:
        return read(text) if text else np.nan
    except NotationError as error:
        where = tr(
            "Feature {id}, field {name}:", id=feature.id(), name=feature.fields()[index].name()
        )
        raise NotationError(f"{where} {error}") from None


def as_text(value: Any) -> str:
    """Any attribute as text that loses nothing. NULL gives none."""
    if is_null(value):
        return ""
    if isinstance(value, (QDate, QTime, QDateTime)):
        style = Qt.DateFormat.ISODate if isinstance(value, QDate) else Qt.DateFormat.ISODateWithMs
        return value.toString(style)
    if isinstance(value, QByteArray):
        return bytes(value).hex()
    if isinstance(value, (bool, list, dict)):
        return json.dumps(value, ensure_ascii=False, default=as_text)
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
