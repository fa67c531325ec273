"""A CRS in PostGIS's ``spatial_ref_sys``. Every name and text goes through the two quoters."""

from __future__ import annotations

import zlib

from qgis.core import QgsAbstractDatabaseProviderConnection

from ..crs.systems import Crs, CrsInfo, from_text, same_grid

_FIRST_SRID, _SRIDS = 910_000, 80_000  # within the range that PostGIS leaves to users


def insert_statement(crs: Crs) -> str:
    """SQL that adds the CRS. Its SRID follows from its parameters, so it is the same everywhere."""
    wkt, proj = crs.toWkt(Crs.WktVariant.WKT1_GDAL), crs.toProj().replace(" +type=crs", "")
    srid = _FIRST_SRID + zlib.crc32(_identity(crs).encode()) % _SRIDS
    values = f"{srid}, 'tekdilim', {srid},\n  {_literal(wkt)},\n  {_literal(proj)}"
    # This is text for the user to run, so it cannot have bound parameters.
    columns = "srid, auth_name, auth_srid, srtext, proj4text"
    return f"INSERT INTO spatial_ref_sys ({columns})\nVALUES ({values});"  # nosec


def find_srid(connection: QgsAbstractDatabaseProviderConnection, crs: Crs) -> int | None:
    """The SRID of a row that the user has added for this CRS."""
    rows = connection.executeSql(
        "SELECT srid, srtext FROM spatial_ref_sys WHERE srtext <> '' "
        "AND upper(coalesce(auth_name, '')) NOT IN ('EPSG', 'ESRI') ORDER BY srid"
    )
    return next((int(srid) for srid, wkt in rows if same_grid(from_text(wkt), crs)), None)


def replace_table(
    connection: QgsAbstractDatabaseProviderConnection,
    schema: str,
    draft: str,
    table: str,
    geometry: str,
    srid: int | None,
) -> None:
    """Give a draft its SRID and a table's place, in one transaction."""
    steps = [
        f"DROP TABLE IF EXISTS {_name(schema)}.{_name(table)}",
        f"ALTER TABLE {_name(schema)}.{_name(draft)} RENAME TO {_name(table)}",
    ]
    if srid is not None:
        where = ", ".join(map(_literal, (schema, draft, geometry or "geom")))
        steps.insert(0, f"SELECT UpdateGeometrySRID({where}, {srid})")
    connection.executeSql("; ".join(steps))


def _identity(crs: Crs) -> str:
    """Text that does not vary with the CRS's name, or with the version of PROJ."""
    system = CrsInfo.of(crs).system
    return f"{system.datum.frame} {system.to_pipeline()}" if system else crs.toProj()


def _literal(text: str) -> str:
    """A string constant that means the same whatever ``standard_conforming_strings`` says."""
    quoted = "'" + text.replace("'", "''").replace("\\", "\\\\") + "'"
    return f"E{quoted}" if "\\" in text else quoted


def _name(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
