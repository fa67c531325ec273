"""``tekdilim:fitdatum``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ....core.advice import advised
from ....core.errors import TekDilimError
from ....core.fit.labels import fit_file_filter, model_labels
from ....core.i18n import tr
from ....core.pointlists.settings import settings
from ....core.setting_names import setting_name
from ....gis.threads import in_main_thread
from ...base import parameters
from ...base.algorithm import Algorithm, Results

if TYPE_CHECKING:
    from ....core.fit.transformation import Fit
    from ...base.job import Job
    from .point_sets import MatchedPoints

_LIST_SETTINGS = ("AXIS_ORDER", "ENCODING", "SEPARATOR", "DECIMAL")


class FitDatum(Algorithm):
    key = "fitdatum"

    _for_project: tuple[Fit, str] | None = None  # the fit, and its name there

    def displayName(self) -> str:
        return tr("Fit a datum on common points")

    def shortHelpString(self) -> str:
        return tr(
            "Finds the transformation from ED50 or a local grid to another datum, on points that "
            "are known in both. Give two layers, which are matched by name, or one list with both "
            "pairs of coordinates. The two sides may be in different zones.\n"
            "Blunders are dropped one at a time and named. The accuracy is that of each point "
            "against a fit made without it.\n"
            "Make it the project's fit, and every window and dialog uses it in place of the 2 m "
            "shift. Its file serves other projects, and scripts."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("SIGMA0", tr("σ₀ of one coordinate (m)")))
        self.addOutput(QgsProcessingOutputNumber("ACCURACY", tr("Leave-one-out accuracy (m)")))
        self.addOutput(QgsProcessingOutputString("BLUNDERS", tr("Points dropped as blunders")))
        self.addOutput(QgsProcessingOutputString("NAME", tr("Name of the fit")))
        crs, file = QgsProcessingParameterCrs, QgsProcessingParameterFileDestination
        points, lists = parameters.POINTS, settings()
        in_sight = [
            parameters.layer("SOURCE_POINTS", tr("Points in the source"), points, optional=True),
            parameters.layer("TARGET_POINTS", tr("Points in the target"), points, optional=True),
            parameters.boolean("LOCAL_SOURCE", tr("The source is a local grid")),
            parameters.enum("MODEL", tr("Model"), list(model_labels().values())),
            QgsProcessingParameterFile("LIST", tr("Or one list with both pairs"), optional=True),
            crs("LIST_SOURCE_CRS", tr("CRS of the list's source pair"), optional=True),
            crs("LIST_TARGET_CRS", tr("CRS of the list's target pair"), optional=True),
            parameters.text("EXCLUDE", tr("Points to exclude")),
            parameters.text("KEEP", tr("Points to keep, even as blunders")),
            parameters.added_later(
                parameters.boolean("SET_AS_PROJECT_FIT", tr("Make it the project's fit"))
            ),
        ]
        folded = [
            parameters.number("LIMIT", tr("Largest accepted residual (m)")),
            parameters.number("ALPHA", tr("Level of the blunder test"), 0.01),
            parameters.field("SOURCE_NAME_FIELD", tr("Name field of the source"), "SOURCE_POINTS"),
            parameters.field("TARGET_NAME_FIELD", tr("Name field of the target"), "TARGET_POINTS"),
            parameters.boolean("TARGET_FIRST", tr("The list's first pair is the target's")),
            *(
                parameters.enum(name, lists[name].label, list(lists[name].entries.values()))
                for name in _LIST_SETTINGS
            ),
            parameters.text(
                "COLUMNS", tr("Columns in order (such as name, east, north, east, north)")
            ),
            parameters.text("SHEET", tr("Sheet of the workbook")),
            *(guard for guard in parameters.guards() if guard.name() == "TRUST_CRS"),
        ]
        outputs = [
            file("FIT", tr("Datum fit"), fit_file_filter(), optional=True),
            file("REPORT", tr("Report"), "HTML (*.html)", optional=True),
            parameters.output(tr("Residuals"), points),
            file("GRID", tr("NTv2 grid"), "NTv2 (*.gsb)", optional=True, createByDefault=False),
        ]
        declared, helps = [*in_sight, *map(parameters.advanced, folded), *outputs], _helps()
        return [parameters.with_help(one, helps.get(one.name(), one.help())) for one in declared]

    def work(self, job: Job) -> Results:
        from ....core.fit.fitting import fit_datum
        from ....core.fit.ntv2 import require_geodetic_source
        from ....core.fit.storage import write_fit
        from ....gis.crs.project_fits import default_name, is_within_one_datum
        from .grid import write_grid
        from .point_sets import names_in
        from .report import fit_page
        from .residuals import write_residuals
        from .sides import check_against_shift
        from .summary import FitSummary

        values, wants_grid = job.values, bool(job.outputs.destination("GRID"))
        if wants_grid and values.boolean("LOCAL_SOURCE"):
            require_geodetic_source(None)  # before anything is read
        common = self._common_points(job)
        against_shift = check_against_shift(common, job.log, job.trusts_crs)
        source, target = common.source, common.target
        result = fit_datum(
            common.names,
            source.points,
            target.points,
            source.system,
            target.grid,
            list(model_labels())[values.enum("MODEL")],
            names_in(values.text("KEEP"), common.names),
            names_in(values.text("EXCLUDE"), common.names),
            values.number("ALPHA") or 0,
        )
        summary = FitSummary(result, values.positive("LIMIT"), against_shift)
        notes = list(job.log.information)
        summary.write_to(job.log)
        name = default_name(result.fit)
        if is_within_one_datum(result.fit):
            job.log.warn(
                advised(
                    tr(
                        "Both sides are on {datum}, so this fit changes no datum, and cannot be "
                        "the project's fit.",
                        datum=result.fit.target.datum.name,
                    ),
                    tr(
                        "If the source points are on another datum, check their CRS, and that they "
                        "were not already transformed when they were imported."
                    ),
                )
            )
        elif values.boolean("SET_AS_PROJECT_FIT"):
            self._for_project = result.fit, name
        write_fit(result.fit, job.outputs.file("FIT"))
        if wants_grid:
            system, path = require_geodetic_source(source.system), job.outputs.file("GRID")
            write_grid(result.fit, system, path, job.progress, job.log)
        page = fit_page(name, common, summary, notes, job.log.warnings)
        job.outputs.file("REPORT").write_text(page, encoding="utf-8")
        write_residuals(result, target.crs, job.outputs)
        return {
            "SIGMA0": result.fit.sigma0,
            "ACCURACY": result.fit.accuracy,
            "BLUNDERS": "; ".join(result.blunders),
            "NAME": name,
        }

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        """The project changes only after a whole run, and outside its worker."""
        from ....gis.crs.project_fits import keep_fit

        if self._for_project is None:
            return {}
        (fit, name), project = self._for_project, context.project()
        feedback = feedback or QgsProcessingFeedback()
        if project is None or not in_main_thread():
            feedback.pushWarning(
                tr(
                    "This run cannot change the project. Add the fit's file to it under Tek Dilim "
                    "▸ “Reproject layers”."
                )
            )
            return {}
        replaced = keep_fit(project, fit, name)
        feedback.pushInfo(tr("The project now keeps this fit, as “{name}”.", name=name))
        if replaced is not None:
            feedback.pushWarning(tr("It replaces the project's fit “{name}”.", name=replaced))
        return {}

    def _common_points(self, job: Job) -> MatchedPoints:
        from ....core.pointlists.layout import Options
        from .from_layers import common_in_layers
        from .from_list import common_in_list

        values, is_local = job.values, job.values.boolean("LOCAL_SOURCE")
        given = [name for name in ("SOURCE_POINTS", "TARGET_POINTS", "LIST") if values.is_set(name)]
        crss = values.crs("LIST_SOURCE_CRS"), values.crs("LIST_TARGET_CRS")
        if given == ["SOURCE_POINTS", "TARGET_POINTS"] and crss == (None, None):
            readers = job.reader("SOURCE_POINTS", is_local), job.reader("TARGET_POINTS")
            fields = [values.text(f"{side}_NAME_FIELD") or "name" for side in ("SOURCE", "TARGET")]
            return common_in_layers(readers, fields, job.log)
        if given != ["LIST"]:
            raise TekDilimError(
                tr(
                    "Give either two layers, in {source} and {target}, or one list with its CRSs, "
                    "in {both}. Leave the others empty.",
                    source=setting_name("SOURCE_POINTS"),
                    target=setting_name("TARGET_POINTS"),
                    both=setting_name("LIST"),
                )
            )
        lists = settings()
        chosen = {
            lists[name].option: list(lists[name].entries)[values.enum(name)]
            for name in _LIST_SETTINGS
        }
        options = Options(
            **chosen, columns=values.text("COLUMNS") or None, sheet=values.text("SHEET") or None
        )
        order = values.boolean("TARGET_FIRST")
        return common_in_list(
            values.path("LIST"),
            options,
            crss,
            is_local=is_local,
            target_first=order,
            log=job.log,
            trusted=job.trusts_crs,
        )


def _helps() -> dict[str, str]:
    field = tr("The field by which the points are matched. Empty means “name”.")
    return {
        "SOURCE_POINTS": tr("The common points on the old datum, in any CRS or a local grid."),
        "TARGET_POINTS": tr("The same points on the new datum, in any system or zone."),
        "LOCAL_SOURCE": tr("The source is plane metres, and any CRS that it has is ignored."),
        "MODEL": tr(
            "A similarity keeps shapes, and needs 3 points. An affine fit also scales each axis, "
            "and needs 4. Hausbrandt's makes the common points land exactly."
        ),
        "LIST": tr("A text or Excel file: in each row a name, then both pairs, in metres."),
        "LIST_SOURCE_CRS": tr("Only for a list. Leave it empty for a local grid."),
        "LIST_TARGET_CRS": tr("Only for a list. If rows name their zones, it gives the datum."),
        "EXCLUDE": tr("Names, between semicolons. They still get residuals, as check points."),
        "KEEP": tr("Names, between semicolons. The blunder test leaves these in."),
        "SET_AS_PROJECT_FIT": tr(
            "The project file then holds the whole fit, in place of any other between the same "
            "datums. Every window and dialog uses it."
        ),
        "LIMIT": tr(
            "The limit that your contract or regulation sets. The report names the points beyond "
            "it. It drops none."
        ),
        "ALPHA": tr("The chance of dropping a point when none is wrong. 0 turns the test off."),
        "SOURCE_NAME_FIELD": field,
        "TARGET_NAME_FIELD": field,
        "TARGET_FIRST": tr("Without this, the pair on the left is the source."),
        "AXIS_ORDER": tr("Needed only where neither titles nor magnitudes tell east from north."),
        "ENCODING": tr("Choose it if Turkish letters come out wrong."),
        "SEPARATOR": tr("What stands between the cells of a text file."),
        "DECIMAL": tr("Settles a number such as 1.250. The other mark then groups thousands."),
        "COLUMNS": tr("A word for each column of the list: name, east, north, or - to skip it."),
        "SHEET": tr("Its name, or its number from 1. Needed if several sheets hold anything."),
        "FIT": tr("The file that other projects and scripts take as their “Datum fit”."),
        "GRID": tr(
            "The fit as a grid of shifts for PROJ, PostGIS and other programs, true to 1 mm inside "
            "the common points' hull. Not for a local grid."
        ),
        "REPORT": tr("The parameters, the tests and every point's residual, ready to print."),
        "OUTPUT": tr("The points in the target, with their residuals drawn as arrows."),
    }
