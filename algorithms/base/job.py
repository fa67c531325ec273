"""One run of an algorithm."""

from __future__ import annotations

from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from ...core.advice import advised
from ...core.datum import Datum
from ...core.i18n import tr
from ...core.setting_names import setting_name
from ...gis.crs.fits import ChosenFit, FitDirection
from ...gis.crs.project_fits import ProjectFits
from ...gis.crs.systems import Crs
from ...gis.crs.transformer_factory import TransformerFactory
from ...gis.progress import Progress
from ...gis.reading.batch_reader import BatchReader
from ...gis.run_log import RunLog
from ...gis.writing.outputs import Outputs
from ...gis.writing.provenance import history_of
from .heights import HeightParameters
from .inputs import Inputs
from .target import ProjectSystem, Target, read_datum, read_target
from .values import ParameterValues


class Job:
    """The parts of a run. Only an algorithm's own class sees it, and hands on what each step needs.

    It is a context manager: the outputs appear if the block ends well, and vanish if it does not.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        inputs: Inputs,
        project_system: ProjectSystem,
        project_fits: ProjectFits,
    ) -> None:
        self.inputs, self._project_system, self._feedback = inputs, project_system, feedback
        self.log = RunLog(
            feedback.pushInfo, feedback.pushWarning, feedback.reportError, feedback.pushDebugInfo
        )
        self.progress = Progress(feedback, inputs.feature_count())
        self.values = ParameterValues(algorithm, parameters, context, self.log)
        self.heights = HeightParameters(self.values, self.log)
        self._algorithm_id = algorithm.id()
        uses_project_fits = self.values.boolean("USE_PROJECT_FIT")
        has_chosen = self.values.is_set("USE_PROJECT_FIT")
        self._unused_fits = ProjectFits() if has_chosen else project_fits
        if not uses_project_fits:
            project_fits = ProjectFits()
        self.fit = _read_fit(self.values, project_fits)
        self.transformers = TransformerFactory(
            context.transformContext(),
            allow_unshifted=self.values.boolean("ALLOW_BALLPARK"),
            log=self.log,
            fit=self.fit,
            project_fits=project_fits,
        )
        self.trusts_crs = self.values.boolean("TRUST_CRS")
        self.outputs = Outputs(algorithm, parameters, context, self.log, inputs.guard())
        self._readers = ExitStack()

    def __enter__(self) -> Job:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self._readers.close()
        try:
            if isinstance(error, OSError):
                self.outputs.explain(error)
            if error is None:
                self.progress.stop_if_cancelled()
                self._warn_of_unused_fit()
                self.outputs.commit(self.history())
                self._feedback.setProgress(100)
        finally:
            self.outputs.discard()

    def history(self) -> list[str]:
        """What the inputs had been through, and then what this run has done so far."""
        return [*self.inputs.history(), *history_of(self._algorithm_id, self.transformers.created)]

    def read_target(self) -> Target:
        """Where the results go, by the system parameters and the fit. The log names it."""
        if self.fit is not None and self.fit.ends_on_local_grid:
            self.log.inform(tr("The result is in the fit's local grid, and has no CRS."))
            return Target(Crs())
        return read_target(self.values, self._project_system, self.log)

    def read_datum(self) -> Datum:
        """The datum of an algorithm that takes DATUM without SYSTEM."""
        return read_datum(self.values, self._project_system, self.log)

    def reader(self, name: str = "INPUT", local: bool = False) -> BatchReader:
        """The layer of a parameter, ready to be read. ``local`` sets any CRS of its own aside."""
        return self.readers(name, local)[0]

    def readers(self, name: str, local: bool = False) -> list[BatchReader]:
        def is_local(crs: Crs) -> bool:
            return local or self.transformers.takes_as_local(crs)

        sources = self.inputs.sources(name, self.log, self.progress, is_local)
        made = [BatchReader(source, self.progress, self.log, self.trusts_crs) for source in sources]
        return [self._readers.enter_context(closing(reader)) for reader in made]

    def _warn_of_unused_fit(self) -> None:
        """A script or a model that predates the choice gets what it always got, but hears of it."""
        for transformer in self.transformers.created if self.fit is None else ():
            for unused in self._unused_fits.fits:
                if unused.joins(transformer.stated_source, transformer.stated_target):
                    self.log.warn(
                        advised(
                            tr("The project's fit “{name}” was not used.", name=unused.name),
                            tr(
                                "To use it, tick {setting}.",
                                setting=setting_name("USE_PROJECT_FIT"),
                            ),
                        )
                    )


def _read_fit(values: ParameterValues, project_fits: ProjectFits) -> ChosenFit | None:
    """The one fit that a run is given, in an algorithm that declares ``fit_parameters``.

    That is its file, or the project's fit for a local grid if a direction asks for it.
    """
    if not values.is_declared("FIT_DIRECTION"):
        return None
    direction = FitDirection(values.enum("FIT_DIRECTION"))
    if values.is_set("FIT"):
        return ChosenFit.given(values.path("FIT"), direction)
    if direction is not FitDirection.BY_DATUMS and len(project_fits.from_local_grid()) == 1:
        return replace(project_fits.from_local_grid()[0], direction=direction)
    return ChosenFit.given(None, direction)
