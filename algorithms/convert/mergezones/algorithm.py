"""``tekdilim:mergezones``"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterMultipleLayers

from ....core.fit.labels import fit_advice
from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm, Results
from ...base.fits import fit_parameters

if TYPE_CHECKING:
    from ...base.job import Job


class MergeZones(Algorithm):
    key = "mergezones"

    def displayName(self) -> str:
        return tr("Merge zones into one system")

    def shortHelpString(self) -> str:
        text = tr(
            "Joins layers from different zones and datums into one layer in the system.\n"
            "The result has every layer's fields, and each row's source layer and CRS. A field "
            "whose types clash is widened, to text if need be, and fid becomes src_fid.\n"
            "The log gives the counts in and out, and each datum operation with its accuracy. "
            "ED50 to TUREF by EPSG's parameters is good to about 2 m."
        )
        return f"{text}\n{fit_advice()}"

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("FAILED_COUNT", tr("Number of failed features")))
        return [
            parameters.with_help(
                QgsProcessingParameterMultipleLayers("LAYERS", tr("Layers"), parameters.ANY),
                tr("Each in its own CRS. They must be all points, all lines or all polygons."),
            ),
            *parameters.system(),
            *fit_parameters(),
            *parameters.reshaping(),
            parameters.with_help(
                parameters.output(tr("Merged")),
                tr("One layer in the system. src_layer and src_crs tell where each row came from."),
            ),
            parameters.failed_output(),
        ]

    def work(self, job: Job) -> Results:
        from ..reprojector import Reprojector
        from .merging import merge

        readers = job.readers("LAYERS")
        reprojector = Reprojector.of(
            job.values, job.transformers, job.read_target().crs, job.outputs
        )
        copy = partial(merge, readers, reprojector, job.outputs, job.log)
        return {"FAILED_COUNT": reprojector.run(readers, job.outputs, copy)}
