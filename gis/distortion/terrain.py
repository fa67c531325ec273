"""The height of the ground, against which a grid's distortion is judged."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...core.arrays import Array
from ..crs.transformer import Transformer
from ..reading.elevation import Dem
from ..reading.geoid_height import GeoidHeight


@dataclass(frozen=True)
class Terrain:
    """Ellipsoidal heights from an elevation model, a constant or both. With neither they are 0."""

    dem: tuple[Dem, Transformer] | None = None  # and the way to its CRS from longitude and latitude
    constant: float | None = None
    geoid_height: GeoidHeight = field(default_factory=GeoidHeight)

    def heights(self, lon: Array, lat: Array) -> Array:
        """NaN where the model has no value and there is no constant to fill in, or no geoid."""
        if self.dem is None:
            return (self.constant or 0.0) + self.geoid_height.at(lon, lat)
        model, transformer = self.dem
        heights = model.heights(*transformer(lon, lat))
        if self.constant is not None:
            heights[np.isnan(heights)] = self.constant
        return heights + self.geoid_height.at(lon, lat)
