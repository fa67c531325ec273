"""``tekdilim:reprojectraster``"""

from __future__ import annotations

from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterRasterDestination, QgsProcessingParameterRasterLayer

from ....core.i18n import tr
from ...base import parameters
from ...base.algorithm import Algorithm
from ...base.fits import fit_parameters

if TYPE_CHECKING:
    from ...base.job import Job


class ReprojectRaster(Algorithm):
    key = "reprojectraster"

    def displayName(self) -> str:
        return tr("Reproject raster into one system")

    def shortHelpString(self) -> str:
        return tr(
            "Moves a scanned sheet, an orthophoto or an elevation model by the same operation as "
            "vector layers, datum fits included, to a fiftieth of a cell.\n"
            "Bands, data types, palettes, no-data and the layer's look are kept, and the new "
            "corners are transparent. The result is a tiled GeoTIFF, compressed without loss. "
            "Heights are not changed.\n"
            "The log names the datum operation and its accuracy."
        )

    def declare(self) -> list[parameters.Parameter]:
        methods = [tr("Nearest neighbour"), tr("Bilinear"), tr("Cubic")]
        return [
            parameters.with_help(
                QgsProcessingParameterRasterLayer("INPUT", tr("Input raster")),
                tr("A georeferenced raster file. Its CRS is the one that the layer has in QGIS."),
            ),
            *parameters.system(),
            *fit_parameters(),
            parameters.with_help(
                parameters.enum("RESAMPLING", tr("Resampling"), methods),
                tr(
                    "Nearest neighbour keeps every value, but shows it up to half a cell away. "
                    "Bilinear suits elevation models, and cubic suits photographs. A palette "
                    "always takes nearest neighbour."
                ),
            ),
            parameters.with_help(
                QgsProcessingParameterRasterDestination("OUTPUT", tr("Reprojected")),
                tr("The raster in the system, as GeoTIFF."),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....gis.crs.systems import title_in
        from ....gis.rasters.geotiff import require_geotiff
        from ....gis.rasters.look import apply_look
        from ....gis.rasters.reproject import RasterReprojection
        from ....gis.rasters.source import SourceRaster
        from ....gis.rasters.transparency import Transparency
        from .planning import lay_out, resampling_for

        layer, target = job.inputs.raster("INPUT"), job.read_target().crs
        with closing(SourceRaster(layer)) as source:
            layout = lay_out(source, target, job.transformers, job.trusts_crs)
            resampling = resampling_for(source, job.values.enum("RESAMPLING"), job.log)
            path = require_geotiff(job.outputs.file("OUTPUT"))
            transparency = Transparency.of(source, job.progress)
            reprojection = RasterReprojection(source, layout, transparency, resampling)
            reprojection.write(path, target, job.progress)
        job.outputs.set_layer_name("OUTPUT", title_in(layer.name, target))
        job.outputs.set_style("OUTPUT", partial(apply_look, look=layer.look))
