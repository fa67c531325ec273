"""The report's sketch: the points, the observed sides and the error ellipses."""

from __future__ import annotations

from math import isfinite

from ....core.i18n import localized, tr
from ....core.network.results import Adjustment
from ....gis.distortion.scale_map import round_up
from ...report.markup import Markup, tag
from ...report.sketch import PlanSketch
from .ellipses import ELLIPSE_COLOUR, ErrorEllipses
from .status import line_style_keys, line_styles

_MOST_LABELS = 150  # beyond this, only the known points are named
_PIXELS_PER_MM = 3.5
_SCALE_BAR = 100  # pixels, at least
_DASHES = {"fails": "9 3", "dropped": "3 5"}  # which tell them apart without colour


def network_sketch(result: Adjustment, ellipses: ErrorEllipses) -> list[Markup]:
    """The plan of a network under its heading, with a legend. Levelling alone has none."""
    points = {name: point for name, point in result.points.items() if isfinite(point.east)}
    if not result.plane.count:
        return []
    positions = {name: complex(point.east, point.north) for name, point in points.items()}
    sketch = PlanSketch(list(positions.values()), frame=(780, 500), margin=60, least_width=900)
    on_paper = {name: sketch.on_paper(position) for name, position in positions.items()}
    sides = _sides_by_style(result)
    for key, ends in sides.items():
        lines = (
            [on_paper[start], on_paper[end]]
            for start, end in ends
            if start in points and end in points
        )
        sketch.lines(lines, **_stroke(key))
    east, north = ellipses.outlines()
    rings = (map(sketch.on_paper, ring) for ring in (east + 1j * north).tolist())
    sketch.polygons(rings, stroke=ELLIPSE_COLOUR, fill=ELLIPSE_COLOUR, fill_opacity=0.2)
    is_crowded = len(points) > _MOST_LABELS
    for name, point in points.items():
        if point.is_known:
            sketch.triangle(on_paper[name])
        else:
            sketch.circle(on_paper[name], 1.0 if is_crowded else 3.0, fill="white", stroke="black")
    for name, point in sorted(points.items(), key=lambda item: not item[1].is_known):
        if point.is_known or not is_crowded:
            sketch.label(on_paper[name] + 7 - 8j, name)
    length = round_up(_SCALE_BAR / sketch.scale)
    sketch.scale_bar(length * sketch.scale, f"{localized(length)} m")
    legend = sketch.key(*_legend(list(sides), ellipses.enlargement))
    heading = tag("h2", tr("Sketch of the network"))
    return [tag("figure", heading, sketch.svg(), legend)]


def _stroke(key: str) -> dict[str, object]:
    """SVG's attributes for one of ``line_styles``."""
    style = line_styles()[key]
    return {
        "stroke": style.colour,
        "stroke_width": _PIXELS_PER_MM * style.width,
        "stroke_dasharray": _DASHES.get(key, "none"),
    }


def _sides_by_style(result: Adjustment) -> dict[str, list[tuple[str, str]]]:
    """The observed sides by their ends' names, for each style that occurs, in drawing order."""
    sides: dict[str, dict[tuple[str, str], None]] = {key: {} for key in line_styles()}
    for observation, key in zip(result.observations, line_style_keys(result)):
        start, end = sorted((observation.station, observation.target))
        sides[key][start, end] = None
    return {key: list(ends) for key, ends in sides.items() if ends}


def _legend(keys: list[str], enlargement: float) -> list[Markup]:
    def entry(sign: str, colour: str, text: str) -> Markup:
        return tag("span", tag("b", f"{sign} ", style=f"color:{colour}"), text)

    def line_entry(key: str) -> Markup:
        sample = tag("svg", tag("path", d="M0,4 30,4", **_stroke(key)), width=30, height=8)
        return tag("span", sample, " ", line_styles()[key].label)

    times = localized(enlargement, ".0f")
    return [
        entry("▲", "black", tr("Known point")),
        entry("○", "black", tr("New point")),
        *map(line_entry, keys),
        entry("●", ELLIPSE_COLOUR, tr("95% ellipses, enlarged {times} times", times=times)),
    ]
