"""Text that is longer than its field's declared width, which QGIS reads but will not write."""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace

from osgeo import gdal
from qgis.core import QgsExpression, QgsField, QgsFields

from ...core.i18n import tr
from ..compat import TEXT
from ..gdal_errors import gdal_messages
from ..progress import Progress
from ..run_log import RunLog
from .layers import LayerSnapshot

_ENFORCING = ("ESRI Shapefile", "MapInfo File", "postgres")  # formats and providers
_BEYOND_UTF16 = "'*[' || char(65536) || '-' || char(1114111) || ']*'"  # Qt counts these twice


def with_true_widths(source: LayerSnapshot, log: RunLog, progress: Progress) -> LayerSnapshot:
    """The source with each text field as wide as its longest value."""
    limited = {
        index: field
        for index, field in enumerate(source.fields)
        if field.type() == TEXT and field.length() > 0
    }
    if not limited or (source.is_plain and _surely_fits(source, list(limited.values()))):
        return source
    longest = _longest_texts(source, list(limited), progress)
    fields = QgsFields()
    for index, field in enumerate(map(QgsField, source.fields)):
        if index in limited and longest[index] > field.length():
            log.inform(
                tr(
                    "The field {name} of {layer} has text over its width of {width}, so it is "
                    "widened to {new}.",
                    name=field.name(),
                    layer=source.name,
                    width=field.length(),
                    new=longest[index],
                )
            )
            field.setLength(longest[index])
        fields.append(field)
    return replace(source, fields=fields)


def _longest_texts(source: LayerSnapshot, indexes: list[int], progress: Progress) -> dict[int, int]:
    """Each field's greatest length, in the UTF-16 units that QGIS compares with the width."""
    longest = dict.fromkeys(indexes, 0)
    narrowed = source.only(indexes, with_geometry=False)
    if source.is_unfiltered:  # QGIS then skips the rows that fit, far quicker than Python could
        tests = (
            f"length({QgsExpression.quotedColumnRef(field.name())}) > {field.length()}"
            for field in map(source.fields.at, indexes)
        )
        narrowed.request.setFilterExpression(" OR ".join(tests))
        narrowed = replace(narrowed, count=-1)
    with closing(narrowed.batches()) as batches:
        for batch in batches:
            progress.stop_if_cancelled()
            for index in indexes:
                values = (feature.attribute(index) for feature in batch.features)
                sizes = (_utf16_length(value) for value in values if isinstance(value, str))
                longest[index] = max(longest[index], max(sizes, default=0))
    return longest


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", errors="surrogatepass")) // 2


def _surely_fits(source: LayerSnapshot, fields: list[QgsField]) -> bool:
    """Whether the format enforces widths, or a quick query of a GeoPackage finds none exceeded."""
    if source.storage in _ENFORCING or source.provider in _ENFORCING:
        return True
    if source.storage != "GPKG":
        return False
    tests = []
    for field in fields:
        name, width = _quoted(field.name()), field.length()
        tests.append(
            f"(length(CAST({name} AS BLOB)) > {width} "
            f"AND (length({name}) > {width} OR {name} GLOB {_BEYOND_UTF16}))"
        )
    with gdal_messages(), suppress(RuntimeError):  # GDAL's exceptions may be on
        dataset = gdal.OpenEx(source.path, gdal.OF_VECTOR)
        layer = dataset and dataset.GetLayer(source.layer_in_file)
        if layer is not None and not layer.SetAttributeFilter(" OR ".join(tests)):
            return layer.GetFeatureCount() == 0
    return False


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
