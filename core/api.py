"""The public names of ``tekdilim.core``. Add freely; rename or remove nothing."""

from .datum import DATUMS, ED50, TUREF, WGS84, Datum
from .ellipsoid import GRS80, HAYFORD, WGS84_ELLIPSOID, Ellipsoid
from .errors import ParameterError, TekDilimError, UnsupportedCrsError
from .presets import PRESETS, system
from .projections.gauss_sphere import GaussSphere
from .projections.klotz import Klotz
from .projections.sphere_mercator import SphereMercator
from .systems import System
from .wkt.reader import system_from_wkt

__all__ = [
    "DATUMS",
    "ED50",
    "GRS80",
    "HAYFORD",
    "PRESETS",
    "TUREF",
    "WGS84",
    "WGS84_ELLIPSOID",
    "Datum",
    "Ellipsoid",
    "GaussSphere",
    "Klotz",
    "ParameterError",
    "SphereMercator",
    "System",
    "TekDilimError",
    "UnsupportedCrsError",
    "system",
    "system_from_wkt",
]
