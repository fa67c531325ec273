"""``tekdilim:mergethreezones``: the example model, as an entry of our own toolbox.

The model's file has the steps and their wiring, in English. The provider cannot list that model
itself, since a model looks its steps up in the registry, which gets the provider only once it is
loaded. So this algorithm stands in for it, and reads the file when it is run.
"""

from __future__ import annotations

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingMultiStepFeedback,
    QgsProcessingParameterVectorLayer,
)

from ...core.i18n import tr
from ...gis.resources import RESOURCES
from ..base import parameters, unloading
from ..base.algorithm import Algorithm, Results

MODEL_FILE = RESOURCES / "models" / "merge_three_zones.model3"
_SYSTEM_INPUTS = ("SYSTEM", "DATUM", "TARGET_CRS", "USE_PROJECT_FIT")


class MergeThreeZones(Algorithm):
    key = "mergethreezones"

    def displayName(self) -> str:
        return tr("Merge three zones and reduce (example model)")

    def shortHelpString(self) -> str:
        return tr(
            "Merges line layers from three zones into one system, and adds each feature's length "
            "on the grid and on the ellipsoid.\n"
            "It is a model of two steps. To see how it is built, or to change a copy of it, choose "
            "“Open the example model” in Tek Dilim's menu."
        )

    def declare(self) -> list[parameters.Parameter]:
        labels = tr("First zone"), tr("Second zone"), tr("Third zone")
        zones = (
            QgsProcessingParameterVectorLayer(f"ZONE_{number}", label, [parameters.LINES])
            for number, label in enumerate(labels, 1)
        )
        return [
            *(parameters.with_help(zone, tr("A line layer, in its own CRS.")) for zone in zones),
            *(one for one in parameters.system() if one.name() in _SYSTEM_INPUTS),
            parameters.with_help(
                parameters.output(tr("Merged"), parameters.LINES),
                tr("The lines of all three layers in the system, each with its reduced lengths."),
            ),
        ]

    def model(self) -> QgsProcessingModelAlgorithm:
        """The model in the user's language, with this algorithm's inputs. It is tied to no file."""
        model = QgsProcessingModelAlgorithm()
        if not model.fromFile(str(MODEL_FILE)):
            raise QgsProcessingException(
                tr("The example model is missing. Install Tek Dilim again.")
            )
        model.setName(self.displayName())
        model.setHelpContent({"ALG_DESC": self.shortHelpString()})
        for parameter in self.parameterDefinitions():
            if not parameter.isDestination():
                model.updateModelParameter(parameter.clone())
        model.childAlgorithm("merge").setDescription(tr("Merge the zones"))
        last_step = model.childAlgorithm("reduce")
        last_step.setDescription(tr("Add reduced lengths"))
        (output,) = last_step.modelOutputs().values()
        output.setDescription(tr("Merged"))
        last_step.setModelOutputs({tr("Merged"): output})  # the key names the result's layer
        model.updateDestinationParameters()
        return model

    def prepareAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        unloading.refuse_if_retired(self)
        self._model = self.model()
        return True

    def processAlgorithm(
        self, parameters: Results, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Results:
        """There is no ``Job`` here, since each step has its own."""
        (output,) = (one.name() for one in self._model.destinationParameterDefinitions())
        given = {**parameters, output: parameters.get("OUTPUT")}
        feedback = feedback or QgsProcessingFeedback()
        steps_feedback = _ErrorKeeper(feedback)
        try:
            results, _ = self._model.run(given, context, steps_feedback, catchExceptions=False)
        except QgsProcessingException as error:
            causes = [str(error), *steps_feedback.errors[-1:]]
        else:
            return {"OUTPUT": results.get(output)}
        raise QgsProcessingException("\n".join(dict.fromkeys(causes)))


class _ErrorKeeper(QgsProcessingMultiStepFeedback):
    """Passes everything on. QGIS 3.22 only logs why a step stopped, and a script needs to know."""

    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        super().__init__(1, feedback)
        self.errors: list[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)
        super().reportError(error, fatalError)
