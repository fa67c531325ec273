"""Makes the copies of our algorithms harmless when the plugin is unloaded.

Dialogs, models, tasks and scripts each hold a copy of an algorithm, with a bare pointer to its
provider. QGIS deletes the provider when the plugin goes, and crashes when such a copy next runs.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakSet

from qgis.core import (
    QgsFeedback,
    QgsProcessingAlgorithm,
    QgsProcessingException,
    QgsProcessingProvider,
)
from qgis.PyQt import sip

from ...core.i18n import tr
from ...gis.threads import in_main_thread

_PATIENCE = 60  # seconds for the cancelled runs to end

_lock = threading.Condition()
_copies: WeakSet[QgsProcessingAlgorithm] = WeakSet()
_runs: dict[QgsFeedback, bool] = {}  # whether each is in a worker


class UnloadedProvider(QgsProcessingProvider):
    """Takes the deleted provider's place. It is never registered, and lives as long as QGIS."""

    def id(self) -> str:
        return "tekdilim"

    def name(self) -> str:
        return "Tek Dilim"

    def loadAlgorithms(self) -> None:
        """It offers none."""


def track(copy: QgsProcessingAlgorithm) -> None:
    with _lock:
        _copies.add(copy)


def is_retired(copy: QgsProcessingAlgorithm) -> bool:
    """Whether a copy's plugin is gone. It must then import nothing more."""
    return isinstance(copy.provider(), UnloadedProvider)


def refuse_if_retired(copy: QgsProcessingAlgorithm) -> None:
    if is_retired(copy):
        raise QgsProcessingException(
            tr("Tek Dilim has been turned off or upgraded. Open the algorithm again.")
        )


@contextmanager
def running(feedback: QgsFeedback) -> Iterator[None]:
    """Marks a run, so that unloading can cancel it."""
    with _lock:
        _runs[feedback] = not in_main_thread()
    try:
        yield
    finally:
        with _lock:
            _runs.pop(feedback, None)
            _lock.notify_all()


def retire_copies() -> None:
    """Cancel the runs, wait for those in workers, and hand every copy to a stand-in provider."""
    with _lock:
        living = [copy for copy in _copies if not sip.isdeleted(copy)]
        _copies.clear()
        if living:
            stand_in = UnloadedProvider()
            sip.transferto(stand_in, stand_in)  # owning itself, it outlives this module
            for copy in living:
                copy.setProvider(stand_in)
        for feedback in _runs:
            feedback.cancel()
        _lock.wait_for(lambda: not any(_runs.values()), _PATIENCE)
