"""What the map layers and the report's sketch both show."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....core.arrays import Pair
from ....core.i18n import tr
from ....core.network.results import AdjustedObservation, Adjustment
from ....gis.distortion.scale_map import round_up

_HIGH = 2.0  # a test value that one good observation in twenty has


class LineStyle(NamedTuple):
    label: str
    colour: str
    width: float  # millimetres


def line_styles() -> dict[str, LineStyle]:
    """By ``status``, or "suspect" for the likeliest blunder, in the order of drawing."""
    return {
        "unchecked": LineStyle(tr("Not checked"), "#aaaaaa", 0.2),
        "good": LineStyle(tr("Test value up to 2"), "#0072b2", 0.3),
        "high": LineStyle(tr("Over 2, but passes"), "#e69f00", 0.5),
        "fails": LineStyle(tr("Fails its test"), "#f08a9b", 0.6),
        "dropped": LineStyle(tr("Dropped"), "#7b1fa2", 0.9),
        "suspect": LineStyle(tr("Likeliest blunder"), "#c00000", 1.8),
    }


def status(observation: AdjustedObservation) -> str:
    if not observation.is_used:
        return "dropped"
    if np.isnan(observation.test):
        return "unchecked"
    return "fails" if observation.fails else "high" if abs(observation.test) > _HIGH else "good"


def line_style_keys(result: Adjustment) -> list[str]:
    """Each observation's key in ``line_styles``. One blunder makes its neighbours fail too."""
    blunders = result.blunders
    return ["suspect" if i in blunders else status(o) for i, o in enumerate(result.observations)]


class ErrorEllipses:
    """The 95% ellipses of an adjustment, enlarged enough to be seen beside its sides."""

    def __init__(self, result: Adjustment, enlargement: float | None) -> None:
        self.result = result
        self.points = [point for point in result.points.values() if point.major > 0]
        self.enlargement = enlargement or self._suitable()

    def outlines(self) -> Pair:
        """East and north, with a closed ring in each row."""
        values = [(p.east, p.north, p.major, p.minor, p.bearing) for p in self.points]
        east, north, major, minor, bearing = np.reshape(values, (-1, 5)).T[:, :, None]
        turn = np.arange(49) % 48 * np.pi / 24
        size = self.enlargement * self.result.ellipse_factor * np.exp(1j * np.radians(bearing))
        ring = size * (major * np.cos(turn) + 1j * minor * np.sin(turn))
        return east + ring.imag, north + ring.real

    def _suitable(self) -> float:
        if not self.points:
            return 1.0
        ends = self.result.points
        sides = [
            np.hypot(*np.subtract(ends[one.station][1:3], ends[one.target][1:3]))
            for one in self.result.observations
        ]
        usual = np.percentile([point.major for point in self.points], 90)
        wanted = np.median(sides) / 10 / max(usual * self.result.ellipse_factor, 1e-4)
        return round_up(max(float(wanted), 1.0))
