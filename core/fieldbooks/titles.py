"""The Turkish and English titles of a field book, and which column has each role."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..errors import TekDilimError
from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.titles import Vocabulary, words_of

# Each role is also its own plainest title. A title with two meanings is left out:
# "mesafe" may be sloping or level, and "i" is alet in one book and işaret in the next.
_TITLES = {
    "station": "station stn sta from at occupied standpoint setup durulan dur dn istasyon ist "
    "durak alet kurulan aletkurulan",
    "backsight": "backsight bs back reference ref orientation baglanti baglanilan baglanan bag "
    "geri geribakis geribakilan referans yoneltme sifirlanan",
    "target": "target to foresight fs bakilan bak bn hedef ileri ileribakis olculen gozlenen",
    "set": "set sets round series silsile seri kurulum",
    "angle": "angle horizontalangle hangle hzangle ha yatayaci yaci ya aci kirilmaaci",
    "direction": "direction horizontaldirection hz hzcircle horizontalcircle circle dogrultu "
    "yataydogrultu yataydaire",
    "azimuth": "azimuth azimut geodeticazimuth jeodezikazimut",
    "zenith": "zenith zenithangle zen za v va vz vangle verticalangle verticalcircle duseyaci "
    "daci da dusey duseydaire zenit zenitaci basucu basucuaci",
    "slope": "slope slopedistance sdistance sd egikmesafe egik emesafe em",
    "level": "level leveldistance horizontaldistance hdistance hd yataymesafe ymesafe ym",
    "h_instr": "hinstr hi ih instrh instrheight heightinstr aletheight aleth halet aheight ay "
    "alety cihazheight",
    "h_target": "htarget ht th hr rh hp targeth targetheight heighttarget hprism prismh "
    "prismheight heightprism rodheight poleheight rheight ry prismy hedefheight "
    "refheight isaretheight jalonheight",
    "dh": "dh deltah heightdifference heightdiff levelled levelleddh levelledheightdifference "
    "heightfarki kotfarki nivelman nivelmanheightfarki",
    "line_length": "linelength linedistance hatmesafe gecki geckimesafe nivelmanyolu",
}
_SYNONYMS = {
    "height": "yukseklik yuksekligi yuksek yuks yuk boyu hgt",
    "aci": "acisi acilar",
    "mesafe": "mesafesi mes uzunluk uzunlugu uz uzaklik kenar boy",
    "distance": "dist length",
    "horizontal": "horiz hor",
    "vertical": "vert",
    "angle": "ang",
    "instr": "instrument inst ins",
    "prism": "reflector reflektor refl prizma yansitici",
}
_FILLERS = "nokta noktasi noktanin n no nr numarasi ad adi point pt name id of okuma okumasi \
reading phi lambda"
VOCABULARY = Vocabulary(_TITLES, _SYNONYMS, _FILLERS.split())

SIGHT = ("station", "backsight", "target")
NAMES = (*SIGHT, "set")
ANGLES = ("angle", "direction", "azimuth", "zenith")
DISTANCES = ("slope", "level")
HEIGHTS = ("h_instr", "h_target")
SIGMAS = ("sd_direction", "sd_zenith", "sd_distance", "sd_dh")

# A standard deviation's title is one of these words, and then its value's title.
_SIGMA = re.compile(r"\s*(?:sd|std|stdev|sigma|σ|ss)[\s_.-]+(.+)", re.IGNORECASE)
_SIGMA_OF = {
    **dict.fromkeys(("direction", "angle", "azimuth"), "sd_direction"),
    **dict.fromkeys(DISTANCES, "sd_distance"),
    "zenith": "sd_zenith",
    "dh": "sd_dh",
}
_SMALL_UNIT = re.compile(r"[\s_(\[]+(cc|mgon|sec|arcsec|sn|″|\"|'')[)\]]?\s*$", re.IGNORECASE)
_DEGREES_IN = {"cc": 0.9e-4, "mgon": 0.9e-3}  # the others are arc seconds
# "Y(m)" and "E_m" are coordinates in metres, though YM and EM are distances.
_LETTER_IN_METRES = re.compile(r"\s*\w(\s*[(\[][mM][)\]]|[\s_]+m)\s*")


class Wanted(NamedTuple):
    """A column that a computation reads."""

    roles: Sequence[str]  # that will do, the best first
    setting: str  # that chooses it by its title
    chosen: str = ""
    needed: bool = True

    @property
    def is_chosen(self) -> bool:
        """Whether the user named a title. A needed column's default, its plainest, is none."""
        return bool(self.chosen) and not (self.needed and self.chosen == self.roles[0])


def label_of(role: str) -> str:
    """A role's name in the user's language."""
    return {
        "station": tr("Station"),
        "backsight": tr("Backsight"),
        "target": tr("Target"),
        "set": tr("Set of directions"),
        "angle": tr("Horizontal angle"),
        "direction": tr("Horizontal circle reading"),
        "azimuth": tr("Azimuth"),
        "zenith": tr("Zenith angle"),
        "slope": tr("Slope distance"),
        "level": tr("Horizontal distance"),
        "h_instr": tr("Instrument height"),
        "h_target": tr("Target height"),
        "dh": tr("Levelled height difference"),
        "line_length": tr("Length of the levelled line"),
        "sd_direction": tr("Standard deviation of the direction or angle"),
        "sd_zenith": tr("Standard deviation of the zenith angle"),
        "sd_distance": tr("Standard deviation of the distance"),
        "sd_dh": tr("Standard deviation of the height difference"),
    }[role]


def role_of(title: str) -> str | None:
    """The role of a whole title in a field book, if it has one."""
    if _LETTER_IN_METRES.fullmatch(title):
        return None
    if (sigma := _SIGMA.fullmatch(title)) and not VOCABULARY.role_of(title):
        value = _SMALL_UNIT.sub("", sigma[1])
        role = "slope" if names_a_distance(value) else VOCABULARY.role_of(value)
        return _SIGMA_OF.get(role or "")
    return VOCABULARY.role_of(title)


def small_angle_unit(title: str) -> float | None:
    """The degrees in the unit that ends a title, if that is cc, mgon or the arc second."""
    unit = _SMALL_UNIT.search(title)
    return _DEGREES_IN.get(unit[1].lower(), 1 / 3600) if unit else None


def names_a_distance(title: str) -> bool:
    """Whether a title says "distance", and not which kind."""
    return VOCABULARY.phrase(title) in ("mesafe", "distance", "s", "d")


def find_columns(titles: Sequence[str], wanted: Sequence[Wanted]) -> dict[str, int]:
    """The index of each column that is there, by the role that its title gives it.

    A chosen column whose title says nothing has the first of its roles.
    """
    found: dict[str, int] = {}
    for one in wanted:
        if one.is_chosen:
            index = _chosen_column(titles, one)
            role = role_of(titles[index])
            found[role if role and role in one.roles else one.roles[0]] = index
    taken = set(found.values())
    for one in wanted:
        if not one.is_chosen and one.roles[0] not in found:
            found.update(_column_by_role(titles, one, taken))
    # A plain "length" is that of the levelled lines, unless a total station lacks its distances.
    if "dh" in found and "line_length" not in found:
        lengths = [i for i, one in enumerate(titles) if names_a_distance(one) and i not in taken]
        if len(lengths) == 1 and (found.keys() & DISTANCES or not found.keys() & ANGLES):
            found["line_length"] = lengths[0]
    return found


def _chosen_column(titles: Sequence[str], wanted: Wanted) -> int:
    exact = [index for index, title in enumerate(titles) if title == wanted.chosen]
    alike = [i for i, title in enumerate(titles) if _folded(title) == _folded(wanted.chosen)]
    if not alike:
        raise TekDilimError(
            tr(
                "{setting}: the table has no field {name}. Choose one of: {known}.",
                setting=setting_name(wanted.setting),
                name=wanted.chosen,
                known=_listed(titles),
            )
        )
    return _only_column(exact or alike, titles, wanted)


def _column_by_role(titles: Sequence[str], wanted: Wanted, taken: set[int]) -> dict[str, int]:
    for role in wanted.roles:
        plainest = [index for index, title in enumerate(titles) if title.lower() == role]
        fitting = [i for i, title in enumerate(titles) if role_of(title) == role and i not in taken]
        if plainest or fitting:
            return {role: _only_column(plainest or fitting, titles, wanted)}
    if wanted.needed:
        raise TekDilimError(
            tr(
                "No column is titled “{role}”. Give one that title, or name one of these in "
                "{setting}: {known}.",
                role=label_of(wanted.roles[0]),
                setting=setting_name(wanted.setting),
                known=_listed(titles),
            )
        )
    return {}


def _only_column(indexes: list[int], titles: Sequence[str], wanted: Wanted) -> int:
    if len(indexes) > 1:
        raise TekDilimError(
            tr(
                "Several columns can be “{role}”: {known}. Rename all but one, or name it in "
                "{setting}.",
                role=label_of(wanted.roles[0]),
                known=_listed([titles[index] for index in indexes]),
                setting=setting_name(wanted.setting),
            )
        )
    return indexes[0]


def columns_used(titles: Sequence[str], columns: Mapping[str, int]) -> str:
    """A sentence for the log that names each role's column."""
    used = sorted(columns.items(), key=lambda item: item[1])
    pairs = "; ".join(f"{label_of(role)}: “{titles[index]}”" for role, index in used)
    return tr("Columns used. {pairs}.", pairs=pairs)


def _folded(title: str) -> str:
    return " ".join(words_of(title)) or title


def _listed(titles: Sequence[str]) -> str:
    return shortened(", ".join(map(shortened, titles)), 1000)
