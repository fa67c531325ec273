"""The Turkish and English titles of a field book, and which column has each role."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..errors import TekDilimError
from ..i18n import tr
from ..notation import shortened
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
    }[role]


def role_of(title: str) -> str | None:
    """The role of a whole title in a field book, if it has one."""
    return VOCABULARY.role_of(title)


def names_a_distance(title: str) -> bool:
    """Whether a title says "distance", and not which kind."""
    return VOCABULARY.phrase(title) in ("mesafe", "distance", "s", "d")


def find_columns(titles: Sequence[str], wanted: Sequence[Wanted]) -> dict[str, int]:
    """The index of each column that is there, under the first of its roles."""
    chosen = {one.roles[0]: _chosen_column(titles, one) for one in wanted if one.is_chosen}
    found = dict(chosen)
    for one in wanted:
        if one.roles[0] not in chosen:
            index = _column_by_role(titles, one, set(chosen.values()))
            if index is not None:
                found[one.roles[0]] = index
    return found


def _chosen_column(titles: Sequence[str], wanted: Wanted) -> int:
    exact = [index for index, title in enumerate(titles) if title == wanted.chosen]
    alike = [i for i, title in enumerate(titles) if _folded(title) == _folded(wanted.chosen)]
    if not alike:
        raise TekDilimError(
            tr(
                "{setting}: the table has no field {name}. Choose one of: {known}.",
                setting=wanted.setting,
                name=wanted.chosen,
                known=_listed(titles),
            )
        )
    return _only_column(exact or alike, titles, wanted)


def _column_by_role(titles: Sequence[str], wanted: Wanted, taken: set[int]) -> int | None:
    for role in wanted.roles:
        plainest = [index for index, title in enumerate(titles) if title.lower() == role]
        fitting = [i for i, title in enumerate(titles) if role_of(title) == role and i not in taken]
        if plainest or fitting:
            return _only_column(plainest or fitting, titles, wanted)
    if wanted.needed:
        raise TekDilimError(
            tr(
                "No column is titled “{role}”. Give one that title, or choose it ({setting}) "
                "from: {known}.",
                role=label_of(wanted.roles[0]),
                setting=wanted.setting,
                known=_listed(titles),
            )
        )
    return None


def _only_column(indexes: list[int], titles: Sequence[str], wanted: Wanted) -> int:
    if len(indexes) > 1:
        raise TekDilimError(
            tr(
                "Several columns can be “{role}”: {known}. Rename all but one, or choose it "
                "({setting}).",
                role=label_of(wanted.roles[0]),
                known=_listed([titles[index] for index in indexes]),
                setting=wanted.setting,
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
