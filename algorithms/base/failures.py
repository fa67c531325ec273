"""Features that could not be computed: counted, named in the log, and kept if the user asks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from qgis.core import QgsFeature

from ...core.arrays import Array
from ...core.i18n import tr
from ...core.listing import listed
from ...gis.run_log import RunLog

_NAMED = 1000  # ids; a longer log would freeze the dialog


class FailedFeatures:
    """The failed features of one layer."""

    def __init__(self, log: RunLog, layer: str) -> None:
        self._log, self._layer = log, layer
        self._ids: list[int] = []
        self.count = 0

    def note(self, features: Sequence[QgsFeature], failed: Array) -> list[QgsFeature]:
        """Count the marked features, and return them."""
        return self.add(list(compress(features, failed)) if failed.any() else [])

    def add(self, found: list[QgsFeature]) -> list[QgsFeature]:
        """Count these features, and return them."""
        self._ids += [feature.id() for feature in found[: _NAMED - len(self._ids)]]
        self.count += len(found)
        return found

    def report(self, explanation: str) -> None:
        """Tell the user, if there is anything to tell."""
        if self.count:
            ids = listed(self._ids, most=_NAMED, total=self.count)
            which = tr(
                "{count} feature(s) of {layer} failed. Feature ids: {ids}.",
                count=self.count,
                layer=self._layer,
                ids=ids,
            )
            self._log.report_failure(f"{which} {explanation}")

    def report_untransformed(self, consequence: str) -> None:
        """``report`` for features that could not be transformed."""
        cause = tr(
            "Their coordinates are not finite, or lie outside the domain of their CRS or of the "
            "system."
        )
        self.report(f"{cause} {consequence}")
