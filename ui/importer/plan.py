"""How a list will move and how well, found by moving the preview's points as the import would."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsProject

from ...core.arrays import Array
from ...core.i18n import tr
from ...core.listing import listed
from ...core.pointlists.reader import ListPoint
from ...gis.crs.datum_operations import DatumOperation, least_accurate
from ...gis.crs.fits import ChosenFit
from ...gis.crs.operation_preview import project_transformers
from ...gis.crs.systems import Crs, name_of
from ...gis.crs.transformer import Transformer
from ...gis.pointlists.list_transformer import ListTransformer
from ...gis.run_log import RunLog
from .fit_box import FitChoice


@dataclass(frozen=True)
class ImportPlan:
    """An invalid CRS at either end is a local grid."""

    source: Crs
    target: Crs
    fit: FitChoice
    trusted: bool
    transformers: list[Transformer]  # one for each zone of the list
    coordinates: Array  # rows of east and north, in the target
    bad: dict[int, str]  # why points cannot move, by line
    warnings: list[str]

    @property
    def operation(self) -> DatumOperation | None:
        """The datum operation that limits the result; None if no point goes through one."""
        operations = [one for transformer in self.transformers for one in transformer.operations]
        return least_accurate(operations) if operations else None

    @property
    def is_coarse(self) -> bool:
        """Whether the datum changes, and not by a fit."""
        return self.operation is not None and self.operation.is_coarse

    @property
    def is_sound(self) -> bool:
        """Whether the points move exactly or by a fit, with nothing to warn of."""
        return not (self.is_coarse or self.warnings)

    def summary(self) -> str:
        if not self.target.isValid():
            return tr("The points keep their local coordinates, and get no CRS.")
        sources = [transformer.stated_source for transformer in self.transformers] or [self.source]
        if all(source == self.target for source in sources):
            return tr("The points keep their coordinates, in {crs}.", crs=name_of(self.target))
        names = [name_of(one) if one.isValid() else tr("local grid") for one in sources]
        way = f"{listed(names, most=3)} → {name_of(self.target)}"
        return f"{way}: {self.operation.briefly()}." if self.operation else way

    def parameters(self) -> dict[str, Any]:
        """Those of ``importpoints`` that say where the points are and where they go."""
        if not self.target.isValid():
            return {"KEEP_LOCAL": True}
        parameters = {
            "TARGET_CRS": self.target,
            "USE_PROJECT_FIT": self.fit.uses_project_fit,
            "TRUST_CRS": self.trusted,
        }
        if self.source.isValid():
            parameters["SOURCE_CRS"] = self.source
        if self.fit.path is not None:
            parameters["FIT"] = str(self.fit.path)
        return parameters


def plan_move(
    points: list[ListPoint], source: Crs, target: Crs, fit: FitChoice, trusted: bool
) -> ImportPlan:
    """Raises what would stop the import. A local grid that no fit places stays as it is."""
    log = RunLog()
    transformers = replace(
        project_transformers(QgsProject.instance(), log, fit.uses_project_fit),
        fit=ChosenFit.given(fit.path),
    )
    if not source.isValid() and fit.path is None and not transformers.takes_as_local(source):
        target = source
    list_transformer = ListTransformer(
        source, target, transformers, log=log, trusted=trusted, reads_prefixes=True
    )
    coordinates, reasons = list_transformer.place(points)
    return ImportPlan(
        source=source,
        target=target,
        fit=fit,
        trusted=trusted,
        transformers=transformers.created,
        coordinates=coordinates.T[[index not in reasons for index in range(len(points))]],
        bad={points[index].row.line: reason for index, reason in reasons.items()},
        warnings=log.warnings,
    )


def plan_keeping_crs(points: list[ListPoint], source: Crs, trusted: bool) -> ImportPlan:
    """The list in its own CRS. If all its rows name one zone, that is its CRS."""
    no_fit = FitChoice(uses_project_fit=False)
    plan = plan_move(points, source, source, no_fit, trusted)
    if len(plan.transformers) == 1 and plan.transformers[0].stated_source != source:
        return plan_move(points, source, plan.transformers[0].stated_source, no_fit, trusted)
    return plan
