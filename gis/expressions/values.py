"""What the expression functions compute. Nothing here is shared between threads."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsExpressionContext,
    QgsGeometry,
    QgsWkbTypes,
)

from ...core.arrays import Pair
from ...core.errors import TekDilimError
from ...core.geoid import egm96
from ...core.i18n import tr
from ...core.notation import format_angle, parse_number
from ...core.presets import PRESETS, system
from ...core.sheets import sheet_at
from ...core.sides import reduce_sides
from ...core.systems import System
from ..attributes.fields import as_text, is_null
from ..crs.coordinate_check import CoordinateCheck
from ..crs.parsing import parse_crs
from ..crs.systems import Crs, crs_of, from_text, system_of
from ..crs.transformer import Transformer
from ..geometry.arcs import along_arcs
from ..geometry.outlines import Outlines, encloses_one_area
from ..geometry.reshape import MEASURING_STEP, reshaper
from ..geometry.wkb import Vertices, wkb_of
from ..reading.elevation import without_no_data
from ..run_log import RunLog
from ..sheets.datums import datum_of

_POINT = (QgsWkbTypes.GeometryType.PointGeometry,)
_LINE = (QgsWkbTypes.GeometryType.LineGeometry,)
_POLYGON = (QgsWkbTypes.GeometryType.PolygonGeometry,)


class _Measurer:
    """From one CRS into one system."""

    def __init__(self, crs: Crs, name: str, transforms: QgsCoordinateTransformContext) -> None:
        self.system = _system(name)
        self._transformer = Transformer(crs, crs_of(self.system), transforms)
        self._check = CoordinateCheck(crs, RunLog())
        self._crs, self._straighten = crs, reshaper(crs, MEASURING_STEP)

    def outlines(self, geometry: QgsGeometry, height: float, as_rings: bool) -> Outlines:
        vertices = Vertices([wkb_of(geometry if as_rings else self._straighten(geometry))])
        vertices = along_arcs(vertices, self._crs)
        east, north = self._transformer(vertices.x, vertices.y)
        self._check.check_alone(vertices.x, vertices.y)
        return Outlines(
            self.system,
            vertices,
            east,
            north,
            np.full(east.size, without_no_data(np.array(height))),
        )


def evaluate(name: str, arguments: dict[str, Any], context: QgsExpressionContext) -> Any:
    """The value of the function with this name. Any NULL argument gives NULL."""
    if any(map(is_null, arguments.values())):
        return None
    if name == "format_angle":
        degrees, decimals = _number(arguments["degrees"]), int(_number(arguments["decimals"]))
        return format_angle(degrees, str(arguments["unit"]).lower(), decimals) or None
    geometry = arguments["geometry"]
    if not isinstance(geometry, QgsGeometry):
        raise TekDilimError(tr("The first argument must be a geometry, such as $geometry."))
    if geometry.isEmpty():
        return None
    kinds = _POINT if name == "sheet" else _MEASURES[name][0]
    if geometry.type() not in kinds or (kinds == _POINT and geometry.constGet().nCoordinates() > 1):
        raise TekDilimError(
            tr(
                "This function does not take a {kind}. See its help.",
                kind=QgsWkbTypes.displayString(geometry.wkbType()),
            )
        )
    crs = _crs(arguments["crs"], context)
    if name == "sheet":
        return _sheet(geometry, crs, arguments, context)
    if kinds == _POLYGON and not encloses_one_area(geometry):
        return None
    height = _number(arguments["height"]) if "height" in arguments else math.nan
    outlines = _measurer(crs, str(arguments["system"]), context).outlines(
        geometry, height, as_rings=kinds == _POLYGON
    )
    values = _MEASURES[name][1](outlines)
    value = float(values[int(as_text(arguments.get("at_end")).lower() in ("true", "1"))])
    return value if math.isfinite(value) else None


def _sheet(
    point: QgsGeometry, crs: Crs, arguments: dict[str, Any], context: QgsExpressionContext
) -> str | None:
    datum = str(arguments["datum"]).strip() or _cached(
        context, f"datum|{_key(crs)}", lambda: _datum(crs)
    )
    outlines = _measurer(crs, f"tutm/{datum}", context).outlines(point, math.nan, as_rings=False)
    (lon,), (lat,) = _degrees(outlines)
    scale = _number(arguments["scale"])
    sheet = sheet_at(lon, lat, int(scale) if scale.is_integer() else scale)
    return sheet.name if sheet else None


def _datum(crs: Crs) -> str:
    datum = datum_of(crs)
    if datum is None:
        raise TekDilimError(tr("The CRS is on neither TUREF nor ED50. Give the datum argument."))
    return datum.name


def _crs(given: Any, context: QgsExpressionContext) -> Crs:
    crs = given or context.variable("_layer_crs")
    if isinstance(crs, str):
        crs = _cached(context, f"crs|{crs}", partial(_stated, crs))
    if not isinstance(crs, QgsCoordinateReferenceSystem) or not crs.isValid():
        raise TekDilimError(tr("The geometry's CRS is not known. Give it as the crs argument."))
    return crs


def _stated(text: str) -> Crs:
    """By its parameters, whatever code it claims. An expression opens no .prj file."""
    by_qgis = partial(from_text, text)
    return (
        Crs()
        if text.strip().lower().endswith(".prj")
        else parse_crs(text, by_qgis, "crs", RunLog())
    )


def _measurer(crs: Crs, name: str, context: QgsExpressionContext) -> _Measurer:
    def make() -> _Measurer:
        transforms = context.variable("_project_transform_context")
        if not isinstance(transforms, QgsCoordinateTransformContext):
            transforms = QgsCoordinateTransformContext()
        return _Measurer(crs, name, transforms)

    return _cached(context, f"way|{name}|{_key(crs)}", make)


def _key(crs: Crs) -> str:
    return f"{crs.authid()}|{crs.description()}|{crs.toProj()}"


def _cached(context: QgsExpressionContext, key: str, make: Callable[[], Any]) -> Any:
    """Kept in the context, which belongs to one thread and one run."""
    key = f"tekdilim|{key}"
    if not context.hasCachedValue(key):
        context.setCachedValue(key, make())
    return context.cachedValue(key)


def _system(name: str) -> System:
    preset, _, datum = name.partition("/")
    crs = Crs() if preset.strip().lower() in PRESETS else _stated(name)
    return system_of(crs) if crs.isValid() else system(preset.strip(), datum.strip() or "TUREF")


def _number(value: Any) -> float:
    return float(value) if isinstance(value, float) else parse_number(as_text(value))


def _degrees(outlines: Outlines) -> Pair:
    return outlines.system.inverse(outlines.east, outlines.north)


def _factors(outlines: Outlines) -> Any:
    return outlines.system.factors(*_degrees(outlines))


def _geoid_height(outlines: Outlines) -> Any:
    return egm96().height(*_degrees(outlines), outlines.system.datum)


def _arc_to_chord(outlines: Outlines) -> Any:
    east, north = outlines.east, outlines.north
    side = reduce_sides(outlines.system, east[0], north[0], east[-1], north[-1])
    return side.arc_to_chord_start, side.arc_to_chord_end


# The geometry types that each function takes, and its values, of which the first is the answer.
_MEASURES: dict[str, tuple[tuple[Any, ...], Callable[[Outlines], Any]]] = {
    "east": (_POINT, lambda outlines: outlines.east),
    "north": (_POINT, lambda outlines: outlines.north),
    "scale": (_POINT, lambda outlines: _factors(outlines)[0]),
    "convergence": (_POINT, lambda outlines: _factors(outlines)[1]),
    "geoid_height": (_POINT, _geoid_height),
    "ellipsoid_length": (_LINE + _POLYGON, lambda outlines: outlines.lengths()[1]),
    "ground_length": (_LINE + _POLYGON, lambda outlines: outlines.lengths()[2]),
    "ellipsoid_area": (_POLYGON, lambda outlines: outlines.areas().ellipsoid),
    "ground_area": (_POLYGON, lambda outlines: outlines.areas().ground),
    "arc_to_chord": (_LINE, _arc_to_chord),
}
