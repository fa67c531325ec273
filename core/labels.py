"""What systems and their parameters are called on screen. It imports no NumPy."""

from __future__ import annotations

import re

from .advice import advised
from .i18n import localized, tr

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


def system_name(stored: str) -> str:
    """What to show for a system's or a CRS's name, which is stored in English.

    The datum, and what follows in brackets, stay. So does a name that a user gave.
    """
    parts = re.fullmatch(r"(.+? / )(.+?)( \(.*)?", stored)
    return f"{parts[1]}{_title(parts[2])}{parts[3] or ''}" if parts else stored


def _title(stored: str) -> str:
    if zone := re.fullmatch(r"UTM zone (\d+[NS])", stored):
        return tr("UTM zone {zone}", zone=zone[1])
    if centred := re.fullmatch(r"Gauss-Kruger CM (-?\d+(?:\.\d+)?)", stored):
        return tr("Gauss-Kruger CM {meridian}", meridian=localized(float(centred[1])))
    return {
        "Great-circle double": tr("Great-circle double"),
        "Great-circle double 1983": tr("Great-circle double 1983"),
        "LCC": tr("LCC"),
        "LCC one parallel": tr("LCC one parallel"),
        "Transverse Mercator": tr("Transverse Mercator"),
        "Lambert conformal conic": tr("Lambert conformal conic"),
        "Great-circle double projection": tr("Great-circle double projection"),
        "Hotine oblique Mercator": tr("Hotine oblique Mercator"),
    }.get(stored, stored)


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
    return advised(
        tr("No geoid height was given, so the heights are taken as ellipsoidal."),
        tr("If they are orthometric, give one: every 6.4 m left out is 1 ppm."),
    )
