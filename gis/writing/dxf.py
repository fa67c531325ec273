"""A layer output as a DXF drawing. GDAL's driver would flatten arcs and garble Turkish."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from qgis.core import (
    QgsAbstractGeometry,
    QgsCircularString,
    QgsCompoundCurve,
    QgsCurve,
    QgsCurvePolygon,
    QgsFeature,
    QgsFields,
    QgsGeometryCollection,
    QgsPoint,
    QgsWkbTypes,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..attributes.fields import as_text
from ..crs.systems import Crs, name_of
from ..dxf.writer import DrawingWriter, Vertex
from ..run_log import RunLog
from .destinations import Content
from .errors import cannot_write
from .files import StagedFile

_NAME_FIELDS = ("name", "nokta_no", "nokta_adi", "nokta", "ad", "adi", "isim", "no", "text")
_LAYER_FIELDS = ("layer", "tabaka")


class _Coordinates(NamedTuple):
    east: float
    north: float
    height: float


class DxfWriter:
    """Points get their names as text, and outlines are polylines."""

    def __init__(self, stage: StagedFile, content: Content, log: RunLog) -> None:
        self.id = stage.destination
        self._crs, self._log = content.crs, log
        self._name = _first_field(content.fields, _NAME_FIELDS)
        self._layer = _first_field(content.fields, _LAYER_FIELDS)
        self._default_layer = content.sources[0].name if len(content.sources) == 1 else ""
        self._names, self._used = content.fields.names(), {self._layer}
        self._empty = 0
        self._writer = DrawingWriter(stage.path, content.crs.isGeographic())
        if QgsWkbTypes.hasM(content.wkb_type):
            log.warn(tr("A DXF file has no M values, so they are left out."))

    def add(self, features: list[QgsFeature]) -> int:
        """Returns how many were written, which are those that have a geometry."""
        drawn = [feature for feature in features if not feature.geometry().isEmpty()]
        self._empty += len(features) - len(drawn)
        try:
            for feature in drawn:
                self._add(feature)
        except OSError as error:
            raise cannot_write(self.id, error) from None
        return len(drawn)

    def close(self) -> None:
        try:
            self._writer.close(keep=True)
        except OSError as error:
            raise cannot_write(self.id, error) from None
        if self._empty:
            self._log.warn(
                tr("Features with no geometry, which DXF cannot hold: {count}.", count=self._empty)
            )
        if unused := [name for index, name in enumerate(self._names) if index not in self._used]:
            self._log.inform(
                tr("A DXF file has no fields. Left out: {fields}.", fields=", ".join(unused))
            )
        log_missing_crs(self._crs, self._log)

    def abort(self) -> None:
        """Let go of the file, in whatever state."""
        with suppress(OSError):  # a full disk fails the last write once more
            self._writer.close(keep=False)

    def _add(self, feature: QgsFeature) -> None:
        geometry = feature.geometry()
        layer = _value(feature, self._layer) or self._default_layer or "CIZIM"
        for part in _simple_parts(geometry.constGet()):
            if isinstance(part, QgsPoint):
                self._used.add(self._name)
                self._writer.point(layer, self._coordinates(part), _value(feature, self._name))
            else:
                self._writer.polyline(layer, self._vertices(part))

    def _vertices(self, curve: QgsCurve) -> list[Vertex]:
        """A polyline's vertices, each with the bulge of the side that it starts."""
        if (
            curve.hasCurvedSegments()
            and len({self._coordinates(p).height for p in curve.points()}) > 1
        ):
            self._log.warn(tr("DXF has no sloping arcs, so they become straight sides."))
            curve = curve.curveToLine()
        is_compound = isinstance(curve, QgsCompoundCurve)
        vertices: list[Vertex] = []
        for piece in map(curve.curveAt, range(curve.nCurves())) if is_compound else [curve]:
            places = list(map(self._coordinates, piece.points()))
            del vertices[-1:]  # where the last piece ended, this one begins
            if isinstance(piece, QgsCircularString):
                vertices += _arc_vertices(places)
            else:
                vertices += [(*place, 0.0) for place in places]
        return vertices

    def _coordinates(self, point: QgsPoint) -> _Coordinates:
        east, north, height = point.x(), point.y(), point.z()
        if not math.isfinite(east + north):
            raise TekDilimError(tr("DXF cannot hold a missing coordinate. Save as GeoPackage."))
        if not math.isfinite(height) and point.is3D():
            self._log.warn(tr("Some points have no height. In DXF they lie at 0."))
        return _Coordinates(east, north, height if math.isfinite(height) else 0.0)


def log_missing_crs(crs: Crs | None, log: RunLog) -> None:
    """Say which CRS a DXF output is in. None stands for zones whose numbers lead the eastings."""
    if crs is not None and not crs.isValid():  # a local grid, as the log has said
        return
    log.inform(
        tr(
            "A DXF file holds no CRS. This one is in {crs}: tell its receiver, and assign that "
            "when you open it in QGIS.",
            crs=tr("numbered zones") if crs is None else name_of(crs),
        )
    )


def _arc_vertices(places: list[_Coordinates]) -> Iterator[Vertex]:
    """A bulge is the tangent of a quarter of the sweep. Two chords turn by half of the sweep."""
    for start, middle, end in zip(places[::2], places[1::2], places[2::2]):
        a, b, c = (complex(place.east, place.north) for place in (start, middle, end))
        if a == c != b:  # a whole circle
            yield from ((*start, 1.0), (*middle, 1.0))
        else:
            yield (*start, math.tan(cmath.phase((c - b) * (b - a).conjugate()) / 2))
    yield (*places[-1], 0.0)


def _simple_parts(shape: QgsAbstractGeometry) -> Iterator[QgsAbstractGeometry]:
    """Points, lines and rings."""
    if isinstance(shape, QgsGeometryCollection):
        for index in range(shape.numGeometries()):
            yield from _simple_parts(shape.geometryN(index))
    elif shape.isEmpty():
        return
    elif isinstance(shape, QgsCurvePolygon):
        yield shape.exteriorRing()
        yield from map(shape.interiorRing, range(shape.numInteriorRings()))
    elif isinstance(shape, (QgsPoint, QgsCurve)):
        yield shape
    else:  # a surface of patches
        for index in range(shape.numPatches()):
            yield from _simple_parts(shape.patchN(index))


def _first_field(fields: QgsFields, names: tuple[str, ...]) -> int:
    return next((index for index in map(fields.lookupField, names) if index >= 0), -1)


def _value(feature: QgsFeature, index: int) -> str:
    return as_text(feature.attribute(index)) if index >= 0 else ""
