"""Cuts lines of text into cells."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from ..angle_grammar import (
    DEGREE_SIGN,
    EAST_LETTER,
    HEMISPHERE_LETTER,
    HEMISPHERE_OF_LETTER,
    MARKED_ANGLE,
    NORTH_LETTER,
    has_only_some_seconds,
)
from .text import Row

SPACES, WIDE_SPACES = " ", "  "  # any run of white space; a run of two or more
SEPARATORS = ("\t", ";", "|", ",", WIDE_SPACES, SPACES)  # the first wins a tie
BARS = "|│║┃¦"

Line = tuple[int, str]  # its number and its text

_LINES_IN_A_CELL = 20
_RULE = re.compile(r"(?=.*(?:[-=_*~.]{3}|[─-╿]))[-=_*~.+|:;,\s─-╿]+")
_QUOTED = r'"((?:[^"]|"")*)"(?!\S)'
_WORD = r"[^ \t]+"
_PLAIN_CELL = re.compile(rf"{_QUOTED}|({_WORD})")
_WIDE_CELL = re.compile(rf"{_QUOTED}|({_WORD}(?: {_WORD})*)")

# An angle such as 40° 59' 27.3" K is one cell, for all its spaces.
_DEGREE_SIGN = re.compile(DEGREE_SIGN)
_DEGREE_LETTER = re.compile(r"[dD](?:(?<=\d.)|(?<=\d .))")
_LETTERS_LEAD = re.compile(
    rf"(?<!\S)(?:{NORTH_LETTER} *{MARKED_ANGLE} +{EAST_LETTER}"
    rf"|{EAST_LETTER} *{MARKED_ANGLE} +{NORTH_LETTER})"
    rf" *{MARKED_ANGLE}(?!\S| {HEMISPHERE_LETTER}(?!\S))"
)
_CELL_LETTER_FIRST = re.compile(
    rf"{_QUOTED}|((?:{HEMISPHERE_LETTER} *)?{MARKED_ANGLE}(?!\S)|{_WORD})"
)
_CELL_LETTER_LAST = re.compile(
    rf"{_QUOTED}|({HEMISPHERE_LETTER}?{MARKED_ANGLE}"
    rf"(?: {HEMISPHERE_LETTER}|[{''.join(HEMISPHERE_OF_LETTER)}])?(?!\S)|{_WORD})"
)


def rows(lines: Iterable[Line], separator: str) -> Iterator[Row]:
    """The rows that hold anything. The rules of a ruled table do not."""
    upcoming, ahead = iter(lines), deque[Line]()
    for first in upcoming:
        ahead.append(first)
        while ahead:
            number, text = ahead.popleft()
            if not text[-1:].isalnum() and not text[:1].isalnum() and _RULE.fullmatch(text):
                continue
            cells = split(text, separator)
            if cells is None:
                ahead.extend(islice(upcoming, _LINES_IN_A_CELL - len(ahead)))
                text, cells = _join_quoted_lines(text, ahead, separator)
            if cells is None or any(cells):
                yield Row(number, text, cells or [])


def _join_quoted_lines(
    text: str, ahead: deque[Line], separator: str
) -> tuple[str, list[str] | None]:
    """A row whose quoted cell holds line breaks, as spreadsheets write. Its lines are taken."""
    closing = next((i for i, (_, line) in enumerate(ahead, 1) if line.count('"') % 2), 0)
    joined = "\n".join([text, *(line for _, line in islice(ahead, closing))])
    cells = split(joined, separator)
    if cells is None:
        return text, None
    for _ in range(closing):
        ahead.popleft()
    return joined, cells


def split(text: str, separator: str) -> list[str] | None:
    """A line's cells, trimmed; or None if a quote is left open."""
    if separator == SPACES and text.isascii() and '"' not in text and not _has_degree_letter(text):
        return text.split()
    if separator in (SPACES, WIDE_SPACES):
        found = _cell_pattern(text, separator).findall(text)
        return [quoted.replace('""', '"') or bare for quoted, bare in found]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    try:
        padded = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text)
        cells = next(csv.reader([padded], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return [cell.strip() for cell in cells]


def cell_spans(text: str, separator: str) -> list[tuple[int, int]]:
    """Where each cell of a line that white space separates begins and ends."""
    text = text.expandtabs()
    return [match.span() for match in _cell_pattern(text, separator).finditer(text)]


def _has_degree_letter(text: str) -> bool:
    """Whether a d follows a number, as in 40d 59m 27s."""
    return ("d" in text or "D" in text) and _DEGREE_LETTER.search(text) is not None


def _cell_pattern(text: str, separator: str) -> re.Pattern[str]:
    if separator == WIDE_SPACES:
        return _WIDE_CELL
    if _has_degree_letter(text):
        if has_only_some_seconds(text):
            return _PLAIN_CELL  # beside a whole angle, 29d 15m would pass for 29° east and a height
    elif not _DEGREE_SIGN.search(text):
        return _PLAIN_CELL
    return _CELL_LETTER_FIRST if _LETTERS_LEAD.search(text) else _CELL_LETTER_LAST
