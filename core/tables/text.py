"""A file's encoding and size, checked before anything in it is believed."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import TekDilimError
from ..i18n import tr

MAX_BYTES = 2 * 1024**3
MAX_LINES = 10_000_000
MAX_LINE_LENGTH = 10_000  # characters
MAX_COLUMNS = 250  # as in a shapefile

_CHUNK = 1 << 20
_ENOUGH_LETTERS = 10_000
_MARKS = (  # UTF-32's first, since one of them begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_UTF8_MISREAD = re.compile("[ÃÄÅÂ][¡-¿Ÿ‡–œ]")  # what ç, ı, ş and ° turn into
# Where one code page has Turkish letters, the degree sign or box lines, the other has rare signs.
_WINDOWS = re.compile(rb"[\xc7\xe7\xd0\xf0\xdd\xfd\xd6\xf6\xde\xfe\xdc\xfc]|(?<=\d)[\xb0\xba]\s?\d")
_DOS = re.compile(
    rb"[\x81\x87\x8d\x98\x9a\x9e\x9f]|[\x80\x94\x99\xa6\xa7](?=[A-Za-z])(?<!\d.)"
    rb"|(?<=[A-Za-z])[\x80\xa6\xa7]|\xf8|\xc4{2}|\xcd{2}|(?<![mM])\xb3"
)
_UTF8 = re.compile(rb"\xc3[\x87\xa7\x96\xb6\x9c\xbc]|\xc4[\x9e\x9f\xb0\xb1]|\xc5[\x9e\x9f]")
_PADDING = "\n\ufeff\x1a"  # joined files carry a byte-order mark inside; DOS files end in Ctrl-Z


class TableError(TekDilimError):
    """A table that cannot be read without guessing."""


class Row(NamedTuple):
    line: int  # as an editor or a spreadsheet numbers it
    text: str
    cells: list[str]  # none at all if its quotes do not pair


class Worksheet:
    """A workbook's sheet: rows that are already cut into cells."""

    def __init__(self, path: Path, name: str, rows: list[Row]) -> None:
        self.path, self.name, self.rows = path, name, rows
        self.line_count = rows[-1].line if rows else 0


class TextFile:
    """A file known to be text within the limits. ``encoding`` is detected unless given."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        try:
            if not path.is_file():
                raise TableError(tr("{path} is not a file. Check its name.", path=path))
            if path.stat().st_size > MAX_BYTES:
                raise _too_large(tr("The file is larger than {limit} GiB.", limit=MAX_BYTES >> 30))
            for candidate in [encoding] if encoding else self._likely_encodings():
                self.encoding = candidate
                try:
                    self.line_count = self._scan()
                    return
                except UnicodeError:
                    continue
        except OSError as error:
            problem = tr("Could not read {path}: {reason}.", path=path, reason=error.strerror)
            raise TableError(problem) from None
        raise TableError(
            tr("The file is not valid {encoding}. Choose its encoding.", encoding=self.encoding)
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, with its number."""
        with self.path.open(encoding=self.encoding) as stream:
            for number, line in enumerate(stream, 1):
                text = line.strip(_PADDING)
                if text and not text.isspace():
                    yield number, text

    def _likely_encodings(self) -> Iterator[str]:
        with self.path.open("rb") as stream:
            head = stream.read(4096)
        marked = [encoding for mark, encoding in _MARKS if head.startswith(mark)]
        # Without a mark, UTF-16 shows by the zero byte beside every digit.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if marked:
            yield marked[0]
        elif max(even, odd) > len(head) / 4 > 10 * min(even, odd):
            yield "utf-16-le" if odd > even else "utf-16-be"
        elif _CONTROL.search(head.decode("latin-1")):
            raise _binary()
        else:
            yield "utf-8"
            yield self._code_page()

    def _code_page(self) -> str:
        """Windows-1254 or DOS 857, by which of them gives Turkish text."""
        windows = dos = 0
        with self.path.open("rb") as stream:
            while windows + dos < _ENOUGH_LETTERS and (chunk := stream.read(_CHUNK >> 4)):
                if chunk.isascii():
                    continue
                if _UTF8.search(chunk):
                    raise _mixed()
                windows += len(_WINDOWS.findall(chunk))
                dos += len(_DOS.findall(chunk))
        if dos and windows and max(dos, windows) < 4 * min(dos, windows):
            raise TableError(
                tr("The file may be in Windows-1254 or in DOS 857. Choose its encoding (ENCODING).")
            )
        return "cp857" if dos > windows else "windows-1254"

    def _scan(self) -> int:
        """Decode it all, a chunk at a time, and count its lines."""
        count, unfinished = 0, ""
        with self.path.open(encoding=self.encoding) as stream:
            while chunk := stream.read(_CHUNK):
                if _CONTROL.search(chunk):
                    raise _binary()
                if self.encoding == "windows-1254" and _UTF8_MISREAD.search(chunk):
                    raise _mixed()
                lines = (unfinished + chunk).split("\n")
                if len(longest := max(lines, key=len)) > MAX_LINE_LENGTH:
                    problem = tr(
                        "Line {line} is longer than {limit} characters, so this is no point list.",
                        line=count + lines.index(longest) + 1,
                        limit=MAX_LINE_LENGTH,
                    )
                    raise TableError(problem)
                unfinished = lines.pop()
                count += len(lines)
                if count + bool(unfinished) > MAX_LINES:
                    raise _too_large(tr("The file has more than {limit} lines.", limit=MAX_LINES))
        return count + bool(unfinished)


def _too_large(problem: str) -> TableError:
    return TableError(f"{problem} {tr('Split it, and merge the imported parts.')}")


def _binary() -> TableError:
    return TableError(tr("This is a binary file, not a list. Save it as CSV, text or NCN."))


def _mixed() -> TableError:
    return TableError(tr("The file mixes UTF-8 with another encoding. Save it again as UTF-8."))


def too_wide() -> TableError:
    """The refusal of more than ``MAX_COLUMNS``."""
    return TableError(tr("The list has more than {limit} columns. Remove some.", limit=MAX_COLUMNS))
