"""Bar and line charts as inline SVG."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Array
from ...core.i18n import localized
from ...gis.distortion.scale_map import round_up
from .markup import Markup, tag

# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999")

_FINEST = 5e-5  # the least that a y axis spans, so that rounding noise stays flat
_ROW, _LABELS, _BARS = 24, 390, 460
_LEFT, _TOP, _WIDTH, _HEIGHT = 62, 26, 232, 170


def bar_chart(rows: list[tuple[str, float]], decimals: int) -> Markup:
    """One labelled bar a row. A far outlier is cut short, so that the rest stay readable."""
    values = sorted(value for _, value in rows if math.isfinite(value))
    full = max(min(values[-1], 12 * values[len(values) // 2]) if values else 1, 1e-12)
    parts = []
    for index, (label, value) in enumerate(rows):
        top, known = index * _ROW, math.isfinite(value)
        length = _BARS * min(value / full, 1.0) if known else 0.0
        figure = localized(value, f".{decimals}f")
        if known and value > full:
            figure = f"▸ {figure}"
        shown = label if len(label) < 58 else f"{label[:56]}…"
        parts += [
            tag("text", shown, x=_LABELS - 8, y=top + 16, text_anchor="end"),
            tag("rect", x=_LABELS, y=top + 4, width=length, height=_ROW - 8, fill=PALETTE[0]),
            tag("text", figure, x=_LABELS + length + 6, y=top + 16),
        ]
    return _svg(_LABELS + _BARS + 90, _ROW * len(rows), parts)


def line_chart(title: str, x: Array, lines: list[Array], x_label: str) -> Markup:
    """Lines in the palette's order, over x from 0, on a y axis of round steps."""
    low, high = min(0.0, float(np.min(lines))), max(0.0, float(np.max(lines)))
    step = round_up(max(high - low, _FINEST) / 5)
    first, last = math.floor(low / step), max(math.ceil(high / step), math.floor(low / step) + 1)

    def down(value: float) -> float:
        return float(_TOP + _HEIGHT * (last - value / step) / (last - first))

    def across(value: float) -> float:
        return float(_LEFT + _WIDTH * value / x[-1])

    middle, bottom = _LEFT + _WIDTH / 2, _TOP + _HEIGHT
    parts = [
        tag("text", title, x=middle, y=14, text_anchor="middle", font_weight="bold"),
        tag("text", x_label, x=middle, y=bottom + 34, text_anchor="middle"),
    ]
    for value in (tick * step for tick in range(first, last + 1)):
        stroke = "#ddd" if value else "#555"
        parts.append(
            tag("line", x1=_LEFT, x2=_LEFT + _WIDTH, y1=down(value), y2=down(value), stroke=stroke)
        )
        parts.append(
            tag("text", localized(value, ".3g"), x=_LEFT - 5, y=down(value) + 4, text_anchor="end")
        )
    for value in np.linspace(0, x[-1], 6).tolist():
        parts.append(
            tag("text", localized(value), x=across(value), y=bottom + 17, text_anchor="middle")
        )
    for line, colour in zip(lines, PALETTE):
        path = " ".join(f"{across(a):.1f},{down(b):.1f}" for a, b in zip(x, line))
        parts.append(tag("polyline", points=path, fill="none", stroke=colour, stroke_width=1.6))
    return _svg(_LEFT + _WIDTH + 14, bottom + 42, parts)


def key(labels: list[str]) -> Markup:
    """The legend of a line chart."""
    entries = (
        tag("span", tag("b", "━ ", style=f"color:{c}"), text) for text, c in zip(labels, PALETTE)
    )
    return tag("p", *entries, class_="key")


def _svg(width: int, height: int, parts: list[Markup]) -> Markup:
    return tag("svg", *parts, viewBox=f"0 0 {width} {height}", width=width, role="img")
