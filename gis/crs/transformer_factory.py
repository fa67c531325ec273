"""What all the routes of one run have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from qgis.core import QgsCoordinateTransformContext

from ...core.fit.checks import FitError
from ...core.i18n import tr
from ..run_log import Notes
from .fits import ChosenFit, FitShift, lies_on
from .systems import Crs, is_local, unbound
from .transformer import Route


@dataclass(frozen=True)
class Router:
    """Makes routes that follow the project's transformations and write to the log.

    With a ``fit``, a route either goes through it or is refused. No other datum shift is used:
    neither the project's, nor one that a CRS carries.
    """

    transforms: QgsCoordinateTransformContext
    allow_unshifted: bool
    notes: Notes
    fit: ChosenFit | None = None
    spares_arrived: bool = False  # whether a source on the target's datum may pass the fit by

    def __call__(self, source: Crs, target: Crs) -> Route:
        if self.fit is None:
            return Route(
                source,
                target,
                self.transforms,
                allow_unshifted=self.allow_unshifted,
                notes=self.notes,
                advises=True,
            )
        if self.transforms.calculateCoordinateOperation(source, target):
            self.notes.inform(tr("With a fit, the project's chosen transformation is not used."))
        source, target = unbound(source), unbound(target)
        is_spared = self.spares_arrived and _has_arrived(self.fit, source, target)
        step = None if is_spared else FitShift(self.fit, source, target, self.notes)
        unchosen = QgsCoordinateTransformContext()
        return Route(source, target, unchosen, notes=self.notes, fit=step, advises=True)

    def among(self, sources: Sequence[tuple[str, Crs]], target: Crs) -> Router:
        """For several named layers, of which only some need the fit. It refuses at once."""
        if self.fit is None:
            return self
        waiting = [one for one in sources if not _has_arrived(self.fit, one[1], target)]
        for name, crs in waiting or sources:
            try:
                self.fit.is_backward(crs, target)
            except FitError as error:
                raise FitError(f"{name}: {error}") from None
        return replace(self, spares_arrived=True)


def _has_arrived(chosen: ChosenFit, source: Crs, target: Crs) -> bool:
    """Whether both are at one end of the fit. A fit within one datum is for every layer."""
    ends = chosen.fit.source, chosen.fit.target
    at_source = [lies_on(source, end) for end in ends]
    is_together = at_source == [lies_on(target, end) for end in ends]
    return is_together and sum(at_source) == 1 and not is_local(source)
