"""The parameters that put a fit in place of the datum shift.

Declaring them is all that an algorithm does: the job's transformers, its target and its readers
then follow the fit.
"""

from __future__ import annotations

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterFile

from ...core.fit.labels import fit_file_filter
from ...core.i18n import tr
from .parameters import Parameter, advanced, with_help


def fit_parameters() -> list[Parameter]:
    """Both are optional, so that models that were saved without them stay valid."""
    label = tr("Datum fit (replaces the project's, or EPSG's shift)")
    file = QgsProcessingParameterFile("FIT", label, optional=True, fileFilter=fit_file_filter())
    directions = [
        tr("By the datums"),
        tr("Forward: from the fit's source"),
        tr("Backward: to the fit's source"),
    ]
    direction = QgsProcessingParameterEnum(
        "FIT_DIRECTION", tr("The fit's direction"), directions, defaultValue=0, optional=True
    )
    return [
        with_help(
            file,
            tr(
                "A file from “Fit a datum on common points”. It works in either direction, and "
                "in any zone. If it is missing or for other datums, the run stops."
            ),
        ),
        with_help(
            advanced(direction),
            tr(
                "Needed only for a local grid, or for a fit within one datum. Forward takes the "
                "input as local, whatever CRS it has. Backward gives a result in the local grid, "
                "with no CRS, whatever system is chosen."
            ),
        ),
    ]
