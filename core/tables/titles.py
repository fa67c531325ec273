"""Matches column titles to roles, and finds which column each title stands over.

Point lists and field books each have a ``Vocabulary`` of their own. The words, the units and the
matching are the same for both.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from copy import copy
from functools import lru_cache

from .cells import SPACES, WIDE_SPACES, cell_spans, split
from .dialect import Dialect, Span, column_spans
from .text import Row

_LENGTH_UNITS = {
    "m": "m metre metres meter meters",
    "km": "km",
    "dm": "dm",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft feet foot ftus usft sft ift",
    "yd": "yd",
}
_ANGLE_UNITS = {"degrees": "derece deg degree degrees dms", "gon": "gon grad g gr"}
# The unit that each word names.
UNITS = {
    word: unit
    for unit, words in {**_LENGTH_UNITS, **_ANGLE_UNITS}.items()
    for word in words.split()
}
LENGTH_UNITS = frozenset(_LENGTH_UNITS)

_SYMBOLS = {
    "deg": re.compile("°|(?<![NnLl])º"),
    "phi": re.compile("[φϕ]"),
    "lambda": re.compile("λ"),
}
# Words that end a title and cannot be one, as Turkish builds them: nokta adı, zemin kotu.
_ENDINGS = {"adi", "ismi", "kotu", "kodu", "degeri", "deger", "yuksekligi", "numarasi", "acisi"}
_ENDINGS |= {"koordinati", "koordinat", "turu", "tipi", "cinsi", "hatasi", "farki", "meridyeni"}
_OWNERS = {"nokta", "point", "pt", "kose", "ada", "parsel", "pafta", "sira", "dilim", "poligon"}
_QUALIFIERS = {"ortometrik", "elipsoidal", "elipsoit", "orthometric", "ellipsoidal", "orta"}
_QUALIFIERS |= {"ell", "ellip", "ellipsoid", "elip", "ortho", "orto", "anten", "antenna", "ant"}
_QUALIFIED = {"yukseklik", "kot", "height", "meridyen", "hgt", "ht", "yuk"}


@lru_cache(maxsize=1024)
def words_of(title: str) -> list[str]:
    """A title's words in plain small letters. İ, I and ı all become i."""
    plain = unicodedata.normalize("NFKD", title.replace("ı", "i")).encode("ascii", "ignore")
    return re.findall("[a-z]+|[0-9]+", plain.decode().lower())


@lru_cache(maxsize=1024)
def words_and_symbols(title: str) -> list[str]:
    """A title's words, with °, φ and λ spelled out as words too. Nº and Lº keep their o."""
    for word, symbol in _SYMBOLS.items():
        title = symbol.sub(f" {word} ", title)
    return words_of(title)


def unit_of(title: str) -> str | None:
    """The unit that ends a title, as in "Yatay açı (gon)"."""
    words = words_and_symbols(title)
    return UNITS.get(words[-1]) if len(words) > 1 else None


def is_unit(cell: str) -> bool:
    """Whether a cell only names a unit, as those in a second row of titles do."""
    return " ".join(words_and_symbols(cell)) in UNITS


class Vocabulary:
    """The titles of each role. Letter case, Turkish letters and punctuation make no difference.

    ``titles`` and ``synonyms`` hold plain words with spaces between them, and a title of several
    words is run together: ``{"slope": "slope egikmesafe"}``. A synonym counts as its key, and a
    filler as nothing.
    """

    def __init__(
        self,
        titles: Mapping[str, str],
        synonyms: Mapping[str, str] | None = None,
        fillers: Collection[str] = (),
    ) -> None:
        self._roles = _key_of_each_word(titles)
        self._synonyms = _key_of_each_word(synonyms or {})
        self._fillers = frozenset(fillers)

    def with_titles(self, titles: Iterable[str]) -> Vocabulary:
        """A copy that also knows the titles that a user chose, each as a role of its own."""
        unknown = [title for title in titles if words_of(title) and not self.role_of(title)]
        extended = copy(self)
        extended._roles = self._roles | {"".join(words_and_symbols(one)): one for one in unknown}
        return extended

    def terms(self, title: str) -> list[str]:
        """A title's words without the fillers, each in its usual spelling."""
        words = words_and_symbols(title)
        return [self._synonyms.get(word, word) for word in words if word not in self._fillers]

    def phrase(self, title: str) -> str:
        """A title's terms run together, without the unit at its end."""
        return "".join(self.terms(" ".join(_without_unit(title))))

    def role_of(self, title: str) -> str | None:
        """The role of a whole title. "Eğik mesafe hatası" has a word too many, and has none."""
        spellings = "".join(words_and_symbols(title)), "".join(_without_unit(title))
        for spelling in (*spellings, self.phrase(title)):
            if spelling in self._roles:
                return self._roles[spelling]
        return None

    def roles_in(self, title: str) -> set[str]:
        """The roles of a title's single terms. "East ITRF" has that of "East"."""
        return {self._roles[term] for term in self.terms(title) if term in self._roles}

    def unknown_terms(self, title: str) -> set[str]:
        """Those of a title's terms that have no role."""
        return set(self.terms(title)) - self._roles.keys()


def _key_of_each_word(groups: Mapping[str, str]) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in words.split()}


def _without_unit(title: str) -> list[str]:
    words = words_and_symbols(title)
    return words[:-1] if unit_of(title) else words


def joined_titles(cells: list[str], vocabulary: Vocabulary | None = None) -> list[str]:
    """Titles that white space cut apart, such as NOKTA NO and SAĞA (Y), put together again."""
    titles: list[str] = []
    for cell in cells:
        if titles and _continues(titles[-1], cell, vocabulary):
            titles[-1] += f" {cell}"
        else:
            titles.append(cell)
    return titles


def _continues(title: str, cell: str, vocabulary: Vocabulary | None) -> bool:
    """Whether a cell is the next word of the title before it."""
    before, word = words_of(title), "".join(words_of(cell))
    is_number = "".join(before) in _OWNERS and word in ("no", "id", "nr")
    is_name = before in (["nokta"], ["point"]) and word in ("name", "ad", "isim")
    is_ending = word in _ENDINGS and len(before) == 1 and before != ["no"]
    is_qualified = "".join(before) in _QUALIFIERS and word in _QUALIFIED
    is_bracketed = cell.startswith(("(", "[")) or title.count("(") > title.count(")")
    is_known = vocabulary is not None and vocabulary.role_of(f"{title} {cell}") is not None
    return is_number or is_name or is_ending or is_qualified or is_bracketed or is_known


def titles_over(
    header: Row, data: list[Row], dialect: Dialect, vocabulary: Vocabulary | None = None
) -> list[str] | None:
    """A header's titles, column by column; None if it is unclear which column each is over."""
    if not dialect.is_spaced:
        return header.cells
    width = max(len(row.cells) for row in data)
    words, wide = (split(header.text, separator) or [] for separator in (SPACES, WIDE_SPACES))
    joined = joined_titles(words, vocabulary)
    for titles in (wide, joined):
        if len(titles) == width:
            return titles
    spans = dialect.spans or column_spans(data, dialect.separator)
    if len(spans) == width < len(joined) and "   " in header.text.expandtabs():
        for separator in (WIDE_SPACES, SPACES):
            titles = _titles_by_position(header.text, separator, spans)
            if all(titles):
                return titles
    return joined if len(joined) < width else None


def _titles_by_position(header: str, separator: str, spans: tuple[Span, ...]) -> list[str]:
    """Each column's title, made of the header's pieces that overlap that column most."""
    titles = [""] * len(spans)
    for (start, end), piece in zip(cell_spans(header, separator), split(header, separator) or []):
        overlaps = [min(end, right) - max(start, left) for left, right in spans]
        if max(overlaps) > 0 or separator == SPACES:  # else its column is all blank
            column = overlaps.index(max(overlaps))
            titles[column] = f"{titles[column]} {piece}".strip()
    return titles
