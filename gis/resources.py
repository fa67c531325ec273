"""The files that ship beside the code."""

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

RESOURCES = Path(__file__).parent.parent / "resources"


def icon(name: str) -> QIcon:
    """One of the plugin's SVG icons."""
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))
