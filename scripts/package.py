"""The zip that QGIS installs."""

import configparser
import zipfile
from pathlib import Path

from .run import ROOT
from .vendor import fetch

FILES = ("__init__.py", "plugin.py", "metadata.txt", "LICENSE", "README.md", "CHANGELOG.md")
FOLDERS = ("core", "gis", "algorithms", "ui", "resources", "docs", "vendor")


def build(folder: Path = ROOT / "dist") -> Path:
    """Write ``tekdilim-<version>.zip`` into a folder."""
    fetch()
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    archive = folder / f"tekdilim-{metadata['general']['version']}.zip"
    paths = [ROOT / name for name in FILES]
    paths += sorted(path for name in FOLDERS for path in (ROOT / name).rglob("*") if path.is_file())
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for path in paths:
            inside = path.relative_to(ROOT)
            if not any(part.startswith((".", "__pycache__")) for part in inside.parts):
                zipped.write(path, Path("tekdilim", inside))
    return archive


def main() -> None:
    print(build().relative_to(ROOT))
