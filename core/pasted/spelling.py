"""The two coordinates in a pasted point, as they are written. Nothing here knows a place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..angle_grammar import HEMISPHERES, PLAIN_SIGNS, with_letter_last, with_unit_signs
from ..i18n import tr
from ..notation import NotationError, parse_angle, parse_number, shortened

LONGEST = 200  # characters; it also bounds the number of ways to cut a text in two

_LOOKALIKES = PLAIN_SIGNS | dict(zip(map(ord, "İıĞğ"), "IiGg"))
_EAST_LABELS = ("easting", "lon", "long", "lng", "longitude", "boylam", "saga", "λ", "l")
_NORTH_LABELS = ("northing", "lat", "latitude", "enlem", "yukari", "φ", "ϕ")
# The axis and the sign that a word beside a coordinate gives it. X and Y settle nothing.
_WORDS = {
    **{
        word: (hemisphere.axis, hemisphere.sign)
        for hemisphere in HEMISPHERES
        for word in (*hemisphere.letters.lower(), *hemisphere.names)
    },
    **dict.fromkeys(_EAST_LABELS, ("east", 1)),
    **dict.fromkeys(_NORTH_LABELS, ("north", 1)),
    "x": ("x", 1),
    "y": ("y", 1),
}
_WORD = "|".join(sorted(_WORDS, key=len, reverse=True))
_COORDINATE = re.compile(
    rf"""(?:(?P<before>{_WORD})\ *(?:\([xy]\))?\ *[=:]?\ *)?
    (?P<value>[+-]?\d(?:[\d.,:°'"\ ]*[\d°'"])?)
    \ *(?P<metres>m|(?-i:d(?=\ D)))?  # Google Earth in Turkish writes “d D” for “m E”
    \ *(?P<after>{_WORD})?""",
    re.IGNORECASE | re.VERBOSE,
)
_WKT = re.compile(r"point *z?m? *\( *([-+.\d]+) +([-+.\d]+)((?: +[-+.\d]+){0,2}) *\)", re.I)
# S and T are bands, both northern. Without a letter, the number might be a point's name.
_UTM = re.compile(r"(3[5-8]) ?[NST][ \t;,]*(?=\d{6}\D)")
_CELLS = re.compile(r" *[\t\r\n;|]\s*")
_GAP = re.compile(r" *[,/] *| +|(?<=[A-Za-z\"])(?=\d)|(?<=[\d°'\"])(?=[A-Za-z])")


class ValuePair(NamedTuple):
    """One way to take the two coordinates, in the order in which they are written."""

    first: float
    second: float
    in_degrees: bool


class Spelling(NamedTuple):
    """What a text says of its point, before any system is known."""

    ways: tuple[ValuePair, ...]  # two if a mark may be decimal or group thousands: 420.000
    leading: str | None  # "east" or "north", if words or letters say which comes first
    has_x_and_y: bool = False
    is_wkt: bool = False
    has_more: bool = False  # a Z or M, which is left out
    zone_number: int | None = None  # of a UTM zone, standing apart before the coordinates


def read_spelling(text: str) -> Spelling:
    """A text's two coordinates. Raises ``NotationError`` unless just one cut gives two."""
    plain = text.strip()[: LONGEST + 1].translate(_LOOKALIKES)
    faults: list[str] = []
    spellings = set(_spellings(plain, faults)) if len(plain) <= LONGEST else set()
    if len(spellings) == 1:
        return spellings.pop()
    if spellings:
        message = tr("It is not clear where the first coordinate ends. Put a semicolon after it.")
    elif len(set(faults)) == 1:
        message = faults[0]
    elif plain.upper().startswith("SRID="):
        message = tr("Remove the SRID, and choose the system or zone that it stands for.")
    else:
        message = tr(
            "“{text}” is not two coordinates. Write them as “39.93, 32.85” or "
            "“420000; 4540000”, with no name or height.",
            text=shortened(" ".join(text[:LONGEST].split()), 32),
        )
    raise NotationError(message)


def _spellings(text: str, faults: list[str]) -> Iterator[Spelling]:
    """Each way to read a text as two coordinates. ``faults`` gathers why an angle is none."""
    if wkt := _WKT.fullmatch(text):
        with suppress(ValueError):
            x, y = float(wkt[1]), float(wkt[2])
            ways = (ValuePair(x, y, in_degrees=_could_be_degrees(x, y)),)
            yield Spelling(ways, leading=None, is_wkt=True, has_more=bool(wkt[3]))
        return
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    zone_number = None
    if utm := _UTM.match(text):
        zone_number, text = int(utm[1]), text[utm.end() :]
    for first, second, is_certain in _cuts(with_unit_signs(text).strip()):
        try:
            if spelling := _read_halves(first, second, is_certain):
                yield spelling._replace(zone_number=zone_number)
        except NotationError as error:
            faults.append(str(error))


def _cuts(text: str) -> Iterator[tuple[str, str, bool]]:
    """Every way to cut the text in two, and whether the cut is beyond doubt."""
    cells = _CELLS.split(text)
    if len(cells) == 2:
        yield cells[0], cells[1], True
    elif len(cells) == 1 and not _is_one_number(text):
        for gap in _GAP.finditer(text):
            yield text[: gap.start()], text[gap.end() :], False


def _is_one_number(text: str) -> bool:
    """Whether a text is one number, like 39,32, and not two, like 420000,4540000."""
    if re.fullmatch(r"[+-]?\d{4,},\d{6,}", text):
        return False
    try:
        parse_number(text)
    except NotationError:
        return False
    return True


def _read_halves(first: str, second: str, is_certain: bool) -> Spelling | None:
    """The spelling of one cut; None if its halves are not two coordinates."""
    first_reordered, second_reordered = with_letter_last(first), with_letter_last(second)
    if first_reordered and second_reordered:  # in one half alone, the letter may end the other
        first, second = first_reordered, second_reordered
    one, other = _COORDINATE.fullmatch(first), _COORDINATE.fullmatch(second)
    if not (one and other) or any(half["before"] and half["after"] for half in (one, other)):
        return None
    words = [half["before"] or half["after"] or "" for half in (one, other)]
    if "g" in words:  # it also means gon
        return None
    words = [word.lower() for word in words]
    if sorted(words) == ["b", "l"]:  # Breite and Länge, not batı
        words[words.index("b")] = "lat"
    (axis, sign), (other_axis, other_sign) = (_WORDS.get(word, ("", 1)) for word in words)
    if {axis, other_axis} not in ({""}, {"x", "y"}, {"east", "north"}):
        return None
    texts = one["value"], other["value"]
    if any(side < 0 and text[0] in "+-" for side, text in zip((sign, other_sign), texts)):
        return None  # a sign beside south or west

    in_metres = bool(one["metres"] or other["metres"])
    ways = _as_numbers(*texts, in_metres)
    if not (ways or in_metres) and (is_certain or axis or _are_alike(*texts)):
        ways = [ValuePair(parse_angle(texts[0]), parse_angle(texts[1]), in_degrees=True)]
    if not ways or (min(sign, other_sign) < 0 and not ways[0].in_degrees):
        return None  # 4421110 S is more likely a UTM band than a place south of the equator
    return Spelling(
        ways=tuple(
            ValuePair(sign * way.first, other_sign * way.second, way.in_degrees) for way in ways
        ),
        leading=axis if axis in ("east", "north") else None,
        has_x_and_y=axis in ("x", "y"),
    )


def _as_numbers(first: str, second: str, in_metres: bool) -> list[ValuePair]:
    """The ways to read two numbers with one decimal mark. The smaller values come first."""
    ways = set()
    for mark in ".,":
        with suppress(NotationError):
            values = parse_number(first, mark), parse_number(second, mark)
            ways.add(ValuePair(*values, not in_metres and _could_be_degrees(*values)))
    return sorted(ways, key=lambda way: abs(way.first) + abs(way.second))


def _could_be_degrees(first: float, second: float) -> bool:
    return max(abs(first), abs(second)) <= 180


def _are_alike(first: str, second: str) -> bool:
    """Whether two angles have one form. Else 39,93 32,85 might be 39° and 93° 32.85′."""
    if all(re.match(r"[+-]?[\d.,]+ ?°", text) for text in (first, second)):
        return True
    forms = {re.sub(r"[+-]?\d+(?:[.,]\d+)?", "0", text) for text in (first, second)}
    return len(forms) == 1 and forms != {"0"}
