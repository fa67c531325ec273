"""How each observation came out of its test, and how the map and the sketch draw that."""

from __future__ import annotations

from math import isnan
from typing import NamedTuple

from ....core.i18n import tr
from ....core.network.results import AdjustedObservation, Adjustment

_HIGH = 2.0  # a normalised residual that one good observation in twenty has


class LineStyle(NamedTuple):
    label: str
    colour: str
    width: float  # millimetres


def line_styles() -> dict[str, LineStyle]:
    """The styles in drawing order, by ``status``, or "suspect" for the likeliest blunder."""
    return {
        "unchecked": LineStyle(tr("Not checked"), "#aaaaaa", 0.2),
        "good": LineStyle(tr("Test value up to 2"), "#0072b2", 0.3),
        "high": LineStyle(tr("Over 2, but passes"), "#e69f00", 0.5),
        "fails": LineStyle(tr("Fails its test"), "#f08a9b", 0.6),
        "dropped": LineStyle(tr("Dropped"), "#7b1fa2", 0.9),
        "suspect": LineStyle(tr("Likeliest blunder"), "#c00000", 1.8),
    }


def status(observation: AdjustedObservation) -> str:
    """The value of the output's field ``status``."""
    if not observation.is_used:
        return "dropped"
    if isnan(observation.normalised_residual):
        return "unchecked"
    if observation.fails:
        return "fails"
    return "high" if abs(observation.normalised_residual) > _HIGH else "good"


def line_style_keys(result: Adjustment) -> list[str]:
    """Each observation's key in ``line_styles``. One blunder makes its neighbours fail too."""
    blunders = result.blunders
    return [
        "suspect" if index in blunders else status(observation)
        for index, observation in enumerate(result.observations)
    ]
