"""Keeping an output's style, without touching a style that is someone else's.

QGIS gives a.qml to every layer whose file is a.something, so that name is free only where no
other layer would take it. Our own style files end in a line that names their data. QGIS drops the
line when a user saves a style, and from then on the file is the user's.
"""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from qgis.core import QgsMapLayer, QgsRasterFileWriter, QgsRasterLayer, QgsVectorFileWriter
from qgis.PyQt import sip

from ...core.i18n import tr
from ..gdal_errors import gdal_messages
from ..reading.layers import open_layer
from ..run_log import RunLog
from .files import namesakes
from .formats import file_format
from .postprocess import Finish


def save_style(path: Path, style: Finish, is_raster: bool, log: RunLog) -> None:
    """Store a style so that the file reopens with it: beside it, or else inside a GeoPackage."""
    if is_raster:
        layer = QgsRasterLayer(str(path), "", "gdal", QgsRasterLayer.LayerOptions(False))
    else:
        layer = open_layer(str(path))
    try:
        style(layer)
        is_saved = _may_use_style_file(path, is_raster) and _save_beside(layer, path)
        if not is_saved and file_format(path.suffix).is_geopackage:
            is_saved = _save_inside(layer, path)
    finally:
        sip.delete(layer)  # closes the file
    if not is_saved:
        log.warn(
            tr(
                "The style of {path} was not saved, since {style} is yours, would also apply to "
                "another layer, or cannot be written. To keep the style, choose another name.",
                path=path,
                style=_style_file(path).name,
            )
        )


def remove_own_style(path: Path) -> None:
    """Delete the style that we saved for an earlier file of this name."""
    if _has_own_style(path):
        with suppress(OSError):  # it is open elsewhere, and an outdated look harms no data
            _style_file(path).unlink()


def _style_file(path: Path) -> Path:
    return path.with_suffix(".qml")


def _signature(path: Path) -> bytes:
    """An XML comment. A name with two hyphens in a row would end it."""
    name = quote(os.path.normcase(path.name)).replace("-", "%2D")
    return f"<!-- Tek Dilim's style for {name} -->\n".encode()


def _has_own_style(path: Path) -> bool:
    try:
        return _style_file(path).read_bytes().endswith(_signature(path))
    except OSError:
        return False


def _may_use_style_file(path: Path, is_raster: bool) -> bool:
    if os.path.lexists(_style_file(path)):
        return _has_own_style(path)
    is_same_kind = _is_raster if is_raster else _is_spatial_vector
    return not any(is_same_kind(other.suffix) for other in namesakes(path))


def _is_spatial_vector(suffix: str) -> bool:
    is_vector = QgsVectorFileWriter.driverForExtension(suffix)
    return bool(is_vector) and file_format(suffix).has_geometry and suffix.lower() != ".txt"


def _is_raster(suffix: str) -> bool:
    is_vector = QgsVectorFileWriter.driverForExtension(suffix)
    return not is_vector and bool(QgsRasterFileWriter.driverForExtension(suffix))


def _save_beside(layer: QgsMapLayer, path: Path) -> bool:
    _message, is_saved = layer.saveNamedStyle(str(_style_file(path)))
    if is_saved:
        try:
            with _style_file(path).open("ab") as file:
                file.write(_signature(path))
        except OSError:
            return False
    return bool(is_saved)


def _save_inside(layer: QgsMapLayer, path: Path) -> bool:
    """As the table's default style, which QGIS prefers to a file beside it."""
    save = getattr(layer, "saveStyleToDatabaseV2", None) or layer.saveStyleToDatabase  # in 3.44
    with gdal_messages():
        save(path.stem, "", True, "")
        count, *_ = layer.listStylesInDatabase()
    return bool(count > 0)
