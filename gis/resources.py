"""The files that ship beside the code."""

import configparser
from functools import cache
from pathlib import Path

from qgis.PyQt.QtGui import QIcon

RESOURCES = Path(__file__).parent.parent / "resources"


def icon(name: str) -> QIcon:
    """One of the plugin's SVG icons."""
    return QIcon(str(RESOURCES / "icons" / f"{name}.svg"))


@cache
def plugin_version() -> str:
    metadata = configparser.ConfigParser()
    metadata.read(RESOURCES.parent / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
