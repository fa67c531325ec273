"""Given to ``qgis --code``: runs ``main(iface)`` of $DESKTOP_SCRIPT, then ends QGIS.

A ``main`` that is a generator is resumed by a timer, also while a modal dialog is open.
"""

import faulthandler
import os
import runpy
import sys
import traceback
from collections import deque
from collections.abc import Iterator
from typing import Any

from qgis import utils
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QLabel

_PATIENCE = 30  # seconds
waiting: deque[object] = deque(maxlen=_PATIENCE)


def fail(*error: Any) -> None:
    """Any exception, even one in a slot, is a failure, and never a dialog that waits."""
    os.write(2, "".join(traceback.format_exception(*error)).encode())
    if "SHOTS" in os.environ:
        QApplication.primaryScreen().grabWindow(0).save(f"{os.environ['SHOTS']}/failure.png")
    os._exit(1)


def refuse_waiting_dialog() -> None:
    """A question that nobody answers would hold the run until its time is out."""
    dialog = QApplication.activeModalWidget()
    waiting.append(dialog)
    if dialog is not None and list(waiting) == [dialog] * _PATIENCE:
        texts = [dialog.windowTitle(), *(label.text() for label in dialog.findChildren(QLabel))]
        fail(RuntimeError, RuntimeError(f"A dialog is waiting: {texts}"), None)


def start() -> None:
    if "WINDOW_MANAGER" in os.environ:
        utils.iface.mainWindow().showMaximized()
    else:
        utils.iface.mainWindow().setGeometry(QApplication.primaryScreen().geometry())
    resume(runpy.run_path(os.environ["DESKTOP_SCRIPT"])["main"](utils.iface) or iter(()))


def resume(steps: Iterator[None]) -> None:
    try:
        next(steps)
    except StopIteration:
        os._exit(0)
    QTimer.singleShot(20, lambda: resume(steps))


sys.excepthook = fail
utils.showException = lambda *error, **_: fail(*error[:3])  # from loading or unloading a plugin
faulthandler.enable(file=2)  # shows the line of a crash
faulthandler.dump_traceback_later(340, file=2)  # shows where it hangs, before the time runs out
watch = QTimer(interval=1000, timeout=refuse_waiting_dialog)
watch.start()
QTimer.singleShot(500, start)
