"""Which readings cannot be, and which are seldom right. Angles are in degrees."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..advice import advised
from ..arrays import Array
from ..i18n import tr
from ..notation import GON_PER_DEGREE
from ..setting_names import setting_name
from .faces import zenith_in_face_left

SHORT_BACKSIGHT = 2.0  # metres, at which 1 mm of centring turns every direction by 0.03 gon
ASTRAY = 0.1  # degrees; no instrument's collimation error comes near


class Limits(NamedTuple):
    """A value outside ``possible`` stops the work, and one outside ``usual`` is pointed out."""

    possible: tuple[float, float]
    usual: tuple[float, float]

    def classify(self, values: Array) -> tuple[Array, Array]:
        """Which values are impossible, and which only unusual. A missing one is neither."""
        impossible, unusual = ((values < low) | (values > high) for low, high in self)
        return impossible, unusual & ~impossible


_HORIZONTAL = Limits((-360, 360), (0, 360))
_DISTANCE = Limits((0, 150_000), (0.5, 10_000))
LIMITS = {
    **dict.fromkeys(("angle", "direction", "azimuth"), _HORIZONTAL),
    "zenith": Limits((0, 360), (0, 360)),
    **dict.fromkeys(("slope", "level"), _DISTANCE),
    # Towers reach 40 m, and in a tunnel the mark may be in the roof.
    "h_instr": Limits((-50, 50), (0, 2.5)),
    "h_target": Limits((-50, 50), (0, 6)),
    "dh": Limits((-10_000, 10_000), (-2_000, 2_000)),
    "line_length": Limits((0, 1_000_000), (1, 100_000)),
    # A larger one is likelier written in arc seconds or millimetres.
    **dict.fromkeys(("sd_direction", "sd_zenith"), Limits((1e-7, 0.5), (0, 0.05))),
    **dict.fromkeys(("sd_distance", "sd_dh"), Limits((1e-6, 10), (0, 0.2))),
}


def is_steep(zenith: Array) -> Array:
    """Sights so steep that the angle is likelier counted from the horizon."""
    return np.abs(zenith_in_face_left(zenith) - 90) > 60


def suits_other_unit(zenith: Array, read_as_gon: bool) -> bool:
    """Whether most sights would be level, had the other unit been chosen."""
    other = zenith * GON_PER_DEGREE if read_as_gon else zenith / GON_PER_DEGREE
    level = np.abs(zenith_in_face_left(other[np.isfinite(other)]) - 90) < 3
    return bool(level.sum() > level.size / 2)


def other_unit_warning() -> str:
    return advised(
        tr("Most sights would be level in the other angle unit."),
        tr(
            "On a hillside that may be right; otherwise check {setting}.",
            setting=setting_name("ANGLE_UNIT"),
        ),
    )


def looks_packed(degrees: Array) -> bool:
    """Whether angles seem to be DD.MMSS: by chance only 36 in 100 decimal ones do."""
    digits = np.unique(np.round(np.abs(degrees[np.isfinite(degrees)]) % 1 * 1e4, 4))
    minutes, seconds = np.divmod(digits, 100)
    return bool((minutes < 60).all() and (seconds < 60).all() and (seconds % 10 > 0).sum() >= 6)
