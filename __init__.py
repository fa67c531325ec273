"""Tek Dilim: one conformal grid for all of Türkiye.

QGIS is not imported here, so that ``tekdilim.core`` works without it.
"""

import sys

# QGIS forgets some subpackages when it unloads a plugin. After an upgrade they would be stale.
for _name in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
    del sys.modules[_name]


def classFactory(iface: object) -> object:
    """QGIS's entry point. ``iface`` is None under ``qgis_process``."""
    from .plugin import TekDilimPlugin

    return TekDilimPlugin(iface)
