"""What messages call an algorithm's parameters: in its dialog, in a window, and in a script."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
)

from ..core.i18n import tr
from ..core.setting_names import SettingNames, quoted_label


class WindowFeedback(QgsProcessingFeedback):
    """The feedback of a run that one of our windows starts, with the words for its controls."""

    def __init__(self, controls: Mapping[str, str]) -> None:
        super().__init__()
        self.controls = controls


def names_for_run(
    algorithm: QgsProcessingAlgorithm, feedback: QgsProcessingFeedback | None
) -> SettingNames:
    """The names for whoever reads this feedback. Scripts, models and batches also get the id."""
    if isinstance(feedback, WindowFeedback):
        return names_in_window(feedback.controls, algorithm.name())
    is_dialog = feedback is not None and feedback.inherits("QgsProcessingAlgorithmDialogFeedback")

    def name(key: str) -> str | None:
        parameter = algorithm.parameterDefinition(key)
        if parameter is None:
            return None
        if is_dialog:
            return _in_dialog(parameter)
        return f"{quoted_label(parameter.description())} ({parameter.name()})"

    return name


def names_in_window(controls: Mapping[str, str], algorithm_key: str) -> SettingNames:
    """A window's own controls, by id. For any other setting, it points to the algorithm."""

    def name(key: str) -> str | None:
        if key in controls:
            return controls[key]
        algorithm = QgsApplication.processingRegistry().algorithmById(f"tekdilim:{algorithm_key}")
        parameter = algorithm.parameterDefinition(key) if algorithm else None
        if parameter is None:
            return None
        return tr(
            "{setting} in the algorithm “{algorithm}”",
            setting=_in_dialog(parameter),
            algorithm=algorithm.displayName(),
        )

    return name


def _in_dialog(parameter: QgsProcessingParameterDefinition) -> str:
    label = quoted_label(parameter.description())
    if parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced:
        return tr("{setting} under “Advanced Parameters”", setting=label)
    return label
