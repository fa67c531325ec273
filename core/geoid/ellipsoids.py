"""Geoid models stand on GRS80, while a reduction needs heights above its own datum's ellipsoid."""

from __future__ import annotations

import numpy as np

from ..arrays import DEGREE, Array
from ..datum import Datum
from ..ellipsoid import GRS80, HAYFORD, Ellipsoid
from ..errors import TekDilimError
from ..frames import from_geocentric, to_geocentric
from ..i18n import tr

# EPSG:1783, ED50 to ETRS89 in Türkiye: position vector, good to 2 m.
_SHIFT = (-84.1, -101.8, -129.7)
_TURN = 0.468 / 3600 * DEGREE  # about the polar axis
_SCALE = 1 + 1.05e-6


def is_global(datum: Datum) -> bool:
    """Whether a datum's ellipsoid is the one that geoid models stand on."""
    return _same(datum.ellipsoid, GRS80)


def check_datum(datum: Datum) -> None:
    """Refuse a datum whose ellipsoid cannot be placed. In Türkiye, Hayford's is that of ED50."""
    if not (is_global(datum) or _same(datum.ellipsoid, HAYFORD)):
        raise TekDilimError(
            tr(
                "A geoid model cannot be referred to the ellipsoid of {datum}. Give the geoid "
                "height above that ellipsoid instead.",
                datum=datum.name,
            )
        )


def on_grs80(datum: Datum, lon: Array, lat: Array) -> tuple[Array, Array, Array | float]:
    """A point of a datum's ellipsoid as longitude, latitude and height on GRS80.

    In Türkiye ED50's ellipsoid lies about 40 m above GRS80, which is 6 ppm of every length.
    """
    if is_global(datum):
        return lon, lat, 0.0
    check_datum(datum)
    u, v, w = to_geocentric(HAYFORD, lon, lat, np.zeros_like(lon))
    turned = u - _TURN * v, v + _TURN * u, w
    lon, lat, height = from_geocentric(GRS80, *(_SCALE * a + b for a, b in zip(turned, _SHIFT)))
    return lon, lat, height


def _same(one: Ellipsoid, other: Ellipsoid) -> bool:
    return abs(one.a - other.a) < 1 and abs(one.b - other.b) < 1
