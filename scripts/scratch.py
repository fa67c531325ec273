"""Keeps QGIS and Qt away from the user's own profile and settings."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path


def variables(folder: Path) -> dict[str, str]:
    """The environment of a QGIS with no screen that stores everything under a folder."""
    (folder / "config").mkdir(parents=True, exist_ok=True)
    (folder / "config" / "user-dirs.dirs").write_text(f'XDG_DOCUMENTS_DIR="{folder}"\n', "utf-8")
    return {
        "QGIS_CUSTOM_CONFIG_PATH": str(folder),
        "XDG_DATA_HOME": str(folder / "data"),
        "XDG_CONFIG_HOME": str(folder / "config"),
        "XDG_CACHE_HOME": str(folder / "cache"),
        "QT_QPA_PLATFORM": "offscreen",
    }


def isolate() -> None:
    """Give this process a throw-away profile. Call it before QGIS starts."""
    folder = tempfile.mkdtemp(prefix="tekdilim-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ.update(variables(Path(folder)))
    os.environ.setdefault("XDG_RUNTIME_DIR", folder)
