"""Numbers that the separator has cut apart, where no title tells of it."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..angle_grammar import HEMISPHERE_NAME, with_unit_signs
from ..area_of_use import IN_AREA
from ..i18n import tr
from ..notation import NotationError, read_angle
from ..setting_names import setting_name
from ..tables.text import TableError
from .callbacks import Grader
from .layout import SplitAngles

_LEADING = 5  # columns that may come before the coordinates
_TRIED = 100  # rows
_LOCAL_DEGREES = (20, 50)  # both longitude and latitude, in and around Türkiye
_SIDE = f"(?:[A-Z]|{HEMISPHERE_NAME})"
_SPREAD = re.compile(rf"{_SIDE} \d|[A-Z]?-?\d+(?:°[A-Z]?|d)? \d|\d(?:\S*|.*['\"]) {_SIDE}$")


def find_split_angles(rows: list[list[str]]) -> SplitAngles | None:
    """Find angles that take several cells: 40 59 27.3 is not 40°, 59° and a height."""
    rows = rows[:: len(rows) // _TRIED + 1]
    # With seconds and a hemisphere letter; with seconds; with decimal minutes or a letter.
    for size in (4, 3, 2):
        shares = {
            split: np.mean([_reads_as(split, cells) for cells in rows], axis=0)
            for split in (SplitAngles(at, size) for at in range(_LEADING))
        }
        possible = [split for split, (readable, _) in shares.items() if readable > 0.5]
        local = [split for split in possible if shares[split][1] > 0.5]
        lettered = [s for s in possible if any(map(str.isalpha, rows[0][s.at : s.at + 2]))]
        found = local or (possible if size > 2 else lettered)
        if len(found) > 1:
            raise unclear_columns()
        if found:
            return found[0]
    return None


def _reads_as(split: SplitAngles, cells: list[str]) -> tuple[bool, bool]:
    """Whether a row holds two such angles, and whether they lie near Türkiye."""
    texts = split.join(cells)[split.at : split.at + 2]
    if len(cells) < split.at + 2 * split.size or not all(map(_SPREAD.match, texts)):
        return False, False
    if split.size == 2 and not all(re.search("[.,'′]", with_unit_signs(text)) for text in texts):
        return False, False
    try:
        first, second = map(read_angle, texts)
    except NotationError:
        return False, False
    if (first.axis or second.axis) and {first.axis, second.axis} != {"east", "north"}:
        return False, False
    return True, all(_LOCAL_DEGREES[0] < a.degrees < _LOCAL_DEGREES[1] for a in (first, second))


def refuse_decimal_commas(rows: list[list[str]], in_degrees: bool, grade: Grader) -> None:
    """Stop at the likes of 420000,25,4540000,75, which may be two numbers or four."""
    half = r"\d{2},\d+" if in_degrees else r"-?\d{5,},\d{1,4}"
    for at in range(_LEADING):
        texts = [",".join(cells[at : at + 4]) for cells in rows if len(cells) >= at + 4]
        cut = [text.split(",") for text in texts if re.fullmatch(f"{half},{half}", text)]
        if len(cut) > len(rows) / 2:
            a, b = np.array([[float(f"{c[i]}.{c[i + 1]}") for i in (0, 2)] for c in cut]).T
            if np.maximum(grade(a, b), grade(b, a)).max() >= IN_AREA:
                raise TableError(
                    tr(
                        "Commas seem to both separate the columns and mark the decimals, as in "
                        "{text}. Save the list with semicolons or decimal points.",
                        text=",".join(cut[0]),
                    )
                )


def unclear_columns() -> TableError:
    """The stop for coordinates whose columns cannot even be guessed."""
    return TableError(
        tr(
            "It is not clear which columns hold the coordinates. Give each column's role in "
            "{setting}, such as: name, east, north, height. An angle in several columns has its "
            "role in each.",
            setting=setting_name("COLUMNS"),
        )
    )


class ColumnGuess(NamedTuple):
    """One way to read the columns, which a stop offers to the user."""

    meaning: str
    roles: list[str]  # column by column, in the words of the columns option


def _as_typed(roles: list[str]) -> str:
    """Roles in the user's own words, which the columns option takes as well."""
    words = {
        "name": tr("name"),
        "east": tr("east"),
        "north": tr("north"),
        "height": tr("height"),
        "zone": tr("zone"),
    }
    return ", ".join(words.get(role, role) for role in roles)


class UnclearError(TableError):
    """Columns that can be read in several ways. ``guesses`` has the likeliest first."""

    def __init__(self, cause: str, guesses: list[ColumnGuess]) -> None:
        shown = [f"“{_as_typed(guess.roles)}” ({guess.meaning})" for guess in guesses]
        remedy = tr("Choose a reading in {setting}:", setting=setting_name("COLUMNS"))
        super().__init__(f"{cause} {remedy} {'; '.join(shown)}.")
        self.cause, self.guesses = cause, guesses
