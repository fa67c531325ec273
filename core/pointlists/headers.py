"""What Turkish and English column titles mean."""

from __future__ import annotations

import re
import unicodedata

_WORDS = {
    "east": "saga east easting eastings dogu",
    "north": "yukari north northing northings kuzey",
    "lon": "boylam boylami lon long lng longitude",
    "lat": "enlem enlemi lat latitude",
    "e": "e",
    "n": "n",
    "x": "x",
    "y": "y",
    "height": "kot kotu z h height yukseklik yuksekligi elevation elev rakim altitude "
    "ortometrik orthometric elipsoit elipsoid elipsoidal ellipsoidal",
    "name": "ad adi isim name nokta noktano noktaadi nn point pt",
    "number": "no id nr numara numarasi",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_FILLERS = {"m", "metre", "deg", "derece", "deger", "degeri", "koordinat", "koordinati", "coord"}
_ERRORS = {"sigma", "std", "sd", "rms", "error", "hata", "hatasi", "delta", "fark"}
_MINUTES = {"dakika", "dk", "minute", "minutes"}


def words_of(title: str) -> list[str]:
    """A title's words in plain small letters. İ, I and ı all become i."""
    plain = unicodedata.normalize("NFKD", title.replace("ı", "i")).encode("ascii", "ignore")
    return re.findall("[a-z]+|[0-9]+", plain.decode().lower())


def has_role(title: str) -> bool:
    """Whether a title could be taken for a name's, a coordinate's or a height's."""
    words = set(words_of(title)) - _FILLERS
    return bool(words) and words <= _ROLES.keys()


def has_minutes(titles: list[str]) -> bool:
    """Whether some angle's minutes have a column of their own."""
    return any(_MINUTES & set(words_of(title)) for title in titles)


def columns_for(titles: list[str], role: str, loosely: bool = True) -> list[int]:
    """The columns whose titles have a role. ``loosely`` takes "East ITRF" if there is no "East"."""
    found = {}
    for index, words in enumerate(map(set, map(words_of, titles))):
        if any(_ROLES.get(word) == role for word in words) and not words & _ERRORS:
            found[index] = words - _FILLERS <= _ROLES.keys()
    exact = [index for index, is_exact in found.items() if is_exact]
    return exact or (list(found) if loosely and role not in ("e", "n") else [])


def coordinate_columns(
    titles: list[str], in_degrees: bool
) -> tuple[list[int], list[int], bool] | None:
    """The candidates for east and for north, and whether the titles tell the two apart.

    X and Y do not: Turkish geodesy and GIS use them the opposite way round.
    """
    pairs = [("east", "north"), ("e", "n"), ("x", "y")]
    pairs.insert(0 if in_degrees else 3, ("lon", "lat"))
    for roles in pairs:
        first, second = (columns_for(titles, role) for role in roles)
        if first and second and not set(first) & set(second):
            return first, second, roles != ("x", "y")
    return None


def joined_titles(cells: list[str]) -> list[str]:
    """Titles that white space cut apart, such as NOKTA NO and SAĞA (Y), put together again."""
    titles: list[str] = []
    for cell in cells:
        follows_point = titles and words_of(titles[-1]) in (["nokta"], ["point"])
        is_name = columns_for([cell], "name") or columns_for([cell], "number")
        if titles and (cell.startswith(("(", "[")) or (follows_point and is_name)):
            titles[-1] += f" {cell}"
        else:
            titles.append(cell)
    return titles
