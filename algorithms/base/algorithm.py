"""The base of every algorithm."""

from __future__ import annotations

from contextlib import suppress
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
from ...core.setting_names import naming_settings
from ...gis.parameter_names import names_for_run
from ...gis.resources import icon
from ...gis.threads import in_main_thread
from . import unloading
from .dialog_defaults import dialog_defaults, normalized, remember
from .parameters import make_required
from .tags import search_tags

if TYPE_CHECKING:
    from .job import Job

Results = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives ``key``, ``section``, ``displayName``, help, ``declare`` and ``work``."""

    key = ""  # the id that scripts and models use, so it never changes
    section = "convert"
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
            "choose": tr("Compare and design"),
        }[self.section]

    def tags(self) -> list[str]:
        return search_tags(self.key)

    def icon(self) -> QIcon:
        return icon("tekdilim")

    def helpUrl(self) -> str:
        from ...gis.manual import help_url

        return help_url(f"reference/algorithms/{self.key}")

    def createInstance(self) -> Algorithm:
        copy = type(self)()
        copy._is_copy = True
        unloading.track(copy)
        return copy

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        """Each dialog makes a new copy, which starts on the project's system if there is one."""
        may_be_shown = self._is_copy and in_main_thread() and not unloading.is_retired(self)
        defaults = dialog_defaults(QgsProject.instance()) if may_be_shown else {}
        for parameter in self.declare():
            if parameter.name() in defaults:
                parameter.setGuiDefaultValueOverride(defaults[parameter.name()])
            self.addParameter(parameter)

    def createCustomParametersWidget(self, parent: Any = None) -> None:
        """Processing asks this of a dialog's own copy, and then builds its usual dialog."""
        self._is_in_dialog = True
        for parameter in self.parameterDefinitions():
            make_required(parameter)

    def preprocessParameters(self, parameters: Results) -> Results:
        """Processing passes a dialog's or a batch row's values through this."""
        remember(parameters)
        return normalized(parameters)

    def checkParameterValues(
        self, parameters: Results, context: QgsProcessingContext
    ) -> tuple[bool, str]:
        may_be_local = any(map(parameters.get, ("FIT", "USE_PROJECT_FIT", "KEEP_LOCAL")))
        if may_be_local and not parameters.get("SOURCE_CRS"):
            # A file in the local grid of a fit has no CRS to give. ``work`` stops for any other.
            parameters = {**parameters, "SOURCE_CRS": "EPSG:4326"}
        if self._is_in_dialog:  # a script may mean it, and is only warned
            from .target import implausible_scale

            if problem := implausible_scale(parameters.get("K_0")):
                return False, problem
        return super().checkParameterValues(parameters, context)

    def prepareAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        """Take hold of the input layers and the project's system while still in their thread."""
        unloading.refuse_if_retired(self)
        from ...gis.crs.project_fits import ProjectFits
        from ...gis.run_log import RunLog
        from .inputs import Inputs
        from .target import ProjectSystem, read_target
        from .values import ParameterValues

        with naming_settings(names_for_run(self, feedback)):
            self._inputs = Inputs(self, parameters, context)
        self._project_system = ProjectSystem.of(context.project())
        self._project_fits = ProjectFits.of(context.project())
        if self.parameterDefinition("SYSTEM") is not None:
            # This puts the target CRS into QGIS's cache from a thread that outlives any worker.
            with suppress(TekDilimError):  # the run reports it
                unheard = RunLog()
                values = ParameterValues(self, parameters, context, unheard)
                read_target(values, self._project_system, unheard)
        return True

    def processAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        feedback = feedback or QgsProcessingFeedback()
        try:
            with unloading.running(feedback), naming_settings(names_for_run(self, feedback)):
                return self._run(parameters, context, feedback)
        except TekDilimError as error:
            message = str(error)
        except MemoryError:
            message = tr(
                "The computer ran out of memory. Write to a file, divide the sides less finely, "
                "or split the largest features."
            )
        # QGIS never frees this exception. Raised out here, it keeps no layer or file open.
        raise QgsProcessingException(message)

    def _run(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        from .job import Job

        inputs = self.__dict__.pop("_inputs")  # so that no layer is held once the run is over
        with Job(
            self, parameters, context, feedback, inputs, self._project_system, self._project_fits
        ) as job:
            results = self.work(job) or {}
        return {**job.outputs.results, **results}
