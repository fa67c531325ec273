"""QGIS with Processing and this checkout's plugin, inside a script."""

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication


@cache
def start() -> tuple[QgsApplication, object]:
    """Start once, in a throw-away profile."""
    folder = tempfile.mkdtemp(prefix="tekdilim-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ.update(QGIS_CUSTOM_CONFIG_PATH=folder, QT_QPA_PLATFORM="offscreen")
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
