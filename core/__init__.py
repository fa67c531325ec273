"""Geodesy on NumPy arrays, in degrees and metres.

The public names load from ``api.py`` on first use, so that QGIS can start the plugin without
importing NumPy. Add freely; rename or remove nothing.
"""

# flake8: noqa: F405

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "DATUMS",
    "ED50",
    "GRS80",
    "HAYFORD",
    "PRESETS",
    "SHEET_SCALES",
    "TUREF",
    "TURKIYE",
    "WGS84",
    "WGS84_ELLIPSOID",
    "Accuracy",
    "Adjustment",
    "AntipodalError",
    "Area",
    "Areas",
    "ClosureLimits",
    "Datum",
    "Design",
    "Ellipsoid",
    "Fit",
    "FitError",
    "FitResult",
    "GaussSphere",
    "Geoid",
    "GreatCircle",
    "GridPoint",
    "Klotz",
    "LocalFrame",
    "NetworkError",
    "NetworkOptions",
    "NotationError",
    "ParameterError",
    "Reading",
    "Setup",
    "Sheet",
    "Sides",
    "Sight",
    "SphereMercator",
    "System",
    "TekDilimError",
    "UnsupportedCrsError",
    "Zone",
    "adjust_network",
    "correct_polar_motion",
    "design_system",
    "egm96",
    "ellipsoidal_height",
    "fit_datum",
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
    "parse_sheet",
    "read_fit",
    "read_isg",
    "reduce_area",
    "reduce_areas",
    "reduce_sides",
    "sheet_at",
    "system",
    "system_from_wkt",
    "to_geocentric",
    "to_polar",
    "write_fit",
    "zone_at",
]

if TYPE_CHECKING:
    from .api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        # QGIS asks for other names while it unloads the plugin, and an import would break that.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".api", __name__), name)

    def __dir__() -> list:
        return sorted({*globals(), *__all__})
