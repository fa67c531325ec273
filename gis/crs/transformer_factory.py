"""What all the transformers of one run have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from qgis.core import QgsCoordinateTransformContext

from ...core.fit.checks import FitError
from ...core.i18n import tr
from ..run_log import RunLog
from .fit_doubts import doubts_about
from .fits import ChosenFit, FitOperation, datum_name, lies_on
from .project_fits import ProjectFits
from .systems import Crs, is_local, name_of, unbound
from .transformer import Transformer


@dataclass(frozen=True)
class TransformerFactory:
    """Makes transformers that follow the project's transformations and write to the log.

    With a ``fit``, a transformer either goes through it or is refused. Without one, it goes
    through whichever of ``project_fits`` joins its two datums, if one does. Beside a fit no other
    datum shift is used: neither the project's, nor one that a CRS carries.
    """

    transforms: QgsCoordinateTransformContext
    allow_unshifted: bool
    log: RunLog
    fit: ChosenFit | None = None
    project_fits: ProjectFits = field(default_factory=ProjectFits)
    fit_is_optional: bool = False  # whether a layer already on the target's datum skips the fit
    advises: bool = True  # whether the log has room for better choices that the user could make
    created: list[Transformer] = field(default_factory=list)  # for the results' history

    def create(self, source: Crs, target: Crs) -> Transformer:
        fit = self.fit or self._project_fit(source, target)
        if fit is None:
            transformer = Transformer(
                source,
                target,
                self.transforms,
                allow_unshifted=self.allow_unshifted,
                log=self.log,
                advises=self.advises,
            )
        else:
            transformer = self._through(fit, source, target)
        self.created.append(transformer)
        return transformer

    def takes_as_local(self, crs: Crs) -> bool:
        """Whether an input with this CRS, or with none, is in the local grid of a fit."""
        return (self.fit or self.project_fits).takes_as_local(crs)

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

    def _project_fit(self, source: Crs, target: Crs) -> ChosenFit | None:
        found = self.project_fits.between(source, target)
        if found is None and target.isValid() and self.project_fits.takes_as_local(source):
            raise FitError(
                tr(
                    "The project's fit for a local grid leads to {datum}, but the target is {crs}. "
                    "Choose a target on {datum}. If the input is not in that grid, set its CRS.",
                    datum=datum_name(self.project_fits.from_local_grid()[0].fit.target),
                    crs=name_of(target),
                )
            )
        return found

    def _through(self, fit: ChosenFit, source: Crs, target: Crs) -> Transformer:
        if self.transforms.calculateCoordinateOperation(source, target):
            self.log.inform(tr("With a fit, the project's chosen transformation is not used."))
        source, target = unbound(source), unbound(target)
        skips_fit = self.fit_is_optional and _needs_no_fit(fit, source, target)
        step = None if skips_fit else FitOperation(fit, source, target, self.log)
        if step is not None and (warning := doubts_about(fit)):
            self.log.warn(warning)
        unchosen = QgsCoordinateTransformContext()
        return Transformer(source, target, unchosen, log=self.log, fit=step, advises=self.advises)


def _needs_no_fit(chosen: ChosenFit, source: Crs, target: Crs) -> bool:
    """Whether both are at one end of the fit. A fit within one datum is for every layer."""
    ends = chosen.fit.source, chosen.fit.target
    at_source = [lies_on(source, end) for end in ends]
    is_together = at_source == [lies_on(target, end) for end in ends]
    return is_together and sum(at_source) == 1 and not is_local(source)
