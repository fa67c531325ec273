"""Writes the manual's pages when they are first wanted, so a clone needs no build step."""

from __future__ import annotations

import os
import shutil
from functools import partial
from pathlib import Path
from uuid import uuid4

from qgis.core import QgsProcessingUtils

from ...gis.resources import RESOURCES
from ..report.markup import tag
from ..report.template import page
from .markdown import Markdown

ROOT = RESOURCES.parent
_FOLDER = f"tekdilim-manual-{uuid4().hex[:8]}"  # new with each load, so an upgrade shows
_IN_TURKISH = ("hizli-baslangic",)


def help_url(place: str) -> str:
    """The address of a place in the manual, such as ``reductions#areas``."""
    name, mark, heading = place.partition("#")
    folder = Path(QgsProcessingUtils.tempFolder(), _FOLDER)
    # Windows drops the #heading of a file's address, so a page of its own leads there.
    door, address = (
        folder / f"{name}--{heading}.html",
        f"docs/en/reference/{name}.html{mark}{heading}",
    )
    if door.exists():
        return door.as_uri()
    try:
        write_manual(folder)
        onward = tag("meta", http_equiv="refresh", content=f"0; url={address}")
        text = page(place, [tag("a", place, href=address)], head=[onward])
        door.write_text(text, encoding="utf-8")
    except OSError:  # a full disk must not keep the dialog from opening
        return (ROOT / "docs" / f"{name}.md").as_uri()
    return door.as_uri()


def write_manual(folder: Path) -> None:
    """The README and every page of docs/, laid out as in the plugin, with their pictures."""
    for source in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        target = (folder / source.relative_to(ROOT)).with_suffix(".html")
        target.parent.mkdir(parents=True, exist_ok=True)
        text = source.read_text(encoding="utf-8")
        blocks = Markdown(partial(_locate, source.parent, target.parent)).blocks(text)
        home = Path(os.path.relpath(folder / "README.html", target.parent)).as_posix()
        body = [tag("nav", tag("a", "Tek Dilim", href=home)), *blocks]
        title = text.partition("\n")[0].lstrip("# ")
        language = "tr" if source.stem in _IN_TURKISH else "en"
        target.write_text(page(title, body, language), encoding="utf-8")


def _locate(source: Path, target: Path, address: str) -> str:
    path, mark, heading = address.partition("#")
    if not path or ":" in path:
        return address
    if path.endswith(".md"):
        return f"{path.removesuffix('.md')}.html{mark}{heading}"
    if path.endswith((".png", ".svg", ".jpg", ".gif")) and (source / path).is_file():
        (target / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source / path, target / path)
        return path
    return (source / path).resolve().as_uri()
