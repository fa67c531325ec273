"""QGIS with Processing and this checkout's plugin, inside a script."""

import atexit
import sys
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication

from .scratch import isolate


@cache
def start() -> tuple[QgsApplication, object]:
    """Start once, in a throw-away profile."""
    isolate()
    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(str(Path(application.pkgDataPath(), "python", "plugins")))
    from processing.core.Processing import Processing

    from ..plugin import TekDilimPlugin

    Processing.initialize()
    plugin = TekDilimPlugin(None)
    plugin.initProcessing()
    atexit.register(plugin.unload)
    return application, plugin
