"""``tekdilim:distortionmap``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsProcessingParameterFeatureSink, QgsProcessingParameterRasterDestination

from ....core.i18n import tr
from ...base import parameters
from ..region import RegionAlgorithm

if TYPE_CHECKING:
    from ...base.job import Job


class DistortionMap(RegionAlgorithm):
    key = "distortionmap"

    def displayName(self) -> str:
        return tr("Distortion map")

    def shortHelpString(self) -> str:
        return tr(
            "Draws a system's scale error in ppm, or its convergence in degrees, as a styled "
            "raster with labelled isolines. With a height or an elevation model, the scale error "
            "is that of the grid against the ground.\n"
            "Any projected CRS can be the target CRS. One that is not conformal shows the error "
            "in its worst direction."
        )

    def declare(self) -> list[parameters.Parameter]:
        quantities = [tr("Scale error (ppm)"), tr("Convergence (°)")]
        return [
            *parameters.system(),
            *parameters.region(),
            parameters.with_help(
                parameters.enum("QUANTITY", tr("Quantity"), quantities),
                tr(
                    "Scale error is in mm per km. Convergence is the angle from true north to grid "
                    "north."
                ),
            ),
            *parameters.terrain(),
            parameters.advanced(
                parameters.with_help(
                    parameters.number("CELL_SIZE", tr("Cell size (in the CRS's unit)")),
                    tr("The side of a raster cell. Empty chooses one that suits the area."),
                )
            ),
            parameters.advanced(
                parameters.with_help(
                    parameters.number("INTERVAL", tr("Interval between isolines")),
                    tr("In ppm or degrees, as the quantity is. Empty chooses a round one."),
                )
            ),
            parameters.with_help(
                QgsProcessingParameterRasterDestination("OUTPUT", tr("Distortion")),
                tr("A coloured GeoTIFF of the scale error or the convergence."),
            ),
            parameters.with_help(
                QgsProcessingParameterFeatureSink(
                    "ISOLINES", tr("Isolines"), parameters.LINES, optional=True
                ),
                tr("Labelled lines of equal value in that raster."),
            ),
        ]

    def work(self, job: Job) -> None:
        from ....core.datum import WGS84
        from ....gis.crs.systems import CrsInfo
        from .mapping import MapRequest, map_distortion

        values, target = job.values, job.read_target()
        datum = CrsInfo.of(target.crs).datum or WGS84
        request = MapRequest(
            crs=target.crs,
            datum=datum,
            region=self.region(job, datum)[1],
            terrain=self.terrain(job, datum),
            is_convergence=bool(values.enum("QUANTITY")),
            transforms=job.transformers.transforms,
        )
        sizes = values.positive("CELL_SIZE"), values.positive("INTERVAL")
        map_distortion(request, *sizes, job.outputs, job.progress)
