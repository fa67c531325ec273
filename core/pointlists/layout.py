"""What a list's cells mean."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, read_angle, shortened
from ..tables.dialect import Dialect
from ..tables.numbers import NumberFormat, is_blank
from .angles import DEGREES, unpacked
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
        """The same for a header, whose merged cells leave blanks."""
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


class FormChange(NamedTuple):
    """At ``line`` the list changes form: some rows have the height in the ``other`` column."""

    line: int
    own: int
    other: int


@dataclass
class ListLayout:
    """Columns are counted from 0, within one block and with each angle in one."""

    separator: str
    in_degrees: bool
    first_line: int = 1
    titles: list[str] = field(default_factory=list)
    width: int = 0
    usual_width: int = 0
    east: int = 0
    north: int = 1
    height_title: str = ""
    name: int | None = None
    height: int | None = None
    extras: dict[int, str] = field(default_factory=dict)
    decimal: str | None = None
    grouped: bool = False  # whether the other mark is known to group digits
    split_angles: SplitAngles | None = None
    bare_pairs: bool = False  # whether a row of two cells is a point with no name
    dialect: Dialect = field(default_factory=lambda: Dialect(" "))
    title_rows: frozenset[tuple[str, ...]] = (
        frozenset()
    )  # their words, as each page may repeat them
    period: int = 0  # the cells of one block, where blocks stand side by side
    angles: str = DEGREES
    formats: dict[int, NumberFormat] = field(default_factory=dict)
    zone: int | None = None
    zone_form: str = ""  # how that column names a zone; see zone_column
    widths: frozenset[int] = frozenset()  # the numbers of cells that rows have
    fractional: frozenset[int] = frozenset()  # the columns that have decimals
    numeric: frozenset[int] = frozenset()  # the further columns that have numbers
    rests: dict[int, int] = field(default_factory=dict)  # parts that a space cut off, and of what
    remarks: Remarks = field(default_factory=Remarks)
    change: FormChange | None = None

    def blocks(self, cells: list[str]) -> list[list[str]]:
        """The cells of each point in a row."""
        if not self.period or not cells:
            return [self.cells(cells)]
        parts = (cells[at : at + self.period] for at in range(0, len(cells), self.period))
        return [self.cells(part) for part in parts if not all(map(is_blank, part))]

    def cells(self, cells: list[str]) -> list[str]:
        """A row's cells, with each angle in one."""
        return cells if self.split_angles is None else self.split_angles.join(cells)

    def roles(self, width: int) -> list[str]:
        """This layout in the words of the columns option, for rows of ``width`` cells."""
        known = {self.name: "name", self.height: "height", self.zone: "zone"}
        known |= {self.east: "east", self.north: "north"}
        known |= {rest: known.get(start, OTHER) for rest, start in self.rests.items()}
        roles = [known.get(index, OTHER) for index in range(max(self.width, self.period))]
        roles = self.split_angles.spread(roles) if self.split_angles else roles
        roles = roles[: self.period] * width if self.period else roles + [OTHER] * width
        return roles[:width]

    def coordinate(self, text: str, axis: str | None = None, column: int | None = None) -> float:
        """A coordinate cell's value. A hemisphere letter must agree with the axis."""
        if not self.in_degrees:
            return self.number(text, column, axis=axis)
        angle = read_angle(text) if self.angles == DEGREES else unpacked(text, self.angles)
        if axis and angle.axis not in (None, axis):
            raise _other_axis(text)
        return angle.degrees

    def number(
        self,
        text: str,
        column: int | None = None,
        largest: float | None = None,
        axis: str | None = None,
    ) -> float:
        """Metres, refusing a number such as 1,250 where the rest of the list cannot explain it."""
        if not text[-1:].isdigit() and (unit := _UNIT.search(text)):
            if axis and unit[1] and (unit[1] in "ED") != (axis == "east"):
                raise _other_axis(text)
            text = text[: unit.start()]
        own = None if column is None else self.formats.get(column)
        return (own or NumberFormat(self.decimal, self.grouped)).read(text, largest)


def _other_axis(text: str) -> NotationError:
    return NotationError(
        tr("“{text}” has the other axis's hemisphere letter.", text=shortened(text))
    )
