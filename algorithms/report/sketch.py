"""A plan of some points as inline SVG, with grid north up.

A position on the ground is east + i·north in metres. One on the paper is x + i·y in pixels, with y
running down.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...core.i18n import tr
from .markup import Markup, tag

_FOOTER = 20  # pixels, for the scale and the north arrow
_LETTER, _LINE = 8, 12  # pixels: the width of a capital, and the height of a name
_LEAST_EXTENT = 1.0  # metres
_BARB = 6 * np.exp(0.4j)  # of an arrow's head: its length, and its angle from the shaft
_HALO = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"}


class PlanSketch:
    """A sheet that shows ``positions`` as large as its ``frame`` of width and height allows.

    ``scale`` is in pixels a metre. The methods draw at positions on the paper, with SVG's
    attributes as their ``style``.
    """

    def __init__(
        self, positions: Sequence[complex], *, frame: tuple[int, int], margin: int, least_width: int
    ) -> None:
        east, north = np.real(positions), np.imag(positions)
        across, down = (max(float(np.ptp(axis)), _LEAST_EXTENT) for axis in (east, north))
        most_width, most_height = frame
        self.scale = min(most_width / across, most_height / down)
        self._width = max(round(self.scale * across + 2 * margin), least_width)
        self._height = round(self.scale * down + 2 * margin)
        self._north_west = complex(east.min(), north.max())
        self._offset = complex((self._width - self.scale * across) / 2, margin)
        self._elements: list[Markup] = []
        self._labelled: list[tuple[float, float, float]] = []  # left, right and baseline
        self._omits_names = False

    def on_paper(self, position: complex) -> complex:
        """Where a position on the ground is drawn."""
        return (position - self._north_west).conjugate() * self.scale + self._offset

    def shows(self, at: complex) -> bool:
        """Whether a position on the paper lies within the sheet."""
        return 0 < at.real < self._width and 0 < at.imag < self._height

    def lines(self, lines: Iterable[Iterable[complex]], **style: object) -> None:
        """Draw some polylines as one element."""
        path = "".join(map(_path, lines))
        self._elements.append(tag("path", d=path, fill="none", **style))

    def polygons(self, rings: Iterable[Iterable[complex]], **style: object) -> None:
        """Draw some closed rings as one element."""
        self._elements.append(tag("path", d="".join(f"{_path(ring)}Z" for ring in rings), **style))

    def circle(self, at: complex, radius: float, **style: object) -> None:
        self._elements.append(tag("circle", cx=at.real, cy=at.imag, r=radius, **style))

    def triangle(self, at: complex) -> None:
        """Draw the sign of a known point."""
        self.polygons([[at - 7j, at + 6 + 4j, at - 6 + 4j]])

    def cross(self, at: complex, colour: str) -> None:
        strokes = ([at - corner, at + corner] for corner in (5 + 5j, 5 - 5j))
        self.lines(strokes, stroke=colour, stroke_width=2.5)

    def label(self, at: complex, text: str, *, centred: bool = False) -> None:
        """Write a name from a position or around it, within the sheet, unless it covers another."""
        width = _LETTER * len(text)
        left = max(min(at.real - (width / 2 if centred else 0), self._width - width), 0.0)
        if any(
            abs(at.imag - other_y) < _LINE and left < other_right and other_left < left + width
            for other_left, other_right, other_y in self._labelled
        ):
            self._omits_names = True
            return
        self._labelled.append((left, left + width, at.imag))
        if centred:
            self._text(complex(left + width / 2, at.imag), text, anchor="middle")
        else:
            self._text(complex(left, at.imag), text)

    def arrow(self, start: complex, vector: complex, colour: str) -> None:
        tip, heading = start + vector, vector / abs(vector)
        line = [start, tip, tip - heading * _BARB, tip, tip - heading * _BARB.conjugate()]
        self.lines([line], stroke=colour, stroke_width=1.3, stroke_linejoin="round")

    def scale_bar(self, length: float, text: str) -> None:
        """Draw a bar of so many pixels in the footer, with what it stands for."""
        start = complex(20, self._baseline)
        end = start + length
        self.lines([[start - 5j, start, end, end - 5j]], stroke="black")
        self._text(end + 6, text)

    def scale_arrow(self, length: float, text: str) -> None:
        """Draw an arrow of so many pixels in the footer, with what it stands for."""
        start = complex(20, self._baseline)
        self.arrow(start - 4j, length, "#333")
        self._text(start + length + 6, text)

    def svg(self) -> Markup:
        """All that was drawn, with the north arrow."""
        north = tag(
            "text", tr("Grid north") + " ↑", x=self._width - 10, y=self._baseline, text_anchor="end"
        )
        box = f"0 0 {self._width} {self._height + _FOOTER}"
        return tag("svg", *self._elements, north, viewBox=box, width=self._width, role="img")

    def key(self, *entries: object) -> Markup:
        """The legend, which also says whether names are missing."""
        omission = tr("Names that would cover others are left out.") if self._omits_names else ""
        return tag("p", *entries, " ", omission, class_="key")

    def _text(self, at: complex, text: str, anchor: str = "start") -> None:
        self._elements.append(tag("text", text, x=at.real, y=at.imag, text_anchor=anchor, **_HALO))

    @property
    def _baseline(self) -> int:
        return self._height + _FOOTER - 12


def _path(line: Iterable[complex]) -> str:
    return "M" + " ".join(f"{at.real:.1f},{at.imag:.1f}" for at in line)
