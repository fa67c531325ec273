"""A file's encoding and size, checked before anything in it is believed."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import TekDilimError
from ..i18n import tr

MAX_BYTES = 2 * 1024**3
MAX_LINES = 10_000_000
MAX_LINE_LENGTH = 10_000  # characters

_CHUNK = 1 << 20
_MARKS = (  # UTF-32's first, since one of them begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_UTF8_MISREAD = re.compile("[ÃÄÅÂ][¡-¿Ÿ‡–œ]")  # what ç, ı, ş and ° turn into
_PADDING = "\n\ufeff\x1a"  # joined files carry a byte-order mark inside; DOS files end in Ctrl-Z


class PointListError(TekDilimError):
    """A list that cannot be read without guessing."""


class TextFile:
    """A file known to be text within the limits. ``encoding`` is detected unless given."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        try:
            if not path.is_file():
                raise PointListError(tr("{path} is not a file. Check its name.", path=path))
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
            raise PointListError(problem) from None
        raise PointListError(
            tr("The file is not valid {encoding}. Choose its encoding.", encoding=self.encoding)
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, with its number."""
        with self.path.open(encoding=self.encoding) as stream:
            for number, line in enumerate(stream, 1):
                text = line.strip(_PADDING)
                if text and not text.isspace():
                    yield number, text

    def _likely_encodings(self) -> list[str]:
        with self.path.open("rb") as stream:
            head = stream.read(4096)
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return [encoding]
        # Without a mark, UTF-16 shows by the zero byte beside every digit.
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
            return ["utf-16-le" if odd > even else "utf-16-be"]
        if _CONTROL.search(head.decode("latin-1")):
            raise _binary()
        return ["utf-8", "windows-1254"]

    def _scan(self) -> int:
        """Decode it all, a chunk at a time, and count its lines."""
        count, unfinished = 0, ""
        with self.path.open(encoding=self.encoding) as stream:
            while chunk := stream.read(_CHUNK):
                if _CONTROL.search(chunk):
                    raise _binary()
                if self.encoding == "windows-1254" and _UTF8_MISREAD.search(chunk):
                    raise PointListError(
                        tr("The file mixes UTF-8 with another encoding. Save it again as UTF-8.")
                    )
                lines = (unfinished + chunk).split("\n")
                if len(longest := max(lines, key=len)) > MAX_LINE_LENGTH:
                    problem = tr(
                        "Line {line} is longer than {limit} characters, so this is no point list.",
                        line=count + lines.index(longest) + 1,
                        limit=MAX_LINE_LENGTH,
                    )
                    raise PointListError(problem)
                unfinished = lines.pop()
                count += len(lines)
                if count + bool(unfinished) > MAX_LINES:
                    raise _too_large(tr("The file has more than {limit} lines.", limit=MAX_LINES))
        return count + bool(unfinished)


def _too_large(problem: str) -> PointListError:
    return PointListError(f"{problem} {tr('Split it, and merge the imported parts.')}")


def _binary() -> PointListError:
    return PointListError(tr("This is a binary file, not a list. Save it as CSV, text or NCN."))
