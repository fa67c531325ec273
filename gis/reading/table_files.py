"""The text file or workbook behind a layer, and which of its lines the layer's features are."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsProviderRegistry, QgsVectorLayer

from ...core.tables import dialect
from ...core.tables.text import TextFile, Worksheet
from ..attributes.fields import as_text
from .layers import LayerSnapshot

_STORAGES = ("CSV", "XLSX", "ODS")
_PACKED = (".zip", ".gz")
_ALL_BUT_1_TO_9 = re.compile("[^1-9]")


class TableFile(NamedTuple):
    path: Path
    sheet: str = ""
    filtered: bool = False  # by the layer's own filter
    altered: bool = False  # by unsaved edits, joins or virtual fields

    @classmethod
    def behind(cls, layer: QgsVectorLayer) -> TableFile | None:
        """A layer's text file or workbook, if it has one. Call it in the layer's thread."""
        provider, kind = layer.dataProvider(), layer.providerType()
        if kind != "delimitedtext" and (kind != "ogr" or provider.storageType() not in _STORAGES):
            return None
        parts = QgsProviderRegistry.instance().decodeUri(kind, layer.source())
        path, index = Path(parts.get("path") or ""), as_text(parts.get("layerId"))
        if not path.is_file() or path.suffix.lower() in _PACKED:
            return None
        sheet = as_text(parts.get("layerName")) or (str(int(index) + 1) if index else "")
        altered = layer.isModified() or layer.fields().names() != provider.fields().names()
        return cls(path, sheet, filtered=bool(layer.subsetString()), altered=altered)


def lines_of(layer: LayerSnapshot, file: dialect.TableSource) -> set[int] | None:
    """The lines that a layer's features come from; None if they cannot be told for certain.

    Feature ids are line numbers, except that GDAL counts the records of a text file. Each pair is
    confirmed by its digits, which no encoding, separator or field type changes.
    """
    if isinstance(file, Worksheet):
        records = {row.line: (row.line, row.text) for row in file.rows}
    elif layer.provider == "delimitedtext":
        records = {line: (line, text) for line, text in _records(file)}
    else:
        untitled = all(re.fullmatch(r"field_\d+", name) for name in layer.fields.names())
        records = dict(enumerate(_records(file), 1 if untitled else 0))
    lines = set()
    for feature in layer.snapshot.getFeatures(layer.request):
        values = feature.attributes()
        shown = "".join(f"{v:.15g}" if isinstance(v, float) else as_text(v) for v in values)
        line, text = records.get(feature.id(), (0, ""))
        if shown and not (line and _digits(text).startswith(_digits(shown))):
            return None
        lines.add(line)
    return lines


def _records(file: TextFile) -> Iterator[tuple[int, str]]:
    """Lines, joined where a quoted cell runs on."""
    lines = file.lines()
    for number, text in lines:
        parts, is_open = [text], _has_odd_quotes(text)
        while is_open and (more := next(lines, None)):
            _, rest = more
            parts.append(rest)
            is_open = not _has_odd_quotes(rest)
        yield number, "".join(parts)


def _has_odd_quotes(text: str) -> bool:
    return text.count('"') % 2 == 1


def _digits(text: str) -> str:
    """A text's digits without the zeros, which a number field may add or drop."""
    return _ALL_BUT_1_TO_9.sub("", text)
