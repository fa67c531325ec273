"""``tekdilim:comparesystems``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingOutputString,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFileDestination,
)

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Results
from ..region import RegionAlgorithm

if TYPE_CHECKING:
    from ...base.job import Job


class CompareSystems(RegionAlgorithm):
    key = "comparesystems"

    def displayName(self) -> str:
        return tr("Compare systems")

    def shortHelpString(self) -> str:
        return tr(
            "Ranks the presets, the best UTM and 3° zones, the project's CRS and any CRS you add "
            "by their scale error, convergence and reductions over a layer, an extent or Türkiye. "
            "It writes a table, and a report that opens with a recommendation.\n"
            "A CRS that is not conformal is judged by its worst direction.\n"
            "The report can also repeat Yıldırım and Kaya's study of 1,000 sides, which sets the "
            "series reductions against the exact ones."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputString("RECOMMENDATION", tr("Recommendation")))
        more = tr("Further CRSs, such as: EPSG:5637; EPSG:3857")
        return [
            *parameters.region(),
            parameters.datum(),
            parameters.with_help(
                QgsProcessingParameterCrs("EXTRA_CRS", tr("Another CRS to compare"), optional=True),
                tr(
                    "Any projected CRS, such as one that a client asks for. It is ranked with the "
                    "others."
                ),
            ),
            parameters.advanced(
                parameters.with_help(
                    parameters.text("MORE_CRS", more),
                    tr("Codes of projected CRSs, with semicolons between them."),
                )
            ),
            parameters.advanced(
                parameters.with_help(
                    parameters.boolean("STUDY", tr("Add the published study of 1,000 sides")),
                    tr(
                        "Adds Yıldırım and Kaya's figures, computed again, to the report. They "
                        "do not depend on your area."
                    ),
                )
            ),
            *parameters.guards(),
            parameters.with_help(
                QgsProcessingParameterFileDestination(
                    "REPORT", tr("Report"), "HTML (*.html)", optional=True
                ),
                tr("A page to print, with the ranking, a chart and a map of each system's error."),
            ),
            parameters.with_help(
                parameters.output(tr("Comparison"), parameters.TABLE),
                tr("A table with a row for each system, and its errors over the area."),
            ),
        ]

    def work(self, job: Job) -> Results:
        from ....gis.distortion.ranking import rank
        from .comparing import candidates, crss_in, recommend, write_table
        from .report import Comparison, comparison_page

        values, datum = job.values, job.read_datum()
        place, region = self.region(job, datum)
        added = [
            *filter(None, [values.crs("EXTRA_CRS")]),
            *crss_in(values.text("MORE_CRS"), job.log),
        ]
        listed = candidates(region, datum, job.inputs.project_crs, added, job.log)
        ranking = rank(listed, datum, region, job.progress.stop_if_cancelled)
        advice = recommend(ranking, region)
        comparison = Comparison(place, region, datum, ranking, advice)
        page = comparison_page(comparison, job.log, values.boolean("STUDY"))
        job.outputs.file("REPORT").write_text(page, encoding="utf-8")
        write_table(ranking, job.outputs)
        for sentence in advice:
            job.log.inform(sentence)
        return {"RECOMMENDATION": " ".join(advice)}
