"""The values behind the entries of the import's lists, in their promised order, and their labels.

None stands for "Detect". This module imports nothing heavy, since QGIS loads it at start.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..i18n import tr


class ListSetting(NamedTuple):
    option: str  # the field of Options
    label: str
    entries: dict[Any, str]


def settings() -> dict[str, ListSetting]:
    """By the names of their Processing parameters."""
    detect, comma = {None: tr("Detect")}, tr("Comma")
    orders = {True: tr("East (Y, sağa) first"), False: tr("North (X, yukarı) first")}
    encodings = {"utf-8": "UTF-8", "utf-16": "UTF-16", "windows-1254": "Windows-1254"}
    separators = {";": tr("Semicolon"), ",": comma, "\t": tr("Tab"), " ": tr("Spaces")}
    separators |= {"  ": tr("Two or more spaces"), "|": "|"}
    angles = {
        "degrees": tr("Decimal degrees"),
        "DD.MMSS": "DD.MMSS (40.592730)",
        "DDMMSS": "DDMMSS (405927.30)",
        "DDMM": "DDMM (NMEA, 4059.455)",
        "gon": tr("Gon"),
    }
    return {
        "AXIS_ORDER": ListSetting("east_first", tr("Axis order"), {**detect, **orders}),
        "ENCODING": ListSetting(
            "encoding", tr("Encoding"), {**detect, **encodings, "cp857": "DOS 857"}
        ),
        "SEPARATOR": ListSetting("separator", tr("Separator"), {**detect, **separators}),
        "DECIMAL": ListSetting(
            "decimal", tr("Decimal mark"), {**detect, ".": tr("Point"), ",": comma}
        ),
        "ANGLES": ListSetting("angles", tr("Form of the angles"), {**detect, **angles}),
    }
