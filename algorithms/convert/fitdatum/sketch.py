"""The report's sketch: the common points, their hull and their residuals."""

from __future__ import annotations

import numpy as np

from ....core.fit.hull import Hull
from ....core.fit.result import FitResult
from ....core.i18n import localized, tr
from ....gis.distortion.scale_map import round_up
from ...report.markup import Markup, tag
from ...report.sketch import PlanSketch
from .arrows import UNUSED, USED, Arrows

_SIZE = 400  # pixels, of the used points' longer side
_MOST_NAMES = 60  # beyond this, only the unused points are named


def fit_sketch(result: FitResult) -> Markup:
    """The plan under its heading. A point off the sheet, as by a lost digit, is left out."""
    used = [complex(point.east, point.north) for point in result.points if point.used]
    sketch = PlanSketch(used, frame=(_SIZE, _SIZE), margin=80, least_width=_SIZE)
    arrows = Arrows.of(result)
    hull = map(sketch.on_paper, Hull(np.array(used)).corners)
    sketch.polygons([hull], fill="#f2f7fb", stroke="#bbb", stroke_dasharray="4 3")
    for point in sorted(result.points, key=lambda one: one.used):  # the unused are named first
        at = sketch.on_paper(complex(point.east, point.north))
        if not sketch.shows(at):
            continue
        colour = USED if point.used else UNUSED
        if point.used:
            sketch.circle(at, 2.5, fill=colour)
        else:
            sketch.cross(at, colour)
        length = min(point.residual * arrows.times, arrows.longest) * sketch.scale
        if length > 1:
            heading = complex(point.res_east, -point.res_north) / point.residual
            sketch.arrow(at, heading * length, colour)
        if len(result.points) <= _MOST_NAMES or not point.used:
            away_from_arrow = 14j if point.res_north > 0 else -6j
            sketch.label(at + away_from_arrow, point.name, centred=True)
    residual = round_up(_SIZE / 12 / sketch.scale / arrows.times)
    sketch.scale_arrow(residual * arrows.times * sketch.scale, f"{localized(residual * 1000)} mm")
    key = tr("The arrows are the residuals, and the dashed line is the hull of the used points.")
    if len(used) < len(result.points):
        key += " " + tr("A point drawn as ✕ was not used, and its arrow may be cut short.")
    title = tag("h2", tr("Residuals"))
    return tag("figure", title, sketch.svg(), sketch.key(key), class_="residuals")
