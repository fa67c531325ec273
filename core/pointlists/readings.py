"""The guesses at a list's columns that a stop offers.

The true one must be among them, so every open choice is combined with every other.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import product

import numpy as np

from ..i18n import tr
from ..notation import shortened
from . import headers
from .evidence import Evidence
from .layout import HEIGHTS, Axes
from .untitled import ColumnGuess
from .zone_column import names_zones

_GROUPED = re.compile(r"[1-8] \d{3}[.,]\d+")  # a height with a space after its thousands
_MOST = 12  # for one pair of coordinates; the likeliest come first


def guess_columns(
    evidence: Evidence, titles: list[str], axes: Axes, taken: Collection[int] = ()
) -> list[ColumnGuess]:
    """Every way to give the other columns their roles. Those ``taken`` are other coordinates."""
    east, north = axes.columns
    free = [index for index in range(evidence.width) if index not in (east, north, *taken)]
    zones = _possible_zones(evidence, titles, free)
    free = [index for index in free if index != evidence.zone_column]
    names = _possible_names(evidence, titles, free, first=min([east, north, *taken]))
    heights = _possible_heights(evidence, titles, free, last=axes.right)
    guesses: list[ColumnGuess] = []
    ranks = product(range(len(heights)), range(len(names)), range(len(zones)))
    for height_rank, name_rank, zone_rank in sorted(ranks, key=sum):
        if len(guesses) == _MOST:
            break
        height, name, zone = heights[height_rank], names[name_rank], zones[zone_rank]
        used = [index for index in (*name, *height, zone) if index is not None]
        if len(set(used)) < len(used):
            continue
        meaning = [evidence.example(east, north)] if taken else []
        if len(names) > 1 and name:
            meaning.append(tr("the name is {text}", text=shortened(evidence.example(*name))))
        if zone is not None:
            meaning.append(tr("the zone is column {column}", column=zone + 1))
        if not height:
            meaning.append(tr("no height"))
        elif len(height) > 1:
            meaning.append(tr("the height is {text}", text=evidence.example(*height)))
        else:
            meaning.append(tr("the height is column {column}", column=height[0] + 1))
        roles = evidence.roles(name=name, height=height, zone=zone, east=east, north=north)
        guesses.append(ColumnGuess(", ".join(meaning), roles))
    return guesses


def _possible_zones(evidence: Evidence, titles: list[str], free: list[int]) -> list[int | None]:
    if evidence.zone or evidence.in_degrees:
        return [evidence.zone_column]
    unknown = [index for index in free if not headers.is_label(headers.title_at(titles, index))]
    return [*(index for index in unknown if names_zones(evidence, index)), None]


def _possible_names(
    evidence: Evidence, titles: list[str], free: list[int], first: int
) -> list[tuple[int, ...]]:
    """The choices for the name: a column, two that a space in it has parted, or none."""
    sure, likely = headers.name_columns(titles).among(free)
    if sure:
        return [(sure[0],)]
    labels = [i for i in free if evidence.cells(i) and not evidence.holds_dates_or_times(i)]
    leading = [i for i in labels if i < first][:_MOST]
    found = list(dict.fromkeys(likely + leading))
    found = found or [index for index in labels if not evidence.is_measure(index)][:_MOST]
    found.sort(key=lambda index: (evidence.repeats(index), evidence.is_measure(index)))
    names: list[tuple[int, ...]] = [(index,) for index in found]
    if evidence.dialect.is_spaced and not titles:
        names += [(index, index + 1) for index in leading if index + 1 in leading]
    return names if any(not evidence.numbers(i).size or i < first for i in found) else [*names, ()]


def _possible_heights(
    evidence: Evidence, titles: list[str], free: list[int], last: int
) -> list[tuple[int, ...]]:
    """The choices for the height: a column, two that a space in it has parted, or none."""

    def could_be(index: int) -> bool:
        numbers = evidence.numbers(index)
        is_plain = bool(numbers.size) and not evidence.holds_dates_or_times(index)
        return is_plain and HEIGHTS[0] <= np.median(numbers) <= HEIGHTS[1]

    possible = sorted(filter(could_be, free), key=lambda index: (index < last, index))
    titled = headers.height_columns(titles, every=True)
    if found := [index for index in possible if index in titled]:
        return [(index,) for index in found]
    unknown = [
        index for index in possible if headers.may_be_height(headers.title_at(titles, index))
    ]
    decimal = [index for index in unknown if evidence.is_fractional(index)]
    whole = [index for index in unknown if index > last and index not in decimal]
    heights: list[tuple[int, ...]] = []
    for index in decimal[:_MOST]:
        heights.append((index,))
        follows = evidence.dialect.is_spaced and index - 1 in whole
        if follows and _GROUPED.fullmatch(evidence.example(index - 1, index)):
            heights.append((index - 1, index))
    return [*heights, (), *((index,) for index in whole[:_MOST])]
