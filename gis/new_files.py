"""Names for results that the user did not name, which never fall on an existing file."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import Path

from qgis.core import QgsApplication, QgsFileUtils, QgsProcessingUtils, QgsProject
from qgis.PyQt.QtCore import QStandardPaths

_LONGEST_STEM = 80  # letters: Windows allows 260 for the whole path
_BAD_START = re.compile(r"^(?:\W|gpkg)+")  # GDAL refuses a GeoPackage table that begins so


def default_folder(project: QgsProject, inputs: Iterable[Path] = ()) -> Path:
    """Beside the project. Until that is saved, beside an input, or else in the user's documents."""
    if project.homePath() and _is_writable(Path(project.homePath())):
        return Path(project.homePath())
    not_the_users = QgsProcessingUtils.tempFolder(), QgsApplication.pkgDataPath()
    for folder in (path.parent for path in inputs):
        if _is_writable(folder) and not any(map(folder.is_relative_to, not_the_users)):
            return folder
    return documents_folder()


def documents_folder() -> Path:
    """The user's documents, or their home folder if those cannot be written."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(documents) if _is_writable(Path(documents)) else Path.home()


def _is_writable(folder: Path) -> bool:
    return folder.is_absolute() and folder.is_dir() and os.access(folder, os.W_OK)


def free_path(folder: Path, name: str, suffix: str, taken: Collection[Path] = ()) -> Path:
    """A path whose stem no file in the folder has, with any ending and in any letter case.

    ``taken`` are paths that other results will get, though they do not exist yet.
    """
    stem = _BAD_START.sub("", QgsFileUtils.stringToSafeFilename(name))
    stem = stem[:_LONGEST_STEM].strip(" .") or "layer"
    existing = list(folder.iterdir()) if folder.is_dir() else []
    used = {path.stem.casefold() for path in (*existing, *taken)}
    stems = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
    return folder / f"{next(one for one in stems if one.casefold() not in used)}{suffix}"
