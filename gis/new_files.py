"""Names for results that the user did not name, which never fall on an existing file."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import count
from pathlib import Path

from qgis.core import QgsFileUtils, QgsProject

_LONGEST_STEM = 80  # letters: Windows allows 260 for the whole path
_BAD_START = re.compile(r"^(?:\W|gpkg)+")  # GDAL refuses a GeoPackage table that begins so


def project_folder(project: QgsProject) -> Path | None:
    """The folder of a saved project, or its home folder if it sets one."""
    home = project.homePath()
    return Path(home) if home and Path(home).is_dir() else None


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
