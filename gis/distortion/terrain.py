"""The height of the ground, against which a grid's distortion is judged."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Array
from ..crs.transformer import Route
from ..reading.elevation import Dem
from ..reading.geoid_height import Separation


@dataclass(frozen=True)
class Terrain:
    """Ellipsoidal heights from an elevation model, a constant or both. With neither they are 0."""

    dem: tuple[Dem, Route] | None = None  # and the way to its CRS from longitude and latitude
    constant: float | None = None
    separation: Separation = field(default_factory=Separation)

    def heights(self, lon: Array, lat: Array) -> Array:
        """NaN where the model has no value and there is no constant to fill in, or no geoid."""
        if self.dem is None:
            return (self.constant or 0.0) + self.separation.at(lon, lat)
        model, route = self.dem
        heights = model.heights(*route(lon, lat))
        if self.constant is not None:
            heights[np.isnan(heights)] = self.constant
        return heights + self.separation.at(lon, lat)
