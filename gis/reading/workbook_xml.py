"""What GDAL does not tell of a workbook's cells, from the XML inside it."""

from __future__ import annotations

import io
import re
import zipfile
from pathlib import Path

_CELLS = re.compile(r"content\.xml|xl/sharedStrings\.xml|xl/worksheets/[^/]+\.xml")
# Each pattern has a word to look for first, since most workbooks have nothing to correct.
_CORRECTIONS = (
    # GDAL joins a comment to its cell's text.
    (
        b"<office:annotation",
        re.compile(
            rb"<office:annotation[ >](?:[^<]|<(?!/?office:annotation))*</office:annotation>"
        ),
        b"",
    ),
    # A formula that no spreadsheet has worked out yet would pass for an empty cell.
    (
        b"</f>",
        re.compile(rb'(?<!t="str")><f(?: [^<>]*)?>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'),
        rb"><v>=\1</v></c>",
    ),
)
_TEXT = re.compile(
    rb'(?:<(?:\w+:)?t(?: [^<>]*)?>|"string"[^<>]*>\s*<text:p>|t="str"><f>[^<]*</f><v>)'
    rb"\s*(-?\d{1,3}\.\d{3})\s*<"
)


def corrected_copy(path: Path) -> bytes | None:
    """A copy that GDAL reads rightly; None if it reads the workbook itself so."""
    with zipfile.ZipFile(path) as book:
        changed = {}
        for name in filter(_CELLS.fullmatch, book.namelist()):
            xml = book.read(name)
            for word, pattern, replacement in _CORRECTIONS:
                if word in xml and pattern.search(xml):
                    xml = changed[name] = pattern.sub(replacement, xml)
        if not changed:
            return None
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
            for name in dict.fromkeys(book.namelist()):
                copy.writestr(name, changed.get(name) or book.read(name))
    return packed.getvalue()


def numbers_as_text(path: Path) -> set[str]:
    """The likes of 1.250 that are stored as text, in which the point may group thousands."""
    with zipfile.ZipFile(path) as book:
        names = filter(_CELLS.fullmatch, book.namelist())
        return {text.decode() for name in names for text in _TEXT.findall(book.read(name))}
