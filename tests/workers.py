"""Letting QGIS's idle worker threads reach their timeout sooner than after 30 seconds."""

from events import wait_until
from qgis.PyQt.QtTest import QTest

from tekdilim.gis.threads import thread_pools

TIMEOUT = 30  # milliseconds


def shorten_idle_timeout():
    """Call it before the plugin loads."""
    for pool in thread_pools():
        pool.setExpiryTimeout(TIMEOUT)


def outwait_idle_timeout():
    """After this, every worker would have ended, had the plugin not kept it alive."""
    wait_until(lambda: not any(pool.activeThreadCount() for pool in thread_pools()))
    QTest.qWait(5 * TIMEOUT)
