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
_LETTER = 8  # pixels, the width of a capital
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
        """Write from a position, or around it. Text that would leave the sheet ends at its edge."""
        x, anchor = at.real, "middle" if centred else "start"
        reach = _LETTER * len(text) / (2 if centred else 1)
        if x + reach > self._width:
            x, anchor = float(self._width - 2), "end"
        elif centred and x < reach:
            x, anchor = 2.0, "start"
        self._elements.append(tag("text", text, x=x, y=at.imag, text_anchor=anchor, **_HALO))

    def arrow(self, start: complex, vector: complex, colour: str) -> None:
        tip, heading = start + vector, vector / abs(vector)
        line = [start, tip, tip - heading * _BARB, tip, tip - heading * _BARB.conjugate()]
        self.lines([line], stroke=colour, stroke_width=1.3, stroke_linejoin="round")

    def scale_bar(self, length: float, text: str) -> None:
        """Draw a bar of so many pixels in the footer, with what it stands for."""
        start = complex(20, self._baseline)
        end = start + length
        self.lines([[start - 5j, start, end, end - 5j]], stroke="black")
        self.label(end + 6, text)

    def scale_arrow(self, length: float, text: str) -> None:
        """Draw an arrow of so many pixels in the footer, with what it stands for."""
        start = complex(20, self._baseline)
        self.arrow(start - 4j, length, "#333")
        self.label(start + length + 6, text)

    def svg(self) -> Markup:
        """All that was drawn, with the north arrow."""
        north = tag(
            "text", tr("Grid north") + " ↑", x=self._width - 10, y=self._baseline, text_anchor="end"
        )
        box = f"0 0 {self._width} {self._height + _FOOTER}"
        return tag("svg", *self._elements, north, viewBox=box, width=self._width, role="img")

    @property
    def _baseline(self) -> int:
        return self._height + _FOOTER - 12


def _path(line: Iterable[complex]) -> str:
    return "M" + " ".join(f"{at.real:.1f},{at.imag:.1f}" for at in line)
