"""The manual's pictures, in both languages, taken in the real desktop under Xvfb."""

import sys
import tempfile
from pathlib import Path

from PIL import Image  # it comes with QGIS's Python

from .profile import Profile
from .run import ROOT

# The test that follows the guide takes the guide's pictures. The other script takes the rest.
_SCRIPTS = {
    "guide": ROOT / "tests" / "desktop" / "following_the_guide.py",
    "reference": ROOT / "scripts" / "in_desktop" / "pictures.py",
}


def main(*wanted: str) -> None:
    """``wanted`` may name a language, a part of the manual, or both."""
    for language in [one for one in ("en", "tr") if one in wanted] or ["en", "tr"]:
        for part in [one for one in _SCRIPTS if one in wanted] or _SCRIPTS:
            _take(_SCRIPTS[part], language)


def _take(script: Path, language: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        taken, temporary = Path(scratch, "pictures"), Path(scratch, "temporary")
        taken.mkdir()
        temporary.mkdir()
        done = Profile(Path(scratch), language).drive_desktop(
            script,
            managed=True,
            PYTHONPATH=str(ROOT / "tests"),
            FOLDER=scratch,
            PICTURES=str(taken),
            TMPDIR=str(temporary),  # QGIS marks every layer under that folder as temporary
        )
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        for path in taken.iterdir():
            _store(path, ROOT / "docs" / language / "images" / path.name)


def _store(taken: Path, path: Path) -> None:
    """With a palette, a picture takes a third of the bytes."""
    if taken.suffix == ".png":
        colours = Image.open(taken).convert("RGB")
        colours.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)
    else:
        path.write_bytes(taken.read_bytes())
