"""The network as inline SVG."""

from __future__ import annotations

import numpy as np

from ....core.i18n import localized, tr
from ....gis.distortion.scale_map import round_up
from ...report.markup import Markup, tag
from .ellipses import ErrorEllipses, line_style_keys, line_styles

_WIDTH, _MOST_HEIGHT, _MARGIN = 900, 620, 60
_MOST_LABELS = 150  # beyond this, only the known points are named


def sketch(ellipses: ErrorEllipses) -> list[Markup]:
    points, styles = ellipses.result.points, line_styles()
    east, north = np.array([point[1:3] for point in points.values()]).T
    west, top = east.min(), north.max()
    across, down = max(np.ptp(east), 1), max(np.ptp(north), 1)
    scale = min((_WIDTH - 2 * _MARGIN) / across, (_MOST_HEIGHT - 2 * _MARGIN) / down)
    left, height = (_WIDTH - scale * across) / 2, round(scale * down + 2 * _MARGIN + 20)

    def at(east: float, north: float) -> tuple[float, float]:
        return float(left + scale * (east - west)), float(_MARGIN + scale * (top - north))

    def pair(east: float, north: float) -> str:
        return "{:.1f},{:.1f}".format(*at(east, north))

    sides: dict[str, dict[tuple[str, ...], None]] = {name: {} for name in styles}
    for one, name in zip(ellipses.result.observations, line_style_keys(ellipses.result)):
        sides[name][tuple(sorted(one[1:3]))] = None
    parts = []
    for name, style in styles.items():
        path = "".join(f"M{pair(*points[a][1:3])}L{pair(*points[b][1:3])}" for a, b in sides[name])
        parts.append(tag("path", d=path, stroke=style.colour, stroke_width=3.5 * style.width))
    rings = "".join(f"M{' '.join(map(pair, *ring))}Z" for ring in zip(*ellipses.outlines()))
    parts.append(tag("path", d=rings, stroke="#009e73", fill="#009e73", fill_opacity=0.2))
    is_crowded = len(points) > _MOST_LABELS
    for point in points.values():
        x, y = at(point.east, point.north)
        if point.is_known:
            parts.append(tag("path", d=f"M{x:.1f},{y - 7:.1f}l6,11h-12z"))
        else:
            radius = 1.0 if is_crowded else 3.0
            parts.append(tag("circle", cx=x, cy=y, r=radius, fill="white", stroke="black"))
        if point.is_known or not is_crowded:
            halo = {"stroke": "white", "stroke_width": 3, "paint_order": "stroke"}
            parts.append(tag("text", point.name, x=x + 7, y=y - 8, **halo))
    bar, base = round_up(100 / scale), height - 12
    parts += [
        tag("path", d=f"M20,{base - 5}v5h{bar * scale:.1f}v-5", stroke="black", fill="none"),
        tag("text", f"{localized(bar)} m", x=26 + bar * scale, y=base),
        tag("text", tr("Grid north") + " ↑", x=_WIDTH - 10, y=base, text_anchor="end"),
    ]
    times = localized(ellipses.enlargement, ".0f")
    entries = [("▲", "black", tr("Known point")), ("○", "black", tr("New point"))]
    entries += [("━", style.colour, style.label) for name, style in styles.items() if sides[name]]
    entries += [("●", "#009e73", tr("95% ellipses, enlarged {times} times", times=times))]
    key = (tag("span", tag("b", f"{s} ", style=f"color:{c}"), text) for s, c, text in entries)
    return [
        tag("svg", *parts, viewBox=f"0 0 {_WIDTH} {height}", width=_WIDTH, role="img"),
        tag("p", *key, class_="key"),
    ]
