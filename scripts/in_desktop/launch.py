"""Given to ``qgis --code``: runs ``main(iface)`` of $DESKTOP_SCRIPT, then ends QGIS."""

import faulthandler
import os
import runpy
import sys
import traceback
from typing import Any

from qgis import utils
from qgis.PyQt.QtCore import QTimer


def fail(*error: Any) -> None:
    """Any exception, even one in a slot, is a failure, and never a dialog that waits."""
    os.write(2, "".join(traceback.format_exception(*error)).encode())
    os._exit(1)


def start() -> None:
    runpy.run_path(os.environ["DESKTOP_SCRIPT"])["main"](utils.iface)
    os._exit(0)


sys.excepthook = fail
utils.showException = lambda *error, **_: fail(*error[:3])  # from loading or unloading a plugin
faulthandler.dump_traceback_later(200, file=2)  # shows where it hangs, before the time runs out
QTimer.singleShot(500, start)
