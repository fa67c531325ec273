"""Where the map differs from a dock. QGIS draws layers by its own datum shift, never by a fit."""

from __future__ import annotations

import math
from contextlib import suppress

from qgis.core import QgsMapLayer, QgsPointXY
from qgis.gui import QgsMapCanvas

from ..core.datum import TUREF
from ..core.errors import TekDilimError
from ..core.fit.checks import FitError
from ..core.geodesic import geodesic_inverse
from ..core.i18n import localized, tr
from ..core.listing import listed
from ..core.notation import shortened
from ..gis.crs.fits import ChosenFit
from ..gis.crs.systems import Crs, CrsInfo, geographic_crs, is_local
from .transformer_cache import TransformerCache

Place = tuple[float, float]

_NOTICEABLE = 0.01  # metres
_NEAR_METRES, _NEAR_DEGREES = 5000, 0.05  # a layer that ends farther from the place is not told of


def describe_map(
    canvas: QgsMapCanvas, transformers: TransformerCache, crs: Crs, place: Place
) -> str:
    """How the map shows a place in ``crs``: by which fit its mark, and how far off the layers."""
    map_crs = canvas.mapSettings().destinationCrs()
    try:
        mark_fit = transformers.fits.between(crs, map_crs)
        sentences = _describe_layers(canvas, transformers, crs, place, mark_fit)
    except FitError as error:  # a damaged one
        return str(error)
    used = [operation.name for operation in transformers.operations()]
    if mark_fit is not None and mark_fit.name not in used and not sentences:
        return tr("The marks are placed on the map by the fit “{name}”.", name=mark_fit.name)
    return " ".join(sentences)


def _describe_layers(
    canvas: QgsMapCanvas,
    transformers: TransformerCache,
    crs: Crs,
    place: Place,
    mark_fit: ChosenFit | None,
) -> list[str]:
    map_crs = canvas.mapSettings().destinationCrs()
    unplaced: list[QgsMapLayer] = []
    misdrawn: dict[str, list[tuple[float, QgsMapLayer]]] = {}  # by the fit's name, if any
    for layer in canvas.layers():
        if layer.crs() == map_crs or is_local(map_crs):
            continue
        fit = transformers.fits.between(crs, layer.crs()) or mark_fit
        with suppress(TekDilimError):  # then no point can be taken from that layer either
            point = _in_layer(layer, transformers, crs, place)
            if point is not None and is_local(layer.crs()):
                unplaced.append(layer)
            elif point is not None:
                metres = _drawing_error(canvas, layer, point, transformers, crs)
                if metres >= _NOTICEABLE:
                    misdrawn.setdefault(fit.name if fit else "", []).append((metres, layer))
    sentences = [_misdrawn_sentence(name, found) for name, found in misdrawn.items()]
    if unplaced:
        sentences.append(
            tr(
                "The map draws {layers} at its local coordinates, without the fit.",
                layers=_names(unplaced),
            )
        )
    return sentences


def _in_layer(
    layer: QgsMapLayer, transformers: TransformerCache, crs: Crs, place: Place
) -> QgsPointXY | None:
    """The place in a layer's own coordinates; None if the layer is not near it."""
    (x,), (y,) = transformers.between(crs, layer.crs(), logged=False)(*place)
    in_degrees = layer.crs().isGeographic() and not is_local(layer.crs())
    near = layer.extent().buffered(_NEAR_DEGREES if in_degrees else _NEAR_METRES)
    return QgsPointXY(x, y) if math.isfinite(x) and near.contains(QgsPointXY(x, y)) else None


def _drawing_error(
    canvas: QgsMapCanvas,
    layer: QgsMapLayer,
    point: QgsPointXY,
    transformers: TransformerCache,
    crs: Crs,
) -> float:
    """Metres between a layer's point and what a free click on its picture would give."""
    settings = canvas.mapSettings()
    datum = CrsInfo.of(crs).datum or TUREF
    degrees = geographic_crs(datum)
    drawn = settings.layerToMapCoordinates(layer, point)
    snapped = transformers.between(layer.crs(), degrees, logged=False)(*point)
    clicked = transformers.between(settings.destinationCrs(), degrees, logged=False)(*drawn)
    return float(geodesic_inverse(datum.ellipsoid, *snapped, *clicked).length[0])


def _misdrawn_sentence(fit_name: str, found: list[tuple[float, QgsMapLayer]]) -> str:
    values = {
        "layers": _names([layer for _, layer in found]),
        "metres": localized(max(metres for metres, _ in found), ".2f"),
    }
    if fit_name:
        sentence = tr(
            "The map draws {layers} {metres} m from where the fit “{name}” puts it.",
            name=fit_name,
            **values,
        )
    else:
        sentence = tr("The map draws {layers} {metres} m off, by another datum shift.", **values)
    clicks = tr("A click on it without snapping is off by as much; a snapped one is not.")
    return f"{sentence} {clicks}"


def _names(layers: list[QgsMapLayer]) -> str:
    return listed([f"“{shortened(layer.name(), 24)}”" for layer in layers], most=2)
