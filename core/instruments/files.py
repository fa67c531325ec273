"""Recognises an instrument's file by its first lines, and reads it with its format's reader."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple, Protocol

from ..advice import advised
from ..i18n import tr
from ..notation import NotationError, shortened
from ..setting_names import setting_name
from ..tables.text import TableError, TextFile
from . import gsi, gts7, nikon, rw5, sdr33
from .recording import Recording

MAX_RECORDS = 1_000_000  # lines; all of a file's shots are held in memory

_HEAD = 1 << 14  # bytes in which a format must show
_FRAMING = "\x02\x03\x04"  # a serial line's start, end of text, and end of transmission
_ANY_CODE_PAGE = "latin-1"


class _LineReader(Protocol):
    def read(self, text: str) -> None:
        """Take in the next line. Raises ``NotationError`` if it is damaged."""


class Format(NamedTuple):
    name: str
    signature: re.Pattern[str]  # of a line that no table and no other format has
    reader: Callable[[Recording], _LineReader]


FORMATS = (
    Format("Leica GSI", gsi.SIGNATURE, gsi.GsiReader),
    Format("Sokkia SDR33", sdr33.SIGNATURE, sdr33.Sdr33Reader),
    Format("Topcon GTS-7", gts7.SIGNATURE, gts7.Gts7Reader),
    Format("Nikon RAW", nikon.SIGNATURE, nikon.NikonReader),
    Format("RW5", rw5.SIGNATURE, rw5.Rw5Reader),
)


class _InstrumentText(TextFile):
    """A text whose notes may be in any code page, since nothing is computed from them."""

    control_characters = re.compile("[\x00\x01\x05-\x08\x0e-\x19\x1b-\x1f]")
    unclear_encoding: TableError | None = None

    def _likely_encodings(self, head: bytes) -> Iterator[str]:
        try:
            yield from super()._likely_encodings(head)
            self.unclear_encoding = TableError(
                tr(
                    "The file is not valid {encoding}. Choose its encoding in {setting}.",
                    setting=setting_name("ENCODING"),
                    encoding=self.encoding,
                )
            )
        except TableError as error:
            self.unclear_encoding = error
        yield _ANY_CODE_PAGE


def format_of(path: Path) -> Format | None:
    """The instrument's format that a file is in, whatever its name."""
    try:
        with path.open("rb") as stream:
            head = stream.read(_HEAD) if path.is_file() else b""
    except OSError:
        return None  # the table reader says why
    # Every signature is in ASCII, so UTF-16 only needs its zeros and its mark taken out.
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff").decode(_ANY_CODE_PAGE)
    text = "\n".join(line.strip(f" \t{_FRAMING}") for line in re.split("[\r\n]+", text))
    return next((one for one in FORMATS if one.signature.search(text)), None)


def read_recording(
    path: Path, encoding: str | None = None, check_cancelled: Callable[[], None] = lambda: None
) -> Recording | None:
    """What an instrument's file holds; None if it is no such file. A damaged record stops it."""
    file_format = format_of(path)
    if file_format is None:
        return None
    file = _InstrumentText(path, encoding)
    if file.line_count > MAX_RECORDS:
        problem = tr("The file has more than {limit} lines.", limit=MAX_RECORDS)
        raise TableError(f"{problem} {tr('Export the job in parts.')}")
    recording = Recording(path, file_format.name)
    reader = file_format.reader(recording)
    for count, (line, text) in enumerate(file.lines()):
        if count % 1000 == 0:
            check_cancelled()
        recording.line, record = line, text.strip(_FRAMING).lstrip()
        try:
            if record:
                reader.read(record)
        except NotationError as error:
            where = tr("Line {line}, “{text}”:", line=line, text=shortened(record, 200))
            remedy = tr(
                "Correct this {format} file, or export the job again.", format=file_format.name
            )
            raise TableError(f"{where} {error} {remedy}") from None
    recording.abandon_resection()
    _check_letters(recording, file)
    _check_ending(recording)
    return recording


def _check_letters(recording: Recording, file: _InstrumentText) -> None:
    """Where the code page is not known, stop if a name needs it, and warn if a code does."""
    if file.unclear_encoding is None:
        return
    shots = [shot for setup in recording.setups for shot in setup.shots]
    names = [shot.target for shot in shots] + [point.name for point in recording.points]
    names += [setup.station + setup.backsight for setup in recording.setups]
    if not all(map(str.isascii, names)):
        raise file.unclear_encoding
    codes = [shot.code for shot in shots] + [point.code for point in recording.points]
    if not all(map(str.isascii, codes)):
        doubt = advised(
            tr("The letters in some codes may be misread."),
            tr("If so, set {setting}.", setting=setting_name("ENCODING")),
        )
        recording.doubts[doubt] = None


def _check_ending(recording: Recording) -> None:
    """Warn if the file stops within a measurement, as when a transfer breaks off."""
    lines = [point.line for point in recording.points[-1:]]
    lines += [shot.line for setup in recording.setups[-1:] for shot in setup.shots[-1:]]
    with recording.path.open("rb") as stream:
        stream.seek(max(recording.path.stat().st_size - 4, 0))
        is_closed = re.search(b"[\r\n\x03\x04\x1a]", stream.read())
    if recording.line in lines and not is_closed:
        doubt = advised(
            tr("Line {line} is the last, and has no line end.", line=recording.line),
            tr("Check that it is not cut short."),
        )
        recording.doubts[doubt] = None
