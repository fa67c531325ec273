"""Files that users take for tables and that are none, each named with the way out."""

from __future__ import annotations

import re

from ..i18n import tr

_OFFICE_97 = b"\xd0\xcf\x11\xe0"  # Microsoft's compound file, which also holds locked workbooks
_XML_ROOT = re.compile(r"\s*(?:<[?!][^>]*>\s*)*<(?:\w+:)?(\w+)[\s>]")
_IDEX = re.compile(r"\s*HEADER\s+VERSION\s")
_DXF = re.compile(r"\s*(?:999\s*\n.*\n\s*)*0\s+SECTION\s+2\s")


def foreign_format(head: bytes, suffix: str) -> str | None:
    """What a file is and what to do with it, from its first bytes; None if it may be a table."""
    text = head.replace(b"\0", b"").decode("ascii", "ignore")  # in any of the Unicode forms
    root = found[1].lower() if (found := _XML_ROOT.match(text)) else ""
    suffix = suffix.lower()
    if suffix == ".ncz":
        return tr(
            "This is a Netcad project (NCZ), a closed format. In Netcad, save its points as a "
            "point file (NCN), or the drawing as DXF."
        )
    if head.startswith(_OFFICE_97) or root == "workbook" or (root and suffix == ".xls"):
        return tr(
            "This is an old Excel workbook (.xls), another old Office file, or one with a "
            "password. Open it, and save the table as .xlsx with no password, or as CSV."
        )
    if root == "landxml":
        return tr(
            "This is a LandXML file, not a table. Export its points as CSV or text from the "
            "program that made it."
        )
    if _IDEX.match(text):
        return tr(
            "This is a Leica IDEX file, not a table. Export the job as CSV or text from the "
            "instrument or from Leica's office software."
        )
    if root in ("kml", "gpx") or suffix in (".kmz", ".shp", ".gpkg"):
        return tr("This file is a layer, not a table. Add it to the map, and reproject that layer.")
    if _DXF.match(text) or re.match(rb"AC10\d\d\0|AutoCAD Binary DXF", head):
        return tr("This is a drawing, not a table. Export its points as NCN, CSV or text.")
    if head.startswith(b"%PDF-"):
        return tr("This is a PDF. Copy its table, and paste it into a spreadsheet or a text file.")
    return None
