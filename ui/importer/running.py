"""Running ``importpoints`` so that Processing's history can repeat it."""

from __future__ import annotations

import hashlib
from importlib import import_module
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingContext
from qgis.gui import QgsGui

from ...core.i18n import tr
from ...core.tables.text import TableError

ALGORITHM_ID = "tekdilim:importpoints"


def save_pasted(text: str, folder: Path) -> Path:
    """Pasted text as a file, since that is what the algorithm reads."""
    content = text.encode("utf-8", "replace")
    path = folder / f"list-{hashlib.sha256(content).hexdigest()[:12]}.txt"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        problem = tr("Could not keep the pasted list in {path}. Save it as a file.", path=folder)
        raise TableError(problem) from error
    return path


def pasted_lists_folder() -> Path:
    """Where imported pastes are kept, so that the history finds them in a later session."""
    return Path(QgsApplication.qgisSettingsDirPath(), "tekdilim", "pasted")


def add_to_history(parameters: dict[str, Any]) -> None:
    """Write the entry that Processing's own dialog would."""
    algorithm = QgsApplication.processingRegistry().algorithmById(ALGORITHM_ID)
    context = QgsProcessingContext()
    command = algorithm.asPythonCommand(parameters, context)
    if hasattr(QgsGui, "historyProviderRegistry"):
        details = {"python_command": command, "algorithm_id": ALGORITHM_ID}
        details["parameters"] = algorithm.asMap(parameters, context)
        QgsGui.historyProviderRegistry().addEntry("processing", details)
    else:  # before QGIS 3.24, the history is a file of the Processing plugin's
        import_module("processing.core.ProcessingLog").ProcessingLog.addToLog(command)
