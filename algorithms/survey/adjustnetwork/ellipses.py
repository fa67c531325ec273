"""The error ellipses that the map layer and the report's sketch both show."""

from __future__ import annotations

import numpy as np

from ....core.arrays import Pair
from ....core.network.results import Adjustment
from ....gis.distortion.scale_map import round_up

ELLIPSE_COLOUR = "#009e73"
_VERTICES = 48


class ErrorEllipses:
    """The 95% ellipses of the ``points`` that have one, enlarged to be seen beside the sides.

    ``factor`` turns a standard ellipse into a 95% one.
    """

    def __init__(self, result: Adjustment, enlargement: float | None) -> None:
        self.points = [point for point in result.points.values() if point.major > 0]
        self.factor = result.ellipse_factor
        self.enlargement = enlargement or self._suitable_enlargement(result)

    def outlines(self) -> Pair:
        """East and north, with a closed ring in each row."""
        values = [(one.east, one.north, one.major, one.minor, one.bearing) for one in self.points]
        east, north, major, minor, bearing = np.reshape(values, (-1, 5)).T[:, :, None]
        angle = np.append(np.arange(_VERTICES), 0) * np.pi / (_VERTICES / 2)
        to_grid = self.enlargement * self.factor * np.exp(1j * np.radians(bearing))
        ring = to_grid * (major * np.cos(angle) + 1j * minor * np.sin(angle))
        return east + ring.imag, north + ring.real

    def _suitable_enlargement(self, result: Adjustment) -> float:
        """A round number that makes the larger ellipses about a tenth of a usual side."""
        if not self.points:
            return 1.0
        ends = (
            (result.points[observation.station], result.points[observation.target])
            for observation in result.observations
        )
        sides = [np.hypot(start.east - end.east, start.north - end.north) for start, end in ends]
        large = np.percentile([point.major for point in self.points], 90)
        wanted = np.nanmedian(sides) / 10 / max(large * self.factor, 1e-4)
        return round_up(max(float(wanted), 1.0))
