"""Which two columns are the coordinates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ..area_of_use import IN_AREA, IN_TURKIYE
from ..i18n import tr
from ..tables.text import TableError
from . import headers
from .axis_order import LOCAL_LIMIT, possible_axes
from .evidence import Evidence
from .headers import ColumnPair
from .layout import Titles
from .readings import guess_columns
from .untitled import ColumnGuess, UnclearError, unclear_columns

_SEARCHED = 16  # columns, for coordinates with no title
_LARGE = 10_000  # metres; no height is, and few names
_EARTH_RADIUS, _RADIUS_TOLERANCE = 6_370_000, 20_000  # metres


class _Merit(NamedTuple):
    """How well two neighbouring columns pass for coordinates. The greater is the better."""

    grade: int
    is_large: bool = False
    decimals: float = 0  # of metres, only whether there are any
    size: float = 0

    def ties_with(self, other: _Merit) -> bool:
        """Whether the two differ in nothing but size."""
        return self._replace(size=0) == other._replace(size=0)


def find_pair(evidence: Evidence, titles: Titles, is_ncn: bool) -> ColumnPair:
    """The stated pair of coordinate columns, or else the only pair that can be the points."""
    if titles.stated:
        return _stated_pair(titles.stated, evidence.in_degrees)
    header, is_split = titles.header, evidence.shape.split_angles is not None
    titled = [one.pair for one in headers.titled_pairs(header, evidence.in_degrees)]
    if titled and evidence.in_degrees and not is_split and headers.has_minutes(header):
        raise unclear_columns()
    if titled and len(header) < evidence.usual_width and evidence.dialect.separator != ",":
        _refuse_shifted_titles(evidence, header, titled)
    if titled:
        pairs = titled
    elif is_ncn and evidence.usual_width >= 4 and not is_split:
        pairs = [ColumnPair(1, 2)]
    else:
        pairs = [_pair_by_size(evidence)]
    pairs += _further_pairs(evidence, header, pairs)
    fitting = [pair for pair in pairs if _fits_crs(evidence, pair)] if len(pairs) > 1 else []
    if len(fitting) > 1:
        raise _several_pairs(evidence, header, sorted(fitting, key=lambda pair: pair.left))
    return (fitting or pairs)[0]


def _stated_pair(stated: list[str], in_degrees: bool) -> ColumnPair:
    named = headers.coordinate_columns(stated, in_degrees)
    if named is None or len(named.east) != 1 or len(named.north) != 1:
        raise unclear_columns()
    return ColumnPair(named.east[0], named.north[0], named.is_ordered)


def _refuse_shifted_titles(evidence: Evidence, titles: list[str], titled: list[ColumnPair]) -> None:
    """Stop if a column with no title, or a space in a name or a number, has shifted the rest."""
    found = _pair_by_size(evidence)
    is_cut = any(
        not evidence.is_fractional(index) and evidence.is_fractional(index + 1)
        for index in headers.height_columns(titles)
    )
    is_small = not evidence.in_degrees and not _fits_crs(evidence, found)
    if is_cut or is_small:
        raise unclear_columns()
    if all(set(found.columns) != set(pair.columns) for pair in titled):
        if evidence.in_degrees or _further_pairs(evidence, titles=[], known=[found]):
            raise unclear_columns()
        guesses = [
            guess
            for axes in possible_axes(evidence, found)
            for guess in guess_columns(evidence, titles=[], axes=axes)
        ]
        raise UnclearError(tr("The rows have more cells than the header has titles."), guesses)


def _fits_crs(evidence: Evidence, pair: ColumnPair) -> bool:
    """Whether most of a pair's points lie in the CRS's area, and are not merely small numbers."""
    first, second = map(evidence.values, pair.columns)
    grades = evidence.best_grades(*pair.columns)[np.isfinite(first)]
    if not grades.size or np.median(grades) < IN_AREA:
        return False
    largest = np.nanmax(np.abs([*first, *second, 0]))
    return bool(largest > (1 if evidence.in_degrees else 180))


def _merit(evidence: Evidence, index: int) -> _Merit:
    """The merit of a column and its right neighbour."""
    left, right = evidence.values(index), evidence.values(index + 1)
    numeric = np.isfinite(left + right)
    if not numeric.any():
        return _Merit(grade=-1)
    grade = round(float(evidence.best_grades(index, index + 1).mean()))
    decimals = min(evidence.decimals(index), evidence.decimals(index + 1))
    if evidence.in_degrees:  # degrees have more decimals than point numbers and heights
        return _Merit(grade, decimals=decimals)
    size = float(np.median(np.fmin(abs(left), abs(right))[numeric]))
    return _Merit(grade, is_large=size > _LARGE, decimals=1 if decimals else 0, size=size)


def _pair_by_size(evidence: Evidence) -> ColumnPair:
    """The neighbouring columns that make the best points, either way round."""
    if split := evidence.shape.split_angles:
        return ColumnPair(split.at, split.at + 1)
    columns = range(max(min(evidence.width - 1, _SEARCHED), 2))
    ranked = sorted(((_merit(evidence, index), index) for index in columns), reverse=True)
    (best, first), (rival, other) = ranked[:2]
    overlap = abs(first - other) == 1
    if evidence.in_degrees:
        numbers = sum(bool(evidence.numbers(index).size) for index in range(evidence.width))
        is_as_fine = rival.decimals > max(best.decimals - 2, 0)
        is_close = best.grade == rival.grade >= IN_AREA and is_as_fine
        # Whole degrees among further numbers are likely to have minutes in the next column.
        if (is_close and overlap) or (best.decimals == 0 and numbers > 2):
            raise unclear_columns()
    elif best.ties_with(rival) and best.grade >= IN_AREA and best.is_large and overlap:
        # In east, north, east, north the middle two fit as well, and the outer pairs are meant.
        start = min(index for merit, index in ranked if merit.ties_with(best))
        if not _merit(evidence, start + 2).ties_with(best):
            pairs = [ColumnPair(index, index + 1) for index in sorted((first, other))]
            raise _several_pairs(evidence, titles=[], pairs=pairs)
        first = start
    return ColumnPair(first, first + 1)


def _further_pairs(
    evidence: Evidence, titles: list[str], known: list[ColumnPair]
) -> list[ColumnPair]:
    """Other neighbours that are points by their size, in a row whose own point is in place."""
    taken = {index for pair in known for index in pair.columns}
    taken |= {index for index, title in enumerate(titles) if headers.is_attribute(title)}
    has_point = np.isfinite(evidence.values(known[0].first) + evidence.values(known[0].second))
    has_point |= not has_point.any()  # such as titled angles, in a list that is read in metres
    found = []
    for index in range(evidence.width - 1):
        pair = ColumnPair(index, index + 1)
        if taken.intersection(pair.columns) or not evidence.numbers(index).size:
            continue
        if evidence.in_degrees:
            likely = has_point & (min(map(evidence.decimals, pair.columns)) > 3)
        else:
            left, right = map(evidence.values, pair.columns)
            likely = has_point & (np.minimum(abs(left), abs(right)) > _LARGE)
        if likely.any() and (evidence.best_grades(*pair.columns)[likely] == IN_TURKIYE).any():
            found.append(pair)
            taken.update(pair.columns)
    return found


def _several_pairs(evidence: Evidence, titles: list[str], pairs: list[ColumnPair]) -> UnclearError:
    """The stop that offers each pair, and blocks that hold one pair or more."""
    taken = {index for pair in pairs for index in pair.columns}
    kinds = [
        guess_columns(evidence, titles, axes, taken)
        for pair in pairs
        for axes in possible_axes(evidence, pair)
    ]
    for count in range(1, len(pairs) // 2 + 1):
        for guesses in _guess_blocks(evidence, titles, pairs, count):
            kinds.insert(1, guesses)
    # The best guess of each kind comes before the second best of any.
    ranked = [guess for rank in zip_longest(*kinds) for guess in rank if guess]
    return UnclearError(tr("The rows hold more than one pair of coordinates."), ranked)


def _guess_blocks(
    evidence: Evidence, titles: list[str], pairs: list[ColumnPair], count: int
) -> Iterator[list[ColumnGuess]]:
    """For each pair and axis order, the guesses that take rows as blocks of ``count`` pairs."""
    taken = {index for pair in pairs for index in pair.columns}
    starts = [pair.left for pair in pairs]
    width = starts[count] - starts[0]
    is_periodic = all(later - start == width for start, later in zip(starts, starts[count:]))
    has_names = 0 in taken or not evidence.is_measure(width) or evidence.is_measure(0)
    if not (is_periodic and has_names and pairs[count - 1].right < width):
        return
    block = replace(evidence, rows=[row[:width] for row in evidence.rows])
    label, blocks = tr("blocks side by side"), len(pairs) // count
    for pair in pairs[:count]:
        for axes in possible_axes(evidence, pair):
            guesses = guess_columns(block, titles[:width], axes, taken if count > 1 else ())
            yield [ColumnGuess(f"{label}, {one.meaning}", one.roles * blocks) for one in guesses]


def refuse_geocentric(evidence: Evidence, pair: ColumnPair) -> None:
    """Stop at three neighbours that are as far from the Earth's centre as its surface is."""
    for start in range(max(pair.left - 1, 0), min(pair.left + 1, evidence.width - 2)):
        xyz = np.array([evidence.values(start + step) for step in range(3)])
        is_at_surface = np.abs(np.linalg.norm(xyz, axis=0) - _EARTH_RADIUS) < _RADIUS_TOLERANCE
        on_earth = is_at_surface & (xyz > LOCAL_LIMIT).all(axis=0)
        if on_earth.mean() > 0.5 and pair.right <= start + 2:
            raise TableError(
                tr(
                    "{text} look like geocentric X, Y and Z. Export the list again with grid or "
                    "geographic coordinates.",
                    text=evidence.example(start, start + 1, start + 2),
                )
            )
