"""How data would move into a CRS, told before it is moved."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from qgis.core import QgsProject

from ...core.arrays import Numbers
from ...core.errors import TekDilimError
from ...core.i18n import tr
from ..run_log import RunLog
from .datum_operations import DatumOperation, least_accurate
from .project_fits import ProjectFits
from .systems import Crs, name_of
from .transformer_factory import TransformerFactory


class OperationPreview(NamedTuple):
    operation: DatumOperation
    warnings: list[str]


def project_transformers(
    project: QgsProject, log: RunLog, use_fits: bool = True
) -> TransformerFactory:
    """Transformers for a window, which go as a dialog's run would."""
    return TransformerFactory(
        project.transformContext(),
        allow_unshifted=False,
        log=log,
        project_fits=ProjectFits.of(project) if use_fits else ProjectFits(),
    )


def describe_operation(
    project: QgsProject, source: Crs, target: Crs, x: Numbers, y: Numbers, use_fits: bool = True
) -> OperationPreview:
    """The datum operation that some points would take. It raises what would stop their run.

    QGIS picks an operation by where the points lie, so give a few that span the data.
    """
    log = RunLog()
    transformer = project_transformers(project, log, use_fits).create(source, target)
    east, _ = transformer(x, y)
    if not (np.isfinite(east).any() and transformer.operations):
        raise TekDilimError(
            tr(
                "The coordinates cannot be moved from {source} to {target}. Check their CRS.",
                source=name_of(source),
                target=name_of(target),
            )
        )
    return OperationPreview(least_accurate(transformer.operations), log.warnings)
