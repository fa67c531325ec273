"""Given to ``qgis --code``: runs ``main(iface)`` of $DESKTOP_SCRIPT, then ends QGIS."""

import os
import runpy
import sys
import traceback
from typing import Any

from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface


def fail(*error: Any) -> None:
    """Any exception, even one in a slot, is a failure, and never a dialog that waits."""
    os.write(2, "".join(traceback.format_exception(*error)).encode())
    os._exit(1)


def start() -> None:
    runpy.run_path(os.environ["DESKTOP_SCRIPT"])["main"](iface)
    os._exit(0)


sys.excepthook = fail
QTimer.singleShot(500, start)
