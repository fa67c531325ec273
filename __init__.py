"""Tek Dilim: one conformal grid for all of Türkiye.

Nothing is imported here, so that ``tekdilim.core`` works without QGIS.
"""


def classFactory(iface: object) -> object:
    """QGIS's entry point. ``iface`` is None under ``qgis_process``."""
    from .plugin import TekDilimPlugin

    return TekDilimPlugin(iface)
