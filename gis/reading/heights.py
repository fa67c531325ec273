"""Heights from a field, a constant or Z. With none they are NaN, never guessed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, Numbers
from ...core.frames import orthometric_height
from ...core.i18n import tr
from ...core.systems import System
from ..attributes.fields import number_in
from ..crs.transformer import Transformer
from ..run_log import RunLog
from .elevation import without_no_data
from .geoid_height import GeoidHeight
from .layers import Batch


@dataclass
class Heights:
    """Where one layer's heights come from, in order of precedence, and what is added to them."""

    log: RunLog
    field: int | None
    constant: float | None
    from_z: bool
    geoid_height: GeoidHeight = GeoidHeight()  # noqa: RUF009 (it is frozen)
    to_degrees: Transformer | None = (
        None  # from the layer to a model's datum; a constant needs none
    )

    @property
    def known(self) -> bool:
        return self.field is not None or self.constant is not None or self.from_z

    @property
    def geoid(self) -> Callable[[Array, Array], Array] | None:
        """N by longitude and latitude, if it varies."""
        return self.geoid_height.at if self.to_degrees else None

    def of_vertices(self, batch: Batch) -> Array:
        """A height for each vertex of a batch."""
        constant = np.nan if self.constant is None else self.constant
        if self.field is not None:
            values = np.array([number_in(feature, self.field) for feature in batch.features])
            heights = np.where(np.isnan(values), constant, values)[batch.vertices.owner]
        elif self.from_z and self.constant is None:
            heights = batch.vertices.z
            if heights.size and not heights.any():
                self.log.warn(tr("Z is 0 throughout some features, and was used as their height."))
        else:
            heights = np.full(batch.vertices.x.size, constant)
        usable = without_no_data(heights)
        if np.isnan(usable).sum() > np.isnan(heights).sum():
            self.log.warn(tr("Some heights are no-data values, and count as missing."))
        place = batch.vertices.x, batch.vertices.y
        return usable + self.geoid_height.at(
            *(self.to_degrees(*place) if self.to_degrees else place)
        )

    def as_given(
        self, system: System, east: Numbers, north: Numbers, ellipsoidal: Numbers
    ) -> Array:
        """Computed points' heights in the kind that the layer's are in: h − N, at each point."""
        return orthometric_height(ellipsoidal, self.geoid_height.at(*system.inverse(east, north)))
