"""What all the transformers of one run have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from qgis.core import QgsCoordinateTransformContext

from ...core.fit.checks import FitError
from ...core.i18n import tr
from ..run_log import RunLog
from .fits import ChosenFit, FitOperation, lies_on
from .systems import Crs, is_local, unbound
from .transformer import Transformer


@dataclass(frozen=True)
class TransformerFactory:
    """Makes transformers that follow the project's transformations and write to the log.

    With a ``fit``, a transformer either goes through it or is refused. No other datum shift is
    used: neither the project's, nor one that a CRS carries.
    """

    transforms: QgsCoordinateTransformContext
    allow_unshifted: bool
    log: RunLog
    fit: ChosenFit | None = None
    fit_is_optional: bool = False  # whether a layer already on the target's datum skips the fit

    def create(self, source: Crs, target: Crs) -> Transformer:
        if self.fit is None:
            return Transformer(
                source,
                target,
                self.transforms,
                allow_unshifted=self.allow_unshifted,
                log=self.log,
                advises=True,
            )
        if self.transforms.calculateCoordinateOperation(source, target):
            self.log.inform(tr("With a fit, the project's chosen transformation is not used."))
        source, target = unbound(source), unbound(target)
        skips_fit = self.fit_is_optional and _needs_no_fit(self.fit, source, target)
        step = None if skips_fit else FitOperation(self.fit, source, target, self.log)
        unchosen = QgsCoordinateTransformContext()
        return Transformer(source, target, unchosen, log=self.log, fit=step, advises=True)

    def for_layers(self, sources: Sequence[tuple[str, Crs]], target: Crs) -> TransformerFactory:
        """For several named layers, of which only some need the fit. It refuses at once."""
        if self.fit is None:
            return self
        to_be_fitted = [one for one in sources if not _needs_no_fit(self.fit, one[1], target)]
        for name, crs in to_be_fitted or sources:
            try:
                self.fit.is_backward(crs, target)
            except FitError as error:
                raise FitError(f"{name}: {error}") from None
        return replace(self, fit_is_optional=True)


def _needs_no_fit(chosen: ChosenFit, source: Crs, target: Crs) -> bool:
    """Whether both are at one end of the fit. A fit within one datum is for every layer."""
    ends = chosen.fit.source, chosen.fit.target
    at_source = [lies_on(source, end) for end in ends]
    is_together = at_source == [lies_on(target, end) for end in ends]
    return is_together and sum(at_source) == 1 and not is_local(source)
