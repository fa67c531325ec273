"""Opens a text file as lines, once its encoding is known and its size is checked."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..errors import TekDilimError
from ..i18n import tr
from ..setting_names import setting_name
from .encodings import UTF8, WINDOWS, detect_encoding, has_turkish_in_utf8, sample_beyond_ascii
from .foreign import foreign_format

MAX_BYTES = 2 * 1024**3
MAX_LINES = 10_000_000
MAX_LINE_LENGTH = 10_000  # characters
MAX_COLUMNS = 250  # as in a shapefile

_CHUNK, _HEAD = 1 << 20, 4096  # bytes
_BYTE_ORDER_MARKS = (  # UTF-32's first, since one of them begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_MISREAD = re.compile("[ÃÄÅÂ][¡-¿Ÿ‡–œ]")  # what ç, ı, ş and ° turn into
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
        self.notes: list[Worksheet] = []  # the tops of the sheets that were passed over for it


class RecordTable(Worksheet):
    """An instrument's records as rows. Its format gives the titles, so no row holds them."""

    def __init__(
        self, path: Path, titles: list[str], rows: list[Row], description: str, warnings: list[str]
    ) -> None:
        super().__init__(path, "", rows)
        self.titles, self.description, self.warnings = titles, description, warnings


class TextFile:
    """A file known to be text within the limits. ``encoding`` is detected unless given."""

    control_characters = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")  # mark a binary file

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        try:
            if not path.is_file():
                raise TableError(tr("{path} is not a file. Check its name.", path=path))
            if path.stat().st_size > MAX_BYTES:
                raise _too_large(tr("The file is larger than {limit} GiB.", limit=MAX_BYTES >> 30))
            with path.open("rb") as stream:
                head = stream.read(_HEAD)
            if problem := foreign_format(head, path.suffix):
                raise TableError(problem)
            for candidate in [encoding] if encoding else self._likely_encodings(head):
                self.encoding = candidate
                try:
                    self.line_count = self._count_lines()
                    return
                except UnicodeError:
                    continue
        except OSError as error:
            problem = tr("Could not read {path}: {reason}.", path=path, reason=error.strerror)
            raise TableError(problem) from None
        raise TableError(
            tr(
                "The file is not valid {encoding}. Choose its encoding in {setting}.",
                setting=setting_name("ENCODING"),
                encoding=self.encoding,
            )
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, with its number."""
        with self.path.open(encoding=self.encoding) as stream:
            for number, line in enumerate(stream, 1):
                text = line.strip(_PADDING)
                if text and not text.isspace():
                    yield number, text

    def _likely_encodings(self, head: bytes) -> Iterator[str]:
        """The encodings to try, in order."""
        marked = [encoding for mark, encoding in _BYTE_ORDER_MARKS if head.startswith(mark)]
        # Without a mark, UTF-16 shows by the zero byte beside every digit.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if marked:
            yield marked[0]
        elif max(even, odd) > len(head) / 4 > 10 * min(even, odd):
            yield "utf-16-le" if odd > even else "utf-16-be"
        elif self.control_characters.search(head.decode("latin-1")):
            raise _binary()
        else:
            yield UTF8
            yield self._code_page()

    def _code_page(self) -> str:
        """The code page of a file that is not valid UTF-8."""
        with self.path.open("rb") as stream:
            sample = sample_beyond_ascii(iter(lambda: stream.read(_CHUNK), b""))
        candidates = detect_encoding(sample).candidates
        if UTF8 in candidates or has_turkish_in_utf8(sample):
            raise _mixed()
        if not candidates:
            raise TableError(
                tr(
                    "The file's letters seem to be of another alphabet. Save it as UTF-8, or "
                    "choose its encoding in {setting}.",
                    setting=setting_name("ENCODING"),
                )
            )
        if len(candidates) > 1:
            raise TableError(
                tr(
                    "The file may be in Windows-1254 or in DOS 857. Say which in {setting}.",
                    setting=setting_name("ENCODING"),
                )
            )
        return candidates[0]

    def _count_lines(self) -> int:
        """Count the lines. That decodes the whole file, and holds it to the limits."""
        count = line_count = 0  # of finished lines, and with a last one that has no end
        unfinished = ""
        with self.path.open(encoding=self.encoding) as stream:
            while chunk := stream.read(_CHUNK):
                if self.control_characters.search(chunk):
                    raise _binary()
                if self.encoding == WINDOWS and _UTF8_MISREAD.search(chunk):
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
                line_count = count + 1 if unfinished else count
                if line_count > MAX_LINES:
                    raise _too_large(tr("The file has more than {limit} lines.", limit=MAX_LINES))
        return line_count


def _too_large(problem: str) -> TableError:
    return TableError(f"{problem} {tr('Split it, and merge the imported parts.')}")


def _binary() -> TableError:
    return TableError(tr("This is a binary file, not a list. Save it as CSV, text or NCN."))


def _mixed() -> TableError:
    return TableError(tr("The file mixes UTF-8 with another encoding. Save it again as UTF-8."))


def too_wide() -> TableError:
    """The stop for a table with more than ``MAX_COLUMNS`` columns."""
    return TableError(tr("The list has more than {limit} columns. Remove some.", limit=MAX_COLUMNS))
