"""``tekdilim:reduceareas``"""

from __future__ import annotations

from itertools import compress
from typing import TYPE_CHECKING

from ...core.i18n import tr
from ..base import parameters
from ..base.algorithm import Algorithm

if TYPE_CHECKING:
    from ..base.job import Job


class ReduceAreas(Algorithm):
    key = "reduceareas"
    section = "reduce"

    def displayName(self) -> str:
        return tr("Reduce areas")

    def shortHelpString(self) -> str:
        return tr(
            "Adds each polygon's area on the grid, the ellipsoid and the ground, with its holes, "
            "parts and arcs.\n"
            "Sides are straight on the system's grid. If long sides must instead keep the course "
            "they have in the layer's CRS, set “Divide sides longer than (m)” under “Advanced "
            "Parameters”.\n"
            "Ground area is horizontal, at the outline's mean height. Without a height it is "
            "NULL, as are all areas of an invalid polygon."
        )

    def declare(self) -> list[parameters.Parameter]:
        return [
            parameters.with_help(
                parameters.layer(
                    "INPUT", tr("Polygons or closed lines"), parameters.POLYGONS, parameters.LINES
                ),
                tr(
                    "In any CRS. Their geometry and fields are kept. A line counts if its ends "
                    "meet within 1 mm, as a parcel's polyline does in a CAD drawing."
                ),
            ),
            *parameters.system(),
            *parameters.heights(),
            parameters.longest_side(),
            parameters.with_help(
                parameters.output(tr("Reduced areas")),
                tr(
                    "The input features, with their areas on the grid, the ellipsoid and the "
                    "ground."
                ),
            ),
        ]

    def work(self, job: Job) -> None:
        import numpy as np

        from ...gis.attributes.fields import append_values
        from ...gis.attributes.side_fields import area_columns
        from ..base.failures import FailedFeatures
        from ..base.measuring import Kind, annotated_sink, outlines, require
        from .closed_rings import ClosedRings

        reader, values, target = job.reader(), job.values, job.read_target()
        source = reader.source
        require(source, Kind.PolygonGeometry, Kind.LineGeometry)
        sink = annotated_sink(job.outputs, source, area_columns())
        invalid = FailedFeatures(job.log, source.name)
        rings = ClosedRings(source, values.positive("DENSIFY"), job.log)
        transformer, reshape = job.transformers.create(source.crs, target.crs), rings.reshape
        system, heights = target.system, job.heights.ellipsoidal(source, target.crs)
        open_lines = 0
        for batch, found in outlines(reader, transformer, system, heights, reshape, as_rings=True):
            valid = np.array([rings.is_valid(feature.geometry()) for feature in batch.features])
            failed = list(compress(batch.features, ~valid))
            broken = invalid.add([f for f in failed if not rings.is_open(f.geometry())])
            open_lines += len(failed) - len(broken)
            areas = [np.where(valid, area, np.nan) for area in vars(found.areas()).values()]
            append_values(batch.features, len(source.fields), areas)
            sink.add(batch.features)
        if open_lines:
            job.log.warn(
                tr(
                    "{count} line(s) of {layer} are open and enclose nothing, so their areas are "
                    "NULL.",
                    count=open_lines,
                    layer=source.name,
                )
            )
        invalid.report(rings.fault)
