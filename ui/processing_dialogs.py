"""Processing's own dialogs, where they show one of our algorithms."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingModelAlgorithm
from qgis.PyQt.QtWidgets import QApplication


def close_processing_dialogs() -> None:
    """Close each dialog and batch dialog that would run an algorithm of ours, also as a step."""
    for widget in QApplication.allWidgets():
        # Told by its methods, since QGIS 4.2 renames the class and can dock it.
        is_dialog = hasattr(widget, "runButton") and hasattr(widget, "algorithm")
        if is_dialog and widget.isVisible() and _runs_ours(widget.algorithm()):
            widget.close()


def _runs_ours(algorithm: Any) -> bool:
    if algorithm is None:
        return False
    if isinstance(algorithm, QgsProcessingModelAlgorithm):
        steps = algorithm.childAlgorithms().values()
        return any(_runs_ours(step.algorithm()) for step in steps)
    return algorithm.id().startswith("tekdilim:")
