"""How a list is laid out. Each step of ``detection.detect_layout`` finds one of these parts.

Columns are counted from 0, within one block and with each angle in one column.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, read_angle, shortened
from ..tables.dialect import Dialect
from ..tables.numbers import NumberFormat, is_blank
from ..zones import Zone
from .angles import DEGREES, read_angle_in_form
from .mentions import Mention
from .remarks import Remarks

OTHER = "-"  # in the columns option: a column that stays an attribute, under its own title
HEIGHTS = (-11_000, 9_000)  # metres: the Earth's deepest and highest places
SMALL = 5  # metres; under it, a further number is a precision or a pole's height

_UNIT = re.compile(r"(?<=\d) ?m(?: ?([ENDK]))?$")  # Google Earth writes 420000.00 m D


@dataclass(frozen=True)
class Options:
    """What the user states. Whatever is None is detected."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    east_first: bool | None = None
    first_line: int | None = None
    columns: str | None = None  # such as "name, east, north, height, code"
    angles: str | None = None  # one of angles.FORMS
    sheet: str | None = None

    @property
    def stated_titles(self) -> list[str]:
        """The words of ``columns``, one for each column."""
        return [word.strip() for word in re.split("[,;]", self.columns)] if self.columns else []


class Titles(NamedTuple):
    header: list[str]  # the list's own; empty if it has none
    stated: list[str]  # the words of the columns option; empty if it is not given

    @property
    def deciding(self) -> list[str]:
        """The titles that give the columns their roles."""
        return self.stated or self.header


class SplitAngles(NamedTuple):
    """Two angles that each take ``size`` cells, from column ``at`` on."""

    at: int
    size: int

    def join(self, cells: list[str]) -> list[str]:
        """A row's cells, with each angle in one. A short row is left with no coordinates."""
        middle, end = self.at + self.size, self.at + 2 * self.size
        if len(cells) < end or not all(cells[self.at : end]):
            return [*cells[: self.at], "", ""] if cells else []
        return [
            *cells[: self.at],
            " ".join(cells[self.at : middle]),
            " ".join(cells[middle:end]),
            *cells[end:],
        ]

    def join_titles(self, titles: list[str]) -> list[str]:
        """A header's titles, with each angle's in one. Its merged cells leave blanks."""
        return [title.strip() for title in self.join([title or " " for title in titles])]

    def spread(self, roles: list[str]) -> list[str]:
        """The reverse of ``join``, with each angle's role over all its cells."""
        first, second = roles[self.at : self.at + 2]
        return [
            *roles[: self.at],
            *[first] * self.size,
            *[second] * self.size,
            *roles[self.at + 2 :],
        ]


class RowShape(NamedTuple):
    """How a row's cells are regrouped into points with one cell for each coordinate."""

    block_width: int = 0  # the cells of one block, where blocks stand side by side
    split_angles: SplitAngles | None = None

    def blocks(self, cells: list[str]) -> list[list[str]]:
        """The cells of each point in a row."""
        blocks, width = [cells], self.block_width
        if width and cells:
            parts = (cells[at : at + width] for at in range(0, len(cells), width))
            blocks = [part for part in parts if not all(map(is_blank, part))]
        return list(map(self.split_angles.join, blocks)) if self.split_angles else blocks


@dataclass(frozen=True)
class CellFormats:
    """How a list writes its angles and its numbers."""

    in_degrees: bool
    common: NumberFormat
    by_column: Mapping[int, NumberFormat]  # these outrank the common format
    angles: str = DEGREES  # one of angles.FORMS

    def coordinate(self, text: str, column: int, axis: str | None = None) -> float:
        """A coordinate cell's value. A hemisphere letter must agree with the axis."""
        if not self.in_degrees:
            return self.metres(text, column, axis=axis)
        angle = (
            read_angle(text) if self.angles == DEGREES else read_angle_in_form(text, self.angles)
        )
        if axis and angle.axis not in (None, axis):
            raise _other_axis(text)
        return angle.degrees

    def metres(
        self, text: str, column: int, *, largest: float | None = None, axis: str | None = None
    ) -> float:
        """A cell's metres. A number such as 1,250 is refused unless the list explains it."""
        if not text[-1:].isdigit() and (unit := _UNIT.search(text)):
            if axis and unit[1] and (unit[1] in "ED") != (axis == "east"):
                raise _other_axis(text)
            text = text[: unit.start()]
        return self.by_column.get(column, self.common).read(text, largest)


class ZoneColumn(NamedTuple):
    column: int
    form: str  # how it names a zone; see zone_column


class Axes(NamedTuple):
    """The coordinates' columns."""

    east: int
    north: int
    reason: str = ""  # how east was told from north, for the log
    is_titled: bool = False  # whether the list's own titles say so

    @property
    def columns(self) -> tuple[int, int]:
        return self.east, self.north

    @property
    def left(self) -> int:
        return min(self.east, self.north)

    @property
    def right(self) -> int:
        return max(self.east, self.north)


class FormChange(NamedTuple):
    """At ``line`` the list changes form: some rows have the height in the ``other`` column."""

    line: int
    own: int
    other: int


@dataclass(frozen=True)
class ColumnRoles:
    """The columns beside the coordinates."""

    name: int | None
    height: int | None
    height_title: str
    extras: Mapping[int, str]  # the attributes, with their titles
    continuations: Mapping[int, int]  # the parts that a space cut off, each with its first part


@dataclass(frozen=True)
class RowPattern:
    """What the sound rows look like, against which a slipped cell shows."""

    width: int  # the list's columns
    usual_width: int  # the number of cells that most rows have
    widths: frozenset[int]  # the numbers of cells that rows have
    numeric: frozenset[int]  # the attributes after the coordinates that have numbers
    fractional: frozenset[int]  # of those, the coordinates and the height: the ones with decimals
    allows_bare_pairs: bool  # whether a row of two cells is a point with no name


@dataclass(frozen=True)
class ListLayout:
    """All that is needed to read a list's rows as points."""

    dialect: Dialect
    first_line: int
    remarks: Remarks
    shape: RowShape
    formats: CellFormats
    axes: Axes
    zone: ZoneColumn | None
    columns: ColumnRoles
    pattern: RowPattern
    form_change: FormChange | None
    mentions: tuple[Mention, ...]  # what the list says of its CRS
    row_zones: frozenset[Zone]  # those that the rows name, in a column or before their eastings

    def roles(self, width: int) -> list[str]:
        """This layout in the words of the columns option, for rows of ``width`` cells."""
        known = {self.columns.name: "name", self.columns.height: "height"}
        if self.zone:
            known[self.zone.column] = "zone"
        known |= {self.axes.east: "east", self.axes.north: "north"}
        for part, start in self.columns.continuations.items():
            known[part] = known.get(start, OTHER)
        block_width, split_angles = self.shape
        roles = [known.get(index, OTHER) for index in range(max(self.pattern.width, block_width))]
        if split_angles:
            roles = split_angles.spread(roles)
        if block_width:
            return [roles[index % block_width] for index in range(width)]
        return (roles + [OTHER] * width)[:width]


def _other_axis(text: str) -> NotationError:
    return NotationError(
        tr("“{text}” has the other axis's hemisphere letter.", text=shortened(text))
    )
