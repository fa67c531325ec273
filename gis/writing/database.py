"""Database tables that appear whole or not at all, with their CRS."""

from __future__ import annotations

import secrets
from contextlib import suppress
from pathlib import Path

from qgis.core import (
    QgsAbstractDatabaseProviderConnection,
    QgsDataSourceUri,
    QgsProviderConnectionException,
    QgsProviderRegistry,
)

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..crs.systems import Crs, name_of
from ..reading.layers import open_layer
from . import postgis
from .destinations import OutputDestination
from .errors import cannot_write
from .formats import GEOPACKAGE, POSTGIS
from .overwrite_guard import Location, location_of


class StagedTable:
    """A table written under another name, and renamed once it is whole."""

    def __init__(self, destination: OutputDestination) -> None:
        self._provider, self._uri = destination.provider, QgsDataSourceUri(destination.uri)
        self._is_file = self._provider == "ogr"
        self._table = self._uri.table() or Path(self._uri.database()).stem
        self._schema = self._uri.schema() or ("public" if destination.format is POSTGIS else "")
        self._draft_table = f"unfinished_{secrets.token_hex(4)}"
        self._srid: int | None = None
        if destination.format not in (POSTGIS, GEOPACKAGE):
            raise TekDilimError(
                tr(
                    "Only GeoPackage and PostGIS tables can be written safely. Choose one, or a "
                    "file."
                )
            )

    @property
    def location(self) -> Location:
        """Of the final table."""
        return location_of(self._provider, self._layer_uri(self._table))

    @property
    def draft(self) -> str:
        """The Processing destination to write to."""
        return self._destination(self._draft_table)

    @property
    def draft_uri(self) -> str:
        """The draft as its data provider opens it."""
        return self._layer_uri(self._draft_table)

    def prepare_for(self, crs: Crs) -> None:
        """Make sure that the table can name its CRS. QGIS would write SRID 0 and say nothing."""
        if self._is_file or crs.authid().startswith("EPSG:"):
            return
        try:
            self._srid = postgis.find_srid(self._connection(), crs)
        except QgsProviderConnectionException as error:
            raise cannot_write(self._table, error) from None
        if self._srid is None:
            problem = tr(
                "The database does not know {crs}. Run this in it first:", crs=name_of(crs)
            )
            raise TekDilimError(f"{problem}\n{postgis.insert_statement(crs)}")

    def stored_count(self) -> int:
        """How many features the draft really holds."""
        return max(open_layer(self.draft_uri, self._provider).featureCount(), 0)

    def commit(self) -> str:
        """Replace the table with the draft, and return what Processing calls it."""
        try:
            connection = self._connection()
            if not self._is_file:
                postgis.replace_table(
                    connection,
                    schema=self._schema,
                    draft=self._draft_table,
                    table=self._table,
                    geometry=self._uri.geometryColumn(),
                    srid=self._srid,
                )
                return self._destination(self._table)
            for table in connection.tables(""):
                if table.tableName().lower() == self._table.lower():
                    connection.dropVectorTable("", table.tableName())
            connection.renameVectorTable("", self._draft_table, self._table)
        except QgsProviderConnectionException as error:
            raise cannot_write(self._table, error) from None
        return self._layer_uri(self._table)

    def discard(self) -> None:
        with suppress(QgsProviderConnectionException):  # at worst its name says what it is
            self._connection().dropVectorTable(self._schema, self._draft_table)

    def _connection(self) -> QgsAbstractDatabaseProviderConnection:
        metadata = QgsProviderRegistry.instance().providerMetadata(self._provider)
        holder = self._uri.database() if self._is_file else self._uri.connectionInfo(False)
        return metadata.createConnection(holder, {})

    def _named(self, table: str) -> str:
        uri = QgsDataSourceUri(self._uri)
        uri.setDataSource(self._schema, table, uri.geometryColumn(), "", uri.keyColumn())
        return uri.uri(False)

    def _destination(self, table: str) -> str:
        return f"{self._provider}:{'' if self._is_file else '//'}{self._named(table)}"

    def _layer_uri(self, table: str) -> str:
        return f"{self._uri.database()}|layername={table}" if self._is_file else self._named(table)
