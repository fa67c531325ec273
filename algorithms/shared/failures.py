"""Features that could not be computed: counted, named in the log, and kept if the user asks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from typing import TYPE_CHECKING

from qgis.core import QgsFeature

from ...core.i18n import tr

if TYPE_CHECKING:
    from ...core.arrays import Array
    from .job import Job

_NAMED = 1000  # ids; a longer log would freeze the dialog


class Failures:
    """The failed features of one layer."""

    def __init__(self, job: Job, layer: str) -> None:
        self._job, self._layer = job, layer
        self._ids: list[int] = []
        self.count = 0

    def note(self, features: Sequence[QgsFeature], failed: Array) -> list[QgsFeature]:
        """Count the marked features, and return them."""
        found = list(compress(features, failed)) if failed.any() else []
        self._ids += [feature.id() for feature in found[: _NAMED - len(self._ids)]]
        self.count += len(found)
        return found

    def report(self, consequence: str) -> None:
        """Tell the user, if there is anything to tell."""
        if not self.count:
            return
        ids = ", ".join(map(str, self._ids)) + (" …" if self.count > _NAMED else "")
        problem = tr(
            "{count} feature(s) of {layer} have coordinates that are not finite, or lie outside "
            "the domain of their CRS or of the system. Feature ids: {ids}.",
            count=self.count,
            layer=self._layer,
            ids=ids,
        )
        self._job.feedback.reportError(f"{problem} {consequence}")
