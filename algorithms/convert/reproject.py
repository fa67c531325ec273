"""``tekdilim:reproject``"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputNumber

from ...core.fit.labels import fit_advice
from ...core.i18n import tr
from ..base import parameters
from ..base.algorithm import Algorithm, Results
from ..base.fits import fit_parameters

if TYPE_CHECKING:
    from ...gis.reading.batch_reader import BatchReader
    from ...gis.writing.outputs import Outputs
    from ..base.job import Job
    from .reprojector import Reprojector


class Reproject(Algorithm):
    key = "reproject"

    def displayName(self) -> str:
        return tr("Reproject layer into one system")

    def shortHelpString(self) -> str:
        text = tr(
            "Reprojects a layer from any CRS into TUTM, the great-circle double projection or "
            "Lambert conformal conic. To return data to a zone, give that zone as the target "
            "CRS.\n"
            "Attributes, Z, M and curves are kept. Only vertices move, so divide long sides if "
            "they must keep their course; that also straightens curves.\n"
            "The log names the datum operation and its accuracy. ED50 to TUREF by EPSG's "
            "parameters is good to about 2 m. Features that cannot be transformed are named in "
            "the log and can be kept in a second output."
        )
        return f"{text}\n{fit_advice()}"

    def declare(self) -> list[parameters.Parameter]:
        self.addOutput(QgsProcessingOutputNumber("FAILED_COUNT", tr("Number of failed features")))
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Input layer"), parameters.ANY),
                tr(
                    "Any layer with a CRS. For a table of coordinates, use “Create layer from "
                    "point list”."
                ),
            ),
            *parameters.system(),
            *fit_parameters(),
            *parameters.reshaping(),
            parameters.with_help(
                parameters.output(tr("Reprojected")),
                tr(
                    "The layer in the system. GeoPackage keeps everything; for KML or GeoJSON, "
                    "give EPSG:4326 as the target CRS."
                ),
            ),
            parameters.failed_output(),
        ]

    def work(self, job: Job) -> Results:
        from ...gis.crs.systems import title_in
        from .reprojector import Reprojector

        reader, outputs = job.reader(), job.outputs
        reprojector = Reprojector.of(job.values, job.transformers, job.read_target().crs, outputs)
        reprojector.warn_if_idle(reader)
        outputs.set_layer_name("OUTPUT", title_in(reader.source.name, reprojector.target))
        return {
            "FAILED_COUNT": reprojector.run(
                [reader], outputs, partial(_copy, reader, reprojector, outputs)
            )
        }


def _copy(reader: BatchReader, reprojector: Reprojector, outputs: Outputs) -> int:
    """Write OUTPUT, and FAILED if it was asked for. Returns the number of failed features."""
    source = reader.source
    fields, wkb_type = source.fields, source.wkb_type
    moved_type = reprojector.moved_type(wkb_type)
    sink = outputs.sink("OUTPUT", fields, moved_type, reprojector.target, rows_of=[source])
    rejects = None
    if reprojector.keeps_failed:
        rejects = outputs.sink("FAILED", fields, wkb_type, source.crs, rows_of=[source])
    failed_count = 0
    for moved, failed in reprojector.move(reader):
        sink.add(moved)
        failed_count += len(failed)
        if rejects:
            rejects.add(failed)
    outputs.log.inform(tr("Features written: {count}.", count=sink.confirmed_count()))
    return failed_count
