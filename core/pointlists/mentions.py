"""What a list says of its own CRS: the datums, zones and EPSG codes in its titles and columns."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..datum import ED50, TUREF, WGS84, Datum
from ..zones import Zone

_ZONES = frozenset([*(Zone(3, n) for n in range(9, 16)), *(Zone(6, n) for n in range(35, 39))])

_IS = r"[\s:=;,|(\"]*"  # between a word and its value
_NUMBER = r"0?(\d\d)(?:[.,]0+)?(?![.,]?\d)"
_DATUMS = {
    ED50: r"e\.?d\.?[ -]?(?:19)?50|(?:european|avrupa) datumu?(?: 1950)?|hayford"
    r"|international[ -]?19(?:24|09)|ellps=intl",
    TUREF: r"turef(?:\d\d)?|itrf(?:[ -]?(?:\d{4}|\d\d))?|grs[ -]?(?:19)?80",
    WGS84: r"wgs[ -]?(?:19)?84",
}
_DATUM_PATTERNS = {
    datum: re.compile(rf"(?<![a-z])(?:{one})(?!\d)") for datum, one in _DATUMS.items()
}
_CODE = re.compile(rf"(?<![a-z])(?:epsg|srid)(?: kodu| code)?{_IS}(\d{{4,5}})(?!\d)")
_MERIDIAN = re.compile(
    r"(?<![a-z])(?:d\.?o\.?m\.?|cm|meridyeni?|meridian|orta boylami?|lon 0)(?: no)?"
    rf"(?: ?[(\[](?:derece|degrees?|deg|°)[)\]])?{_IS}{_NUMBER}"
)
_GAUSS_KRUGER = re.compile(rf"(?<![a-z])(?<!leica )tm[ -]?{_NUMBER}")  # Leica's is an instrument
_UTM = re.compile(rf"(?<![a-z])utm[\s+/-]*(?:zone?|dilimi?)?(?: no)?{_IS}{_NUMBER}(?: ?[nst]\b)?")
# Sites have their zones too, so the English word counts only with the larger numbers.
_ANY_FORM = re.compile(
    rf"(?<![a-z])(?:dilimi?(?: no| numarasi)?{_IS}|zone?{_IS}(?=[2-4])){_NUMBER}"
)
# "33. dilim" and "30 DOM", unless the word has a value of its own, as in "Ada 30 DOM 33".
_NUMBER_FIRST = re.compile(
    r"(?<![\w.,/-])(\d\d)(?:(?:\.|°| derece| no\.?'?lu| numarali) ?dilim(?:i|de)?"
    r"|(?:\.|°| derece)? ?(d\.?o\.?m|(?:dilim )?orta meridyeni?))"
    rf"(?![a-z]| genisligi| orta| no\b|\.?{_IS}\d\d)"
)
# These mostly mean a central meridian, but GK30 may be a point, and L0 a length.
_LIKELY_MERIDIAN = re.compile(
    rf"(?<![a-z])(?:gk[ -]?|[lλ][0o] ?[=:] ?|(?:turef|itrf|itrf[ -]?(?:\d{{4}}|\d\d)|ed[ -]?50)"
    rf"(?: ?[/-] ?| (?=\d\d°?$))?){_NUMBER}(?![/-]\d)"
)
_WIDTH_FIRST = re.compile(r"(?<![\d./-])([36])°? ?[-/] ?(\d\d)(?![./-]?\d)")  # 3/30
_WITH_WIDTH = re.compile(r"(?<![\d./-])(\d\d)[-/]([36])(?![./-]?\d)")  # 33-3
# "3. derece" and "3 derece nirengi" are a network's order.
_WIDTH = re.compile(
    r"(?<![\d.,])([36]) ?(?:°|derece(?:lik)?|degrees?)(?![a-z]| ?\d+ ?'| (?:nirengi|sit|nokta))"
    rf"|(?:dilim(?: genisligi)?|zone width){_IS}([36])(?![.,]?\d)"
)
_OF_GRIDS = re.compile(r"dilim|zon|tm\b|gauss|koordinat|coordinate|projeksiyon")
_OF_THE_PAST = re.compile(r"donus|cevril|conver[st]|transform|degil|\b(?:eski|kaynak|from)\b")
# Urban renewal and recycling convert no coordinates.
_OTHER_CONVERSIONS = re.compile(
    r"(?:kentsel|kirsal|geri)\s*donusum|donusum\s+alan|urban\s+transformation"
)
_IS_CONVERTED = re.compile(r"(?:donusturul|cevril)(?:d[ui]|m[ui]s|en)|converted|transformed")


class Mention(NamedTuple):
    """One thing that a list says of its CRS."""

    text: str  # the title, comment or cell that says it
    datum: Datum | None = None
    zones: frozenset[Zone] = frozenset()  # all that it may mean: DOM 33 is TM33 or UTM zone 36
    code: int | None = None  # EPSG's
    is_in_column: bool = False  # in a coordinate's own title, or in the points' rows
    is_certain: bool = True  # not so where the text speaks of a conversion
    is_hint: bool = False  # it may be about something else, so it can only warn
    is_former: bool = False  # the datum that the list has left, as in "converted from ED50"


def mentions_in(text: str, is_in_column: bool = False) -> list[Mention]:
    """All that one title, comment or cell says of a CRS."""
    plain = _plain(text)
    is_certain = not _OF_THE_PAST.search(_OTHER_CONVERSIONS.sub("", plain))
    said = Mention(" ".join(text.split()), is_in_column=is_in_column, is_certain=is_certain)
    found = [
        said._replace(datum=datum, is_former=_is_converted_from(datum, plain))
        for datum, name in _DATUM_PATTERNS.items()
        if name.search(plain)
    ]
    found += [said._replace(code=int(code)) for code in _CODE.findall(plain)]
    found += [said._replace(zones=zones) for zones in _zones_in(plain) if zones]
    for number, is_meridian in _NUMBER_FIRST.findall(plain):
        zones = _zones(int(number)) if is_meridian else _in_any_form(int(number), is_utm=False)
        if zones:  # alone, "10. dilim" may be a project's tenth stage
            found.append(said._replace(zones=zones, is_hint=not found and int(number) < 27))
    hinted = [_zones(int(number)) for number in _LIKELY_MERIDIAN.findall(plain)]
    if found and "parsel" not in plain:
        hinted += [_zones(int(number), int(width)) for width, number in _WIDTH_FIRST.findall(plain)]
    if found or _OF_GRIDS.search(plain):  # elsewhere, 3° may be a slope, and 33-3 a parcel
        found += [said._replace(zones=_zones(width=width)) for width in _widths_in(plain)]
    if found:
        for meridian, width in _WITH_WIDTH.findall(plain):
            if "parsel" not in plain and (zones := _zones(int(meridian), int(width))):
                found.append(said._replace(zones=zones))
    return found + [said._replace(zones=zones, is_hint=True) for zones in hinted if zones]


def is_only_a_crs(text: str) -> bool:
    """Whether a cell names a CRS, or a part of one, and says nothing else."""
    rest = plain = _plain(text)
    patterns = (*_DATUM_PATTERNS.values(), _CODE, _MERIDIAN, _GAUSS_KRUGER, _UTM, _ANY_FORM, _WIDTH)
    for pattern in patterns:
        rest = pattern.sub("", rest)
    return rest != plain and not re.search("[a-z]", rest.replace("utm", ""))


def mentions_in_all(texts: Iterable[str], is_in_column: bool = False) -> list[Mention]:
    """The mentions of several texts. A repeated text counts once."""
    return [one for text in dict.fromkeys(texts) for one in mentions_in(text, is_in_column)]


def _plain(text: str) -> str:
    """A text in small letters without accents, and with spaces for underscores."""
    letters = unicodedata.normalize("NFKD", text.translate(str.maketrans("ıº˚_–", "i°° -")))
    return "".join(one for one in letters if not unicodedata.combining(one)).lower()


def _is_converted_from(datum: Datum, plain: str) -> bool:
    """Whether a text says that a conversion from the datum has been made."""
    name = f"(?:{_DATUMS[datum]})"
    origin = rf"from {name}|{name}(?:['’ ]?| datumun| sistemin)[dt][ae]n\b"
    return bool(_IS_CONVERTED.search(plain) and re.search(origin, plain))


def _zones_in(plain: str) -> Iterator[frozenset[Zone]]:
    """For each zone that a text names, the zones that it may mean."""
    for number in _MERIDIAN.findall(plain):
        yield _zones(meridian=int(number))
    for number in _GAUSS_KRUGER.findall(plain):
        yield _zones(meridian=int(number), width=None if 6 in _widths_in(plain) else 3)
    for number in map(int, _UTM.findall(plain)):
        # In Türkiye the 3° zones are often called UTM too, and are then known by their meridians.
        is_utm_number = Zone(6, number) in _ZONES and 3 not in _widths_in(plain)
        yield frozenset([Zone(6, number)]) if is_utm_number else _in_any_form(number, is_utm=True)
    for number in map(int, _ANY_FORM.findall(_UTM.sub("", plain))):
        yield _in_any_form(number, is_utm=False)


def _in_any_form(number: int, is_utm: bool) -> frozenset[Zone]:
    """The zones with that number or that central meridian. A UTM zone may also be one abroad."""
    at_home = _zones(meridian=number) | {zone for zone in _ZONES if zone.number == number}
    return at_home | {Zone(6, number)} if is_utm and 0 < number <= 60 else at_home


def _widths_in(plain: str) -> list[int]:
    return [int(before or after) for before, after in _WIDTH.findall(plain)]


def _zones(meridian: int | None = None, width: int | None = None) -> frozenset[Zone]:
    return frozenset(
        zone
        for zone in _ZONES
        if meridian in (None, zone.central_meridian) and width in (None, zone.width)
    )
