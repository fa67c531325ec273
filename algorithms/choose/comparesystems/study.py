"""The report's section on the published study."""

from __future__ import annotations

from ....core import study
from ....core.i18n import localized, tr
from ...report.charts import key, line_chart
from ...report.markup import Markup, table, tag
from ...report.verdict import Outcome


def study_section() -> list[Markup]:
    introduction = tr(
        "Yıldırım and Kaya set each system's series reductions against the exact ones on 1,000 "
        "sides: twenty starts, 2 to 100 km. These are their figures 4 to 9, computed again on "
        "Hayford's ellipsoid. The paper gives no series for LCC, so ours is shown."
    )
    conclusion = tr(
        "The paper prefers TUTM because its series left the smallest residual. Exact reductions "
        "leave none in any system, so choose by distortion, of which TUTM has by far the most."
    )
    section = [tag("h2", tr("The published study")), tag("p", introduction)]
    groups = [
        (study.NORTHWARD, tr("northward sides")),
        (study.EASTWARD, tr("eastward sides")),
        (study.DIAGONAL, tr("diagonal sides")),
    ]
    quantities = {"length": "S − s (mm)", "direction": "T − t (″)"}
    figures = [(quantity, *group) for quantity in quantities for group in groups]
    for number, (quantity, starts, sides) in enumerate(figures, 4):
        caption = tr(
            "Figure {number}. Exact less series, {what}, {sides}",
            number=number,
            what=quantities[quantity],
            sides=sides,
        )
        charts = [
            line_chart(
                _names()[preset],
                study.LENGTHS / 1000,
                [study.residuals(preset, start)[quantity] for start in starts],
                tr("Side (km)"),
            )
            for preset in study.SYSTEMS
        ]
        legend = key(list(map(start_label, starts)))
        section.append(
            tag("figure", tag("h3", caption), tag("div", *charts, class_="charts"), legend)
        )
    return [
        *section,
        tag("h3", tr("The paper's bounds at 100 km")),
        _bounds(),
        tag("p", conclusion),
    ]


def start_label(start: study.Start) -> str:
    return "B {}°, L {}°, A {}°".format(*map(localized, (start.lat, start.lon, start.azimuth)))


def _names() -> dict[str, str]:
    return {"tutm": "TUTM", "double": tr("Great-circle double"), "lcc": tr("LCC")}


def _bounds() -> Markup:
    rows = []
    for bound in study.BOUNDS:
        ours, unit = study.measured(bound), " mm" if bound.quantity == "length" else "″"
        starts = "; ".join(map(start_label, bound.starts))
        verdict = tr("within") if ours <= bound.limit else Outcome.DOUBTFUL.mark(tr("above"))
        rows.append(
            [
                bound.figure,
                _names()[bound.system],
                starts,
                localized(bound.limit, ".5f").rstrip("0").rstrip(".,") + unit,
                localized(ours, ".2f" if bound.quantity == "length" else ".5f") + unit,
                verdict,
            ]
        )
    return table(
        [tr("Figure"), tr("System"), tr("Starts"), tr("Paper"), tr("Here"), tr("Outcome")], rows, 3
    )
