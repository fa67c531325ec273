"""Gives the user a copy of the example of their own, and opens it."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis.core import Qgis
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QDir

from ...core.i18n import tr
from ...gis.new_files import documents_folder, free_path
from ...gis.resources import RESOURCES
from ..widgets import announce
from .project import write_project


def open_example(iface: QgisInterface) -> None:
    """QGIS first offers to save the open project. If the user cancels that, nothing happens."""
    if not iface.newProject(True):
        return
    parent = documents_folder()
    try:
        path = copy_example(parent)
    except OSError as error:
        problem = tr(
            "The example could not be copied into {folder}: {reason}. Make room there, or allow "
            "QGIS to write to it.",
            folder=QDir.toNativeSeparators(str(parent)),
            reason=error.strerror or error,
        )
        announce(iface.messageBar(), problem, Qgis.MessageLevel.Critical)
        return
    iface.addProject(str(path))
    news = tr(
        "The example's data are made up. Your copy is in {folder}.",
        folder=QDir.toNativeSeparators(str(path.parent)),
    )
    announce(iface.messageBar(), news, Qgis.MessageLevel.Info)


def copy_example(parent: Path) -> Path:
    """Make a new folder with the example's files and their project. Returns the project's path.

    Results go beside a project, so it cannot stay in the plugin's folder, which upgrades replace.
    """
    folder = free_path(parent, tr("Tek Dilim example"), "")
    folder.mkdir()
    copies = {shipped: folder / name for shipped, name in _file_names().items()}
    path = folder / f"{folder.name}.qgz"
    try:
        for shipped, copy in copies.items():
            shutil.copyfile(RESOURCES / "examples" / shipped, copy)
        write_project(path, copies)
    except OSError:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return path


def _file_names() -> dict[str, str]:
    """The shipped files, and their copies' names in the user's language."""
    return {
        "common-points.txt": tr("common-points.txt"),
        "corners.ncn": tr("corners.ncn"),
        "known-points.geojson": tr("known-points.geojson"),
        "parcels-tm30.geojson": tr("parcels-tm30.geojson"),
        "parcels-tm33.geojson": tr("parcels-tm33.geojson"),
        "sheet.tif": tr("sheet.tif"),
        "traverse.csv": tr("traverse.csv"),
        "village.dxf": tr("village.dxf"),
        "zone-border.geojson": tr("zone-border.geojson"),
    }
