"""The base of every algorithm."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProject,
)
from qgis.PyQt.QtGui import QIcon

from ...core.errors import TekDilimError
from ...core.i18n import tr
from ...gis.resources import icon
from ...gis.threads import in_main_thread
from .parameters import insist
from .starting import disagreement, odd_scale, project_system, reconciled, starting_values

if TYPE_CHECKING:
    from .job import Job

Results = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives ``key``, ``section``, ``displayName``, help, ``declare`` and ``work``."""

    key = ""  # the id that scripts and models use, so it never changes
    section = "convert"
    page = "algorithms"  # of the manual, perhaps with a heading: "reductions#areas"
    _is_copy = False  # the provider's own instance outlives projects, and no dialog shows it
    _is_in_dialog = False

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        """The parameters, in the dialog's order."""
        raise NotImplementedError

    def work(self, job: Job) -> Results | None:
        """Do the work. What is opened through ``job.outputs`` joins the results by itself."""
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def groupId(self) -> str:
        return self.section

    def group(self) -> str:
        return {
            "convert": tr("Convert"),
            "reduce": tr("Measure and reduce"),
            "survey": tr("Survey"),
            "choose": tr("Choose a system"),
        }[self.section]

    def icon(self) -> QIcon:
        return icon("tekdilim")

    def helpUrl(self) -> str:
        from ..manual.pages import help_url

        return help_url(self.page)

    def createInstance(self) -> Algorithm:
        copy = type(self)()
        copy._is_copy = True
        return copy

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        """Each dialog makes a new copy, which starts on the project's system of that moment."""
        may_be_shown = self._is_copy and in_main_thread()
        self._start = starting_values(QgsProject.instance()) if may_be_shown else {}
        for parameter in self.declare():
            if parameter.name() in self._start:
                parameter.setGuiDefaultValueOverride(self._start[parameter.name()])
            self.addParameter(parameter)

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """Processing asks this of a dialog's own copy, and then builds its usual dialog."""
        self._is_in_dialog = True
        for parameter in self.parameterDefinitions():
            insist(parameter)

    def preprocessParameters(self, parameters: Results) -> Results:
        """Processing passes a dialog's or a batch row's values through this."""
        return reconciled(parameters, self._start)

    def checkParameterValues(
        self, parameters: Results, context: QgsProcessingContext
    ) -> tuple[bool, str]:
        if parameters.get("FIT") and not parameters.get("SOURCE_CRS"):
            # A file in the local grid of a fit has no CRS to give. ``work`` stops for any other.
            parameters = {**parameters, "SOURCE_CRS": "EPSG:4326"}
        problem = disagreement(parameters)
        if self._is_in_dialog:  # a script may mean it, and is only warned
            problem = problem or odd_scale(parameters.get("K_0"))
        return (False, problem) if problem else super().checkParameterValues(parameters, context)

    def prepareAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Take hold of the input layers while still in their own thread."""
        from .inputs import Inputs

        self._inputs = Inputs(self, parameters, context)
        self._project_system = project_system(context.project())
        return True

    def processAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        try:
            return self._run(parameters, context, feedback or QgsProcessingFeedback())
        except TekDilimError as error:
            message = str(error)
        except MemoryError:
            message = tr(
                "The computer ran out of memory. Write to a file, allow longer sides, or split the "
                "largest features."
            )
        # QGIS never frees this exception. Raised out here, it keeps no layer or file open.
        raise QgsProcessingException(message)

    def _run(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        from .job import Job

        if problem := disagreement(parameters):  # batch rows and models are not checked first
            raise TekDilimError(problem)
        with Job(self, parameters, context, feedback, self.__dict__.pop("_inputs")) as job:
            job.values.project_system = self._project_system
            results = self.work(job) or {}
        return {**job.outputs.results, **results}
