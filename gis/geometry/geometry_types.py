"""The geometry types that one layer holds, and the one type that can stand for them."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from qgis.core import QgsWkbTypes

from ...core.i18n import tr


class GeometryTypes(NamedTuple):
    """How a layer's features differ from each other."""

    mixed: tuple[str, ...] = ()  # the types' names, if they are not all points, lines or polygons
    partly_z: bool = False
    partly_m: bool = False

    @classmethod
    def of(cls, types: Collection[QgsWkbTypes.Type]) -> GeometryTypes:
        is_mixed = len(set(map(QgsWkbTypes.geometryType, types))) > 1
        names = {QgsWkbTypes.displayString(QgsWkbTypes.flatType(one)) for one in types}
        return cls(
            tuple(sorted(names)) if is_mixed else (),
            len(set(map(QgsWkbTypes.hasZ, types))) > 1,
            len(set(map(QgsWkbTypes.hasM, types))) > 1,
        )

    @classmethod
    def joined(cls, parts: Collection[GeometryTypes]) -> GeometryTypes:
        return cls(
            tuple(sorted({name for part in parts for name in part.mixed})),
            any(part.partly_z for part in parts),
            any(part.partly_m for part in parts),
        )


def widened(base: QgsWkbTypes.Type, types: Collection[QgsWkbTypes.Type]) -> QgsWkbTypes.Type:
    """The base's kind of geometry: multi, curved, with Z or with M if any of the types is."""
    result = QgsWkbTypes.flatType(base)
    if result == QgsWkbTypes.Type.GeometryCollection:
        alike = []
    else:
        result = QgsWkbTypes.singleType(QgsWkbTypes.linearType(result))
        kind = QgsWkbTypes.geometryType(base)
        alike = [one for one in types if QgsWkbTypes.geometryType(one) == kind]
    for has, add, among in (
        (QgsWkbTypes.isCurvedType, QgsWkbTypes.curveType, alike),
        (QgsWkbTypes.isMultiType, QgsWkbTypes.multiType, alike),
        (QgsWkbTypes.hasZ, QgsWkbTypes.addZ, types),
        (QgsWkbTypes.hasM, QgsWkbTypes.addM, types),
    ):
        result = add(result) if any(map(has, among)) else result
    return result


def mixed_geometry(names: Collection[str]) -> str:
    """The cause and its remedy, for an output that holds one kind."""
    return tr(
        "The input has mixed geometry ({kinds}), and this output can hold only one kind. Save as "
        "GeoPackage, or add the file to the project and run each kind's layer by itself.",
        kinds=", ".join(names),
    )
