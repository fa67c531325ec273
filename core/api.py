"""The public names of ``tekdilim.core``. Add freely; rename or remove nothing."""

from .area_of_use import TURKIYE, Area
from .areas import Areas, reduce_area, reduce_areas
from .datum import DATUMS, ED50, TUREF, WGS84, Datum
from .design import Design, design_system
from .ellipsoid import GRS80, HAYFORD, WGS84_ELLIPSOID, Ellipsoid
from .errors import ParameterError, TekDilimError, UnsupportedCrsError
from .frames import (
    LocalFrame,
    correct_polar_motion,
    ellipsoidal_height,
    from_geocentric,
    from_polar,
    orthometric_height,
    to_geocentric,
    to_polar,
)
from .geodesic import AntipodalError, geodesic_direct, geodesic_inverse
from .great_circle import GreatCircle
from .isometric import isometric_by_taylor, isometric_latitude, latitude_from_isometric
from .notation import NotationError, format_angle, parse_angle, parse_number
from .observations import GridPoint, Setup, Sight
from .presets import PRESETS, system
from .projections.gauss_sphere import GaussSphere
from .projections.klotz import Klotz
from .projections.sphere_mercator import SphereMercator
from .sides import Sides, reduce_sides
from .systems import System
from .wkt.reader import system_from_wkt
from .zones import Zone, zone_at

__all__ = [
    "DATUMS",
    "ED50",
    "GRS80",
    "HAYFORD",
    "PRESETS",
    "TUREF",
    "TURKIYE",
    "WGS84",
    "WGS84_ELLIPSOID",
    "AntipodalError",
    "Area",
    "Areas",
    "Datum",
    "Design",
    "Ellipsoid",
    "GaussSphere",
    "GreatCircle",
    "GridPoint",
    "Klotz",
    "LocalFrame",
    "NotationError",
    "ParameterError",
    "Setup",
    "Sides",
    "Sight",
    "SphereMercator",
    "System",
    "TekDilimError",
    "UnsupportedCrsError",
    "Zone",
    "correct_polar_motion",
    "design_system",
    "ellipsoidal_height",
    "format_angle",
    "from_geocentric",
    "from_polar",
    "geodesic_direct",
    "geodesic_inverse",
    "isometric_by_taylor",
    "isometric_latitude",
    "latitude_from_isometric",
    "orthometric_height",
    "parse_angle",
    "parse_number",
    "reduce_area",
    "reduce_areas",
    "reduce_sides",
    "system",
    "system_from_wkt",
    "to_geocentric",
    "to_polar",
    "zone_at",
]
