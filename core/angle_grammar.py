"""The spellings of an angle: its signs, its units in letters, and its hemispheres.

``notation.read_angle`` reads one angle by this grammar, ``tables.cells`` finds angles among the
words of a line, and ``pasted.spelling`` finds two in a pasted point.
"""

from __future__ import annotations

import re
from typing import NamedTuple


class Hemisphere(NamedTuple):
    axis: str  # "east" or "north"
    sign: int
    letters: str  # the English capital, then the Turkish
    names: tuple[str, ...]


HEMISPHERES = (
    Hemisphere("north", 1, "NK", ("north", "kuzey")),
    Hemisphere("north", -1, "SG", ("south", "güney", "guney")),
    Hemisphere("east", 1, "ED", ("east", "doğu", "dogu")),
    Hemisphere("east", -1, "WB", ("west", "batı", "bati")),
)
# A small g is left out, because it also means gon.
HEMISPHERE_OF_LETTER = {
    letter: hemisphere
    for hemisphere in HEMISPHERES
    for letter in hemisphere.letters + hemisphere.letters.lower().replace("g", "")
}

# What keyboards and word processors write for a sign. The first of each is the plain one.
_SPACES = " \u00a0\u2009\u202f"
_MINUS_SIGNS = "-−–"
_DEGREE_SIGNS = "°º˚"
_MINUTE_SIGNS = "'′´’‘`"
_SECOND_SIGNS = '"″”“'
PLAIN_SIGNS = {
    ord(sign): signs[0]
    for signs in (_SPACES, _MINUS_SIGNS, _DEGREE_SIGNS, _MINUTE_SIGNS, _SECOND_SIGNS)
    for sign in signs
}

# The units of degrees, minutes and seconds in letters. An s in the same case as the other units
# is seconds, not south.
_MINUTE_WORDS, _SECOND_WORDS = "dakika|dk|min|m", 'saniye|sn|sec|s|"'
_LETTERED_UNITS = (
    ("derece|deg|d", _MINUTE_WORDS, _SECOND_WORDS),
    ("D", "M", "S"),
    ("d", "'", 's|"'),
)

# Pieces of regular expressions.
DEGREE_SIGN = f"[{_DEGREE_SIGNS}]"
MINUTE_SIGN = f"[{_MINUTE_SIGNS}]"
SECOND_SIGN = f"(?:[{_SECOND_SIGNS}]|{MINUTE_SIGN}{{2}})"
NORTH_LETTER = f"[{''.join(one.letters for one in HEMISPHERES if one.axis == 'north')}]"
EAST_LETTER = f"[{''.join(one.letters for one in HEMISPHERES if one.axis == 'east')}]"
HEMISPHERE_LETTER = f"[{''.join(one.letters for one in HEMISPHERES)}]"
HEMISPHERE_NAME = f"(?i:{'|'.join(name for one in HEMISPHERES for name in one.names)})"
_PART = r"\d+(?:[.,]\d+)?"
_DIGITS = r"[\d.,]{1,20}"  # a part that may be damaged; the limit bounds a search's work
_WITH_SIGNS = (
    rf"{_DIGITS} ?{DEGREE_SIGN}(?: {{0,3}}{_DIGITS} ?{MINUTE_SIGN}(?!{MINUTE_SIGN})"
    rf"(?: {{0,3}}{_DIGITS} ?{SECOND_SIGN}|{_DIGITS})?)?"
)
_WITH_LETTERS = "|".join(
    rf"\d{{1,3}} ?(?:{degrees}) ?\d\d? ?(?:{minutes}) ?{_DIGITS} ?(?:{seconds})"
    for degrees, minutes, seconds in _LETTERED_UNITS
)
# An angle whose units show where it ends, for all its spaces. In letters it needs all three, as
# "57 d 85 m" may be a hemisphere and a height.
MARKED_ANGLE = rf"[+{re.escape(_MINUS_SIGNS)}]?(?:{_WITH_SIGNS}|{_WITH_LETTERS})"

# An angle in plain signs, colons or spaces, without its hemisphere.
SEXAGESIMAL = re.compile(
    rf"""(?P<sign>[+-])?\ *(?P<degrees>{_PART})
    (?:\ *°|(?:\ *[°:]\ *|\ +)(?P<minutes>{_PART})
        (?:\ *'|(?:\ *[':]\ *|\ +)(?P<seconds>{_PART})(?:\ *(?:"|''))?)?)?""",
    re.ASCII | re.VERBOSE,
)

_LETTERED = [
    re.compile(
        rf"(?<=\d) ?(?:{degrees}) ?(?P<minutes>\d{{1,3}}(?:[.,]\d+)?) ?(?:{minutes})"
        rf"(?: ?(?P<seconds>{_PART}) ?(?:{seconds}))?"
    )
    for degrees, minutes, seconds in (*_LETTERED_UNITS, ("°", _MINUTE_WORDS, _SECOND_WORDS))
]
_HEMISPHERE = rf"(?:{HEMISPHERE_LETTER}(?![A-Za-z])|{HEMISPHERE_NAME})"
# Only decimals or a hemisphere tell 29-2-57 from a date or a name.
_HYPHENATED = re.compile(
    rf"(?<=\d)-(?P<minutes>\d\d?)-(?P<seconds>\d\d?[.,]\d+|\d\d?(?= ?{_HEMISPHERE}))"
)
# Programs write 33d55'12s for seconds, and for south.
_SECONDS_OR_SOUTH = re.compile(rf"\d ?d ?{_PART} ?' ?{_PART} ?s")
_ANY_HEMISPHERE = re.compile(_HEMISPHERE)
_NAME = re.compile(
    "|".join(f"(?P<{one.letters[0]}>{'|'.join(one.names)})" for one in HEMISPHERES), re.IGNORECASE
)
_LETTER_INSIDE = re.compile(rf"(?=.*[°'])([^A-Z]+)({HEMISPHERE_LETTER})([^A-Za-z]+)")


def with_unit_signs(text: str) -> str:
    """Text in plain signs, with each 29d2m57.4s or 29-2-57.4 rewritten as 29°2'57.4".

    Text that has two readings stays as it is, so that it passes for no angle.
    """
    if _SECONDS_OR_SOUTH.search(text) and not _ANY_HEMISPHERE.search(text):
        return text
    for pattern in (*_LETTERED, _HYPHENATED):
        text = pattern.sub(_minutes_and_seconds, text)
    return text


def _minutes_and_seconds(match: re.Match[str]) -> str:
    seconds = f'{match["seconds"]}"' if match["seconds"] else ""
    return f"°{match['minutes']}'{seconds}"


def is_whole_in_letters(text: str) -> bool:
    """Whether a text has an angle with all three units in letters, such as 40d 5m 9s."""
    return re.search(_WITH_LETTERS, text) is not None


def has_only_some_seconds(text: str) -> bool:
    """Whether a text has angles in letters both with and without seconds: 40d 5m 9s 29d 2m."""
    angles = [match for pattern in _LETTERED for match in pattern.finditer(text)]
    return len({match["seconds"] is None for match in angles}) > 1


def with_hemisphere_letters(text: str) -> str:
    """Text with each hemisphere's name, such as Doğu or east, rewritten as its letter."""
    return _NAME.sub(lambda name: name.lastgroup or "", text)


def with_letter_last(text: str) -> str | None:
    """40°K 59' or 40N59'27" with its hemisphere at the end; None if no letter stands inside."""
    inside = _LETTER_INSIDE.fullmatch(text)
    if inside is None:
        return None
    degrees, letter, rest = inside.groups()
    return f"{degrees} {rest}{letter}"
