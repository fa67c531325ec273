"""A converted drawing as layers of the project."""

from __future__ import annotations

import html
from collections.abc import Iterator
from pathlib import Path

from qgis.core import QgsProcessingContext, QgsVectorLayer

from ....core.i18n import tr
from ....gis.crs.systems import Crs
from ....gis.writing.provenance import set_history

_SPATIALITE_TYPES = {"Polygon": 3, "LineString": 2, "Point": 1}

# GDAL reads a block of mixed contents as one geometry collection, which QGIS cannot draw.
_PARTS_OF_BLOCKS = """\
<OGRVRTDataSource><OGRVRTLayer name="blocks"><SrcDataSource>{path}</SrcDataSource>\
<SrcSQL dialect="sqlite">SELECT * FROM (SELECT Layer, Linetype, EntityHandle, Text, \
CollectionExtract(GEOMETRY, {number}) AS part FROM entities \
WHERE GeometryType(GEOMETRY) LIKE 'GEOMETRYCOLLECTION%') WHERE part IS NOT NULL</SrcSQL>\
<GeometryType>wkbMulti{kind}25D</GeometryType></OGRVRTLayer></OGRVRTDataSource>"""


def load_on_completion(
    path: Path, crs: Crs, history: list[str], context: QgsProcessingContext
) -> None:
    """Have Processing add a layer for each kind of geometry that the drawing holds.

    The file cannot hold its CRS, so each layer gets it, and the project then keeps it.
    """
    for order, layer in enumerate(_layers(path, context)):
        layer.setCrs(crs)
        set_history(history, layer)
        details = QgsProcessingContext.LayerDetails(layer.name(), context.project(), "OUTPUT")
        details.forceName = True
        details.layerSortKey = order  # later ones lie above; older QGIS ignores it
        context.temporaryLayerStore().addMapLayer(layer)
        context.addLayerToLoadOnCompletion(layer.id(), details)


def _layers(path: Path, context: QgsProcessingContext) -> Iterator[QgsVectorLayer]:
    """The layers that have features: areas first, and points last."""
    options = QgsVectorLayer.LayerOptions(context.transformContext())
    options.skipCrsValidation = True

    def opened(source: str, title: str) -> list[QgsVectorLayer]:
        layer = QgsVectorLayer(source, f"{path.stem} — {title}", "ogr", options)
        return [layer] if layer.isValid() and layer.featureCount() else []

    of_kind = f"{path.as_posix()}|layername=entities|geometrytype="
    has_mixed_blocks = bool(opened(f"{of_kind}GeometryCollection", ""))
    titles = {"Polygon": tr("areas"), "LineString": tr("lines"), "Point": tr("points and text")}
    for kind, title in titles.items():
        yield from opened(f"{of_kind}{kind}", title)
        if has_mixed_blocks:
            escaped, number = html.escape(path.as_posix()), _SPATIALITE_TYPES[kind]
            source = _PARTS_OF_BLOCKS.format(path=escaped, number=number, kind=kind)
            yield from opened(source, tr("{contents} in blocks", contents=title))
