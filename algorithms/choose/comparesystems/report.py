"""The comparison's page: recommendation, table, charts and maps."""

from __future__ import annotations

import base64
import math
from typing import NamedTuple

from qgis.PyQt.QtCore import QBuffer, QIODevice, QRectF, Qt
from qgis.PyQt.QtGui import QImage, QPainter

from ....core.datum import Datum
from ....core.i18n import localized, tr
from ....core.region import Region
from ....gis.crs.systems import name_of
from ....gis.distortion.ranking import Candidate
from ....gis.distortion.scale_map import COLOURS, ScaleMap, round_up
from ....gis.run_log import RunLog
from ...report.charts import bar_chart
from ...report.markup import Markup, table, tag
from ...report.template import proj_text, report
from ...report.verdict import Outcome, Verdict, notes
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


class Comparison(NamedTuple):
    """What was compared, and what came of it."""

    place: str
    region: Region
    datum: Datum
    ranking: list[Candidate]
    recommendation: list[str]


def usable(ranking: list[Candidate]) -> list[Candidate]:
    """The conformal systems that reach the whole area, best first."""
    return [one for one in ranking if math.isfinite(one.figures.worst) and one.is_conformal]


def comparison_page(comparison: Comparison, log: RunLog, with_study: bool) -> str:
    region, ranking, figures = comparison.region, comparison.ranking, figure_columns()
    body = [tag("h2", tr("Ranking")), _ranking_table(ranking, figures)]
    for figure in (figures[0], figures[1], figures[4], figures[5]):
        rows = [(name_of(one.crs), getattr(one.figures, figure.attribute)) for one in ranking]
        body.append(tag("figure", tag("h2", figure.label), bar_chart(rows, figure.decimals)))
    body += [*_maps(region, ranking), *_definitions(ranking)]
    body += study_section() if with_study else []
    method = tr(
        "Errors are those of the grid against the ellipsoid, at {count} points of the outline and "
        "the interior. A dash marks a system that does not reach the whole area.",
        count=region.lon.size,
    )
    return report(
        tr("Systems compared for {place}", place=comparison.place),
        _verdict(comparison, log.warnings),
        inputs=_inputs(comparison),
        body=body,
        last_section=[tag("h2", tr("Method")), tag("p", method), notes(log.information)],
    )


def _verdict(comparison: Comparison, warnings: list[str]) -> Verdict:
    if systems := usable(comparison.ranking):
        outcome = Outcome.DOUBTFUL if warnings else Outcome.PASSED
        headline = tr("Recommended: {name}", name=name_of(systems[0].crs))
    else:
        outcome, headline = Outcome.FAILED, tr("No system can be recommended")
    return Verdict(outcome, headline, comparison.recommendation, warnings)


def _inputs(comparison: Comparison) -> list[tuple[str, str]]:
    bounds = comparison.region.bounds()
    covered = tr(
        "{place}: longitude {west}° to {east}°, latitude {south}° to {north}°",
        place=comparison.place,
        west=localized(bounds.west, ".2f"),
        east=localized(bounds.east, ".2f"),
        south=localized(bounds.south, ".2f"),
        north=localized(bounds.north, ".2f"),
    )
    return [(tr("Area of the work"), covered), (tr("Datum"), comparison.datum.name)]


def _definitions(ranking: list[Candidate]) -> list[Markup]:
    """Most of the systems have no code, so a name alone would not say what was compared."""
    rows = (
        [name_of(one.crs), proj_text(one.crs.toProj().replace(" +no_defs", ""))] for one in ranking
    )
    return [tag("h2", tr("Definitions of the systems")), table([tr("System"), "PROJ"], rows, 2)]


def _ranking_table(ranking: list[Candidate], figures: list[Figure]) -> Markup:
    roles = {
        "preset": tr("preset"),
        "utm": tr("best UTM zone"),
        "zone3": tr("best 3° zone"),
        "centred": tr("centred zone"),
        "project": tr("the project's CRS"),
        "added": tr("added"),
    }

    titles = [tr("Rank"), tr("System"), tr("Role"), *(figure.label for figure in figures)]

    def cells(one: Candidate) -> list[str]:
        return [localized(getattr(one.figures, f.attribute), f".{f.decimals}f") for f in figures]

    rows = ([n, name_of(one.crs), roles[one.role], *cells(one)] for n, one in enumerate(ranking, 1))
    return tag("div", table(titles, rows, 3), class_="ranking")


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
