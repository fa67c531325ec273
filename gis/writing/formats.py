"""What each kind of output can hold."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto

from osgeo import gdal

from ..attributes.fields import SHAPEFILE_NAME


class MixedGeometry(Enum):
    """What a format does with points, lines and polygons in one layer."""

    REFUSED = auto()
    AS_UNKNOWN_TYPE = auto()  # it declares one type for the layer, which may be "any"
    AS_IT_COMES = auto()


@dataclass(frozen=True)
class OutputFormat:
    """The defaults are for a format that we know nothing about."""

    suffix: str = ""  # in lower case; empty for memory and PostGIS
    side_files: tuple[str, ...] = ()  # the endings of the files that are part of the data
    index_files: tuple[str, ...] = ()  # of those that are worthless without the main file
    bulk_driver: str = ""  # GDAL's name for it, if it is read and written in columns

    has_geometry: bool = True
    has_curves: bool = True
    is_drawing: bool = False  # it has no fields and no CRS, and we write it ourselves
    holds_nan: bool = False  # as a Z or an M
    holds_null_geometry: bool = True
    holds_null_points: bool = True
    mixed_geometry: MixedGeometry = MixedGeometry.AS_IT_COMES

    is_geopackage: bool = False  # it keeps the names fid and geom, and can hold its own style
    has_aliases: bool = False
    tells_case_apart: bool = False  # it can have both a field id and a field ID
    longest_name: int | None = None  # of a field, in bytes
    runs_formulas: bool = False  # a spreadsheet takes text such as =1+1 in it for a formula
    formula_prefix: str = ""  # GDAL writes text that begins so as a formula


MEMORY = OutputFormat(holds_nan=True, mixed_geometry=MixedGeometry.REFUSED, tells_case_apart=True)
POSTGIS = OutputFormat(holds_nan=True, mixed_geometry=MixedGeometry.REFUSED)
GEOPACKAGE = OutputFormat(
    ".gpkg",
    bulk_driver="GPKG",
    holds_nan=True,
    mixed_geometry=MixedGeometry.AS_UNKNOWN_TYPE,
    is_geopackage=True,
    has_aliases=int(gdal.VersionInfo()) >= 3_070_000,
)
SHAPEFILE = OutputFormat(
    ".shp",
    side_files=(".dbf", ".prj", ".cpg", ".qpj"),
    index_files=(".shx", ".qix", ".sbn", ".sbx"),
    bulk_driver="ESRI Shapefile",
    has_curves=False,
    mixed_geometry=MixedGeometry.REFUSED,
    longest_name=SHAPEFILE_NAME,
)
DBF = OutputFormat(".dbf", side_files=(".cpg",), has_geometry=False, longest_name=SHAPEFILE_NAME)
_GEOJSON = OutputFormat(".geojson", has_curves=False, tells_case_apart=True)
_KML = OutputFormat(".kml", holds_null_points=False)  # they would land at 0°, 0°

_FILE_FORMATS = {
    one.suffix: one
    for one in (
        GEOPACKAGE,
        SHAPEFILE,
        DBF,
        _GEOJSON,
        replace(_GEOJSON, suffix=".json"),
        _KML,
        replace(_KML, suffix=".kmz"),
        OutputFormat(
            ".fgb",
            bulk_driver="FlatGeobuf",
            holds_nan=True,
            holds_null_geometry=False,  # its index has no place for it
            mixed_geometry=MixedGeometry.AS_UNKNOWN_TYPE,
            tells_case_apart=True,
        ),
        OutputFormat(".sqlite", holds_nan=True, mixed_geometry=MixedGeometry.AS_UNKNOWN_TYPE),
        OutputFormat(".gml", side_files=(".xsd",), index_files=(".gfs",)),
        OutputFormat(".tab", side_files=(".dat", ".map", ".id"), index_files=(".ind",)),
        OutputFormat(".mif", side_files=(".mid",)),
        OutputFormat(".dxf", is_drawing=True),
        OutputFormat(".csv", has_geometry=False, holds_nan=True, runs_formulas=True),
        OutputFormat(".xlsx", has_geometry=False, holds_nan=True),
        OutputFormat(".ods", has_geometry=False, holds_nan=True, formula_prefix="of:="),
    )
}


def file_format(suffix: str) -> OutputFormat:
    """The format of files with this ending, in any letter case."""
    return _FILE_FORMATS.get(suffix.lower()) or OutputFormat(suffix.lower())
