"""Putting right what QGIS takes on trust when it opens a file.

It opens the first of several layers, takes the first geometry's type for all, assumes an encoding,
and believes a .prj's code, a field's width and a shapefile's count.
"""

from __future__ import annotations

import re
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import unquote

from osgeo import gdal, ogr
from qgis.core import QgsFields, QgsWkbTypes

from ...core.advice import advised
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.listing import listed
from ..compat import MAY_LOSE_COLLECTIONS_WITH_Z
from ..crs.parsing import LONGEST_PRJ, by_parameters, parse_crs, prj_text, with_towgs84
from ..crs.systems import Crs
from ..gdal_errors import gdal_messages
from ..geometry.geometry_types import GeometryTypes, widened
from ..progress import Progress
from ..run_log import RunLog
from .collections import SourceWithCollections, read_collections
from .encodings import UNKNOWN, right_encoding
from .layers import LayerSnapshot, open_layer
from .widths import with_true_widths

_SHAPEFILE = "ESRI Shapefile"
_ONE_LAYER = ("GeoJSON", "GeoJSONSeq", "CSV", "DXF")  # opening these again would read them whole
_TYPED = (_SHAPEFILE, "GPKG", "FlatGeobuf", "SQLite", "OpenFileGDB")  # they can declare a type
_ANY_KIND = (ogr.wkbUnknown, ogr.wkbGeometryCollection)
_SHX_HEADER, _SHX_RECORD = 100, 8  # bytes
_WKB_HEADER = 5  # the byte order and the type
_GEOMETRY_SETTINGS = ("xField=", "yField=", "zField=", "mField=", "wktField=", "geomType=")


class _FileInfo(NamedTuple):
    """What GDAL tells of a layer's file."""

    stem: str  # the path that its side files share, but for their endings
    left_out: tuple[str, ...] = ()  # other layers with features, where the user named none
    is_typed: bool = False
    opened: str = ""


def inspect_source(source: LayerSnapshot, log: RunLog, progress: Progress) -> LayerSnapshot:
    """The source as it really is. ``log`` hears of each correction."""
    if source.provider == "ogr":
        source = _examined_file(source, log, progress)
    else:
        source = replace(source, crs=_true_crs(source, "", log))
        if source.provider == "delimitedtext":
            _warn_of_dropped_rows(source, log)
            if "wktField=" in source.uri:
                source = _with_true_type(source, progress)
    return with_true_widths(source, log, progress)


def _warn_of_dropped_rows(source: LayerSnapshot, log: RunLog) -> None:
    """QGIS leaves a text file's row out of its layer if it cannot read the row's geometry."""
    if source.wkb_type == QgsWkbTypes.Type.NoGeometry or "subset=" in source.uri:
        return
    path, _, query = source.uri.partition("?")
    settings = [one for one in query.split("&") if not one.startswith(_GEOMETRY_SETTINGS)]
    as_table = open_layer(f"{path}?{'&'.join([*settings, 'geomType=none'])}", source.provider)
    rows = as_table.featureCount()
    if rows <= source.count:
        return
    whole = open_layer(source.uri, source.provider)  # the source may be a selection
    if whole.featureCount() < rows:
        log.warn(
            advised(
                tr(
                    "The file of {layer} has {rows} rows, but QGIS made features of only {count}. "
                    "The others have unreadable coordinates, or another kind of geometry.",
                    layer=source.name,
                    rows=rows,
                    count=whole.featureCount(),
                ),
                tr("“Create layer from point list” names each bad row."),
            )
        )


def _examined_file(source: LayerSnapshot, log: RunLog, progress: Progress) -> LayerSnapshot:
    path, file = source.path, _file_info(source)
    if file.left_out:
        log.warn(
            advised(
                tr(
                    "{path} has several layers, and only {opened} was read. Left out: {others}.",
                    path=PurePath(path).name,
                    opened=file.opened,
                    others=listed(file.left_out),
                ),
                tr(
                    "Add them to the project, or put |layername=… after the path. “Merge zones "
                    "into one system” joins them."
                ),
            )
        )
    if source.storage == _SHAPEFILE:
        source = _with_true_encoding(source, _side_file(file.stem, ".dbf"), log)
        source = _with_true_count(source, file.stem, log)
    elif source.storage in ("CSV", "GeoJSON", "GeoJSONSeq"):
        source = _with_true_encoding(source, path, log)
    prj = _side_file(file.stem, ".prj") if source.storage in (_SHAPEFILE, "CSV") else ""
    source = replace(source, crs=_true_crs(source, prj, log))
    if "|geometrytype=" in source.uri:
        log.inform(
            tr(
                "{layer} is only one geometry type of {path}. Its other features are left out.",
                layer=source.name,
                path=PurePath(path).name,
            )
        )
    return source if file.is_typed else _with_true_type(source, progress)


def _file_info(source: LayerSnapshot) -> _FileInfo:
    path, is_named = source.path, source.named_layer is not None
    stem = path.rpartition(".")[0]
    if source.storage in _ONE_LAYER:
        return _FileInfo(stem)
    if source.storage == _SHAPEFILE and path.lower().endswith((".shp", ".dbf")):
        return _FileInfo(stem, is_typed=True)
    if is_named and source.storage not in _TYPED:
        return _FileInfo(stem)
    with gdal_messages(), suppress(RuntimeError):  # GDAL's exceptions may be on
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        own = dataset and dataset.GetLayer(source.layer_in_file)
        if own is None:
            return _FileInfo(stem)
        count = 0 if is_named else dataset.GetLayerCount()
        left_out = tuple(
            layer.GetName()
            for layer in map(dataset.GetLayer, range(1, count))
            if layer.GetName() not in ("layer_styles", "qgis_projects")
            and layer.GetNextFeature() is not None
        )
        if source.storage == _SHAPEFILE:  # a folder, or an archive
            is_archive = path.lower().endswith((".zip", ".shz")) and not path.startswith("/vsi")
            stem = f"/vsizip/{{{path}}}" if is_archive else path
            stem += f"/{own.GetName()}"
        is_typed = source.storage in _TYPED and ogr.GT_Flatten(own.GetGeomType()) not in _ANY_KIND
        return _FileInfo(stem, left_out, is_typed, own.GetName())
    return _FileInfo(stem)


def _side_file(stem: str, ending: str) -> str:
    """The side file with this ending in either case, or nothing."""
    return next(filter(gdal.VSIStatL, (stem + ending, stem + ending.upper())), "")


def _first_bytes(path: str, size: int) -> bytes | None:
    """The start of a file, which may lie in an archive. None if there is no such file."""
    handle = gdal.VSIFOpenL(path, "rb") if path else None
    if not handle:
        return None
    try:
        return bytes(gdal.VSIFReadL(1, size, handle) or b"")
    finally:
        gdal.VSIFCloseL(handle)


def _with_true_count(source: LayerSnapshot, stem: str, log: RunLog) -> LayerSnapshot:
    """QGIS counts a shapefile's shapes, but GDAL reads only those that have a row."""
    index, header = _side_file(stem, ".shx"), _first_bytes(_side_file(stem, ".dbf"), 8)
    if not (index and header):
        return source
    shapes = (gdal.VSIStatL(index).size - _SHX_HEADER) // _SHX_RECORD
    rows = int.from_bytes(header[4:], "little")  # after the version and the date
    if shapes == rows:
        return source
    log.warn(
        advised(
            tr(
                "{layer} has {shapes} shapes but {rows} rows in its .dbf, so at most {read} "
                "features can be read, and their attributes may belong to other shapes.",
                layer=source.name,
                shapes=shapes,
                rows=rows,
                read=min(shapes, rows),
            ),
            tr("Restore its files from one copy."),
        )
    )
    return replace(source, count=min(source.count, rows))


def _true_crs(source: LayerSnapshot, prj: str, log: RunLog) -> Crs:
    """A CRS that the user assigned to the layer stands, whatever the file says."""
    crs = source.crs
    if source.wkb_type == QgsWkbTypes.Type.NoGeometry:
        return crs
    if not source.crs_is_assigned:
        in_uri = re.search(r"[?&]crs=PROJ4?:([^&]*)", source.uri, re.IGNORECASE)
        if in_uri:
            return with_towgs84(unquote(in_uri[1]), crs)
        if (content := _first_bytes(prj, LONGEST_PRJ)) is not None:
            return by_parameters(prj_text(content), crs, source.name, log)
    return parse_crs(crs, Crs, source.name, log)


def _with_true_encoding(source: LayerSnapshot, path: str, log: RunLog) -> LayerSnapshot:
    """The source, read in the encoding that its bytes show."""
    encoding = right_encoding(path, source.encoding) if path else None
    if encoding is None:
        return source
    if encoding != UNKNOWN and source.is_plain and not source.request.filterExpression():
        layer = open_layer(source.uri)  # our own, since the user's must stay as it is
        layer.setProviderEncoding(encoding)
        provider = layer.dataProvider()
        is_same = layer.isValid() and len(layer.fields()) == len(source.fields)
        if is_same and provider.encoding().lower() == encoding.lower():
            log.warn(
                advised(
                    tr(
                        "The text of {layer} is not in the encoding {assumed}. It was read as "
                        "{encoding}, in which it is Turkish.",
                        layer=source.name,
                        assumed=source.encoding,
                        encoding=encoding,
                    ),
                    tr("Set that in “Layer Properties”."),
                )
            )
            fields = QgsFields(source.fields)
            for index, name in enumerate(provider.fields().names()):
                fields.rename(index, name)
            snapshot = provider.featureSource()
            return replace(source, fields=fields, snapshot=snapshot, encoding=encoding)
    raise TekDilimError(
        tr(
            "The text of {layer} is not in the encoding {assumed}, so its letters would be lost. "
            "Set the right encoding in “Layer Properties” or in a shapefile's .cpg, or save the "
            "file as UTF-8. Turkish files are mostly windows-1254, and from DOS IBM857.",
            layer=source.name,
            assumed=source.encoding,
        )
    )


def _with_true_type(source: LayerSnapshot, progress: Progress) -> LayerSnapshot:
    """The source with a type that holds all of its geometries, which takes a pass over them."""
    if source.wkb_type == QgsWkbTypes.Type.NoGeometry:
        return source
    types, null_ids = _geometry_types(source, progress)
    if null_ids and source.provider == "ogr" and MAY_LOSE_COLLECTIONS_WITH_Z:
        found = read_collections(source.path, source.layer_in_file, null_ids)
        if found:
            source = replace(source, snapshot=SourceWithCollections(source.snapshot, found))
            types, _ = _geometry_types(source, progress)
    if not set(types) - {source.wkb_type}:
        return source
    is_present = QgsWkbTypes.geometryType(source.wkb_type) in map(QgsWkbTypes.geometryType, types)
    is_known = QgsWkbTypes.flatType(source.wkb_type) != QgsWkbTypes.Type.Unknown
    base = source.wkb_type if is_present and is_known else types[0]
    return replace(
        source,
        wkb_type=widened(base, [base, *types]),
        geometry_types=GeometryTypes.of([base, *types]),
    )


def _geometry_types(
    source: LayerSnapshot, progress: Progress
) -> tuple[list[QgsWkbTypes.Type], set[int]]:
    """The types that occur, and the ids of the features that have no geometry."""
    by_header: dict[bytes, QgsWkbTypes.Type] = {}
    null_ids = set()
    with closing(source.only([], with_geometry=True).batches()) as batches:
        for batch in batches:
            progress.stop_if_cancelled()
            for wkb, feature in zip(batch.geometries, batch.features):
                if not wkb:
                    null_ids.add(feature.id())
                elif wkb[:_WKB_HEADER] not in by_header:
                    by_header[wkb[:_WKB_HEADER]] = feature.geometry().wkbType()
    return list(by_header.values()), null_ids
