"""Putting right what QGIS takes on trust when it opens a file.

It opens the first of several layers, takes the first geometry's type for all, assumes an encoding,
and believes a .prj's code.
"""

from __future__ import annotations

import re
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import unquote

from osgeo import gdal, ogr
from qgis.core import QgsFields, QgsProviderRegistry, QgsWkbTypes

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...core.listing import listed
from ..crs.stated import LONGEST_PRJ, by_parameters, prj_text, stated_crs, with_own_shift
from ..crs.systems import Crs
from ..gdal_errors import gdal_complaint
from ..geometry.kinds import Variety, widened
from ..notes import Notes
from ..progress import Progress
from .encodings import UNKNOWN, right_encoding
from .layers import Source, open_layer

_SHAPEFILE = "ESRI Shapefile"
_ONE_LAYER = ("GeoJSON", "GeoJSONSeq", "CSV", "DXF")  # opening these again would read them whole
_TYPED = (_SHAPEFILE, "GPKG", "FlatGeobuf", "SQLite", "OpenFileGDB")  # they can declare a type


class _File(NamedTuple):
    """What GDAL tells of a layer's file."""

    stem: str  # the path that its side files share, but for their endings
    left_out: tuple[str, ...] = ()  # other layers with features, where the user named none
    is_typed: bool = False
    opened: str = ""


def examined(source: Source, notes: Notes, progress: Progress) -> Source:
    """The source as it really is. ``notes`` hears of each correction."""
    if source.provider != "ogr":
        source = replace(source, crs=_crs(source, "", notes))
        has_wkt = source.provider == "delimitedtext" and "wktField=" in source.uri
        return _surveyed(source, notes, progress) if has_wkt else source
    parts = QgsProviderRegistry.instance().decodeUri("ogr", source.uri)
    path = "".join(parts.get(key) or "" for key in ("vsiPrefix", "path", "vsiSuffix"))
    file = _look_into(path, source)
    if file.left_out:
        notes.warn(
            tr(
                "{path} has several layers, and only {opened} was read. Left out: {others}. Add "
                "them to the project, or put |layername=… after the path. “Merge zones into one "
                "system” joins them.",
                path=PurePath(path).name,
                opened=file.opened,
                others=listed(file.left_out),
            )
        )
    if source.storage == _SHAPEFILE:
        source = _decoded(source, _beside(file.stem, ".dbf"), notes)
    elif source.storage in ("CSV", "GeoJSON", "GeoJSONSeq"):
        source = _decoded(source, path, notes)
    prj = _beside(file.stem, ".prj") if source.storage in (_SHAPEFILE, "CSV") else ""
    source = replace(source, crs=_crs(source, prj, notes))
    return source if file.is_typed else _surveyed(source, notes, progress)


def _look_into(path: str, source: Source) -> _File:
    stem = path.rpartition(".")[0]
    if source.storage in _ONE_LAYER:
        return _File(stem)
    if source.storage == _SHAPEFILE and path.lower().endswith((".shp", ".dbf")):
        return _File(stem, is_typed=True)
    name = re.search(r"\|layername=([^|]*)", source.uri)
    number = re.search(r"\|layerid=(\d+)", source.uri)
    if (name or number) and source.storage not in _TYPED:
        return _File(stem)
    with gdal_complaint(), suppress(RuntimeError):  # GDAL's exceptions may be on
        dataset = gdal.OpenEx(path, gdal.OF_VECTOR)
        own = dataset and dataset.GetLayer(name[1] if name else int(number[1]) if number else 0)
        if own is None:
            return _File(stem)
        count = 0 if name or number else dataset.GetLayerCount()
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
        is_typed = source.storage in _TYPED and ogr.GT_Flatten(own.GetGeomType()) != ogr.wkbUnknown
        return _File(stem, left_out, is_typed, own.GetName())
    return _File(stem)


def _beside(stem: str, ending: str) -> str:
    """The side file with this ending in either case, or nothing."""
    return next(filter(gdal.VSIStatL, (stem + ending, stem + ending.upper())), "")


def _crs(source: Source, prj: str, notes: Notes) -> Crs:
    """A CRS that the user assigned to the layer stands, whatever the file says."""
    crs = source.crs
    if source.wkb_type == QgsWkbTypes.Type.NoGeometry:
        return crs
    if not source.crs_is_assigned:
        in_uri = re.search(r"[?&]crs=PROJ4?:([^&]*)", source.uri, re.IGNORECASE)
        if in_uri:
            return with_own_shift(unquote(in_uri[1]), crs)
        handle = gdal.VSIFOpenL(prj, "rb") if prj else None
        if handle:
            text = prj_text(bytes(gdal.VSIFReadL(1, LONGEST_PRJ, handle) or b""))
            gdal.VSIFCloseL(handle)
            return by_parameters(text, crs, source.name, notes)
    return stated_crs(crs, Crs, source.name, notes)


def _decoded(source: Source, path: str, notes: Notes) -> Source:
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
            notes.warn(
                tr(
                    "The text of {layer} is not in the encoding {assumed}. It was read as "
                    "{encoding}, in which it is Turkish. Set that in the layer's properties.",
                    layer=source.name,
                    assumed=source.encoding,
                    encoding=encoding,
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
            "Set the right encoding in the layer's properties or in a shapefile's .cpg, or save "
            "the file as UTF-8. Turkish files are mostly windows-1254, and from DOS IBM857.",
            layer=source.name,
            assumed=source.encoding,
        )
    )


def _surveyed(source: Source, notes: Notes, progress: Progress) -> Source:
    """The source with a type that holds all of its geometries, which takes a pass over them."""
    if source.wkb_type == QgsWkbTypes.Type.NoGeometry:
        return source
    found: dict[bytes, QgsWkbTypes.Type] = {}
    with closing(source.only([], with_geometry=True).batches()) as batches:
        for batch in batches:
            progress.stop_if_cancelled()
            if "KML" in source.storage and not all(batch.geometries):
                notes.warn(
                    tr(
                        "QGIS reads no geometry for some placemarks of {layer}. QGIS 3.22 does so "
                        "for a MultiGeometry with heights: split those, or use a newer QGIS.",
                        layer=source.name,
                    )
                )
            examples = {wkb[:5]: one for wkb, one in zip(batch.geometries, batch.features) if wkb}
            found |= {head: feature.geometry().wkbType() for head, feature in examples.items()}
    types = list(found.values())
    if not set(types) - {source.wkb_type}:
        return source
    is_present = QgsWkbTypes.geometryType(source.wkb_type) in map(QgsWkbTypes.geometryType, types)
    is_known = QgsWkbTypes.flatType(source.wkb_type) != QgsWkbTypes.Type.Unknown
    base = source.wkb_type if is_present and is_known else types[0]
    return replace(
        source, wkb_type=widened(base, [base, *types]), variety=Variety.of([base, *types])
    )
