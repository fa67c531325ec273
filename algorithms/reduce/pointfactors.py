"""``tekdilim:pointfactors``"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...core.i18n import tr
from ..base import parameters
from ..base.algorithm import Algorithm

if TYPE_CHECKING:
    from ..base.job import Job


class PointFactors(Algorithm):
    key = "pointfactors"
    section = "reduce"

    def displayName(self) -> str:
        return tr("Scale and convergence at points")

    def shortHelpString(self) -> str:
        return tr(
            "Adds each point's east, north, point scale and meridian convergence in the system. "
            "With a height it also adds the elevation factor (ellipsoid / ground, on the mean "
            "radius) and the combined factor (grid / ground).\n"
            "The layer may be in any CRS, and its geometry is left as it is."
        )

    def declare(self) -> list[parameters.Parameter]:
        return [
            parameters.with_help(
                parameters.layer("INPUT", tr("Points"), parameters.POINTS),
                tr("Points in any CRS. Their geometry and fields are kept."),
            ),
            *parameters.system(),
            parameters.angle_unit(),
            *parameters.heights(),
            parameters.with_help(
                parameters.output(tr("Point factors"), parameters.POINTS),
                tr(
                    "The input points, with their coordinates, scale and convergence in the system."
                ),
            ),
        ]

    def work(self, job: Job) -> None:
        from ...gis.attributes.fields import Column, append_values
        from ...gis.attributes.side_fields import grid_columns
        from ..base.measuring import annotated_sink, points

        reader, values, target = job.reader(), job.values, job.read_target()
        source, system, unit = reader.source, target.system, values.angle_unit
        columns = [
            *grid_columns(),
            Column("scale", tr("Point scale")),
            unit.column("conv", tr("Convergence")),
            Column("k_elev", tr("Elevation factor")),
            Column("k_comb", tr("Combined factor")),
        ]
        sink = annotated_sink(job.outputs, source, columns)
        heights = job.heights.ellipsoidal(source, target.crs)
        for features, east, north, height in points(
            reader, job.transformers.create(source.crs, target.crs), heights
        ):
            lon, lat = system.inverse(east, north)
            scale, convergence = system.factors(lon, lat)
            elevation = 1 / (1 + height / system.ellipsoid.gauss_radius(lat))
            found = east, north, scale, convergence * unit.per_degree, elevation, scale * elevation
            append_values(features, len(source.fields), found)
            sink.add(features)
