"""Where the example's places truly are. Places are rows of east and north on ED50 / TM30."""

import numpy as np
from pyproj import Transformer

from ...core.arrays import Array

ED50, ED50_TM30, ED50_TM33, TUREF_TM30 = 4230, 2320, 2321, 5254
BORDER = 31.5  # the longitude between TM30 and TM33

_CENTRE = np.array([628_850.0, 4_386_200.0])
_SHIFT = np.array([-34.05, -185.95])  # EPSG's own is (−35.30, −185.00) at the centre
_SCALE, _TURN = 1 + 12e-6, np.radians(2.5 / 3600)


def regrid(places: Array, source: int | str, target: int | str) -> Array:
    """Places from one CRS in another of the same datum, by PROJ."""
    transformer = Transformer.from_crs(source, target, always_xy=True)
    return np.column_stack(transformer.transform(*np.transpose(places).tolist()))


def on_turef(places: Array) -> Array:
    """The true places on TUREF / TM30: a similarity that lies 1.6 m from EPSG's shift."""
    cos, sin = np.cos(_TURN), np.sin(_TURN)
    return _CENTRE + _SHIFT + _SCALE * (places - _CENTRE) @ np.array([[cos, -sin], [sin, cos]])
