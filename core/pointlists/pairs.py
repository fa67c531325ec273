"""Which two columns are the coordinates, and which of them is east."""

from __future__ import annotations

from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from ..area_of_use import FAR_AWAY, IMPOSSIBLE, IN_AREA, IN_TURKIYE
from ..arrays import Array
from ..i18n import tr
from ..notation import NotationError, read_angle
from ..tables.text import TableError
from . import headers
from .evidence import Evidence, grade_in_any_zone
from .readings import readings_of
from .untitled import UnclearError, unclear_columns

_SEARCHED = 16  # columns, for coordinates with no title
_LARGE = 10_000  # metres; no height is, and few names
_LOCAL = 1_000_000  # metres; in every national grid, north is more


class ColumnPair(NamedTuple):
    first: int
    second: int
    is_ordered: bool = False  # whether titles say that the first is east


def find_pair(evidence: Evidence, titles: list[str], is_ncn: bool) -> ColumnPair:
    """The only pair of columns that can be the points."""
    layout = evidence.layout
    titled = [
        ColumnPair(first, second, role != "x")
        for first, second, role in headers.titled_pairs(titles, layout.in_degrees)
    ]
    if headers.has_minutes(titles) and titled and layout.split_angles is None and layout.in_degrees:
        raise unclear_columns()
    if titled and len(titles) < evidence.usual_width and layout.separator != ",":
        _refuse_shifted_titles(evidence, titles, titled)
    if titled:
        pairs = titled
    elif is_ncn and evidence.usual_width >= 4 and layout.split_angles is None:
        pairs = [ColumnPair(1, 2)]
    else:
        pairs = [_by_size(evidence)]
    pairs += _further_pairs(evidence, titles, pairs)
    fitting = [pair for pair in pairs if _fits(evidence, pair)] if len(pairs) > 1 else []
    if len(fitting) > 1:
        raise _several(evidence, titles, sorted(fitting, key=min_column))
    return (fitting or pairs)[0]


def _refuse_shifted_titles(evidence: Evidence, titles: list[str], titled: list[ColumnPair]) -> None:
    """A column with no title, or a space within a name or a number, shifts all that follow."""
    found = _by_size(evidence)
    is_cut = any(
        not evidence.is_fractional(index) and evidence.is_fractional(index + 1)
        for index in headers.height_columns(titles)
    )
    is_small = not evidence.layout.in_degrees and not _fits(evidence, found)
    if is_cut or is_small:
        raise unclear_columns()
    if all({*found[:2]} != {*pair[:2]} for pair in titled):
        if evidence.layout.in_degrees or _further_pairs(evidence, [], [found]):
            raise unclear_columns()
        cause = tr("The rows have more cells than the header has titles.")
        kinds = (readings_of(evidence, [], *order) for order in _orders(evidence, found))
        raise UnclearError(cause, list(chain(*kinds)))


def min_column(pair: ColumnPair) -> int:
    return min(pair.first, pair.second)


def _fits(evidence: Evidence, pair: ColumnPair) -> bool:
    grades = evidence.suits(*pair[:2])[np.isfinite(evidence.values(pair.first))]
    size = np.nanmax(np.abs([*evidence.values(pair.first), *evidence.values(pair.second), 0]))
    return bool(grades.size and np.median(grades) >= IN_AREA) and (
        size > (1 if evidence.layout.in_degrees else 180)
    )


def _by_size(evidence: Evidence) -> ColumnPair:
    """The neighbouring columns that make the best points, either way round."""
    layout = evidence.layout
    if layout.split_angles is not None:
        return ColumnPair(layout.split_angles.at, layout.split_angles.at + 1)

    def merit(index: int) -> tuple[float, ...]:
        a, b = evidence.values(index), evidence.values(index + 1)
        numeric = np.isfinite(a + b)
        if not numeric.any():
            return -1, 0
        suits = round(float(evidence.suits(index, index + 1).mean()))
        fineness = min(evidence.decimals(index), evidence.decimals(index + 1))
        if layout.in_degrees:  # degrees have more decimals than point numbers and heights
            return suits, fineness
        size = float(np.median(np.fmin(abs(a), abs(b))[numeric]))
        return suits, size > _LARGE, fineness > 0, size

    columns = range(max(min(evidence.width - 1, _SEARCHED), 2))
    (best, first), (rival, other) = sorted(((merit(i), i) for i in columns), reverse=True)[:2]
    if layout.in_degrees:
        numbers = sum(bool(evidence.numbers(index).size) for index in range(evidence.width))
        is_close = best[0] == rival[0] >= IN_AREA and 0 < rival[1] > best[1] - 2
        # Whole degrees among further numbers are likely to have minutes in the next column.
        if (is_close and abs(first - other) == 1) or (best[1] == 0 and numbers > 2):
            raise unclear_columns()
    elif best[:3] == rival[:3] and best[0] >= IN_AREA and best[1] and abs(first - other) == 1:
        # In east, north, east, north the middle two fit as well, and the outer pairs are meant.
        start = min(i for i in columns if merit(i)[:3] == best[:3])
        if merit(start + 2)[:3] != best[:3]:
            raise _several(evidence, [], [ColumnPair(i, i + 1) for i in sorted((first, other))])
        first = start
    return ColumnPair(first, first + 1)


def _further_pairs(
    evidence: Evidence, titles: list[str], known: list[ColumnPair]
) -> list[ColumnPair]:
    """Other neighbours that are points by their size, in a row whose own point is in place."""
    taken, found = {index for pair in known for index in pair[:2]}, []
    taken |= {index for index, title in enumerate(titles) if headers.is_attribute(title)}
    own = np.isfinite(evidence.values(known[0].first) + evidence.values(known[0].second))
    for index in range(evidence.width - 1):
        if not taken & {index, index + 1} and evidence.numbers(index).size:
            a, b = np.abs(evidence.values(index)), np.abs(evidence.values(index + 1))
            if evidence.layout.in_degrees:
                likely = own & (min(evidence.decimals(index), evidence.decimals(index + 1)) > 3)
            else:
                likely = own & (np.minimum(a, b) > _LARGE)
            if likely.any() and (evidence.suits(index, index + 1)[likely] == IN_TURKIYE).any():
                found.append(ColumnPair(index, index + 1))
                taken |= {index, index + 1}
    return found


def _several(evidence: Evidence, titles: list[str], pairs: list[ColumnPair]) -> UnclearError:
    """The readings of each pair, and of blocks that hold one pair or more. The best come first."""
    taken = {index for pair in pairs for index in pair[:2]}
    axes = [_orders(evidence, pair) for pair in pairs]
    kinds = [readings_of(evidence, titles, *order, taken) for orders in axes for order in orders]
    starts, label = list(map(min_column, pairs)), tr("blocks side by side")
    for count in range(1, len(pairs) // 2 + 1):
        period = starts[count] - starts[0]
        is_periodic = all(b - a == period for a, b in zip(starts, starts[count:]))
        has_names = 0 in taken or not evidence.is_measure(period) or evidence.is_measure(0)
        if is_periodic and has_names and max(pairs[count - 1][:2]) < period:
            rows = [row[:period] for row in evidence.rows]
            block = Evidence(evidence.layout, rows, evidence.grade)
            others = taken if count > 1 else ()
            for order in chain(*axes[:count]):
                each = readings_of(block, titles[:period], *order, others)
                blocks = len(pairs) // count
                kinds.insert(1, [(f"{label}, {text}", roles * blocks) for text, roles in each])
    readings = [reading for rank in zip_longest(*kinds) for reading in rank if reading]
    return UnclearError(tr("The rows hold more than one pair of coordinates."), readings)


def refuse_geocentric(evidence: Evidence, pair: ColumnPair) -> None:
    """Stop at three neighbours that are as far from the Earth's centre as its surface is."""
    first = min_column(pair)
    for start in range(max(first - 1, 0), min(first + 1, evidence.width - 2)):
        xyz = np.array([evidence.values(start + step) for step in range(3)])
        on_earth = (np.abs(np.linalg.norm(xyz, axis=0) - 6_370_000) < 20_000) & (xyz > _LOCAL).all(
            0
        )
        if on_earth.mean() > 0.5 and max(pair[:2]) <= start + 2:
            raise TableError(
                tr(
                    "{text} look like geocentric X, Y and Z. Export the list again with grid or "
                    "geographic coordinates.",
                    text=evidence.example(start, start + 1, start + 2),
                )
            )


def _orders(evidence: Evidence, pair: ColumnPair) -> list[tuple[int, int]]:
    """East and north; both ways round where nothing decides, as with degrees east of 36°."""
    orders = [(pair.first, pair.second), (pair.second, pair.first)]
    try:
        return [orders[not (pair.is_ordered or find_order(evidence, pair, False)[0])]]
    except TableError:
        return orders


def find_order(evidence: Evidence, pair: ColumnPair, netcad: bool) -> tuple[bool, str]:
    """Whether the pair's first column is east, and why."""
    in_degrees = evidence.layout.in_degrees
    if in_degrees:
        letters = set(map(_axis, evidence.cells(pair.first))) - {None}
        if len(letters) == 1:
            return letters == {"east"}, tr("by their hemisphere letters")
    a, b = evidence.values(pair.first), evidence.values(pair.second)
    straight, crossed = evidence.grade(a, b), evidence.grade(b, a)
    # Merely being possible decides only for degrees, where it means a latitude under 90.
    levels = [IN_TURKIYE, IN_AREA, FAR_AWAY] if in_degrees else [IN_TURKIYE, IN_AREA][netcad:]
    for level in levels:
        ayes = ((straight >= level) & (crossed < level)).sum()
        noes = ((crossed >= level) & (straight < level)).sum()
        if max(ayes, noes) >= max(2 * min(ayes, noes), 1):
            return bool(ayes > noes), tr("by their magnitudes")
    if netcad:
        return True, tr("as Netcad writes them")
    best = np.maximum(straight, crossed)
    tiny = not in_degrees and np.nanmax(np.abs([*a, *b, 0])) <= 180
    national = not in_degrees and (grade_in_any_zone(np.fmin(a, b), np.fmax(a, b)) == IN_TURKIYE)
    if best.max() == IMPOSSIBLE or tiny or (np.all(national) and best.max() == FAR_AWAY):
        return bool(np.nansum(b - a) >= 0), tr("by their magnitudes")  # the CRS check will object
    if not in_degrees:
        refuse_local(a, b, best)
    raise TableError(
        tr(
            "Neither the titles nor the magnitudes tell east from north in columns {first} and "
            "{second}. Choose the axis order (AXIS_ORDER).",
            first=min(pair[:2]) + 1,
            second=max(pair[:2]) + 1,
        )
    )


def refuse_local(east: Array, north: Array, grades: Array) -> None:
    """Stop if most points are small numbers that lie far from their CRS's area."""
    size = np.maximum(np.abs(east), np.abs(north))
    local = (size < _LOCAL) & (grades <= FAR_AWAY)
    if local.sum() > np.isfinite(size).sum() / 2:
        raise TableError(
            tr(
                "Coordinates such as {place} look like a local system's, and no CRS can place "
                "those: they need a transformation from common points. If they are in the stated "
                "CRS all the same, choose the axis order (AXIS_ORDER) and trust it (TRUST_CRS).",
                place=f"{east[local][0]:.12g}, {north[local][0]:.12g}",
            )
        )


def _axis(cell: str) -> str | None:
    try:
        return read_angle(cell).axis
    except NotationError:
        return None
