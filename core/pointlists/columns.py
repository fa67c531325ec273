"""Gives the columns beside the coordinates their roles: the height, the name, and attributes."""

from __future__ import annotations

import numpy as np

from ..i18n import tr
from ..notation import shortened
from ..setting_names import setting_name
from ..tables.cells import SPACES
from ..zones import PREFIX, Zone
from . import headers
from .callbacks import LogCallback
from .evidence import Evidence
from .layout import HEIGHTS, OTHER, SMALL, Axes, ColumnRoles, Titles
from .other_columns import OtherColumns
from .role_checks import check_detected_roles
from .untitled import UnclearError

_NCN_EXTRAS = {4: "code", 5: "text_1", 6: "text_2", 7: "text_3"}


def assign_roles(
    evidence: Evidence,
    titles: Titles,
    axes: Axes,
    *,
    width: int,
    is_ncn: bool,
    zone: Zone | None,
    warn: LogCallback,
) -> ColumnRoles:
    """Find the height, then the name; the rest are attributes. ``zone`` is that of the CRS."""
    others = OtherColumns(evidence, titles, axes, width=width, is_ncn=is_ncn)
    continuations = _find_continuations(others)
    free = [index for index in others.indexes if index not in continuations]

    height = _if_free(_find_height(others, free, warn), free, evidence)
    free = [index for index in free if index != height]
    name = _if_free(_find_name(others, free, warn), free, evidence)
    free = [index for index in free if index != name]

    roles = ColumnRoles(
        name=name,
        height=height,
        height_title="" if height is None else _height_title(others, height),
        extras={index: _attribute_title(others, index) for index in free},
        continuations=continuations,
    )
    if not titles.stated:
        check_detected_roles(others, roles, zone, warn)
    return roles


def _if_free(index: int | None, free: list[int], evidence: Evidence) -> int | None:
    return index if index in free and index != evidence.zone_column else None


def _find_continuations(others: OtherColumns) -> dict[int, int]:
    """The parts that spaces cut off POL 1 and 1 254.55, where a stated role is repeated."""
    continuations: dict[int, int] = {}
    if others.titles.stated and others.evidence.dialect.is_spaced:
        for index in others.indexes[1:]:
            if others.title(index) == others.title(index - 1) in ("name", "height"):
                continuations[index] = continuations.get(index - 1, index - 1)
    return continuations


def _height_title(others: OtherColumns, index: int) -> str:
    return headers.title_at(others.titles.header, index) or others.title(index)


def _attribute_title(others: OtherColumns, index: int) -> str:
    """An attribute's stated word, or its title, or its name in Netcad, or its number."""
    title, in_header = others.title(index), headers.title_at(others.titles.header, index)
    if title == OTHER:
        title = in_header
    elif index == others.evidence.zone_column:
        title = in_header or title
    if not title and others.is_ncn:
        title = _NCN_EXTRAS.get(index, "")
    return title or f"col_{index + 1}"


def _find_height(others: OtherColumns, free: list[int], warn: LogCallback) -> int | None:
    """The one column titled as a height, or else the untitled one after the coordinates."""
    evidence, titles = others.evidence, others.titles
    titled = [index for index in headers.height_columns(titles.deciding) if index in free]
    if not titles.stated:  # beside a geocentric X and Y, Z is no height
        titled = [index for index in titled if not (evidence.values(index) > PREFIX).all()]
    if len(titled) > 1:
        warn(
            tr(
                "Several columns could be the height: {titles}. All stay attributes, unless you "
                "pick one in {setting}.",
                setting=setting_name("COLUMNS"),
                titles=", ".join(map(others.title, titled)),
            )
        )
        return None
    if titled:
        return titled[0]

    after = others.axes.right + 1
    while after in others.in_another_system:
        after += 1
    if after < len(titles.stated):
        return None
    if others.title(after):
        _warn_of_unknown_height_title(others, free, warn)
        return None
    is_before_texts = evidence.width == after + len(_NCN_EXTRAS)
    if others.is_ncn and is_before_texts and not evidence.is_fractional(after):
        return None  # Netcad's code and three texts follow at once
    has_numbers = np.isfinite(evidence.values(after)).any()
    return after if has_numbers or (others.is_ncn and evidence.cells(after)) else None


def _warn_of_unknown_height_title(others: OtherColumns, free: list[int], warn: LogCallback) -> None:
    """Point to the likeliest height among the columns whose titles are not known."""
    evidence, after = others.evidence, others.axes.right + 1
    following = [index for index in free if index >= after and others.title(index)]
    unknown = [index for index in following if headers.may_be_height(others.title(index))]
    sizes = {
        index: np.median(abs(evidence.numbers(index)))
        for index in unknown
        if evidence.is_fractional(index)
    }
    likeliest = next((index for index, size in sizes.items() if SMALL <= size <= HEIGHTS[1]), after)
    if likeliest in sizes:
        warn(
            tr(
                "“{title}” is not a known title for a height, so the points have none. If it is "
                "the height, say so in {setting}.",
                setting=setting_name("COLUMNS"),
                title=shortened(others.title(likeliest)),
            )
        )


def _find_name(others: OtherColumns, free: list[int], warn: LogCallback) -> int | None:
    """The column titled as the name, or else the one that its place and its values suggest."""
    evidence, titles, first = others.evidence, others.titles, others.axes.left
    free = [i for i in free if i != evidence.zone_column and i not in others.in_another_system]
    titled = headers.name_columns(titles.deciding).among(free)
    if titled.sure or (titles.stated and titled.likely):
        return titled.ranked[0]
    if titles.stated:
        return 0 if first > 0 and others.title(0) != OTHER else None

    leading = [index for index in free if index < first and evidence.cells(index)]
    leading = [index for index in leading if not evidence.holds_dates_or_times(index)] or leading
    if titles.header:
        candidates = titled.likely + [index for index in leading if not evidence.is_measure(index)]
        return _name_under_header(others, list(dict.fromkeys(candidates)))
    if len(leading) > 1:
        _check_rival_names(others, leading, warn)
    if leading:
        return leading[0]
    if first == 0:
        labels = [i for i in free if evidence.cells(i) and not evidence.is_measure(i)]
        labels = [index for index in labels if not evidence.holds_dates_or_times(index)] or labels
        if any(_is_rival_name(evidence, labels[0], index) for index in labels[1:]):
            raise _several_names(others)
        return labels[0] if labels else None
    return 0 if 0 in free else None


def _name_under_header(others: OtherColumns, candidates: list[int]) -> int | None:
    """The first candidate that tells the points apart. A counter yields, and a rival stops it."""
    evidence = others.evidence
    counters = [index for index in candidates if headers.is_counter(others.title(index))]
    possible = [
        index
        for index in candidates
        if index not in counters
        and evidence.cells(index)
        and not headers.is_code_or_group(others.title(index))
        and not headers.is_attribute(others.title(index))
    ]
    if counters and possible:
        candidates = possible
    unique = [index for index in candidates if not evidence.repeats(index)]
    if not unique:
        return candidates[0] if len(candidates) == 1 else None
    name, *later = unique
    if any(_is_rival_name(evidence, name, index) for index in later if index in possible):
        raise _several_names(others)
    return name


def _check_rival_names(others: OtherColumns, leading: list[int], warn: LogCallback) -> None:
    """Stop, or warn, if a later untitled column could be the name, or part of it."""
    evidence, (first, second, *_) = others.evidence, leading
    has_rival = any(_is_rival_name(evidence, first, index) for index in leading[1:])
    if has_rival or evidence.repeats(first) or _is_cut_name(evidence, first, second):
        raise _several_names(others)
    if _counts_rows(evidence, first) and not evidence.repeats(second):
        warn(
            tr(
                "Column {first} is taken as the name, but it may only count the rows. If the name "
                "is column {second}, say so in {setting}.",
                setting=setting_name("COLUMNS"),
                first=first + 1,
                second=second + 1,
            )
        )


def _several_names(others: OtherColumns) -> UnclearError:
    return others.unclear(tr("Several columns could be the points' names."))


def _is_rival_name(evidence: Evidence, first: int, other: int) -> bool:
    """Whether another column looks at least as much like names as the first does."""

    def likeness(index: int) -> tuple[bool, bool, bool]:
        # P1 is likelier a name than 12 is, and 12 likelier than AĞAÇ.
        has_digits = any(map(str.isdigit, "".join(evidence.cells(index))))
        return not evidence.repeats(index), has_digits, not evidence.numbers(index).size

    is_filled = len(evidence.cells(other)) >= len(evidence.cells(first))
    return is_filled and not evidence.is_measure(other) and likeness(other) >= likeness(first)


def _is_cut_name(evidence: Evidence, first: int, second: int) -> bool:
    """Whether two columns look like POL 1, parted at its space."""
    if evidence.dialect.separator != SPACES or evidence.is_measure(second):
        return False
    pairs = zip(evidence.cells(first), evidence.cells(second))
    return any(not word[-1].isdigit() and number[0].isdigit() for word, number in pairs)


def _counts_rows(evidence: Evidence, index: int) -> bool:
    cells = evidence.cells(index)[:20]
    return cells == [str(number + 1) for number in range(len(cells))]
