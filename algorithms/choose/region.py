"""The base of the algorithms that compare, map or design a system for some ground."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...core.i18n import tr
from ..base.algorithm import Algorithm

if TYPE_CHECKING:
    from ...core.datum import Datum
    from ...core.region import Region
    from ...gis.distortion.terrain import Terrain
    from ..base.job import Job


class RegionAlgorithm(Algorithm):
    section = "choose"

    def region(self, job: Job, datum: Datum) -> tuple[str, Region]:
        """The INPUT layer, or else EXTENT, or else Türkiye; and its name."""
        from ...gis.crs.systems import geographic_crs
        from ...gis.distortion import regions

        if job.values.is_set("INPUT"):
            reader = job.reader()
            transformer = job.transformers.create(reader.source.crs, geographic_crs(datum))
            return reader.source.name, regions.region_of_layer(reader, transformer)
        if job.values.is_set("EXTENT"):
            return tr("the extent"), regions.region_of_extent(*job.values.extent("EXTENT"), datum)
        return "Türkiye", regions.turkiye()

    def terrain(self, job: Job, datum: Datum) -> Terrain:
        """From DEM or HEIGHT, with the geoid."""
        from ...gis.crs.systems import geographic_crs
        from ...gis.crs.transformer import Transformer
        from ...gis.distortion.terrain import Terrain
        from ..base.inputs import unopened

        values, dem = job.values, job.inputs.dems.get("DEM")
        if values.is_set("DEM") and dem is None:
            raise unopened("DEM")
        constant, transformers = values.number("HEIGHT"), job.transformers
        if dem is None and constant is None:
            return Terrain()
        if dem is None:
            return Terrain(None, constant, job.heights.geoid_height(datum))
        transformer = Transformer(
            geographic_crs(datum),
            dem.crs,
            transformers.transforms,
            allow_unshifted=transformers.allow_unshifted,
        )
        return Terrain((dem, transformer), constant, job.heights.geoid_height(datum))
