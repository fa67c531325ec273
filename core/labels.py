"""What the presets and their parameters are called on screen. It imports no NumPy."""

from __future__ import annotations

from .i18n import tr

DATUM_NAMES = ("TUREF", "ED50", "WGS84")


def preset_labels() -> dict[str, str]:
    """Each preset's key and name, in the presets' order."""
    return {
        "tutm": tr("TUTM (one wide Gauss-Krüger zone)"),
        "double": tr("Great-circle double projection"),
        "double-1983": tr("Great-circle double projection (1983 origin)"),
        "lcc": tr("Lambert conformal conic, two parallels"),
        "lcc-1sp": tr("Lambert conformal conic, one parallel"),
    }


def parameter_labels() -> dict[str, str]:
    """Each parameter's key and name, with its unit."""
    return {
        "lon_0": tr("Central meridian (°)"),
        "lat_0": tr("Latitude of origin (°)"),
        "lat_1": tr("First standard parallel (°)"),
        "lat_2": tr("Second standard parallel (°)"),
        "k_0": tr("Scale factor"),
        "x_0": tr("False east (Y, sağa) (m)"),
        "y_0": tr("False north (X, yukarı) (m)"),
    }


def no_geoid_warning() -> str:
    return tr(
        "No geoid height was given, so the heights are taken as ellipsoidal. If they are "
        "orthometric, give one: every 6.4 m left out is 1 ppm."
    )
