"""The comparison's page: table, charts, maps and recommendation."""

from __future__ import annotations

import base64
import math
from typing import NamedTuple

from qgis.PyQt.QtCore import QBuffer, QIODevice, QRectF, Qt
from qgis.PyQt.QtGui import QImage, QPainter

from ....core.i18n import localized, tr
from ....core.region import Region
from ....gis.crs.systems import name_of
from ....gis.distortion.ranking import Candidate
from ....gis.distortion.scale_map import COLOURS, ScaleMap, round_up
from ...report.charts import bar_chart
from ...report.markup import Markup, table, tag
from ...report.template import conclusion, report
from .study import study_section


class Figure(NamedTuple):
    """One number of an assessment, as a field and as a column of the report."""

    attribute: str
    field: str
    label: str
    decimals: int


def figure_columns() -> list[Figure]:
    return [
        Figure("worst", "worst_ppm", tr("Worst scale error (ppm = mm/km)"), 0),
        Figure("mean", "mean_ppm", tr("Mean scale error (ppm)"), 0),
        Figure("lowest", "min_ppm", tr("Lowest (ppm)"), 0),
        Figure("highest", "max_ppm", tr("Highest (ppm)"), 0),
        Figure("convergence", "max_conv", tr("Largest convergence (°)"), 2),
        Figure("arc_to_chord", "max_tt", tr("Largest T − t on 10 km (″)"), 2),
        Figure("angle_error", "max_angle", tr("Largest angle error (″)"), 0),
    ]


def comparison_page(
    place: str, region: Region, ranking: list[Candidate], advice: list[str], with_study: bool
) -> str:
    title = tr("Systems compared for {place}", place=place)
    bounds, figures = region.bounds(), figure_columns()
    covered = tr(
        "Longitude {west}° to {east}°, latitude {south}° to {north}°. Errors are those of the grid "
        "against the ellipsoid, at {count} points of the outline and the interior. A dash marks a "
        "system that does not reach the whole area.",
        count=region.lon.size,
        **{
            side: localized(getattr(bounds, side), ".2f")
            for side in ("west", "east", "south", "north")
        },
    )
    body = [tag("p", covered), _ranking_table(ranking, figures)]
    for figure in (figures[0], figures[1], figures[4], figures[5]):
        rows = [(name_of(one.crs), getattr(one.figures, figure.attribute)) for one in ranking]
        body += [tag("h2", figure.label), bar_chart(rows, figure.decimals)]
    body += _maps(region, ranking)
    body += study_section() if with_study else []
    return report(title, [*body, tag("h2", tr("Recommendation")), conclusion(advice)])


def _ranking_table(ranking: list[Candidate], figures: list[Figure]) -> Markup:
    roles = {
        "preset": tr("preset"),
        "utm": tr("best UTM zone"),
        "zone3": tr("best 3° zone"),
        "centred": tr("centred zone"),
        "project": tr("the project's CRS"),
        "added": tr("added"),
    }

    def cells(one: Candidate) -> list[str]:
        return [localized(getattr(one.figures, f.attribute), f".{f.decimals}f") for f in figures]

    rows = ([n, name_of(one.crs), roles[one.role], *cells(one)] for n, one in enumerate(ranking, 1))
    return table([tr("Rank"), tr("System"), tr("Role"), *(f.label for f in figures)], rows, 3)


def _maps(region: Region, ranking: list[Candidate]) -> list[Markup]:
    """All on one colour scale, which suits the best three."""
    worst = [one.figures.worst for one in ranking if math.isfinite(one.figures.worst)]
    if not worst:
        return []
    limit, scale_map = round_up(max(worst[:3][-1], 1)), ScaleMap(region.bounds(), region.outline)
    ramp = tag(
        "span", class_="ramp", style=f"background:linear-gradient(to right,{','.join(COLOURS)})"
    )
    pictures = [
        tag(
            "figure",
            tag("img", src=_picture(scale_map, one, limit), alt=name_of(one.crs)),
            tag("figcaption", name_of(one.crs)),
        )
        for one in ranking
    ]
    legend = tag("p", f"≤ −{localized(limit)} ppm", ramp, f"≥ +{localized(limit)} ppm")
    return [tag("h2", tr("Where the error lies")), legend, tag("div", *pictures, class_="maps")]


def _picture(scale_map: ScaleMap, candidate: Candidate, limit: float) -> str:
    image = QImage(600, int(min(max(600 / scale_map.aspect, 60), 450)), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    scale_map.paint(painter, QRectF(image.rect()), scale_map.colouring(candidate.tissot_at, limit))
    painter.end()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")
    return "data:image/png;base64," + base64.b64encode(bytes(buffer.data())).decode()
