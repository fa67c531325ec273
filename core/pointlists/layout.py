"""What a list's cells mean: the result of looking at its first rows."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..i18n import tr
from ..notation import NotationError, decimal_mark, parse_number, read_angle, shortened


@dataclass(frozen=True)
class Options:
    """What the user states. Whatever is None is detected."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    east_first: bool | None = None
    first_line: int | None = None
    columns: str | None = None  # such as "name, east, north, height, code"


class SplitAngles(NamedTuple):
    """Two angles that each take ``size`` cells, from column ``at`` on."""

    at: int
    size: int

    def join(self, cells: list[str]) -> list[str]:
        """A row's cells, with each angle in one. A short row is left with no coordinates."""
        middle, end = self.at + self.size, self.at + 2 * self.size
        if len(cells) < end:
            return [*cells[: self.at], "", ""] if cells else []
        return [
            *cells[: self.at],
            " ".join(cells[self.at : middle]),
            " ".join(cells[middle:end]),
            *cells[end:],
        ]


@dataclass
class Layout:
    """Columns are counted from 0."""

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

    def cells(self, cells: list[str]) -> list[str]:
        """A row's cells, with each angle in one."""
        return cells if self.split_angles is None else self.split_angles.join(cells)

    def coordinate(self, text: str, axis: str | None = None) -> float:
        """A coordinate cell's value. A hemisphere letter must agree with the axis."""
        if not self.in_degrees:
            return self.number(text)
        angle = read_angle(text)
        if axis and angle.axis not in (None, axis):
            problem = tr("“{text}” has the other axis's hemisphere letter.", text=shortened(text))
            raise NotationError(problem)
        return angle.degrees

    def number(self, text: str) -> float:
        """A number, refusing one such as 1,250 where the rest of the list cannot explain it."""
        if self.decimal is None or self.grouped:
            return parse_number(text, self.decimal)
        other = "." if self.decimal == "," else ","
        if other not in text:
            return parse_number(text, self.decimal)
        value = parse_number(text)
        if decimal_mark(text) is None:
            raise NotationError(
                tr(
                    "“{text}” can be read in two ways. Choose the decimal mark.",
                    text=shortened(text),
                )
            )
        return value
