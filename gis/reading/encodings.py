"""The encoding of a layer's file, where the file states none or a wrong one."""

from __future__ import annotations

import codecs
import locale
import re
from collections.abc import Iterator
from itertools import chain

from osgeo import gdal

from ...core.tables.encodings import DOS, UTF8, WINDOWS, detect_encoding, sample_beyond_ascii

UNKNOWN = "?"

_QT_NAMES = {UTF8: "UTF-8", WINDOWS: "windows-1254", DOS: "IBM857"}
_CHUNK = 1 << 20  # bytes
_DBF_ENTRY = 32  # bytes: of the header's start, and of each field's description
# What programs state or assume unasked. Any other code page was somebody's choice.
_DEFAULTS = {"utf-8", "iso8859-1", "iso8859-9", "cp1252", "cp1254", "cp437", "cp850", "ascii"}
# A field's width can cut a letter of UTF-8 in two, which leaves its first byte alone.
_CUT_LETTER = re.compile(rb"[\xc3-\xc5](?![\x80-\xbf])")


def right_encoding(path: str, assumed: str) -> str | None:
    """None if ``assumed`` reads a file well. Otherwise Qt's name for its encoding, or UNKNOWN."""
    codec = _codec_name(locale.getpreferredencoding() if assumed.lower() == "system" else assumed)
    if codec not in _DEFAULTS:
        return None
    sample = _sample_of_file(path)
    whole_letters = _CUT_LETTER.sub(b"", sample)
    if whole_letters.isascii():
        return None
    detected = detect_encoding(whole_letters)
    as_assumed = sample.decode(codec, errors="replace")
    if any(sample.decode(one, errors="replace") == as_assumed for one in detected.candidates):
        return None
    if detected.is_evident:
        return _QT_NAMES[detected.candidates[0]]
    beyond_ascii = [character for character in as_assumed if not character.isascii()]
    is_unreadable = beyond_ascii.count("\ufffd") > len(beyond_ascii) / 2
    return UNKNOWN if is_unreadable or len(detected.candidates) > 1 else None


def _codec_name(encoding: str) -> str:
    """Python's own name for an encoding; empty if it knows none."""
    try:
        return codecs.lookup(encoding).name
    except LookupError:
        return ""


def _sample_of_file(path: str) -> bytes:
    """``sample_beyond_ascii`` of a file's text. The file may be in an archive."""
    handle = gdal.VSIFOpenL(path, "rb") if gdal.VSIStatL(path) else None
    if handle is None:
        return b""
    try:
        chunks = iter(lambda: bytes(gdal.VSIFReadL(1, _CHUNK, handle) or b""), b"")
        is_dbf = path.lower().endswith(".dbf")
        return sample_beyond_ascii(_dbf_text(chunks) if is_dbf else _unmarked_text(chunks))
    finally:
        gdal.VSIFCloseL(handle)


def _unmarked_text(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """A file's chunks; none if it is binary, or a byte-order mark states its encoding."""
    first = next(chunks, b"")
    has_mark = first.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return iter(()) if has_mark or b"\0" in first else chain([first], chunks)


def _dbf_text(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The fields' names and the records. The rest of the header is binary."""
    first = next(chunks, b"")
    records_start = int.from_bytes(first[8:10], "little")
    for at in range(_DBF_ENTRY, min(records_start, len(first)) - _DBF_ENTRY, _DBF_ENTRY):
        field_name, field_type = first[at : at + 11], first[at + 11]
        if field_type not in b"CNFDL":  # a field of binary values
            return
        yield field_name.partition(b"\0")[0]
    yield first[records_start:]
    yield from chunks
