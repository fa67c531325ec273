"""``tekdilim:convertdrawing``"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ....core.errors import TekDilimError
from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm, Results
from ...base.fits import fit_parameters
from ...base.parameters import with_help

if TYPE_CHECKING:
    from ....gis.crs.systems import Crs
    from ...base.job import Job

_DXF = "DXF (*.dxf *.DXF)"


class ConvertDrawing(Algorithm):
    key = "convertdrawing"
    _to_load: tuple[Crs, list[str]] | None = None  # the result's CRS and history

    def displayName(self) -> str:
        return tr("Convert CAD drawing (DXF)")

    def shortHelpString(self) -> str:
        return tr(
            "Moves a DXF drawing into another system, and leaves it the same drawing: its layers, "
            "blocks, text, arcs, heights and DXF version are kept.\n"
            "Lines and outlines move vertex by vertex. Text, blocks, circles and dimensions keep "
            "their shape, and turn with the grid.\n"
            "The log counts what was moved and names what was not, such as a legend at 0, 0 or an "
            "image.\n"
            "Save a DWG or NCZ drawing as DXF first."
        )

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("MOVED_COUNT", tr("Number of entities moved")))
        self.addOutput(QgsProcessingOutputNumber("LEFT_COUNT", tr("Number of entities not moved")))
        # Processing itself would refuse other endings, and not say to save a DWG as DXF.
        any_file = f"{_DXF};;{tr('All files')} (*)"
        return [
            with_help(
                QgsProcessingParameterFile("INPUT", tr("Drawing"), fileFilter=any_file),
                tr("A DXF file of any version, text or binary, of up to 200 MB."),
            ),
            with_help(
                QgsProcessingParameterCrs("SOURCE_CRS", tr("The drawing's CRS")),
                tr(
                    "The CRS that it was drawn in, which a DXF file does not tell. With the fit "
                    "of a local grid, leave it empty."
                ),
            ),
            *parameters.system(),
            *fit_parameters(),
            with_help(
                QgsProcessingParameterFileDestination("OUTPUT", tr("Converted drawing"), _DXF),
                tr("A new .dxf file. It holds no CRS, so tell its receiver the system."),
            ),
            with_help(
                parameters.added_later(
                    parameters.boolean(
                        "LOAD_RESULT", tr("Add the converted drawing to the project")
                    ),
                    dialog_default=True,
                ),
                tr("Its points, lines and areas become layers, which get the new CRS."),
            ),
        ]

    def processAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        """Open the result once it is in place, and still in the worker, since that reads it all."""
        results = super().processAlgorithm(parameters, context, feedback)
        if self._to_load is not None and context.project() is not None:
            from .loading import load_on_completion

            load_on_completion(Path(results["OUTPUT"]), *self._to_load, context)
        return results

    def work(self, job: Job) -> Results:
        from ....gis.dxf.library import require_ezdxf

        require_ezdxf()
        from ....gis.dxf.convert import convert
        from ....gis.writing.dxf import log_missing_crs
        from .georeference import georeference

        values, draft = job.values, job.outputs.file("OUTPUT")
        if draft.suffix.lower() != ".dxf":
            raise TekDilimError(tr("The result is a DXF drawing. End the file's name with .dxf."))
        path, stated = values.path("INPUT"), values.crs("SOURCE_CRS")
        target = job.read_target()
        transform = georeference(path.name, stated, target.crs, job.transformers, job.trusts_crs)
        entity_log = convert(path, draft, transform, job.log, job.progress)
        log_missing_crs(target.crs, job.log)
        if values.boolean("LOAD_RESULT"):
            self._to_load = target.crs, job.history()
        return {"MOVED_COUNT": sum(entity_log.moved.values()), "LEFT_COUNT": entity_log.left_count}
