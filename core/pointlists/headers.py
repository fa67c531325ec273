"""The Turkish and English titles of a point list, and which columns they give each role."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..tables.titles import (
    LENGTH_UNITS,
    UNITS,
    Vocabulary,
    joined_titles,
    unit_of,
    words_and_symbols,
    words_of,
)

__all__ = ["joined_titles", "words_of"]  # scripts know these from here


def _set_of(words: str) -> frozenset[str]:
    return frozenset(words.split())


_TITLES = {
    "east": "saga east easting eastings dogu",
    "north": "yukari north northing northings kuzey",
    "lon": "boylam boylami lon long lng longitude lambda lamda",
    "lat": "enlem enlemi lat latitude phi fi",
    "e": "e",
    "n": "n",
    "l": "l",
    "b": "b",
    "x": "x",
    "y": "y",
    "height": "kot kotu z h height yukseklik yuksekligi elevation elev ele rakim altitude alt "
    "irtifa hgt ortometrik orthometric elipsoit elipsoid elipsoidal ellipsoidal",
    "name": "ad adi isim ismi name nokta noktano noktaadi nn nno point pt pnt ptid kose koseno",
    "number": "no id nr numara numarasi",
    "zone": "dilim dilimi dilimno zone zon",
    "meridian": "dom meridyen meridyeni meridian",
    "datum": "datum epsg srid",
}
_ALONE = ("e", "n", "l", "b")  # letters that mean their role only with no other word beside them
_OWN_UNITS = {word for word, unit in UNITS.items() if unit in ("m", "degrees")}
_OTHER_LENGTHS = {word for word, unit in UNITS.items() if unit in LENGTH_UNITS} - _OWN_UNITS
_FILLERS = _set_of(
    "deger degeri koordinat koordinati coord koor koord orta central utm dd mmss nin"
)
_GLUED = re.compile(
    "([xyz])(?:koor|coor|deger).*|(?:koor|coor)[a-z]*?([xyz])|(?:elip|orto|ellip|ortho).*"
)
_ERRORS = _set_of(
    "sigma std sd sdev rms error hata hatasi delta fark farki qlty quality cq prec precision "
    "accuracy hassasiyet hrms vrms"
)
_MINUTES = _set_of("dakika dk minute minutes")
# "Zemin kotu" is an elevation whatever its first word. "Ağaç yüksekliği" is none, so other words
# for a height may have only those of the ground beside them.
_ELEVATIONS = _set_of("kot kotu elevation elev rakim rakimi altitude")
# Receivers' abbreviations. They yield to a plain title, such as Elevation, in the same header.
_SHORT_HEIGHTS = _set_of("ell ellh ellht ellhgt ellheight hell hae msl yuk yuks")
_OF_THE_GROUND = _SHORT_HEIGHTS | _set_of(
    "zemin arazi deniz nivelman ground gps gnss helmert itrf turef ed wgs grs tudka local grid "
    "global yerel ht"
)
_OF_OTHERS = _set_of(
    "anten antenna ant alet instrument reflektor prizma prism jalon pole rod target base baz mask "
    "maskesi cutoff pdop hdop vdop gdop ondulasyon undulation sep separation"
)
_POINTS = _set_of("nokta noktano noktaadi nn nno point pt pnt kose koseno")
_GROUPS = _set_of("ada parsel pafta il ilce mahalle proje tabaka dilim blok")
_NOT_NAMES = _set_of("kod kodu turu tipi cinsi code type sayisi")
_COUNTER = re.compile(r"(?:sira|row|satir)(?:no|nu|numarasi|number)?|sr?n[ou]?")  # also S.No


class _ListVocabulary(Vocabulary):
    def terms(self, title: str) -> list[str]:
        """Also reads YKOOR as y and D.O.M. as dom. A title marked as an attribute has no terms."""
        if _is_marked_as_attribute(title):
            return []
        whole = "".join(word for word in words_and_symbols(title) if word != "deg")
        if whole in ("dom", "cm", "l0", "lo"):  # beside a word, cm is a unit
            return ["dom"]
        return [_unglued(term) for term in super().terms(title)]


_VOCABULARY = _ListVocabulary(_TITLES, fillers=_FILLERS | _OWN_UNITS)


class CoordinateColumns(NamedTuple):
    """The candidates for each axis. X and Y are not ordered: geodesy and GIS swap them."""

    east: list[int]
    north: list[int]
    is_ordered: bool

    @property
    def both(self) -> list[int]:
        return self.east + self.north


class ColumnPair(NamedTuple):
    """Two columns that hold a point's coordinates."""

    first: int
    second: int
    is_ordered: bool = False  # whether titles say that the first is east

    @property
    def columns(self) -> tuple[int, int]:
        return self.first, self.second

    @property
    def left(self) -> int:
        return min(self.columns)

    @property
    def right(self) -> int:
        return max(self.columns)


class TitledPair(NamedTuple):
    pair: ColumnPair
    is_angular: bool  # whether the titles are a longitude's and a latitude's


class NameColumns(NamedTuple):
    """The columns that are surely the point's name, and those that may be; the best first."""

    sure: list[int]
    likely: list[int]

    @property
    def ranked(self) -> list[int]:
        return self.sure + self.likely

    def among(self, columns: list[int]) -> NameColumns:
        return NameColumns(
            sure=[index for index in self.sure if index in columns],
            likely=[index for index in self.likely if index in columns],
        )


def title_at(titles: list[str], index: int) -> str:
    """A column's title; empty beyond the header's end."""
    return titles[index] if index < len(titles) else ""


def has_role(title: str) -> bool:
    """Whether a title could be taken for a name's, a coordinate's, a height's or a zone's."""
    return bool(_terms(title)) and not _VOCABULARY.unknown_terms(title)


def is_attribute(title: str) -> bool:
    """Whether a title rules out a coordinate, whatever the numbers under it look like."""
    return _is_marked_as_attribute(title) or bool(_terms(title) & _ERRORS)


def is_label(title: str) -> bool:
    """Whether a title says that its numbers are codes, or those of blocks and parcels."""
    return is_attribute(title) or is_code_or_group(title) or bool(_VOCABULARY.roles_in(title))


def is_counter(title: str) -> bool:
    """Whether a title says that its column only counts the rows."""
    return _COUNTER.fullmatch("".join(words_of(title))) is not None


def is_code_or_group(title: str) -> bool:
    """Whether a title is that of a code, or of a block, parcel or place that points belong to."""
    return bool(_terms(title) & (_GROUPS | _NOT_NAMES))


def other_unit(title: str) -> str | None:
    """The word in a title that names a unit of length other than the metre."""
    words = words_and_symbols(title)
    meridians = ("cm", "dm") if any(map(str.isdigit, words)) else ()  # as in "Easting CM 33"
    return next((word for word in words if word in _OTHER_LENGTHS and word not in meridians), None)


def has_minutes(titles: list[str]) -> bool:
    """Whether some angle's minutes have a column of their own."""
    return any(_MINUTES & terms and "saniye" not in terms for terms in map(_terms, titles))


def columns_for(titles: list[str], role: str, loosely: bool = True) -> list[int]:
    """The columns whose titles have a role. ``loosely`` takes "East ITRF" if there is no "East"."""
    found = _columns_mentioning(titles, role)
    exact = [index for index in found if has_role(titles[index])]
    if exact or not loosely or role in _ALONE:
        return exact
    return found


def coordinate_columns(titles: list[str], in_degrees: bool) -> CoordinateColumns | None:
    """The columns of the first kind of coordinates that has titles for both its axes."""
    for east_role, north_role in _axis_roles(in_degrees):
        east, north = columns_for(titles, east_role), columns_for(titles, north_role)
        if east and north and not set(east) & set(north):
            return CoordinateColumns(east, north, is_ordered=east_role != "x")
    return None


def names_an_axis(title: str) -> bool:
    """Whether a title is that of an east or a north coordinate."""
    axes = {role for roles in _axis_roles(in_degrees=False) for role in roles}
    return any(columns_for([title], role) for role in _VOCABULARY.roles_in(title) & axes)


def titled_pairs(titles: list[str], in_degrees: bool) -> list[TitledPair]:
    """Every pair of columns that titles call coordinates."""
    pairs: list[TitledPair] = []
    taken: set[int] = set()
    for east_role, north_role in _axis_roles(in_degrees):
        easts = _columns_mentioning(titles, east_role)
        norths = _columns_mentioning(titles, north_role)
        if len(easts) != len(norths) or east_role in _ALONE:
            easts, norths = columns_for(titles, east_role), columns_for(titles, north_role)
        for east, north in zip(easts, norths):
            if east != north and not {east, north} & taken:
                pair = ColumnPair(east, north, is_ordered=east_role != "x")
                pairs.append(TitledPair(pair, is_angular=east_role in ("lon", "l")))
                taken |= {east, north}
    return pairs


def height_columns(titles: list[str], every: bool = False) -> list[int]:
    """The likeliest columns for the point's own height, or ``every`` one: not an antenna's."""
    mentioning = _columns_mentioning(titles, "height")
    lengths = [index for index, title in enumerate(titles) if unit_of(title) != "degrees"]
    exact = [index for index in mentioning if index in lengths and has_role(titles[index])]
    if exact and not every:
        return exact

    def is_own_height(index: int) -> bool:
        terms = _terms(titles[index])
        if index not in mentioning and not terms & _SHORT_HEIGHTS:
            return False
        if terms & _OF_OTHERS:
            return False
        unknown = {term for term in _VOCABULARY.unknown_terms(titles[index]) if not term.isdigit()}
        return bool(terms & _ELEVATIONS) or unknown <= _OF_THE_GROUND | _OTHER_LENGTHS

    found = list(filter(is_own_height, lengths))
    return [index for index in found if not other_unit(titles[index])] or found


def may_be_height(title: str) -> bool:
    """Whether a title, or the lack of one, leaves open that its column is the height."""
    is_other = _terms(title) & (_OF_OTHERS | _GROUPS | _NOT_NAMES)
    return not (has_role(title) or is_attribute(title) or is_other)


def name_columns(titles: list[str]) -> NameColumns:
    """The columns whose titles speak of a name or a number."""
    names = _columns_mentioning(titles, "name")
    found = sorted({*names, *_columns_mentioning(titles, "number")})

    def rank(index: int) -> tuple[bool, ...]:
        terms = _terms(titles[index])
        counts = "sira" in terms or is_counter(titles[index])
        return bool(terms & _GROUPS), counts, index not in names, not terms & _POINTS

    ranked = sorted((i for i in found if not _terms(titles[i]) & _NOT_NAMES), key=rank)
    sure = [index for index in ranked if index in names and has_role(titles[index])]
    return NameColumns(sure, likely=[index for index in ranked if index not in sure])


def _terms(title: str) -> set[str]:
    return set(_VOCABULARY.terms(title))


def _is_marked_as_attribute(title: str) -> bool:
    """Whether our own export wrote the title, for a field that must pass for no coordinate."""
    return words_of(title)[:1] == ["attr"]


def _unglued(word: str) -> str:
    match = _GLUED.fullmatch(word)
    return word if match is None else match[1] or match[2] or "h"


def _columns_mentioning(titles: list[str], role: str) -> list[int]:
    """The columns with a term of that role in their titles, and none for an error."""
    return [
        index
        for index, title in enumerate(titles)
        if role in _VOCABULARY.roles_in(title) and not _terms(title) & _ERRORS
    ]


def _axis_roles(in_degrees: bool) -> list[tuple[str, str]]:
    """The roles of east and north, with those of the list's own kind first."""
    metres, degrees = [("east", "north"), ("e", "n"), ("x", "y")], [("lon", "lat"), ("l", "b")]
    return degrees + metres if in_degrees else metres + degrees
