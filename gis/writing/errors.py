"""Why an output could not be written, in words."""

from __future__ import annotations

import errno
import re

from qgis.core import QgsDataSourceUri

from ...core.errors import TekDilimError
from ...core.i18n import tr

_DRAFT_FOLDER = re.compile(r"\.unfinished-[0-9a-f]{8}([/\\]+(new|old))?[/\\]*")
_DRAFT_TABLE = re.compile(r"unfinished_[0-9a-f]{8}")
_REPEATED = re.compile(r"UNIQUE constraint|duplicate key")
_MISMATCH = re.compile(r"(?i)geometry type|attempt to write non-")
_RESERVED = re.compile(r"duplicate column|same name as")
_NOT_IMPORTED = re.compile(r"'hGeom' is NULL|geometry not imported")
_LOCKED = re.compile(r"database is locked|EBUSY")
_SPACE = re.compile(
    r"ENOSPC|EDQUOT|EFBIG|EIO|(?i:no space|disk (is )?full|quota|too large|i/o|fwrite|seek"
    r"|(fail\w*|error|cannot|unable)( \w+)? writ(e|ing) (\w+ )?(object|record|header|\d+ bytes))"
)
_PLACE = re.compile(
    r"\bE(ACCES|PERM|ROFS|NOENT|NOTDIR|ISDIR|EXIST|NAMETOOLONG|INVAL)\b"
    r"|(?i:permission denied|read-?only|no such file|unable to open)"
)


def in_use(destination: str) -> TekDilimError:
    """The error for an output that cannot be replaced because something has it open."""
    return TekDilimError(
        tr(
            "{destination} is in use, so it was left as it is. Close the layer first: remove it "
            "from the project, and close it in any other program. Or choose another name.",
            destination=destination,
        )
    )


def cannot_write(destination: str, reason: object, *, unexplained: bool = False) -> TekDilimError:
    """The error for any failed write. An ``unexplained`` loss may be a full disk."""
    said = reason.strerror or reason if isinstance(reason, OSError) else reason
    text = without_drafts(str(said)).strip().rstrip(".")
    problem = tr(
        "Could not write {destination}: {reason}.",
        destination=QgsDataSourceUri.removePassword(destination),
        reason=text,
    )
    # The system's own words are in the user's language, but its numbers are not.
    clue = errno.errorcode.get(reason.errno or 0, text) if isinstance(reason, OSError) else text
    return TekDilimError(f"{problem} {_remedy(clue, unexplained)}")


def without_drafts(message: str) -> str:
    """A message of GDAL's or QGIS's, with the places that the user chose for those of drafts."""
    return _DRAFT_TABLE.sub("…", _DRAFT_FOLDER.sub("", message))


def _remedy(clue: str, unexplained: bool) -> str:
    if _REPEATED.search(clue):
        return tr("A key field, such as fid, repeats a value. Rename that field first.")
    if _RESERVED.search(clue):
        return tr("The format needs that field's name for itself. Rename the field first.")
    if _NOT_IMPORTED.search(clue):
        return tr(
            "QGIS cannot write geometry collections with Z there. Save as a new GeoPackage, or run "
            "“Multipart to singleparts” first."
        )
    if _MISMATCH.search(clue):
        return tr(
            "The output cannot hold this geometry, as happens with mixed geometry. Save as "
            "GeoPackage, or run each kind by itself."
        )
    if _LOCKED.search(clue):
        return tr("Another program is using it. Close it there, or choose another name.")
    if _SPACE.search(clue) or unexplained:
        return tr("Check that there is free space.")
    if _PLACE.search(clue):
        return tr("Check the path, and that you may write there.")
    return tr(
        "Check that you may write there, and that the format can hold these fields and "
        "geometries. GeoPackage holds the most."
    )
