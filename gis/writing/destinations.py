"""What the text that a user gave for an output means, and what is to be written there."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsFields, QgsVectorFileWriter, QgsWkbTypes

from ..crs.systems import Crs
from ..geometry.geometry_types import GeometryTypes
from ..reading.layers import LayerSnapshot
from .formats import GEOPACKAGE, MEMORY, POSTGIS, OutputFormat, file_format

_DATABASE = re.compile(r"([a-zA-Z0-9]{3,}):(?://)?(.*)", re.DOTALL)  # as Processing reads it


class OutputDestination(NamedTuple):
    """A temporary layer, a database table or a file."""

    text: str  # as it was spelled, since Processing compares the text
    format: OutputFormat
    provider: str = ""  # this and ``uri`` are a table's
    uri: str = ""

    @classmethod
    def parse(cls, text: str) -> OutputDestination:
        """Read it as Processing does, which makes a GeoPackage of a path with no known ending."""
        if text.startswith("memory:") or text in ("", "TEMPORARY_OUTPUT"):
            return cls(text, MEMORY)
        if database := _DATABASE.fullmatch(text):
            provider, uri = database[1].replace("postgis", "postgres"), database[2]
            if provider == "postgres":
                return cls(text, POSTGIS, provider, uri)
            is_package = QgsDataSourceUri(uri).database().lower().endswith(GEOPACKAGE.suffix)
            return cls(text, GEOPACKAGE if is_package else OutputFormat(), provider, uri)
        if not QgsVectorFileWriter.driverForExtension(Path(text).suffix):
            text += GEOPACKAGE.suffix
        return cls(text, file_format(Path(text).suffix))

    @property
    def is_memory(self) -> bool:
        return self.format is MEMORY

    @property
    def is_table(self) -> bool:
        return bool(self.provider)

    @property
    def is_file(self) -> bool:
        return not (self.is_memory or self.is_table)


class Content(NamedTuple):
    """What a layer output is to hold."""

    fields: QgsFields
    wkb_type: QgsWkbTypes.Type
    crs: Crs
    table_will_do: bool  # whether it is of use without its geometry
    in_target: bool = False  # whether the user can choose any CRS for it
    sources: Sequence[LayerSnapshot] = ()  # the layers whose rows it copies

    @property
    def has_geometry(self) -> bool:
        return self.wkb_type != QgsWkbTypes.Type.NoGeometry

    @property
    def geometry_types(self) -> GeometryTypes:
        return GeometryTypes.joined([source.geometry_types for source in self.sources])
