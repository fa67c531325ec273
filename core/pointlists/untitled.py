"""Finding the coordinates where no header names them. In doubt it stops and asks."""

from __future__ import annotations

import re
from collections.abc import Callable
from statistics import median

import numpy as np

from ..area_of_use import IN_AREA
from ..arrays import Array
from ..i18n import tr
from ..notation import NotationError, parse_angle
from .layout import Layout, SplitAngles
from .text import PointListError

Grader = Callable[[Array, Array], Array]  # from east and north to IMPOSSIBLE … IN_TURKIYE

_SEARCHED = 8  # columns
_LOCAL_DEGREES = (20, 50)  # both longitude and latitude, in and around Türkiye


def find_split_angles(rows: list[list[str]]) -> SplitAngles | None:
    """40 59 27.3 29 02 57.4 is two angles, and must not be read as 40°, 59° and a height."""
    for size in (4, 3, 2):  # with a hemisphere letter; with seconds; with decimal minutes
        shares = {
            split: np.mean([_reads_as(split, cells) for cells in rows], axis=0)
            for split in (SplitAngles(at, size) for at in range(3))
        }
        possible = [split for split, (readable, _) in shares.items() if readable > 0.5]
        local = [split for split in possible if shares[split][1] > 0.5]
        found = local or (possible if size > 2 else [])
        if len(found) > 1:
            raise unclear_columns()
        if found:
            return found[0]
    return None


def _reads_as(split: SplitAngles, cells: list[str]) -> tuple[bool, bool]:
    """Whether a row holds two such angles, and whether they lie near Türkiye."""
    texts = split.join(cells)[split.at : split.at + 2]
    if len(cells) < split.at + 2 * split.size or not all(re.match(r"-?\d+ \d", t) for t in texts):
        return False, False
    if split.size == 2 and not all(re.search("[.,]", text) for text in texts):
        return False, False
    try:
        angles = [parse_angle(text) for text in texts]
    except NotationError:
        return False, False
    return True, all(_LOCAL_DEGREES[0] < angle < _LOCAL_DEGREES[1] for angle in angles)


def find_pair(
    layout: Layout, sample: list[list[str]], values: Callable[[int], Array], grade: Grader
) -> tuple[int, int]:
    """The neighbouring columns that make the best points, either way round."""
    if layout.split_angles is not None:
        return layout.split_angles.at, layout.split_angles.at + 1
    if layout.separator == ",":
        _refuse_decimal_commas(sample, layout.in_degrees, grade)

    def decimals(index: int) -> float:
        return median(_decimals(cells[index]) if index < len(cells) else 0 for cells in sample)

    def merit(index: int) -> tuple[float, ...]:
        a, b = values(index), values(index + 1)
        numeric = np.isfinite(a + b)
        if not numeric.any():
            return -1, 0
        suits = round(float(np.maximum(grade(a, b), grade(b, a)).mean()))
        fineness = min(decimals(index), decimals(index + 1))
        if layout.in_degrees:  # degrees have more decimals than point numbers and heights
            return suits, fineness
        size = float(np.median(np.fmin(abs(a), abs(b))[numeric]))
        return suits, size > 10_000, fineness > 0, size

    (best, first), (rival, _) = sorted(((merit(i), i) for i in range(_SEARCHED)), reverse=True)[:2]
    if layout.in_degrees:
        numbers = sum(np.isfinite(values(index)).any() for index in range(_SEARCHED))
        is_close = best[0] == rival[0] >= IN_AREA and 0 < rival[1] > best[1] - 2
        # Whole degrees among further numbers are likely to have minutes in the next column.
        if is_close or (best[1] == 0 and numbers > 2):
            raise unclear_columns()
    return first, first + 1


def _decimals(text: str) -> int:
    """A number's decimals. An angle with minutes counts as having many."""
    plain = re.fullmatch(r"[+-]?\d*(?:[.,](\d*))?", text)
    return len(plain[1] or "") if plain else 9


def _refuse_decimal_commas(sample: list[list[str]], in_degrees: bool, grade: Grader) -> None:
    """420000,25,4540000,75 is two numbers if commas are decimal, and four if they separate."""
    half = r"\d{2},\d+" if in_degrees else r"-?\d{5,},\d{1,4}"
    for at in range(3):
        texts = [",".join(cells[at : at + 4]) for cells in sample if len(cells) >= at + 4]
        cut = [text.split(",") for text in texts if re.fullmatch(f"{half},{half}", text)]
        if len(cut) > len(sample) / 2:
            a, b = np.array([[float(f"{c[i]}.{c[i + 1]}") for i in (0, 2)] for c in cut]).T
            if np.maximum(grade(a, b), grade(b, a)).max() >= IN_AREA:
                raise PointListError(
                    tr(
                        "Commas seem to both separate the columns and mark the decimals, as in "
                        "{text}. Save the list with semicolons or decimal points.",
                        text=",".join(cut[0]),
                    )
                )


def unclear_columns() -> PointListError:
    return PointListError(
        tr(
            "It is not clear which columns hold the coordinates. List the columns in order in the "
            "columns option, such as: name, east, north, height. An angle in several columns is "
            "listed once for each."
        )
    )
