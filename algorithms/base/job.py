"""One run of an algorithm."""

from __future__ import annotations

from contextlib import ExitStack, closing
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingFeedback

from ...core.datum import Datum
from ...core.i18n import tr
from ...gis.crs.fits import ChosenFit
from ...gis.crs.systems import Crs
from ...gis.crs.transformer_factory import Router
from ...gis.progress import Progress
from ...gis.reading.batch_reader import Feed
from ...gis.run_log import Notes
from ...gis.writing.outputs import Outputs
from .heights import HeightParameters
from .inputs import Inputs
from .target import ProjectSystem, Target, read_datum, read_target
from .values import Values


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
    ) -> None:
        self.inputs, self._project_system, self._feedback = inputs, project_system, feedback
        self.notes = Notes(feedback.pushInfo, feedback.pushWarning, feedback.reportError)
        self.progress = Progress(feedback, inputs.feature_count())
        self.values = Values(algorithm, parameters, context, self.notes)
        self.heights = HeightParameters(self.values, self.notes)
        self.fit = _read_fit(self.values)
        self.router = Router(
            context.transformContext(),
            allow_unshifted=self.values.switch("ALLOW_BALLPARK"),
            notes=self.notes,
            fit=self.fit,
        )
        self.trusts_crs = self.values.switch("TRUST_CRS")
        self.outputs = Outputs(algorithm, parameters, context, self.notes, inputs.claims())
        self._feeds = ExitStack()

    def __enter__(self) -> Job:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self._feeds.close()
        try:
            if isinstance(error, OSError):
                self.outputs.explain(error)
            if error is None:
                self.progress.stop_if_cancelled()
                self.outputs.commit()
                self._feedback.setProgress(100)
        finally:
            self.outputs.discard()

    def read_target(self) -> Target:
        """Where the results go, by the system parameters and the fit. The log names it."""
        if self.fit is not None and self.fit.ends_on_local_grid:
            self.notes.inform(tr("The result is in the fit's local grid, and has no CRS."))
            return Target(Crs())
        return read_target(self.values, self._project_system, self.notes)

    def read_datum(self) -> Datum:
        """The datum of an algorithm that takes DATUM without SYSTEM."""
        return read_datum(self.values, self._project_system, self.notes)

    def feed(self, name: str = "INPUT", local: bool = False) -> Feed:
        """The layer of a parameter, ready to be read. ``local`` sets any CRS of its own aside."""
        return self.feeds(name, local)[0]

    def feeds(self, name: str, local: bool = False) -> list[Feed]:
        def is_local(crs: Crs) -> bool:
            return local or (self.fit is not None and self.fit.takes_as_local(crs))

        sources = self.inputs.sources(name, self.notes, self.progress, is_local)
        made = [Feed(source, self.progress, self.notes, self.trusts_crs) for source in sources]
        return [self._feeds.enter_context(closing(feed)) for feed in made]


def _read_fit(values: Values) -> ChosenFit | None:
    """What replaces the datum shift, in an algorithm that declares ``fit_parameters``."""
    if not values.is_declared("FIT_DIRECTION"):
        return None
    path = values.path("FIT") if values.is_set("FIT") else None
    return ChosenFit.given(path, values.choice("FIT_DIRECTION"))
