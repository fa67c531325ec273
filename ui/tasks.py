"""Our algorithms in the background, for the buttons that call them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProject,
)
from qgis.gui import QgsMessageBar
from qgis.PyQt.QtCore import QTimer

from ..core.i18n import tr
from ..gis.parameter_names import WindowFeedback
from .widgets import announce

Done = Callable[[dict[str, Any], QgsProcessingContext, list[str]], None]


class _Log(WindowFeedback):
    def __init__(self, controls: Mapping[str, str]) -> None:
        super().__init__(controls)
        self.information: list[str] = []
        self.problems: list[str] = []

    def pushInfo(self, text: str) -> None:
        self.information.append(text)

    def pushWarning(self, text: str) -> None:
        self.problems.append(text)

    def reportError(self, text: str, _fatal: bool = False) -> None:
        self.problems.append(text)


class Outcome(NamedTuple):
    succeeded: bool
    results: dict[str, Any]
    context: QgsProcessingContext
    information: list[str]
    problems: list[str]  # warnings and errors; never empty if it did not succeed


class Tasks:
    """Holds what each running task needs. ``bar`` is where ``start`` shows a task's problems.

    ``controls`` is what messages call the window's controls, by their parameters' ids.
    """

    def __init__(
        self, bar: Callable[[], QgsMessageBar], controls: Mapping[str, str] | None = None
    ) -> None:
        self._bar, self._controls = bar, controls or {}
        self.running: dict[QgsProcessingAlgRunnerTask, tuple[QgsProcessingContext, _Log]] = {}

    def start(self, algorithm: str, parameters: dict[str, Any], done: Done) -> None:
        """``done`` gets the results, the context and the log, if the algorithm succeeds."""

        def finish(outcome: Outcome) -> None:
            if outcome.succeeded:
                done(outcome.results, outcome.context, outcome.information)
            level = Qgis.MessageLevel.Warning if outcome.succeeded else Qgis.MessageLevel.Critical
            for problem in outcome.problems:
                announce(self._bar(), problem, level)

        self.run(algorithm, parameters, finish)

    def run(
        self, algorithm: str, parameters: dict[str, Any], finish: Callable[[Outcome], None]
    ) -> QgsProcessingAlgRunnerTask:
        """``finish`` gets the outcome, good or bad, and nothing is shown.

        Give a project's layers by id: a task keeps a bare pointer, and the user may remove them.
        """
        context, log = QgsProcessingContext(), _Log(self._controls)
        context.setProject(QgsProject.instance())
        found = QgsApplication.processingRegistry().algorithmById(f"tekdilim:{algorithm}")
        task = QgsProcessingAlgRunnerTask(found, parameters, context, log)

        def end(succeeded: bool = False, results: dict[str, Any] | None = None) -> None:
            if self.running.pop(task, None) is None:
                return
            if not (succeeded or log.problems):
                log.problems.append(tr("Cancelled. No output was kept."))
            finish(Outcome(succeeded, results or {}, context, log.information, log.problems))

        self.running[task] = context, log
        task.executed.connect(end)
        if task.isCanceled():  # it could not be prepared, so it will never run
            QTimer.singleShot(0, end)
        else:
            QgsApplication.taskManager().addTask(task)
        return task

    def stop(self) -> None:
        """Cancel everything, and wait. No task reports after this."""
        stopped, self.running = self.running, {}
        for task in stopped:
            task.cancel()
        for task in stopped:
            task.waitForFinished()
