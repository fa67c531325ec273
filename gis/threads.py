"""Keeps QGIS's worker threads alive, so that the CRSs built in them stay whole.

QGIS caches every CRS that it builds, and hands out copies that share one PROJ object. When a
thread ends, QGIS blanks each cached CRS that was built there, and with it every copy. A pool ends
its threads after 30 idle seconds. ``docs/developers/architecture.md`` has a reproducer.
"""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QThread, QThreadPool

_NEVER = -1


def thread_pools() -> list[QThreadPool]:
    """The pools that draw maps and run tasks. In QGIS 3.22 one pool does both."""
    pools = [QThreadPool.globalInstance()]
    manager = QgsApplication.taskManager()
    if hasattr(manager, "threadPool"):
        pools.append(manager.threadPool())
    return pools


def keep_workers_alive() -> None:
    """Let idle workers wait for ever. It is never undone, since layers outlive the plugin."""
    for pool in thread_pools():
        pool.setExpiryTimeout(_NEVER)


def in_main_thread() -> bool:
    return QThread.currentThread() == QCoreApplication.instance().thread()
