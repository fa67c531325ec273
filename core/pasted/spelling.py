"""The two coordinates in a pasted point, as they are written. Nothing here knows a place."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, parse_angle, parse_number, shortened

LONGEST = 200  # characters; it also bounds the number of ways to cut a text in two

_LOOKALIKES = str.maketrans(
    "\u00a0\u2009\u202f−–º˚′´’‘`″”“İıĞğ",
    "   --°°'''''\"\"\"IiGg",
)
_EAST = ("east", "easting", "lon", "long", "lng", "longitude", "boylam", "saga", "dogu", "λ", "l")
_NORTH = ("north", "northing", "lat", "latitude", "enlem", "yukari", "kuzey", "φ", "ϕ")
# A word's axis and sign. K, G, D and B are kuzey, güney, doğu and batı; X and Y settle nothing.
_WORDS = {
    **dict.fromkeys((*_EAST, "e", "d"), ("east", 1)),
    **dict.fromkeys((*_NORTH, "n", "k"), ("north", 1)),
    **dict.fromkeys(("w", "b", "west", "bati"), ("east", -1)),
    **dict.fromkeys(("s", "g", "south", "guney", "güney"), ("north", -1)),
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
_LETTERED_DMS = re.compile(r"(\d)d ?(\d+)[m'] ?([\d.,]+)(?:s|\")")
_CELLS = re.compile(r" *[\t\r\n;|]\s*")
_GAP = re.compile(r" *[,/] *| +|(?<=[A-Za-z\"])(?=\d)|(?<=[\d°'\"])(?=[A-Za-z])")


class ValuePair(NamedTuple):
    """One way to take the two coordinates, in the order in which they are written."""

    first: float
    second: float
    in_degrees: bool


class Spelling(NamedTuple):
    ways: tuple[ValuePair, ...]  # two if a mark may be decimal or group thousands: 420.000
    leading: str | None  # "east" or "north", if words or letters say which comes first
    has_x_and_y: bool = False
    is_wkt: bool = False
    has_more: bool = False  # a Z or M, which is left out
    zone_number: int | None = None  # of a UTM zone, standing apart before the coordinates


def read_spelling(text: str) -> Spelling:
    """Raises ``NotationError`` unless there is exactly one way to cut the text in two."""
    plain = text.strip()[: LONGEST + 1].translate(_LOOKALIKES)
    faults: list[str] = []
    readings = set(_readings(plain, faults)) if len(plain) <= LONGEST else set()
    if len(readings) == 1:
        return readings.pop()
    if readings:
        message = tr("It is not clear where the first coordinate ends. Put a semicolon after it.")
    elif len(set(faults)) == 1:
        message = faults[0]
    elif plain.upper().startswith("SRID="):
        message = tr("Remove the SRID, and choose the system or zone that it stands for.")
    else:
        message = tr(
            "“{text}” is not two coordinates. Write them as 39.93, 32.85 or 420000; 4540000, "
            "with no name or height.",
            text=shortened(" ".join(text[:LONGEST].split()), 32),
        )
    raise NotationError(message)


def _readings(text: str, faults: list[str]) -> Iterator[Spelling]:
    """``faults`` gathers what is wrong with an angle, wherever the text does cut into two."""
    if wkt := _WKT.fullmatch(text):
        with suppress(ValueError):
            x, y = float(wkt[1]), float(wkt[2])
            ways = (ValuePair(x, y, _could_be_degrees(x, y)),)
            yield Spelling(ways, None, is_wkt=True, has_more=bool(wkt[3]))
        return
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    utm = _UTM.match(text)
    text = _LETTERED_DMS.sub(r"""\1°\2'\3" """, text[utm.end() if utm else 0 :]).strip()
    for first, second, is_certain in _cuts(text):
        try:
            if written := _pair(first, second, is_certain):
                yield written._replace(zone_number=int(utm[1]) if utm else None)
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
    """39,32 is half a point, while 420000,4540000 is a whole one."""
    if re.fullmatch(r"[+-]?\d{4,},\d{6,}", text):
        return False
    try:
        parse_number(text)
    except NotationError:
        return False
    return True


def _pair(first: str, second: str, is_certain: bool) -> Spelling | None:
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
    texts = one["value"], other["value"]
    if {axis, other_axis} not in ({""}, {"x", "y"}, {"east", "north"}) or any(
        side < 0 and text[0] in "+-" for side, text in zip((sign, other_sign), texts)
    ):
        return None
    in_metres = bool(one["metres"] or other["metres"])
    ways = _as_numbers(*texts, in_metres)
    if not (ways or in_metres) and (is_certain or axis or _are_alike(*texts)):
        ways = [ValuePair(parse_angle(texts[0]), parse_angle(texts[1]), True)]
    if not ways or (min(sign, other_sign) < 0 and not ways[0].in_degrees):
        return None  # 4421110 S is more likely a UTM band than a place south of the equator
    signed = tuple(ValuePair(sign * a, other_sign * b, degrees) for a, b, degrees in ways)
    return Spelling(signed, axis if axis in ("east", "north") else None, axis in ("x", "y"))


def _as_numbers(first: str, second: str, in_metres: bool) -> list[ValuePair]:
    """Both with the same decimal mark, whichever it is. The smaller values come first."""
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
