"""Where each public name of ``tekdilim.core`` comes from."""

# flake8: noqa: F401

from .area_of_use import TURKIYE, Area
from .areas import Areas, reduce_area, reduce_areas
from .datum import DATUMS, ED50, TUREF, WGS84, Datum
from .design import Design, design_system
from .ellipsoid import GRS80, HAYFORD, WGS84_ELLIPSOID, Ellipsoid
from .errors import ParameterError, TekDilimError, UnsupportedCrsError
from .fit.checks import FitError
from .fit.fitting import fit_datum
from .fit.result import FitResult
from .fit.storage import read_fit, write_fit
from .fit.transformation import Fit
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
from .geoid import Geoid, egm96, read_isg
from .great_circle import GreatCircle
from .isometric import isometric_by_taylor, isometric_latitude, latitude_from_isometric
from .network.adjusting import adjust_network
from .network.readings import Accuracy, NetworkOptions, Reading
from .network.refusals import NetworkError
from .network.results import Adjustment
from .network.traverses import ClosureLimits
from .notation import NotationError, format_angle, parse_angle, parse_number
from .observations import GridPoint, Setup, Sight
from .presets import PRESETS, system
from .projections.gauss_sphere import GaussSphere
from .projections.klotz import Klotz
from .projections.sphere_mercator import SphereMercator
from .sheets import SHEET_SCALES, Sheet, parse_sheet, sheet_at
from .sides import Sides, reduce_sides
from .systems import System
from .wkt.reader import system_from_wkt
from .zones import Zone, zone_at
