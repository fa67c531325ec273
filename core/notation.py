"""Numbers and angles as people write them. Dialogs and point lists share this one parser."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from .angle_grammar import (
    HEMISPHERE_OF_LETTER,
    PLAIN_SIGNS,
    SEXAGESIMAL,
    Hemisphere,
    with_hemisphere_letters,
    with_letter_last,
    with_unit_signs,
)
from .errors import TekDilimError, one_of
from .i18n import tr

ANGLE_UNITS = ("degrees", "dms", "gon")
GON_PER_DEGREE = 400 / 360

_LONGEST = 64  # characters; nothing longer is a number, and it bounds the patterns' work
_LOOKALIKES = {**PLAIN_SIGNS, ord("\t"): " "}
_PLAIN = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ .,'])\d{3}(?:\1\d{3})*", re.ASCII)


class NotationError(TekDilimError):
    """Text that is not the number or angle it should be."""


class Angle(NamedTuple):
    degrees: float
    axis: str | None  # "east" or "north", if a hemisphere letter says so


def parse_number(text: str, decimal: str | None = None) -> float:
    """A number with either decimal mark, and any grouping by thousands.

    Unless ``decimal`` names the mark, a lone point or comma is decimal: 420,000 is 420.
    """
    cleaned = text.strip().translate(_LOOKALIKES)
    mark = decimal or decimal_mark(cleaned) or ("," if "," in cleaned else ".")
    whole, found, fraction = cleaned.partition(mark)
    if len(cleaned) <= _LONGEST:
        if _GROUPED.fullmatch(whole):
            whole = re.sub("[ .,']", "", whole)
        plain = f"{whole}.{fraction}" if found else whole
        if "." not in whole and _PLAIN.fullmatch(plain) and math.isfinite(float(plain)):
            return float(plain)
    raise NotationError(tr("“{text}” is not a number.", text=shortened(text)))


def parse_typed(text: str, usual: str = ".") -> float:
    """A number typed by itself. Where the point is usual, 1,250 may mean 1250, and is refused."""
    value, other = parse_number(text), "," if usual == "." else "."
    if other in text and decimal_mark(text) is None:
        typed = text.strip()
        raise NotationError(
            tr(
                "Write {whole} or {part}: “{text}” can mean either.",
                whole=typed.replace(other, ""),
                part=typed.replace(other, usual),
                text=typed,
            )
        )
    return value


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number proves. 420.000 proves none, and 4.540.000 the comma."""
    marks = re.findall("[.,]", text)
    if not marks:
        return None
    if marks.count(marks[-1]) > 1:
        return "," if marks[-1] == "." else "."
    ambiguous = re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", text.strip(), re.ASCII)
    return None if ambiguous else marks[-1]


def parse_angle(text: str) -> float:
    """Degrees from 35.5, 35,5, 35°30′, 35 30 00, 35:30 or 35d30m, with a sign or a hemisphere."""
    return read_angle(text).degrees


def read_angle(text: str) -> Angle:
    """An angle in degrees, as ``parse_angle`` reads it, with the axis that its hemisphere names."""
    plain = text.strip().translate(_LOOKALIKES)
    if len(plain) > _LONGEST:
        raise _no_angle(text)
    hemisphere, body = _split_hemisphere(plain)
    match = SEXAGESIMAL.fullmatch(body)
    if match is None:  # it may be spelled in letters, words or hyphens
        hemisphere, body = _split_hemisphere(with_unit_signs(with_hemisphere_letters(plain)))
        match = SEXAGESIMAL.fullmatch(body)
    if match is None and hemisphere is None and _PLAIN.fullmatch(body.replace(",", ".")):
        return Angle(parse_number(body), None)  # .5 or 3.55E+01
    if match is None or (hemisphere and match["sign"]):
        raise _no_angle(text)
    written = match.group("degrees", "minutes", "seconds")
    parts = [part.replace(",", ".") for part in written if part]
    degrees, minutes, seconds = map(float, [*parts, "0", "0"][:3])
    if "." in "".join(parts[:-1]) or minutes >= 60 or seconds >= 60:
        raise NotationError(
            tr(
                "“{text}” is not an angle. Minutes and seconds must be under 60, and only the "
                "last part may have decimals.",
                text=shortened(text),
            )
        )
    size = degrees + minutes / 60 + seconds / 3600
    if hemisphere:
        return Angle(hemisphere.sign * size, hemisphere.axis)
    return Angle(-size if match["sign"] == "-" else size, None)


def _split_hemisphere(text: str) -> tuple[Hemisphere | None, str]:
    """The hemisphere that a letter after, before or inside an angle names, and the rest."""
    if text[-1:] in HEMISPHERE_OF_LETTER:
        return HEMISPHERE_OF_LETTER[text[-1]], text[:-1].strip()
    if text[:1] in HEMISPHERE_OF_LETTER:
        return HEMISPHERE_OF_LETTER[text[0]], text[1:].strip()
    if reordered := with_letter_last(text):
        return _split_hemisphere(reordered)
    return None, text


def _no_angle(text: str) -> NotationError:
    return NotationError(
        tr("“{text}” is not an angle. Write it as 35.5, 35,5 or 35°30′.", text=shortened(text))
    )


def format_angle(
    degrees: float, unit: str = "dms", decimals: int | None = None, direction: bool = False
) -> str:
    """An angle as text, by default to about 0.0001″. NaN gives no text.

    A ``direction`` is kept within one turn, even when it rounds up to a whole one.
    """
    one_of("unit", unit, ANGLE_UNITS)
    if not math.isfinite(degrees):
        return ""
    if decimals is None:
        decimals = 4 if unit == "dms" else 8
    decimals = min(max(decimals, 0), 12)
    steps_per_turn = {"degrees": 360, "dms": 360 * 3600, "gon": 400}[unit] * 10**decimals
    steps = round(degrees / 360 * steps_per_turn)  # rounding first carries 59.99999″ upwards
    if direction:
        steps %= steps_per_turn
    whole, fraction = divmod(abs(steps), 10**decimals)
    sign = "-" if steps < 0 else ""
    tail = f".{fraction:0{decimals}d}" if decimals else ""
    if unit == "dms":
        return f"{sign}{whole // 3600}°{whole // 60 % 60:02d}′{whole % 60:02d}{tail}″"
    return f"{sign}{whole}{tail}{'°' if unit == 'degrees' else ' gon'}"


def shortened(text: str, most: int = _LONGEST) -> str:
    """A user's value, cut to fit in a message."""
    return text if len(text) <= most else text[:most] + "…"
