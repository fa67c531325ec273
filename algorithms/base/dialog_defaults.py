"""What a dialog starts on, and what its entries become when they are run."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsSettings

from ...core.i18n import language
from ...gis.project_entry import ENTRY, FITS_ENTRY
from .parameters import PROJECT_DATUM, PROJECT_SYSTEM

_ANGLE_UNIT_KEY = "tekdilim/units/dialog_angle"  # stored data, like its values
_ANGLE_UNITS = ("degrees", "gon")  # in the order of the entries of ANGLE_UNIT


def dialog_defaults(project: QgsProject) -> dict[str, object]:
    """The entries that replace the scripts' defaults in a dialog, a batch row or a model's step."""
    # A project's first fit is surely wanted, while a later one would replace another.
    defaults: dict[str, object] = {"SET_AS_PROJECT_FIT": not project.readListEntry(*FITS_ENTRY)[0]}
    defaults["ANGLE_UNIT"] = _last_angle_unit()
    if _has_system(project):
        defaults |= {"SYSTEM": PROJECT_SYSTEM, "DATUM": PROJECT_DATUM}
    return defaults


def remember(entries: dict[str, Any]) -> None:
    """Keep the angle unit that a dialog is run with, for the next dialog to start on."""
    if entries.get("ANGLE_UNIT") in (0, 1):
        QgsSettings().setValue(_ANGLE_UNIT_KEY, _ANGLE_UNITS[entries["ANGLE_UNIT"]])


def _last_angle_unit() -> int:
    stored = QgsSettings().value(_ANGLE_UNIT_KEY)
    usual = "gon" if language() == "tr" else "degrees"
    return _ANGLE_UNITS.index(stored if stored in _ANGLE_UNITS else usual)


def _has_system(project: QgsProject) -> bool:
    if project.readEntry(*ENTRY)[0]:
        return True
    crs = project.crs()
    if not crs.isValid() or crs.isGeographic():
        return False  # QGIS builds models' algorithms as it starts, which must not import NumPy

    from ...gis.crs.systems import CrsInfo

    return CrsInfo.of(crs).system is not None


def normalized(entries: dict[str, Any]) -> dict[str, Any]:
    """A dialog's entries, spelled for the log and the history. The result stays the same."""
    entries = dict(entries)
    if isinstance(entries.get("GEOID_HEIGHT"), (int, float)):
        entries["GEOID_MODEL"] = 0  # dialogs start on EGM96, which a typed height replaces
    target = entries.get("TARGET_CRS")
    if (
        isinstance(target, QgsCoordinateReferenceSystem)
        and target.isValid()
        and not target.authid()
    ):
        from ...gis.crs.systems import wkt_of

        entries["TARGET_CRS"] = wkt_of(target)  # QGIS 3.22's history keeps only a CRS's code
    return entries
