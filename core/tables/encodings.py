"""The encoding that a text's own bytes show: UTF-8, or one of the two Turkish code pages."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

UTF8, WINDOWS, DOS = "utf-8", "windows-1254", "cp857"

_SAMPLE_SIZE = 10_000  # bytes beyond ASCII
_DECISIVE = 4  # times as many votes as the other code page has
_MOSTLY, _NEARLY_ALL = 2 / 3, 0.9  # shares of the bytes beyond ASCII

_ASCII = bytes(range(128))
_TURKISH_LETTERS = "çğıöşüÇĞİÖŞÜâîûÂÎÛ"
_USUAL_SIGNS = "│°²³±½×Øø‘’“”–…´º\xa0"
_USUAL = frozenset(_TURKISH_LETTERS + _USUAL_SIGNS)
_STRETCH = re.compile(rb"[\x80-\xff](?:[\x00-\x7f]{0,2}[\x80-\xff]){0,200}[\x80-\xbf]{0,3}")
# Where one code page has Turkish letters, the degree sign or box lines, the other has rare signs.
_VOTE_FOR_WINDOWS = re.compile(
    rb"[\xc7\xe7\xd0\xf0\xdd\xfd\xd6\xf6\xde\xfe\xdc\xfc]|(?<=\d)[\xb0\xba]\s?\d"
)
_VOTE_FOR_DOS = re.compile(
    rb"[\x81\x87\x8d\x98\x9a\x9e\x9f]|[\x80\x94\x99\xa6\xa7](?=[A-Za-z])(?<!\d.)"
    rb"|(?<=[A-Za-z])[\x80\xa6\xa7]|\xf8|\xc4{2}|\xcd{2}|(?<![mM])\xb3"
)
_TURKISH_IN_UTF8 = re.compile(
    rb"\xc3[\x87\xa7\x96\xb6\x9c\xbc]|\xc4[\x9e\x9f\xb0\xb1]|\xc5[\x9e\x9f]"
)
_WORD_WITHOUT_ASCII = re.compile(rb"[\xc0-\xff]{4,}")  # as in Cyrillic, Greek and Arabic


class DetectedEncoding(NamedTuple):
    """``candidates`` are two if either code page may be meant, and none for another alphabet."""

    candidates: tuple[str, ...]
    is_evident: bool = False  # whether the one candidate is proved, and not merely the likeliest


def sample_beyond_ascii(chunks: Iterable[bytes]) -> bytes:
    """A text's first bytes that are not ASCII, each with its neighbours. Empty if it has none."""
    stretches, size = [], 0
    for chunk in chunks:
        if chunk.isascii():
            continue
        for match in _STRETCH.finditer(chunk):
            before = chunk[max(match.start() - 1, 0) : match.start()]
            after = chunk[match.end() : match.end() + 2]
            stretches.append(before + match[0] + after)
            size += len(_beyond_ascii(match[0]))
            if size >= _SAMPLE_SIZE:
                return b"\0".join(stretches)
    return b"\0".join(stretches)


def detect_encoding(sample: bytes) -> DetectedEncoding:
    """The encodings that a ``sample_beyond_ascii`` may be in."""
    if _is_mostly_utf8(sample):
        return DetectedEncoding((UTF8,), is_evident=True)
    usual = {page: _usual_share(sample, page) for page in (WINDOWS, DOS)}
    windows, dos = len(_VOTE_FOR_WINDOWS.findall(sample)), len(_VOTE_FOR_DOS.findall(sample))

    if dos and dos >= _DECISIVE * windows:
        return DetectedEncoding((DOS,), is_evident=usual[DOS] >= _MOSTLY)
    if usual[WINDOWS] < _MOSTLY and _is_another_alphabet(sample):
        return DetectedEncoding(())
    if windows and windows >= _DECISIVE * dos:
        return DetectedEncoding((WINDOWS,), is_evident=usual[WINDOWS] >= _MOSTLY)

    # The votes are divided, or there are none.
    turkish = [page for page in (WINDOWS, DOS) if usual[page] >= _NEARLY_ALL]
    if dos:
        is_settled = len(turkish) == 1
        return DetectedEncoding(tuple(turkish) if is_settled else (WINDOWS, DOS), is_settled)
    if turkish == [DOS]:  # one byte is the Ç of "Ç1" and the € of "€1"
        return DetectedEncoding((WINDOWS, DOS))
    return DetectedEncoding((WINDOWS,), is_evident=WINDOWS in turkish)


def has_turkish_in_utf8(sample: bytes) -> bool:
    """Whether any Turkish letter in a sample is written in UTF-8."""
    return _TURKISH_IN_UTF8.search(sample) is not None


def _beyond_ascii(text: bytes) -> bytes:
    return text.translate(None, _ASCII)


def _is_mostly_utf8(sample: bytes) -> bool:
    valid = _beyond_ascii(sample.decode(errors="ignore").encode())
    return len(valid) >= len(_beyond_ascii(sample)) / 2


def _usual_share(sample: bytes, page: str) -> float:
    """The share of the bytes beyond ASCII that a code page reads as Turkish letters or signs."""
    text = _beyond_ascii(sample).decode(page, errors="replace")
    return sum(character in _USUAL for character in text) / len(text)


def _is_another_alphabet(sample: bytes) -> bool:
    # A run of one or two different bytes is a line of a DOS box.
    words = [word for word in _WORD_WITHOUT_ASCII.findall(sample) if len(set(word)) > 2]
    return sum(map(len, words)) > len(_beyond_ascii(sample)) / 2
